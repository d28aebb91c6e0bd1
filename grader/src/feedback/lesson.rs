//! What a student reads about a task, before any failure: its contract and its hints.

use super::terminal::{COLUMNS, STRONG};
use crate::assignment::Task;

/// The first `count` hints of `task`.
pub(crate) fn hints(task: &Task, count: usize) -> String {
    let all = task.hints();
    let mut lines = Vec::new();
    for (hint, number) in all.iter().zip(1..=count) {
        lines.push(format!("{STRONG}{}, hint {number} of {}{STRONG:#}", task.id, all.len()));
        for line in hint.trim_matches('\n').lines() {
            // What is indented is a picture or code.
            let is_prose = !line.starts_with(' ');
            lines.push(if is_prose { textwrap::fill(line, COLUMNS) } else { line.into() });
        }
    }
    lines.join("\n")
}

/// The doc comment of `function`, as plain paragraphs.
pub(crate) fn contract(function: &str) -> String {
    let lines = function.lines().filter_map(|line| line.trim().strip_prefix("///"));
    let lines: Vec<&str> = lines.map(str::trim).collect();
    let mut paragraphs = Vec::new();
    for paragraph in lines.split(|line| line.is_empty()) {
        let text = without_links(&paragraph.join(" "));
        paragraphs.push(textwrap::fill(text.trim_start_matches("# "), COLUMNS));
    }
    paragraphs.join("\n")
}

/// `text` with only the name left of each link to an item.
fn without_links(text: &str) -> String {
    let mut pieces = text.split("[`");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, mut rest) = piece.split_once("`]").unwrap_or((piece, ""));
        if rest.starts_with('(') {
            rest = rest.split_once(')').map_or(rest, |(_, after)| after);
        }
        plain += &format!("`{name}`{rest}");
    }
    plain
}
