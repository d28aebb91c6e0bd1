//! The protections that are asked for, and those that are in force.

use std::env;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

/// Which protections a process is to get, or got.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
pub struct Protections {
    /// The version of Landlock's ABI, or 0 for none.
    pub(super) landlock: u8,
    pub(super) seccomp: bool,
    pub(super) nobody: bool,
    pub(super) rlimits: bool,
    pub(super) hides_the_kit: bool,
}

impl Protections {
    /// All the protections, but for what the environment switches off.
    pub(super) fn wanted() -> Result<Self> {
        let off = env::var("LAB_UNCONFINED").unwrap_or_default();
        let abi = match env::var("LAB_LANDLOCK_ABI").unwrap_or_default().as_str() {
            "" => u8::MAX,
            number => number
                .parse()
                .ok()
                .context("LAB_LANDLOCK_ABI must be a number, such as 2, or 0 for no Landlock")?,
        };
        Ok(Self {
            landlock: if off.contains("landlock") { 0 } else { abi },
            seccomp: !off.contains("seccomp"),
            nobody: !off.contains("nobody"),
            ..Self::default()
        })
    }

    /// Whether student code can neither read a secret, nor leave one for a later
    /// run: in /tmp, say, or in shared memory or a process that lives on.
    pub fn hides_secrets(&self) -> bool {
        self.hides_the_kit && self.landlock > 0 && self.seccomp
    }

    /// A sentence on which protections are active, and which are not.
    pub fn describe(&self) -> String {
        let Self { landlock, seccomp, nobody, rlimits, .. } = *self;
        let version = if landlock > 0 { format!(" ABI {landlock}") } else { String::new() };
        let all = [
            (landlock > 0, &*format!("files (Landlock{version})")),
            (seccomp, "network and stray processes (seccomp)"),
            (rlimits, "resource limits"),
            (nobody, "unprivileged user"),
        ];
        let list = |wanted: bool| {
            let names: Vec<&str> =
                all.iter().filter(|(on, _)| *on == wanted).map(|(_, name)| *name).collect();
            if names.is_empty() { "none".into() } else { names.join(", ") }
        };
        let mut text =
            format!("Protections active: {}. Not available: {}.", list(true), list(false));
        if !self.hides_secrets() {
            text += " Student code could get at secrets, so feedback quotes none of its output; \
                     `make check` in the starter shows it.";
        }
        text
    }
}
