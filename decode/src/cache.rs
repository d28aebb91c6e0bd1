//! The lab's walk, remembered: asked once for each node and each eight bits,
//! so that a large file is decoded by look-up.

use std::collections::HashMap;
use std::{array, ptr};

use decode::Node;
use decode::lab::walk::walk;
use huffman::bits::Packed;

/// A complete code has at most 255 nodes to wait at. One with long unused
/// paths can have thousands, and would need more memory than it is worth.
const MAX_STATES: usize = 1024;

const LANES: usize = 4;

/// How many octets before a lane are followed to guess where it begins.
const RUN_UP: usize = 64;

/// The result of every eight-bit walk in one tree.
pub struct Cache<'tree> {
    /// The nodes where a walk can pause. A state is an index into these; the
    /// state one past the end means a dead end, and is never left.
    nodes: Vec<&'tree Node>,
    states: HashMap<usize, usize>,
    /// A state's row is 256 times the state. At `row + octet`: the next row,
    /// plus the number of symbols.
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

    /// Does what [`walk`] would. At a dead end it gives `None`, for the plain
    /// walk to find the exact place. `scratch` is only room to work in.
    ///
    /// Each look-up waits for the one before, so the octets are cut into lanes
    /// that are followed side by side. A Huffman code soon falls into step from
    /// any start, which gives a good guess at where each lane begins. A lane
    /// whose guess was wrong is followed again.
    pub fn walk(
        &self,
        start: &Node,
        octets: &[u8],
        scratch: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Option<&'tree Node> {
        scratch.resize(scratch.len().max(8 * octets.len()), 0);
        let mut row = self.states.get(&address(start))? << 8;
        let length = octets.len() / LANES;
        let guesses: [usize; LANES] = array::from_fn(|lane| {
            let before = &octets[..lane * length];
            let run_up = &before[before.len().saturating_sub(RUN_UP)..];
            self.follow([if lane == 0 { row } else { 0 }], run_up, scratch)[0].0
        });
        let results = self.follow(guesses, octets, scratch);

        for (lane, (guess, result)) in guesses.into_iter().zip(results).enumerate() {
            let (start, own) = (8 * lane * length, &octets[lane * length..][..length]);
            let symbols = &mut scratch[start..];
            let (next, count) =
                if guess == row { result } else { self.follow([row], own, symbols)[0] };
            out.extend(&symbols[..count]);
            row = next;
        }
        let [(row, count)] = self.follow([row], &octets[LANES * length..], scratch);
        out.extend(&scratch[..count]);
        self.nodes.get(row >> 8).copied()
    }

    /// Cuts `octets` into `N` equal lanes, and follows each from its row. Gives
    /// each lane's last row and number of symbols, which it leaves in `scratch`
    /// at eight times the lane's offset.
    fn follow<const N: usize>(
        &self,
        mut rows: [usize; N],
        octets: &[u8],
        scratch: &mut [u8],
    ) -> [(usize, usize); N] {
        let length = octets.len() / N;
        let lanes: [&[u8]; N] = array::from_fn(|lane| &octets[lane * length..][..length]);
        let (steps, symbols) = (&self.steps[..], &self.symbols[..self.steps.len()]);
        let mut ends: [usize; N] = array::from_fn(|lane| 8 * lane * length);
        for at in 0..length {
            for ((row, end), lane) in rows.iter_mut().zip(&mut ends).zip(lanes) {
                let index = *row | usize::from(lane[at]);
                let step = steps[index] as usize;
                // Copying all eight is faster than copying the right number.
                scratch[*end..*end + 8].copy_from_slice(&symbols[index]);
                *end += step & 0xff;
                *row = step & !0xff;
            }
        }
        array::from_fn(|lane| (rows[lane], ends[lane] - 8 * lane * length))
    }
}

fn address(node: &Node) -> usize {
    ptr::from_ref(node).addr()
}
