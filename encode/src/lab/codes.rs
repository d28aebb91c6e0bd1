//! Task B4: reading the codes off the finished tree.

use huffman::Code;

use crate::Node;

/// Task B4: lists every leaf's symbol with its code, in any order.
///
/// A code is the path from `root` to the leaf, first step first:
/// [`Bit::Zero`](huffman::Bit::Zero) for left and
/// [`Bit::One`](huffman::Bit::One) for right. It may be up to 255 bits long.
/// Every leaf counts, whatever its byte and even if its weight is 0.
///
/// If `root` is itself a leaf, its code is `0`: an empty code would write
/// nothing, and so could not say how often the symbol occurs.
pub fn generate_codes(root: &Node) -> Vec<(u8, Code)> {
    // BEGIN SOLUTION B4
    use huffman::Bit;

    fn visit(node: &Node, path: Code, codes: &mut Vec<(u8, Code)>) {
        match node {
            Node::Leaf { symbol, .. } => codes.push((*symbol, path)),
            Node::Branch { left, right, .. } => {
                visit(left, path.followed_by(Bit::Zero), codes);
                visit(right, path.followed_by(Bit::One), codes);
            }
        }
    }

    let start = match root {
        Node::Leaf { .. } => Code::new().followed_by(Bit::Zero),
        Node::Branch { .. } => Code::new(),
    };
    let mut codes = Vec::new();
    visit(root, start, &mut codes);
    codes
    // END SOLUTION
}
