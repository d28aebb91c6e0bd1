//! Task B4.

use huffman::{Bit, Code, Weight};
use support::Tree;
use support::check::{Case, Wrong};

use super::adapter;
use super::compare_codes;
use super::node::{Node, parent};

/// Generate the codes of this tree, each of whose leaves has this weight.
pub struct Codes(pub Tree, pub Weight);

fn to_node(tree: &Tree, weight: Weight) -> Node {
    let [Some(left), Some(right)] = &tree.children else {
        return Node::Leaf(tree.symbol.expect("the tree is full"), weight);
    };
    parent(to_node(left, weight), to_node(right, weight))
}

impl Case for Codes {
    fn input(&self) -> String {
        format!("leaves of weight {} in the tree {}", self.1, self.0)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let expected = match self.0.symbol {
            Some(lone) => vec![(lone, Code::new().followed_by(Bit::Zero))],
            None => self.0.codes.clone(),
        };
        let actual = adapter::generate_codes(&to_node(&self.0, self.1));
        let longest = |codes: &[(u8, Code)]| codes.iter().map(|(_, code)| code.len()).max();
        compare_codes(&expected, &actual).map_err(|wrong| {
            wrong.suspect("path-not-undone", longest(&actual) > longest(&expected))
        })
    }
}
