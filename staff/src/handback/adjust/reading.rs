//! Gathering the rows of all the files by student, and refusing those that disagree.

use std::collections::BTreeMap;

use anyhow::{Context, Result, bail, ensure};
use grader::marking::{Remark, Urgency};

use super::cells::{Cell, Titled};
use super::columns::{self, REASON, SUBMISSION};
use super::{Decisions, Worth};
use crate::handback::addressees::{Addressee, Addressees};
use crate::handback::adjustments::{Adjustment, Adjustments, Change, OnAnAnswer};
use crate::notes::under;
use crate::spreadsheet::{Row, Sheet};

const UNUSED: &str = "Not used, of what ADJUST has";

const NOT_UTF_8: &str = "ADJUST is not UTF-8, and was read as Windows-1252. If the reasons come \
    out garbled, save it as CSV UTF-8";

const TWICE: &str = "Two files of ADJUST make the same change, and both count. If one is a copy, \
    delete it";

/// What the files have said so far.
pub struct Reading<'a> {
    class: Addressees<'a>,
    worth: &'a Worth,
    said: BTreeMap<Addressee, Vec<Said>>,
    pub remarks: Vec<Remark>,
}

/// A cell, with what stands beside it.
struct Said {
    cell: Cell,
    file: String,
    line: usize,
    /// It is empty for all but the first cell of a row.
    reason: String,
    /// For a cell on one question, the fingerprint of the answer that was marked.
    seen: Option<String>,
}

impl<'a> Reading<'a> {
    pub fn new(class: Addressees<'a>, worth: &'a Worth) -> Self {
        Self { class, worth, said: BTreeMap::new(), remarks: Vec::new() }
    }

    pub fn add_file(&mut self, file: &str, bytes: &[u8]) -> Result<()> {
        let is_header = |row: &Row| row.find(SUBMISSION).is_some() && row.cells.len() > 1;
        let sheet = Sheet::with_header(bytes, is_header)?
            .context("it has no header; begin it with the line submission,change,total,reason")?;
        for title in columns::check_titles(&sheet, self.worth)? {
            let text = format!("The column \"{title}\" of {file}");
            self.remarks.push(under(UNUSED, Urgency::Informs, text));
        }
        if sheet.saved.is_guessed() {
            self.remarks.push(under(NOT_UTF_8, Urgency::NeedsALook, file));
        }
        for row in &sheet.rows {
            self.add_row(file, &sheet, row).with_context(|| format!("line {}", row.line))?;
        }
        Ok(())
    }

    fn add_row(&mut self, file: &str, sheet: &Sheet, row: &Row) -> Result<()> {
        let line = row.line;
        let row = Titled::new(sheet, row)?;
        let cells = row.cells(&self.class, self.worth)?;
        if cells.is_empty() {
            ensure!(
                columns::may_list_the_class(sheet, self.worth),
                "it has neither a change nor a total; give one, or delete the row"
            );
            if row.text(REASON).is_some() {
                let text =
                    format!("The reason on line {line} of {file}, which has no points beside it");
                self.remarks.push(under(UNUSED, Urgency::Informs, text));
            }
            return Ok(());
        }

        let who = row.text(SUBMISSION).unwrap_or_default();
        for addressee in self.class.called(who)? {
            let mut reason = row.text(REASON);
            for cell in cells.iter().cloned() {
                let seen = match cell {
                    Cell::Points(index, _) | Cell::Remark(index, _) => row.answer_seen(index),
                    _ => None,
                };
                let reason = reason.take().unwrap_or_default().into();
                self.add(&addressee, who, Said { cell, file: file.into(), line, reason, seen })?;
            }
        }
        Ok(())
    }

    /// Adds what is `new` of `addressee`, who is called `who`, unless another cell disagrees.
    fn add(&mut self, addressee: &Addressee, who: &str, new: Said) -> Result<()> {
        let theirs = self.said.entry(addressee.clone()).or_default();
        let name = new.cell.name_if_unique();
        for Said { cell, file, line, .. } in theirs.iter().filter(|old| old.is_on_the_same_as(&new))
        {
            match &name {
                Some(name) if *cell != new.cell => {
                    bail!(
                        "{who} has {name} already, on line {line} of {file}, and the two differ; \
                         keep only one"
                    )
                }
                None if *cell == new.cell && *file != new.file => {
                    let text =
                        format!("Line {line} of {file}, and line {} of {}.", new.line, new.file);
                    let name = self.class.name_of(addressee);
                    self.remarks.push(under(TWICE, Urgency::NeedsALook, text).about(&name));
                }
                _ => {}
            }
        }
        theirs.push(new);
        Ok(())
    }

    /// Only now is it known who has a total or a partner, whatever the order of the rows.
    pub fn finish(mut self) -> Result<Decisions> {
        let mut by_addressee = BTreeMap::new();
        let mut partners = BTreeMap::new();
        for (addressee, said) in self.said {
            let mut theirs = Adjustments::default();
            for one in said {
                if let Cell::WorkOf(partner) = &one.cell {
                    partners.insert(addressee.clone(), partner.clone());
                }
                one.add_to(&mut theirs);
            }
            by_addressee.insert(addressee, theirs);
        }
        let mut decisions = Decisions { by_label: BTreeMap::new(), remarks: self.remarks };
        decisions.place(by_addressee, &partners, &mut self.class)?;
        Ok(decisions)
    }
}

impl Said {
    /// The marks for a first answer and for a resubmitted one are not on the same thing.
    fn is_on_the_same_as(&self, other: &Self) -> bool {
        let answers_differ = self.seen.is_some() && other.seen.is_some() && self.seen != other.seen;
        self.cell.name_if_unique() == other.cell.name_if_unique() && !answers_differ
    }

    fn add_to(self, theirs: &mut Adjustments) {
        let Self { cell, file, reason, seen, .. } = self;
        match &cell {
            Cell::Change(_) => {}
            Cell::DaysLate(_) | Cell::Extension(_) | Cell::WorkOf(_) => {
                add_once(&mut theirs.on_the_hand_in, &reason);
            }
            _ => add_once(&mut theirs.on_the_questions, &reason),
        }
        match cell {
            // The same total may be given twice.
            Cell::Change(Change::Total(_)) if theirs.total().is_some() => {}
            Cell::Change(change) => theirs.rows.push(Adjustment { change, reason }),
            Cell::DaysLate(time) => theirs.days_late = Some(time),
            Cell::Extension(time) => theirs.extension = Some(time),
            Cell::Questions(points) => theirs.questions = Some(points),
            Cell::Points(question, points) => {
                theirs.points.push(OnAnAnswer { question, value: points, file, seen });
            }
            Cell::Remark(question, text) => {
                theirs.remarks.push(OnAnAnswer { question, value: text, file, seen });
            }
            // partners.rs sets that, once it is known who is in the class.
            Cell::WorkOf(_) => {}
        }
    }
}

fn add_once(reasons: &mut Vec<String>, reason: &str) {
    if !reason.is_empty() && !reasons.iter().any(|known| known == reason) {
        reasons.push(reason.into());
    }
}
