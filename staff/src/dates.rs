//! The due date, and the times that downloads show.

use chrono::NaiveDateTime;
use grader::assignment::Course;

/// When the work is due, if the course says.
pub fn due(course: &Course) -> Option<NaiveDateTime> {
    read(&course.due.as_ref()?.to_string())
}

/// The time that `text` begins with, as in `2027-02-12 23:59`. Any zone after it is ignored.
pub fn read(text: &str) -> Option<NaiveDateTime> {
    let text = text.replacen('T', " ", 1);
    let with_seconds = NaiveDateTime::parse_and_remainder(&text, "%F %T");
    let (time, _) = with_seconds.or(NaiveDateTime::parse_and_remainder(&text, "%F %R")).ok()?;
    Some(time)
}

/// Such as `Friday 12 February 2027, 23:59`.
pub fn in_words(time: NaiveDateTime) -> String {
    let words = time.format("%A %-d %B %Y, %T").to_string();
    words.strip_suffix(":00").unwrap_or(&words).into()
}
