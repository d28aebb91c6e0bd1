//! Task C1.

use encode::lab::count::count;
use huffman::symbol::name;
use support::check::{Case, Wrong};

use super::quoted;

/// Count these bytes, when every count starts at this number.
pub struct Count(pub Vec<u8>, pub u64);

impl Case for Count {
    fn input(&self) -> String {
        format!("{}, with every count at {} before", quoted(&self.0), self.1)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let mut counts = [self.1; 256];
        count(&self.0, &mut counts);

        let mut sorted = self.0.clone();
        sorted.sort_unstable();
        let occurrences = |symbol: u8| {
            let run =
                sorted.partition_point(|&b| b < symbol)..sorted.partition_point(|&b| b <= symbol);
            run.len() as u64
        };
        let is_wrong = |&(symbol, came): &(u8, u64)| came != self.1 + occurrences(symbol);
        let wrong: Vec<(u8, u64)> = (0..=u8::MAX).zip(counts).filter(is_wrong).collect();
        let Some(&(symbol, came)) = wrong.first() else { return Ok(()) };
        let expected = self.1 + occurrences(symbol);
        let say = |count: u64| format!("counts[{symbol}], for '{}', is {count}", name(symbol));
        let is_last = symbol.is_ascii_lowercase() && self.0.last() == Some(&symbol);
        Err(Wrong::new(say(expected), say(came))
            .suspect("last-symbol-dropped", wrong.len() == 1 && is_last && came == expected - 1))
    }
}
