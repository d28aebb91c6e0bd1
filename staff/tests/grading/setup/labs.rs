//! What a student may hand in.

use grader::files::{self, Files};
use staff::samples::Edit;
use support::root;

pub const COUNT: &str = "encode/src/lab/count.rs";
pub const HEAP: &str = "encode/src/lab/heap.rs";
pub const QUEUE: &str = "encode/src/lab/queue.rs";
pub const RATIO: &str = "encode/src/lab/ratio.rs";

/// The reference's lab files.
pub fn reference() -> Files {
    files::read(root(), &["encode/src/lab", "decode/src/lab"]).unwrap()
}

/// The reference with `body` as the solution of `task`.
pub fn with_body(task: &str, body: &str) -> Files {
    with_bodies(&[(task, body)])
}

/// The reference with these bodies.
pub fn with_bodies(bodies: &[(&str, &str)]) -> Files {
    let mut lab = reference();
    for (task, body) in bodies {
        lab = Edit::whole(task, body).apply(lab).unwrap();
    }
    lab
}

/// `lab` with a module of the student's own, which C1 uses.
pub fn with_a_module(mut lab: Files) -> Files {
    lab.insert(
        "encode/src/lab/tools.rs".into(),
        b"pub fn at(byte: u8) -> usize {\n    byte.into()\n}\n".into(),
    );
    replaced(lab, COUNT, "usize::from(byte)", "super::tools::at(byte)")
}

/// `files` with every `find` in one of them replaced.
pub fn replaced(mut files: Files, path: &str, find: &str, put: &str) -> Files {
    let text = String::from_utf8(files[path].clone()).unwrap();
    assert!(text.contains(find), "{path} lacks {find}");
    files.insert(path.into(), text.replace(find, put).into());
    files
}

/// A solution in another language.
#[cfg(unix)]
pub fn fixture(language: &str) -> Files {
    files::read(&root().join("staff/tests/fixtures").join(language), &[""]).unwrap()
}

/// Two shell scripts as a submission.
#[cfg(unix)]
pub fn scripts(encode: &str, decode: &str) -> Files {
    let script = |body: &str| format!("#!/bin/sh\n{body}\n").into_bytes();
    [("encode".into(), script(encode)), ("decode".into(), script(decode))].into()
}
