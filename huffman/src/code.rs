//! Bits, and the sequences of them that stand for symbols.

use std::fmt::{self, Write};
use std::ops::Deref;
use std::str::FromStr;

/// One step down the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bit {
    /// Go left.
    Zero,
    /// Go right.
    One,
}

impl From<bool> for Bit {
    fn from(is_one: bool) -> Self {
        if is_one { Self::One } else { Self::Zero }
    }
}

impl fmt::Display for Bit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char(match self {
            Self::Zero => '0',
            Self::One => '1',
        })
    }
}

/// A path from the root, first step first.
///
/// It reads like a slice of [`Bit`], so `code.len()`, `code[0]` and
/// `code.iter()` all work, and it prints as `0110`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(Vec<Bit>);

impl Code {
    /// The longest code that a tree with 256 leaves can give.
    pub const MAX_LEN: usize = 255;

    /// The empty path, which leads to the root.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a step at the end.
    pub fn push(&mut self, bit: Bit) {
        self.0.push(bit);
    }

    /// Takes back the last step.
    pub fn pop(&mut self) -> Option<Bit> {
        self.0.pop()
    }

    /// A copy of this path with one more step at the end.
    #[must_use]
    pub fn followed_by(&self, bit: Bit) -> Self {
        self.iter().copied().chain([bit]).collect()
    }
}

impl Deref for Code {
    type Target = [Bit];

    fn deref(&self) -> &[Bit] {
        &self.0
    }
}

impl<'a> IntoIterator for &'a Code {
    type Item = &'a Bit;
    type IntoIter = std::slice::Iter<'a, Bit>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl FromIterator<Bit> for Code {
    fn from_iter<I: IntoIterator<Item = Bit>>(bits: I) -> Self {
        Self(bits.into_iter().collect())
    }
}

/// A character that is neither `0` nor `1` stood in a code.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is neither 0 nor 1")]
pub struct NotABit(pub char);

impl FromStr for Code {
    type Err = NotABit;

    fn from_str(text: &str) -> Result<Self, NotABit> {
        text.chars()
            .map(|digit| match digit {
                '0' => Ok(Bit::Zero),
                '1' => Ok(Bit::One),
                other => Err(NotABit(other)),
            })
            .collect()
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|bit| bit.fmt(f))
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}
