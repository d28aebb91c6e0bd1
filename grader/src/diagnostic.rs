//! What the compiler says, cut down to what helps.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::failure::{Details, Failure, excerpt};
use crate::process::{Limits, Run};

/// One of the compiler's errors or warnings.
#[derive(Clone, Debug, Deserialize)]
pub struct Diagnostic {
    /// `error` or `warning`.
    pub level: String,
    /// As the compiler would print it.
    pub rendered: String,
    #[serde(default)]
    pub(crate) message: String,
    code: Option<Code>,
    spans: Vec<Span>,
}

#[derive(Clone, Debug, Deserialize)]
struct Code {
    code: String,
}

/// A stretch of source that a diagnostic points at.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Span {
    file_name: String,
    pub byte_start: usize,
    line_start: usize,
    is_primary: bool,
    label: Option<String>,
    text: Vec<Line>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Clone, Debug, Deserialize)]
struct Line {
    text: String,
    highlight_start: usize,
    highlight_end: usize,
}

#[derive(Clone, Debug, Deserialize)]
struct Expansion {
    span: Span,
}

/// How cargo wraps a diagnostic.
#[derive(Deserialize)]
struct Wrapped {
    message: Diagnostic,
}

/// All that the compiler said, when it found errors in the code.
#[derive(Debug, thiserror::Error)]
#[error("the code does not compile")]
pub(crate) struct Rejected(pub String);

impl Span {
    pub fn file(&self) -> String {
        self.file_name.replace('\\', "/")
    }

    /// Its first line, whole.
    pub fn line(&self) -> &str {
        self.text.first().map_or("", |line| &line.text)
    }

    /// For code that a macro made, where the macro was used.
    fn written(&self) -> &Self {
        self.expansion.as_ref().map_or(self, |expansion| expansion.span.written())
    }
}

impl Diagnostic {
    /// Such as `E0499`. A syntax error has none.
    pub(crate) fn code(&self) -> &str {
        self.code.as_ref().map_or("", |code| &code.code)
    }

    /// What it points at, the main place first.
    pub(crate) fn spans(&self) -> impl Iterator<Item = &Span> {
        let those =
            |is_primary| self.spans.iter().filter(move |span| span.is_primary == is_primary);
        those(true).chain(those(false)).map(Span::written)
    }

    /// The file and line that it is about.
    pub fn place(&self) -> Option<(String, usize)> {
        self.spans().next().map(|span| (span.file(), span.line_start))
    }

    /// It, to be quoted in a failure, without any tour of the standard library.
    pub fn details(&self) -> Details {
        let at = self.place().and_then(|(file, line)| excerpt(&format!("{file}:{line}"), 1));
        let (own, _) =
            self.rendered.split_once("help: the following").unwrap_or((&self.rendered, ""));
        Details { printed: excerpt(own.trim_end_matches([' ', '=']), 20), at, ..Details::default() }
    }

    /// The headline and the lines at fault, with none of the compiler's advice.
    pub(crate) fn without_advice(&self) -> Option<String> {
        let file = self.place()?.0;
        let is_advice = |label: &str| {
            ["help:", "consider", "clone", "`Copy`"].iter().any(|w| label.contains(w))
        };
        let mut spans: Vec<&Span> = self.spans.iter().filter(|span| span.file() == file).collect();
        spans
            .retain(|span| span.is_primary || span.label.as_deref().is_some_and(|l| !is_advice(l)));
        spans.sort_by_key(|span| (span.line_start, !span.is_primary));
        spans.dedup_by(|a, b| {
            a.byte_start == b.byte_start
                && a.is_primary
                && b.is_primary
                && a.label.as_deref().is_none_or(is_advice)
        });
        let mut text = self.rendered.lines().next()?.to_owned();
        for group in spans.chunk_by(|a, b| a.line_start == b.line_start) {
            let line = group[0].line();
            text += &format!("\n{:>3} | {}", group[0].line_start, line.trim());
            let indent = line.chars().take_while(|c| c.is_whitespace()).count();
            for span in group {
                let Line { highlight_start: start, highlight_end: end, .. } = span.text.first()?;
                let marks =
                    (if span.is_primary { "^" } else { "-" }).repeat(end.saturating_sub(*start));
                let label = span.label.as_deref().filter(|label| !is_advice(label)).unwrap_or("");
                text += &format!(
                    "\n    | {}{marks} {label}",
                    " ".repeat(start.saturating_sub(indent + 1))
                );
            }
        }
        excerpt(&text.replace(" \n", "\n"), 20)
    }

    /// Whether it is about lab.rs, which pins the signatures.
    pub(crate) fn is_about_a_signature(&self) -> bool {
        self.place().is_some_and(|(file, _)| file.ends_with("src/lab.rs"))
    }

    /// This error as the reason for a failure.
    pub(crate) fn failure(&self) -> Failure {
        let says = |signs: &[&str]| signs.iter().any(|sign| self.message.contains(sign));
        let hint = if self.is_about_a_signature() {
            Some(
                "A name, a signature or a field has changed. Change it back to the one quoted above.",
            )
        } else if says(&["cannot find type", "undeclared type"]) {
            Some("Is an import missing? For example, `use huffman::Bit;` or `use crate::Node;`.")
        } else {
            None
        };
        let (details, hint) = (self.details(), hint.map(String::from));
        Failure { details, hint, ..Failure::of_build("The code does not compile.") }
    }
}

/// The lines of `output` that are JSON for a `T`.
pub fn json_lines<T: DeserializeOwned>(output: &str) -> impl Iterator<Item = T> {
    output.lines().filter_map(|line| serde_json::from_str(line).ok())
}

/// The diagnostics in the output of cargo or of rustc.
pub fn diagnostics(output: &str) -> impl Iterator<Item = Diagnostic> {
    json_lines(output).chain(json_lines::<Wrapped>(output).map(|line| line.message))
}

/// The error in `output` that is least likely to follow from another: one of
/// syntax or a name defined twice, then a changed signature, then the first.
pub(crate) fn first_error(output: &str) -> Option<Diagnostic> {
    let errors = diagnostics(output).filter(|d| d.level == "error" && d.place().is_some());
    errors.min_by_key(|error| {
        let is_in_lab = error.place().is_some_and(|(file, _)| file.contains("src/lab/"));
        let is_basic = is_in_lab && ["", "E0428", "E0592"].contains(&error.code());
        (!is_basic, !error.is_about_a_signature(), !is_in_lab)
    })
}

/// Why a compilation failed, if the fault is in the code.
pub fn compile_failure(run: &Run, limits: &Limits) -> Option<Failure> {
    if let Some(stopped) = Failure::of_ending(run, limits).filter(|_| run.ending.is_err()) {
        return Some(Failure::of_build(format!("The compiler was stopped. {}", stopped.problem)));
    }
    Some(first_error(&run.output)?.failure())
}
