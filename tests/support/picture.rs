//! Drawing an expected tree and an actual one side by side, cut down to where they differ.
//!
//! ```text
//! Expected       Got ([ ] marks a difference)
//! ┌─○─────┐      ┌─○────────┐
//! a    ┌──○─┐    a      ┌───○─┐
//!     [b]   c        [none]   c
//! ```

use std::collections::VecDeque;

use huffman::{Bit, Code};

/// The room for one tree.
const COLUMNS: usize = 32;
const ROWS: usize = 6;

/// The least space between the two trees.
const GAP: usize = 4;

/// No label has more characters.
const LONGEST_LABEL: usize = 9;

/// How many of the last steps of a path are shown.
const STEPS_SHOWN: usize = 24;

/// Anything that can be drawn as a binary tree.
pub trait Shape {
    /// The text of the node at `path`, if there is one. The text may be empty.
    fn label(&self, path: &[Bit]) -> Option<String>;

    /// What to call the place at `path`.
    fn name_of(&self, path: &[Bit]) -> String {
        let hidden = path.len().saturating_sub(STEPS_SHOWN);
        let steps: Code = path[hidden..].iter().copied().collect();
        format!("the node at {}{steps}", if hidden > 0 { "…" } else { "" })
    }
}

/// The two trees, around the first place at which they differ.
pub fn side_by_side(expected: &dyn Shape, actual: &dyn Shape) -> String {
    side_by_side_at(expected, actual, &first_difference(expected, actual))
}

/// The two trees, with as much as fits around the node at `focus`.
pub fn side_by_side_at(expected: &dyn Shape, actual: &dyn Shape, focus: &[Bit]) -> String {
    let mut view = View { focus, reach: ROWS };
    loop {
        let left = view.draw(expected, actual);
        let right = view.draw(actual, expected);
        if view.reach == 1 || (fits(&left) && fits(&right)) {
            let mut lines = Vec::new();
            if !view.top().is_empty() {
                lines.push(format!("From {} down:", expected.name_of(view.top())));
            }
            lines.extend(in_two_columns(left, right));
            return lines.join("\n");
        }
        view.reach -= 1;
    }
}

/// The shortest path at which the two have different nodes.
fn first_difference(one: &dyn Shape, other: &dyn Shape) -> Code {
    let mut waiting = VecDeque::from([Code::new()]);
    while let Some(path) = waiting.pop_front() {
        let label = one.label(&path);
        if label != other.label(&path) {
            return path;
        }
        if label.is_some() {
            waiting.extend([path.followed_by(Bit::Zero), path.followed_by(Bit::One)]);
        }
    }
    Code::new()
}

fn fits(lines: &[String]) -> bool {
    lines.len() <= ROWS && lines.iter().all(|line| line.chars().count() <= COLUMNS)
}

fn in_two_columns(mut left: Vec<String>, mut right: Vec<String>) -> Vec<String> {
    left.insert(0, "Expected".into());
    right.insert(0, "Got ([ ] marks a difference)".into());
    let rows = left.len().max(right.len());
    left.resize(rows, String::new());
    right.resize(rows, String::new());

    let width = GAP + left.iter().map(|line| line.chars().count()).max().unwrap_or(0);
    let row = |(left, right)| format!("{left:width$}{right}").trim_end().to_owned();
    left.iter().zip(&right).map(row).collect()
}

/// The part of a tree that is drawn: the last steps to the `focus`, and what hangs from them.
struct View<'a> {
    focus: &'a [Bit],
    /// How many steps are shown above the focus, and away from the way to it.
    reach: usize,
}

impl View<'_> {
    fn top(&self) -> &[Bit] {
        &self.focus[..self.focus.len().saturating_sub(self.reach)]
    }

    /// The lines of `shape`, with marks where it differs from `other`.
    fn draw(&self, shape: &dyn Shape, other: &dyn Shape) -> Vec<String> {
        let mut canvas = Canvas::default();
        self.draw_node(&self.top().iter().copied().collect(), shape, other, &mut canvas);
        canvas.rows.iter().map(|row| row.iter().collect()).collect()
    }

    /// Draws the node at `path` between its two sides, and gives the column of its middle.
    fn draw_node(
        &self,
        path: &Code,
        shape: &dyn Shape,
        other: &dyn Shape,
        canvas: &mut Canvas,
    ) -> Option<usize> {
        let row = path.len() - self.top().len();
        let Some(label) = shape.label(path) else {
            let is_missing =
                other.label(path).is_some() && shape.label(&sibling_of(path)).is_some();
            return if is_missing { Some(canvas.add(row, "[none]")) } else { None };
        };
        let left = path.followed_by(Bit::Zero);
        let right = path.followed_by(Bit::One);

        let mut text = shown(&label);
        if other.label(path) != Some(label) {
            text = format!("[{text}]");
        }
        let steps_on_the_way = path.iter().zip(self.focus).take_while(|(a, b)| a == b).count();
        if path.len() - steps_on_the_way == self.reach {
            let hides_more = shape.label(&left).is_some() || shape.label(&right).is_some();
            return Some(canvas.add(row, &if hides_more { text + "…" } else { text }));
        }

        let left_column = self.draw_node(&left, shape, other, canvas);
        let column = canvas.add(row, &text);
        let right_column = self.draw_node(&right, shape, other, canvas);
        if let Some(left_column) = left_column {
            canvas.connect(row, left_column, '┌', column);
        }
        if let Some(right_column) = right_column {
            canvas.connect(row, right_column, '┐', column);
        }
        Some(column)
    }
}

fn sibling_of(path: &Code) -> Code {
    let mut sibling = path.clone();
    if let Some(last) = sibling.pop() {
        sibling.push(Bit::from(last == Bit::Zero));
    }
    sibling
}

fn shown(label: &str) -> String {
    if label.is_empty() {
        "○".into()
    } else if label.chars().count() > LONGEST_LABEL {
        label.chars().take(LONGEST_LABEL - 1).chain(['…']).collect()
    } else {
        label.into()
    }
}

/// Characters in rows. Each node has columns of its own, so none can overlap another.
#[derive(Default)]
struct Canvas {
    rows: Vec<Vec<char>>,
    next_column: usize,
}

impl Canvas {
    /// Writes `text` to the right of all that is there, and gives the column of its middle.
    fn add(&mut self, row: usize, text: &str) -> usize {
        let start = self.next_column;
        for character in text.chars() {
            *self.cell(row, self.next_column) = character;
            self.next_column += 1;
        }
        let middle = (start + self.next_column) / 2;
        self.next_column += 1;
        middle
    }

    /// Draws a line from the `parent`'s column to a `corner` above its `child`.
    fn connect(&mut self, row: usize, child: usize, corner: char, parent: usize) {
        for column in child.min(parent)..child.max(parent) {
            let cell = self.cell(row, column);
            if *cell == ' ' {
                *cell = '─';
            }
        }
        *self.cell(row, child) = corner;
    }

    fn cell(&mut self, row: usize, column: usize) -> &mut char {
        if self.rows.len() <= row {
            self.rows.resize(row + 1, Vec::new());
        }
        if self.rows[row].len() <= column {
            self.rows[row].resize(column + 1, ' ');
        }
        &mut self.rows[row][column]
    }
}
