//! `make run`: encode a book, decode it, and compare.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use crate::cargo;
use crate::kit::Kit;

/// Takes `book` through both programs, with their files in out/.
pub fn run(kit: &Kit, book: Option<PathBuf>) -> Result<bool> {
    let book = book.unwrap_or_else(|| kit.root.join("data/book.txt"));
    let name = book.strip_prefix(&kit.root).unwrap_or(&book).display();
    ensure!(book.is_file(), "{name} is not a file; name one with `make run BOOK=file`");
    eprintln!("Building encode and decode ...");
    let built = cargo::build(kit, &["--release"])?;

    let out = kit.root.join("out");
    fs::create_dir_all(&out)?;
    let [code, encoded, decoded] = ["code.txt", "encoded.txt", "decoded.txt"].map(|n| out.join(n));
    ensure!(!is_same_path(&book, &decoded), "{name} would be written over; copy it elsewhere");
    let step = |program: &str, input: &Path, output: &Path| -> Result<Command> {
        let mut command = Command::new(built.program(program)?);
        command.arg("-c").arg(&code).arg("-o").arg(output).arg("--").arg(input);
        command.stdin(Stdio::null());
        Ok(command)
    };
    // Each program has explained its own failure.
    if !step("encode", &book, &encoded)?.status()?.success()
        || !step("decode", &encoded, &decoded)?.status()?.success()
    {
        return Ok(false);
    }
    ensure!(
        is_identical(&book, &decoded)?,
        "out/decoded.txt differs from {name}; try `make check`"
    );
    println!("out/decoded.txt is identical to {name}");
    Ok(true)
}

fn is_same_path(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Compares two files of any size.
pub fn is_identical(a: &Path, b: &Path) -> Result<bool> {
    let open = |path: &Path| File::open(path).map(|file| BufReader::with_capacity(1 << 18, file));
    let (mut a, mut b) = (open(a)?, open(b)?);
    loop {
        let (from_a, from_b) = (a.fill_buf()?, b.fill_buf()?);
        let length = from_a.len().min(from_b.len());
        if length == 0 || from_a[..length] != from_b[..length] {
            return Ok(from_a.is_empty() && from_b.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}
