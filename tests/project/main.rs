//! The project's own tests of `encode`, `decode` and the library.

mod answer_key;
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
    let folder = Folder::default();
    for name in names {
        folder.write(name, data(name));
    }
    folder
}

/// Enough of the book that `decode` works in chunks and by look-up.
fn long_book() -> Vec<u8> {
    data("book.txt").repeat(40)
}
