//! Keeping student code in its scratch folder.
//!
//! This program starts a copy of itself, which gives up its rights and then
//! becomes the student's program. That way no `unsafe` is needed after a fork.

mod readable;
#[cfg_attr(target_os = "linux", path = "confine/linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "confine/other.rs")]
mod system;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use grader::cargo::{SYSROOT, tool};
use grader::kit::Kit;
use grader::process::Limits;
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

/// The first argument of the copy.
const FLAG: &str = "--confined";

/// Linkers and Makefiles must set permissions; a finished program need not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub enum Stage {
    /// A compiler or make.
    Build,
    /// What that made.
    #[default]
    Run,
}

/// What a confined process may do.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Policy {
    scratch: PathBuf,
    readable: Vec<PathBuf>,
    file_bytes: u64,
    cpu_seconds: u64,
    stage: Stage,
    as_nobody: bool,
    /// Protections that LAB_UNCONFINED has switched off.
    off: String,
    /// In a trial run: a secret file to try to read.
    canary: Option<PathBuf>,
}

/// Which protections a process got.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
struct Active {
    landlock: bool,
    seccomp: bool,
    nobody: bool,
    rlimits: bool,
    hides_secrets: bool,
}

/// Makes commands that run under every protection that this system has.
pub struct Confinement {
    /// A copy of this program, which no rebuild can replace during a long run.
    helper: PathBuf,
    policy: Policy,
    active: Active,
}

impl Confinement {
    /// Finds out what works here. The kit, `work` and `secrets` are kept unreadable.
    pub fn new(kit: &Kit, work: &Path, secrets: &[&Path]) -> Result<Self> {
        let own = env::current_exe()?;
        let target = own.ancestors().nth(2).context("this program is not in a target folder")?;
        let helper = work.join(own.file_name().unwrap_or_default());
        fs::copy(&own, &helper)?;
        let readable = readable::without(&[secrets, &[&kit.root, work, target]].concat());
        let off = env::var("LAB_UNCONFINED").unwrap_or_default();
        let as_nobody = system::is_root() && !off.contains("nobody");
        let policy = Policy { readable, off, as_nobody, ..Policy::default() };
        // The unprivileged user is of use only if it can reach the compiler.
        Self::try_out(kit, work, &helper, policy.clone())
            .or_else(|_| Self::try_out(kit, work, &helper, Policy { as_nobody: false, ..policy }))
    }

    fn try_out(kit: &Kit, work: &Path, helper: &Path, policy: Policy) -> Result<Self> {
        let canary = Some(kit.root.join("rubric.toml"));
        let policy_of_trial = Policy { canary, ..policy.clone() };
        let trial =
            Self { helper: helper.into(), policy: policy_of_trial, active: Active::default() };
        let scratch = TempDir::new_in(work)?;
        let mut rustc = trial.command(
            Stage::Build,
            tool("rustc"),
            scratch.path(),
            &[],
            &kit.rubric.limits.build,
        )?;
        let run = rustc.arg("--version").output()?;
        ensure!(run.status.success(), "rustc does not run confined: {}", run.stderr.escape_ascii());
        let first_line = run.stdout.split(|&byte| byte == b'\n').next().unwrap_or_default();
        Ok(Self { policy, active: serde_json::from_slice(first_line)?, ..trial })
    }

    /// `program`, allowed to write `scratch` and to read `readable` besides.
    pub fn command(
        &self,
        stage: Stage,
        program: impl AsRef<OsStr>,
        scratch: &Path,
        readable: &[&Path],
        limits: &Limits,
    ) -> Result<Command> {
        let mut policy = Policy {
            scratch: scratch.into(),
            file_bytes: limits.disk_mb << 20,
            // Only a backstop, for when the grader itself has been killed.
            cpu_seconds: limits.seconds as u64 + 5,
            stage,
            ..self.policy.clone()
        };
        policy.readable.extend(readable.iter().map(PathBuf::from));
        let mut command = Command::new(&self.helper);
        command.arg(FLAG).arg(serde_json::to_string(&policy)?).arg(program).current_dir(scratch);
        command.env_clear().envs(["HOME", "TMPDIR", "TMP"].map(|name| (name, scratch)));
        let kept = ["SYSTEMROOT", "SDKROOT"].map(|name| Some((name, env::var_os(name)?)));
        command.envs(kept.into_iter().flatten()).env("LANG", "C.UTF-8");
        // A Makefile may call rustc, and rustup's proxy needs the real home folder.
        let path = env::var_os("PATH").unwrap_or_default();
        let path = [SYSROOT.join("bin")].into_iter().chain(env::split_paths(&path));
        command.env("PATH", env::join_paths(path)?);
        Ok(command)
    }

    /// Whether student code is unable to read the reference and the seed.
    pub fn hides_secrets(&self) -> bool {
        self.active.hides_secrets
    }

    /// A sentence on which protections are active, and which are not.
    pub fn describe(&self) -> String {
        let Active { landlock, seccomp, nobody, rlimits, hides_secrets } = self.active;
        let all = [
            (landlock, "files (Landlock)"),
            (seccomp, "network and stray processes (seccomp)"),
            (rlimits, "resource limits"),
            (nobody, "unprivileged user"),
        ];
        let list = |wanted: bool| {
            let names: Vec<&str> =
                all.iter().filter(|(on, _)| *on == wanted).map(|p| p.1).collect();
            if names.is_empty() { "none".into() } else { names.join(", ") }
        };
        let warning =
            " Student code could read the reference, so feedback quotes none of its output.";
        let warning = if hides_secrets { "" } else { warning };
        format!("Protections active: {}. Not available: {}.{warning}", list(true), list(false))
    }
}

/// In the copy that [`Confinement`] starts, this never returns.
pub fn become_the_program_if_asked() {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [flag, policy, program, arguments @ ..] = arguments.as_slice() else { return };
    if flag != FLAG {
        return;
    }
    let start = || -> Result<i32> {
        let policy: Policy = serde_json::from_slice(policy.as_encoded_bytes())?;
        let active = system::confine(&policy)?;
        if let Some(canary) = &policy.canary {
            let active = Active { hides_secrets: fs::read(canary).is_err(), ..active };
            println!("{}", serde_json::to_string(&active)?);
        }
        Ok(system::exec(Command::new(program).args(arguments))?)
    };
    process::exit(start().unwrap_or_else(|error| {
        eprintln!(
            "cannot start {}: {error:#}",
            Path::new(program).file_name().unwrap_or_default().display()
        );
        // As a shell does.
        let is_missing = error
            .downcast_ref::<std::io::Error>()
            .is_some_and(|e| e.kind() == std::io::ErrorKind::NotFound);
        if is_missing { 127 } else { 126 }
    }));
}
