//! The system calls that seccomp refuses: what Landlock does not guard, or guards
//! only in its later ABIs.

use std::collections::BTreeMap;

use anyhow::Result;
use libc::c_long;
use seccompiler::{
    BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use super::Stage;

const ALWAYS: &[c_long] = &[
    // No network, and no talk with other processes.
    libc::SYS_socket,
    libc::SYS_connect,
    libc::SYS_io_uring_setup,
    // No leaving the group that is killed at the end, and no looking into others.
    libc::SYS_setsid,
    libc::SYS_setpgid,
    libc::SYS_ptrace,
    libc::SYS_process_vm_readv,
    libc::SYS_process_vm_writev,
    libc::SYS_unshare,
    // No store that outlives the run, or that the watchdog cannot see.
    libc::SYS_keyctl,
    libc::SYS_add_key,
    libc::SYS_shmget,
    libc::SYS_msgget,
    libc::SYS_semget,
    libc::SYS_mq_open,
    libc::SYS_memfd_create,
    447, // memfd_secret
    libc::SYS_fallocate,
    libc::SYS_setxattr,
    libc::SYS_lsetxattr,
    libc::SYS_fsetxattr,
    463, // setxattrat
    // Before ABI 3 these could empty any file. The second hides its flags from us.
    libc::SYS_truncate,
    libc::SYS_openat2,
];

/// Landlock does not guard permissions and owners.
const AFTER_THE_BUILD: &[c_long] = &[
    libc::SYS_fchmod,
    libc::SYS_fchmodat,
    452, // fchmodat2
    libc::SYS_fchown,
    libc::SYS_fchownat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chmod,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_chown,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_lchown,
];

/// The calls that open a file, each with the place of its flags.
const OPENS: &[(c_long, u8)] = &[
    (libc::SYS_openat, 2),
    #[cfg(target_arch = "x86_64")]
    (libc::SYS_open, 1),
];

/// With this bit, x86-64 may offer the same calls a second time.
const X32: c_long = 1 << 30;

/// Applies the filter for `stage` to this process and all that it starts.
pub fn restrict(stage: Stage) -> Result<()> {
    // A call without rules is refused whatever its arguments.
    let mut calls: BTreeMap<c_long, Vec<SeccompRule>> = BTreeMap::new();
    for &call in ALWAYS {
        calls.insert(call, Vec::new());
    }
    if stage != Stage::Build {
        for &call in AFTER_THE_BUILD {
            calls.insert(call, Vec::new());
        }
    }

    // Landlock takes neither of these for writing. One empties a file, before ABI 3;
    // the other opens any file or device for neither reading nor writing.
    for &(call, flags) in OPENS {
        let empties = rule(flags, libc::O_ACCMODE | libc::O_TRUNC, libc::O_RDONLY | libc::O_TRUNC)?;
        let has_no_mode = rule(flags, 0b11, 0b11)?;
        calls.insert(call, vec![empties, has_no_mode]);
    }
    // Datagrams, of type 2 or 3, can be sent to any local socket.
    calls.insert(libc::SYS_socketpair, vec![rule(1, 0b1110, libc::SOCK_DGRAM)?]);

    for (call, rules) in calls.clone() {
        calls.insert(call | X32, rules);
    }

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

/// Matches where the `mask` of the argument at `place` is `value`.
fn rule(place: u8, mask: i32, value: i32) -> Result<SeccompRule> {
    let test = SeccompCmpOp::MaskedEq(mask.try_into()?);
    let condition = SeccompCondition::new(place, SeccompCmpArgLen::Dword, test, value.try_into()?)?;
    Ok(SeccompRule::new(vec![condition])?)
}
