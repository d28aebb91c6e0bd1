//! The rule for whose failure a check is, without a compiler. The check is B3's.

use syntax::TaskId;

use super::*;

fn tasks(ids: &str) -> TaskIds {
    ids.split_whitespace().map(TaskId::new).collect()
}

/// What else is known, besides which tasks are at fault.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Also {
    Nothing,
    B1IsAStub,
    B1IsSlow,
    B3HasFailed,
}

#[test]
fn each_situation_has_its_attempts() {
    use {Also::*, StandIns::*};
    // The stand-ins, the tasks at fault, what else is known, the attempts, and the one shown.
    let cases: [(StandIns, &str, Also, &[&str], &str); 11] = [
        (Solutions, "", Nothing, &["", "B1 B2"], ""),
        (Solutions, "B1", Nothing, &["", "B1", "B1 B2"], "B1"),
        (Solutions, "B1", B1IsAStub, &["", "B1", "B1 B2"], "B1"),
        (Solutions, "B1", B1IsSlow, &["B1", "", "B1 B2"], "B1"),
        (Solutions, "B1", B3HasFailed, &["", "B1"], "B1"),
        (Solutions, "B1 B2", Nothing, &["", "B1 B2"], "B1 B2"),
        (Stubs, "", Nothing, &[""], ""),
        (Stubs, "B1", Nothing, &["", "B1"], ""),
        (Stubs, "B1", B1IsSlow, &["B1"], "B1"),
        (Stubs, "B1", B1IsAStub, &[""], ""),
        (Stubs, "B1 B2", B1IsAStub, &["", "B2"], ""),
    ];
    for (stand_ins, at_fault, also, attempts, shown) in cases {
        let situation = Situation {
            others: tasks("B1 B2"),
            at_fault: tasks(at_fault),
            already_stubs: tasks(if also == B1IsAStub { "B1" } else { "" }),
            any_is_slow: also == B1IsSlow,
            own_task_is_at_fault: also == B3HasFailed,
        };

        let plan = situation.plan(stand_ins);
        let expected: Vec<_> = attempts.iter().map(|ids| tasks(ids)).collect();
        assert_eq!((plan.attempts, plan.shown), (expected, tasks(shown)), "{at_fault} {also:?}");
    }
}

#[test]
fn a_check_that_runs_no_other_task_is_tried_once() {
    for stand_ins in [StandIns::Stubs, StandIns::Solutions] {
        assert_eq!(Situation::default().plan(stand_ins).attempts, [tasks("")]);
    }
}
