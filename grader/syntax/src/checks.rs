//! The sources of the checks, rewritten so that they can be compiled before the
//! student's code is.
//!
//! Under `cargo test`, the checks and their adapter are one program. Here the checks
//! become a library, in which each function of the adapter only calls through a pointer.
//! The real adapter becomes a program, which sets those pointers and runs the checks.

use crate::file::SourceFile;
use crate::item::ItemId;
use crate::signature::parameter_names;
use crate::tokens::tokens;

const ATTRIBUTE: &str = "#[test]";

/// The names of the tests in `file`.
pub fn test_names(file: &SourceFile) -> Vec<String> {
    let mut names = Vec::new();
    for item in &file.items {
        if file.text_of(item).lines().any(|line| line.trim_start().starts_with(ATTRIBUTE)) {
            names.push(item.id.to_string());
        }
    }
    names
}

/// The text of `file` with its tests as plain functions, which `ALL` lists by name. The
/// compiler would keep a `#[test]` only in a finished test program.
pub fn tests_as_library(file: &SourceFile) -> String {
    let list: String =
        test_names(file).iter().map(|name| format!("(\"{name}\", {name}), ")).collect();
    let functions = file.text.replace(ATTRIBUTE, "");
    format!("{functions}\npub use cases::*;\npub const ALL: &[(&str, fn())] = &[{list}];\n")
}

/// What takes the place of the `adapter` in that library. It imports none of the `crates`.
pub fn adapter_as_pointers(adapter: &SourceFile, crates: &[&str]) -> String {
    let mut text = String::new();
    for item in adapter.items.iter().filter(|item| item.keyword == Some("use")) {
        if !crates.iter().any(|&name| item.mentions.contains(name)) {
            text += &format!("{}\n", adapter.text_of(item));
        }
    }
    let mut fields = String::new();
    for Function { name, signature } in public_functions(adapter) {
        let arguments = parameter_names(&signature).join(", ");
        let pointer = format!("POINTERS.get().expect(\"the adapter has set them\").{name}");
        text += &format!("pub fn {name}{signature} {{ ({pointer})({arguments}) }}\n");
        fields += &format!("pub {name}: fn{signature},\n");
    }
    text += &format!("pub struct Pointers {{\n{fields}}}\n");
    text + "pub static POINTERS: std::sync::OnceLock<Pointers> = std::sync::OnceLock::new();\n"
}

/// The `adapter` as a program, which knows that library as `checks`.
pub fn adapter_as_program(adapter: &SourceFile) -> String {
    let names: Vec<String> = public_functions(adapter).into_iter().map(|it| it.name).collect();
    format!(
        "{}
        use checks as cases;
        fn main() {{
            checks::adapter::POINTERS.get_or_init(|| checks::adapter::Pointers {{ {} }});
            support::check::run_named(checks::ALL);
        }}\n",
        adapter.text,
        names.join(", ")
    )
}

struct Function {
    name: String,
    /// From the bracket after its name, up to its body.
    signature: String,
}

fn public_functions(file: &SourceFile) -> Vec<Function> {
    let mut functions = Vec::new();
    for item in &file.items {
        let ItemId::Free(name) = &item.id else { continue };
        let text = file.text_of(item);
        let tokens = tokens(text);
        let start = tokens.windows(3).find(|three| three[0].text == "pub" && three[1].text == "fn");
        let body = tokens.iter().find(|token| token.text == "{");
        let (Some([_, _, name_token]), Some(body)) = (start, body) else { continue };

        let written = &text[name_token.end()..body.at];
        // The type of a pointer cannot say that a parameter is `mut`.
        let mut signature = written.to_owned();
        for parameter in parameter_names(written) {
            signature = signature.replace(&format!("mut {parameter}: "), &format!("{parameter}: "));
        }
        functions.push(Function { name: name.clone(), signature });
    }
    functions
}
