//! Tells the checks two things that only cargo knows as it builds them.

use std::{env, fs};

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
            tasks.extend(untouched_stubs(&fs::read_to_string(file.path()).unwrap_or_default()));
        }
    }
    println!("cargo::rustc-check-cfg=cfg(unwritten, values(any()))");
    for task in &tasks {
        println!("cargo::rustc-cfg=unwritten={task:?}");
    }
    println!("cargo::rustc-env=LAB_UNWRITTEN={}", tasks.join(" "));
}

/// The tasks in `source` whose whole body is still `todo!("B1")` or `// TODO B5`.
fn untouched_stubs(source: &str) -> Vec<String> {
    let is_telling = |line: &&str| !line.is_empty() && !line.starts_with("let _ = ");
    let lines: Vec<&str> = source.lines().map(str::trim).filter(is_telling).collect();

    let mut tasks = Vec::new();
    for three in lines.windows(3) {
        let ends_a_signature = three[0].contains("fn ") || three[0].starts_with(") ->");
        let task = three[1].strip_prefix("todo!(\"").or(three[1].strip_prefix("// TODO "));
        if let Some(task) = task
            && ends_a_signature
            && three[2] == "}"
        {
            tasks.push(task.trim_end_matches("\")").to_owned());
        }
    }
    tasks
}
