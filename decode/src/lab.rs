//! The decoder's tasks, one idea to a file.

pub mod rebuild;
pub mod walk;

use huffman::{Bit, CodeTable};

use crate::{DeadEnd, Node};

type Walk = for<'t> fn(&'t Node, &'t Node, &[Bit], &mut Vec<u8>) -> Result<&'t Node, DeadEnd>;

// The programs and the checks rely on these signatures. If the compiler points
// here, one of them has been changed in lab/: change it back.
const _: fn(&CodeTable) -> Node = rebuild::rebuild_tree;
const _: Walk = walk::walk;
