//! The encoder's tasks, one idea to a file.

pub mod codes;
pub mod count;
pub mod join;
pub mod queue;
pub mod ratio;

use huffman::{Code, Counts};

use crate::Node;
use queue::{Entry, Queue};

// The programs and the checks rely on these signatures and fields. If the
// compiler points here, one of them has been changed in lab/: change it back.
const _: () = {
    let _: fn() -> Queue = Queue::new;
    let _: fn(&mut Queue, Node) = Queue::insert;
    let _: fn(&mut Queue) -> Option<Node> = Queue::pop;
    let _: fn(&mut Queue) = join::join_lightest;
    let _: fn(&Node) -> Vec<(u8, Code)> = codes::generate_codes;
    let _: fn(&[u8], &mut Counts) = count::count;
    let _: fn(u64, u64) -> Option<f64> = ratio::compression_ratio;
    let _ =
        |node: Node, next: Option<Box<Entry>>| Queue { head: Some(Box::new(Entry { node, next })) };
};
