//! A code judged by its weights alone, as a textbook's exercise asks.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::CodeTable;
use crate::summary::{entropy, fixed_length};
use crate::symbol::{columns, padded};
use crate::trace::History;

/// What a run of `encode --table-only` found. It prints as a table and its figures.
#[derive(Clone, Copy, Debug)]
pub struct Solution<'run> {
    /// The final codes.
    pub table: &'run CodeTable,
    /// The weights, and how the tree was built from them.
    pub history: &'run History,
}

/// The field names are the JSON keys. Lengths are in bits per symbol.
#[derive(Serialize)]
pub(crate) struct Figures {
    /// Each symbol's name and code, in the order of the weights.
    #[serde(serialize_with = "as_object")]
    codes: Vec<(String, String)>,
    pub average_length: f64,
    pub entropy: f64,
    pub efficiency: f64,
    pub variance: f64,
    pub fixed_length: u32,
}

impl Solution<'_> {
    /// The codes and the figures as one JSON object.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.figures()).expect("names and numbers always serialise")
    }

    pub(crate) fn figures(&self) -> Figures {
        let weights = &self.history.weights;
        let mut codes = Vec::new();
        let mut shares = Vec::new();
        for &(symbol, _) in weights.as_slice() {
            let code = self.table.get(symbol).map(ToString::to_string).unwrap_or_default();
            codes.push((weights.name(symbol), code));
            shares.push(weights.share(symbol));
        }

        let lengths: Vec<f64> = codes.iter().map(|(_, code)| code.len() as f64).collect();
        let average_length = mean(&lengths, &shares);
        let squares: Vec<f64> = lengths.iter().map(|it| (it - average_length).powi(2)).collect();
        let entropy = entropy(&shares);
        Figures {
            average_length,
            entropy,
            efficiency: entropy / average_length,
            variance: mean(&squares, &shares),
            fixed_length: fixed_length(codes.len()),
            codes,
        }
    }
}

/// The mean of `values` that have these `shares`.
fn mean(values: &[f64], shares: &[f64]) -> f64 {
    values.iter().zip(shares).map(|(value, share)| share * value).sum()
}

impl fmt::Display for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let weights = &self.history.weights;
        let figures = self.figures();
        let mut rows = vec![["Symbol", "Weight", "Code", "Length"].map(String::from)];
        for (&(_, weight), (name, code)) in weights.as_slice().iter().zip(&figures.codes) {
            rows.push([name.clone(), weights.show(weight), code.clone(), code.len().to_string()]);
        }

        let widest =
            |column: usize| rows.iter().map(|row| columns(&row[column])).max().unwrap_or(0);
        let [name_width, weight_width, code_width] = [0, 1, 2].map(widest);
        for [name, weight, code, length] in &rows {
            let name = padded(name, name_width);
            writeln!(f, "{name}  {weight:>weight_width$}  {code:code_width$}  {length:>6}")?;
        }
        writeln!(f, "\nAverage length  {:.4} bits per symbol", figures.average_length)?;
        writeln!(f, "Entropy         {:.4} bits per symbol", figures.entropy)?;
        writeln!(f, "Efficiency      {:.4} (entropy / average length)", figures.efficiency)?;
        writeln!(f, "Variance        {:.4} (of the length)", figures.variance)?;
        write!(f, "Fixed length    {} bits per symbol", figures.fixed_length)
    }
}

fn as_object<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(key, value)| (key, value)))
}
