//! Running code that may never end, under limits, and on every core.

mod child;
mod interrupt;
mod limits;
mod lock;
mod parallel;
mod platform;
mod progress;

pub use child::{Run, run};
pub(crate) use child::{Streams, run_keeping};
pub(crate) use interrupt::interrupt;
pub use interrupt::{catch_interrupts, go_on};
pub use limits::{Excess, Limits};
pub use lock::lock;
pub use parallel::{cores, in_parallel, in_parallel_on};
pub use platform::{CLOCK_STEP, Usage, crashed, set_mode, usage, while_nothing_starts};
pub use progress::with_progress;

// BEGIN STAFF
// For the released names.
mod released;
#[allow(deprecated)]
pub use released::{kill_group, lead_a_group};
// END STAFF
