//! Writing stubs: those of a starter, and those that stand in when staff grade.

use std::ops::Range;

use crate::block::Block;
use crate::file::SourceFile;
use crate::progress::{todo_call, todo_comment};
use crate::signature::{first_signature, parameter_names};
use crate::task_id::{TaskId, TaskIds};
use crate::tokens::tokens;

/// `file` with a stub in the place of the solution of each of `tasks`.
pub fn with_stubs(file: &SourceFile, tasks: &TaskIds) -> SourceFile {
    let mut text = file.text.clone();
    // From the end, so that the ranges of the earlier items stay right.
    for item in file.items.iter().rev() {
        if let Some(task) = file.task_of(item)
            && tasks.contains(&task)
            && let Some(stub) = stubbed(file.text_of(item), &task)
        {
            text.replace_range(item.range.clone(), &stub);
        }
    }
    SourceFile::new(text.as_bytes())
}

/// The `item` that holds the function of `task`, with a stub for its solution. That is what
/// its markers enclose, or without them its whole body.
fn stubbed(item: &str, task: &TaskId) -> Option<String> {
    let tokens = tokens(item);
    let (signature, brace) = first_signature(item, &tokens)?;
    let lines = stub_body(task, signature);
    if let Some(solution) = marked_solution(item, task) {
        let marked = &item[solution.clone()];
        let indent = &marked[..marked.len() - marked.trim_start().len()];
        let stub: String = lines.iter().map(|line| format!("{indent}{line}\n")).collect();
        return Some(format!("{}{stub}{}", &item[..solution.start], &item[solution.end..]));
    }
    // In the `impl` of a trait there is a second brace to close.
    let closing_braces = "}".repeat(brace.depth + 1);
    Some(format!("{}\n{}\n{closing_braces}", &item[..brace.end()], lines.join("\n")))
}

/// The lines of `item` from the marker that begins the solution of `task` to the one that ends it.
fn marked_solution(item: &str, task: &TaskId) -> Option<Range<usize>> {
    let solution = Block::Solution(task.clone());
    let mut start = None;
    let mut offset = 0;
    for line in item.split_inclusive('\n') {
        if Block::begun_by(line).as_ref() == Some(&solution) {
            start = Some(offset);
        }
        offset += line.len();
        if solution.is_ended_by(line) {
            return Some(start?..offset);
        }
    }
    None
}

/// The lines of the stub of `task`, which compile without a warning in a function
/// with this `signature`: the text between its `fn ` and its `{`.
pub fn stub_body(task: &TaskId, signature: &str) -> Vec<String> {
    let parameters: Vec<String> =
        parameter_names(signature).iter().map(|name| format!("&{name}")).collect();
    // A `drop` must not panic, or it would hide every other task's message.
    let last_line =
        if signature.starts_with("drop(") { todo_comment(task) } else { todo_call(task) };
    let used = match parameters.as_slice() {
        [] => return vec![last_line],
        [only] => only.clone(),
        several => format!("({})", several.join(", ")),
    };
    vec![format!("let _ = {used}; // Replace this line and the next."), last_line]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;

    #[test]
    fn a_stub_uses_each_parameter_and_nothing_else() {
        for (signature, used) in [
            ("largest<T: Ord>(items: &[T]) -> Option<&T>", "&items"),
            ("f<'a, F: Fn(u8, u8) -> u8, const N: usize>(f: F, n: [u8; N])", "(&f, &n)"),
            (
                "f(&mut self, mut map: BTreeMap<u8, std::vec::Vec<u8>>, _: u8, last: u8)",
                "(&map, &last)",
            ),
            ("f(g: fn(x: u8) -> Result<u8, ()>, r#in: u8) where T: Ord, U: Eq", "(&g, &r#in)"),
            (
                "f((a, b): (u8, u8), Ranked { node: n, rank }: Ranked, &c: &u8)",
                "(&a, &b, &n, &rank, &c)",
            ),
        ] {
            let stub = stub_body(&TaskId::new("C3"), signature);
            assert!(stub[0].starts_with(&format!("let _ = {used}; ")), "{stub:?}");
        }
    }

    fn stubbed_b1(body: &str) -> SourceFile {
        let text = format!(
            "/// Task B1: one.\nfn one(x: u8) {{\n{body}\n}}\n/// Task B2: two.\nfn two() {{ 2 }}"
        );
        with_stubs(&SourceFile::new(text.as_bytes()), &[TaskId::new("B1")].into())
    }

    #[test]
    fn only_what_the_markers_enclose_gives_way_to_the_stub() {
        let file = stubbed_b1("  given();\n  // BEGIN SOLUTION B1\n  secret()\n  // END SOLUTION");
        let stub =
            "  given();\n  let _ = &x; // Replace this line and the next.\n  todo!(\"B1\")\n}\n";
        assert!(file.text.contains(stub) && file.text.ends_with("{ 2 }"), "{}", file.text);
    }

    #[test]
    fn without_both_markers_the_whole_body_does() {
        for body in ["secret()", "// BEGIN SOLUTION B1\nsecret()", "secret()\n// END SOLUTION"] {
            let file = stubbed_b1(body);
            let progress = Progress::of(&file, &file.items[0], &TaskId::new("B1"));
            assert_eq!(progress, Progress::Untouched { line: 4 }, "{}", file.text);
        }
    }
}
