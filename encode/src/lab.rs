//! The encoder's tasks, one idea to a file.

pub mod codes;
pub mod count;
pub mod heap;
pub mod join;
pub mod queue;
pub mod ratio;

use ::huffman::{Code, Counts};

use crate::{Node, Ranked};

// The programs and the checks rely on these signatures and fields. If the
// compiler points here, what the comment names has been changed: change it back.
const _: () = {
    let _: fn() -> queue::Queue = queue::Queue::new; // Queue::new
    let _: fn(&mut queue::Queue, Node) = queue::Queue::insert; // B1
    let _: fn(&mut queue::Queue) -> Option<Node> = queue::Queue::pop; // B2
    let _: fn(&mut queue::Queue) = join::join_lightest; // B3
    let _: fn(&Node) -> Vec<(u8, Code)> = codes::generate_codes; // B4
    let _: fn(&[u8], &mut Counts) = count::count; // C1
    let _: fn(u64, u64) -> Option<f64> = ratio::compression_ratio; // C2
    let _: fn(&mut heap::Heap<Ranked>, i32) = heap::join_smallest; // D3
};

fn _fields<T>(node: Node, [next, head]: [Option<Box<queue::Entry>>; 2], items: Vec<T>) {
    let _ = queue::Entry { node, next }; // Entry
    let _ = queue::Queue { head }; // Queue
    let _ = heap::Heap { items }; // Heap
}

fn _for_any_item<T: Ord>() {
    let _: fn(&mut heap::Heap<T>, T) = heap::Heap::push; // D1
    let _: fn(&mut heap::Heap<T>) -> Option<T> = heap::Heap::pop; // D2
}
