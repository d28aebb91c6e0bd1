//! The worksheet's column Status, which reads as in
//! `Submitted for grading - 2 hours 5 mins late - Graded`.

use chrono::TimeDelta;

use crate::delay::Delay;

/// How a status begins, in English, German, French, Spanish and Dutch.
const SUBMITTED: [&str; 5] = [
    "Submitted",
    "Zur Bewertung abgegeben",
    "Remis pour évaluation",
    "Enviado para calificar",
    "Opdracht ingestuurd om te beoordelen",
];
const DRAFT: [&str; 5] = ["Draft", "Entwurf", "Brouillon", "Borrador", "Kladwerk"];

/// What stands after the time by which work is late, or in French before it.
const LATE_ENDINGS: [&str; 4] = [" late", " zu spät", " después", " laat"];
const LATE_BEGINNING: &str = "En retard de ";

/// The units of that time, the smallest first, each with its words in those languages.
const UNITS: [(TimeDelta, &str); 5] = [
    (
        TimeDelta::seconds(1),
        "s sec secs sek sekunde sekunden seconde secondes segundo segundos seconden",
    ),
    (TimeDelta::minutes(1), "min mins minute minuten minutes minuto minutos minuut"),
    (TimeDelta::hours(1), "hour hours stunde stunden heure heures hora horas uur uren"),
    (TimeDelta::days(1), "day days tag tage jour jours día días dag dagen"),
    (TimeDelta::days(365), "year years jahr jahre an ans año años jaar jaren"),
];

/// Moodle has allowed for this already.
const EXTENSION: &str = "Extension granted";

/// What one cell says.
pub struct Status {
    /// Unknown if the cell may say it in words that we cannot read.
    pub is_late: Option<bool>,
    /// By how much, if it is late and the time can be read.
    pub late_by: Option<Delay>,
    /// Its first part, such as `Draft (not submitted)`, unless the work was submitted.
    pub if_not_submitted: Option<String>,
}

impl Status {
    pub fn read(cell: &str) -> Self {
        let parts: Vec<&str> =
            cell.split(" - ").map(|part| part.trim_matches([' ', '-'])).collect();
        let may_be_a_time =
            |part: &&str| part.contains(char::is_numeric) && !part.starts_with(EXTENSION);
        let is_late = if parts.iter().any(|part| says_late(part)) {
            Some(true)
        } else if is_known(cell) && !parts.iter().any(may_be_a_time) {
            Some(false)
        } else {
            None
        };
        let is_submitted = begins_with_any(cell, &SUBMITTED);
        let late_by = parts.iter().find(|part| says_late(part)).and_then(|part| time_in(part));
        Self {
            is_late,
            late_by,
            if_not_submitted: if is_submitted { None } else { Some(parts[0].into()) },
        }
    }
}

/// Whether `cell` is the status of some work, in a language that we read.
pub fn is_known(cell: &str) -> bool {
    begins_with_any(cell, &SUBMITTED) || begins_with_any(cell, &DRAFT)
}

fn begins_with_any(cell: &str, beginnings: &[&str]) -> bool {
    beginnings.iter().any(|words| cell.starts_with(words))
}

fn says_late(part: &str) -> bool {
    part.starts_with(LATE_BEGINNING) || LATE_ENDINGS.iter().any(|words| part.ends_with(words))
}

/// The time in a `part` such as `1 day 2 hours late`. Moodle writes the largest unit and the
/// next, and drops the rest.
fn time_in(part: &str) -> Option<Delay> {
    let part = part.to_lowercase();
    let words: Vec<&str> = part.split_whitespace().map(|word| word.trim_end_matches('.')).collect();
    let mut time = TimeDelta::zero();
    let mut largest = None;
    for pair in words.windows(2) {
        let Ok(count) = pair[0].parse::<u16>() else { continue };
        let unit = UNITS.iter().position(|(_, names)| names.split(' ').any(|it| it == pair[1]))?;
        time += UNITS[unit].0 * count.into();
        largest = largest.max(Some(unit));
    }
    let (smallest_written, _) = UNITS[largest?.saturating_sub(1)];
    Some(Delay::between(time, time + smallest_written - TimeDelta::seconds(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_known_to_its_second_unit() {
        for (time, seconds) in [
            ("5 secs late", Some((5, 5))),
            ("2 mins 3 secs late", Some((123, 123))),
            ("1 hour late", Some((3600, 3659))),
            ("1 day 2 hours late", Some((93_600, 97_199))),
            ("2 Tage 1 Stunde zu spät", Some((176_400, 179_999))),
            ("En retard de 1 min 2 s", Some((62, 62))),
            ("1 día 3 ratos después", None),
        ] {
            let expected = seconds.map(|(least, most)| {
                Delay::between(TimeDelta::seconds(least), TimeDelta::seconds(most))
            });
            assert_eq!(Status::read(&format!("Submitted - {time} - ")).late_by, expected, "{time}");
        }
    }

    #[test]
    fn lateness_is_known_only_where_every_part_is_understood() {
        for (cell, is_late, is_submitted) in [
            ("Submitted for grading -  - ", Some(false), true),
            ("Submitted for grading - 3 mins late - Released -  - ", Some(true), true),
            ("Submitted for grading - Extension granted until: 1 March 2027", Some(false), true),
            ("Draft (not submitted)", Some(false), false),
            ("Draft (not submitted) - 1 day late", Some(true), false),
            ("No submission - Assignment is overdue by: 2 days", None, false),
            ("Zur Bewertung abgegeben - 2 Stunden zu spät", Some(true), true),
            ("Remis pour évaluation - En retard de 2 heures", Some(true), true),
            ("Enviado para calificar - 2 horas tarde", None, true),
            ("Inviato per la valutazione", None, false),
        ] {
            let status = Status::read(cell);
            assert_eq!(
                (status.is_late, status.if_not_submitted.is_none()),
                (is_late, is_submitted),
                "{cell}"
            );
        }
    }
}
