//! The tree in the DOT language of Graphviz.

use super::{Edge, Node, Picture};
use crate::markup::fill;

impl Picture {
    /// The tree as a DOT graph, turned the same way as the SVG.
    pub fn to_dot(&self) -> String {
        let mut body = String::new();
        for (index, node) in self.nodes.iter().enumerate() {
            body += &format!("  n{index} [{}];\n", attributes(node));
        }
        for Edge { from, to, bit } in self.edges() {
            body += &format!("  n{from} -> n{to} [label=\" {bit} \"];\n");
        }
        let direction = if self.is_upright() { "TB" } else { "LR" };
        let template = include_str!("../../templates/tree.dot");
        fill(template, &[("direction", direction), ("body", body.trim())])
    }
}

fn attributes(node: &Node) -> String {
    match (&node.name, &node.weight) {
        (Some(name), weight) => {
            let mut lines = vec![escape(name)];
            lines.extend(weight.clone());
            lines.push(node.path.to_string());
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
