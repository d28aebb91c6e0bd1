//! Explaining a wrong walk: the mistake that would give its result, and where it went astray.

use huffman::symbol::spell;
use huffman::{Bit, Code};
use support::check::Wrong;

use super::super::tree::opposite;
use super::{ALL_AT_ONCE, Outcome, Walk};

/// How many columns a picture has on each side of the bit that it marks.
const COLUMNS_AROUND: usize = 26;

/// A mistake whose result can be worked out.
#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    SwapsLeftAndRight,
    StaysAtTheLeaf,
    GoesBackToStart,
    BeginsAtTheRoot,
    ReturnsTheRoot,
    ClearsTheOutput,
    LooksBeforeTheStep,
    LooksInsteadOfAStep,
    ForgetsEachStep,
}

/// Each of them, with its key in the rubric's hints.
const FLAWS: [(Flaw, &str); 9] = [
    (Flaw::SwapsLeftAndRight, "left-and-right-swapped"),
    (Flaw::StaysAtTheLeaf, "no-return-to-the-root"),
    (Flaw::GoesBackToStart, "return-to-start"),
    (Flaw::BeginsAtTheRoot, "state-lost-between-chunks"),
    (Flaw::ReturnsTheRoot, "state-lost-between-chunks"),
    (Flaw::ClearsTheOutput, "output-cleared"),
    (Flaw::LooksBeforeTheStep, "last-symbol-dropped"),
    (Flaw::LooksInsteadOfAStep, "bit-spent-on-a-leaf"),
    (Flaw::ForgetsEachStep, "place-forgotten"),
];

impl Walk {
    /// Why the `actual` outcome of these `chunks` is not the `expected` one.
    pub(super) fn diagnose(
        &self,
        chunks: &[&[Bit]],
        expected: &Outcome,
        actual: &Outcome,
    ) -> Wrong {
        let mut wrong = Wrong::new(expected.in_words(), actual.in_words());
        if self.repeats > 1 {
            return wrong;
        }
        wrong = wrong.drawn(self.picture(self.bit_astray(expected, actual)));
        // With odd symbols, or if the only later call has no bits, something else could
        // give the same results.
        let has_only_an_empty_call_more = matches!(chunks, [_, []]) && expected.end.is_ok();
        if !self.message.iter().all(u8::is_ascii_lowercase) || has_only_an_empty_call_more {
            return wrong;
        }

        for (flaw, mistake) in FLAWS {
            wrong = wrong.suspect(mistake, *actual == self.outcome_with(flaw, chunks));
        }
        let lacks_the_last = expected.out.split_last().is_some_and(|(_, rest)| actual.out == rest);
        let runs_out_of_bits = chunks.len() > 1 && actual.end == Err(chunks[0].len());
        let is_plain = chunks.len() == 1 && expected.end.is_ok();
        wrong
            .suspect("dead-end-ignored", expected.end.is_err() && actual.end.is_ok())
            .suspect("false-dead-end", expected.end.is_ok() && runs_out_of_bits)
            .suspect("output-withheld", expected.end.is_err() && actual.end == expected.end)
            .suspect("dead-end-misreported", expected.end.is_err())
            .suspect("nothing-pushed", is_plain && actual.out.is_empty() && actual.end.is_ok())
            .suspect("last-symbol-dropped", is_plain && lacks_the_last)
    }

    /// What comes of `chunks` with this `flaw`, worked out from the codes.
    fn outcome_with(&self, flaw: Flaw, chunks: &[&[Bit]]) -> Outcome {
        let mut out = Vec::new();
        let mut path = Code::new();
        for chunk in chunks {
            if flaw == Flaw::BeginsAtTheRoot {
                path = Code::new();
            } else if flaw == Flaw::ClearsTheOutput {
                out.clear();
            }
            let start = path.clone();
            for (index, &bit) in chunk.iter().enumerate() {
                // Only a walk that looks too late finds itself on a leaf here.
                if flaw != Flaw::StaysAtTheLeaf
                    && let Some(symbol) = self.symbol_at(&path)
                {
                    out.push(symbol);
                    path = Code::new();
                    if flaw == Flaw::LooksInsteadOfAStep {
                        continue;
                    }
                }

                path.push(if flaw == Flaw::SwapsLeftAndRight { opposite(bit) } else { bit });
                if !self.tree.codes.iter().any(|(_, code)| code.starts_with(&path)) {
                    return Outcome { out, end: Err(index) };
                }

                let looks_late =
                    matches!(flaw, Flaw::LooksBeforeTheStep | Flaw::LooksInsteadOfAStep);
                if !looks_late && let Some(symbol) = self.symbol_at(&path) {
                    out.push(symbol);
                    path = match flaw {
                        Flaw::StaysAtTheLeaf => path,
                        Flaw::GoesBackToStart => start.clone(),
                        _ => Code::new(),
                    };
                }
                if flaw == Flaw::ForgetsEachStep {
                    path = start.clone();
                }
            }
            if flaw == Flaw::ReturnsTheRoot {
                path = Code::new();
            }
        }
        Outcome { out, end: Ok(path) }
    }

    fn symbol_at(&self, path: &Code) -> Option<u8> {
        self.tree.codes.iter().find(|(_, code)| code == path).map(|(symbol, _)| *symbol)
    }

    /// The index of the first bit that is sure to have gone wrong.
    fn bit_astray(&self, expected: &Outcome, actual: &Outcome) -> usize {
        let right = expected.out.iter().zip(&actual.out).take_while(|(a, b)| a == b).count();
        let start = self.tree.bits(&self.message[..right]).len();
        let Some(&symbol) = self.message.get(right) else {
            // All the symbols came, so it is the dead end, or else the last bit.
            let leads_on = |steps: &usize| {
                self.tree.codes.iter().any(|(_, code)| code.starts_with(&self.tail[..*steps]))
            };
            let steps = (1..self.tail.len()).take_while(leads_on).count();
            return if self.tail.is_empty() { start.saturating_sub(1) } else { start + steps };
        };
        let code = self.tree.bits(&[symbol]);
        // Another symbol shows where the two ways part. With none, the leaf was missed.
        let taken = actual.out.get(right).map_or(code.clone(), |&other| self.tree.bits(&[other]));
        let shared = code.iter().zip(&taken).take_while(|(a, b)| a == b).count();
        start + shared.min(code.len() - 1)
    }

    /// The bits around the one that went `astray`, below the symbols that they stand for.
    fn picture(&self, astray: usize) -> String {
        let mut groups: Vec<(String, Code)> =
            self.message.iter().map(|&s| (spell(s), self.tree.bits(&[s]))).collect();
        groups.push((String::new(), self.tail.clone()));

        let mut symbols = String::new();
        let mut bits = String::new();
        let mut marked_column = 0;
        let mut index = 0;
        for (name, code) in groups {
            let column = bits.len().max(symbols.len());
            symbols = format!("{symbols:column$}{name} ");
            bits = format!("{bits:column$}");
            for bit in &code {
                if index == astray {
                    marked_column = bits.len();
                }
                bits += &bit.to_string();
                index += 1;
                if index % self.chunk == 0 {
                    bits.push('|');
                }
            }
            bits.push(' ');
        }

        let first = marked_column.saturating_sub(COLUMNS_AROUND);
        let part = |row: &str| row.chars().skip(first).take(2 * COLUMNS_AROUND).collect::<String>();
        let legend = if self.chunk == ALL_AT_ONCE { "" } else { " (| ends a call)" };
        let indent = " ".repeat(marked_column - first);
        format!(
            "symbols  {}\nbits     {}\n         {indent}^ astray here{legend}",
            part(&symbols).trim_end(),
            part(&bits).trim_end()
        )
    }
}
