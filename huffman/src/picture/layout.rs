//! Where each node goes, in pixels.
//!
//! Each leaf has a lane to itself, and a node stays within the lanes of its
//! leaves, so nothing can overlap.

use super::{Edge, Picture, Spot};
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

/// A node's outline, by its centre and size.
#[derive(Clone, Copy)]
pub struct Frame {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Frame {
    pub fn left(self) -> f64 {
        self.x - self.width / 2.0
    }

    pub fn top(self) -> f64 {
        self.y - self.height / 2.0
    }
}

/// A frame for each spot, and the size of the whole.
pub struct Layout {
    pub frames: Vec<Frame>,
    pub width: f64,
    pub height: f64,
}

impl Picture {
    pub(super) fn is_upright(&self) -> bool {
        self.spots[0].symbols.len() <= MAX_UPRIGHT_LEAVES && self.depth() <= MAX_UPRIGHT_DEPTH
    }

    /// The root at the top. A leaf holds its symbol and weight, over its code.
    pub(super) fn upright(&self) -> Layout {
        let widest = self.spots.iter().map(Spot::width);
        let lane = widest.fold(LETTER * self.depth() as f64, f64::max) + GUTTER;
        let frame = |(spot, place): (&Spot, f64)| {
            let lines = spot.name.iter().chain(&spot.weight).count();
            let height = (LINE * lines as f64 + 8.0).max(DOT);
            let top = MARGIN + LEVEL * spot.path.len() as f64;
            let (x, y) = (MARGIN + lane * (place + 0.5), top + height / 2.0);
            Frame { x, y, width: spot.width(), height }
        };
        let frames: Vec<Frame> = self.spots.iter().zip(self.places()).map(frame).collect();
        let right = frames.iter().map(|frame| frame.x + lane / 2.0).fold(0.0, f64::max);
        let bottom = frames.iter().map(|frame| frame.top() + frame.height).fold(0.0, f64::max);
        Layout { frames, width: right + MARGIN, height: bottom + LINE + MARGIN }
    }

    /// The root at the left. A leaf holds its symbol, before its weight and code.
    pub(super) fn sideways(&self) -> Layout {
        let mut columns = vec![2.0 * DOT; self.depth() + 1];
        for spot in self.spots.iter().filter(|spot| spot.name.is_none()) {
            columns[spot.path.len()] = columns[spot.path.len()].max(spot.width());
        }
        let frame = |(spot, place): (&Spot, f64)| {
            let text = spot.name.as_ref().or(spot.weight.as_ref());
            let before = columns[..spot.path.len()].iter().map(|column| column + BIT_ROOM);
            let width = spot.name.as_ref().map_or(spot.width(), |name| width(name, NAME_LETTER));
            let height = if text.is_some() { 20.0 } else { DOT };
            let x = MARGIN + before.sum::<f64>() + width / 2.0;
            Frame { x, y: MARGIN + ROW * (place + 0.5), width, height }
        };
        let frames: Vec<Frame> = self.spots.iter().zip(self.places()).map(frame).collect();
        let end = |(spot, frame): (&Spot, &Frame)| {
            let weight = spot.weight.as_ref().map_or(0, |weight| weight.len() + 3);
            frame.left() + frame.width + LETTER * (1 + weight + spot.path.len()) as f64
        };
        let right = self.spots.iter().zip(&frames).map(end).fold(0.0, f64::max);
        let bottom = MARGIN + ROW * self.spots[0].symbols.len() as f64;
        Layout { frames, width: right + MARGIN, height: bottom + MARGIN }
    }

    fn depth(&self) -> usize {
        self.spots.iter().map(|spot| spot.path.len()).max().unwrap_or(0)
    }

    /// Each spot's place across the lanes: 0, 1, 2, … for the leaves, and for
    /// any other spot the middle of its children.
    fn places(&self) -> Vec<f64> {
        let mut places = vec![None; self.spots.len()];
        let leaves = self.spots.iter().zip(&mut places).filter(|(spot, _)| spot.name.is_some());
        leaves.zip(0..).for_each(|((_, place), lane)| *place = Some(f64::from(lane)));
        for Edge { from, to, .. } in self.edges().rev() {
            places[from] = places[to].map(|child| child.midpoint(places[from].unwrap_or(child)));
        }
        places.into_iter().map(Option::unwrap_or_default).collect()
    }
}

impl Spot {
    /// The width of a node that holds its name over its weight.
    fn width(&self) -> f64 {
        let name = self.name.iter().map(|name| width(name, NAME_LETTER));
        name.chain(self.weight.iter().map(|weight| width(weight, LETTER))).fold(DOT, f64::max)
    }
}

/// The width of a node that holds `text`. The padding has room for larger
/// letters, unless there are many.
fn width(text: &str, letter: f64) -> f64 {
    let count = columns(text) as f64;
    (LETTER * count + PADDING).max(letter * count + PADDING / 2.0)
}
