//! `ADJUST=`: extensions, partners, points for the questions and marks by hand, kept in a
//! file or a folder of the instructor's.

mod cells;
mod columns;
mod partners;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use grader::marking::{Remark, Urgency};
use walkdir::WalkDir;

use super::addressees::{Addressee, Addressees};
pub use super::adjustments::Adjustments;
use super::adjustments::{Adjustment, Change, MarkedAnswer};
use crate::archives::file_names::extension;
use crate::notes::under;
use crate::spreadsheet::{Row, Sheet};
use cells::{Cell, Titled};
use columns::{REASON, SUBMISSION};

const UNUSED: &str = "Not used, of what ADJUST has";

const NOT_READ: &str = "Not read, since only the CSV files at the top of ADJUST are";

const NO_FILES: &str = "ADJUST has no CSV file, so nothing was adjusted";

const NOT_UTF_8: &str = "ADJUST is not UTF-8, and was read as Windows-1252. If the reasons come \
    out garbled, save it as CSV UTF-8";

const TWICE: &str = "Two files of ADJUST make the same change, and both count. If one is a copy, \
    delete it";

/// All that ADJUST says.
#[derive(Default)]
pub(crate) struct Decisions {
    /// By the students' labels.
    pub by_label: BTreeMap<String, Adjustments>,
    /// What of it was not used.
    pub remarks: Vec<Remark>,
}

/// The points on offer for the questions.
pub(crate) struct Worth {
    pub in_all: f64,
    /// It is empty if they are worth none.
    pub each: Vec<f64>,
}

/// What the file at `path` says of each of the `class`, by their labels. The questions
/// are worth `question_points`.
pub fn read(
    path: &Path,
    class: Addressees<'_>,
    question_points: f64,
) -> Result<BTreeMap<String, Adjustments>> {
    let worth = Worth { in_all: question_points, each: Vec::new() };
    Ok(Decisions::read(path, class, &worth)?.by_label)
}

/// Like [`read`], from the file's `bytes`.
pub fn parse(
    bytes: &[u8],
    class: Addressees<'_>,
    question_points: f64,
) -> Result<BTreeMap<String, Adjustments>> {
    let worth = Worth { in_all: question_points, each: Vec::new() };
    let mut reading = Reading::new(class, &worth);
    reading.add_file("ADJUST", bytes)?;
    Ok(reading.finish()?.by_label)
}

impl Decisions {
    /// Those in the file or the folder at `path`, on the `class`.
    pub fn read(path: &Path, class: Addressees<'_>, worth: &Worth) -> Result<Self> {
        let cannot_use = |path: &Path| format!("cannot use the adjustments in {}", path.display());
        let mut reading = Reading::new(class, worth);
        let mut files = vec![path.to_owned()];
        if path.is_dir() {
            files = sheets_in(path, &mut reading.remarks).with_context(|| cannot_use(path))?;
        }
        for file in files {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            let bytes = fs::read(&file).with_context(|| cannot_use(&file))?;
            reading.add_file(&name, &bytes).with_context(|| cannot_use(&file))?;
        }
        reading.finish().with_context(|| cannot_use(path))
    }
}

/// The CSV files in `folder`, by name. Whatever else is there goes in `remarks`.
fn sheets_in(folder: &Path, remarks: &mut Vec<Remark>) -> Result<Vec<PathBuf>> {
    let mut sheets = Vec::new();
    for entry in WalkDir::new(folder).min_depth(1).max_depth(1).sort_by_file_name() {
        let path = entry?.into_path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        // The system's own files, and the lock that a spreadsheet keeps beside an open one.
        if name.starts_with(['.', '~']) {
            continue;
        }
        if path.is_file() && extension(&name) == "csv" {
            sheets.push(path);
        } else {
            remarks.push(under(NOT_READ, Urgency::NeedsALook, name));
        }
    }
    if sheets.is_empty() {
        remarks.push(under(NO_FILES, Urgency::NeedsALook, ""));
    }
    Ok(sheets)
}

/// What the files have said so far.
struct Reading<'a> {
    class: Addressees<'a>,
    worth: &'a Worth,
    said: BTreeMap<Addressee, Vec<Said>>,
    remarks: Vec<Remark>,
}

/// A cell, with what stands beside it.
struct Said {
    cell: Cell,
    file: String,
    line: usize,
    /// It is empty for all but the first cell of a row.
    reason: String,
    /// For the points of a question, the fingerprint of the answer that was marked.
    seen: Option<String>,
}

impl<'a> Reading<'a> {
    fn new(class: Addressees<'a>, worth: &'a Worth) -> Self {
        Self { class, worth, said: BTreeMap::new(), remarks: Vec::new() }
    }

    fn add_file(&mut self, file: &str, bytes: &[u8]) -> Result<()> {
        let is_header = |row: &Row| row.find(SUBMISSION).is_some() && row.cells.len() > 1;
        let sheet = Sheet::with_header(bytes, is_header)?
            .context("it has no header; begin it with the line submission,change,total,reason")?;
        for title in columns::unused(&sheet, self.worth)? {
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
                let seen =
                    if let Cell::Points(index, _) = cell { row.answer_seen(index) } else { None };
                let reason = reason.take().unwrap_or_default().into();
                self.add(&addressee, who, Said { cell, file: file.into(), line, reason, seen })?;
            }
        }
        Ok(())
    }

    /// Adds what is `new` of `addressee`, who is called `who`, unless another cell disagrees.
    fn add(&mut self, addressee: &Addressee, who: &str, new: Said) -> Result<()> {
        let theirs = self.said.entry(addressee.clone()).or_default();
        let name = new.cell.name();
        for Said { cell, file, line, .. } in theirs.iter().filter(|old| old.cell.name() == name) {
            match &name {
                Some(name) if *cell != new.cell => {
                    bail!(
                        "{who} has {name} already, on line {line} of {file}, and the two differ; keep only one"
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
    fn finish(mut self) -> Result<Decisions> {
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
    fn add_to(self, theirs: &mut Adjustments) {
        let Self { cell, file, reason, seen, .. } = self;
        let reasons = match cell {
            Cell::Change(change) => {
                let is_repeated = matches!(change, Change::Total(_)) && theirs.total().is_some();
                if !is_repeated {
                    theirs.rows.push(Adjustment { change, reason });
                }
                return;
            }
            Cell::DaysLate(_) | Cell::Extension(_) | Cell::WorkOf(_) => &mut theirs.on_the_hand_in,
            _ => &mut theirs.on_the_questions,
        };
        if !reason.is_empty() && !reasons.contains(&reason) {
            reasons.push(reason);
        }

        match cell {
            Cell::DaysLate(time) => theirs.days_late = Some(time),
            Cell::Extension(time) => theirs.extension = Some(time),
            Cell::Questions(points) => theirs.questions = Some(points),
            Cell::Points(index, points) => {
                let answer = theirs.by_question.entry(index).or_default();
                *answer =
                    MarkedAnswer { points: Some(points), remark: answer.remark.take(), file, seen };
            }
            Cell::Remark(index, text) => {
                theirs.by_question.entry(index).or_default().remark = Some(text)
            }
            Cell::Change(_) | Cell::WorkOf(_) => {}
        }
    }
}
