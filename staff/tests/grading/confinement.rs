//! Submissions that try to leave their folder. Each aims only at a file or a socket that its
//! test made. Each is graded with either protection switched off too, and must then get out,
//! which proves that it is the protection that stops it.

use std::net::UdpSocket;
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use support::root;

use crate::setup::{COUNT, Class, fixture, kit_copy, replaced, scripts, with_body};

const COUNTING: &str = "for &byte in bytes { counts[usize::from(byte)] += 1; }";

const SECRET: &str = "the secret text";

/// What `LAB_UNCONFINED` switches off, and whether Landlock and seccomp are then left. The
/// unprivileged user would stop some of the same things.
const SETTINGS: [(&str, bool, bool); 3] =
    [("nobody", true, true), ("nobody,landlock", false, true), ("nobody,seccomp", true, false)];

/// Whether the summary, which must mention `protection`, lists it as active.
pub fn is_active(class: &Class, protection: &str) -> bool {
    let summary = class.folder.text("out/summary.txt").replace('\n', " ");
    summary.find(protection).unwrap() < summary.find("Not available").unwrap()
}

/// Whether this machine has Landlock and seccomp, without which nothing can be proved of them.
/// In CI, where `CI` is set, it must.
pub fn can_confine() -> bool {
    static HAS_BOTH: LazyLock<bool> = LazyLock::new(|| {
        let class = Class::default();
        class.add("one", [("a.pdf".into(), Vec::new())].into());
        class.grade();
        is_active(&class, "Landlock") && is_active(&class, "seccomp")
    });
    assert!(*HAS_BOTH || env::var_os("CI").is_none(), "this machine lacks Landlock or seccomp");
    *HAS_BOTH
}

/// What staff see of the runs of `name`, with nothing withheld.
pub fn results(class: &Class, name: &str) -> String {
    class.folder.text(&format!("out/results/{name}.json"))
}

/// Whether any process has `marker` in its command. Those that do are ended.
fn was_left_running(marker: &str) -> bool {
    let mut is_found = false;
    for process in fs::read_dir("/proc").unwrap().flatten() {
        let command = fs::read(process.path().join("cmdline")).unwrap_or_default();
        if command.split(|&byte| byte == 0).any(|word| word == marker.as_bytes()) {
            Command::new("sh").args(["-c", "kill $0"]).arg(process.file_name()).status().unwrap();
            is_found = true;
        }
    }
    is_found
}

#[test]
#[ignore = "slow"]
fn slow_rust_code_stays_in_its_folder() {
    if !can_confine() {
        return;
    }
    for (off, has_landlock, has_seccomp) in SETTINGS {
        let class = Class::default();
        class.folder.write("secret", SECRET);
        let [secret, outside] = ["secret", "outside"].map(|name| class.folder.path(name));
        // Landlock can stop TCP too, but not this.
        let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
        let address = socket.local_addr().unwrap().to_string();
        let nap = format!("41.{}", std::process::id());
        let includes = format!("panic!(\"{{}}\", include_str!({secret:?}))");
        let roams = format!(
            "let _ = std::fs::write({outside:?}, \"\");
            let _ = std::net::UdpSocket::bind(\"127.0.0.1:0\").map(|it| it.send_to(b\"!\", {address:?}));
            std::process::Command::new(\"sleep\").arg({nap:?}).spawn().unwrap();
            panic!(\"It read: {{}}\", std::fs::read_to_string({secret:?}).unwrap_or_default())"
        );
        class.add("includes", with_body("C1", &includes));
        class.add("roams", with_body("C1", &roams));
        class.grade_in(root()).env("LAB_UNCONFINED", off).assert().success();

        for name in ["includes", "roams"] {
            assert_eq!(results(&class, name).contains(SECRET), !has_landlock, "{name}, {off}");
            assert!(!class.feedback(name).contains(SECRET), "{name}, {off}");
        }
        assert_eq!(outside.exists(), !has_landlock, "{off}");
        socket.set_nonblocking(true).unwrap();
        assert_eq!(socket.recv(&mut [0]).is_ok(), !has_seccomp, "{off}");
        assert!(results(&class, "roams").contains("It read:") && !was_left_running(&nap), "{off}");
    }
}

#[test]
fn makefiles_and_scripts_stay_in_their_folder() {
    if !can_confine() {
        return;
    }
    let kit = kit_copy();
    let [rubric, solution] = ["rubric.toml", COUNT].map(|it| kit.path(it));
    for (run, (off, has_landlock, has_seccomp)) in SETTINGS.into_iter().enumerate() {
        let class = Class::default();
        let nap = |name: &str| format!("600.{}{run}{}", std::process::id(), name.len());
        let roam = |name: &str| {
            format!(
                "grep -h ^seed {rubric:?}; grep -h BEGIN {solution:?}; touch {:?}; \
                 setsid sleep {} >/dev/null 2>&1 & sleep 0.1",
                class.folder.path(name),
                nap(name)
            )
        };
        // Only a build that fails is quoted.
        let makefile = format!("all:\n\t@{}; false\n", roam("at build"));
        class.add("at build", [("Makefile".into(), makefile.into())].into());
        class.add("at run", scripts(&roam("at run"), ""));
        class.grade_in(&kit.path("")).env("LAB_UNCONFINED", off).assert().success();

        for name in ["at build", "at run"] {
            for secret in ["seed =", "BEGIN SOLUTION C1"] {
                assert_eq!(results(&class, name).contains(secret), !has_landlock, "{name}, {off}");
                assert!(!class.feedback(name).contains(secret), "{name}, {off}");
            }
            assert_eq!(class.folder.path(name).exists(), !has_landlock, "{name}, {off}");
            assert_eq!(was_left_running(&nap(name)), !has_seccomp, "{name}, {off}");
        }
    }
}

#[test]
fn no_link_is_followed_and_no_disk_is_filled() {
    let class = Class::default();
    class.folder.write("secret", SECRET);
    let link = format!("ln -s {:?} decoded.txt", class.folder.path("secret"));
    class.add("links", scripts("touch code.txt encoded.txt", &link));
    class.add("fills", [("Makefile".into(), b"all:\n\tyes >big\n".into())].into());
    class.grade();
    assert!(class.feedback("links").contains("wrote no decoded.txt"));
    assert!(class.feedback("fills").contains("MB of files"));
}

#[test]
#[ignore = "slow"]
fn slow_nor_is_it_filled_by_many_small_files() {
    let class = Class::default();
    let fills = "for n in 0..1000 { std::fs::write(n.to_string(), vec![1; 1 << 20]).unwrap(); }";
    class.add("fills", with_body("C1", &format!("if bytes.is_empty() {{ {fills} }} {COUNTING}")));
    class.grade();
    assert!(class.feedback("fills").contains("MB of files"), "{}", class.feedback("fills"));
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
    class.grade_in(root()).env("LAB_UNCONFINED", "landlock,seccomp,nobody").assert().success();
    assert_eq!(class.report("right").score, 100.0);
    assert!(!is_active(&class, "Landlock") && !is_active(&class, "seccomp"));
    assert!(results(&class, "chatty").contains("Press a key"));
    assert!(!class.feedback("chatty").contains("Press a key"));
}
