//! The tree in the DOT language of Graphviz.

use super::{Edge, Picture, Spot};
use crate::markup::fill;

impl Picture {
    /// The tree as a DOT graph, turned the same way as the SVG.
    pub fn to_dot(&self) -> String {
        let node = |(index, spot): (usize, &Spot)| format!("  n{index} [{}];\n", attributes(spot));
        let edge = |Edge { from, to, bit }| format!("  n{from} -> n{to} [label=\" {bit} \"];\n");
        let nodes = self.spots.iter().enumerate().map(node);
        let body: String = nodes.chain(self.edges().map(edge)).collect();
        let direction = if self.is_upright() { "TB" } else { "LR" };
        let template = include_str!("../../templates/tree.dot");
        fill(template, &[("direction", direction), ("body", body.trim())])
    }
}

fn attributes(spot: &Spot) -> String {
    match (&spot.name, &spot.weight) {
        (Some(name), weight) => {
            let lines = [Some(escape(name)), weight.clone(), Some(spot.path.to_string())];
            let lines: Vec<String> = lines.into_iter().flatten().collect();
            format!("shape=box, label=\"{}\"", lines.join(r"\n"))
        }
        (None, Some(weight)) => format!("label=\"{weight}\""),
        (None, None) => "shape=point, width=0.1".into(),
    }
}

/// Graphviz reads both backslashes and HTML entities in a label.
fn escape(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}
