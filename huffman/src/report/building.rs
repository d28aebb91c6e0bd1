//! The tree being built, from the snapshots of the run's own queue.

use std::collections::BTreeMap;

use super::stepper::{Frame, remark, stepper};
use crate::markup::escape;
use crate::picture::Picture;
use crate::trace::{History, Waiting};
use crate::{CodeTable, Weights};

const RELABELLED: &str = "This is the tree as it was built. It was then relabelled with canonical \
    codes of the same lengths, and those are the codes in the rest of this page.";

/// How `table` came about.
pub fn section(table: &CodeTable, history: Option<&History>) -> String {
    let Some(History { weights, snapshots, built }) = history else {
        return remark("No tree was built, because the table was given.");
    };
    let Some(leaves) = snapshots.first().filter(|leaves| !leaves.is_empty()) else {
        return remark("There are no symbols, so there is no tree to build.");
    };
    let picture = Picture::new(built, Some(weights));
    let indices = picture.by_symbols();
    let index = |node: &Waiting| indices.get(&node.symbols[..]).copied();

    let caption = match leaves.len() {
        1 => "A lone symbol is never joined. It gets the code 0.".into(),
        count => format!("The {count} leaves wait in the queue, lightest first."),
    };
    let queue = leaves.iter().filter_map(index).collect();
    let mut frames = vec![Frame { caption, queue, ..Frame::default() }];
    for (before, after) in snapshots.iter().zip(&snapshots[1..]) {
        let [left, right, ..] = &before[..] else { continue };
        let Some(parent) = after.iter().find(|node| !before.contains(node)) else { continue };
        let nodes = [left, right, parent];
        let [left, right, joined] = nodes.map(|node| mention(node, weights));
        frames.push(Frame {
            caption: format!("Join {left} and {right} into {joined}."),
            highlighted: nodes.into_iter().filter_map(index).collect(),
            queue: after.iter().filter_map(index).collect(),
            adds: index(parent),
        });
    }

    // A node waits through many frames, but is written down only once.
    let nodes: BTreeMap<usize, &Waiting> =
        snapshots.iter().flatten().filter_map(|node| Some((index(node)?, node))).collect();
    let cards: String = nodes.into_iter().map(|(id, node)| card(id, node, weights)).collect();
    let queue = format!(r#"<ol class="strip queue" aria-label="The queue">{cards}</ol>"#);
    let note = if built == table { String::new() } else { remark(RELABELLED) };
    note + &stepper(&frames, &queue, &picture)
}

fn mention(node: &Waiting, weights: &Weights) -> String {
    format!("<code>{}</code> ({})", escape(&node.name_among(weights)), weights.show(node.weight))
}

fn card(index: usize, node: &Waiting, weights: &Weights) -> String {
    let kind = if node.symbols.len() == 1 { "leaf" } else { "branch" };
    let name = escape(&node.name_among(weights));
    let weight = weights.show(node.weight);
    format!(r#"<li class="{kind}" data-card="{index}" hidden><b>{name}</b>{weight}</li>"#)
}
