//! Beginners' attempts get the advice that was meant for them.
//!
//! They are model-written, and are in fixtures/attempts/, with a file for each task.

use std::collections::{BTreeMap, BTreeSet};

use grader::assignment::Kit;
use grader::files;
use grader::marking::Failure;
use serde::Deserialize;
use staff::samples::Edit;
use support::root;

use crate::solutions::{advice, deal, judge};

/// What stands for a suggestion of the compiler's among the ids of rules, and its hint.
const COMPILER: (&str, &str) = ("compiler", "Make the change in the compiler's `help`.");

/// What stands there for the task's own hint, which is the last resort for a wrong result.
const TASK: &str = "task";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Attempt {
    #[serde(skip)]
    task: String,
    /// The task's whole body.
    put: String,
    /// The rule that its first failure gets: one of rules.toml, `compiler` or `task`.
    rule: Option<String>,
    /// Or else the mistake that the check names, by its key in the rubric.
    mistake: Option<String>,
    /// Words of its advice.
    #[serde(default)]
    says: String,
    /// Whether some versions of the compiler have a suggestion that takes the rule's place.
    #[serde(default)]
    other_compilers_mend_it: bool,
    /// Rules that nearly fit it.
    #[serde(default)]
    near: Vec<String>,
}

#[derive(Deserialize)]
struct Rule {
    id: String,
    hint: String,
    see: Option<String>,
}

fn rules() -> Vec<Rule> {
    let text = include_str!("../../../grader/src/advice/rules.toml");
    toml::from_str::<BTreeMap<String, Vec<Rule>>>(text).unwrap().remove("rule").unwrap()
}

fn attempts() -> Vec<Attempt> {
    let mut all = Vec::new();
    for (name, text) in files::read(&root().join("staff/tests/fixtures/attempts"), &[""]).unwrap() {
        let mut list: BTreeMap<String, Vec<Attempt>> = toml::from_slice(&text).unwrap();
        for attempt in list.remove("attempt").unwrap() {
            all.push(Attempt { task: name.replace(".toml", ""), ..attempt });
        }
    }
    all
}

#[test]
fn each_rule_has_an_attempt_and_a_near_miss_and_its_place_in_the_handout() {
    let handout = include_str!("../../../docs/lab.md");
    let attempts = attempts();
    let mut ids = BTreeSet::new();
    for Rule { id, see, .. } in rules() {
        assert!(attempts.iter().any(|it| it.rule.as_ref() == Some(&id)), "nothing gets {id}");
        let misses = |it: &Attempt| it.near.contains(&id) && it.rule.as_ref() != Some(&id);
        assert!(attempts.iter().any(misses), "nothing just misses {id}");
        assert!(see.is_none_or(|heading| handout.contains(&format!("# {heading}\n"))), "{id}");
        assert!(ids.insert(id));
    }
    assert!(attempts.iter().all(|it| it.rule.is_some() != it.mistake.is_some()));
    assert!(attempts.iter().flat_map(|attempt| &attempt.near).all(|id| ids.contains(id)));
}

#[test]
#[ignore = "slow"]
fn slow_beginners_attempts_are_led_to_the_next_step() {
    let attempts = attempts();
    let rules = rules();
    let rubric = Kit::find().unwrap().rubric;
    let edits = attempts.iter().map(|attempt| Edit::whole(&attempt.task, &attempt.put));
    judge(&deal(edits.collect()), |edit: &Edit, first: &Failure| {
        let attempt =
            attempts.iter().find(|it| it.task == edit.task && it.put == edit.put).unwrap();
        let advice = advice(first);
        let own_hint = (TASK, &*rubric.task(&attempt.task).unwrap().hint);
        let mut hints =
            rules.iter().map(|rule| (&*rule.id, &*rule.hint)).chain([COMPILER, own_hint]);
        let given = hints.find(|(_, hint)| advice.contains(hint)).map(|(id, _)| id);
        if attempt.other_compilers_mend_it && given == Some(COMPILER.0) {
            return true;
        }
        given == attempt.rule.as_deref()
            && first.mistake == attempt.mistake
            && advice.contains(&attempt.says)
    });
}
