//! The names in a download and in a submission: no panic, and no way out of a folder.

#![no_main]

use staff::archives::file_names::{clean, original_name};
use staff::systems;

libfuzzer_sys::fuzz_target!(|name: &str| {
    if let Some(path) = clean(name) {
        assert!(path.split('/').all(|name| !["", ".", ".."].contains(&name)));
        assert!(!path.contains(['\\', ':', '\0']));
        assert_eq!(clean(&path).as_ref(), Some(&path));
        let restored = original_name(&path);
        assert_eq!(clean(&restored), Some(restored));
    }
    let starts = [
        ("Canvas", "onestudent_101_900_", "101"),
        ("Moodle", "Student One_71_assignsubmission_file_", "71"),
        ("Blackboard", "Lab_s1_attempt_2026-03-01-09-30-00_", "Lab_s1"),
        ("Brightspace", "31-880 - Student One - Mar 2, 2026 930 AM - ", "31"),
    ];
    if name.is_empty() {
        return;
    }
    for (system, start, id) in starts {
        let system =
            systems::ALL.iter().copied().find(|it| it.name() == system).expect("it is known");
        if let Some(parts) = system.read_name(name) {
            assert!(name.contains(&parts.id));
        }
        // Whatever a student calls a file, it stays their own.
        let parts = system.read_name(&format!("{start}{name}")).expect("it is recognised");
        assert_eq!((&*parts.id, &*parts.file), (id, name));
    }
});
