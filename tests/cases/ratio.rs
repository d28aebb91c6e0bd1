//! Task C2.

use support::check::{Case, Wrong};

use super::adapter;

/// The ratio for this many input bytes and this many encoded bits.
pub struct Ratio(pub u64, pub u64);

impl Case for Ratio {
    fn input(&self) -> String {
        format!("{} input bytes and {} encoded bits", self.0, self.1)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let actual = adapter::compression_ratio(self.0, self.1);
        let encoded_bytes = self.1 as f64 / 8.0;
        let right = self.0 as f64 / encoded_bytes;
        let expected = if self.1 == 0 { None } else { Some(right) };
        let is = |value: f64| actual.is_some_and(|actual| (actual - value).abs() <= value * 1e-12);
        if expected.map_or(actual.is_none(), is) {
            return Ok(());
        }
        let wrong = Wrong::new(format!("{expected:?}"), format!("{actual:?}"));
        Err(wrong
            .suspect("no-bits-no-ratio", expected.is_none())
            .suspect("ratio-inverted", is(1.0 / right))
            .suspect("integer-division", is(right.floor()))
            .suspect("bytes-against-bits", is(right / 8.0))
            .suspect("ratio-rounded", actual.is_some_and(|actual| (actual - right).abs() < 0.01)))
    }
}
