//! A frequency table: symbols and their weights.

use super::cell::Cell;
use super::heading::Role;
use super::layout::Wanted;
use super::number::Number;
use super::reading::Reading;
use super::verdict::{self, Table};
use super::{Cause, FileError, notation};
use crate::symbol::Notation;
use crate::weights::gcd;
use crate::{Weight, Weights};

/// How far rounding may move a share, or a sum of shares.
const ROUNDING: f64 = 0.025;

/// Reads a frequency table, scaling all its weights alike to whole numbers.
/// Without a `notation`, the symbols' spelling is detected.
pub fn parse_frequencies(file: &[u8], notation: Option<Notation>) -> Result<Weights, FileError> {
    let wanted = Wanted { value: Role::Weight, names: false, has_notation: notation.is_some() };
    verdict::read(file, wanted, |reading| weigh(reading, notation::bytes(reading, notation)?))
}

/// Like [`parse_frequencies`], but without a `notation` a symbol may be any
/// name. Unless all are bytes, they are numbered from 0 in the file's order.
pub fn parse_named_frequencies(
    file: &[u8],
    notation: Option<Notation>,
) -> Result<Weights, FileError> {
    if notation.is_some() {
        return parse_frequencies(file, notation);
    }
    let wanted = Wanted { value: Role::Weight, names: true, has_notation: false };
    verdict::read(file, wanted, |reading| {
        let is_numbered = !notation::are_bytes(reading);
        let symbols =
            if is_numbered { (0..=u8::MAX).collect() } else { notation::bytes(reading, None)? };
        let names = symbols.iter().copied().zip(notation::names(reading)?).collect();
        Ok(Weights { names, is_numbered, ..weigh(reading, symbols)? })
    })
}

/// The values of `reading`, as the weights of `symbols`.
fn weigh(reading: &Reading, symbols: Vec<u8>) -> Result<Weights, FileError> {
    let numbers = reading.values.iter().map(Number::of).collect::<Result<Vec<Number>, _>>()?;
    let rows = || reading.values.iter().zip(&numbers);
    let decimals = numbers.iter().map(|number| number.decimals).fold(0, i32::max);
    let divisor = rows().try_fold(1, |common: Weight, (cell, number)| {
        let multiple = common.checked_mul(number.divisor / gcd(common, number.divisor));
        multiple.ok_or_else(|| cell.fault(Cause::TooPrecise))
    })?;

    let mut weights = Weights { decimals: decimals.unsigned_abs() as usize, ..Weights::default() };
    let mut total: Weight = 0;
    for ((cell, number), symbol) in rows().zip(symbols) {
        if let Some(cause) = number.doubt(&numbers) {
            return Err(cell.fault(cause));
        }
        let too_precise = || cell.fault(Cause::TooPrecise);
        let weight = number.scaled(divisor, decimals).ok_or_else(too_precise)?;
        total = total.checked_add(weight).ok_or_else(too_precise)?;
        if number.divisor > 1 {
            let scale = Weight::checked_pow(10, decimals.unsigned_abs());
            let denominator = scale.and_then(|scale| scale.checked_mul(divisor));
            weights.denominator = Some(denominator.ok_or_else(too_precise)?);
        }
        weights.symbols.push((symbol, weight));
    }

    // A total that is wrong is the sign of a lost row, or of a symbol called `sum`.
    let sum: f64 = numbers.iter().map(Number::value).sum();
    let slack = if weights.decimals > 0 { ROUNDING } else { 1e-12 };
    let is_sum = |cell: &Cell| {
        let is_near = |total: f64| (total - sum).abs() <= slack * sum;
        let digits: Vec<u8> = cell.text.iter().copied().filter(u8::is_ascii_digit).collect();
        Number::of(cell).is_ok_and(|total| is_near(total.value()))
            || digits == total.to_string().as_bytes()
    };
    match reading.totals.first() {
        Some(cell) if !reading.totals.iter().any(is_sum) => {
            Err(cell.fault(|given| Cause::WrongTotal(given, weights.show(total))))
        }
        _ => Ok(weights),
    }
}

impl Table for Weights {
    /// Counts agree with the shares beside them, even if those are rounded.
    fn agrees_with(&self, other: &Self) -> bool {
        let slack = if self.decimals == other.decimals { 1e-12 } else { ROUNDING };
        let same = |(&(a, _), &(b, _)): (&(u8, Weight), &(u8, Weight))| {
            self.name(a) == other.name(b) && (self.share(a) - other.share(b)).abs() <= slack
        };
        self.symbols.len() == other.symbols.len()
            && self.symbols.iter().zip(&other.symbols).all(same)
    }
}
