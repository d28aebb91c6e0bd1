//! Names that students chose, made fit for a note.

use grader::marking::excerpt;

/// The first few of `names` as a phrase, if there are any.
pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    let mut names = names.into_iter();
    let first: Vec<String> =
        names.by_ref().take(4).filter_map(|n| excerpt(n.as_ref(), 1)).collect();
    let more = Some(names.count()).filter(|&more| more > 0).map(|more| format!(" and {more} more"));
    (!first.is_empty()).then(|| first.join(", ") + &more.unwrap_or_default())
}

/// The note that `best` was chosen over `others`, if there are any.
pub fn preferred(best: &str, others: impl IntoIterator<Item = impl AsRef<str>>) -> Option<String> {
    listed(others).map(|others| format!("Graded {best}, not {others}."))
}

/// `text` on one line, with each sentence cut to size.
pub fn printable(text: &str) -> String {
    Vec::from_iter(text.split(". ").take(8).filter_map(|part| excerpt(part, 1)))
        .join(". ")
        .replace('\n', " ")
}
