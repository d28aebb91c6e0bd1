//! The code table: which bits stand for which symbol.

use std::collections::BTreeMap;

use crate::symbol::name;
use crate::{Code, Counts};

/// A code for each of some symbols. No code is empty, and none is a prefix of
/// another, so a stream of them can be read in only one way.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CodeTable(BTreeMap<u8, Code>);

/// Why some codes do not make a table.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum TableError {
    /// This symbol was given two codes.
    #[error("the symbol '{}' is listed twice", name(*.0))]
    Repeated(u8),
    /// This symbol's code is empty, or longer than [`Code::MAX_LEN`].
    #[error("the code of '{}' has {} bits, but a code has 1 to 255", name(*.0), .1)]
    Length(u8, usize),
    /// One symbol's code begins, or equals, another's.
    #[error(
        "the code of '{}' ({}) is a prefix of the code of '{}' ({}), so the two cannot be told apart",
        name(.short.0), .short.1, name(.long.0), .long.1
    )]
    Prefix {
        /// The symbol and code that end first.
        short: (u8, Code),
        /// The symbol and code that go on.
        long: (u8, Code),
    },
}

/// This byte is in the input but not in the table.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("the byte '{}' (0x{:02x}) has no code", name(*.0), .0)]
pub struct NoCode(pub u8);

impl CodeTable {
    /// Checks that `codes`, in any order, make a table.
    pub fn new(codes: impl IntoIterator<Item = (u8, Code)>) -> Result<Self, TableError> {
        let mut table = BTreeMap::new();
        for (symbol, code) in codes {
            if !(1..=Code::MAX_LEN).contains(&code.len()) {
                return Err(TableError::Length(symbol, code.len()));
            }
            if table.insert(symbol, code).is_some() {
                return Err(TableError::Repeated(symbol));
            }
        }

        // In dictionary order, a prefix comes just before a code that it begins.
        let mut sorted: Vec<(u8, &Code)> =
            table.iter().map(|(&symbol, code)| (symbol, code)).collect();
        sorted.sort_by_key(|&(_, code)| code);
        for neighbours in sorted.windows(2) {
            let (short_symbol, short) = neighbours[0];
            let (long_symbol, long) = neighbours[1];
            if long.starts_with(short) {
                return Err(TableError::Prefix {
                    short: (short_symbol, short.clone()),
                    long: (long_symbol, long.clone()),
                });
            }
        }
        Ok(Self(table))
    }

    /// The code of `symbol`, if it has one.
    pub fn get(&self, symbol: u8) -> Option<&Code> {
        self.0.get(&symbol)
    }

    /// Each symbol with its code, in byte order.
    pub fn iter(&self) -> impl Iterator<Item = (u8, &Code)> {
        self.0.iter().map(|(&symbol, code)| (symbol, code))
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no symbols at all, as for an empty input.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The length of the longest code, or 0 for an empty table.
    pub fn longest(&self) -> usize {
        self.0.values().map(|code| code.len()).max().unwrap_or(0)
    }

    /// How many bits an input with these counts takes.
    pub fn cost(&self, counts: &Counts) -> Result<u64, NoCode> {
        let mut bits = 0;
        for (symbol, &count) in (0..=u8::MAX).zip(counts) {
            if count > 0 {
                let code = self.get(symbol).ok_or(NoCode(symbol))?;
                bits += count * code.len() as u64;
            }
        }
        Ok(bits)
    }
}
