//! A tree with buttons that go through a list of frames.

use crate::markup::fill;
use crate::picture::Picture;

/// One moment. Nodes go by their indices in the picture.
#[derive(Default)]
pub struct Frame {
    /// What is happening, as HTML.
    pub caption: String,
    /// The nodes to highlight, ending with the one to keep in sight.
    pub highlighted: Vec<usize>,
    /// The queue, from front to back.
    pub queue: Vec<usize>,
    /// A node that is not there in earlier frames.
    pub adds: Option<usize>,
}

/// The HTML of a stepper, with `strip` between the caption and the tree.
pub fn stepper(frames: &[Frame], strip: &str, picture: &Picture) -> String {
    let captions: String = frames.iter().enumerate().map(caption).collect();
    fill(
        include_str!("../../templates/stepper.html"),
        &[
            ("last", &frames.len().saturating_sub(1).to_string()),
            ("captions", &captions),
            ("strip", strip),
            ("tree", &picture.to_svg()),
        ],
    )
}

/// A remark above a stepper, or in place of one.
pub fn remark(text: &str) -> String {
    format!("<p class=\"remark\">{text}</p>\n")
}

fn caption((index, frame): (usize, &Frame)) -> String {
    let list = |nodes: &[usize]| nodes.iter().map(usize::to_string).collect::<Vec<_>>().join(" ");
    let lit = list(&frame.highlighted);
    let queue = list(&frame.queue);
    let adds = list(frame.adds.as_slice());
    let hidden = if index > 0 { " hidden" } else { "" };
    let text = &frame.caption;
    format!(r#"<p data-lit="{lit}" data-queue="{queue}" data-adds="{adds}"{hidden}>{text}</p>"#)
}
