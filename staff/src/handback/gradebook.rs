//! A learning system's export of its grades, with the column that is to be filled.

use anyhow::{Context, Result, bail};

use crate::spreadsheet::{Row, Sheet, number, to_hundredths};
use crate::systems::{self, Export, MarkColumn, Person, System};

const UNKNOWN: &str = "it is not an export that can be matched. Canvas's needs the column ID and \
    the row Points Possible, Blackboard's the column Username, Brightspace's First Name and Last \
    Name or a login, and each a column for the lab. From Moodle, take the assignment's grading \
    worksheet, graded in points and not on a scale";

/// What a cell holds if nothing is known of a student's work.
pub(super) const BLANK: [&str; 2] = ["", "-"];

/// An export, with one column chosen.
pub struct Gradebook {
    pub(super) system: &'static dyn System,
    pub(super) export: Export,
    /// The chosen column's title.
    pub(super) title: String,
    /// What it is out of.
    pub(super) maximum: f64,
    /// The title that was asked for, where there is no choice.
    pub(super) unused_choice: Option<String>,
    column: usize,
    has_decimal_comma: bool,
    sheet: Sheet,
}

/// How a total becomes the mark in a gradebook's column.
#[derive(Clone, Copy)]
pub struct Scale {
    pub maximum: f64,
    /// Whether the system takes no mark above that.
    is_capped: bool,
}

impl Scale {
    /// The mark for this `share` of the lab's maximum, to two places.
    pub fn mark_for(self, share: f64) -> f64 {
        let mark = self.uncapped(share);
        if self.is_capped { mark.min(self.maximum) } else { mark }
    }

    /// The same, even above the maximum.
    pub fn uncapped(self, share: f64) -> f64 {
        to_hundredths(share * self.maximum)
    }
}

impl Gradebook {
    /// Reads an export. `wanted` is the title of a column, needed if it has several.
    pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Self> {
        let recognise = |header: &Row, rows: &[Row]| {
            systems::ALL.iter().copied().find_map(|it| Some((it, it.read_export(header, rows)?)))
        };
        let (sheet, (system, export)) = Sheet::read(bytes, recognise)?.context(UNKNOWN)?;
        let (wanted, unused) =
            if export.titles_name_assignments { (wanted, None) } else { (None, wanted) };
        let column = choose_column(&export.mark_columns, &sheet.header, wanted)?;
        let MarkColumn { title, maximum: written, .. } = column;
        let Some(maximum) = number(written).filter(|&maximum| maximum > 0.0) else {
            bail!(
                "the maximum of {title} is `{written}`, not a plain number above 0; give the \
                 column its points in {}, show it as a score, and export it again, or write the \
                 number in this file",
                system.name()
            );
        };
        Ok(Self {
            system,
            title: title.clone(),
            maximum,
            unused_choice: unused.map(String::from),
            column: column.index,
            has_decimal_comma: has_decimal_comma(&sheet, &export.mark_columns, written),
            export,
            sheet,
        })
    }

    /// The line of the file that `person` is on.
    pub(super) fn line_of(&self, person: &Person) -> usize {
        self.sheet.rows[person.row].line
    }

    /// What the cell of `person` holds already.
    pub(super) fn cell_of(&self, person: &Person) -> &str {
        self.sheet.rows[person.row].text(self.column)
    }

    pub(super) fn scale(&self) -> Scale {
        Scale { maximum: self.maximum, is_capped: self.export.above_maximum.is_lowered }
    }

    /// Why the cell of `person` takes no mark, if it takes none. It may say something that a
    /// mark would erase, such as `EX` for excused.
    pub(super) fn obstacle_for(&self, person: &Person) -> Option<String> {
        let cell = self.cell_of(person);
        let mut words = self.export.awaiting_a_mark.iter();
        let awaits_a_mark = BLANK.contains(&cell) || words.any(|it| cell.starts_with(it));
        if person.is_locked {
            Some("is locked".into())
        } else if !awaits_a_mark && number(cell).is_none() {
            Some(format!("holds {cell}"))
        } else {
            None
        }
    }

    /// The file to import, with these people's `marks` and nobody else's. Any other
    /// cell would undo what has been changed since the export, and an empty one could
    /// erase a mark.
    pub(super) fn upload(&self, marks: &[(&Person, f64)]) -> Vec<u8> {
        let point = if self.has_decimal_comma { "," } else { "." };
        let mut cells = Vec::new();
        for (person, mark) in marks {
            cells.push((person.row, mark.to_string().replace('.', point)));
        }
        let mut columns = self.export.uploaded_columns.clone();
        columns.insert(self.column);
        self.sheet.extract(&columns, self.column, &cells)
    }
}

/// The only one of `columns` that has the title or the whole heading `wanted`.
fn choose_column<'c>(
    columns: &'c [MarkColumn],
    header: &Row,
    wanted: Option<&str>,
) -> Result<&'c MarkColumn> {
    let is_wanted = |text: &str| {
        wanted.is_none_or(|wanted| wanted.trim().to_lowercase() == text.to_lowercase())
    };
    let is_meant = |it: &&MarkColumn| is_wanted(&it.title) || is_wanted(header.text(it.index));
    let meant: Vec<&MarkColumn> = columns.iter().filter(is_meant).collect();
    if let [only] = meant[..] {
        return Ok(only);
    }
    let problem = match wanted {
        Some(title) => format!("no single column is called {title}"),
        None => "several columns could be meant".into(),
    };
    let all: String = columns.iter().map(|it| format!("\n  {}", header.text(it.index))).collect();
    bail!("{problem}; give COLUMN= the title of one of these:{all}");
}

/// The first number with decimals decides: the `maximum`, or else a mark. If there is
/// none, semicolons between the cells are the sign.
fn has_decimal_comma(sheet: &Sheet, columns: &[MarkColumn], maximum: &str) -> bool {
    let marks = sheet.rows.iter().flat_map(|row| columns.iter().map(|it| row.text(it.index)));
    for text in [maximum].into_iter().chain(marks) {
        if number(text).is_some()
            && let Some(point) = text.rmatches(['.', ',']).next()
        {
            return point == ",";
        }
    }
    sheet.separator == ';'
}
