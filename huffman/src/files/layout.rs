//! Which cells of a table are its symbols, and which its values.
//!
//! A layout is chosen by what the cells look like, not by whether they are
//! right. So a table with a wrong row is still seen for what it is, and refused.

mod bare;
mod headed;
mod header;
mod reshape;
mod sideways;
mod title;

use super::cell::Cell;
use super::cut::{Cut, Row};
use super::heading::Role;
use super::number::Number;
use super::reading::Reading;
use crate::symbol::Notation;

/// The kind of table that is looked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wanted {
    /// [`Role::Weight`] or [`Role::Code`].
    pub value: Role,
    /// Whether a symbol may be any name, rather than a byte.
    pub names: bool,
    /// Whether the user has said how the symbols are spelled.
    pub has_notation: bool,
}

/// How well founded a layout is, the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// A header that no title could be taken for.
    SureHeader,
    /// Some words that seem to name the columns.
    Header,
    /// The look of the cells alone.
    Guess,
}

/// One view of the whole file, with the readings that it leaves open.
#[derive(Debug)]
pub(super) struct Layout<'a> {
    pub standing: Standing,
    /// At least one, the likeliest first.
    pub readings: Vec<Reading<'a>>,
    /// Whether a fault in one reading refutes them all.
    pub needs_all: bool,
    /// Whether it has three columns or more between marks. No other cut may
    /// then be tried, for it could slip a cell into the place of an empty one.
    pub is_final: bool,
    /// Whether a fault under this header stands, even if a guess would find none.
    pub bars_guesses: bool,
    /// Whether its symbols may as well be more values, in a list that has no symbols.
    pub may_be_bare_list: bool,
}

/// Every layout that `rows` may have, upright ones first.
pub(super) fn all<'a>(rows: &[Row<'a>], cut: Cut, wanted: Wanted) -> Vec<Layout<'a>> {
    let upright = |rows: &[Row<'a>]| {
        headed::layout(rows, cut, wanted).into_iter().chain(bare::layout(rows, cut, wanted))
    };
    let mut layouts: Vec<Layout> = upright(rows).collect();
    match cut {
        Cut::Plain => {}
        Cut::Pairs(_) => {
            layouts
                .extend(reshape::records(rows).and_then(|rows| headed::layout(&rows, cut, wanted)));
        }
        _ => {
            for sideways::Turned { rows, needs_labels } in sideways::all(rows, wanted) {
                let is_sure = |layout: &Layout| layout.standing == Standing::SureHeader;
                layouts.extend(upright(&rows).filter(|layout| !needs_labels || is_sure(layout)));
            }
        }
    }
    if cut == Cut::Gaps {
        for mut layout in reshape::stacked(rows).iter().flat_map(|rows| upright(rows)) {
            for reading in &mut layout.readings {
                let is_bare = reading.symbols.iter().all(|cell| !cell.is_quoted);
                reading.notation = reading.notation.or(is_bare.then_some(Notation::Decimal));
            }
            layout.may_be_bare_list = !wanted.has_notation
                && layout.standing != Standing::SureHeader
                && look_like_values(&layout.readings[0].symbols, wanted.value);
            layouts.push(layout);
        }
    }
    layouts
}

/// Whether `symbols`, which are every other line of a list, could be weights or codes.
fn look_like_values(symbols: &[Cell], value: Role) -> bool {
    if follow_the_alphabet(symbols) {
        return false;
    }
    match value {
        Role::Code => symbols.iter().all(|cell| cell.is_bits() && !cell.is_quoted),
        _ => most(symbols, |cell| Number::of(cell).is_ok() && !cell.is_quoted),
    }
}

/// Whether `symbols` are rising bytes with a run of letters, such as 97, 98, 99.
fn follow_the_alphabet(symbols: &[Cell]) -> bool {
    let bytes = symbols.iter().map(|cell| Notation::Decimal.read(cell.text));
    let Some(bytes) = bytes.collect::<Option<Vec<u8>>>() else { return false };
    let is_run = |three: &[u8]| three[0].is_ascii_alphabetic() && three[2] == three[0] + 2;
    bytes.is_sorted_by(|a, b| a < b) && bytes.windows(3).any(is_run)
}

/// Whether more than half of `items` pass `test`.
fn most<T>(items: &[T], test: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| test(item)).count() > items.len()
}
