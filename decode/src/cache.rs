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

/// An octet is eight bits, and has this many values.
const OCTETS: usize = 256;

/// How many places of the input are followed side by side.
const LANES: usize = 4;

/// How many octets before a lane are followed to guess where it begins.
const RUN_UP: usize = 64;

/// The result of every eight-bit walk in one tree.
pub struct Cache<'tree> {
    /// The nodes where a walk can pause. A state is an index into these; the
    /// state one past the end means a dead end, and is never left.
    nodes: Vec<&'tree Node>,
    /// The state of each of those, by its address.
    states: HashMap<usize, usize>,
    /// A state's row is [`OCTETS`] times the state. At `row + octet` is the row of the next
    /// state, plus the number of symbols on the way. One look-up gives both.
    steps: Vec<u32>,
    /// At the same index: those symbols.
    symbols: Vec<[u8; 8]>,
}

/// Where following some octets has led.
#[derive(Clone, Copy)]
struct Followed {
    row: usize,
    /// How many symbols were found.
    count: usize,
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
        let mut steps = vec![(dead * OCTETS) as u32; (dead + 1) * OCTETS];
        let mut symbols = vec![[0; 8]; steps.len()];

        let mut out = Vec::new();
        for (state, node) in nodes.iter().enumerate() {
            for octet in 0..=u8::MAX {
                out.clear();
                if let Ok(end) = walk(root, node, &Packed::unpack(octet), &mut out) {
                    let index = state * OCTETS + usize::from(octet);
                    steps[index] = (states.get(&address(end))? * OCTETS + out.len()) as u32;
                    symbols[index].get_mut(..out.len())?.copy_from_slice(&out);
                }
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
        let mut row = self.states.get(&address(start))? * OCTETS;
        let length = octets.len() / LANES;
        // The first lane's start is known.
        let mut guesses = [row; LANES];
        for (lane, guess) in guesses.iter_mut().enumerate().skip(1) {
            let before = &octets[..lane * length];
            let run_up = &before[before.len().saturating_sub(RUN_UP)..];
            *guess = self.follow_one(0, run_up, scratch).row;
        }
        let results = self.follow(guesses, octets, scratch);

        for lane in 0..LANES {
            let symbols = &mut scratch[8 * lane * length..];
            let mut followed = results[lane];
            if guesses[lane] != row {
                followed = self.follow_one(row, &octets[lane * length..][..length], symbols);
            }
            out.extend(&symbols[..followed.count]);
            row = followed.row;
        }
        let rest = self.follow_one(row, &octets[LANES * length..], scratch);
        out.extend(&scratch[..rest.count]);
        self.nodes.get(rest.row / OCTETS).copied()
    }

    fn follow_one(&self, row: usize, octets: &[u8], scratch: &mut [u8]) -> Followed {
        self.follow([row], octets, scratch)[0]
    }

    /// Cuts `octets` into `N` equal lanes, and follows each from its row. A lane's symbols
    /// are left in `scratch`, at eight times the lane's offset.
    fn follow<const N: usize>(
        &self,
        mut rows: [usize; N],
        octets: &[u8],
        scratch: &mut [u8],
    ) -> [Followed; N] {
        let length = octets.len() / N;
        let lanes: [&[u8]; N] = array::from_fn(|lane| &octets[lane * length..][..length]);
        let steps = &self.steps[..];
        // Seeing that the two are as long, the compiler checks an index only once.
        let symbols = &self.symbols[..steps.len()];
        let mut ends: [usize; N] = array::from_fn(|lane| 8 * lane * length);
        for at in 0..length {
            for ((row, end), lane) in rows.iter_mut().zip(&mut ends).zip(lanes) {
                let index = *row + usize::from(lane[at]);
                let step = steps[index] as usize;
                // Copying all eight is faster than copying the right number.
                scratch[*end..*end + 8].copy_from_slice(&symbols[index]);
                *end += step % OCTETS;
                *row = step - step % OCTETS;
            }
        }
        array::from_fn(|lane| Followed { row: rows[lane], count: ends[lane] - 8 * lane * length })
    }
}

fn address(node: &Node) -> usize {
    ptr::from_ref(node).addr()
}
