//! The archive of the two programs. Their man pages and completions come from
//! the very definitions that parse their arguments.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::{Generator, Shell};
use grader::assignment::Kit;
use grader::build::build_programs;
use grader::files;

/// Builds both programs, and writes `out`/huffman-lab-VERSION-SYSTEM.zip.
pub fn write(kit: &Kit, out: &Path) -> Result<()> {
    let built = build_programs(kit, &["--release", "--locked"])?;
    let built = built.map_err(|failure| anyhow::anyhow!("{failure}"))?;
    let mut contents = files::read(
        &kit.root,
        &["LICENSE", "docs/commands.md", "docs/formats.md", "docs/tree.svg"],
    )?;
    for mut command in [encode::args::Args::command(), decode::args::Args::command()] {
        let name = command.get_name().to_owned();
        contents.insert(format!("bin/{name}{EXE_SUFFIX}"), fs::read(built.program(&name)?)?);
        let page = contents.entry(format!("man/man1/{name}.1")).or_default();
        clap_mangen::Man::new(command.clone()).render(page)?;
        for shell in [Shell::Bash, Shell::Fish, Shell::PowerShell, Shell::Zsh] {
            let script =
                contents.entry(format!("completions/{}", shell.file_name(&name))).or_default();
            clap_complete::generate(shell, &mut command, &name, script);
        }
    }

    let name = format!("huffman-lab-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let archive = out.join(format!("{name}.zip"));
    files::write(&archive, files::zip(&files::inside(&name, contents))?)?;
    println!("Wrote {}", archive.display());
    Ok(())
}
