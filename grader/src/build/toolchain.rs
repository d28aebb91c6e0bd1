//! Where Rust's tools are, and how to call them.

use std::collections::BTreeSet;
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::Result;

use crate::assignment::Kit;
use crate::assignment::paths::CRATES;
use crate::process::{self, Limits, Streams};

/// The folder of the Rust toolchain.
pub static SYSROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let chosen_rustc = env::var_os("RUSTC");
    // The cargo that started this program is usually in its bin/, which saves asking.
    if chosen_rustc.is_none()
        && let Some(cargo) = env::var_os("CARGO")
        && let Some(folder) = Path::new(&cargo).ancestors().nth(2)
        && folder.join("lib/rustlib").is_dir()
    {
        return folder.into();
    }
    let answer =
        Command::new(chosen_rustc.unwrap_or("rustc".into())).arg("--print=sysroot").output();
    String::from_utf8_lossy(&answer.map(|run| run.stdout).unwrap_or_default()).trim().into()
});

/// The path of a program of the Rust toolchain. As with cargo, a variable such
/// as `RUSTFMT` or `CLIPPY_DRIVER` overrides it.
pub fn tool(name: &str) -> PathBuf {
    if let Some(chosen) = env::var_os(name.to_uppercase().replace('-', "_")) {
        return chosen.into();
    }
    // Going past rustup's proxy is quicker, and needs no home folder.
    let direct = SYSROOT.join("bin").join(name).with_extension(env::consts::EXE_EXTENSION);
    if direct.is_file() { direct } else { name.into() }
}

/// Whether this machine has the tool `name`.
pub(crate) fn is_installed(name: &str, limits: &Limits) -> bool {
    let mut command = Command::new(tool(name));
    command.arg("--version");
    process::run(command, &[], limits, None).is_ok_and(|run| run.succeeded())
}

/// What rustfmt makes of `text`, unless it refuses. Its warnings are no part of that.
pub(crate) fn format(kit: &Kit, text: &str) -> Result<Option<String>> {
    // On standard input it formats this text, and opens no file that the text names.
    let mut command = Command::new(tool("rustfmt"));
    command.arg("--edition=2024").current_dir(&kit.root);
    let limits = &kit.rubric.limits.build;
    let run =
        process::run_keeping(Streams::StandardOutput, command, text.as_bytes(), limits, None)?;
    if !run.succeeded() {
        return Ok(None);
    }
    Ok(Some(run.output.replace("\r\n", "\n")))
}

/// The arguments that compile the library of the crate `name` into `out`, from
/// the top of a kit, against the compiled `libraries`.
pub fn library_arguments(name: &str, libraries: &[(String, PathBuf)], out: &Path) -> Vec<String> {
    let mut arguments = vec![
        format!("{name}/src/lib.rs"),
        format!("--crate-name={name}"),
        "--crate-type=lib".into(),
        "--forbid=unsafe_code".into(),
        format!("--out-dir={}", out.display()),
    ];
    let others = libraries.iter().filter(|(other, _)| !CRATES.contains(&other.as_str()));
    arguments.extend(common_arguments(others));
    arguments
}

/// What every direct call of rustc needs, with `libraries` to link against.
pub fn common_arguments<'a>(
    libraries: impl Iterator<Item = &'a (String, PathBuf)>,
) -> BTreeSet<String> {
    let mut arguments = BTreeSet::from(["--edition=2024".into(), "--error-format=json".into()]);
    for (name, file) in libraries {
        arguments.insert(format!("--extern={name}={}", file.display()));
        if let Some(folder) = file.parent() {
            arguments.insert(format!("-Ldependency={}", folder.display()));
        }
    }
    arguments
}
