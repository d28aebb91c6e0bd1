//! The first bits that were written, followed down the tree one by one.

use super::Report;
use super::stepper::{Frame, remark, stepper};
use crate::markup::escape;
use crate::picture::Picture;
use crate::symbol::name;

/// No further code is begun after this many bits.
const MAX_BITS: usize = 128;

pub fn section(report: &Report<'_>) -> String {
    if report.head.is_empty() {
        return remark("The input is empty, so there are no bits to decode.");
    }
    let picture = Picture::new(report.table, None);
    let caption = "Start at the root. Each bit chooses an edge.".into();
    let mut frames = vec![Frame { caption, highlighted: vec![0], ..Frame::default() }];
    let mut tape = String::new();
    let codes = report.head.iter().filter_map(|&symbol| Some((symbol, report.table.get(symbol)?)));
    for (symbol, code) in codes.take(Report::HEAD_BYTES) {
        if frames.len() > MAX_BITS {
            break;
        }
        let name = escape(&name(symbol));
        let mut bits = String::new();
        for (bit, depth) in code.iter().zip(1..) {
            bits += &format!(r#"<span data-frame="{}">{bit}</span>"#, frames.len());
            let outcome = if depth < code.len() {
                "No leaf yet, so read on.".into()
            } else {
                format!("A leaf: write <code>{name}</code> and go back to the root.")
            };
            let caption = format!("Follow the <code>{bit}</code> edge. {outcome}");
            let highlighted = (0..=depth).filter_map(|end| picture.find(&code[..end])).collect();
            frames.push(Frame { caption, highlighted, ..Frame::default() });
        }
        let last = frames.len() - 1;
        tape += &format!(r#"<li><span>{bits}</span><b data-frame="{last}">{name}</b></li>"#);
    }
    let tape = format!(r#"<ol class="strip tape" aria-label="The first bits">{tape}</ol>"#);
    stepper(&frames, &tape, &picture)
}
