//! Task A1.

use huffman::{Code, CodeTable};
use support::check::{Case, Wrong};

use super::{adapter, compare_codes, listed};

/// One node of a decoder's tree.
pub struct Place {
    /// The bits that lead to it.
    pub path: Code,
    /// The symbol that it holds.
    pub symbol: Option<u8>,
    /// Whether anything is below it.
    pub has_children: bool,
}

/// Rebuild the tree for these codes.
pub struct Rebuild(pub Vec<(u8, Code)>);

impl Case for Rebuild {
    fn input(&self) -> String {
        format!("the table with {}", listed(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let table = CodeTable::new(self.0.clone()).expect("the case is a table");
        let places = adapter::rebuild_tree(&table);
        let mut leaves = Vec::new();
        for place in &places {
            if let Some(symbol) = place.symbol {
                leaves.push((symbol, place.path.clone()));
            }
        }
        compare_codes(&self.0, &leaves)
            .map_err(|wrong| suspect_lost_leaves(wrong, &table, &leaves))?;

        match places[1..].iter().find(|place| place.symbol.is_none() && !place.has_children) {
            Some(bare) => {
                let actual = format!("a node at {}, where no code leads", bare.path);
                Err(Wrong::new("nodes only on the codes' paths", actual)
                    .suspect("extra-nodes", true))
            }
            None => Ok(()),
        }
    }
}

/// Which `leaves` are missing tells why, but only in a small table of letters.
fn suspect_lost_leaves(wrong: Wrong, table: &CodeTable, leaves: &[(u8, Code)]) -> Wrong {
    let is_simple =
        table.iter().all(|(symbol, code)| symbol.is_ascii_lowercase() && code.len() < 8);
    if !is_simple || table.len() <= 2 || leaves.len() >= table.len() {
        return wrong;
    }
    let is_there = |(symbol, code): (u8, &Code)| leaves.contains(&(symbol, code.clone()));
    let has_all_but_the_last = table.iter().take(table.len() - 1).all(is_there);
    let has_the_last = table.iter().last().is_some_and(is_there);
    wrong
        .suspect("last-symbol-dropped", has_all_but_the_last)
        .suspect("child-replaced", has_the_last)
}
