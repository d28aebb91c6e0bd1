//! `--trace`: the first codes, each with the symbol that the lab's walk gives.

use std::io;

use decode::Node;
use decode::lab::walk::walk;
use huffman::bits::Packed;
use huffman::cli::Console;
use huffman::{Code, symbol};

/// A whole book would scroll the beginning out of sight.
const MAX_LINES: usize = 200;

/// One very long code should not push every symbol off the screen.
const MAX_CODE_WIDTH: usize = 32;

/// A second walk, a bit at a time, to see where each code ends.
pub struct Tracer<'tree> {
    root: &'tree Node,
    /// `None` once there is no more to show.
    node: Option<&'tree Node>,
    /// The bits since the last symbol, and the offset of the first.
    code: Code,
    offset: usize,
    lines: usize,
    width: usize,
    console: Console,
}

impl<'tree> Tracer<'tree> {
    /// A tracer at the root, for codes of up to `longest` bits.
    pub fn new(root: &'tree Node, longest: usize, console: Console) -> Self {
        let width = longest.clamp("Code".len(), MAX_CODE_WIDTH);
        Self { root, node: Some(root), code: Code::new(), offset: 0, lines: 0, width, console }
    }

    /// Prints the codes that these bits complete.
    pub fn feed(&mut self, run: &Packed) -> io::Result<()> {
        let Some(mut node) = self.node.take() else { return Ok(()) };
        for bit in run.to_bits() {
            self.code.push(bit);
            let mut found = Vec::new();
            match walk(self.root, node, &[bit], &mut found) {
                Ok(next) if self.code.len() <= Code::MAX_LEN => node = next,
                _ => return self.line("(no such code)"),
            }
            if let Some(&symbol) = found.first() {
                self.line(&symbol::name(symbol))?;
            }
            if self.lines == MAX_LINES {
                return Ok(());
            }
        }
        self.node = Some(node);
        Ok(())
    }

    /// Prints a code left unfinished, or how many of all the `symbols` were not shown.
    pub fn finish(mut self, symbols: usize) -> io::Result<()> {
        if !self.code.is_empty() {
            self.line("(unfinished)")?;
        } else if symbols > self.lines {
            self.console.say(format!("… and {} more", symbols - self.lines))?;
        }
        Ok(())
    }

    fn line(&mut self, meaning: &str) -> io::Result<()> {
        let width = self.width;
        if self.lines == 0 {
            self.console.say(format!("Offset  {:width$}  Symbol", "Code"))?;
        }
        let code = std::mem::take(&mut self.code).to_string();
        self.console.say(format!("{:6}  {code:width$}  {meaning}", self.offset))?;
        self.offset += code.len();
        self.lines += 1;
        Ok(())
    }
}
