//! Saying how a student has changed a type or a signature that is given.

use crate::assignment::ItemPath;
use crate::build::Diagnostic;
use crate::submission::Submission;
use crate::syntax::SourceFile;

/// A change that makes lab.rs refuse to compile.
pub struct Change {
    /// The `file:line` of the item.
    pub at: String,
    /// What was done, as in "adds the field `len` to `Queue`".
    pub what: String,
    /// What follows from it, and how to undo it.
    pub hint: String,
}

/// The change behind `error`, if that is about something given.
pub fn change_behind(error: &Diagnostic, submission: &Submission<'_>) -> Option<Change> {
    let (lab_root, line) = error.place()?;
    let ItemPath { file: path, id } = submission.originals.pinned_at(&lab_root, line)?;
    let starter = &submission.originals.stubs[&path];
    let given = starter.item(&id)?;
    let nothing = SourceFile::default();
    let file = submission.files.get(&path).unwrap_or(&nothing);

    let Some(own) = file.item(&id) else {
        return Some(Change {
            at: format!("{path}:1"),
            what: format!("lacks `{id}`"),
            hint: format!("The checks need `{}`. Change it back to that.", starter.head_of(given)),
        });
    };
    let at = format!("{path}:{}", file.line_of(own));
    if given.keyword != Some("struct") {
        let hint = format!(
            "The programs and the checks call it as it was given. Change it back to `{}`.",
            starter.head_of(given)
        );
        return Some(Change { at, what: format!("changes the signature of `{id}`"), hint });
    }

    let given_fields = starter.fields_of(given);
    let added = file.fields_of(own).into_iter().find(|field| !given_fields.contains(field));
    Some(match added {
        Some(field) => Change {
            at,
            what: format!("adds the field `{field}` to `{id}`"),
            hint: format!(
                "The checks build their own `{id}`, without `{field}`. That is why every task that \
                 uses `{field}` loses its points. Remove the field and its uses: no task needs it."
            ),
        },
        None => Change {
            at,
            what: format!("changes the fields of `{id}`"),
            hint: format!(
                "The checks build their own `{id}`, so every task that needs your change loses its \
                 points. Make its fields `pub` again, with the names and types that were given."
            ),
        },
    })
}
