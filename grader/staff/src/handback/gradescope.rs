//! One submission's marks, as Gradescope's results.json.

use grader::assignment::STYLE;
use grader::feedback;
use grader::marking::Report;
use serde_json::{Value, json};

/// `report` as Gradescope wants it. Release checks show once grades are
/// published, and so does style, whose points would give theirs away.
pub fn results(report: Report) -> String {
    let report = report.for_student();
    let mut tests: Vec<Value> = Vec::new();
    let tasks = report.tasks.iter().filter(|task| !(task.is_extra() && task.is_stub));
    for (task, number) in tasks.zip(1..) {
        let (label, weight) = if task.is_extra() { (" (extra)", 0.0) } else { ("", 1.0) };
        for (mark, part) in task.checks.iter().zip(1..) {
            let explain = |failure| feedback::plain(&feedback::explained(task, mark, failure));
            tests.push(json!({
                "name": format!("{}{label}: {}", task.id, mark.title()),
                "number": format!("{number}.{part}"),
                "score": weight * mark.score,
                "max_score": weight * mark.max_score,
                "status": if mark.failure.is_none() { "passed" } else { "failed" },
                "output": mark.failure.as_ref().map(explain).unwrap_or_default(),
                "output_format": "text",
                "visibility": if mark.release || task.id == STYLE { "after_published" } else { "visible" },
            }));
        }
    }
    let results = json!({
        "score": report.score,
        "output": ([report.problems, report.machine_faults, report.notes].concat().join("\n")),
        "output_format": "text",
        "stdout_visibility": "hidden",
        "tests": tests,
    });
    format!("{results:#}\n")
}
