//! `make watch`: checking again after each save.

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use anyhow::Result;

use crate::kit::Kit;
use crate::{check, process};

/// Checks whenever the files in `src/lab/` differ, until Ctrl-C.
pub fn watch(kit: &Kit, only: Option<&str>) -> Result<bool> {
    let mut checked = None;
    while process::go_on().is_ok() {
        // Seven small files are cheap to read, and this works on every file system.
        // An editor may have one away for a moment while it saves.
        let now = kit.lab_files().ok();
        if now.is_some() && now != checked {
            if io::stdout().is_terminal() {
                anstream::print!("\x1b[2J\x1b[H");
            }
            check::check(kit, only)?;
            println!("\nWatching src/lab/ for changes. Ctrl-C stops.");
            checked = now;
        }
        thread::sleep(Duration::from_millis(200));
    }
    Ok(true)
}
