//! One walk through a whole file, a run of bits at a time.

use std::cell::OnceCell;
use std::ptr;

use anyhow::{Result, anyhow, ensure};
use decode::lab::walk::walk;
use decode::{DeadEnd, Node};
use huffman::bits::Packed;

use crate::cache::Cache;

/// This many bits take the plain walk before the cache is built, so that on
/// small inputs a debug print in `walk` shows what really happens.
const PLAIN_BITS: u64 = 1_000_000;

/// How far decoding has come.
pub struct Decoder<'tree> {
    root: &'tree Node,
    node: &'tree Node,
    bits: u64,
    cache: OnceCell<Option<Cache<'tree>>>,
    scratch: Vec<u8>,
    out: Vec<u8>,
}

impl<'tree> Decoder<'tree> {
    /// A decoder at the root, before the first bit.
    pub fn new(root: &'tree Node) -> Self {
        Self {
            root,
            node: root,
            bits: 0,
            cache: OnceCell::new(),
            scratch: Vec::new(),
            out: Vec::new(),
        }
    }

    /// Decodes the next bits, and returns the symbols that they complete.
    pub fn feed(&mut self, run: &Packed) -> Result<&[u8]> {
        self.out.clear();
        let plain = match self.look_up(&run.octets) {
            Some(node) => {
                self.node = node;
                self.bits += 8 * run.octets.len() as u64;
                run.rest.clone()
            }
            None => {
                self.out.clear();
                run.to_bits()
            }
        };
        self.node =
            walk(self.root, self.node, &plain, &mut self.out).map_err(|DeadEnd { index }| {
                let offset = self.bits + index as u64;
                anyhow!("bit offset {offset}: the bits match no code; is the table the right one?")
            })?;
        self.bits += plain.len() as u64;
        Ok(&self.out)
    }

    fn look_up(&mut self, octets: &[u8]) -> Option<&'tree Node> {
        if self.bits < PLAIN_BITS {
            return None;
        }
        let cache = self.cache.get_or_init(|| Cache::new(self.root)).as_ref()?;
        cache.walk(self.node, octets, &mut self.scratch, &mut self.out)
    }

    /// Checks that the last code was whole, and returns the number of bits.
    pub fn finish(self) -> Result<u64> {
        ensure!(
            ptr::eq(self.node, self.root),
            "bit offset {}: the bits end inside a code; the file is cut short, \
             or the table is not the right one",
            self.bits
        );
        Ok(self.bits)
    }
}
