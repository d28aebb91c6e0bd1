//! Whose failure it is, when a check runs more than its own task.
//!
//! B3 calls B1. If B1 is wrong, B3's checks fail although B3 may be right. So the
//! rule is: **a check passes if it passes in any of these attempts**.
//!
//! 1. With the student's own code for every task.
//! 2. With stand-ins for those other tasks that are known to be at fault.
//! 3. With stand-ins for all the other tasks, since one may drag a check down without
//!    failing any of its own. Only staff try this, and only for a task not yet at fault.
//!
//! Staff have the reference's solutions as stand-ins, so a right B3 passes attempt 2,
//! and a wrong one is shown its failure there, where B1 plays no part. A student has
//! only stubs, which help if the check can do without the other task. Otherwise they
//! are shown attempt 1, and told that B3 waits for B1. If B1 has an endless loop, they
//! are spared attempt 1, which would only find it again.
//!
//! No plan is made for a check that has passed already, in a batch with the student's
//! own code: see `checks`.

use syntax::TaskIds;

/// What replaces a faulty task when the checks of another task need it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StandIns {
    /// In a starter.
    Stubs,
    /// For staff.
    Solutions,
}

/// What is known when a check is about to run.
#[derive(Default)]
#[non_exhaustive]
pub struct Situation {
    /// The tasks that the check runs, besides its own.
    pub others: TaskIds,
    /// Those of them that have failed a check of their own, or cannot be run.
    pub at_fault: TaskIds,
    /// Those at fault that are unwritten or do not compile, and so are stubs already.
    pub already_stubs: TaskIds,
    /// Whether any of those at fault took long to fail, as an endless loop does.
    pub any_is_slow: bool,
    /// Whether the check's own task has failed already.
    pub own_task_is_at_fault: bool,
}

/// How to try a check. An attempt is the set of tasks that get a stand-in.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The attempts, in the order in which to make them, until one passes.
    pub attempts: Vec<TaskIds>,
    /// If none does, the one whose failure is shown.
    pub shown: TaskIds,
}

impl Situation {
    /// The rule above, for a machine with these `stand_ins`.
    pub fn plan(&self, stand_ins: StandIns) -> Plan {
        let own_code = TaskIds::new();
        let to_stub = &self.at_fault - &self.already_stubs;
        let mut plan = match stand_ins {
            StandIns::Stubs if self.any_is_slow => {
                Plan { attempts: vec![to_stub.clone()], shown: to_stub }
            }
            StandIns::Stubs => Plan { attempts: vec![own_code.clone(), to_stub], shown: own_code },
            StandIns::Solutions => {
                let mut attempts = vec![own_code, self.at_fault.clone()];
                // The student's own code needs no new build, but is not worth a long wait.
                if self.any_is_slow {
                    attempts.reverse();
                }
                if !self.own_task_is_at_fault && self.others != self.at_fault {
                    attempts.push(self.others.clone());
                }
                Plan { attempts, shown: self.at_fault.clone() }
            }
        };
        plan.attempts.dedup();
        plan
    }
}

// BEGIN STAFF
#[cfg(test)]
mod tests;
// END STAFF
