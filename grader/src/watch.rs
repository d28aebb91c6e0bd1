//! `make watch`: checking again after each save.

use std::io::{self, IsTerminal};
use std::thread;
use std::time::Duration;

use anyhow::Result;

use crate::kit::Kit;
use crate::{check, process, render};

/// Checks whenever the files in `src/lab/` differ, until Ctrl-C.
pub fn watch(kit: &Kit, only: Option<&str>) -> Result<bool> {
    let mut checked = None;
    while process::go_on().is_ok() {
        // A few small files are cheap to read, and this works on every file system.
        // An editor may have one away for a moment while it saves.
        let now = kit.lab_files().ok();
        if now.is_some() && now != checked {
            let report = check::score(kit, only)?;
            check::keep(kit, &report)?;
            if io::stdout().is_terminal() {
                print!("\x1b[2J\x1b[H");
            }
            anstream::println!("{}", render::screen(&report, "Watching src/lab/. Ctrl-C stops."));
            checked = now;
        }
        thread::sleep(Duration::from_millis(200));
    }
    Ok(true)
}
