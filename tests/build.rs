//! Tells the checks two things that only cargo knows as it builds them.

use std::{env, fs};

use syntax::{Progress, SourceFile};

const LAB_FOLDERS: [&str; 2] = ["../encode/src/lab", "../decode/src/lab"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    report_the_linker();
    report_unwritten_tasks();
}

/// `make check` calls the compiler itself, and must use cargo's linker and flags.
fn report_the_linker() {
    for name in ["RUSTC_LINKER", "CARGO_ENCODED_RUSTFLAGS"] {
        if let Ok(value) = env::var(name) {
            println!("cargo::rustc-env=LAB_{name}={value}");
        }
    }
}

/// So that `cargo test` can say "not written yet". No mark depends on this.
fn report_unwritten_tasks() {
    let mut tasks = Vec::new();
    for folder in LAB_FOLDERS {
        println!("cargo::rerun-if-changed={folder}");
        for file in fs::read_dir(folder).into_iter().flatten().flatten() {
            tasks.extend(untouched_stubs(&fs::read(file.path()).unwrap_or_default()));
        }
    }
    println!("cargo::rustc-check-cfg=cfg(unwritten, values(any()))");
    for task in &tasks {
        println!("cargo::rustc-cfg=unwritten={task:?}");
    }
    println!("cargo::rustc-env=LAB_UNWRITTEN={}", tasks.join(" "));
}

/// The tasks in `source` that are still as the starter has them.
fn untouched_stubs(source: &[u8]) -> Vec<String> {
    let file = SourceFile::new(source);
    let mut tasks = Vec::new();
    for item in &file.items {
        if let Some(task) = file.task_of(item)
            && let Progress::Untouched { .. } | Progress::Empty { .. } =
                Progress::of(&file, item, &task)
        {
            tasks.push(task.to_string());
        }
    }
    tasks
}
