//! What feedback says beside the marks, and what it leaves out.

use grader::files::Files;

#[cfg(unix)]
use crate::setup::fixture;
use crate::setup::{
    Class, HEAP, QUEUE, RATIO, kit_copy, own_target, reference, replaced, with_bodies, with_body,
};

#[test]
#[ignore = "slow"]
fn slow_a_change_to_what_is_given_is_named_before_any_one_error() {
    let class = Class::default();
    let drop_for_entry = "impl Drop for Entry {\n    fn drop(&mut self) {}\n}\n\nimpl Drop";
    let with_a_drop =
        replaced(with_body("B5", "self.head = None;"), QUEUE, "impl Drop", drop_for_entry);
    let heap = with_body("D1", "if item: return");
    let sized =
        replaced(with_body("B1", "self.size++;"), QUEUE, "head: Link,", "head: Link, size: u8,");
    let cases: [(Files, &[&str], &str); 5] = [
        (with_a_drop, &["B5"], "The `Drop` belongs to `Queue`"),
        (
            replaced(heap, HEAP, "T: Ord>", "T: Ord + Copy>"),
            &["D1", "D2"],
            "`impl<T: Ord> Heap<T> {`",
        ),
        (sized, &["B1"], "without `size`"),
        (replaced(reference(), RATIO, "bits: u64)", "bits: u64 = 1)"), &["C2"], "Change it back"),
        (
            replaced(reference(), QUEUE, "Option<Box<Entry>>", "Option<std::rc::Rc<Entry>>"),
            &["B1", "B2", "B5"],
            "`pub type Link = Option<Box<Entry>>;`",
        ),
    ];
    for (index, (lab, ..)) in cases.iter().enumerate() {
        class.add(&index.to_string(), lab.clone());
    }
    class.grade();
    for (index, (_, lost, hint)) in cases.iter().enumerate() {
        let name = index.to_string();
        let feedback = class.feedback(&name);
        assert_eq!(class.lost(&name), *lost, "{feedback}");
        assert!(class.first_failure(&name).hint.unwrap().contains(hint), "{feedback}");
    }
    assert!(class.feedback("0").contains("adds an `impl Drop` to `Entry`"));
}

#[test]
#[ignore = "slow"]
fn slow_only_a_line_to_change_is_pointed_at_and_a_released_idiom_is_still_shown() {
    let kit = kit_copy();
    let idiom =
        "[[idiom]]\ntasks = \"B2\"\nerrors = \"E0507\"\nhint = \"Ours.\"\nsee = \"Move with take\"";
    kit.write("rubric.toml", format!("{}\n{idiom}\n", kit.text("rubric.toml")));
    let class = Class::default();
    let bodies = [
        ("B2", "Some(self.head.unwrap().node)"),
        ("C1", "for byte in bytes {\n counts[byte] += 1;\n}\nlet _: u8 = true;\nlet _: u8 = ();"),
        ("C2", "None"),
    ];
    class.add("one", with_bodies(&bodies));
    let (target, _turn) = own_target();
    class.grade_in(&kit.path("")).env("CARGO_TARGET_DIR", target).assert().success();

    let feedback = class.feedback("one");
    if feedback.contains("quotes none") {
        return;
    }
    for text in [
        "Ours. See \"Move with take\"",
        "Open      `Queue::pop` in encode/src/lab/queue.rs\n",
        "This task has 2 more errors.",
        "Open      encode/src/lab/count.rs:15\n",
        "Open      `compression_ratio` in encode/src/lab/ratio.rs\n",
    ] {
        assert!(feedback.contains(text), "{text}\n{feedback}");
    }
    let page = class.folder.text("out/feedback/one.html");
    assert!(page.contains("data-line=\"15\" class=\"marked\""), "{page}");
    assert!(!page.contains("class=\"marked\">pub fn"), "{page}");
}

#[test]
#[ignore = "slow"]
fn slow_feedback_names_the_student_and_says_each_thing_once() {
    let class = Class::default();
    let mut with_len = replaced(reference(), QUEUE, "head: Link,", "head: Link,\n    len: usize,");
    with_len = replaced(with_len, QUEUE, "{ head: None }", "{ head: None, len: 0 }");
    with_len = replaced(with_len, QUEUE, "let next =", "self.len += 1;\n        let next =");
    with_len =
        replaced(with_len, QUEUE, "Some(first.node)", "self.len -= 1;\n        Some(first.node)");
    class.add("counts", with_len);
    let returns = "for &byte in bytes {\n        counts[byte as usize] += 1;\n    }\n    return;";
    let bodies = [("B2", "todo!(\"B2\")"), ("B3", "let first = queue.pop()?;"), ("C1", returns)];
    class.add("begun", with_bodies(&bodies));
    class.grade();

    let counts = class.feedback("counts");
    assert!(
        counts.starts_with("Feedback for counts\n") && !counts.contains("Landlock"),
        "{counts}"
    );
    assert_eq!(class.lost("counts"), ["B1", "B2"]);
    let hint = class.first_failure("counts").hint.unwrap();
    assert!(hint.contains("That is why every task that uses `len` loses its points"), "{hint}");
    if !counts.contains("quotes none") {
        assert_eq!(counts.matches("adds the field `len`").count(), 1, "{counts}");
        assert!(counts.contains("B2 does not compile, for the same reason as B1."), "{counts}");
        assert_eq!(class.feedback("begun").matches("E0277").count(), 1);
    }

    let begun = class.feedback("begun");
    assert!(begun.contains("count.rs has 1 warning.") && !begun.contains("/rustc/"), "{begun}");
    let summary = class.folder.text("out/summary.txt");
    assert!(summary.contains("Not written yet\n    1  B2\n"), "{summary}");
    assert!(summary.contains("    1  b2_lightest") && summary.contains("Landlock"), "{summary}");
}

#[test]
#[cfg(unix)]
#[ignore = "slow"]
fn slow_a_failed_build_in_another_language_is_quoted_once() {
    let class = Class::default();
    class.add("broken", replaced(fixture("c"), "decode.c", "int main", "oops int main"));
    class.grade();
    let feedback = class.feedback("broken");
    assert_eq!(feedback.matches("There is no program decode").count(), 1, "{feedback}");
    assert!(feedback.matches("Printed").count() <= 1, "{feedback}");
}
