//! Tasks D1, D2 and D3. Work is counted, not timed.

use std::cell::Cell;
use std::cmp::Ordering;

use fastrand::Rng;
use support::check::{Case, Wrong};

use super::adapter;
use super::node::{Node, Ranked, parent, shown};

/// The comparisons that a push and a pop may make, for each level of the heap.
const TO_RISE: u32 = 3;
const TO_SINK: u32 = 6;

thread_local!(static COMPARISONS: Cell<u32> = const { Cell::new(0) });

/// A value that counts its comparisons, and has a number to be told from its equals.
#[derive(Clone, Copy)]
pub struct Item {
    value: u32,
    number: usize,
}

impl Ord for Item {
    fn cmp(&self, other: &Self) -> Ordering {
        COMPARISONS.set(COMPARISONS.get() + 1);
        self.value.cmp(&other.value)
    }
}

impl PartialOrd for Item {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Item {}

/// `count` values in heap order, each at most `step` above its parent.
pub fn heap(rng: &mut Rng, count: usize, step: u32) -> Vec<u32> {
    let mut values: Vec<u32> = Vec::new();
    for index in 0..count {
        let parent = if index == 0 { 1 } else { values[(index - 1) / 2] };
        values.push(parent + rng.u32(..=step));
    }
    values
}

fn is_in_order<T: Ord>(items: &[T]) -> bool {
    (1..items.len()).all(|child| items[(child - 1) / 2] <= items[child])
}

/// Does `step` to a heap of `values`. It must leave all the items numbered below
/// `count` but the one that it returns, with at most `allowed` comparisons a level.
fn judge(
    values: &[u32],
    count: usize,
    allowed: u32,
    step: impl FnOnce(Vec<Item>) -> (Option<Item>, Vec<Item>),
) -> Result<Option<u32>, Wrong> {
    let before = values.iter().zip(0..).map(|(&value, number)| Item { value, number }).collect();
    COMPARISONS.set(0);
    let (taken, after) = step(before);
    let comparisons = COMPARISONS.get();

    let left: Vec<u32> = after.iter().map(|item| item.value).collect();
    let mut seen = vec![false; count];
    for item in after.iter().chain(&taken) {
        seen[item.number] = true;
    }
    if seen.contains(&false) {
        return Err(Wrong::new("every other item still there", format!("{left:?}"))
            .suspect("heap-items-lost", true));
    }
    if !is_in_order(&left) {
        return Err(Wrong::new("no item smaller than its parent", format!("{left:?}"))
            .suspect("heap-order", true));
    }
    let levels = count.max(1).ilog2() + 1;
    let changed = after.iter().enumerate().filter(|(at, item)| item.number != *at).count();
    // Only the items on one path from the root may move.
    if comparisons > allowed * levels || changed > levels as usize {
        let work = |comparisons: u32, changed: usize| {
            format!("{comparisons} comparisons and {changed} places changed")
        };
        let most = format!("at most {}", work(allowed * levels, levels as usize));
        return Err(Wrong::new(most, work(comparisons, changed)).suspect("not-logarithmic", true));
    }
    Ok(taken.map(|item| item.value))
}

/// Onto this heap, push this value.
pub struct Push(pub Vec<u32>, pub u32);

impl Case for Push {
    fn input(&self) -> String {
        format!("push {} onto the heap of {} items {:?}", self.1, self.0.len(), self.0)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let item = Item { value: self.1, number: self.0.len() };
        let push = |items: Vec<Item>| (None, adapter::push_heap(items, item));
        judge(&self.0, self.0.len() + 1, TO_RISE, push).map(drop)
    }
}

/// Pop once from this heap.
pub struct PopHeap(pub Vec<u32>);

impl Case for PopHeap {
    fn input(&self) -> String {
        format!("pop from the heap of {} items {:?}", self.0.len(), self.0)
    }

    fn judge(&self) -> Result<(), Wrong> {
        let expected = self.0.first().copied();
        let actual = judge(&self.0, self.0.len(), TO_SINK, adapter::pop_heap)?;
        if actual == expected {
            Ok(())
        } else {
            Err(Wrong::new(format!("{expected:?}"), format!("{actual:?}")))
        }
    }
}

/// Join once in a heap of these sorted nodes, ranked 1, 2, 3, …, giving the parent this rank.
pub struct JoinHeap(pub Vec<Node>, pub i32);

impl Case for JoinHeap {
    fn input(&self) -> String {
        format!("join with rank {} in a heap of {}, ranked 1, 2, ...", self.1, shown(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let before: Vec<Ranked> =
            self.0.iter().cloned().zip(1..).map(|(node, rank)| Ranked { node, rank }).collect();
        let mut expected = before.clone();
        let mut swapped = None;
        if let [left, right, ..] = &self.0[..] {
            expected.drain(..2);
            expected.insert(0, Ranked { node: parent(left.clone(), right.clone()), rank: self.1 });
            swapped = Some(parent(right.clone(), left.clone()));
        }

        let mut actual = adapter::join_smallest(&before, self.1);
        let key = |item: &Ranked| (item.node.weight(), item.rank);
        let is_heap = is_in_order(&actual.iter().map(key).collect::<Vec<_>>());
        // Any heap of the right items will do.
        expected.sort_by_key(key);
        actual.sort_by_key(key);
        if actual == expected && is_heap {
            return Ok(());
        }

        let remark = if is_heap { "" } else { ", not in heap order" };
        let is_swapped = actual.iter().any(|item| Some(&item.node) == swapped.as_ref());
        Err(Wrong::new(with_ranks(&expected), with_ranks(&actual) + remark)
            .suspect("too-few-to-join", self.0.len() < 2)
            .suspect("left-and-right-swapped", is_swapped)
            .suspect("heap-order", !is_heap)
            .suspect("rank-not-given", actual.iter().all(|item| item.rank != self.1)))
    }
}

/// `[a:1, b:2], ranked [1, 2]`.
fn with_ranks(items: &[Ranked]) -> String {
    let nodes: Vec<Node> = items.iter().map(|item| item.node.clone()).collect();
    let ranks: Vec<i32> = items.iter().map(|item| item.rank).collect();
    format!("{}, ranked {ranks:?}", shown(&nodes))
}
