//! Task A2: following the bits down the tree.

use huffman::Bit;

use crate::{DeadEnd, Node};

/// Task A2: follows `bits` from `start`, and returns the node where they end.
///
/// [`Bit::Zero`] goes left and [`Bit::One`] goes right. As soon as a step lands
/// on a leaf, its symbol (which may be any byte) is pushed onto `out`, behind
/// what is there already, and the walk is back at `root`.
///
/// A file comes in chunks, one call each, and a code may span two of them. So
/// `start` is `root` on the first call, and after that whatever the last call
/// returned; it is never a leaf. A chunk may be empty, or millions of bits
/// long, and each bit should take only a few steps of work.
///
/// # Errors
///
/// [`DeadEnd`], with the bit's index in `bits`, if a bit leads to a child that
/// is not there. The symbols found before that bit stay in `out`.
pub fn walk<'tree>(
    root: &'tree Node,
    start: &'tree Node,
    bits: &[Bit],
    out: &mut Vec<u8>,
) -> Result<&'tree Node, DeadEnd> {
    // BEGIN SOLUTION A2
    let mut node = start;
    for (index, bit) in bits.iter().enumerate() {
        let child = match bit {
            Bit::Zero => &node.left,
            Bit::One => &node.right,
        };
        node = child.as_deref().ok_or(DeadEnd { index })?;
        if let Some(symbol) = node.symbol {
            out.push(symbol);
            node = root;
        }
    }
    Ok(node)
    // END SOLUTION
}
