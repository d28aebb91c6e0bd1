//! The project's own tests of `encode`, `decode` and the library.

mod any_form;
mod bad_tables;
mod errors;
mod forms;
mod lab;
#[cfg(unix)]
mod outputs;
mod properties;
mod tables;

use support::{Folder, data};

/// A folder with the lab's three files.
fn lab_folder() -> Folder {
    let names = ["code.txt", "encoded.txt", "frequencies.txt"];
    names.into_iter().fold(Folder::default(), |folder, name| folder.and(name, data(name)))
}

/// Enough of the book that `decode` works in chunks and by look-up.
fn long_book() -> Vec<u8> {
    data("book.txt").repeat(40)
}
