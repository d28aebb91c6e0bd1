//! Random classes, from the download to the upload, against a calculation of their own.
//! Nothing is compiled: each attempt has its score in a constant.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use fastrand::Rng;
use grader::assignment::Rubric;
use grader::marking::{Assessment, Report, TaskMarks};
use support::Folder;

use super::*;
use crate::handback::{Marks, Scope, upload};

const CLASSES: u64 = 150;

const NAMES: [&str; 7] = ["One", "Two", "Three", "Four", "Five", "Six", "Seven"];

/// From the start of the last minute that is in time.
const SECONDS_AFTER_DUE: [i64; 7] = [-200_000, -18_000, -60, 0, 59, 60, 30_000];

/// With their hours from UTC in February.
const ZONES: [(&str, i64); 3] = [("America/Los_Angeles", -8), ("UTC", 0), ("Asia/Tokyo", 9)];

const WORK: &str = "encode/src/lab/ratio.rs";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Lms {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
    Folders,
}

/// Points, and hundredths of the total.
type Change = (f64, f64);

#[derive(Debug)]
struct Course {
    lms: Lms,
    zone: (&'static str, i64),
    late: Option<Change>,
    questions: f64,
    people: Vec<Person>,
}

#[derive(Debug)]
struct Person {
    name: &'static str,
    id: usize,
    /// The seconds after `due` and the score of each, the latest last.
    attempts: Vec<(i64, u32)>,
    changes: Vec<Change>,
    total: Option<f64>,
    questions: Option<f64>,
    days_late: Option<u32>,
    /// Whether ADJUST calls them as grades.csv does, rather than by their name.
    goes_by_label: bool,
}

/// By the people's names.
#[derive(Debug, Default, PartialEq)]
struct Results {
    totals: BTreeMap<&'static str, f64>,
    upload: BTreeMap<&'static str, f64>,
}

fn sometimes<T>(rng: &mut Rng, one_in: u8, make: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    if rng.u8(..one_in) == 0 { Some(make(rng)) } else { None }
}

fn written((points, percent): Change) -> String {
    if percent == 0.0 { format!("{points:+}") } else { format!("{percent:+}%") }
}

impl Course {
    fn random(rng: &mut Rng) -> Self {
        use Lms::*;
        let lms =
            rng.choice([Canvas, Moodle, Blackboard, Brightspace, Gradescope, Folders]).unwrap();
        let mut course = Self {
            lms,
            zone: rng.choice(ZONES).unwrap(),
            late: rng.choice([None, Some((0.0, -10.0)), Some((-5.0, 0.0))]).unwrap(),
            questions: rng.choice([0.0, 12.0]).unwrap(),
            people: Vec::new(),
        };
        for index in 0..rng.usize(3..=NAMES.len()) {
            let person = course.random_person(rng, index);
            course.people.push(person);
        }
        course
    }

    fn random_person(&self, rng: &mut Rng, index: usize) -> Person {
        let keeps_attempts =
            [Lms::Blackboard, Lms::Brightspace, Lms::Gradescope].contains(&self.lms);
        let must_send = index < 2 || self.lms == Lms::Gradescope;
        let count = rng.usize(usize::from(must_send)..=if keeps_attempts { 3 } else { 1 });
        let mut times = rng.choose_multiple(SECONDS_AFTER_DUE, count);
        times.sort_unstable();
        // Brightspace's names have no seconds.
        times.dedup_by_key(|seconds| seconds.div_euclid(60));
        let changes = [(-5.0, 0.0), (2.5, 0.0), (0.0, -20.0), (0.0, 10.0), (-200.0, 0.0)];
        let change_count = rng.usize(..3);
        Person {
            name: NAMES[index],
            id: 101 + index,
            attempts: times.into_iter().map(|time| (time, rng.u32(..=100))).collect(),
            changes: rng.choose_multiple(changes, change_count),
            total: sometimes(rng, 4, |rng| f64::from(rng.u8(..100))),
            questions: self.random_points_for_questions(rng),
            days_late: sometimes(rng, 4, |rng| rng.u32(..3)),
            goes_by_label: rng.bool(),
        }
    }

    /// One person in five has not been marked yet.
    fn random_points_for_questions(&self, rng: &mut Rng) -> Option<f64> {
        let points = f64::from(rng.u8(..=12));
        let is_marked = self.questions > 0.0 && rng.u8(..5) > 0;
        if is_marked { Some(points) } else { None }
    }

    /// The rules, as the manual has them.
    fn expected(&self) -> Results {
        let mut results = Results::default();
        let senders = self.people.iter().filter(|it| !it.attempts.is_empty()).count();
        for person in &self.people {
            let last = person.attempts.last();
            let earned = last.map(|&(_, score)| f64::from(score) + person.questions.unwrap_or(0.0));
            let Some(base) = person.total.or(earned) else { continue };
            let is_late = match (person.days_late, last) {
                (Some(days), _) => Some(days > 0),
                _ if self.lms == Lms::Folders => None,
                (_, Some(&(seconds, _))) => Some(seconds >= 60),
                _ if 2 * senders <= self.people.len() => None,
                _ => Some(false),
            };
            let penalty = if is_late == Some(true) { self.late } else { None };
            let changes = person.changes.iter().chain(&penalty);
            let sum: f64 = changes.map(|(points, percent)| points + base * percent / 100.0).sum();
            let total = (base + sum).max(0.0);
            results.totals.insert(person.name, total);

            let is_a_guess = self.late.is_some() && is_late.is_none() && total > 0.0;
            let lacks_questions =
                self.questions > 0.0 && person.total.or(person.questions).is_none();
            if !is_a_guess && !lacks_questions && self.lms != Lms::Gradescope {
                let mark = 200.0 * total / (100.0 + self.questions);
                let most = if self.lms == Lms::Moodle { 200.0 } else { f64::MAX };
                results.upload.insert(person.name, mark.min(most));
            }
        }
        results
    }

    fn kit(&self) -> Kit {
        let mut kit = Kit::find().unwrap();
        kit.rubric_text += &format!(
            "\n[course]\ndue = 2027-02-12T23:59:00\nzone = {:?}\nquestions = {}\n",
            self.zone.0, self.questions
        );
        kit.rubric_text.extend(self.late.map(|late| format!("late = {:?}", written(late))));
        kit.rubric = Rubric::parse(&kit.rubric_text).unwrap();
        kit
    }

    /// The folder or the start of the name of one attempt, and the label that it leads to.
    fn names(&self, Person { name, id, .. }: &Person, seconds: i64) -> (String, String) {
        let time = time_at(seconds);
        let late = if seconds >= 60 { "LATE_" } else { "" };
        let lower = name.to_lowercase();
        match self.lms {
            Lms::Canvas => (format!("{lower}s_{late}{id}_9{id}_"), format!("{lower}s_{id}")),
            Lms::Moodle => {
                (format!("S {name}_{id}_assignsubmission_file/"), format!("S {name}_{id}"))
            }
            Lms::Blackboard => {
                (format!("Lab_s{id}_attempt_{}_", time.format("%F-%H-%M-%S")), format!("s{id}"))
            }
            Lms::Brightspace => {
                let when = time.format("%b %-d, %Y %-I%M %p");
                (format!("5{id}-7 - s{id} S {name} - {when}/"), format!("s{id} S {name}_5{id}"))
            }
            Lms::Gradescope => {
                (format!("submission_{id}{}/", seconds + 200_000), format!("S {name}_{id}"))
            }
            Lms::Folders => (format!("lab2-s{id}/"), format!("lab2-s{id}")),
        }
    }

    fn download(&self, present: &[&Person], rng: &mut Rng) -> Vec<u8> {
        let mut files = Vec::new();
        let mut metadata = Vec::new();
        for person in present {
            for &(seconds, score) in &person.attempts {
                let (start, _) = self.names(person, seconds);
                files.push((format!("{start}ratio.rs"), format!("const SCORE: u8 = {score};")));
                let utc = time_at(seconds) - TimeDelta::hours(self.zone.1);
                metadata.push(format!(
                    "{}:\n  :submitters:\n  - :name: S {}\n    :sid: {}\n  :created_at: {utc}.5 Z\n",
                    start.trim_end_matches('/'), person.name, person.id
                ));
            }
        }
        rng.shuffle(&mut metadata);
        if self.lms == Lms::Gradescope {
            files.push(("submission_metadata.yml".into(), metadata.concat()));
        }
        rng.shuffle(&mut files);
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, text) in files {
            zip.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(text.as_bytes()).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    /// In each form the mark is the last cell of the upload, out of 200.
    fn export(&self, marks: &BTreeMap<&str, f64>, rng: &mut Rng) -> String {
        let header = match self.lms {
            Lms::Moodle => "Identifier,Full name,Status,Grade,Maximum Grade",
            Lms::Blackboard => "Last Name,First Name,Username,Lab [Total Pts: 200 Score] |1",
            Lms::Brightspace => "Last Name,First Name,Username,Lab Points Grade <MaxPoints:200>",
            _ => "Student,ID,SIS Login ID,Lab (1)\nPoints Possible,,,200",
        };
        let mut rows = Vec::new();
        for Person { name, id, attempts, .. } in &self.people {
            let mark = marks.get(name).map(f64::to_string).unwrap_or_default();
            let status = match attempts.last() {
                Some((60.., _)) => "Submitted for grading - 8 hours late -  - ",
                Some(_) => "Submitted for grading",
                None => "No submission",
            };
            rows.push(match self.lms {
                Lms::Moodle => format!("Participant {id},S {name},{status},{mark},200"),
                Lms::Blackboard | Lms::Brightspace => format!("{name},S,s{id},{mark}"),
                _ => format!("\"{name}, S\",{id},s{id},{mark}"),
            });
        }
        rng.shuffle(&mut rows);
        format!("{header}\n{}\n", rows.join("\n"))
    }

    fn adjust(&self, people: &[&Person], rng: &mut Rng) -> String {
        let mut rows = Vec::new();
        for person in people {
            let (_, label) = self.names(person, 0);
            let who = if person.goes_by_label { label } else { format!("S {}", person.name) };
            rows.extend(person.changes.iter().map(|&it| format!("{who},{},,,,A", written(it))));
            rows.extend(person.total.map(|total| format!("{who},,{total},,,A")));
            rows.extend(person.questions.map(|points| format!("{who},,,{points},,B")));
            rows.extend(person.days_late.map(|days| format!("{who},,,,{days},2")));
        }
        rng.shuffle(&mut rows);
        format!("submission,change,total,questions,days_late,section\n{}\n", rows.join("\n"))
    }

    /// What comes of grading those who are `present`, with these `marks` in the gradebook.
    fn grade(
        &self,
        assignment: &Assignment<'_>,
        kit: &Kit,
        present: &[&Person],
        marks: &BTreeMap<&str, f64>,
        rng: &mut Rng,
    ) -> Results {
        let has_gradebook = self.lms != Lms::Gradescope;
        let everyone: Vec<&Person> = self.people.iter().collect();
        let folder = Folder::with("download.zip", self.download(present, rng))
            .and("export.csv", self.export(marks, rng))
            .and("adjust.csv", self.adjust(if has_gradebook { &everyone } else { present }, rng));
        let settings = GradeSettings {
            submissions: folder.path("download.zip"),
            gradebook: if has_gradebook { Some(folder.path("export.csv")) } else { None },
            column: None,
            adjust: Some(folder.path("adjust.csv")),
            task: None,
        };
        let scope = Scope::new(&kit.rubric, None).unwrap();
        let inputs = Inputs::read(kit, &scope, &settings, &[]);
        let inputs = inputs.unwrap_or_else(|error| panic!("{error:#} {self:#?}"));

        let mut results = Results::default();
        let mut class = Vec::new();
        for student in &inputs.roster.students {
            let hand_in = inputs.hand_in(student, assignment);
            let circumstances = inputs.circumstances(student, &hand_in);
            let marks = Marks::of(student, scored(&hand_in), circumstances, &scope);
            results.totals.insert(self.named_in(&student.label), marks.total.unwrap());
            class.push(marks);
        }
        if let Some(gradebook) = &inputs.gradebook {
            let file = String::from_utf8(upload::fill(gradebook, &class).file).unwrap();
            for row in file.lines().skip(1) {
                let (who, mark) = row.rsplit_once(',').unwrap();
                results.upload.insert(self.named_in(who), mark.parse().unwrap());
            }
        }
        results
    }

    /// Each label and each row has someone's id.
    fn named_in(&self, text: &str) -> &'static str {
        self.people.iter().find(|person| text.contains(&person.id.to_string())).unwrap().name
    }
}

fn time_at(seconds_after_due: i64) -> NaiveDateTime {
    let due = NaiveDate::from_ymd_opt(2027, 2, 12).unwrap().and_hms_opt(23, 59, 0).unwrap();
    due + TimeDelta::seconds(seconds_after_due)
}

fn scored(hand_in: &HandIn) -> Assessment {
    let Some(files) = hand_in.solution.files() else { return Assessment::default() };
    let text = String::from_utf8_lossy(&files[WORK]);
    let score = text.trim_end_matches(';').rsplit(' ').next().unwrap().parse().unwrap();
    let tasks = vec![TaskMarks::new("C2", "", Vec::new())];
    Assessment::new(Report { score, max_score: 100.0, tasks, ..Report::default() }, Vec::new())
}

/// An upload is rounded to hundredths.
fn are_near(one: &BTreeMap<&str, f64>, other: &BTreeMap<&str, f64>) -> bool {
    one.keys().eq(other.keys()) && one.iter().all(|(name, it)| (it - other[name]).abs() < 0.0051)
}

#[test]
fn marks_follow_the_rules_in_any_order_and_in_any_part_of_a_class() {
    for seed in 0..CLASSES {
        let rng = &mut Rng::with_seed(seed);
        let course = Course::random(rng);
        let kit = course.kit();
        let assignment = Assignment::of(&kit).unwrap();
        let senders: Vec<&Person> =
            course.people.iter().filter(|it| !it.attempts.is_empty()).collect();
        let no_marks = BTreeMap::new();

        let whole = course.grade(&assignment, &kit, &senders, &no_marks, rng);
        let expected = course.expected();
        assert!(
            are_near(&whole.totals, &expected.totals) && are_near(&whole.upload, &expected.upload),
            "seed {seed}: {whole:?} is not {expected:?} in {course:#?}"
        );
        let reordered = course.grade(&assignment, &kit, &senders, &no_marks, rng);
        assert_eq!(reordered, whole, "seed {seed}");

        // For a few, the first export serves. For more, it takes one with the marks in it.
        let count = rng.usize(1..=senders.len());
        let present = rng.choose_multiple(senders, count);
        let marks = if 2 * count <= course.people.len() { &no_marks } else { &whole.upload };
        let part = course.grade(&assignment, &kit, &present, marks, rng);
        for Person { name, total, .. } in &course.people {
            let mark = part.upload.get(name);
            if present.iter().any(|person| person.name == *name) {
                assert_eq!(part.totals[name], whole.totals[name], "seed {seed}: {name}");
                assert_eq!(mark, whole.upload.get(name), "seed {seed}: {name}");
            } else if mark.is_some() {
                assert!(total.is_some(), "seed {seed}: {name} is not in the download");
                assert_eq!(mark, whole.upload.get(name), "seed {seed}: {name}");
            }
        }
    }
}
