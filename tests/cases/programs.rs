//! The tasks together, in the real `encode` and `decode`.

use std::process::Command;

use support::check::{Case, Wrong};
use support::oracle::optimal_bits;
use support::{Folder, Tree, program};

use super::{listed, quoted};

/// Runs a program without its summary, so that any prints are the student's.
fn run(folder: &Folder, name: &str, args: &[&str]) -> Result<(), Wrong> {
    let mut command = Command::new(program(name));
    let status = command.args(args).arg("-q").current_dir(folder.path("")).status();
    match status.expect("the program starts") {
        status if status.success() => Ok(()),
        status => {
            Err(Wrong::new(format!("{name} succeeds"), format!("{name} ended with {status}")))
        }
    }
}

fn holds(folder: &Folder, name: &str, expected: &[u8]) -> Result<(), Wrong> {
    let actual = std::fs::read(folder.path(name)).ok();
    if actual.as_deref() == Some(expected) {
        return Ok(());
    }
    let actual = actual.map_or("no such file".into(), |actual| quoted(&actual));
    Err(Wrong::new(format!("{name} holds {}", quoted(expected)), actual))
}

fn table_text(tree: &Tree) -> String {
    let table = huffman::CodeTable::new(tree.codes.clone()).expect("a tree's codes make a table");
    huffman::files::format_code(&table, None)
}

/// Part A: `decode` finds this message, given this tree's table.
pub struct Decode(pub Tree, pub Vec<u8>);

impl Case for Decode {
    fn input(&self) -> String {
        format!("decode on the bits {} with {}", self.0.bits(&self.1), listed(&self.0.codes))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let bits = self.0.bits(&self.1).to_string();
        let folder = Folder::with("code.txt", table_text(&self.0)).and("encoded.txt", bits);
        run(&folder, "decode", &[])?;
        holds(&folder, "decoded.txt", &self.1)
    }
}

/// Part B: `encode` on this message, with the lab's seven frequencies given to
/// these letters, which are in alphabetical order.
pub struct Encode(pub Vec<u8>, pub Vec<u8>);

impl Encode {
    fn frequencies(&self) -> Vec<String> {
        let weights = [".01", ".04", ".05", ".11", ".19", ".20", ".40"];
        self.0
            .iter()
            .zip(weights)
            .map(|(&s, weight)| format!("{} {weight}", char::from(s)))
            .collect()
    }
}

impl Case for Encode {
    fn input(&self) -> String {
        format!(
            "encode on {} with the frequencies {}",
            quoted(&self.1),
            self.frequencies().join(", ")
        )
    }

    fn judge(&self) -> Result<(), Wrong> {
        let mut tree = Tree::lab();
        for (symbol, _) in &mut tree.codes {
            *symbol = self.0[usize::from(*symbol - b'a')];
        }
        let folder =
            Folder::with("book.txt", &self.1).and("weights", self.frequencies().join("\n"));
        run(&folder, "encode", &["--frequencies", "weights"])?;
        holds(&folder, "code.txt", table_text(&tree).as_bytes())?;
        holds(&folder, "encoded.txt", tree.bits(&self.1).to_string().as_bytes())
    }
}

/// Part C: this book comes back whole, in the fewest bits, with the right ratio.
pub struct RoundTrip(pub Vec<u8>);

impl RoundTrip {
    /// The ratio if the book takes so many `bits`, as the summary of `encode` must show it.
    pub fn ratio(&self, bits: u64) -> String {
        match bits {
            0 => "none".into(),
            bits => format!("{:.4}", (8 * self.0.len()) as f64 / bits as f64),
        }
    }
}

impl Case for RoundTrip {
    fn input(&self) -> String {
        format!("encode, then decode, on the book {}", quoted(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let folder = Folder::with("book.txt", &self.0);
        run(&folder, "encode", &[])?;
        let bits = folder.read("encoded.txt").len() as u64;
        let fewest = optimal_bits(&self.0);
        if bits != fewest {
            return Err(Wrong::new(format!("{fewest} bits"), format!("{bits} bits")));
        }
        run(&folder, "decode", &[])?;
        holds(&folder, "decoded.txt", &self.0)?;

        let line = format!("Compression ratio  {}", self.ratio(fewest));
        let summary = Command::new(program("encode")).current_dir(folder.path("")).output();
        let summary = summary.expect("the program starts").stdout;
        let printed = String::from_utf8_lossy(&summary);
        if printed.trim_end().ends_with(&line) {
            return Ok(());
        }
        Err(Wrong::new(line, printed.lines().last().unwrap_or("no summary")))
    }
}
