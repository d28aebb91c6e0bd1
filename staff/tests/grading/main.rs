//! Proof that the checks and the grading work, through the staff's real tool.

mod advice;
mod asking;
mod attempts;
#[cfg(unix)]
mod batches;
mod class;
#[cfg(target_os = "linux")]
mod confinement;
mod course;
#[cfg(unix)]
mod downloads;
#[cfg(unix)]
mod editors;
mod fairness;
#[cfg(unix)]
mod first_day;
#[cfg(unix)]
mod gradescope;
#[cfg(target_os = "linux")]
mod kernels;
#[cfg(target_os = "linux")]
mod machine;
#[cfg(unix)]
mod manual;
mod markers;
mod new_task;
mod out_folder;
mod own_files;
#[cfg(unix)]
mod programs;
mod released;
mod republishing;
mod setup;
mod solutions;
mod starter;
mod tasks;
#[cfg(unix)]
mod term;
#[cfg(unix)]
mod unused;
mod updating;
