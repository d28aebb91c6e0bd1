//! code.txt: a symbol and its code on each line.

use super::error::printable;
use super::rows::{self, Row};
use super::{Cause, FileError};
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
    let rows = rows::read(file, notation)?;
    let all_have_a_third = rows.iter().all(|row| !row.extra.is_empty());
    let mut codes = Vec::new();
    for Row { line, symbol, value, extra } in &rows {
        let code = to_code(value).ok_or_else(|| Cause::NotACode(printable(value)).at(*line))?;
        match extra.as_slice() {
            [_, fourth, ..] => return Err(Cause::ExtraColumn(printable(fourth)).at(*line)),
            // More likely a code with a stray space in it than a remark.
            [third] if !all_have_a_third && to_code(third).is_some() => {
                return Err(Cause::ExtraColumn(printable(third)).at(*line));
            }
            _ => codes.push((*symbol, code)),
        }
    }

    CodeTable::new(codes).map_err(|error| {
        let (TableError::Repeated(symbol)
        | TableError::Length(symbol, _)
        | TableError::Prefix { short: (symbol, _), .. }) = error;
        let line = rows.iter().find(|row| row.symbol == symbol).map(|row| row.line);
        FileError { line, cause: Cause::Table(error) }
    })
}

fn to_code(text: &[u8]) -> Option<Code> {
    str::from_utf8(text).ok()?.parse().ok()
}
