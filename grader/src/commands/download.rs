//! Making the first command the only one that needs the network.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anstream::eprintln;
use anyhow::{Result, ensure};

use crate::build::{target_folder, tool};
use crate::{files, process};

/// A copy of the Cargo.lock whose crates are all on this machine, in the target folder.
const DOWNLOADED: &str = "downloaded.lock";

/// Cargo has downloaded only what this program is built from, so this gets what the checks
/// and the lab's programs need.
pub fn download_the_rest(root: &Path) {
    // The command in hand may be able to do without.
    if fetch_once(root).is_err() {
        eprintln!("Some crates could not be downloaded: connect to the network, and try again.");
    }
}

fn fetch_once(root: &Path) -> Result<()> {
    let wanted = fs::read(root.join("Cargo.lock"))?;
    let receipt = target_folder(root).join(DOWNLOADED);
    if fs::read(&receipt).is_ok_and(|downloaded| downloaded == wanted) {
        return Ok(());
    }
    let host = Command::new(tool("rustc")).arg("--print=host-tuple").output()?.stdout;
    let mut cargo = round_trip::cargo(root);
    cargo.args(["fetch", "--config=net.retry=1", "--target", str::from_utf8(&host)?.trim()]);
    let fetch = || cargo.stderr(Stdio::null()).status();
    ensure!(process::with_progress("Downloading crates", fetch)?.success(), "cargo failed");
    // Without it, the next command only looks again.
    let _ = files::write(&receipt, wanted);
    Ok(())
}
