//! What the compiler says, cut down to what helps.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::failure::{Details, Failure, excerpt};
use crate::process::{Limits, Run};

/// One of the compiler's errors or warnings.
#[derive(Debug, Deserialize)]
pub struct Diagnostic {
    /// `error` or `warning`.
    pub level: String,
    /// As the compiler would print it.
    pub rendered: String,
    spans: Vec<Span>,
}

#[derive(Debug, Deserialize)]
struct Span {
    file_name: String,
    line_start: usize,
    is_primary: bool,
}

/// How cargo wraps a diagnostic.
#[derive(Deserialize)]
struct Wrapped {
    message: Diagnostic,
}

impl Diagnostic {
    /// The file and line that it is about.
    pub fn place(&self) -> Option<(String, usize)> {
        let span = self.spans.iter().find(|span| span.is_primary)?;
        Some((span.file_name.replace('\\', "/"), span.line_start))
    }

    /// It, to be quoted in a failure, without any tour of the standard library.
    pub fn details(&self) -> Details {
        let at = self.place().and_then(|(file, line)| excerpt(&format!("{file}:{line}"), 1));
        let (own, _) =
            self.rendered.split_once("help: the following").unwrap_or((&self.rendered, ""));
        Details { printed: excerpt(own.trim_end_matches([' ', '=']), 20), at, ..Details::default() }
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

/// Why a compilation failed, if the fault is in the code.
pub fn compile_failure(run: &Run, limits: &Limits) -> Option<Failure> {
    if let Some(stopped) = Failure::of_ending(run, limits).filter(|_| run.ending.is_err()) {
        return Some(Failure::of_build(format!("The compiler was stopped. {}", stopped.problem)));
    }
    let errors = diagnostics(&run.output).filter(|diagnostic| diagnostic.level == "error");
    let (file, error) = errors
        .filter_map(|error| Some((error.place()?.0, error)))
        .min_by_key(|(file, _)| (!file.contains("src/lab/"), !file.ends_with("src/lab.rs")))?;

    let (mut details, mut hint) = (error.details(), None);
    if let Some(folder) = file.strip_suffix(".rs").filter(|stem| stem.ends_with("src/lab")) {
        // The quoted line of lab.rs ends in `= module::function`.
        let module = error.rendered.split("= ").skip(1).find_map(|rest| rest.split_once("::"));
        let module = module
            .map(|(name, _)| name.to_lowercase())
            .filter(|m| m.chars().all(char::is_alphabetic));
        details.at = module.map(|module| format!("{folder}/{module}.rs")).or(details.at);
        hint = Some(
            "A name, a signature or a field has changed. Change it back to the one quoted above.",
        );
    } else if ["cannot find type", "undeclared type"]
        .iter()
        .any(|sign| error.rendered.contains(sign))
    {
        hint =
            Some("Is an import missing? For example, `use huffman::Bit;` or `use crate::Node;`.");
    }
    let hint = hint.map(String::from);
    Some(Failure { details, hint, ..Failure::of_build("The code does not compile.") })
}
