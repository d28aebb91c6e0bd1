//! The threads behind the screen: one reads keys, one draws, and two check. Of those, one
//! answers the task in hand, so that it never waits for the other, which then checks them all.

use std::sync::mpsc::{self, Receiver, Sender};
use std::{io, thread};

use anstream::println;
use anyhow::Result;
use console::{Key, Term};

use super::board::Board;
use super::saves::{BETWEEN_LOOKS, Saves};
use crate::assignment::{Kit, Selection};
use crate::commands::check::{assess_files, save};
use crate::files::Files;
use crate::marking::Assessment;
use crate::process;

/// A terminal has a second screen, and shows the first again as it was.
const TO_THE_SECOND_SCREEN: &str = "\x1b[?1049h";
const TO_THE_FIRST_SCREEN: &str = "\x1b[?1049l";
const CLEAR_THE_SCREEN: &str = "\x1b[2J\x1b[H";

enum Event {
    Pressed(Key),
    Checked(Request, Result<Assessment>),
}

/// Some tasks to check, in the files of one save.
struct Request {
    lab: Files,
    selection: Selection,
}

/// Where requests go.
struct Checkers {
    in_hand: Sender<Request>,
    all: Sender<Request>,
}

/// Shows the screen until `q` or Ctrl-C.
pub fn run(kit: &Kit, selection: &Selection) -> Result<()> {
    let board = Board::new(kit, selection)?;
    let terminal = Term::stdout();
    if obeys_codes(&terminal) {
        terminal.write_str(TO_THE_SECOND_SCREEN)?;
    }

    let (events, incoming) = mpsc::channel();
    let drawn = thread::scope(|scope| {
        let start_a_checker = || {
            let (sender, requests) = mpsc::channel();
            let events = events.clone();
            scope.spawn(move || check_on_request(kit, &requests, &events));
            sender
        };
        let checkers = Checkers { in_hand: start_a_checker(), all: start_a_checker() };
        let drawing = scope.spawn(move || draw_each_change(kit, board, &incoming, &checkers));
        if cfg!(windows) {
            // Nothing wakes a thread that waits for a key there, so it is left behind.
            thread::spawn(move || read_keys(&events));
        } else {
            // A signal wakes the main thread, which then puts the terminal right.
            read_keys(&events);
        }
        drawing.join().expect("drawing does not panic")
    });

    if obeys_codes(&terminal) {
        terminal.write_str(TO_THE_FIRST_SCREEN)?;
    }
    drawn
}

/// An old console of Windows does not. A newer one does once it has been asked this.
fn obeys_codes(terminal: &Term) -> bool {
    cfg!(unix) || terminal.features().colors_supported()
}

fn clear(terminal: &Term) -> io::Result<()> {
    if obeys_codes(terminal) {
        terminal.write_str(CLEAR_THE_SCREEN)
    } else {
        terminal.clear_screen()
    }
}

/// Passes each key on, until one that quits.
fn read_keys(events: &Sender<Event>) {
    while let Ok(key) = Term::stdout().read_key_raw() {
        if matches!(key, Key::Char('q' | 'Q') | Key::CtrlC)
            || events.send(Event::Pressed(key)).is_err()
        {
            break;
        }
    }
    process::interrupt();
}

fn check_on_request(kit: &Kit, requests: &Receiver<Request>, events: &Sender<Event>) {
    while let Ok(first) = requests.recv() {
        // Only the last save matters.
        let request = requests.try_iter().last().unwrap_or(first);
        let report = assess_files(kit, &request.lab, &request.selection);
        if events.send(Event::Checked(request, report)).is_err() {
            return;
        }
    }
}

fn draw_each_change(
    kit: &Kit,
    mut board: Board<'_>,
    events: &Receiver<Event>,
    checkers: &Checkers,
) -> Result<()> {
    let terminal = Term::stdout();
    let mut saves = Saves::of(kit);
    let mut latest = None;
    let mut drawn = String::new();
    while process::go_on().is_ok() {
        match saves.latest() {
            Some(Ok(lab)) => {
                latest = Some(lab.clone());
                checkers.in_hand.send(Request { lab, selection: board.to_check_first() })?;
                board.is_checking = true;
            }
            Some(Err(error)) => board.show_error(&error),
            None => {}
        }

        let (rows, _) = terminal.size();
        let screen = board.screen(rows.into());
        if screen != drawn {
            clear(&terminal)?;
            // The line below is left for a slow check to count its seconds in.
            println!("{screen}");
            drawn = screen;
        }

        let outcome = match events.recv_timeout(BETWEEN_LOOKS) {
            Ok(Event::Pressed(key)) => board.press(&key),
            Ok(Event::Checked(request, report)) if latest.as_ref() == Some(&request.lab) => {
                report.and_then(|report| take_in(kit, &mut board, request, report, checkers))
            }
            _ => Ok(()),
        };
        if let Err(error) = outcome {
            board.show_error(&error);
        }
    }
    Ok(())
}

/// Shows the `report` that answers `request`. One on the task in hand is followed by one on all.
fn take_in(
    kit: &Kit,
    board: &mut Board<'_>,
    request: Request,
    report: Assessment,
    checkers: &Checkers,
) -> Result<()> {
    if request.selection == Selection::All {
        save(kit, &report)?;
        board.show_all(report);
    } else {
        board.show_some(&report);
        checkers.all.send(Request { selection: Selection::All, ..request })?;
    }
    Ok(())
}
