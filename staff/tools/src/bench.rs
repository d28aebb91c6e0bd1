//! The speed and memory targets, each beside what it is measured against.

mod codecs;
mod race;
mod waits;
#[cfg(unix)]
mod watching;
mod yardstick;

use std::path::Path;

use anyhow::Result;
use grader::assignment::Kit;

use yardstick::Yardstick;

/// What can be measured.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Part {
    /// encoded.txt, beside dd
    Text,
    /// Peak memory, up to 1 GB of input
    Memory,
    /// --gzip, beside pigz, igzip and zstd
    Gzip,
    /// make check in a fresh starter, beside rustlings
    Check,
    /// make run and make test in a fresh clone
    Clone,
    /// make grade on 100 submissions
    Class,
}

/// Measures the parts `only`, or all of them.
pub fn run(kit: &Kit, only: &[Part], book: &Path) -> Result<()> {
    println!("{} cores; the text is {}", std::thread::available_parallelism()?, book.display());
    let is_wanted = |part: Part| only.is_empty() || only.contains(&part);

    if is_wanted(Part::Text) {
        codecs::Bench::new(kit, book)?.text()?;
    }
    if is_wanted(Part::Memory) {
        codecs::Bench::new(kit, book)?.memory()?;
    }
    if is_wanted(Part::Gzip) {
        codecs::Bench::new(kit, book)?.gzip()?;
    }

    // The rest needs rustlings, which takes a while to install.
    if ![Part::Check, Part::Clone, Part::Class].into_iter().any(is_wanted) {
        return Ok(());
    }
    let yardstick = Yardstick::install()?;
    if is_wanted(Part::Check) {
        waits::check(kit, &yardstick)?;
    }
    if is_wanted(Part::Clone) {
        waits::clone(kit, &yardstick)?;
    }
    if is_wanted(Part::Class) {
        waits::class(kit, &yardstick)?;
    }
    Ok(())
}

/// A bound that a figure should keep to.
#[derive(Clone, Copy)]
enum Target {
    AtMost(f64),
    AtLeast(f64),
    None,
}

/// Prints one figure, with its verdict.
fn row(what: &str, figure: f64, unit: &str, target: Target) {
    let verdict = |holds: bool| if holds { "met" } else { "MISSED" };
    let target = match target {
        Target::AtMost(bound) => format!("at most {bound}: {}", verdict(figure <= bound)),
        Target::AtLeast(bound) => format!("at least {bound}: {}", verdict(figure >= bound)),
        Target::None => String::new(),
    };
    println!("{}", format!("  {what:<58}{figure:>8.2} {unit:<14}{target}").trim_end());
}
