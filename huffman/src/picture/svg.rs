//! The tree as SVG, on its own white ground so that it suits any page.
//!
//! The report restyles it by its classes, and finds a node by its index.

use super::layout::{DOT, Frame, LETTER, LINE};
use super::{Edge, Picture, Spot};
use crate::Bit;
use crate::markup::{escape, fill};

const LINE_STYLE: &str = r##"fill="none" stroke="#8793a3" stroke-width="1.5""##;
const BRANCH_STYLE: &str = r##"rx="13" fill="#f1f3f6" stroke="#8793a3""##;
const LEAF_STYLE: &str = r##"rx="5" fill="#e1edff" stroke="#2563c9""##;
const NAME_STYLE: &str = r#"font-weight="bold" font-size="15""#;
const NOTE_STYLE: &str = r##"class="note" fill="#4d5a6b""##;

impl Picture {
    /// The tree as an image: upright if it is small, and sideways if not.
    pub fn to_svg(&self) -> String {
        let upright = self.is_upright();
        let layout = if upright { self.upright() } else { self.sideways() };
        let edges = self.edges().map(|Edge { from, to, bit }| {
            let draw = if upright { straight_edge } else { bent_edge };
            let shapes = draw(layout.frames[from], layout.frames[to], bit);
            format!(r#"<g class="edge" data-from="{from}" data-to="{to}">{shapes}</g>"#)
        });
        let nodes = self.spots.iter().zip(&layout.frames).zip(0..).map(|((spot, &frame), id)| {
            let kind = if spot.name.is_some() { "leaf" } else { "branch" };
            let shapes = node(spot, frame, upright);
            format!(r#"<g class="{kind}" data-node="{id}">{shapes}</g>"#)
        });
        let body = edges.chain(nodes).collect::<Vec<String>>().join("\n");
        let [width, height] = [layout.width, layout.height].map(|size| size.ceil().to_string());
        let template = include_str!("../../templates/tree.svg");
        let class = if upright { "upright" } else { "sideways" };
        fill(template, &[("class", class), ("width", &width), ("height", &height), ("body", &body)])
    }
}

fn straight_edge(from: Frame, to: Frame, bit: Bit) -> String {
    let (x1, y1, x2, y2) = (from.x, from.top() + from.height, to.x, to.top());
    // The bit stands off the middle of the line, at a right angle to it.
    let side = if bit == Bit::Zero { -10.0 } else { 10.0 } / (x2 - x1).hypot(y2 - y1);
    let (x, y) = (x1.midpoint(x2) + side * (y2 - y1), y1.midpoint(y2) - side * (x2 - x1));
    format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" {LINE_STYLE}/>"#)
        + &text(x, y, NOTE_STYLE, &bit.to_string())
}

fn bent_edge(from: Frame, to: Frame, bit: Bit) -> String {
    let (x1, y1, x2, y2) = (from.left() + from.width.min(2.0 * DOT) / 2.0, from.y, to.left(), to.y);
    // Rows are too close for a bit beside the line, so it stands in a gap.
    format!(r#"<path d="M{x1:.1} {y1:.1}V{y2:.1}H{:.1}m12 0h5" {LINE_STYLE}/>"#, x2 - 17.0)
        + &text(x2 - 11.0, y2, NOTE_STYLE, &bit.to_string())
}

fn node(spot: &Spot, frame: Frame, upright: bool) -> String {
    let Frame { x, y, width, height } = frame;
    let (left, top) = (frame.left(), frame.top());
    let style = if spot.name.is_some() { LEAF_STYLE } else { BRANCH_STYLE };
    let outline =
        format!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width}" height="{height}" {style}/>"#);
    let weight = |y| spot.weight.iter().map(|weight| text(x, y, "", weight)).collect::<String>();
    let code = |lead| format!(r#"<tspan class="code">{lead}{}</tspan>"#, spot.path);
    let labels = match spot.name.as_deref().map(escape) {
        None => vec![weight(y)],
        Some(name) if upright => vec![
            text(x, top + 12.0, NAME_STYLE, &name),
            weight(top + 13.0 + LINE),
            text(x, top + height + 11.0, NOTE_STYLE, &code("")),
        ],
        Some(name) => {
            let style = format!(r#"{NOTE_STYLE} text-anchor="start""#);
            let note = match &spot.weight {
                Some(weight) => format!("{weight}{}", code(" · ")),
                None => code(""),
            };
            vec![text(x, y, NAME_STYLE, &name), text(left + width + LETTER, y, &style, &note)]
        }
    };
    outline + &labels.concat()
}

/// `markup` with its middle, not its baseline, at the height `y`.
fn text(x: f64, y: f64, style: &str, markup: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{:.1}" {style}>{markup}</text>"#, y + 4.5)
}
