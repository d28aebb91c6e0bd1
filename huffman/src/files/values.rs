//! Step 4, for the values of a reading: codes, or weights that are exact.

use super::cells::Cell;
use super::error::{Cause, FileError};
use super::layout::Reading;
use super::number::Number;
use crate::weights::gcd;
use crate::{Code, CodeTable, TableError, Weight, Weights};

/// How far rounding may move a share, or a sum of shares.
pub(super) const ROUNDING: f64 = 0.025;

/// How far apart two floats may be that stand for the same exact number.
pub(super) const FLOAT_ERROR: f64 = 1e-12;

/// The values of `reading`, as the codes of `symbols`.
pub(super) fn codes(reading: &Reading, symbols: &[u8]) -> Result<CodeTable, FileError> {
    let codes = reading.values.iter().map(code).collect::<Result<Vec<Code>, _>>()?;
    CodeTable::new(symbols.iter().copied().zip(codes)).map_err(|error| {
        let (TableError::Repeated(at_fault)
        | TableError::Length(at_fault, _)
        | TableError::Prefix { short: (at_fault, _), .. }) = error;
        let row = symbols.iter().position(|&symbol| symbol == at_fault);
        FileError { line: row.map(|row| reading.values[row].line), cause: Cause::Table(error) }
    })
}

fn code(cell: &Cell) -> Result<Code, FileError> {
    String::from_utf8_lossy(cell.text.trim_ascii()).parse().map_err(|_| cell.fault(Cause::NotACode))
}

/// The values of `reading`, as the weights of `symbols`. They are all multiplied by one
/// power of ten and one common divisor, so that they are whole.
pub(super) fn weights(reading: &Reading, symbols: &[u8]) -> Result<Weights, FileError> {
    let cells = &reading.values;
    let numbers = cells.iter().map(Number::of).collect::<Result<Vec<Number>, _>>()?;
    let decimals = numbers.iter().map(|number| number.decimals).fold(0, i32::max);
    let mut divisor: Weight = 1;
    for (cell, number) in cells.iter().zip(&numbers) {
        let multiple = divisor.checked_mul(number.divisor / gcd(divisor, number.divisor));
        divisor = multiple.ok_or_else(|| cell.fault(Cause::TooPrecise))?;
    }

    let mut weights = Weights { decimals: decimals.unsigned_abs() as usize, ..Weights::default() };
    let mut total: Weight = 0;
    for ((cell, number), &symbol) in cells.iter().zip(&numbers).zip(symbols) {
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
    if let Some(first) = reading.totals.first()
        && !reading.totals.iter().any(|cell| is_the_sum(cell, &numbers, total))
    {
        return Err(first.fault(|given| Cause::WrongTotal(given, weights.show(total))));
    }
    Ok(weights)
}

/// Whether `cell` has the sum of `numbers`, or the digits of their `scaled_total`.
fn is_the_sum(cell: &Cell, numbers: &[Number], scaled_total: Weight) -> bool {
    let sum: f64 = numbers.iter().map(Number::value).sum();
    let may_be_rounded = numbers.iter().any(|number| number.decimals > 0);
    let slack = if may_be_rounded { ROUNDING } else { FLOAT_ERROR };
    // The digits alone allow for thousands separators.
    let digits: Vec<u8> = cell.text.iter().copied().filter(u8::is_ascii_digit).collect();
    Number::of(cell).is_ok_and(|given| (given.value() - sum).abs() <= slack * sum)
        || digits == scaled_total.to_string().as_bytes()
}
