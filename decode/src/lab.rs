//! The decoder's tasks, one idea to a file.

pub mod rebuild;
pub mod walk;

use ::huffman::{Bit, CodeTable};

use crate::{DeadEnd, Node};

type Walk = for<'t> fn(&'t Node, &'t Node, &[Bit], &mut Vec<u8>) -> Result<&'t Node, DeadEnd>;

// The programs and the checks rely on these signatures. If the compiler points
// here, what the comment names has been changed: change it back.
const _: fn(&CodeTable) -> Node = rebuild::rebuild_tree; // A1
const _: Walk = walk::walk; // A2
