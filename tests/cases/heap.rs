//! Tasks D1, D2 and D3. Work is counted, not timed.

use std::cell::Cell;
use std::cmp::Ordering;

use fastrand::Rng;
use support::check::{Case, Wrong};

use super::lab::lab;
use super::node::{Node, Ranked, parent, shown};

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
        let parent = index.checked_sub(1).map_or(1, |before| values[before / 2]);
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
    after.iter().chain(&taken).for_each(|item| seen[item.number] = true);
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
        let push = |items: Vec<Item>| (None, lab().push_heap(items, item));
        judge(&self.0, self.0.len() + 1, 3, push).map(drop)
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
        let came = judge(&self.0, self.0.len(), 6, |items| lab().pop_heap(items))?;
        if came == expected {
            Ok(())
        } else {
            Err(Wrong::new(format!("{expected:?}"), format!("{came:?}")))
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
        let mut expected: Vec<Ranked> =
            self.0.iter().cloned().zip(1..).map(|(node, rank)| Ranked { node, rank }).collect();
        let after = lab().join_smallest(&expected, self.1);
        let order = |item: &Ranked| (item.node.weight(), item.rank);
        let keys: Vec<_> = after.iter().map(order).collect();
        let is_heap = is_in_order(&keys);
        if let [left, right, ..] = &self.0[..] {
            expected
                .splice(..2, [Ranked { node: parent(left.clone(), right.clone()), rank: self.1 }]);
        }
        let [expected, came] = [expected, after].map(|mut items| {
            items.sort_by_key(order);
            items.into_iter().map(|item| (item.node, item.rank)).collect::<(Vec<Node>, Vec<i32>)>()
        });
        if came == expected && is_heap {
            return Ok(());
        }
        let is_swapped =
            matches!(&self.0[..], [a, b, ..] if came.0.contains(&parent(b.clone(), a.clone())));
        let say =
            |(nodes, ranks): &(Vec<Node>, Vec<i32>)| format!("{}, ranked {ranks:?}", shown(nodes));
        Err(Wrong::new(
            say(&expected),
            say(&came) + if is_heap { "" } else { ", not in heap order" },
        )
        .suspect("too-few-to-join", self.0.len() < 2)
        .suspect("left-and-right-swapped", is_swapped)
        .suspect("heap-order", !is_heap)
        .suspect("rank-not-given", !came.1.contains(&self.1)))
    }
}
