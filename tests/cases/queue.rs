//! Tasks B1, B2, B3 and B5.

use support::check::{Case, HEAP, Wrong};

use super::lab::lab;
use super::node::{Node, by_weight, parent, shown};

/// `lost` is the mistake to name if nodes are missing.
fn compare(expected: &[Node], came: &[Node], lost: &'static str) -> Result<(), Wrong> {
    if came == expected {
        return Ok(());
    }
    let has_all = came.len() == expected.len() && expected.iter().all(|node| came.contains(node));
    Err(Wrong::new(shown(expected), shown(came))
        .suspect("ties-on-the-wrong-side", has_all && came.is_sorted_by_key(Node::weight))
        .suspect("queue-not-sorted", has_all)
        .suspect(lost, came.len() < expected.len()))
}

/// Into the first list, insert the nodes of the second, one by one.
pub struct Insert(pub Vec<Node>, pub Vec<Node>);

impl Case for Insert {
    fn input(&self) -> String {
        format!("insert {} into the queue {}", shown(&self.1), shown(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let came = lab().insert(&self.0, &self.1);
        let newest_first = self.1.iter().rev().chain(&self.0).cloned().collect();
        compare(&by_weight(newest_first), &came, "nodes-lost")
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
            let (popped, left) = lab().pop(&self.0[turn..]);
            let popped = popped.as_slice();
            let (first, rest) = self.0[turn..].split_at(usize::from(turn < self.0.len()));
            if popped != first || left != rest {
                let outcome = |popped: &[Node], left: &[Node]| {
                    format!("pop {} gives {} and leaves {}", turn + 1, shown(popped), shown(left))
                };
                return Err(Wrong::new(outcome(first, rest), outcome(popped, &left))
                    .suspect("nodes-lost", popped == first && left.len() < rest.len())
                    .suspect("node-not-removed", popped == first && left.len() > rest.len()));
            }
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
        let mut came = self.0.clone();
        for _ in 0..self.1 {
            let before = came;
            came = lab().join_lightest(&before);
            let [first, second, rest @ ..] = &before[..] else {
                compare(&before, &came, "too-few-to-join")?;
                continue;
            };
            let with = |left: &Node, right: &Node| {
                by_weight([&[parent(left.clone(), right.clone())], rest].concat())
            };
            let expected = with(first, second);
            let is_new =
                |node: &Node| node.symbols() == parent(first.clone(), second.clone()).symbols();
            let weight = came.iter().find(|node| is_new(node)).map(Node::weight);
            compare(&expected, &came, "node-not-put-back").map_err(|wrong| match weight {
                _ if came == with(second, first) => wrong.suspect("left-and-right-swapped", true),
                Some(weight) => {
                    wrong.suspect("parent-weight", weight != first.weight() + second.weight())
                }
                None if came.len() == 1
                    && !rest.is_empty()
                    && came[0].weight() == before.iter().map(Node::weight).sum() =>
                {
                    Wrong::new(shown(&expected), shown(&came)).suspect("joined-too-often", true)
                }
                None => wrong,
            })?;
        }
        Ok(())
    }
}

/// Drop a queue of this many entries.
pub struct Free(pub usize);

impl Case for Free {
    fn input(&self) -> String {
        format!("drop a queue of length {}", self.0)
    }

    fn judge(&self) -> Result<(), Wrong> {
        // The test runner may allocate a little meanwhile, but not every time.
        match (0..3).map(|_| self.leak()).find(|&leaked| leaked == 0).unwrap_or_else(|| self.leak())
        {
            0 => Ok(()),
            leaked => Err(Wrong::new("all of it freed", format!("{leaked} bytes still in use"))
                .suspect("entries-leaked", true)),
        }
    }
}

impl Free {
    /// The bytes that are not given back.
    fn leak(&self) -> usize {
        let before = HEAP.allocated();
        lab().drop_queue(self.0);
        HEAP.allocated().saturating_sub(before)
    }
}
