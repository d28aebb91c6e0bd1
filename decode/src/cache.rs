//! The lab's walk, remembered: asked once for each node and each eight bits,
//! so that a large file is decoded by look-up.

use std::collections::HashMap;
use std::ptr;

use decode::Node;
use decode::lab::walk::walk;
use huffman::bits::Packed;

/// A complete code has at most 255 nodes to wait at. One with long unused
/// paths can have thousands, and would need more memory than it is worth.
const MAX_STATES: usize = 1024;

/// The result of every eight-bit walk in one tree.
pub struct Cache<'tree> {
    /// The nodes where a walk can pause. A state is an index into these; the
    /// state one past the end means a dead end, and is never left.
    nodes: Vec<&'tree Node>,
    states: HashMap<usize, usize>,
    /// At `state * 256 + octet`: the next state times 256, plus the number of
    /// symbols. Kept small, because each look-up waits for the one before.
    steps: Vec<u32>,
    /// At the same index: those symbols.
    symbols: Vec<[u8; 8]>,
}

impl<'tree> Cache<'tree> {
    /// Walks every case, or gives `None` if the tree is too large for that.
    pub fn new(root: &'tree Node) -> Option<Self> {
        let nodes = root.levels().into_iter().map(|(_, node)| node);
        let nodes: Vec<&Node> = nodes.filter(|node| node.symbol.is_none()).collect();
        let dead = nodes.len();
        if dead > MAX_STATES {
            return None;
        }
        let states: HashMap<usize, usize> =
            nodes.iter().map(|node| address(node)).zip(0..).collect();
        let mut steps = vec![(dead as u32) << 8; (dead + 1) << 8];
        let mut symbols = vec![[0; 8]; steps.len()];

        let mut out = Vec::new();
        for index in 0..dead << 8 {
            out.clear();
            if let Ok(end) = walk(root, nodes[index >> 8], &Packed::unpack(index as u8), &mut out) {
                steps[index] = (states.get(&address(end))? << 8 | out.len()) as u32;
                symbols[index].get_mut(..out.len())?.copy_from_slice(&out);
            }
        }
        Some(Self { nodes, states, steps, symbols })
    }

    /// Does what [`walk`] would. At a dead end it gives `None` and leaves `out`
    /// as it was, for the plain walk to find the exact place.
    pub fn walk(&self, start: &Node, octets: &[u8], out: &mut Vec<u8>) -> Option<&'tree Node> {
        let mut row = self.states.get(&address(start))? << 8;
        let before = out.len();
        out.resize(before + 8 * octets.len(), 0);
        let mut end = before;
        for &octet in octets {
            let index = row | usize::from(octet);
            let step = self.steps[index] as usize;
            // Copying all eight is faster than copying the right number.
            out[end..end + 8].copy_from_slice(&self.symbols[index]);
            end += step & 0xff;
            row = step & !0xff;
        }
        let node = self.nodes.get(row >> 8).copied();
        out.truncate(if node.is_some() { end } else { before });
        node
    }
}

fn address(node: &Node) -> usize {
    ptr::from_ref(node).addr()
}
