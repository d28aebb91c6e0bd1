//! code.txt: a symbol and its code on each line.

use super::cell::Cell;
use super::heading::Role;
use super::layout::Wanted;
use super::reading::Reading;
use super::verdict::{self, Table};
use super::{Cause, FileError, notation};
use crate::symbol::{Notation, spell};
use crate::{Code, CodeTable, TableError, Weights};

/// The text of code.txt. With `weights`, a third column gives each share.
pub fn format_code(table: &CodeTable, weights: Option<&Weights>) -> String {
    let line = |(symbol, code): (u8, &Code)| match weights {
        Some(weights) => format!("{} {code} {}\n", spell(symbol), weights.share(symbol)),
        None => format!("{} {code}\n", spell(symbol)),
    };
    table.iter().map(line).collect()
}

/// Reads a code table. Without a `notation`, the symbols' spelling is detected.
pub fn parse_code(file: &[u8], notation: Option<Notation>) -> Result<CodeTable, FileError> {
    let wanted = Wanted { value: Role::Code, names: false, has_notation: notation.is_some() };
    verdict::read(file, wanted, |reading| interpret(reading, notation))
}

fn interpret(reading: &Reading, notation: Option<Notation>) -> Result<CodeTable, FileError> {
    let symbols = notation::bytes(reading, notation)?;
    let to_code = |cell: &Cell| {
        let code = str::from_utf8(cell.text.trim_ascii()).ok().and_then(|text| text.parse().ok());
        code.ok_or_else(|| cell.fault(Cause::NotACode))
    };
    let codes = reading.values.iter().map(to_code).collect::<Result<Vec<Code>, _>>()?;
    CodeTable::new(symbols.iter().copied().zip(codes)).map_err(|error| {
        let (TableError::Repeated(symbol)
        | TableError::Length(symbol, _)
        | TableError::Prefix { short: (symbol, _), .. }) = error;
        let line = symbols.iter().position(|&s| s == symbol).map(|row| reading.values[row].line);
        FileError { line, cause: Cause::Table(error) }
    })
}

impl Table for CodeTable {
    fn agrees_with(&self, other: &Self) -> bool {
        self == other
    }
}
