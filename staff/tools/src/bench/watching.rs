//! From a save to its answer on the screen, in `make watch` and in rustlings.

use std::fs;
use std::path::Path;
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::Result;
use staff::terminal::{Command, Terminal};

use super::race::median;
use super::yardstick::{EDITS, EXERCISE, EXERCISE_FILE, Yardstick, save_with_an_edit};
use super::{Target, row};

/// By then we have checked the other tasks too, and leave the machine to rustlings.
const PAUSE: Duration = Duration::from_secs(2);

/// Times both by turns. The `starter` is solved, and its `file` has B1 and this `text`.
pub fn measure(starter: &Path, file: &Path, text: &str, yardstick: &Yardstick) -> Result<()> {
    let make = Command::new("make").args(["watch", "TASK=B1"]).current_dir(starter);
    let mut ours = Terminal::start(make.env_remove("CARGO_TARGET_DIR").env_remove("MAKEFLAGS"))?;
    ours.wait_for("B1 passes")?;

    let home = yardstick.home.path();
    let state = format!("DON'T EDIT THIS FILE!\n\n{EXERCISE}\n\n");
    fs::write(home.join("rustlings/.rustlings-state.txt"), state)?;
    save_with_an_edit(&home.join(EXERCISE_FILE), &yardstick.solution)?;
    let rustlings = Command::new(home.join("bin/rustlings")).current_dir(home.join("rustlings"));
    let mut theirs = Terminal::start(rustlings.env_remove("CARGO_TARGET_DIR"))?;
    theirs.wait_for("Exercise done")?;

    let mut our_times = Vec::new();
    let mut their_times = Vec::new();
    for _ in 0..EDITS {
        our_times.push(answer(&mut ours, file, text, ["Checking ...", "B1 passes"])?);
        let signs = ["Checking the exercise", "Exercise done"];
        let exercise = home.join(EXERCISE_FILE);
        their_times.push(answer(&mut theirs, &exercise, &yardstick.solution, signs)?);
    }
    ours.press("q")?;
    ours.wait()?;

    let seconds = median(our_times);
    let what = format!("make watch, from a save to B1's answer: {seconds:.2} s");
    row(&what, seconds / median(their_times), "of rustlings'", Target::AtMost(0.8));
    Ok(())
}

/// The seconds from a save of `text` in `file` until `terminal` has shown each of `signs`.
fn answer(terminal: &mut Terminal, file: &Path, text: &str, signs: [&str; 2]) -> Result<f64> {
    sleep(PAUSE);
    terminal.pass_over_the_rest();
    let start = Instant::now();
    save_with_an_edit(file, text)?;
    for sign in signs {
        terminal.wait_for(sign)?;
    }
    Ok(start.elapsed().as_secs_f64())
}
