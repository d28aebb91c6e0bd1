//! Task A1: from the code table back to the tree.

use huffman::CodeTable;

use crate::Node;

/// Task A1: builds the tree in which each code is the path to its symbol.
///
/// From the root, [`Bit::Zero`](huffman::Bit::Zero) goes left and
/// [`Bit::One`](huffman::Bit::One) goes right. The tree has the nodes on those
/// paths and no others, so an empty table gives a bare root, and a table that
/// leaves some patterns unused gives nodes with one child.
///
/// `table.iter()` yields each symbol with its code. A symbol may be any byte.
/// Codes are 1 to 255 bits long, and none is a prefix of another.
pub fn rebuild_tree(table: &CodeTable) -> Node {
    // BEGIN SOLUTION A1
    use huffman::Bit;

    let mut root = Node::default();
    for (symbol, code) in table.iter() {
        let mut node = &mut root;
        for bit in code {
            let child = match bit {
                Bit::Zero => &mut node.left,
                Bit::One => &mut node.right,
            };
            node = child.get_or_insert_default();
        }
        node.symbol = Some(symbol);
    }
    root
    // END SOLUTION
}
