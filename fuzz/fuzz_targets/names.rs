//! The names in a download and in a submission: no panic, and no way out of a folder.

#![no_main]

#[path = "../../grader/staff/src/intake"]
#[allow(dead_code, reason = "the rest of the staff's tool is left out")]
mod intake {
    pub mod download_names;
    pub mod file_names;
}

use intake::download_names::{System, parse};
use intake::file_names::{clean, original};

libfuzzer_sys::fuzz_target!(|name: &str| {
    if let Some(path) = clean(name) {
        assert!(path.split('/').all(|name| !["", ".", ".."].contains(&name)));
        assert!(!path.contains(['\\', ':', '\0']));
        assert_eq!(clean(&path).as_ref(), Some(&path));
        let restored = original(&path).0;
        assert_eq!(clean(&restored), Some(restored));
    }
    let starts = [
        (System::Canvas, "onestudent_101_900_", "101"),
        (System::Moodle, "Student One_71_assignsubmission_file_", "71"),
        (System::Blackboard, "Lab_s1_attempt_2026-03-01-09-30-00_", "Lab_s1"),
        (System::Brightspace, "31-880 - Student One - Mar 2, 2026 930 AM - ", "31"),
    ];
    for (system, start, id) in starts.into_iter().filter(|_| !name.is_empty()) {
        if let Some(upload) = parse(system, name) {
            assert!(name.contains(&upload.id));
        }
        // Whatever a student calls a file, it stays their own.
        let upload = parse(system, &format!("{start}{name}")).expect("it is recognised");
        assert_eq!((&*upload.id, &*upload.file), (id, name));
    }
});
