//! Confinement on Linux: resource limits, no privileges, Landlock and seccomp.

use std::io;
use std::os::unix::fs::lchown;
use std::os::unix::process::CommandExt;
use std::process::Command;

use anyhow::Result;
use landlock::{
    ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetStatus,
    Scope, path_beneath_rules,
};
use rustix::process::{self, Gid, Resource, Rlimit, Signal, Uid};
use rustix::thread::{self, CapabilitySet, CapabilitySets};
use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};
use walkdir::WalkDir;

use super::{Active, Policy, Stage};

const NOBODY: u32 = 65534;

/// No network; no leaving the group that is killed at the end; no looking into
/// other processes; no memory or disk that the watchdog cannot see.
const FORBIDDEN: &[libc::c_long] = &[
    libc::SYS_socket,
    libc::SYS_io_uring_setup,
    libc::SYS_setsid,
    libc::SYS_setpgid,
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_unshare,
    libc::SYS_keyctl,
    libc::SYS_shmget,
    libc::SYS_msgget,
    libc::SYS_semget,
    libc::SYS_fallocate,
];

/// Landlock does not guard permissions and owners. 452 is fchmodat2.
const FORBIDDEN_AFTER_THE_BUILD: &[libc::c_long] = &[
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    452,
    libc::SYS_fchown,
    libc::SYS_fchownat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chmod,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chown,
];

pub(super) fn is_root() -> bool {
    process::geteuid().is_root()
}

/// Applies `policy` to this process, which has one thread, and all that it starts.
pub(super) fn confine(policy: &Policy) -> Result<Active> {
    let limit = |resource: Resource, most: u64| {
        process::setrlimit(resource, Rlimit { current: Some(most), maximum: Some(most) }).is_ok()
    };
    let rlimits = limit(Resource::Fsize, policy.file_bytes)
        & limit(Resource::Cpu, policy.cpu_seconds)
        & limit(Resource::Core, 0)
        & limit(Resource::Nofile, 256);
    if policy.as_nobody {
        for entry in WalkDir::new(&policy.scratch) {
            lchown(entry?.path(), Some(NOBODY), Some(NOBODY))?;
        }
        thread::set_thread_groups(&[])?;
        thread::set_thread_gid(Gid::from_raw(NOBODY))?;
        thread::set_thread_uid(Uid::from_raw(NOBODY))?;
    }
    // Where root stays root, it still loses its powers. An old kernel may refuse
    // any of these three, and grading goes on.
    let none = CapabilitySet::empty();
    let _ = thread::set_capabilities(
        None,
        CapabilitySets { effective: none, permitted: none, inheritable: none },
    );
    let _ = thread::set_no_new_privs(true);
    let _ = process::set_parent_process_death_signal(Some(Signal::KILL));

    Ok(Active {
        landlock: !policy.off.contains("landlock") && restrict_files(policy).unwrap_or(false),
        seccomp: !policy.off.contains("seccomp") && restrict_calls(policy).is_ok(),
        nobody: policy.as_nobody,
        rlimits,
        hides_secrets: false,
    })
}

fn restrict_files(policy: &Policy) -> Result<bool> {
    let abi = ABI::V6;
    let status = Ruleset::default()
        .handle_access(AccessFs::from_all(abi))?
        .handle_access(AccessNet::from_all(abi))?
        .scope(Scope::from_all(abi))?
        .create()?
        .add_rules(path_beneath_rules(&policy.readable, AccessFs::from_read(abi)))?
        .add_rules(path_beneath_rules(["/dev/urandom", "/dev/zero"], AccessFs::from_read(abi)))?
        .add_rules(path_beneath_rules(
            [&*policy.scratch, "/dev/null".as_ref()],
            AccessFs::from_all(abi),
        ))?
        .restrict_self()?;
    Ok(status.ruleset != RulesetStatus::NotEnforced)
}

fn restrict_calls(policy: &Policy) -> Result<()> {
    let more = if policy.stage == Stage::Build { &[] } else { FORBIDDEN_AFTER_THE_BUILD };
    let calls = FORBIDDEN.iter().chain(more).map(|&call| (call, Vec::new())).collect();
    // "Not implemented" is the refusal that libraries cope with best.
    let refuse = SeccompAction::Errno(libc::ENOSYS.cast_unsigned());
    let filter = SeccompFilter::new(
        calls,
        SeccompAction::Allow,
        refuse,
        std::env::consts::ARCH.try_into()?,
    )?;
    Ok(seccompiler::apply_filter(&BpfProgram::try_from(filter)?)?)
}

/// Becomes `command`, and returns only if that fails.
pub(super) fn exec(command: &mut Command) -> io::Result<i32> {
    Err(command.exec())
}
