//! Building the kit, with cargo or with the compiler itself.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use anyhow::{Context, Result, anyhow, bail};
pub use round_trip::cargo as command;
use serde::Deserialize;

use crate::diagnostic::{compile_failure, diagnostics, json_lines};
use crate::kit::{CRATES, Kit};
use crate::{process, progress};

/// What a build made.
#[derive(Default)]
pub struct Artifacts {
    /// Programs and test programs, by name.
    programs: BTreeMap<String, PathBuf>,
    /// Each library's name and file.
    pub libraries: Vec<(String, PathBuf)>,
}

impl Artifacts {
    /// The path of a program or a test program.
    pub fn program(&self, name: &str) -> Result<&PathBuf> {
        self.programs.get(name).with_context(|| format!("cargo built no {name}"))
    }
}

/// One line of `--message-format=json`.
#[derive(Deserialize)]
struct Message {
    target: Target,
    executable: Option<PathBuf>,
    filenames: Vec<PathBuf>,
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
    let built = run(kit, &["--lib", "--package=huffman-lab-tests"]);
    // This is no fault of a student's, so it must not pass for a `Failure`.
    Ok(built.map_err(|error| anyhow!("the kit does not build: {error}"))?.libraries)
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
        let is_library = |file: &PathBuf| {
            file.extension()
                .is_some_and(|kind| kind == "rlib" || kind == env::consts::DLL_EXTENSION)
        };
        // The library asked for is also given a plain name, which any other build may take.
        let metadata =
            filenames.iter().find(|file| file.extension().is_some_and(|kind| kind == "rmeta"));
        let library = metadata.map(|file| file.with_extension("rlib"));
        let library = library.or_else(|| filenames.into_iter().find(is_library));
        artifacts.libraries.extend(library.map(|file| (target.name.clone(), file)));
        artifacts.programs.extend(executable.map(|file| (target.name, file)));
    }
    Ok(artifacts)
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
