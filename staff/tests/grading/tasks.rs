//! The task is the unit: what shares its file, or calls it, does not share its fate.

use grader::files::Files;

use crate::setup::{
    Class, HEAP, QUEUE, kit_copy, own_target, reference, replaced, with_a_module, with_bodies,
    with_body,
};

fn unindented(mut lab: Files) -> Files {
    let text = String::from_utf8_lossy(&lab[QUEUE]).replace("    ", "");
    lab.insert(QUEUE.into(), text.into());
    lab
}

#[test]
#[ignore = "slow"]
fn slow_a_fault_costs_only_the_tasks_that_need_it() {
    let before_drop =
        |lab, text: &str| replaced(lab, QUEUE, "impl Drop", &format!("{text}\n\nimpl Drop"));
    let pops = ("B5", "while self.pop().is_some() {}");
    let helper = "fn unlink(link: &mut Link) -> Link {\n    *link\n}";
    let unclosed =
        [("B1", "if true {\ndrop(node);"), ("A2", "out.push(1));"), ("C2", "println!(\"open);")];
    let link = "#[deny(dead_code)]\nfn link(node: crate::Node, next: Link) -> Link {\n    \
        Some(Box::new(Entry { node, next }))\n}";
    let strict = before_drop(with_body("B1", "self.head = link(node, self.head.take());"), link);
    let lints = "#![forbid(unsafe_code)]\n#![cfg_attr(all(), deny(warnings))]\nuse crate::";
    let strict = replaced(strict, QUEUE, "use crate::", lints);
    let cases: [(&str, Files, &[&str]); 12] = [
        ("unindented", unindented(with_body("B1", "if true {\ndrop(node);")), &["B1"]),
        ("calls a stub", with_bodies(&[("B2", "todo!(\"B2\")"), pops]), &["B2"]),
        ("calls an error", with_bodies(&[("B2", "self.head"), pops]), &["B2"]),
        ("unclosed", with_bodies(&unclosed), &["A2", "B1", "C2"]),
        ("closed twice", with_bodies(&[("B2", "None\n}"), ("B5", "loop {")]), &["B2", "B5"]),
        ("helper", before_drop(with_body("B5", "unlink(&mut self.head);"), helper), &["B5"]),
        (
            "unused",
            before_drop(replaced(reference(), QUEUE, "crate::Node;", "crate::{Node, No};"), helper),
            &[],
        ),
        (
            "signature",
            replaced(reference(), QUEUE, "(&mut self) -> Option<Node>", "(self) -> Option<Node>"),
            &["B2"],
        ),
        ("private", replaced(reference(), QUEUE, "pub fn insert", "pub(crate) fn insert"), &["B1"]),
        (
            "field",
            replaced(
                reference(),
                QUEUE,
                "pub head: Link,",
                "pub head: Link,\n    pub length: usize,",
            ),
            &[],
        ),
        ("strict", strict, &["B1"]),
        ("shapeless", replaced(reference(), QUEUE, "impl Queue {", "impl Queue"), &["B1", "B2"]),
    ];
    let class = Class::default();
    for (name, lab, _) in &cases {
        class.add(name, lab.clone());
    }
    let tidy = "/// A list.\n#[deny(warnings)]\nimpl Queue {";
    class.add("tidy", replaced(reference(), QUEUE, "impl Queue {", tidy));
    class.add("module", with_a_module(reference()));
    class.grade();

    for (name, _, lost) in &cases {
        assert_eq!(class.lost(name), *lost, "{name}\n{}", class.feedback(name));
        assert!(!class.feedback(name).contains("stand_ins"), "{}", class.feedback(name));
    }
    let line =
        String::from_utf8_lossy(&cases[5].1[QUEUE]).lines().position(|line| line == "    *link");
    assert_eq!(
        class.first_failure("helper").details.at,
        Some(format!("{QUEUE}:{}", line.unwrap() + 1))
    );
    assert!(class.feedback("unclosed").contains("unterminated double quote"));
    assert!(class.feedback("unused").contains("queue.rs:3 does not compile"));
    for name in ["module", "tidy"] {
        assert_eq!(class.report(name).score, 100.0, "{}", class.feedback(name));
    }
}

#[test]
#[ignore = "slow"]
fn slow_part_d_is_apart_until_the_rubric_counts_it() {
    let class = Class::default();
    let kit = kit_copy();
    let mut without = reference();
    without.remove(HEAP);
    class.add("without", without);
    class.add("broken", with_body("D1", "not Rust"));
    class.grade();
    for (name, extra) in [("without", None), ("broken", Some((10.0, 15.0)))] {
        let report = class.report(name);
        assert_eq!((report.score, report.max_score, report.extra()), (100.0, 100.0, extra));
        assert!(report.problems.is_empty());
    }
    assert!(!class.feedback("without").contains("heap"));
    let grades = class.folder.text("out/grades.csv");
    assert!(grades.contains("C2,style,note,name,id,late,adjustment,extra,days_late,"));

    kit.write("rubric.toml", kit.text("rubric.toml").replace("extra = [\"D\"]", ""));
    let (target, _turn) = own_target();
    class.grade_in(&kit.path("")).env("CARGO_TARGET_DIR", target).assert().success();
    assert_eq!(class.lost("without"), ["D1", "D2", "D3"]);
    assert_eq!((class.report("broken").max_score, class.report("broken").extra()), (115.0, None));
}
