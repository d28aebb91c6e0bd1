//! What staff type: `make starter`, `autograder`, `grade` and `check SUBMISSION=`.

mod earlier_runs;
mod grade;
mod grade_inputs;
mod grade_outputs;
mod grade_settings;
mod saved_reports;
mod score;

pub use grade::grade;
pub use grade_settings::GradeSettings;
pub use score::{autograde, score};

pub use crate::publish::{write_autograder, write_starter};
