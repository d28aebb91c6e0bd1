//! A check of speed, against the reference on the same machine.

use anyhow::Result;

use super::failure::Outcome;
use crate::process::{CLOCK_STEP, Limits};

/// One slow round may be the machine's doing, so it takes this many to fail.
const ROUNDS: usize = 3;

/// A run that used this share of the time allowed was stopped for that reason.
const NEARLY_ALL: f64 = 0.9;

/// Passes a check that `student` runs in at most `slower` times the processor
/// time in which `reference` does.
pub fn race(
    slower: f64,
    limits: &Limits,
    reference: impl Fn(&Limits) -> Result<Outcome>,
    student: impl Fn(&Limits) -> Result<Outcome>,
) -> Result<Outcome> {
    let patient = Limits { seconds: limits.seconds * slower, ..*limits };
    let mut outcome = Outcome::default();
    for _ in 0..ROUNDS {
        let reference_time = reference(&patient)?.cpu;
        if reference_time.is_zero() {
            let note = Some("This system cannot time a check, so speed was not judged.".into());
            return Ok(Outcome { note, ..student(&patient)? });
        }
        let allowed = (reference_time + CLOCK_STEP).mul_f64(slower);
        outcome = student(&Limits { seconds: allowed.as_secs_f64(), ..*limits })?;
        let was_too_slow = outcome.cpu > allowed.mul_f64(NEARLY_ALL);
        match &mut outcome.failure {
            Some(failure) if was_too_slow => {
                failure.problem =
                    format!("It took over {slower} times the reference's processor time.");
            }
            _ => break,
        }
    }
    Ok(outcome)
}
