//! `make watch`: checking again after each save. In a terminal it is one screen, with keys.

mod board;
mod saves;
mod threads;

use std::io::{self, IsTerminal};
use std::{env, thread};

use anstream::println;
use anyhow::Result;

use self::saves::{BETWEEN_LOOKS, Saves};
use super::check::{assess_files, ensure_it_is_scored, save};
use crate::assignment::{Kit, Selection};
use crate::files::Files;
use crate::process;

const FOOTER: &str = "Watching src/lab/. Ctrl-C stops.";

/// Checks whenever the files in `src/lab/` differ, until Ctrl-C.
pub fn watch(kit: &Kit, selection: &Selection) -> Result<bool> {
    ensure_it_is_scored(kit, selection)?;
    let is_dumb = env::var_os("TERM").is_some_and(|kind| kind == "dumb");
    if io::stdin().is_terminal() && io::stdout().is_terminal() && !is_dumb {
        threads::run(kit, selection)?;
    } else {
        print_after_each_save(kit, selection)?;
    }
    Ok(true)
}

fn print_after_each_save(kit: &Kit, selection: &Selection) -> Result<()> {
    let mut saves = Saves::of(kit);
    while process::go_on().is_ok() {
        if let Some(saved) = saves.latest() {
            let screen = saved.and_then(|lab| screen_for(kit, &lab, selection));
            process::go_on()?;
            println!("{}", screen.unwrap_or_else(|error| format!("error: {error:#}\n{FOOTER}")));
        }
        thread::sleep(BETWEEN_LOOKS);
    }
    Ok(())
}

fn screen_for(kit: &Kit, lab: &Files, selection: &Selection) -> Result<String> {
    let report = assess_files(kit, lab, selection)?;
    save(kit, &report)?;
    Ok(report.screen(FOOTER))
}
