//! Outputs that are not plain new files, and runs that end early.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Child, Command, Stdio};

use predicates::str::contains;
use support::{Folder, program};

use crate::{lab_folder, long_book};

fn spawn(folder: &Folder, name: &str, args: &str, stdin: impl Into<Stdio>) -> Child {
    let mut command = Command::new(program(name));
    command.current_dir(folder.path("")).args(args.split_whitespace());
    command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn outputs_get_ordinary_permissions_or_keep_their_own() {
    let folder = lab_folder().and("plain", "").and("private", "");
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(folder.path("private"), Permissions::from_mode(0o600)).unwrap();
    folder.decode("").assert().success();
    folder.decode("-o private").assert().success();
    assert_eq!((mode("decoded.txt"), mode("private")), (mode("plain"), 0o600));
}

#[test]
fn links_and_devices_are_written_through() {
    let folder = lab_folder();
    symlink("real", folder.path("link")).unwrap();
    folder.decode("-o link").assert().success();
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.text("real"), "abbacafebad");
    folder.encode("real -o /dev/null -c /dev/null").assert().success().stdout(contains("11 bytes"));
    folder.decode("-q -o /dev/stdout").assert().success().stdout("abbacafebad");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_the_table_stays() {
    let folder = lab_folder();
    let run = folder.encode("--text xyz -o /dev/full").assert();
    run.code(1).stderr(contains("cannot write /dev/full"));
    assert_eq!(folder.read("code.txt"), support::data("code.txt"));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with("book.txt", long_book());
    let mut encode = spawn(&folder, "encode", "-o -", Stdio::null());
    encode.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let ended = encode.wait_with_output().unwrap();
    assert_eq!((ended.status.code(), ended.stderr), (Some(0), vec![]));
}

#[test]
fn a_killed_run_leaves_the_earlier_output() {
    let folder = lab_folder().and("decoded.txt", "earlier");
    let mut decode = spawn(&folder, "decode", "-", Stdio::piped());
    // This returns only when most of it has been decoded.
    decode.stdin.as_mut().unwrap().write_all(&vec![b'0'; 8 << 20]).unwrap();
    decode.kill().and_then(|()| decode.wait()).unwrap();
    assert_eq!(folder.text("decoded.txt"), "earlier");
}

#[test]
fn a_pipeline_never_decodes_with_a_stale_table() {
    let pipeline = |folder: &Folder| {
        let mut encode = spawn(folder, "encode", "-o -", Stdio::null());
        let decode = spawn(folder, "decode", "-", encode.stdout.take().unwrap());
        encode.wait().and_then(|_| decode.wait_with_output()).unwrap()
    };
    for (folder, book) in [(Folder::default(), long_book()), (lab_folder(), b"xyz".to_vec())] {
        folder.write("book.txt", &book);
        assert!(pipeline(&folder).status.success());
        assert!(folder.read("decoded.txt") == book);
    }
    let refusal = pipeline(&lab_folder().and("book.txt", long_book())).stderr;
    assert!(String::from_utf8(refusal).unwrap().contains("code.txt changed while it was in use"));
}
