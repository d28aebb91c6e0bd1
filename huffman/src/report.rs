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
use crate::{CodeTable, Counts, Solution, Summary, Weights};

const STYLE: &str =
    concat!(include_str!("../templates/page.css"), include_str!("../templates/report.css"));

const DECODING_LINK: &str = r##"<a href="#decoding">Decoding</a>"##;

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
        let decoding = decoding::section(self);
        let page = Page {
            name: self.name,
            headline: figures::headline(self.summary),
            sizes: figures::sizes(self.summary),
            source,
            decoding: fill(include_str!("../templates/decoding.html"), &[("stepper", &decoding)]),
        };
        page.to_html(self.table, weights, self.history)
    }
}

impl Solution<'_> {
    /// The page for weights from the file `name`. It has no bits to decode.
    pub fn to_html(&self, name: &str) -> String {
        let figures = self.figures();
        let headline = figures::headline_of(&figures);
        let sizes = figures::lengths(&figures);
        let page = Page { name, headline, sizes, source: "", decoding: String::new() };
        page.to_html(self.table, &self.history.weights, Some(self.history))
    }
}

/// The parts of the page that depend on whether there is an input.
struct Page<'a> {
    name: &'a str,
    headline: String,
    sizes: String,
    source: &'a str,
    decoding: String,
}

impl Page<'_> {
    fn to_html(&self, table: &CodeTable, weights: &Weights, history: Option<&History>) -> String {
        fill(
            include_str!("../templates/report.html"),
            &[
                ("style", STYLE),
                ("script", include_str!("../templates/report.js")),
                ("name", &escape(self.name)),
                ("headline", &self.headline),
                ("sizes", &self.sizes),
                ("source", self.source),
                ("chart", &figures::chart(table, weights)),
                ("building", &building::section(table, history)),
                ("decoding_link", if self.decoding.is_empty() { "" } else { DECODING_LINK }),
                ("decoding", &self.decoding),
                ("number", if weights.are_bytes() { "Byte" } else { "Number" }),
                ("rows", &figures::rows(table, weights)),
            ],
        )
    }
}
