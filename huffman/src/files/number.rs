//! A weight as people write it, held exactly.

use super::cells::Cell;
use super::error::{Cause, FileError};
use crate::Weight;

/// `digits`, divided by `divisor` and by ten to the power `decimals`.
pub(super) struct Number {
    digits: Weight,
    pub divisor: Weight,
    pub decimals: i32,
    is_percentage: bool,
    /// The `.` or `,` in it.
    mark: Option<char>,
    /// Whether it has the form of `1,234`.
    may_be_thousands: bool,
}

impl Number {
    pub fn of(cell: &Cell) -> Result<Self, FileError> {
        let text = String::from_utf8_lossy(cell.text.trim_ascii());
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(&text);
        let number = Self::parse(unsigned).ok_or_else(|| cell.fault(Cause::NotAWeight))?;
        if text.starts_with(['-', '−']) && number.digits > 0 {
            return Err(cell.fault(Cause::Negative));
        }
        Ok(number)
    }

    /// Reads `12`, `.5`, `0,5`, `1.5e-3`, `12.5%` or `1/8`.
    fn parse(text: &str) -> Option<Self> {
        if let Some((above, below)) = text.split_once(['/', '⁄']) {
            let above = Self::parse_decimal(above).filter(|above| above.mark.is_none())?;
            let divisor = below.trim_start().parse().ok().filter(|&divisor| divisor > 0)?;
            return Some(Self { divisor, ..above });
        }
        Self::parse_decimal(text)
    }

    fn parse_decimal(text: &str) -> Option<Self> {
        let is_percentage = text.ends_with('%');
        let text = text.strip_suffix('%').unwrap_or(text).trim_end();
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }

        let mut decimals = i32::try_from(fraction.len()).ok()?;
        decimals -= i32::from(exponent.parse::<i8>().ok()?);
        if is_percentage {
            decimals += 2;
        }
        let has_exponent = mantissa != text;
        let is_grouped =
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && fraction.len() == 3;
        Some(Self {
            digits: digits.parse().ok()?,
            divisor: 1,
            decimals,
            is_percentage,
            mark: mantissa[whole.len()..].chars().next(),
            may_be_thousands: is_grouped && !is_percentage && !has_exponent,
        })
    }

    /// What makes this number unsafe to read among the `others`, if anything.
    pub fn doubt(&self, others: &[Self]) -> Option<fn(String) -> Cause> {
        if self.may_be_thousands {
            let has_same_mark = |other: &Self| other.mark == self.mark;
            let mark_is_decimal = others.iter().any(|it| has_same_mark(it) && !it.may_be_thousands);
            // If all have this form, they scale alike, and it makes no difference.
            let all_are_alike = others.iter().all(|it| has_same_mark(it) || it.digits == 0);
            if !mark_is_decimal && !all_are_alike {
                return Some(Cause::AmbiguousNumber);
            }
        }
        if !self.is_percentage && self.value() > 1.0 && others.iter().any(|it| it.is_percentage) {
            return Some(Cause::MixedPercent);
        }
        None
    }

    /// Its value, roughly.
    pub fn value(&self) -> f64 {
        self.digits as f64 / self.divisor as f64 / 10_f64.powi(self.decimals)
    }

    /// This number times `divisor`, a multiple of its own, and times ten to the
    /// power `decimals`, if that fits.
    pub fn scaled(&self, divisor: Weight, decimals: i32) -> Option<Weight> {
        let factor = Weight::checked_pow(10, (decimals - self.decimals).unsigned_abs())?;
        self.digits.checked_mul(factor)?.checked_mul(divisor / self.divisor)
    }
}
