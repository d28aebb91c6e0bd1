//! What feedback says beside the marks, and what it leaves out.

use regex_lite::Regex;
use toml::Table;

use crate::tasks::with_bodies;
use crate::{Class, reference, replaced};

const QUEUE: &str = "encode/src/lab/queue.rs";

#[test]
fn each_habit_has_sound_patterns_and_a_place_in_the_handout() {
    let handout = include_str!("../../../docs/lab.md");
    let list: Table = include_str!("../../../grader/src/feedback/habits.toml").parse().unwrap();
    for habit in list["habit"].as_array().unwrap() {
        assert!(habit.get("error").or(habit.get("line")).is_some(), "{habit} fits any error");
        for key in ["tasks", "error", "line", "function"] {
            if let Some(pattern) = habit.get(key) {
                Regex::new(pattern.as_str().unwrap()).unwrap();
            }
        }
        if let Some(heading) = habit.get("see") {
            assert!(handout.contains(&format!("# {}\n", heading.as_str().unwrap())), "{heading}");
        }
    }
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
    let summary = class.0.text("out/summary.txt");
    assert!(summary.contains("Not written yet\n    1  B2\n"), "{summary}");
    assert!(summary.contains("    1  b2_lightest") && summary.contains("Landlock"), "{summary}");
}

#[test]
#[cfg(unix)]
#[ignore = "slow"]
fn slow_a_failed_build_in_another_language_is_quoted_once() {
    let class = Class::default();
    class.add("broken", replaced(crate::fixture("c"), "decode.c", "int main", "oops int main"));
    class.grade();
    let feedback = class.feedback("broken");
    assert_eq!(feedback.matches("There is no program decode").count(), 1, "{feedback}");
    assert!(feedback.matches("Printed").count() <= 1, "{feedback}");
}
