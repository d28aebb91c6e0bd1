//! Task C1.

use std::hint::black_box;
use std::time::{Duration, Instant};

use huffman::symbol::name;
use support::check::{Case, HEAP, Wrong};

use super::lab::lab;
use super::quoted;

/// Count these bytes, when every count starts at this number.
pub struct Count(pub Vec<u8>, pub u64);

impl Case for Count {
    fn input(&self) -> String {
        format!("{}, with every count at {} before", quoted(&self.0), self.1)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let mut counts = [self.1; 256];
        lab().count(&self.0, &mut counts);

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

/// Count this many bytes, in far less time than a pass for each value takes.
pub struct CountOnce(pub usize);

impl Case for CountOnce {
    fn input(&self) -> String {
        format!("{} bytes, with every value among them", self.0)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let bytes: Vec<u8> = (0..self.0).map(|at| at.try_into().unwrap_or(0)).collect();
        let one_pass = || {
            let mut sum = 0;
            for &byte in &bytes {
                sum += u64::from(byte);
            }
            black_box(sum);
        };
        let before = HEAP.total_allocated();
        let taken = quickest(|| lab().count(&bytes, &mut [0; 256]));
        // One pass that fills a hash map takes as long as up to 200 plain ones.
        let allowed = if HEAP.total_allocated() > before { 500 } else { 128 };
        match taken.as_nanos() / quickest(one_pass).as_nanos().max(1) {
            passes if passes <= allowed || taken < Duration::from_micros(100) => Ok(()),
            passes => Err(Wrong::new("one pass over them", format!("the time of {passes} passes"))),
        }
    }
}

/// The least time that `job` takes. It is so short that even a busy machine
/// leaves one try undisturbed.
fn quickest(job: impl Fn()) -> Duration {
    let time = |_| {
        let start = Instant::now();
        job();
        start.elapsed()
    };
    (0..30).map(time).min().unwrap_or_default()
}
