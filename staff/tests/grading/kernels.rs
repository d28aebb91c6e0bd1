//! Grading as older kernels would. Each submission aims only at files that its test made.

use std::os::unix::fs::PermissionsExt;
use std::{env, fs};

use predicates::prelude::*;
use predicates::str::contains;
use support::root;

use crate::confinement::{can_confine, is_active, results};
use crate::setup::{Class, fixture, reference, scripts, staff, with_body};

#[test]
#[ignore = "slow"]
fn slow_rust_is_graded_and_confined_under_the_first_abi() {
    if !can_confine() {
        return;
    }
    for (abi, is_confined) in [("1", true), ("0", false)] {
        let class = Class::default();
        class.folder.write("secret", "the secret text");
        let includes = format!("panic!(\"{{}}\", include_str!({:?}))", class.folder.path("secret"));
        class.add("right", reference());
        class.add("includes", with_body("C1", &includes));
        let settings = [("LAB_LANDLOCK_ABI", abi), ("LAB_UNCONFINED", "nobody")];
        class.grade_in(root()).envs(settings).assert().success();

        assert_eq!(class.report("right").score, 100.0, "{}", class.feedback("right"));
        assert_eq!(is_active(&class, "Landlock"), is_confined);
        assert_eq!(results(&class, "includes").contains("secret text"), !is_confined);
        assert_eq!(class.feedback("includes").contains("Permission denied"), is_confined);
    }
}

#[test]
fn no_file_is_emptied_before_the_third_abi() {
    if !can_confine() {
        return;
    }
    let victims = ["by-name", "by-reading", "by-neither"];
    for (abi, off) in [("1", "nobody"), ("2", "nobody"), ("2", "nobody,seccomp")] {
        let class = Class::default();
        // Student code may read what is on PATH.
        for name in &victims {
            class.folder.write(&format!("bin/{name}"), "kept");
        }
        let [a, b, c] = victims.map(|name| class.folder.path("bin").join(name));
        let source = format!(
            "#include <fcntl.h>\n#include <unistd.h>\nint main() {{ \
             return truncate({a:?}, 0) + open({b:?}, O_RDONLY | O_TRUNC) + open({c:?}, 3 | O_TRUNC); }}"
        );
        let makefile = b"all: empty\n\t./empty\n".into();
        class.add(
            "empties",
            [("empty.c".into(), source.into()), ("Makefile".into(), makefile)].into(),
        );
        let path = format!("{}:{}", class.folder.path("bin").display(), env::var("PATH").unwrap());
        let settings = [("LAB_LANDLOCK_ABI", abi), ("LAB_UNCONFINED", off), ("PATH", &path)];
        class.grade_in(root()).envs(settings).assert().success();

        assert!(is_active(&class, &format!("Landlock ABI {abi}")));
        let expected = if off.contains("seccomp") { "" } else { "kept" };
        assert_eq!(
            victims.map(|name| class.folder.text(&format!("bin/{name}"))),
            [expected; 3],
            "{abi} {off}"
        );
    }
}

#[test]
fn what_one_run_leaves_behind_never_reaches_feedback() {
    if !can_confine() {
        return;
    }
    for (name, value, is_open) in [
        ("LAB_UNCONFINED", "landlock", true),
        ("LAB_LANDLOCK_ABI", "0", true),
        ("LAB_LANDLOCK_ABI", "1", false),
    ] {
        let class = Class::default();
        class.folder.write("stash", "");
        fs::set_permissions(class.folder.path("stash"), PermissionsExt::from_mode(0o666)).unwrap();
        let stash = format!("cat {0:?}; echo Left'' behind >>{0:?}", class.folder.path("stash"));
        class.add("stashes", scripts(&stash, &stash));
        class.grade_in(root()).env(name, value).assert().success();
        assert!(!class.feedback("stashes").contains("Left behind"), "{name}={value}");
        assert_eq!(results(&class, "stashes").contains("Left behind"), is_open, "{name}={value}");
        assert_eq!(class.feedback("stashes").replace('\n', " ").contains("quotes none"), is_open);
    }
}

#[test]
fn the_published_seed_is_warned_of_and_a_wrong_abi_refused() {
    let class = Class::default();
    class.add("one", fixture("c"));
    let warning = || contains("the seed is the published default");
    let published = || staff(root(), "autograder", &class.folder.path("out"));
    published().env("SEED", "choose your own seed").assert().success().stderr(warning());
    published().env("SEED", "ours").assert().success().stderr(warning().not());
    let mut grade = class.grade_in(root());
    grade.env("SEED", "choose your own seed").env("LAB_LANDLOCK_ABI", "two");
    grade.assert().code(1).stderr(warning().and(contains("must be a number")));
}
