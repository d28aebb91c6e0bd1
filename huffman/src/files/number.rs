//! A weight as people write it, held exactly.

use super::cell::Cell;
use super::{Cause, FileError};
use crate::Weight;

/// `digits`, divided by `divisor` and by ten to the power `decimals`.
pub(super) struct Number {
    digits: Weight,
    pub divisor: Weight,
    pub decimals: i32,
    percent: bool,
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
            divisor: 1,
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

    /// What makes this number unsafe to read among the `others`, if anything.
    pub fn doubt(&self, others: &[Self]) -> Option<fn(String) -> Cause> {
        // `1,234` is a decimal if another number uses the mark as only a decimal
        // can, and may as well be one if all have this form and so scale alike.
        let is_decimal = || {
            others.iter().any(|other| other.mark == self.mark && !other.may_be_thousands)
                || others.iter().all(|other| other.mark == self.mark || other.digits == 0)
        };
        if self.may_be_thousands && !is_decimal() {
            return Some(Cause::AmbiguousNumber);
        }
        let is_mixed = !self.percent && self.value() > 1.0 && others.iter().any(|o| o.percent);
        is_mixed.then_some(Cause::MixedPercent)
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
