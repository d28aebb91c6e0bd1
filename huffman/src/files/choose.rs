//! Step 5: choosing which layout to believe, or which fault to report.

use super::cells::Split;
use super::error::{Cause, FileError, WITHOUT_SYMBOLS, printable};
use super::headings::Role;
use super::layout::{Evidence, Layout, OnFault, Reading, Wanted};
use super::values::{FLOAT_ERROR, ROUNDING};
use crate::{CodeTable, Weights};

/// How many rows of a reading a message shows.
const ROWS_SHOWN: usize = 3;

/// What a reading is turned into.
pub(super) trait Table: Default {
    /// Whether the two say the same, so that either will do.
    fn agrees_with(&self, other: &Self) -> bool;
}

impl Table for CodeTable {
    fn agrees_with(&self, other: &Self) -> bool {
        self == other
    }
}

impl Table for Weights {
    /// Counts agree with the shares beside them, even if those are rounded.
    fn agrees_with(&self, other: &Self) -> bool {
        let slack = if self.decimals == other.decimals { FLOAT_ERROR } else { ROUNDING };
        let mut rows = self.symbols.iter().zip(&other.symbols);
        self.symbols.len() == other.symbols.len()
            && rows.all(|(&(own, _), &(others, _))| {
                self.name(own) == other.name(others)
                    && (self.share(own) - other.share(others)).abs() <= slack
            })
    }
}

/// The table of the first of `layouts` that has no fault. Those with a header go first,
/// then the plain form of code.txt.
///
/// A faulty table must not be read as some other table, so the search can stop early: a
/// layout's `on_fault` says which others may still be tried, and two readings without a
/// header to tell them apart end it. If all have faults, the one given is that of the
/// layout with the most rows that make sense.
pub(super) fn table<T: Table>(
    mut layouts: Vec<Layout<'_>>,
    wanted: Wanted,
    to_table: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    layouts.sort_by_key(|layout| {
        let is_last_resort =
            layout.evidence == Evidence::CellsAlone && layout.split != Split::Plain;
        (layout.evidence, is_last_resort)
    });

    let mut closest: Option<(usize, FileError)> = None;
    let mut needs_header = false;
    for layout in &layouts {
        let has_header = layout.evidence != Evidence::CellsAlone;
        if needs_header && !has_header {
            break;
        }
        let error = if layout.may_be_only_values {
            pairs_or_only_values(&layout.readings[0], wanted.value)
        } else {
            match agreed_table(layout, &to_table) {
                Ok(table) => return Ok(table),
                Err(error) => error,
            }
        };

        let is_ambiguous = matches!(error.cause, Cause::TwoReadings(..));
        if layout.on_fault == OnFault::Refuse || is_ambiguous && !has_header {
            return Err(error);
        }
        needs_header |= layout.on_fault == OnFault::TryOnlyOtherHeaders;
        let rows = layout.readings.iter().map(Reading::plausible_rows).max().unwrap_or(0);
        if closest.as_ref().is_none_or(|(most_rows, _)| rows > *most_rows) {
            closest = Some((rows, error));
        }
    }
    Err(closest.map_or(Cause::NoRows.into(), |(_, error)| error))
}

/// The table on which all the faultless readings of `layout` agree.
fn agreed_table<T: Table>(
    layout: &Layout,
    to_table: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let mut first_sound: Option<(&Reading, T)> = None;
    let mut first_fault = None;
    for reading in &layout.readings {
        let table = match reading.check_rows().and_then(|()| to_table(reading)) {
            Ok(table) => table,
            Err(error) if layout.all_must_hold => return Err(error),
            Err(error) => {
                first_fault.get_or_insert(error);
                continue;
            }
        };
        match &first_sound {
            None => first_sound = Some((reading, table)),
            Some((_, first_table)) if table.agrees_with(first_table) => {}
            Some((first_reading, _)) => return Err(two_readings(first_reading, reading)),
        }
    }
    match first_sound {
        Some((_, table)) => Ok(table),
        None => Err(first_fault.unwrap_or(Cause::NoRows.into())),
    }
}

/// The fault that shows both readings, from the first row in which they differ.
fn two_readings(one: &Reading, other: &Reading) -> FileError {
    let ones = shown_rows(one);
    let others = shown_rows(other);
    let from = ones.iter().zip(&others).position(|(a, b)| a != b).unwrap_or(0);
    let cause = Cause::TwoReadings(first_few(&ones[from..]), first_few(&others[from..]));
    cause.at(one.symbols[from].line)
}

/// The fault of a list that may be the pairs of `reading`, or nothing but values.
fn pairs_or_only_values(reading: &Reading, value: Role) -> FileError {
    if let Err(error) = reading.check_rows() {
        return error;
    }
    let values = if value == Role::Code { "codes" } else { "weights" };
    let as_pairs = first_few(&shown_rows(reading));
    Cause::TwoReadings(as_pairs, format!("{values} {WITHOUT_SYMBOLS}")).at(reading.symbols[0].line)
}

/// Each row of `reading`, as `a=5`.
fn shown_rows(reading: &Reading) -> Vec<String> {
    let rows = reading.symbols.iter().zip(&reading.values);
    rows.map(|(symbol, value)| format!("{}={}", printable(symbol.text), printable(value.text)))
        .collect()
}

fn first_few(rows: &[String]) -> String {
    if rows.len() > ROWS_SHOWN {
        format!("{} ...", rows[..ROWS_SHOWN].join(" "))
    } else {
        rows.join(" ")
    }
}
