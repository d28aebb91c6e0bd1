//! Textbook conventions, and the ways to watch a run: traces, trees and reports.

mod audits;
mod conventions;
mod pictures;
mod properties;
mod reports;
mod table_only;
mod traces;
mod trees;
mod usage;
mod utf8;

use assert_cmd::Command;
use support::{Folder, data};

/// Part B of the lab, in a [`lab_folder`].
const PART_B: &str = "--frequencies frequencies.txt --text abbacafebad";

/// A folder with the lab's three files and the book.
fn lab_folder() -> Folder {
    let names = ["code.txt", "encoded.txt", "frequencies.txt", "book.txt"];
    let folder = Folder::default();
    for name in names {
        folder.write(name, data(name));
    }
    folder
}

/// What a command that must succeed prints to standard output.
#[track_caller]
fn printed(command: &mut Command) -> String {
    String::from_utf8(command.assert().success().get_output().stdout.clone()).unwrap()
}
