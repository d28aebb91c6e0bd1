//! Building the kit, with cargo or with the compiler itself.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::{Context, Result, anyhow, bail};
pub use round_trip::cargo as command;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{compile_failure, diagnostics, json_lines};
use crate::kit::{CRATES, Kit};
use crate::{files, process, progress};

/// What a build made.
#[derive(Default)]
pub struct Artifacts {
    /// Programs and test programs, by name.
    programs: BTreeMap<String, PathBuf>,
    /// Each library's name and file. One whose metadata is kept apart comes twice.
    pub libraries: Vec<(String, PathBuf)>,
    /// What cargo adds to each call of the compiler.
    flags: Vec<String>,
}

impl Artifacts {
    /// The path of a program or a test program.
    pub fn program(&self, name: &str) -> Result<&PathBuf> {
        self.programs.get(name).with_context(|| format!("cargo built no {name}"))
    }
}

/// What the lab's code and the checks are compiled with.
#[derive(Default, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Dependencies {
    /// Each library's name and file. One whose metadata is kept apart comes twice.
    pub libraries: Vec<(String, PathBuf)>,
    /// Cargo's linker and rustflags, as arguments of the compiler.
    pub flags: Vec<String>,
}

impl Dependencies {
    /// Has cargo build the libraries, and gives them further names in `folder`.
    /// Cargo's own folders hold the solutions too, and another build may change them.
    pub fn build(kit: &Kit, folder: &Path) -> Result<Self> {
        let built = build_libraries(kit)?;
        let mut libraries = Vec::new();
        for (name, file) in built.libraries {
            let copy = folder.join(file.file_name().unwrap_or_default());
            files::share(&file, &copy)?;
            libraries.push((name, copy));
        }
        Ok(Self { libraries, flags: built.flags })
    }
}

/// The line of `--message-format=json` for something that was compiled.
#[derive(Deserialize)]
struct Message {
    target: Target,
    executable: Option<PathBuf>,
    filenames: Vec<PathBuf>,
}

/// The line for a build script that has run, with the variables that it set.
#[derive(Deserialize)]
struct Script {
    env: Vec<(String, String)>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
}

/// Builds both programs, and whatever else `arguments` ask for. A fault in
/// the code is a [`Failure`](crate::failure::Failure).
pub fn build(kit: &Kit, arguments: &[&str]) -> Result<Artifacts> {
    let packages = CRATES.map(|name| format!("--package=huffman-lab-{name}"));
    run(kit, &[&["--bins", &packages[0], &packages[1]], arguments].concat())
}

/// Builds the libraries that the lab's code and the checks use, and no lab file.
pub fn libraries(kit: &Kit) -> Result<Vec<(String, PathBuf)>> {
    Ok(build_libraries(kit)?.libraries)
}

fn build_libraries(kit: &Kit) -> Result<Artifacts> {
    let built = run(kit, &["--lib", "--package=huffman-lab-tests"]);
    // This is no fault of a student's, so it must not pass for a `Failure`.
    built.map_err(|error| anyhow!("the kit does not build: {error}"))
}

fn run(kit: &Kit, arguments: &[&str]) -> Result<Artifacts> {
    let mut cargo = command(&kit.root);
    cargo.args(["build", "--quiet", "--message-format=json"]).args(arguments);
    let limits = &kit.rubric.limits.cargo;
    let run = progress::during("Building", || process::run(cargo, &[], limits, None))?;
    if !run.succeeded() {
        if let Some(failure) = compile_failure(&run, limits) {
            bail!(failure);
        }
        let plain = run.output.lines().filter(|line| !line.starts_with('{')).map(String::from);
        let errors = diagnostics(&run.output).filter(|d| d.level == "error").map(|d| d.rendered);
        let said: Vec<String> = errors.chain(plain).collect();
        bail!("cargo could not build the kit, so nothing was scored:\n{}", said.join("\n"));
    }

    let mut artifacts = Artifacts::default();
    for Message { target, executable, filenames } in json_lines(&run.output) {
        for file in filenames.into_iter().filter(|file| is_library(file)) {
            artifacts.libraries.push((target.name.clone(), file));
        }
        artifacts.programs.extend(executable.map(|file| (target.name, file)));
    }
    // tests/build.rs sets these.
    for (name, value) in json_lines(&run.output).flat_map(|script: Script| script.env) {
        match name.as_str() {
            "LAB_RUSTC_LINKER" => artifacts.flags.push(format!("-Clinker={value}")),
            "LAB_CARGO_ENCODED_RUSTFLAGS" => artifacts.flags.extend(without_lints(&value)),
            _ => {}
        }
    }
    Ok(artifacts)
}

fn is_library(file: &Path) -> bool {
    let kinds = ["rlib", "rmeta", env::consts::DLL_EXTENSION];
    kinds.iter().any(|&kind| file.extension() == Some(kind.as_ref()))
}

/// Cargo's `encoded` rustflags, but for those about lints: `-D warnings` on one
/// machine must not turn a student's warning into a compile error.
fn without_lints(encoded: &str) -> Vec<String> {
    const LINT_FLAGS: [&str; 10] = [
        "-A",
        "-W",
        "-D",
        "-F",
        "--allow",
        "--warn",
        "--deny",
        "--forbid",
        "--force-warn",
        "--cap-lints",
    ];
    let mut kept = Vec::new();
    let mut flags = encoded.split_terminator('\x1f');
    while let Some(flag) = flags.next() {
        if LINT_FLAGS.contains(&flag) {
            // Its value is the next word.
            flags.next();
        } else if !LINT_FLAGS.iter().any(|start| flag.starts_with(start)) {
            kept.push(flag.into());
        }
    }
    kept
}

/// The arguments that compile the library of the crate `name` into `out`, from
/// the top of a kit, against the compiled `libraries`.
pub fn library_arguments(name: &str, libraries: &[(String, PathBuf)], out: &Path) -> Vec<String> {
    let fixed = ["--crate-type=lib", "-Funsafe_code", &format!("--crate-name={name}")];
    let paths = [format!("{name}/src/lib.rs"), format!("--out-dir={}", out.display())];
    let others = libraries.iter().filter(|(other, _)| !CRATES.contains(&other.as_str()));
    fixed.map(String::from).into_iter().chain(paths).chain(rustc_arguments(others)).collect()
}

/// What every direct call of rustc needs, with `libraries` to link against.
pub fn rustc_arguments<'a>(
    libraries: impl Iterator<Item = &'a (String, PathBuf)>,
) -> BTreeSet<String> {
    let mut arguments = BTreeSet::from(["--edition=2024".into(), "--error-format=json".into()]);
    for (name, file) in libraries {
        arguments.insert(format!("--extern={name}={}", file.display()));
        arguments.extend(file.parent().map(|folder| format!("-Ldependency={}", folder.display())));
    }
    arguments
}

/// The path of a program of the Rust toolchain. As with cargo, a variable such
/// as `RUSTFMT` or `CLIPPY_DRIVER` overrides it.
pub fn tool(name: &str) -> PathBuf {
    let chosen = env::var_os(name.to_uppercase().replace('-', "_")).map(PathBuf::from);
    // Going past rustup's proxy is quicker, and needs no home folder.
    let own = SYSROOT.join("bin").join(name).with_extension(env::consts::EXE_EXTENSION);
    chosen.unwrap_or(if own.is_file() { own } else { name.into() })
}

/// The folder of the Rust toolchain.
pub static SYSROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    // The cargo that started this program is usually in it, which saves asking.
    let above = env::var_os("CARGO")
        .and_then(|cargo| Some(Path::new(&cargo).parent()?.parent()?.to_owned()));
    if let Some(folder) =
        above.filter(|at| at.join("lib/rustlib").is_dir() && env::var_os("RUSTC").is_none())
    {
        return folder;
    }
    let rustc = env::var_os("RUSTC").unwrap_or("rustc".into());
    let answer = Command::new(rustc).arg("--print=sysroot").output();
    String::from_utf8_lossy(&answer.map(|run| run.stdout).unwrap_or_default()).trim().into()
});
