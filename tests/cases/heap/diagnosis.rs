//! Explaining a wrong push or pop, from where the items are and which of them were compared.

use huffman::Bit;
use support::check::Wrong;
use support::picture::{Shape, side_by_side, side_by_side_at};

use super::{Outcome, PopHeap, Push, first_out_of_order, parent_of};

/// Adds a picture and the likely mistake to what is `wrong` with a push.
pub fn of_push(wrong: Wrong, Push(before, value): &Push, outcome: &Outcome) -> Wrong {
    let new = before.len();
    let path = path_to(new);
    let mut expected = before.clone();
    expected.push(*value);
    sort_along(&path, &mut expected);
    let wrong = with_picture(wrong, expected, outcome);

    let pairs = &outcome.comparisons.pairs;
    let follows_the_new_item = pairs.iter().all(|pair| pair.contains(&new));
    let leaves_the_path = pairs.iter().flatten().any(|number| !path.contains(number));
    let wrong = wrong.suspect("wrong-parent", follows_the_new_item && leaves_the_path);

    let Some(child) = first_out_of_order(&outcome.values()) else {
        return wrong.suspect("not-logarithmic", true);
    };
    let is_new = outcome.after[child].number == new;
    wrong
        .suspect("comparison-reversed", were_compared(outcome, child, parent_of(child)))
        .suspect("stops-rising", is_new && path.contains(&child))
        .suspect("heap-order", true)
}

/// Adds a picture and the likely mistake to what is `wrong` with a pop.
pub fn of_pop(wrong: Wrong, PopHeap(before): &PopHeap, outcome: &Outcome) -> Wrong {
    let mut expected = before.clone();
    expected.swap_remove(0);
    sort_along(&path_of_smaller_children(&expected), &mut expected);

    let after = &outcome.after;
    let last = before.len() - 1;
    let is_shifted = after.iter().enumerate().all(|(index, item)| item.number == index + 1);
    let meets_itself = outcome.comparisons.pairs.contains(&[last, last]);
    let wrong = with_picture(wrong, expected, outcome)
        .suspect("front-removed", is_shifted && after.len() > 2)
        .suspect("wrong-children", meets_itself && after.len() > 2);

    let Some(child) = first_out_of_order(&outcome.values()) else {
        return wrong.suspect("not-logarithmic", true);
    };
    let parent = parent_of(child);
    let sibling = if child % 2 == 1 { child + 1 } else { child - 1 };
    if after[parent].number != last {
        return wrong
            .suspect("sinks-too-far", after[child].number == last)
            .suspect("larger-child-chosen", after[parent].number == sibling)
            .suspect("heap-order", true);
    }
    let has_sibling = sibling < after.len();
    wrong
        .suspect("comparison-reversed", were_compared(outcome, parent, child))
        .suspect("only-child-skipped", !has_sibling && parent == 0)
        .suspect("larger-child-chosen", has_sibling && were_compared(outcome, parent, sibling))
        .suspect("stops-sinking", true)
}

/// Whether the items that are now at these two indexes were compared with each other.
fn were_compared(outcome: &Outcome, one: usize, other: usize) -> bool {
    let one = outcome.after[one].number;
    let other = outcome.after[other].number;
    outcome.comparisons.pairs.iter().any(|pair| pair.contains(&one) && pair.contains(&other))
}

/// The indexes from the root down to `index`.
fn path_to(index: usize) -> Vec<usize> {
    let mut path = if index == 0 { Vec::new() } else { path_to(parent_of(index)) };
    path.push(index);
    path
}

/// The indexes from the root down, each time to the smaller child.
fn path_of_smaller_children(values: &[u32]) -> Vec<usize> {
    let mut path = if values.is_empty() { Vec::new() } else { vec![0] };
    for index in 1..values.len() {
        let end = path[path.len() - 1];
        if parent_of(index) == end {
            path.push(index);
        } else if index == end + 1 && end % 2 == 1 && values[index] < values[end] {
            path.pop();
            path.push(index);
        }
    }
    path
}

/// Sorts the `values` on one `path`. That gives a right result in another way than the tasks do.
fn sort_along(path: &[usize], values: &mut [u32]) {
    let mut sorted: Vec<u32> = path.iter().map(|&index| values[index]).collect();
    sorted.sort_unstable();
    for (&index, value) in path.iter().zip(sorted) {
        values[index] = value;
    }
}

/// Adds both heaps if they differ, drawn around the item that is out of order if there is one.
fn with_picture(wrong: Wrong, expected: Vec<u32>, outcome: &Outcome) -> Wrong {
    let expected = Heap(expected);
    let actual = Heap(outcome.values());
    if expected.0 == actual.0 {
        return wrong;
    }
    let Some(index) = first_out_of_order(&actual.0) else {
        return wrong.drawn(side_by_side(&expected, &actual));
    };
    let steps: Vec<Bit> = path_to(index)[1..].iter().map(|at| Bit::from(at % 2 == 0)).collect();
    wrong.drawn(side_by_side_at(&expected, &actual, &steps))
}

/// Values, level by level.
struct Heap(Vec<u32>);

impl Shape for Heap {
    fn label(&self, path: &[Bit]) -> Option<String> {
        self.0.get(index_at(path)).map(u32::to_string)
    }

    fn name_of(&self, path: &[Bit]) -> String {
        format!("index {}", index_at(path))
    }
}

fn index_at(path: &[Bit]) -> usize {
    let mut index = 0;
    for &bit in path {
        index = 2 * index + if bit == Bit::Zero { 1 } else { 2 };
    }
    index
}
