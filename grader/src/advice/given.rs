//! Saying how a student has changed a type or a signature that is given.

use syntax::{Item, ItemId, SourceFile, code_of, tokens};

use super::attempt::Attempt;
use crate::assignment::ItemPath;
use crate::build::Diagnostic;
use crate::submission::Submission;

/// A change that keeps other code from compiling.
pub struct Change {
    /// The `file:line` of the item.
    pub at: String,
    /// What was done, as in "adds the field `len` to `Queue`".
    pub what: String,
    /// What follows from it, and how to undo it.
    pub hint: String,
}

/// A lab file as it was given, and as the student has it.
struct Versions<'a> {
    path: &'a str,
    starter: &'a SourceFile,
    file: &'a SourceFile,
}

/// The change behind `error`, if that is about something given.
pub fn change_behind(error: &Diagnostic, submission: &Submission<'_>) -> Option<Change> {
    if let Some((path, item)) = error.added_drop(submission)
        && let ItemId::Member { owner, .. } = &item.id
    {
        return Some(Change {
            at: format!("{path}:{}", submission.files[path].line_at(item.range.start)),
            what: format!("adds an `impl Drop` to `{owner}`"),
            hint: "No field can be moved out of a type that has a `Drop`. Remove it.".into(),
        });
    }

    let (lab_root, line) = error.place()?;
    let ItemPath { file: path, id } = submission.originals.pinned_at(&lab_root, line)?;
    let nothing = SourceFile::default();
    let starter = &submission.originals.stubs[&path];
    let file = submission.files.get(&path).unwrap_or(&nothing);
    let versions = Versions { path: &path, starter, file };
    let given = starter.item(&id)?;
    let Some(own) = file.item(&id) else {
        return Some(Change {
            at: format!("{path}:1"),
            what: format!("lacks `{id}`"),
            hint: format!("The checks need `{}`. Change it back to that.", starter.head_of(given)),
        });
    };

    if !versions.differ(given, own) {
        Some(versions.impl_line(given, own).unwrap_or_else(|| versions.type_used_by(own)))
    } else if given.keyword == Some("struct") {
        Some(versions.fields(given, own))
    } else {
        Some(versions.signature(given, own))
    }
}

/// A change that `attempt` is built on, although its first error is another: a bound, its
/// signature, or a field.
pub fn change_relied_on(attempt: &Attempt<'_>) -> Option<Change> {
    let submission = attempt.submission;
    let (path, own) = submission.function(&attempt.task.task_id())?;
    let starter = submission.originals.stubs.get(path)?;
    let versions = Versions { path, starter, file: &submission.files[path] };
    let stub = starter.item(&own.id)?;
    if own.impl_header.as_ref().is_some_and(|header| header.contains('+')) {
        return versions.impl_line(stub, own);
    }
    if own.is_closed && versions.differ(stub, own) {
        return Some(versions.signature(stub, own));
    }
    for given in starter.items.iter().filter(|item| item.keyword == Some("struct")) {
        if let Some(changed) = versions.file.item(&given.id)
            && versions.added_field(given, changed).is_some_and(|it| own.mentions.contains(it))
        {
            return Some(versions.fields(given, changed));
        }
    }
    None
}

impl Versions<'_> {
    /// Whether the signature of a function differs, or any part of another item.
    fn differ(&self, given: &Item, own: &Item) -> bool {
        let declaration = |file: &SourceFile, item: &Item| match item.keyword {
            Some("fn" | "impl") => without_names(&file.head_of(item)),
            _ => code_of(&file.outline_of(item)),
        };
        declaration(self.starter, given) != declaration(self.file, own)
    }

    fn place_of(&self, own: &Item) -> String {
        format!("{}:{}", self.path, self.file.line_of(own))
    }

    fn signature(&self, given: &Item, own: &Item) -> Change {
        Change {
            at: self.place_of(own),
            what: format!("changes the signature of `{}`", own.id),
            hint: format!(
                "The programs and the checks call it as it was given. Change it back to `{}`.",
                self.starter.head_of(given)
            ),
        }
    }

    fn impl_line(&self, given: &Item, own: &Item) -> Option<Change> {
        let original = given.impl_header.as_ref()?;
        let changed = own.impl_header.as_ref()?;
        if code_of(original) == code_of(changed) {
            return None;
        }
        let offset = self.file.text[..own.range.start].rfind(changed)?;
        Some(Change {
            at: format!("{}:{}", self.path, self.file.line_at(offset)),
            what: "changes an `impl` line".into(),
            hint: format!(
                "Change it back to `{original}`. The checks use items that have only that, and \
                 so cannot be copied or printed: compare them in place, and move them."
            ),
        })
    }

    /// The item `own` looks as it was given, so a name in it means something else now.
    fn type_used_by(&self, own: &Item) -> Change {
        for alias in self.starter.items.iter().filter(|item| item.keyword == Some("type")) {
            if let Some(changed) = self.file.item(&alias.id)
                && self.differ(alias, changed)
            {
                return Change {
                    at: self.place_of(changed),
                    what: format!("changes the type `{}`", alias.id),
                    hint: format!(
                        "The checks build their own values of it. Change it back to `{}`",
                        self.starter.head_of(alias)
                    ),
                };
            }
        }
        Change {
            at: self.place_of(own),
            what: format!("gives `{}` other types than the lab's", own.id),
            hint: "Remove any type of your own that has the name of one of the lab's, and keep \
                   the `use` lines that were given. The handout shows the lab's types."
                .into(),
        }
    }

    fn added_field(&self, given: &Item, own: &Item) -> Option<&str> {
        let given_fields = self.starter.fields_of(given);
        self.file.fields_of(own).into_iter().find(|field| !given_fields.contains(field))
    }

    fn fields(&self, given: &Item, own: &Item) -> Change {
        let id = &own.id;
        let Some(field) = self.added_field(given, own) else {
            return Change {
                at: self.place_of(own),
                what: format!("changes the fields of `{id}`"),
                hint: format!(
                    "The checks build their own `{id}`, so every task that needs your change loses \
                     its points. Give it back the names and types that it had: `{}`",
                    self.starter.outline_of(given)
                ),
            };
        };
        Change {
            at: self.place_of(own),
            what: format!("adds the field `{field}` to `{id}`"),
            hint: format!(
                "The checks build their own `{id}`, without `{field}`. That is why every task that \
                 uses `{field}` loses its points. Remove the field and its uses: no task needs it."
            ),
        }
    }
}

/// The code of a `signature`, without what a student may choose: the names of its parameters,
/// and a `mut` before one.
fn without_names(signature: &str) -> String {
    let words: Vec<&str> = tokens(signature).iter().map(|token| token.text).collect();
    let mut code = String::new();
    // The colons of a path, as in `std::mem`, come in twos.
    let begins_with_a_name =
        |words: &[&str]| matches!(words, [name, ":", next, ..] if *name != ":" && *next != ":");
    for (index, &word) in words.iter().enumerate() {
        let is_a_name = begins_with_a_name(&words[index..]);
        let is_mut_before_one = word == "mut" && begins_with_a_name(&words[index + 1..]);
        if !is_a_name && !is_mut_before_one {
            code += word;
        }
    }
    code
}
