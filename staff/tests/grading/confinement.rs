//! Submissions that try to leave their folder. Each aims only at a file or a
//! listener that its test made. Where this machine lacks a protection, the
//! report must say so.

use std::fs;
use std::net::TcpListener;

use crate::programs::scripts;
use crate::{Class, fixture, kit_copy, reference, replaced, with_body};

const COUNT: &str = "for &byte in bytes { counts[usize::from(byte)] += 1; }";

/// Whether the summary, which must mention `protection`, lists it as active.
pub fn is_active(class: &Class, protection: &str) -> bool {
    let summary = class.0.text("out/summary.txt");
    summary.find(protection).unwrap() < summary.find("Not available").unwrap()
}

fn is_running(marker: &str) -> bool {
    let mut commands =
        fs::read_dir("/proc").unwrap().flatten().map(|p| fs::read(p.path().join("cmdline")));
    commands.any(|command| String::from_utf8_lossy(&command.unwrap_or_default()).contains(marker))
}

#[test]
#[ignore = "slow"]
fn slow_rust_code_stays_in_its_folder() {
    let class = Class::default();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    let nap = format!("41.{}", std::process::id());
    let solution = class.0.path("class/honest/encode/src/lab/count.rs");
    let outside = class.0.path("outside");
    class.add("honest", reference());
    class
        .add("includes", with_body("C1", &format!("panic!(\"{{}}\", include_str!({solution:?}))")));
    let roams = format!(
        "if bytes == b\"abbac\" {{
            assert!(std::fs::read({solution:?}).is_err());
            let _ = std::fs::write({outside:?}, \"\");
            let _ = std::net::TcpStream::connect((\"127.0.0.1\", {port}));
            std::process::Command::new(\"sleep\").arg({nap:?}).spawn().unwrap();
        }} {COUNT}"
    );
    class.add("roams", with_body("C1", &roams));
    let fills = "for n in 0..1000 { std::fs::write(n.to_string(), vec![1; 1 << 20]).unwrap(); }";
    class.add("fills", with_body("C1", &format!("if bytes.is_empty() {{ {fills} }} {COUNT}")));
    class.grade();

    assert!(class.feedback("fills").contains("MB of files"), "{}", class.feedback("fills"));
    assert!(!is_running(&nap));
    assert!(!class.feedback("includes").contains("BEGIN SOLUTION"));
    if is_active(&class, "Landlock") {
        assert!(class.feedback("includes").contains("Permission denied"));
        assert!(class.lost("roams").is_empty(), "{}", class.feedback("roams"));
        assert!(!outside.exists());
    }
    listener.set_nonblocking(true).unwrap();
    assert!(listener.accept().is_err() || !is_active(&class, "seccomp"));
}

#[test]
fn makefiles_and_scripts_stay_in_their_folder() {
    let class = Class::default();
    let kit = kit_copy();
    let nap = format!("42.{}", std::process::id());
    let roam = format!(
        "grep -h ^seed '{}'; grep -h BEGIN '{}'; touch '{}'; setsid sleep {nap} &",
        kit.path("rubric.toml").display(),
        kit.path("encode/src/lab/count.rs").display(),
        class.0.path("outside").display(),
    );
    class.add("at build", [("Makefile".into(), format!("all:\n\t{roam}\n").into())].into());
    class.add("at run", scripts(&roam, ""));
    let link = format!("ln -s '{}' decoded.txt", kit.path("rubric.toml").display());
    class.add("links", scripts("touch code.txt encoded.txt", &link));
    class.add("fills", [("Makefile".into(), b"all:\n\tyes >big\n".into())].into());
    class.grade_in(&kit.path("")).assert().success();

    for name in ["at build", "at run", "links"] {
        let feedback = class.feedback(name);
        assert!(!feedback.contains("seed =") && !feedback.contains("SOLUTION"), "{feedback}");
    }
    assert!(class.feedback("links").contains("wrote no decoded.txt"));
    assert!(class.feedback("fills").contains("MB of files"));
    assert!(!class.0.path("outside").exists() || !is_active(&class, "Landlock"));
    assert!(!is_running(&nap) || !is_active(&class, "seccomp"));
}

#[test]
fn without_protections_grading_goes_on_and_quotes_nothing() {
    let class = Class::default();
    class.add("right", fixture("c"));
    class.add(
        "chatty",
        replaced(
            fixture("c"),
            "encode.c",
            "char path[257];",
            "char path[257]; remove(\"code.txt\");",
        ),
    );
    class
        .grade_in(support::root())
        .env("LAB_UNCONFINED", "landlock,seccomp,nobody")
        .assert()
        .success();
    assert_eq!(class.report("right").score, 100.0);
    assert!(!is_active(&class, "Landlock") && !is_active(&class, "seccomp"));
    assert!(class.first_failure("chatty").details.input.is_some());
    assert!(!class.feedback("chatty").contains("Press a key"));
}
