//! Deciding, once for the whole file, which of its readings to believe.

use super::cut::Cut;
use super::error::{WITHOUT_SYMBOLS, printable};
use super::heading::Role;
use super::layout::{self, Layout, Standing, Wanted};
use super::reading::Reading;
use super::{Cause, FileError, MAX_BYTES, encoding, lines, long_file};

/// What a reading is turned into.
pub(super) trait Table: Default {
    /// Whether the two say the same, so that either will do.
    fn agrees_with(&self, other: &Self) -> bool;
}

/// Reads `file`. `interpret` gives the table in a reading, or its fault.
pub(super) fn read<T: Table>(
    file: &[u8],
    wanted: Wanted,
    interpret: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    if file.len() > MAX_BYTES {
        return Err(Cause::TooLarge.into());
    }
    let text = encoding::to_bytes(file)?;
    // A high byte may be a symbol, so it is taken for punctuation only if that fails.
    let error = match read_text(&text, wanted, &interpret) {
        Ok(table) => return Ok(table),
        Err(error) => error,
    };
    let Some(text) = encoding::from_windows_1252(&text) else { return Err(error) };
    // If both fail, the one that got further has found the real fault.
    read_text(&text, wanted, &interpret)
        .map_err(|other| if other.line > error.line { other } else { error })
}

/// A layout with a header goes before a guess, and among guesses the plain form
/// of code.txt goes first. If none holds, the fault is that of the closest.
fn read_text<T: Table>(
    text: &[u8],
    wanted: Wanted,
    interpret: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let lines = long_file::without_distant_notes(lines::split(text))?;
    if Cut::Plain.rows(&lines).is_empty() {
        return Ok(T::default());
    }

    let mut layouts: Vec<(Cut, Layout)> = Vec::new();
    for cut in Cut::all(text) {
        layouts
            .extend(layout::all(&cut.rows(&lines), cut, wanted).into_iter().map(|one| (cut, one)));
    }
    let is_guess = |layout: &Layout| layout.standing == Standing::Guess;
    layouts.sort_by_key(|(cut, layout)| (layout.standing, is_guess(layout) && *cut != Cut::Plain));

    let mut closest: Option<(usize, FileError)> = None;
    let mut may_guess = true;
    for (_, layout) in &layouts {
        if is_guess(layout) && !may_guess {
            break;
        }
        let error = match settle(layout, &interpret) {
            _ if layout.may_be_bare_list => bare_list(&layout.readings[0], wanted.value),
            Ok(table) => return Ok(table),
            Err(error) => error,
        };
        if layout.is_final || is_guess(layout) && matches!(error.cause, Cause::TwoReadings(..)) {
            return Err(error);
        }
        may_guess &= !layout.bars_guesses;
        let fit = layout.readings.iter().map(Reading::fit).max().unwrap_or(0);
        if closest.as_ref().is_none_or(|(best, _)| fit > *best) {
            closest = Some((fit, error));
        }
    }
    Err(closest.map_or(Cause::NoRows.into(), |(_, error)| error))
}

/// The table on which all the sound readings of `layout` agree.
fn settle<T: Table>(
    layout: &Layout,
    interpret: impl Fn(&Reading) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let (mut sound, mut fault): (Option<(&Reading, T)>, _) = (None, None);
    for reading in &layout.readings {
        match (reading.check().and_then(|()| interpret(reading)), &sound) {
            (Err(error), _) if layout.needs_all => return Err(error),
            (Err(error), _) => fault = fault.or(Some(error)),
            (Ok(table), None) => sound = Some((reading, table)),
            (Ok(table), Some((_, first))) if table.agrees_with(first) => {}
            (Ok(_), Some((first, _))) => return Err(two_readings(first, reading)),
        }
    }
    sound.map(|(_, table)| table).ok_or_else(|| fault.unwrap_or(Cause::NoRows.into()))
}

/// Shows both readings, from the first row in which they differ.
fn two_readings(one: &Reading, other: &Reading) -> FileError {
    let ones = pairs(one);
    let others = pairs(other);
    let at = ones.iter().zip(&others).position(|(a, b)| a != b).unwrap_or(0);
    Cause::TwoReadings(start(&ones[at..]), start(&others[at..])).at(one.symbols[at].line)
}

/// The fault of a list that may be the pairs of `reading`, or nothing but values.
fn bare_list(reading: &Reading, value: Role) -> FileError {
    if let Err(error) = reading.check() {
        return error;
    }
    let values = if value == Role::Code { "codes" } else { "weights" };
    let cause = Cause::TwoReadings(start(&pairs(reading)), format!("{values} {WITHOUT_SYMBOLS}"));
    cause.at(reading.symbols[0].line)
}

/// Each row of `reading`, as `a=5`.
fn pairs(reading: &Reading) -> Vec<String> {
    let rows = reading.symbols.iter().zip(&reading.values);
    rows.map(|(symbol, value)| format!("{}={}", printable(symbol.text), printable(value.text)))
        .collect()
}

/// The first few of `pairs`.
fn start(pairs: &[String]) -> String {
    match pairs {
        [a, b, c, _, ..] => format!("{a} {b} {c} ..."),
        _ => pairs.join(" "),
    }
}
