//! One HTML page that shows a run of `encode`.
//!
//! Every step is worked out here, from what the run did. The page's script
//! only shows and hides.

mod building;
mod decoding;
mod figures;
mod stepper;

use crate::markup::{escape, fill};
use crate::trace::History;
use crate::{CodeTable, Counts, Summary, Weights};

/// What a run of `encode` did.
#[derive(Clone, Copy, Debug)]
pub struct Report<'run> {
    /// What to call the input.
    pub name: &'run str,
    /// The input's first bytes: [`Report::HEAD_BYTES`] are enough.
    pub head: &'run [u8],
    /// How often each byte occurs in the input.
    pub counts: &'run Counts,
    /// The codes that were written.
    pub table: &'run CodeTable,
    /// How the tree was built, unless the table was given.
    pub history: Option<&'run History>,
    /// The run's figures.
    pub summary: &'run Summary,
}

impl Report<'_> {
    /// The most symbols whose decoding is shown.
    pub const HEAD_BYTES: usize = 32;

    /// The page. It needs no other file, and does not grow with the input.
    pub fn to_html(&self) -> String {
        let counted = Weights::from_counts(self.counts, &[]);
        let weights = self.history.map_or(&counted, |history| &history.weights);
        let source = if (0..=u8::MAX).all(|symbol| weights.get(symbol) == counted.get(symbol)) {
            "Weights are counts in this input."
        } else {
            "Weights come from a frequency table or a sample, not from this input."
        };
        fill(
            include_str!("../templates/report.html"),
            &[
                ("style", include_str!("../templates/report.css")),
                ("script", include_str!("../templates/report.js")),
                ("name", &escape(self.name)),
                ("headline", &figures::headline(self.summary)),
                ("sizes", &figures::sizes(self.summary)),
                ("source", source),
                ("chart", &figures::chart(self.table, weights)),
                ("building", &building::section(self)),
                ("decoding", &decoding::section(self)),
                ("rows", &figures::rows(self.table, weights)),
            ],
        )
    }
}
