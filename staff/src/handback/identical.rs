//! Submissions that are the same, byte for byte.

use std::collections::BTreeMap;

use grader::marking::{Remark, Urgency};

use super::marks::Marks;
use crate::notes::under;

const IDENTICAL: &str = "The code that these wrote is identical, byte for byte. That proves \
    nothing: they may be a pair, or have done one short task in the same way";

/// A remark for each set of such submissions in `class`. What was handed in once, for a
/// pair or a group, is one submission.
pub fn among(class: &[Marks<'_>]) -> Vec<Remark> {
    let mut by_code: BTreeMap<u128, Vec<&Marks<'_>>> = BTreeMap::new();
    for marks in class.iter().filter(|marks| marks.circumstances.partner.is_none()) {
        if let Some(code) = marks.circumstances.written_code {
            by_code.entry(code).or_default().push(marks);
        }
    }

    let mut remarks = Vec::new();
    for alike in by_code.into_values() {
        let first = alike[0].student.origins();
        if alike.iter().any(|marks| marks.student.origins() != first) {
            let names: Vec<String> = alike.iter().map(|marks| marks.addressee()).collect();
            remarks.push(under(IDENTICAL, Urgency::NeedsALook, names.join("; ")));
        }
    }
    remarks
}
