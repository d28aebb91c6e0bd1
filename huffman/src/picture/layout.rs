//! Where each node goes, in pixels.
//!
//! Each leaf has a lane to itself, and a node stays within the lanes of its
//! leaves, so nothing can overlap.

use super::{Edge, Node, Picture};
use crate::symbol::columns;

/// A larger tree lies on its side, where it grows down the page like a list.
const MAX_UPRIGHT_LEAVES: usize = 16;
const MAX_UPRIGHT_DEPTH: usize = 10;

/// A little more than one character of a 13-pixel monospace font.
pub const LETTER: f64 = 8.0;
/// The same for the larger font of a symbol's name.
const NAME_LETTER: f64 = 9.25;
pub const LINE: f64 = 17.0;
/// The width and height of a node with nothing to say.
pub const DOT: f64 = 10.0;
const MARGIN: f64 = 16.0;
const PADDING: f64 = 16.0;

/// Upright: from one depth to the next, and between neighbouring leaves.
const LEVEL: f64 = 58.0;
const GUTTER: f64 = 22.0;
/// Sideways: from one leaf to the next, and the room for an edge's bit.
const ROW: f64 = 26.0;
const BIT_ROOM: f64 = 20.0;
/// Sideways: the height of a node with text.
const BOX: f64 = 20.0;

/// A node's outline, by its centre and size.
#[derive(Clone, Copy)]
pub struct Outline {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Outline {
    pub fn left(self) -> f64 {
        self.x - self.width / 2.0
    }

    pub fn top(self) -> f64 {
        self.y - self.height / 2.0
    }
}

/// An outline for each node, and the size of the whole.
pub struct Layout {
    pub outlines: Vec<Outline>,
    pub width: f64,
    pub height: f64,
}

impl Picture {
    pub(super) fn is_upright(&self) -> bool {
        self.nodes[0].symbols.len() <= MAX_UPRIGHT_LEAVES && self.depth() <= MAX_UPRIGHT_DEPTH
    }

    /// The root at the top. A leaf holds its symbol and weight, over its code.
    pub(super) fn upright(&self) -> Layout {
        let longest_code = LETTER * self.depth() as f64;
        let lane = self.nodes.iter().map(Node::width).fold(longest_code, f64::max) + GUTTER;
        let mut outlines = Vec::new();
        for (node, place) in self.nodes.iter().zip(self.places()) {
            let lines = node.name.iter().chain(&node.weight).count();
            let height = (LINE * lines as f64 + PADDING / 2.0).max(DOT);
            let top = MARGIN + LEVEL * node.path.len() as f64;
            let x = MARGIN + lane * (place + 0.5);
            outlines.push(Outline { x, y: top + height / 2.0, width: node.width(), height });
        }
        let right = outlines.iter().map(|outline| outline.x + lane / 2.0).fold(0.0, f64::max);
        let bottom =
            outlines.iter().map(|outline| outline.top() + outline.height).fold(0.0, f64::max);
        Layout { outlines, width: right + MARGIN, height: bottom + LINE + MARGIN }
    }

    /// The root at the left. A leaf holds its symbol, before its weight and code.
    pub(super) fn sideways(&self) -> Layout {
        let mut columns = vec![2.0 * DOT; self.depth() + 1];
        for node in self.nodes.iter().filter(|node| node.name.is_none()) {
            columns[node.path.len()] = columns[node.path.len()].max(node.width());
        }

        let mut outlines = Vec::new();
        let mut right: f64 = 0.0;
        for (node, place) in self.nodes.iter().zip(self.places()) {
            let depth = node.path.len();
            let indent: f64 = columns[..depth].iter().map(|column| column + BIT_ROOM).sum();
            let width = match &node.name {
                Some(name) => width(name, NAME_LETTER),
                None => node.width(),
            };
            let height = if node.name.is_some() || node.weight.is_some() { BOX } else { DOT };
            let x = MARGIN + indent + width / 2.0;
            let outline = Outline { x, y: MARGIN + ROW * (place + 0.5), width, height };
            outlines.push(outline);

            // After it come a space, any weight with " · ", and the code.
            let weight_letters = node.weight.as_ref().map_or(0, |weight| weight.len() + 3);
            let note_width = LETTER * (1 + weight_letters + depth) as f64;
            right = right.max(outline.left() + width + note_width);
        }
        let bottom = MARGIN + ROW * self.nodes[0].symbols.len() as f64;
        Layout { outlines, width: right + MARGIN, height: bottom + MARGIN }
    }

    fn depth(&self) -> usize {
        self.nodes.iter().map(|node| node.path.len()).max().unwrap_or(0)
    }

    /// Each node's place across the lanes: 0, 1, 2, … for the leaves, and for
    /// any other node the middle of its children.
    fn places(&self) -> Vec<f64> {
        let mut places: Vec<Option<f64>> = vec![None; self.nodes.len()];
        let mut next_lane = 0.0;
        for (node, place) in self.nodes.iter().zip(&mut places) {
            if node.name.is_some() {
                *place = Some(next_lane);
                next_lane += 1.0;
            }
        }
        // In this order, each node has its place before its parent needs it.
        for Edge { from: parent, to: child, .. } in self.edges().rev() {
            let Some(place) = places[child] else { continue };
            places[parent] = Some(match places[parent] {
                Some(of_sibling) => place.midpoint(of_sibling),
                None => place,
            });
        }
        places.into_iter().map(Option::unwrap_or_default).collect()
    }
}

impl Node {
    /// The width of a node that holds its name over its weight.
    fn width(&self) -> f64 {
        let of_name = self.name.as_ref().map_or(DOT, |name| width(name, NAME_LETTER));
        let of_weight = self.weight.as_ref().map_or(DOT, |weight| width(weight, LETTER));
        of_name.max(of_weight)
    }
}

/// The width of a node that holds `text`. The padding has room for larger
/// letters, unless there are many.
fn width(text: &str, letter: f64) -> f64 {
    let count = columns(text) as f64;
    (LETTER * count + PADDING).max(letter * count + PADDING / 2.0)
}
