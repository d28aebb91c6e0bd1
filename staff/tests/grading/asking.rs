//! `make hint` and `make watch`, in a real starter.

use std::fs;

use predicates::prelude::*;
use predicates::str::contains;
use toml::Table;

#[cfg(unix)]
use crate::setup::{QUEUE, RATIO, starter_files};
use crate::setup::{reference, with_bodies};
use crate::starter::Starter;

#[test]
fn each_task_has_three_hints_that_fit_one_screen_and_are_not_the_solution() {
    let rubric: Table = include_str!("../../../rubric.toml").parse().unwrap();
    let solutions = String::from_utf8(reference().into_values().flatten().collect()).unwrap();
    for task in rubric["task"].as_array().unwrap() {
        let hints = task["hints"].as_array().unwrap();
        assert_eq!(hints.len(), 3, "{task}");
        let text = hints.iter().map(|hint| hint.as_str().unwrap()).collect::<Vec<_>>().join("\n");
        assert!(textwrap::fill(&text, 80).lines().count() + hints.len() <= 20, "{task}");
        for code in text.lines().filter(|line| line.starts_with(' ')) {
            assert!(code.len() <= 80, "{code}");
            assert!(code.trim().len() < 10 || !solutions.contains(code.trim()), "{code}");
        }
    }
}

pub fn hints_come_one_at_a_time(starter: &Starter) {
    let hint = |words: &str| starter.cargo(format!("lab-hint {words}").trim());
    starter.save(&with_bodies(&[("B3", "let _ = queue;"), ("B2", "None"), ("D1", "drop(item);")]));
    hint("").success().stdout(contains("B2, hint 1 of 3").and(contains("hint 2").not()));
    hint("b2").success().stdout(contains("hint 1 of 3").and(contains("B2, hint 2 of 3")));
    hint("D").success().stdout(contains("D1, hint 1 of 3"));
    for _ in 0..2 {
        hint("B2").success().stdout(contains("hint 3 of 3").and(contains("the last hint")));
    }
    hint("B9").code(1).stderr(contains("there is no task B9"));
    fs::write(starter.path().join("out/hints.json"), "damaged").unwrap();
    hint("B2").success().stdout(contains("hint 2").not());

    let path = starter.path().join("rubric.toml");
    let with_hints = fs::read_to_string(&path).unwrap();
    let mut released: Table = with_hints.parse().unwrap();
    for task in released["task"].as_array_mut().unwrap() {
        task.as_table_mut().unwrap().remove("hints");
    }
    let date = path.metadata().unwrap().modified().unwrap();
    fs::write(&path, released.to_string()).unwrap();
    hint("B2").success().stdout(contains("B2, hint 1 of 1\nThe first node"));
    fs::write(&path, with_hints).unwrap();
    // With a new date, all that the checks have built would be built again.
    fs::File::options().write(true).open(&path).unwrap().set_modified(date).unwrap();

    starter.save(&reference());
    hint("").success().stdout(contains("No task here needs a hint"));
    fs::remove_file(starter.path().join("out/hints.json")).unwrap();
}

#[cfg(unix)]
pub fn the_lab_is_done_on_one_screen(starter: &Starter) {
    use staff::terminal::{Command, Terminal};

    const KEYS: &str = "q  quit";
    let start = |task: &str| {
        let script = format!(
            "stty -g; trap : INT; '{}' lab-watch {task}; stty -g; echo ended",
            env!("CARGO")
        );
        let shell = Command::new("sh").args(["-c", &script]).current_dir(starter.path());
        let mut terminal = Terminal::start(shell.env("CARGO_TARGET_DIR", &starter.target)).unwrap();
        let settings = terminal.wait_for("\n").unwrap();
        (terminal, settings)
    };
    let mut lab = reference();
    for path in [QUEUE, RATIO] {
        lab.insert(path.into(), starter_files()[path].clone());
    }
    starter.save(&lab);

    let (mut terminal, settings) = start("");
    terminal.wait_for("3 of 9 tasks pass").unwrap();
    let screen = terminal.wait_for(KEYS).unwrap();
    assert!(screen.contains("B3 waits for B1") && screen.contains("Task B1: puts"), "{screen}");
    terminal.press("hh").unwrap();
    terminal.wait_for("B1, hint 2 of 3").unwrap();
    terminal.press("n").unwrap();
    terminal.wait_for("B2 is not written yet").unwrap();

    starter.save(&with_bodies(&[("B2", "None"), ("C2", "todo!(\"C2\")")]));
    terminal.wait_for("B2: lightest first").unwrap();
    let screen = terminal.wait_for(KEYS).unwrap();
    assert!(screen.contains("`Queue::pop` in encode/src/lab/queue.rs"), "{screen}");
    assert!(screen.lines().all(|line| line.chars().count() <= 80), "{screen}");
    starter.save(&with_bodies(&[("C2", "todo!(\"C2\")")]));
    terminal.wait_for("B2 passes. Press n for C2").unwrap();
    terminal.press("l").unwrap();
    terminal.wait_for("> B2").unwrap();
    terminal.press("kk\r").unwrap();
    terminal.wait_for("A2 passes").unwrap();
    terminal.press("q").unwrap();
    assert!(terminal.wait_for("ended").unwrap().contains(&settings));

    // Ctrl-C also ends a check that is under way.
    let (mut terminal, settings) = start("C1");
    terminal.wait_for("C1 passes").unwrap();
    starter.save(&with_bodies(&[("C1", "while bytes.len() > 1000 {}")]));
    terminal.wait_for("Checking ...").unwrap();
    terminal.press("\x03").unwrap();
    assert!(terminal.wait_for("ended").unwrap().contains(&settings));
}
