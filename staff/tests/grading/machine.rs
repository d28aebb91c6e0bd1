//! What is wrong or odd about the machine changes no mark, and is called by its name.

use std::fs;
use std::process::Command;
use std::thread::{self, sleep};
use std::time::Duration;

use assert_cmd::prelude::*;
use grader::files;
use grader::process::{self, Excess, Limits, Run};
use predicates::prelude::*;
use predicates::str::{contains, ends_with};
use support::{Folder, root};

use crate::setup::{
    COUNT, Class, fixture, kit_copy, make_in, own_target, reference, replaced, scripts, staff,
    unpacked, with_body,
};

const LIMITS: Limits =
    Limits { seconds: 0.5, memory_mb: 30, output_kb: 10, disk_mb: 10, processes: 10 };

fn shell(script: &str, limits: &Limits) -> anyhow::Result<Run> {
    let mut command = Command::new("sh");
    command.args(["-c", script]);
    process::run(command, &[], limits, None)
}

fn signal(name: &str, targets: &str) {
    Command::new("sh").args(["-c", &format!("kill -{name} {targets}")]).assert().success();
}

/// Waits until `path` holds a line, and gives that.
fn first_line(path: &std::path::Path) -> String {
    loop {
        match fs::read_to_string(path) {
            Ok(text) if text.ends_with('\n') => return text.trim().into(),
            _ => sleep(Duration::from_millis(10)),
        }
    }
}

#[test]
fn sleeping_is_the_programs_doing_but_being_stopped_is_not() {
    assert_eq!(shell("sleep 60", &LIMITS).unwrap().ending, Err(Excess::Idleness));

    let folder = Folder::default();
    let id = folder.path("id");
    let script = format!("echo $$ >'{}'; kill -STOP $$", id.display());
    let stopped = thread::spawn(move || shell(&script, &LIMITS));
    let id = first_line(&id);
    sleep(Duration::from_secs_f64(3.0 * LIMITS.seconds));
    signal("CONT", &id);
    assert!(stopped.join().unwrap().unwrap().succeeded());

    let error = shell("kill -STOP $$", &Limits { seconds: 0.05, ..LIMITS }).unwrap_err();
    assert!(error.to_string().contains("was stopped"), "{error}");
}

#[test]
#[ignore = "slow"]
fn slow_pausing_the_grader_and_all_it_runs_costs_nothing() {
    let class = Class::default();
    let kit = kit_copy();
    let rubric =
        kit.text("rubric.toml").replace("program = { seconds = 10", "program = { seconds = 1");
    kit.write("rubric.toml", rubric);
    // Its first run says that it has begun, and waits to be let go.
    let begun = class.folder.path("begun");
    let go = class.folder.path("go");
    let waits = format!(
        "[ -e '{1}' ] || {{ echo $$ >'{0}'; kill -STOP $$; sleep 0.3; }}; exec ./encode.built",
        begun.display(),
        go.display()
    );
    let mut sent = fixture("c");
    sent.extend(scripts(&waits, "exec ./decode.built"));
    sent.insert(
        "Makefile".into(),
        b"all:\n\tcc -o encode.built encode.c; cc -o decode.built decode.c\n".into(),
    );
    class.add("one", sent);

    let mut staff = Command::new(env!("CARGO_BIN_EXE_staff"));
    staff.current_dir(kit.path("")).env("LAB_UNCONFINED", "landlock,nobody");
    staff.args(["grade", "--out"]).args(["out", "class"].map(|name| class.folder.path(name)));
    let mut grading = staff.stdout(std::process::Stdio::null()).spawn().unwrap();
    let both = format!("{} {}", grading.id(), first_line(&begun));
    signal("STOP", &both);
    class.folder.write("go", "");
    sleep(Duration::from_secs(3));
    signal("CONT", &both);
    assert!(grading.wait().unwrap().success());
    assert_eq!(class.report("one").score, 100.0, "{}", class.feedback("one"));
}

#[test]
#[ignore = "slow"]
fn slow_a_process_that_cannot_be_ended_is_not_waited_for() {
    let leaves_its_group = "exec perl -e 'setpgrp 0, getpgrp getppid; sleep 30'";
    let error = shell(leaves_its_group, &Limits { seconds: 0.2, ..LIMITS }).unwrap_err();
    assert!(error.to_string().contains("cannot end process"), "{error}");
}

#[test]
#[ignore = "slow"]
fn slow_for_staff_a_small_case_has_the_whole_time_limit() {
    let class = Class::default();
    let dawdles = "if input_bytes == 100 { std::thread::sleep(std::time::Duration::from_secs(1)); }
        (encoded_bits > 0).then(|| 8.0 * input_bytes as f64 / encoded_bits as f64)";
    class.add("one", with_body("C2", dawdles));
    class.grade();
    assert!(class.lost("one").is_empty(), "{}", class.feedback("one"));
}

#[test]
fn memory_in_a_file_without_a_name_counts() {
    let folder = Folder::default();
    let file = folder.path("hidden");
    let script =
        format!("exec 3>'{0}'; rm '{0}'; head -c 40000000 /dev/zero >&3; sleep 60", file.display());
    let limits = Limits { seconds: 10.0, ..LIMITS };
    assert_eq!(shell(&script, &limits).unwrap().ending, Err(Excess::Memory));
}

#[test]
#[ignore = "needs python3"]
fn memory_in_a_memfd_counts_too() {
    let fills = "import os, time; f = os.memfd_create('y')\n\
        for _ in range(100): os.write(f, bytes(1 << 20))\ntime.sleep(60)";
    let limits = Limits { seconds: 10.0, memory_mb: 80, ..LIMITS };
    assert_eq!(
        shell(&format!("python3 -c \"{fills}\""), &limits).unwrap().ending,
        Err(Excess::Memory)
    );
}

#[test]
#[ignore = "slow"]
fn slow_a_warning_or_a_fault_of_rustfmts_own_costs_nothing() {
    let kit = kit_copy();
    let (target, _turn) = own_target();
    let settings = kit.text("rustfmt.toml");
    let odd = "imports_granularity = \"Module\"\nno_such_option = 1\nnewline_style = \"Windows\"";
    for (more, untidy_score) in [(odd, 99.28), ("not toml", 100.0)] {
        let class = Class::default();
        class.add("tidy", reference());
        class.add("untidy", replaced(reference(), COUNT, " += ", "+="));
        kit.write("rustfmt.toml", format!("{settings}{more}\n"));
        class.grade_in(&kit.path("")).env("CARGO_TARGET_DIR", &target).assert().success();
        assert_eq!(["tidy", "untidy"].map(|name| class.report(name).score), [100.0, untidy_score]);
        assert_eq!(class.report("tidy").machine_faults.is_empty(), more == odd);
    }
}

#[test]
fn a_colon_in_the_path_is_named() {
    let makefiles = files::read(root(), &["Makefile", ".cargo"]).unwrap();
    let folder = unpacked(&files::inside("lab: 2", makefiles));
    let run = make_in(&folder.path("lab: 2")).arg("check").assert().failure();
    let in_one_line = String::from_utf8_lossy(&run.get_output().stderr).replace('\n', "");
    assert!(in_one_line.contains("that path has a colon"), "{in_one_line}");
}

#[test]
#[ignore = "needs unshare, and permission to mount"]
fn a_temporary_folder_mounted_noexec_is_named() {
    let class = Class::default();
    class.add("one", fixture("c"));
    class.folder.write("tmp/empty", "");
    let script = "mount -t tmpfs -o noexec tmpfs \"$TMPDIR\" && exec \"$@\"";
    let mut unshare = Command::new("unshare");
    unshare.args(["--map-root-user", "--mount", "sh", "-c", script, "sh"]);
    unshare.args([env!("CARGO_BIN_EXE_staff"), "grade", "--out"]);
    unshare
        .args(["out", "class"].map(|name| class.folder.path(name)))
        .env("TMPDIR", class.folder.path("tmp"));
    unshare.assert().code(1).stderr(contains("is mounted noexec").and(contains("set TMPDIR")));
}

#[test]
#[ignore = "slow"]
fn slow_cargos_settings_are_honoured_and_change_no_mark() {
    let class = Class::default();
    let kit = kit_copy();
    // Nothing links without both the linker and the flag that it takes out again.
    let linker = "#!/bin/sh\nfor word; do shift; [ \"$word\" = -ours ] && seen=1 || set -- \"$@\" \"$word\"; done\n\
        echo \"$*\" >>\"$0.log\"; [ $seen ] && exec cc \"$@\"\n";
    files::write(&kit.path("linker"), linker).unwrap();
    let config = format!(
        "[target.'cfg(all())']\nlinker = {:?}\n\
         rustflags = ['-Clink-arg=-ours', '-D', 'warnings', '-Coverflow-checks=off']\n",
        kit.path("linker")
    );
    kit.write(".cargo/config.toml", config);
    class.add("warns", with_body("C2", "let unused = 1;\nSome(8.0 * input_bytes as f64 / encoded_bits as f64).filter(|_| encoded_bits > 0)"));
    let set_up = |command: &mut assert_cmd::Command| {
        command.env("RUSTC_BOOTSTRAP", "1").env_remove("CARGO_TARGET_DIR").env_remove("RUSTFLAGS");
        command.env("CARGO_UNSTABLE_NO_EMBED_METADATA", "true");
        command.env("CARGO_UNSTABLE_EMBED_METADATA", "false");
        command.env("CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT", "true").assert().success();
    };
    set_up(&mut class.grade_in(&kit.path("")));
    assert!(class.lost("warns").is_empty(), "{}", class.feedback("warns"));
    assert!(kit.text("linker.log").contains("/public."));
    // This scores the reference as a student's `make check` would.
    set_up(&mut staff(&kit.path(""), "starter", &kit.path("out")));
}

#[test]
#[ignore = "slow"]
fn slow_a_kit_at_fault_is_not_called_fine_and_gives_no_starter() {
    let kit = kit_copy();
    let (target, _turn) = own_target();
    let make = |goal: &str| {
        make_in(&kit.path("")).arg(goal).env("CARGO_TARGET_DIR", &target).assert().failure()
    };
    files::write_all(&kit.path(""), &with_body("C2", "None")).unwrap();
    make("check").stderr(contains("The reference fails here").and(contains("only means").not()));
    let mut starter = staff(&kit.path(""), "starter", &kit.path("out"));
    let refused = starter.env("CARGO_TARGET_DIR", &target).assert().code(1);
    refused.stderr(contains("the reference fails its own checks").and(contains("FAIL  C2")));
    assert!(!kit.path("out/starter").exists() && !kit.path("out/starter.zip").exists());

    kit.write("encode/src/node.rs", "not Rust");
    make("check").stdout(ends_with("/100\n").not()).stderr(contains("the kit does not compile"));
}
