//! Tasks B1, B2, B3 and B5. Lists are laid out and read back by hand, so that
//! no task is judged through another.

use std::mem::ManuallyDrop;

use encode::Node;
use encode::lab::join::join_lightest;
use encode::lab::queue::{Entry, Queue};
use fastrand::Rng;
use huffman::Weight;
use huffman::symbol::spell;
use support::check::{Case, HEAP, Wrong};
use support::inputs;

/// Leaves with these weights, named from `first` on.
pub fn nodes(first: u8, weights: &[Weight]) -> Vec<Node> {
    (first..).zip(weights).map(|(symbol, &weight)| Node::Leaf { symbol, weight }).collect()
}

/// `count` nodes of both kinds, lightest first, that weigh up to `heaviest`.
pub fn sorted_nodes(rng: &mut Rng, count: usize, heaviest: Weight) -> Vec<Node> {
    let symbols =
        if count <= 26 { inputs::letters(rng, count) } else { inputs::symbols(rng, count) };
    let node = |symbol: u8| {
        let leaf = Node::Leaf { symbol, weight: rng.u128(..=heaviest) };
        if rng.u8(..4) > 0 { leaf } else { parent(leaf, Node::Leaf { symbol: b'Z', weight: 0 }) }
    };
    by_weight(symbols.into_iter().map(node).collect())
}

pub fn parent(left: Node, right: Node) -> Node {
    Node::Branch { weight: left.weight() + right.weight(), left: left.into(), right: right.into() }
}

/// The sort is stable: among equal weights the order stays.
fn by_weight(mut nodes: Vec<Node>) -> Vec<Node> {
    nodes.sort_by_key(Node::weight);
    nodes
}

/// A queue that is never dropped, so that task B5 plays no part.
fn lay_out(nodes: impl DoubleEndedIterator<Item = Node>) -> ManuallyDrop<Queue> {
    let head = nodes.rfold(None, |next, node| Some(Box::new(Entry { node, next })));
    ManuallyDrop::new(Queue { head })
}

fn read_back(queue: &Queue) -> Vec<Node> {
    let entries = std::iter::successors(queue.head.as_deref(), |entry| entry.next.as_deref());
    entries.map(|entry| entry.node.clone()).collect()
}

fn name(node: &Node) -> String {
    match node {
        Node::Leaf { symbol, .. } => spell(*symbol),
        Node::Branch { left, right, .. } => format!("({} {})", name(left), name(right)),
    }
}

/// `[a:1, (b c):5]`.
pub fn shown(nodes: &[Node]) -> String {
    let each: Vec<String> = nodes.iter().map(|n| format!("{}:{}", name(n), n.weight())).collect();
    format!("[{}]", each.join(", "))
}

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
        let mut queue = lay_out(self.0.iter().cloned());
        self.1.iter().for_each(|node| queue.insert(node.clone()));
        let newest_first = self.1.iter().rev().chain(&self.0).cloned().collect();
        compare(&by_weight(newest_first), &read_back(&queue), "nodes-lost")
    }
}

/// Pop until this list is empty, and once more.
pub struct Pop(pub Vec<Node>);

impl Case for Pop {
    fn input(&self) -> String {
        format!("pop everything from the queue {}, and pop again", shown(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let mut queue = lay_out(self.0.iter().cloned());
        for turn in 0..=self.0.len() {
            let (popped, left) = (Vec::from_iter(queue.pop()), read_back(&queue));
            let (first, rest) = self.0[turn..].split_at(usize::from(turn < self.0.len()));
            if popped != first || left != rest {
                let outcome = |popped: &[Node], left: &[Node]| {
                    format!("pop {} gives {} and leaves {}", turn + 1, shown(popped), shown(left))
                };
                return Err(Wrong::new(outcome(first, rest), outcome(&popped, &left))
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
        let mut queue = lay_out(self.0.iter().cloned());
        for _ in 0..self.1 {
            let before = read_back(&queue);
            join_lightest(&mut queue);
            let came = read_back(&queue);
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
        let leaf = |index: usize| Node::Leaf { symbol: index as u8, weight: index as Weight };
        let node = |index: usize| match index % 100 {
            1 => parent(leaf(0), leaf(index)),
            _ => leaf(index),
        };
        drop(ManuallyDrop::into_inner(lay_out((0..self.0).map(node))));
        HEAP.allocated().saturating_sub(before)
    }
}
