//! The tree for a terminal: a line for each node.

use super::{Edge, Node, Picture};
use crate::Bit;

impl Picture {
    /// The tree as indented lines. A leaf reads `g (0.40) = 0`.
    pub fn to_text(&self) -> String {
        let mut text = self.nodes[0].label() + "\n";
        let mut margin = Vec::new();
        for Edge { from, to, bit } in self.edges() {
            let above = &self.nodes[from].path;
            let is_last = bit == Bit::One || self.find(&above.followed_by(Bit::One)).is_none();
            let (corner, rail) = if is_last { ('└', "    ") } else { ('├', "│   ") };
            margin.truncate(above.len());
            text += &format!("{}{corner}{bit}─ {}\n", margin.concat(), self.nodes[to].label());
            margin.push(rail);
        }
        text
    }
}

impl Node {
    fn label(&self) -> String {
        match (&self.name, &self.weight) {
            (Some(name), Some(weight)) => format!("{name} ({weight}) = {}", self.path),
            (Some(name), None) => format!("{name} = {}", self.path),
            (None, Some(weight)) => format!("({weight})"),
            (None, None) => "•".into(),
        }
    }
}
