//! What the names in a learning system's download say.

use std::sync::LazyLock;

use regex_lite::Regex;

/// Where a class's work, or its gradebook, came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
}

/// What the name of one file or folder says. A part that it lacks is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Upload {
    /// The student's name.
    pub name: String,
    /// Their id. Blackboard's still has the assignment's title in front.
    pub id: String,
    /// Whether the system calls it late.
    pub is_late: bool,
    /// When its attempt was made, as `2024-09-20 22:35`, which sorts.
    pub attempt: String,
    /// It grows with each file that is uploaded.
    pub serial: u64,
    /// The student's own name for it.
    pub file: String,
    /// Who sent it if the name is to be read another way.
    pub alternative: Option<Sender>,
}

/// A name and an id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sender {
    pub name: String,
    pub id: String,
}

/// The name of everyone in an anonymous Canvas download.
pub const ANONYMOUS: &str = "anon";

static PATTERNS: LazyLock<[(System, Regex); 5]> = LazyLock::new(|| {
    // Moodle's default group has no number.
    let moodle = r"(?<name>.*?)(?:_(?<id>\d+))?_assignsubmission_[a-z]+(?:_(?<file>.*))?";
    let blackboard = r"(?<id>.+?)_(?i:attempt|poging|intento|tentativ[ae]|versuch)_
        (?<when>\d{4}(?:-\d\d){5}) _?(?<file>.*)";
    let brightspace = r"(?<id>\d+)-\d+\ ?-\ (?<name>.+?)\ -\ (?<when>[^-]*\d{4}.*?)
        (?:\ -\ (?<file>.*))?";
    let canvas_quiz = r"(?<name>[\w-]*?)(?<id>\d+)_question_\d+_(?<serial>\d+)_(?<file>.+)";
    let canvas = r"(?:(?<name>[^\ .]*?)[_-])?? (?:(?<late>LATE|late)_)?
        (?:(?<id>\d+)|anon_(?:(?<late2>LATE)_)?(?<anon>[[:alnum:]]+))_
        (?:(?<serial>\d+)_(?<file>.+)|(?<page>(?:text|link)\.html))";
    [
        (System::Moodle, moodle),
        (System::Blackboard, blackboard),
        (System::Brightspace, brightspace),
        (System::Canvas, canvas),
        (System::Canvas, canvas_quiz),
    ]
    .map(|(system, pattern)| (system, Regex::new(&format!("(?xs)^{pattern}$")).expect("sound")))
});

/// What `name` says, if `system` could have given it.
pub fn parse(system: System, name: &str) -> Option<Upload> {
    let patterns = PATTERNS.iter().filter(|(its, _)| *its == system);
    // Of two that fit, one has gone on into the student's own name for the file.
    let fits = patterns.filter_map(|(_, pattern)| pattern.captures(name));
    let parts = fits.min_by_key(|parts| parts.name("id").map(|id| id.start()))?;
    let part = |name: &str| parts.name(name).map_or("", |part| part.as_str());
    let mut upload = Upload {
        name: part("name").trim().into(),
        id: [part("id"), part("anon")].concat(),
        is_late: [part("late"), part("late2")] != ["", ""],
        attempt: String::new(),
        serial: part("serial").parse().unwrap_or(0),
        file: [part("file"), part("page")].concat(),
        alternative: None,
    };
    let when = part("when");
    match system {
        System::Canvas if !part("anon").is_empty() => upload.name = ANONYMOUS.into(),
        System::Blackboard => {
            upload.attempt = format!("{} {}", &when[..10], when[11..].replace('-', ":"));
        }
        System::Brightspace => match brightspace_time(when) {
            Some(time) => upload.attempt = time,
            // Attempts that cannot be put in order are folders of a single one.
            None => upload.file = format!("{}/{}", when.replace(':', ""), upload.file),
        },
        _ => {}
    }
    Some(upload)
}

/// Reads `Sep 20, 2024 1035 PM` and `20 September 2024 2235`.
fn brightspace_time(when: &str) -> Option<String> {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let when = when.to_lowercase().replace([':', '_', '.'], "");
    let words = || when.split(|c: char| !c.is_alphabetic());
    let month = MONTHS.iter().position(|month| words().any(|word| word.starts_with(month)))? + 1;
    let mut numbers = when.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
    let [day, year, clock]: [u32; 3] = [numbers.next()?, numbers.next()?, numbers.next()?];
    let hour = match words().find(|word| ["am", "pm"].contains(word)) {
        Some(half) => clock / 100 % 12 + if half == "pm" { 12 } else { 0 },
        None => clock / 100,
    };
    (day <= 31 && hour < 24)
        .then(|| format!("{year}-{month:02}-{day:02} {hour:02}:{:02}", clock % 100))
}
