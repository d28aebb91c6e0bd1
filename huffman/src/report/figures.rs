//! The parts of the page that stand still: sizes, the chart and the table.

use std::cmp::Reverse;

use crate::markup::{escape, fill};
use crate::solution::Figures;
use crate::summary::{grouped, shown_ratio};
use crate::{Code, CodeTable, Profile, Summary, Weights};

/// The label of the row that stands out among the sizes.
const OURS: &str = "This code";

/// The main figures, as the items of a description list.
pub fn headline(summary: &Summary) -> String {
    described([
        ("Compression ratio", shown_ratio(summary.ratio)),
        ("Input bytes", grouped(summary.profile.input_bytes)),
        ("Distinct symbols", summary.profile.distinct_symbols.to_string()),
        ("Longest code", summary.longest_code.to_string()),
    ])
}

/// The same for a code that has no input.
pub fn headline_of(figures: &Figures) -> String {
    described([
        ("Average length", format!("{:.4}", figures.average_length)),
        ("Entropy", format!("{:.4}", figures.entropy)),
        ("Efficiency", format!("{:.4}", figures.efficiency)),
        ("Variance", format!("{:.4}", figures.variance)),
    ])
}

fn described(figures: [(&str, String); 4]) -> String {
    figures.map(|(label, value)| format!("<div><dt>{label}</dt><dd>{value}</dd></div>")).concat()
}

/// A bar for this code, and for each of the sizes that it is measured against.
pub fn sizes(summary: &Summary) -> String {
    let Profile { input_bytes, entropy, fixed_length_bits, .. } = summary.profile;
    let bytes = input_bytes as f64;
    let ascii = 8.0 * bytes;
    let encoded = summary.encoded_bits as f64;
    let largest = ascii.max(encoded).max(1.0);
    let row = |label: &str, bits: f64, ratio: Option<f64>| {
        let per_symbol = format!("{:.4}", bits / bytes.max(1.0));
        size_row(
            label,
            bits / largest,
            &[grouped(bits.round() as u64), per_symbol, shown_ratio(ratio)],
        )
    };
    let other_row = |label: &str, bits: f64| {
        row(label, bits, if bits > 0.0 { Some(ascii / bits) } else { None })
    };
    let rows = [
        other_row("ASCII", ascii),
        other_row("Fixed-length", fixed_length_bits as f64),
        row(OURS, encoded, summary.ratio),
        other_row("Entropy", entropy * bytes),
    ];
    fill(include_str!("../../templates/sizes.html"), &[("rows", &rows.join("\n"))])
}

/// The same for a code that has no input, in bits per symbol.
pub fn lengths(figures: &Figures) -> String {
    let fixed = f64::from(figures.fixed_length);
    let largest = fixed.max(figures.average_length);
    let row = |label: &str, bits: f64| size_row(label, bits / largest, &[format!("{bits:.4}")]);
    let rows = [
        row("Fixed-length", fixed),
        row(OURS, figures.average_length),
        row("Entropy", figures.entropy),
    ];
    fill(include_str!("../../templates/lengths.html"), &[("rows", &rows.join("\n"))])
}

/// A row with a bar that is `part` of its full size.
fn size_row(label: &str, part: f64, cells: &[String]) -> String {
    let class = if label == OURS { "ours" } else { "other" };
    let cells: String = cells.iter().map(|cell| format!("<td>{cell}</td>")).collect();
    let bar = format!(r#"<td class="bar">{}</td>"#, bar(part));
    format!(r#"<tr class="{class}"><th scope="row">{label}</th>{bar}{cells}</tr>"#)
}

/// A column for each symbol, heaviest first: its weight above, its length below.
pub fn chart(table: &CodeTable, weights: &Weights) -> String {
    let mut symbols: Vec<(u8, &Code)> = table.iter().collect();
    symbols.sort_by_key(|&(symbol, code)| (Reverse(weights.get(symbol)), code.len()));
    let heaviest = symbols.first().map_or(1, |&(symbol, _)| weights.get(symbol).max(1));
    let column = |(symbol, code): (u8, &Code)| {
        let bits = code.len();
        let up = bar(weights.get(symbol) as f64 / heaviest as f64);
        let down = bar(bits as f64 / table.longest() as f64);
        let class = if weights.name(symbol).chars().count() > 2 { "long" } else { "short" };
        let name = escape(&weights.name(symbol));
        let weight = weights.show(weights.get(symbol));
        let percent = match 100.0 * weights.share(symbol) {
            percent if percent < 0.1 => "&lt;.1".into(),
            percent => format!("{percent:.1}"),
        };
        format!(
            "<li title=\"{name}: weight {weight}, code {code}\">\
             <span class=\"weight\"><small>{percent}</small>{up}</span>\
             <b class=\"{class}\">{name}</b>\
             <span class=\"length\">{down}<small>{bits}</small></span></li>\n"
        )
    };
    symbols.into_iter().map(column).collect()
}

/// The rows of the code table, in byte order as in code.txt.
pub fn rows(table: &CodeTable, weights: &Weights) -> String {
    let row = |(symbol, code): (u8, &Code)| {
        let cells = [
            if weights.are_bytes() { format!("0x{symbol:02x}") } else { symbol.to_string() },
            weights.show(weights.get(symbol)),
            code.len().to_string(),
            code.to_string(),
        ];
        let cells = cells.map(|cell| format!("<td>{cell}</td>")).concat();
        format!("<tr><th scope=\"row\">{}</th>{cells}</tr>\n", escape(&weights.name(symbol)))
    };
    table.iter().map(row).collect()
}

/// A bar that is `part` of its full size, from 0 to 1.
fn bar(part: f64) -> String {
    format!(r#"<i style="--part:{part:.4}"></i>"#)
}
