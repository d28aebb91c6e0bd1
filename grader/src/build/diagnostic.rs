//! The compiler's errors and warnings, as it gives them in JSON.

use std::iter;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::assignment::paths;

/// The errors for a name that is defined twice.
const DEFINED_TWICE: [&str; 2] = ["E0428", "E0592"];

/// The error numbers for a name that is not defined.
const UNKNOWN_NAME: [&str; 12] = [
    "E0026", "E0405", "E0412", "E0422", "E0425", "E0432", "E0433", "E0531", "E0560", "E0583",
    "E0599", "E0609",
];

/// The error for a variable or a function that is not there, which the compiler may tell late.
const UNRESOLVED_NAME: &str = "E0425";

/// The error numbers of the borrow checker.
const ABOUT_BORROWS: [&str; 18] = [
    "E0373", "E0381", "E0382", "E0384", "E0499", "E0502", "E0503", "E0505", "E0506", "E0507",
    "E0508", "E0509", "E0510", "E0515", "E0594", "E0596", "E0597", "E0716",
];

/// One of the compiler's errors or warnings.
#[derive(Clone, Debug, Deserialize)]
pub struct Diagnostic {
    /// `error` or `warning`.
    pub level: String,
    /// As the compiler would print it.
    pub rendered: String,
    /// Its first line alone.
    #[serde(default)]
    pub(crate) message: String,
    code: Option<ErrorCode>,
    pub(crate) spans: Vec<Span>,
    #[serde(default)]
    pub(crate) children: Vec<CompilerNote>,
    /// For the first error of a compilation, all of them.
    #[serde(skip)]
    pub(crate) all_errors: Vec<Diagnostic>,
}

/// A `note` or a `help` below a diagnostic.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct CompilerNote {
    pub level: String,
    pub message: String,
    pub spans: Vec<Span>,
}

/// The compiler's stages. An error in one hides those of the later ones.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    Syntax,
    Types,
    Borrows,
}

#[derive(Clone, Debug, Deserialize)]
struct ErrorCode {
    code: String,
}

/// A stretch of source that a diagnostic points at.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Span {
    file_name: String,
    pub byte_start: usize,
    pub byte_end: usize,
    pub line_start: usize,
    pub is_primary: bool,
    pub label: Option<String>,
    /// The lines that it is on.
    pub text: Vec<Line>,
    /// What a `help` would put here.
    pub suggested_replacement: Option<String>,
    suggestion_applicability: Option<String>,
    expansion: Option<Box<Expansion>>,
}

/// A line of source, and the columns of a span in it, counted from 1.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Line {
    pub text: String,
    pub highlight_start: usize,
    pub highlight_end: usize,
}

#[derive(Clone, Debug, Deserialize)]
struct Expansion {
    span: Span,
}

/// How cargo passes a diagnostic on.
#[derive(Deserialize)]
struct FromCargo {
    message: Diagnostic,
}

/// How likely an error is to be the cause of the others, the likeliest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    SyntaxOrDefinedTwice,
    ChangedSignature,
    UnresolvedName,
    InLabFile,
    Elsewhere,
}

impl Stage {
    pub const ALL: [Self; 3] = [Self::Syntax, Self::Types, Self::Borrows];

    /// What a rule of advice calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Types => "types",
            Self::Borrows => "borrows",
        }
    }
}

impl Span {
    pub fn file(&self) -> String {
        self.file_name.replace('\\', "/")
    }

    /// Whether the compiler is sure of its replacement.
    pub fn is_sure(&self) -> bool {
        self.suggestion_applicability.as_deref() == Some("MachineApplicable")
    }

    pub fn is_from_a_macro(&self) -> bool {
        self.expansion.is_some()
    }

    /// For code that a macro made, where the macro was used.
    pub fn as_written(&self) -> &Self {
        match &self.expansion {
            Some(expansion) => expansion.span.as_written(),
            None => self,
        }
    }
}

impl Diagnostic {
    /// Such as `E0499`. A syntax error has none.
    pub(crate) fn code(&self) -> Option<&str> {
        Some(&self.code.as_ref()?.code)
    }

    /// Where the code that it points at was written, the main place first.
    pub(crate) fn places(&self) -> impl Iterator<Item = &Span> {
        let primary = self.spans.iter().filter(|span| span.is_primary);
        let others = self.spans.iter().filter(|span| !span.is_primary);
        primary.chain(others).map(Span::as_written)
    }

    /// The file and line that it is about.
    pub fn place(&self) -> Option<(String, usize)> {
        self.places().next().map(|span| (span.file(), span.line_start))
    }

    /// The code and the types that its message and its labels have in backticks. Unlike the
    /// words around them, those are much the same in each version of the compiler.
    pub(crate) fn quotations(&self) -> impl Iterator<Item = &str> {
        let labels = self.spans.iter().filter_map(|span| span.label.as_ref());
        iter::once(&self.message).chain(labels).flat_map(|text| text.split('`').skip(1).step_by(2))
    }

    /// Whether `other` says the same of the same line.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        self.message == other.message && self.place() == other.place()
    }

    pub(crate) fn stage(&self) -> Stage {
        match self.code() {
            None => Stage::Syntax,
            Some(code) if ABOUT_BORROWS.contains(&code) => Stage::Borrows,
            Some(_) => Stage::Types,
        }
    }

    /// Whether it says that a name is not defined.
    pub(crate) fn is_about_an_unknown_name(&self) -> bool {
        match self.code() {
            Some(code) => UNKNOWN_NAME.contains(&code),
            None => self.message.starts_with("cannot find macro"),
        }
    }

    /// Whether it is about lab.rs, which pins the signatures.
    pub(crate) fn is_about_a_signature(&self) -> bool {
        self.place().is_some_and(|(file, _)| paths::is_lab_root(&file))
    }

    fn precedence(&self) -> Precedence {
        let is_in_lab_file = self.place().is_some_and(|(file, _)| paths::is_lab_file(&file));
        if is_in_lab_file && self.code().is_none_or(|code| DEFINED_TWICE.contains(&code)) {
            Precedence::SyntaxOrDefinedTwice
        } else if self.is_about_a_signature() {
            Precedence::ChangedSignature
        } else if is_in_lab_file && self.code() == Some(UNRESOLVED_NAME) {
            Precedence::UnresolvedName
        } else if is_in_lab_file {
            Precedence::InLabFile
        } else {
            Precedence::Elsewhere
        }
    }
}

/// The lines of `output` that are JSON for a `T`.
pub fn json_lines<T: DeserializeOwned>(output: &str) -> impl Iterator<Item = T> {
    output.lines().filter_map(|line| serde_json::from_str(line).ok())
}

/// The diagnostics in the output of cargo or of rustc.
pub fn diagnostics(output: &str) -> impl Iterator<Item = Diagnostic> {
    json_lines(output).chain(json_lines::<FromCargo>(output).map(|line| line.message))
}

/// The error in the code that is least likely to follow from another in `output`.
pub(super) fn first_error(output: &str) -> Option<Diagnostic> {
    let errors = diagnostics(output).filter(|it| it.level == "error" && it.place().is_some());
    let all_errors: Vec<Diagnostic> = errors.collect();
    let first = all_errors.iter().min_by_key(|error| error.precedence())?.clone();
    Some(Diagnostic { all_errors, ..first })
}

/// The errors in `output` as the compiler would print them, and any lines that are no JSON.
pub(super) fn error_messages(output: &str) -> String {
    let errors = diagnostics(output).filter(|it| it.level == "error").map(|it| it.rendered);
    let plain_lines = output.lines().filter(|line| !line.starts_with('{')).map(String::from);
    errors.chain(plain_lines).collect::<Vec<_>>().join("\n")
}
