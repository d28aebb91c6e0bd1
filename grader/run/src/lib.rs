//! Encoding a book, decoding it, and comparing.

#![doc(hidden)]

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result, ensure};

/// From this size on, a book is worth the wait for an optimised build.
const LARGE_BYTES: u64 = 4 << 20;

/// A program that takes this long on a book that is not large may never end.
const SUSPICIOUSLY_LONG: Duration = Duration::from_secs(3);

/// `path`, with the home folder for a `~` at its start. Most shells leave that as it is
/// after `=`, and those of Windows anywhere.
pub fn with_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

/// The folder of rubric.toml, here or above.
pub fn find_kit() -> Result<PathBuf> {
    let here = env::current_dir()?;
    let root = here.ancestors().find(|folder| folder.join("rubric.toml").is_file());
    Ok(root.context("no rubric.toml here or above; run this inside the lab's folder")?.into())
}

/// The cargo that started this program, to be run in `folder`.
pub fn cargo(folder: &Path) -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(folder);
    cargo
}

/// Takes `book` through both programs of the kit at `root`, with their files in out/.
/// Gives `false` if one of them failed, and has said why.
pub fn run(root: &Path, book: Option<PathBuf>) -> Result<bool> {
    let book = book.unwrap_or_else(|| root.join("data/book.txt"));
    let name = book.strip_prefix(root).unwrap_or(&book).display();
    ensure!(book.is_file(), "{name} is not a file; name one with `make run BOOK=file`");
    let is_large = book.metadata()?.len() >= LARGE_BYTES;
    let profile = if is_large { "--release" } else { "--profile=dev" };
    let mut build = cargo(root);
    build.args(["build", profile, "--package=huffman-lab-encode", "--package=huffman-lab-decode"]);
    ensure!(
        build.status()?.success(),
        "cargo could not build encode and decode, and says why above.\n\
         If it names a file of src/lab/, `make check` has a hint."
    );

    let out = root.join("out");
    fs::create_dir_all(&out)?;
    let code = out.join("code.txt");
    let encoded = out.join("encoded.txt");
    let decoded = out.join("decoded.txt");
    ensure!(!is_same_path(&book, &decoded), "{name} would be written over; copy it elsewhere");
    let step = |program: &str, input: &Path, output: &Path| -> Result<bool> {
        let mut command = cargo(Path::new("."));
        command.args(["run", "--quiet", profile, &format!("--package=huffman-lab-{program}")]);
        command.arg("--manifest-path").arg(root.join("Cargo.toml")).arg("--");
        command.arg("-c").arg(&code).arg("-o").arg(output).arg("--").arg(input);
        let mut run = || Ok(command.stdin(Stdio::null()).status()?.success());
        if is_large { run() } else { warning_of_a_loop(program, run) }
    };
    if !step("encode", &book, &encoded)? || !step("decode", &encoded, &decoded)? {
        return Ok(false);
    }
    ensure!(
        is_identical(&book, &decoded)?,
        "out/decoded.txt differs from {name}; try `make check`"
    );
    println!("out/decoded.txt is identical to {name}");
    Ok(true)
}

/// Does `job`, which runs `program`, and says what to do if that does not end.
fn warning_of_a_loop<T>(program: &str, job: impl FnOnce() -> T) -> T {
    let (_running, ended) = mpsc::channel::<()>();
    let program = program.to_owned();
    thread::spawn(move || {
        if ended.recv_timeout(SUSPICIOUSLY_LONG) == Err(RecvTimeoutError::Timeout) {
            eprintln!("{program} is still running. If it does not end, press Ctrl-C.");
            eprintln!("`make check` finds an endless loop.");
        }
    });
    job()
}

fn is_same_path(a: &Path, b: &Path) -> bool {
    match (a.canonicalize(), b.canonicalize()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}

/// Compares two files of any size.
pub fn is_identical(a: &Path, b: &Path) -> Result<bool> {
    const BUFFER_BYTES: usize = 256 << 10;

    let mut a = BufReader::with_capacity(BUFFER_BYTES, File::open(a)?);
    let mut b = BufReader::with_capacity(BUFFER_BYTES, File::open(b)?);
    loop {
        let from_a = a.fill_buf()?;
        let from_b = b.fill_buf()?;
        let length = from_a.len().min(from_b.len());
        if length == 0 || from_a[..length] != from_b[..length] {
            return Ok(from_a.is_empty() && from_b.is_empty());
        }
        a.consume(length);
        b.consume(length);
    }
}
