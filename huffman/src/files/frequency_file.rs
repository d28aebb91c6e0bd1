//! A frequency table: a symbol and its weight on each line.

use super::error::printable;
use super::rows::{self, Row};
use super::{Cause, FileError};
use crate::symbol::Notation;
use crate::{Weight, Weights};

/// Reads a frequency table, scaling all its weights alike to whole numbers.
/// Without a `notation`, the symbols' spelling is detected.
pub fn parse_frequencies(file: &[u8], notation: Option<Notation>) -> Result<Weights, FileError> {
    let rows = rows::read(file, notation)?;
    let numbers = rows
        .iter()
        .map(|row| Number::of(row).map_err(|cause| cause.at(row.line)))
        .collect::<Result<Vec<Number>, FileError>>()?;
    let blame = |row: &Row, cause: fn(String) -> Cause| cause(printable(&row.value)).at(row.line);

    let decimals = numbers.iter().map(|number| number.decimals).fold(0, i32::max);
    let mut total: Weight = 0;
    let mut symbols = Vec::new();
    for (row, number) in rows.iter().zip(&numbers) {
        if number.may_be_thousands && !number.is_decimal_among(&numbers) {
            return Err(blame(row, Cause::AmbiguousNumber));
        }
        if !number.percent && number.exceeds_one() && numbers.iter().any(|other| other.percent) {
            return Err(blame(row, Cause::MixedPercent));
        }
        let weight = number.scaled(decimals).filter(|&weight| total.checked_add(weight).is_some());
        let weight = weight.ok_or_else(|| blame(row, Cause::TooPrecise))?;
        total += weight;
        symbols.push((row.symbol, weight));
    }
    Ok(Weights { symbols, decimals: decimals.unsigned_abs() as usize })
}

/// An exact number: `digits` divided by ten to the power `decimals`.
struct Number {
    digits: Weight,
    decimals: i32,
    percent: bool,
    /// The `.` or `,` in it.
    mark: Option<char>,
    /// Whether it has the form of `1,234`.
    may_be_thousands: bool,
}

impl Number {
    fn of(row: &Row) -> Result<Self, Cause> {
        let mut text = String::from_utf8_lossy(&row.value).into_owned();
        match row.extra.as_slice() {
            [] => {}
            [sign] if sign == b"%" => text.push('%'),
            // It may be the rest of `1 000` or of `0,5`, so it cannot be ignored.
            [extra, ..] => return Err(Cause::ExtraColumn(printable(extra))),
        }
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(&text);
        let number =
            Self::parse(unsigned).ok_or_else(|| Cause::NotAWeight(printable(&row.value)))?;
        if text.starts_with(['-', '−']) && number.digits > 0 {
            return Err(Cause::Negative(printable(&row.value)));
        }
        Ok(number)
    }

    /// Reads `12`, `.5`, `0,5`, `1.5e-3` or `12.5%`.
    fn parse(text: &str) -> Option<Self> {
        let percent = text.ends_with('%');
        let text = text.strip_suffix('%').unwrap_or(text).trim_end();
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let places = i32::try_from(fraction.len()).ok()? + if percent { 2 } else { 0 };
        Some(Self {
            digits: digits.parse().ok()?,
            decimals: places - i32::from(exponent.parse::<i8>().ok()?),
            percent,
            mark: mantissa[whole.len()..].chars().next(),
            may_be_thousands: !percent
                && mantissa == text
                && fraction.len() == 3
                && (1..=3).contains(&whole.len())
                && !whole.starts_with('0'),
        })
    }

    /// Whether reading `1,234` as a decimal is safe: another number uses the
    /// mark as only a decimal can, or all have this form and so scale alike.
    fn is_decimal_among(&self, numbers: &[Self]) -> bool {
        numbers.iter().any(|other| other.mark == self.mark && !other.may_be_thousands)
            || numbers.iter().all(|other| other.mark == self.mark || other.digits == 0)
    }

    fn exceeds_one(&self) -> bool {
        self.digits as f64 > 10_f64.powi(self.decimals)
    }

    /// This number times ten to the power `decimals`, if that fits.
    fn scaled(&self, decimals: i32) -> Option<Weight> {
        let factor = Weight::checked_pow(10, (decimals - self.decimals).unsigned_abs())?;
        self.digits.checked_mul(factor)
    }
}
