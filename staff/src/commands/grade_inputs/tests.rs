//! Random classes, from the download to the upload, against a calculation of their own.
//! Nothing is compiled: each attempt has its score in a constant.

use std::array::from_fn;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Write};

use chrono::{NaiveDate, NaiveDateTime, TimeDelta};
use fastrand::Rng;
use grader::assignment::Rubric;
use grader::marking::{Assessment, TaskMarks};
use support::Folder;

use super::*;
use crate::handback::{Marks, Scope, upload};

const CLASSES: u64 = 200;

const NAMES: [&str; 7] = ["One", "Two", "Three", "Four", "Five", "Six", "Seven"];

/// From the start of the last minute that is in time.
const SECONDS_AFTER_DUE: [i64; 12] =
    [-200_000, -18_000, -60, 0, 59, 60, 959, 960, 30_000, 86_459, 87_360, 400_000];

const DAY: i64 = 86_400;

/// What each question is worth, if they count.
const QUESTIONS: [f64; 6] = [2.0, 2.0, 2.0, 1.0, 2.0, 3.0];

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
    /// For each day.
    late: Vec<Change>,
    grace_minutes: i64,
    /// Whether Part A alone is marked. It is due on a day of its own.
    is_part_a: bool,
    questions: f64,
    people: Vec<Person>,
}

#[derive(Clone, Debug)]
struct Person {
    name: &'static str,
    id: usize,
    /// The seconds after `due` and the score of each, the latest last.
    attempts: Vec<(i64, u32)>,
    changes: Vec<Change>,
    total: Option<f64>,
    questions: Option<f64>,
    /// The points for each question. They may be given in different files.
    each_question: [Option<f64>; 6],
    days_late: Option<i64>,
    extension: Option<i64>,
    /// The index of their partner.
    work_of: Option<usize>,
    /// What their checks are out of, which is more for another language.
    offered: f64,
    /// Whether ADJUST calls them as grades.csv does, rather than by their name.
    goes_by_label: bool,
}

/// By the people's names.
#[derive(Debug, Default, PartialEq)]
struct Results {
    totals: BTreeMap<&'static str, f64>,
    upload: BTreeMap<&'static str, f64>,
    /// Those of whom the summary says that they count as on time for want of any work.
    taken_as_on_time: BTreeSet<&'static str>,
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
        let by_day = [(0.0, -10.0), (0.0, -20.0), (0.0, -100.0)];
        let rules: [&[Change]; 5] = [&[], &[(0.0, -10.0)], &[(-5.0, 0.0)], &by_day, &by_day];
        let mut course = Self {
            lms,
            zone: rng.choice(ZONES).unwrap(),
            late: rng.choice(rules).unwrap().to_vec(),
            grace_minutes: rng.choice([0, 15]).unwrap(),
            is_part_a: rng.u8(..4) == 0,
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
            attempts: times
                .into_iter()
                .map(|time| (time, rng.u32(..=self.out_of() as u32)))
                .collect(),
            changes: rng.choose_multiple(changes, change_count),
            total: sometimes(rng, 4, |rng| f64::from(rng.u8(..100))),
            questions: self.random_points_for_questions(rng),
            each_question: QUESTIONS.map(|most| self.random_points_for_one(most, rng)),
            days_late: sometimes(rng, 4, |rng| rng.i64(0..5)),
            extension: sometimes(rng, 4, |rng| rng.i64(0..3)),
            work_of: if count == 0 { sometimes(rng, 2, |rng| rng.usize(..2)) } else { None },
            offered: rng.choice([self.out_of(), 200.0]).unwrap(),
            goes_by_label: rng.bool(),
        }
    }

    /// Half have a sum, which wins over the points for each question.
    fn random_points_for_questions(&self, rng: &mut Rng) -> Option<f64> {
        let points = f64::from(rng.u8(..=12));
        if self.questions > 0.0 && rng.bool() { Some(points) } else { None }
    }

    fn random_points_for_one(&self, most: f64, rng: &mut Rng) -> Option<f64> {
        let points = rng.choice([0.0, 0.5, most]);
        if self.questions > 0.0 && rng.u8(..15) > 0 { points } else { None }
    }

    /// What the checks are out of, for work in Rust.
    fn out_of(&self) -> f64 {
        if self.is_part_a { 26.0 } else { 100.0 }
    }

    /// `person`, with the work and the rows of any partner under their own.
    fn with_partner(&self, person: &Person) -> Person {
        let Some(partner) = person.work_of.map(|index| &self.people[index]) else {
            return person.clone();
        };
        Person {
            changes: [partner.changes.clone(), person.changes.clone()].concat(),
            total: person.total.or(partner.total),
            questions: person.questions.or(partner.questions),
            each_question: from_fn(|at| person.each_question[at].or(partner.each_question[at])),
            days_late: person.days_late.or(partner.days_late),
            extension: person.extension.or(partner.extension),
            ..partner.clone()
        }
    }

    /// The fewest and the most days that `person` may have begun.
    fn days_late(&self, person: &Person) -> [i64; 2] {
        const ANY: i64 = 999;
        let extension = person.extension.unwrap_or(0);
        let last_in_time = 59 + 60 * self.grace_minutes;
        let days = |seconds: i64| (seconds - last_in_time + DAY - 1).div_euclid(DAY);
        let senders = self.people.iter().filter(|it| !it.attempts.is_empty()).count();
        let [least, most] = match (person.days_late, person.attempts.last(), self.lms) {
            (Some(days), ..) => [days, days],
            (.., Lms::Folders) => [0, ANY],
            (_, Some((60.., _)), Lms::Canvas) => [i64::from(self.grace_minutes == 0), ANY],
            (_, Some(&(seconds @ DAY.., _)), Lms::Moodle) => {
                let whole_hours = seconds - seconds % 3600;
                [days(whole_hours), days(whole_hours + 3599)]
            }
            (_, Some(&(seconds, _)), _) => [days(seconds); 2],
            _ if 2 * senders <= self.people.len() => [0, ANY],
            _ => [0, 0],
        };
        let never_says = [Lms::Canvas, Lms::Folders].contains(&self.lms);
        if most == ANY && extension > 0 && never_says {
            return [0, 0];
        }
        [least, most].map(|days| (days - extension).max(0))
    }

    /// The rules, as the manual has them.
    fn expected(&self) -> Results {
        let mut results = Results::default();
        let question_points = if self.is_part_a { 0.0 } else { self.questions };
        for own in &self.people {
            let person = self.with_partner(own);
            let mut questions = person.questions.or(person.each_question.into_iter().sum());
            if question_points == 0.0 {
                questions = Some(0.0);
            }
            let checks = person.attempts.last().map(|&(_, score)| f64::from(score));
            let scaled =
                checks.map(|it| (it * self.out_of() / person.offered * 100.0).round() / 100.0);
            let earned = scaled.map(|checks| checks + questions.unwrap_or(0.0));
            let Some(base) = person.total.or(earned) else { continue };

            let [least, most] = self.days_late(&person).map(|it| self.late.len().min(it as usize));
            let changes = person.changes.iter().chain(self.late[..least].last());
            let sum: f64 = changes.map(|(points, percent)| points + base * percent / 100.0).sum();
            let total = (base + sum).max(0.0);
            results.totals.insert(own.name, total);

            let is_a_guess = least != most && total > 1e-9;
            if !is_a_guess && person.total.or(questions).is_some() && self.lms != Lms::Gradescope {
                let mark = 200.0 * total / (self.out_of() + question_points);
                let most = if self.lms == Lms::Moodle { 200.0 } else { f64::MAX };
                results.upload.insert(own.name, mark.min(most));
            }
        }
        results
    }

    fn kit(&self) -> Kit {
        let mut kit = Kit::find().unwrap();
        // The 12th is the date that counts, in either kind of run.
        let [due, part_a] = if self.is_part_a { [19, 12] } else { [12, 5] };
        kit.rubric_text += &format!(
            "\n[course]\ndue = 2027-02-{due}T23:59:00\nzone = {:?}\ngrace_minutes = {}\n\
             parts_due = {{ a = 2027-02-{part_a:02}T23:59:00 }}\n",
            self.zone.0, self.grace_minutes
        );
        if self.questions > 0.0 {
            kit.rubric_text += &format!("questions = {QUESTIONS:?}\n");
        }
        let late: Vec<String> = self.late.iter().copied().map(written).collect();
        match &late[..] {
            [] => {}
            [one] => kit.rubric_text += &format!("late = {one:?}"),
            _ => kit.rubric_text += &format!("late = {late:?}"),
        }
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
                let code = format!("const SCORE: f64 = {score} / {};", person.offered);
                files.push((format!("{start}ratio.rs"), code));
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
                Some(&(seconds @ 1.., _)) => {
                    format!("Submitted - {} late -  - ", in_words(seconds))
                }
                Some(_) => "Submitted for grading".into(),
                None => "No submission".into(),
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

    /// The rows for `people`, dealt into three files.
    fn write_adjust(&self, people: &[&Person], folder: &Folder, rng: &mut Rng) {
        let mut titles = vec!["change", "total", "questions", "days_late", "extension", "work_of"];
        if self.questions > 0.0 {
            titles.extend(["q1", "q2", "q3", "q4", "q5", "q6"]);
        }
        let name_of = |person: &Person| {
            let (_, label) = self.names(person, 0);
            if person.goes_by_label { label } else { format!("S {}", person.name) }
        };
        let mut rows = Vec::new();
        for person in people {
            let numbers = [person.total, person.questions];
            let days = [person.days_late, person.extension];
            let mut cells = vec![None];
            cells.extend(numbers.map(|number| Some(number?.to_string())));
            cells.extend(days.map(|days| Some(days?.to_string())));
            cells.push(person.work_of.map(|index| name_of(&self.people[index])));
            cells.extend(person.each_question.map(|points| Some(points?.to_string())));
            let filled = cells.into_iter().enumerate().filter_map(|(at, cell)| Some((at, cell?)));
            for (column, cell) in filled.chain(person.changes.iter().map(|&it| (0, written(it)))) {
                rows.push(format!("{},A,{}{cell}\n", name_of(person), ",".repeat(column)));
            }
        }
        let mut files = [0; 3].map(|_| format!("submission,section,{}\n", titles.join(",")));
        rng.shuffle(&mut rows);
        for row in rows {
            files[rng.usize(..3)] += &row;
        }
        for (number, text) in files.into_iter().enumerate() {
            folder.write(&format!("adjust/{number}.csv"), text);
        }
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
            .and("export.csv", self.export(marks, rng));
        self.write_adjust(if has_gradebook { &everyone } else { present }, &folder, rng);
        let settings = GradeSettings {
            submissions: folder.path("download.zip"),
            gradebook: if has_gradebook { Some(folder.path("export.csv")) } else { None },
            column: None,
            adjust: Some(folder.path("adjust")),
            task: None,
        };
        let scope = Scope::new(&kit.rubric, self.is_part_a.then_some("A")).unwrap();
        let inputs = Inputs::read(kit, &scope, &settings, &[]);
        let inputs = inputs.unwrap_or_else(|error| panic!("{error:#} {self:#?}"));

        let mut results = Results::default();
        let mut class = Vec::new();
        for student in &inputs.roster.students {
            let hand_in = inputs.hand_in(student, assignment);
            let circumstances = inputs.circumstances(student, &hand_in);
            let marks = Marks::of(student, scored(&hand_in), circumstances, &scope);
            let name = self.named_in(&student.label);
            results.totals.insert(name, marks.total.unwrap());
            if format!("{:?}", marks.for_staff).contains("so they count as on time") {
                results.taken_as_on_time.insert(name);
            }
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
    let numbers: Vec<f64> = text.split([' ', ';']).filter_map(|word| word.parse().ok()).collect();
    let mut task = TaskMarks::new("A", "", Vec::new());
    (task.score, task.max_score) = (numbers[0], numbers[1]);
    let mut assessment = Assessment::default();
    assessment.add(task);
    assessment
}

/// As Moodle writes a time: its largest unit, and the next.
fn in_words(seconds: i64) -> String {
    match seconds {
        DAY.. => format!("{} days {} hours", seconds / DAY, seconds % DAY / 3600),
        3600.. => format!("{} hours {} mins", seconds / 3600, seconds % 3600 / 60),
        _ => format!("{} mins {} secs", seconds / 60, seconds % 60),
    }
}

/// An upload is rounded to hundredths.
fn are_near(one: &BTreeMap<&str, f64>, other: &BTreeMap<&str, f64>) -> bool {
    one.keys().eq(other.keys()) && one.iter().all(|(name, it)| (it - other[name]).abs() < 0.0051)
}

#[test]
fn marks_follow_the_rules_in_any_order_and_in_any_part_of_a_class() {
    let seeds: Vec<u64> = (0..CLASSES).collect();
    let judge = |&seed: &u64| {
        judge_a_class(seed);
        Ok(())
    };
    grader::process::in_parallel(&seeds, judge).unwrap();
}

fn judge_a_class(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let course = Course::random(rng);
    let kit = course.kit();
    let assignment = Assignment::of(&kit).unwrap();
    let senders: Vec<&Person> = course.people.iter().filter(|it| !it.attempts.is_empty()).collect();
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
    for person in &course.people {
        let name = &person.name;
        let Person { name: author, total, .. } = course.with_partner(person);
        let mark = part.upload.get(name);
        if present.iter().any(|person| person.name == author) {
            assert_eq!(part.totals[name], whole.totals[name], "seed {seed}: {name}");
            assert_eq!(mark, whole.upload.get(name), "seed {seed}: {name}");
        } else if mark.is_some() {
            assert!(total.is_some(), "seed {seed}: {name} is not in the download");
            if whole.upload.contains_key(name) {
                assert_eq!(mark, whole.upload.get(name), "seed {seed}: {name}");
            } else if mark > Some(&0.0) {
                // Their cell is still blank, like that of someone who sent nothing.
                assert!(part.taken_as_on_time.contains(name), "seed {seed}: {name}");
            }
        }
    }
}
