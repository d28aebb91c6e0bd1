//! Tasks D1, D2 and D3: the same priority queue, kept as a binary heap.

use crate::Ranked;

/// Items waiting their turn, smallest first.
///
/// `items` is a binary tree written out level by level: the children of index
/// `i` are at `2 * i + 1` and `2 * i + 2`. It is in *heap order*: no item is
/// smaller than its parent, so the smallest of all is at index 0.
#[derive(Debug)]
pub struct Heap<T> {
    /// Public, so that a check can lay out a heap and read it back.
    pub items: Vec<T>,
}

impl<T: Ord> Heap<T> {
    /// Task D1: adds `item`, so that `items` stays in heap order.
    ///
    /// Items come in any order, and equal ones are all kept. The work is
    /// logarithmic: for each level of the tree, make at most 3 comparisons, and
    /// change at most one place of `items`.
    pub fn push(&mut self, item: T) {
        // BEGIN SOLUTION D1
        let mut child = self.items.len();
        self.items.push(item);
        while child > 0 {
            let parent = (child - 1) / 2;
            if self.items[parent] <= self.items[child] {
                break;
            }
            self.items.swap(parent, child);
            child = parent;
        }
        // END SOLUTION
    }

    /// Task D2: removes a smallest item, and returns it.
    ///
    /// The others stay, in heap order. An empty heap gives `None`. The work is
    /// logarithmic: for each level of the tree, make at most 6 comparisons, and
    /// change at most one place of `items`.
    pub fn pop(&mut self) -> Option<T> {
        // BEGIN SOLUTION D2
        if self.items.is_empty() {
            return None;
        }
        let smallest = self.items.swap_remove(0);
        let mut parent = 0;
        loop {
            let children = (2 * parent + 1..self.items.len()).take(2);
            match children.min_by_key(|&child| &self.items[child]) {
                Some(child) if self.items[child] < self.items[parent] => {
                    self.items.swap(parent, child);
                    parent = child;
                }
                _ => return Some(smallest),
            }
        }
        // END SOLUTION
    }
}

/// Task D3: replaces the two smallest nodes in `heap` with their parent.
///
/// The parent is as in task B3: it weighs as much as the two together, and the
/// first one popped is its left child. It enters the heap with `rank`, which
/// settles its ties. A heap with fewer than two nodes is left as it was.
pub fn join_smallest(heap: &mut Heap<Ranked>, rank: i32) {
    // BEGIN SOLUTION D3
    let Some(first) = heap.pop() else { return };
    let Some(second) = heap.pop() else {
        heap.push(first);
        return;
    };
    let node = crate::Node::Branch {
        weight: first.node.weight() + second.node.weight(),
        left: Box::new(first.node),
        right: Box::new(second.node),
    };
    heap.push(Ranked { node, rank });
    // END SOLUTION
}
