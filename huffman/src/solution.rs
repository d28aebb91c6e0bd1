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
        let symbols = || weights.as_slice().iter().map(|&(symbol, _)| symbol);
        let code = |symbol| self.table.get(symbol).map(ToString::to_string).unwrap_or_default();
        let codes: Vec<_> = symbols().map(|symbol| (weights.name(symbol), code(symbol))).collect();
        let shares: Vec<f64> = symbols().map(|symbol| weights.share(symbol)).collect();
        let mean = |of: &dyn Fn(f64) -> f64| -> f64 {
            shares.iter().zip(&codes).map(|(p, (_, code))| p * of(code.len() as f64)).sum()
        };
        let (average_length, entropy) = (mean(&|length| length), entropy(&shares));
        Figures {
            average_length,
            entropy,
            efficiency: entropy / average_length,
            variance: mean(&|length| (length - average_length).powi(2)),
            fixed_length: fixed_length(codes.len()),
            codes,
        }
    }
}

impl fmt::Display for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (weights, figures) = (&self.history.weights, self.figures());
        let rows =
            weights.as_slice().iter().zip(&figures.codes).map(|(&(_, weight), (name, code))| {
                [name.clone(), weights.show(weight), code.clone(), code.len().to_string()]
            });
        let heading = ["Symbol", "Weight", "Code", "Length"].map(String::from);
        let rows: Vec<[String; 4]> = [heading].into_iter().chain(rows).collect();
        let [names, weights, codes] =
            [0, 1, 2].map(|at| rows.iter().map(|row| columns(&row[at])).max().unwrap_or(0));
        for [name, weight, code, length] in &rows {
            writeln!(f, "{}  {weight:>weights$}  {code:codes$}  {length:>6}", padded(name, names))?;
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
