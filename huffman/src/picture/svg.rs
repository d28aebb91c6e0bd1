//! The tree as SVG, on its own white ground so that it suits any page.
//!
//! The report restyles it by its classes, and finds a node by its index.

use super::layout::{DOT, LETTER, LINE, Outline};
use super::{Edge, Node, Picture};
use crate::Bit;
use crate::markup::{escape, fill};

const LINE_STYLE: &str = r##"fill="none" stroke="#8793a3" stroke-width="1.5""##;
const BRANCH_STYLE: &str = r##"rx="13" fill="#f1f3f6" stroke="#8793a3""##;
const LEAF_STYLE: &str = r##"rx="5" fill="#e1edff" stroke="#2563c9""##;
const NAME_STYLE: &str = r#"font-weight="bold" font-size="15""#;
const NOTE_STYLE: &str = r##"class="note" fill="#4d5a6b""##;

/// How far a bit stands from the middle of its edge, in an upright tree.
const BIT_OFFSET: f64 = 10.0;

/// From the middle of a line of text down to its baseline.
const TO_BASELINE: f64 = 4.5;

impl Picture {
    /// The tree as an image: upright if it is small, and sideways if not.
    pub fn to_svg(&self) -> String {
        let upright = self.is_upright();
        let layout = if upright { self.upright() } else { self.sideways() };
        let mut groups = Vec::new();
        for Edge { from, to, bit } in self.edges() {
            let draw = if upright { straight_edge } else { bent_edge };
            let shapes = draw(layout.outlines[from], layout.outlines[to], bit);
            groups
                .push(format!(r#"<g class="edge" data-from="{from}" data-to="{to}">{shapes}</g>"#));
        }
        for (index, node) in self.nodes.iter().enumerate() {
            let kind = if node.name.is_some() { "leaf" } else { "branch" };
            let outline = layout.outlines[index];
            let shapes = rectangle(node, outline) + &labels(node, outline, upright);
            groups.push(format!(r#"<g class="{kind}" data-node="{index}">{shapes}</g>"#));
        }

        let body = groups.join("\n");
        let width = layout.width.ceil().to_string();
        let height = layout.height.ceil().to_string();
        let template = include_str!("../../templates/tree.svg");
        let class = if upright { "upright" } else { "sideways" };
        fill(template, &[("class", class), ("width", &width), ("height", &height), ("body", &body)])
    }
}

fn straight_edge(from: Outline, to: Outline, bit: Bit) -> String {
    let (x1, y1) = (from.x, from.top() + from.height);
    let (x2, y2) = (to.x, to.top());
    // The bit stands off the middle of the line, at a right angle to it.
    let offset = if bit == Bit::Zero { -BIT_OFFSET } else { BIT_OFFSET };
    let scale = offset / (x2 - x1).hypot(y2 - y1);
    let x = x1.midpoint(x2) + scale * (y2 - y1);
    let y = y1.midpoint(y2) - scale * (x2 - x1);
    format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" {LINE_STYLE}/>"#)
        + &text(x, y, NOTE_STYLE, &bit.to_string())
}

fn bent_edge(from: Outline, to: Outline, bit: Bit) -> String {
    let (x1, y1) = (from.left() + from.width.min(2.0 * DOT) / 2.0, from.y);
    let (x2, y2) = (to.left(), to.y);
    // Rows are too close for a bit beside the line, so it stands in a gap of 12 pixels,
    // which ends 5 before the node.
    format!(r#"<path d="M{x1:.1} {y1:.1}V{y2:.1}H{:.1}m12 0h5" {LINE_STYLE}/>"#, x2 - 17.0)
        + &text(x2 - 11.0, y2, NOTE_STYLE, &bit.to_string())
}

fn rectangle(node: &Node, outline: Outline) -> String {
    let Outline { width, height, .. } = outline;
    let (left, top) = (outline.left(), outline.top());
    let style = if node.name.is_some() { LEAF_STYLE } else { BRANCH_STYLE };
    format!(r#"<rect x="{left:.1}" y="{top:.1}" width="{width}" height="{height}" {style}/>"#)
}

fn labels(node: &Node, outline: Outline, upright: bool) -> String {
    let Outline { x, y, width, height } = outline;
    let weight_at = |y: f64| match &node.weight {
        Some(weight) => text(x, y, "", weight),
        None => String::new(),
    };
    let code_after = |lead: &str| format!(r#"<tspan class="code">{lead}{}</tspan>"#, node.path);
    let Some(name) = node.name.as_deref().map(escape) else { return weight_at(y) };
    if upright {
        let top = outline.top();
        return text(x, top + 12.0, NAME_STYLE, &name)
            + &weight_at(top + 13.0 + LINE)
            + &text(x, top + height + 11.0, NOTE_STYLE, &code_after(""));
    }
    let note = match &node.weight {
        Some(weight) => format!("{weight}{}", code_after(" · ")),
        None => code_after(""),
    };
    let note_style = format!(r#"{NOTE_STYLE} text-anchor="start""#);
    text(x, y, NAME_STYLE, &name) + &text(outline.left() + width + LETTER, y, &note_style, &note)
}

/// `markup` with its middle, not its baseline, at the height `y`.
fn text(x: f64, y: f64, style: &str, markup: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{:.1}" {style}>{markup}</text>"#, y + TO_BASELINE)
}
