//! Task A1.

use huffman::{Code, CodeTable};
use support::check::{Case, Wrong};

use super::lab::lab;
use super::{compare_codes, listed};

/// Rebuild the tree for these codes.
pub struct Rebuild(pub Vec<(u8, Code)>);

impl Case for Rebuild {
    fn input(&self) -> String {
        format!("the table with {}", listed(&self.0))
    }

    fn judge(&self) -> Result<(), Wrong> {
        let table = CodeTable::new(self.0.clone()).expect("the case is a table");
        let places = lab().rebuild_tree(&table);
        let leaves: Vec<(u8, Code)> =
            places.iter().filter_map(|place| Some((place.symbol?, place.path.clone()))).collect();
        let is_short = self.0.len() > 2 && leaves.len() < self.0.len();
        let kept = table.iter().map(|(symbol, code)| leaves.contains(&(symbol, code.clone())));
        let kept: Vec<bool> = kept.collect();
        let is_lab_sized = self.0.iter().all(|(s, code)| s.is_ascii_lowercase() && code.len() < 8);
        compare_codes(&self.0, &leaves).map_err(|wrong| {
            let only_last = is_lab_sized && is_short && !kept[..kept.len() - 1].contains(&false);
            wrong
                .suspect("last-symbol-dropped", only_last)
                .suspect("child-replaced", is_lab_sized && is_short && kept.last() == Some(&true))
        })?;

        match places[1..].iter().find(|place| place.symbol.is_none() && !place.has_children) {
            Some(bare) => {
                let came = format!("a node at {}, where no code leads", bare.path);
                Err(Wrong::new("nodes only on the codes' paths", came).suspect("extra-nodes", true))
            }
            None => Ok(()),
        }
    }
}
