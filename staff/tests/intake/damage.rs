//! A download that was damaged on its way is refused, and never graded as it is.

use fastrand::Rng;

use super::*;

fn download() -> Vec<u8> {
    let work = zip(&right());
    zip(&all(["One_71", "Two_72"]
        .map(|who| one(&format!("{who}_assignsubmission_file/lab.zip"), &*work))))
}

/// Who is in the class at `path` of `sent`, and whether all their work is whole.
fn read(sent: &Files, path: &str) -> Result<(Vec<String>, bool), String> {
    let top = folder(sent);
    let students = Roster::read(&top.path(path), &[]).map_err(|it| format!("{it:#}"))?.students;
    let is_whole = |it: &Student| it.hand_in(&ASSIGNMENT).solution == Solution::Rust(right());
    Ok((students.iter().map(|it| it.label.clone()).collect(), students.iter().all(is_whole)))
}

#[test]
fn damage_is_refused_unless_it_changes_nothing() {
    let sound = download();
    let whole = Ok((vec!["One_71".to_owned(), "Two_72".into()], true));
    assert_eq!(read(&one("a.zip", &*sound), "a.zip"), whole);
    assert_eq!(read(&one("a.zip", [b"<p>Notice</p>", &sound[..]].concat()), "a.zip"), whole);

    for seed in 0..500 {
        let mut rng = Rng::with_seed(seed);
        let mut damaged = sound.clone();
        // The directory, at the end, is a small part with much that can go wrong.
        let at =
            if rng.bool() { rng.usize(4..sound.len()) } else { sound.len() - rng.usize(1..250) };
        match rng.u8(..4) {
            0 => damaged.truncate(at),
            1 => damaged[at] ^= 1 << rng.u8(..8),
            2 => {
                let notices = b"<p>Notice</p>".repeat(rng.usize(1..400));
                damaged = [&sound[..at], &notices, &sound[at..]].concat();
            }
            _ => {
                let end = sound.len().min(at + rng.usize(1..900));
                damaged.drain(at..end);
            }
        }
        let path = rng.choice(["Lab/a.zip", "Lab", ""]).unwrap();
        match read(&one("Lab/a.zip", damaged), path) {
            Err(refusal) => {
                assert!(refusal.contains("damaged, so download it again"), "{seed}: {refusal}")
            }
            taken => assert_eq!(taken, whole, "{seed}"),
        }
    }
}

#[test]
fn a_students_zip_that_is_cut_short_is_not_taken_for_the_one_within_it() {
    let sent = zip(&all([one("backup.zip", zip(&stubs())), right()]));
    assert!(refusal(&one("lab.zip", &sent[..sent.len() - 900])).contains("not a whole zip"));
}
