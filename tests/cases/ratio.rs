//! Task C2.

use support::check::{Case, Wrong};

use super::adapter;

/// The most that rounding to two places changes a number.
const ROUNDING: f64 = 0.005;

/// The ratio for this many input bytes and this many encoded bits.
pub struct Ratio(pub u64, pub u64);

impl Case for Ratio {
    fn input(&self) -> String {
        format!("{} input bytes and {} encoded bits", self.0, self.1)
    }

    fn size(&self) -> usize {
        1
    }

    fn judge(&self) -> Result<(), Wrong> {
        let actual = adapter::compression_ratio(self.0, self.1);
        let encoded_bytes = self.1 as f64 / 8.0;
        let right = self.0 as f64 / encoded_bytes;
        let expected = if self.1 == 0 { None } else { Some(right) };
        let is = |value: f64| {
            value.is_finite()
                && actual.is_some_and(|actual| (actual - value).abs() <= value * 1e-12)
        };
        if expected.map_or(actual.is_none(), is) {
            return Ok(());
        }
        let wrong = Wrong::new(format!("{expected:?}"), format!("{actual:?}"));
        if self.1 == 0 {
            return Err(wrong.suspect("no-bits-no-ratio", true));
        }

        let whole_quotients = [
            right.floor(),
            (self.0 / self.1 * 8) as f64,
            self.0 as f64 / encoded_bytes.floor(),
            self.0 as f64 / encoded_bytes.ceil(),
        ];
        let is_near = actual.is_some_and(|actual| (actual - right).abs() <= ROUNDING);
        let in_32_bits = 8.0 * f64::from(self.0 as u32) / f64::from(self.1 as u32);
        Err(wrong
            .suspect("none-too-soon", actual.is_none())
            .suspect("ratio-inverted", is(1.0 / right) || is(8.0 / right))
            .suspect("integer-division", whole_quotients.into_iter().any(is))
            .suspect("sizes-narrowed", is(in_32_bits))
            .suspect("bytes-against-bits", is(right / 8.0) || is(right / 64.0) || is(right * 8.0))
            .suspect("ratio-as-a-percentage", is(100.0 * right) || is(100.0 / right))
            .suspect("share-saved", is(1.0 - 1.0 / right) || is(100.0 - 100.0 / right))
            .suspect("ratio-rounded", is_near || is(right.round())))
    }

    fn mistake_behind(&self, message: &str) -> Option<&'static str> {
        let is_too_large = message.contains("with overflow") || message.contains("TryFromIntError");
        if is_too_large && (8 * self.0).max(self.1) > i32::MAX as u64 {
            Some("sizes-narrowed")
        } else {
            None
        }
    }
}
