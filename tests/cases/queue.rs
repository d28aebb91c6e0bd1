//! Tasks B1, B2, B3 and B5.

use huffman::Weight;
use support::check::{Case, HEAP, Wrong};

use super::adapter;
use super::node::{Node, by_weight, parent, shown};

const TRIES_TO_FREE: usize = 4;

/// `lost` is the mistake to name if nodes are missing.
fn compare(expected: &[Node], actual: &[Node], lost: &'static str) -> Result<(), Wrong> {
    if actual == expected {
        return Ok(());
    }
    let has_all =
        actual.len() == expected.len() && expected.iter().all(|node| actual.contains(node));
    Err(Wrong::new(shown(expected), shown(actual))
        .suspect("ties-on-the-wrong-side", has_all && actual.is_sorted_by_key(Node::weight))
        .suspect("queue-not-sorted", has_all)
        .suspect(lost, actual.len() < expected.len()))
}

/// Into the first list, insert the nodes of the second, one by one.
pub struct Insert(pub Vec<Node>, pub Vec<Node>);

impl Case for Insert {
    fn input(&self) -> String {
        format!("insert {} into the queue {}", shown(&self.1), shown(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let actual = adapter::insert(&self.0, &self.1);
        // A new node goes before its equals, and the sort keeps that order.
        let newest_first = self.1.iter().rev().chain(&self.0).cloned().collect();
        compare(&by_weight(newest_first), &actual, "nodes-lost")
    }
}

/// Pop until this list is empty, and once more.
pub struct Pop(pub Vec<Node>);

impl Case for Pop {
    fn input(&self) -> String {
        format!("pop everything from the queue {}, and pop again", shown(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        for turn in 0..=self.0.len() {
            let queue = &self.0[turn..];
            let expected_node = queue.first();
            let expected_rest = queue.get(1..).unwrap_or_default();
            let (node, rest) = adapter::pop(queue);
            let has_right_node = node.as_ref() == expected_node;
            if has_right_node && rest == expected_rest {
                continue;
            }
            let say = |node: Option<Node>, rest: &[Node]| {
                format!(
                    "pop {} gives {} and leaves {}",
                    turn + 1,
                    shown(node.as_slice()),
                    shown(rest)
                )
            };
            return Err(Wrong::new(say(expected_node.cloned(), expected_rest), say(node, &rest))
                .suspect("nodes-lost", has_right_node && rest.len() < expected_rest.len())
                .suspect("node-not-removed", has_right_node && rest.len() > expected_rest.len()));
        }
        Ok(())
    }
}

/// Call `join_lightest` this many times on this list.
pub struct Join(pub Vec<Node>, pub usize);

impl Case for Join {
    fn input(&self) -> String {
        let times = if self.1 == 1 { "once".into() } else { format!("{} times", self.1) };
        format!("join {times} in the queue {}", shown(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let mut before = self.0.clone();
        for _ in 0..self.1 {
            let after = adapter::join_lightest(&before);
            judge_one_join(&before, &after)?;
            before = after;
        }
        Ok(())
    }
}

fn judge_one_join(before: &[Node], after: &[Node]) -> Result<(), Wrong> {
    let [first, second, rest @ ..] = before else {
        return compare(before, after, "too-few-to-join");
    };
    let queue_with = |new: Node| by_weight([&[new], rest].concat());
    let joined = parent(first.clone(), second.clone());
    let expected = queue_with(joined.clone());
    let Err(wrong) = compare(&expected, after, "node-not-put-back") else { return Ok(()) };

    if after == queue_with(parent(second.clone(), first.clone())) {
        return Err(wrong.suspect("left-and-right-swapped", true));
    }
    if let Some(new) = after.iter().find(|node| node.symbols() == joined.symbols()) {
        return Err(wrong.suspect("parent-weight", new.weight() != joined.weight()));
    }
    let total: Weight = before.iter().map(Node::weight).sum();
    if !rest.is_empty() && after.len() == 1 && after[0].weight() == total {
        // The queue is too short, but nothing is lost.
        return Err(Wrong::new(shown(&expected), shown(after)).suspect("joined-too-often", true));
    }
    Err(wrong)
}

/// Drop a queue of this many entries.
pub struct Free(pub usize);

impl Case for Free {
    fn input(&self) -> String {
        format!("drop a queue of length {}", self.0)
    }

    fn judge(&self) -> Result<(), Wrong> {
        // The test runner may allocate a little meanwhile, but not every time.
        let mut leaked = 0;
        for _ in 0..TRIES_TO_FREE {
            leaked = self.leak();
            if leaked == 0 {
                return Ok(());
            }
        }
        Err(Wrong::new("all of it freed", format!("{leaked} bytes still in use"))
            .suspect("entries-leaked", true))
    }
}

impl Free {
    /// The bytes that are not given back.
    fn leak(&self) -> usize {
        let before = HEAP.allocated();
        adapter::drop_queue(self.0);
        HEAP.allocated().saturating_sub(before)
    }
}
