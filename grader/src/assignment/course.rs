//! `[course]` in rubric.toml: what makes the kit one instructor's own.
//!
//! A setting that can be wrong has a type that refuses it as it is read, so that the
//! message comes with its line.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use toml::{Spanned, Value};

/// The names of the settings.
pub(super) const SETTINGS: [&str; 10] = [
    "name",
    "title",
    "due",
    "hand_in",
    "given",
    "late",
    "questions",
    "zone",
    "parts_due",
    "grace_minutes",
];

/// The whole table. Every setting may be left out.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Course {
    /// Such as `CS 201`.
    pub name: Option<String>,
    /// What the course calls the lab.
    pub title: Option<String>,
    /// When the work must be in.
    pub due: Option<Due>,
    /// How to hand it in.
    pub hand_in: Option<String>,
    pub(super) given: Option<Spanned<Given>>,
    /// What a late submission loses.
    pub late: Option<Penalty>,
    /// What the questions are worth.
    #[doc(hidden)]
    pub questions: Option<Spanned<QuestionPoints>>,
    /// The name of the course's time zone. Only the staff's crate knows the zones.
    #[doc(hidden)]
    pub zone: Option<Spanned<Value>>,
    pub(super) parts_due: Option<Spanned<PartsDue>>,
    grace_minutes: Grace,
}

impl Course {
    /// The points for the handout's questions, which staff mark by hand.
    pub fn questions(&self) -> f64 {
        match self.questions.as_ref().map(Spanned::get_ref) {
            Some(QuestionPoints::InAll(points)) => *points,
            Some(QuestionPoints::ForEach(points)) => points.iter().sum(),
            None => 0.0,
        }
    }

    /// What late work loses on the first day, on the second, and so on. The last holds from then
    /// on, and without a rule there is none.
    #[doc(hidden)]
    pub fn late_by_day(&self) -> Vec<Penalty> {
        self.late.map_or(Vec::new(), |first| [&[first], first.later_days].concat())
    }

    /// The parts that have a date of their own.
    #[doc(hidden)]
    pub fn parts_due(&self) -> impl Iterator<Item = (&String, &Due)> {
        self.parts_due.iter().flat_map(|parts| &parts.get_ref().0)
    }

    /// How many minutes late the work may be, and still be on time.
    #[doc(hidden)]
    pub fn grace_minutes(&self) -> u32 {
        self.grace_minutes.0
    }
}

/// A local time. It is displayed as `2027-02-12 23:59:00`.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Value")]
pub struct Due(String);

impl TryFrom<Value> for Due {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let refusal = |cause: &str| format!("{cause}; write it as due = 2027-02-12T23:59:00");
        let Value::Datetime(due) = value else {
            return Err(refusal("`due` must be a date and a time, without quotes"));
        };
        let (Some(date), Some(time)) = (due.date, due.time) else {
            return Err(refusal("`due` needs both a date and a time"));
        };
        if due.offset.is_some() {
            return Err(refusal("`due` has no zone of its own, since `zone` names that"));
        }
        let second = time.second.unwrap_or(0);
        Ok(Self(format!("{date} {:02}:{:02}:{second:02}", time.hour, time.minute)))
    }
}

impl fmt::Display for Due {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Dates, by the tasks or parts that they are for.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Value")]
pub(super) struct PartsDue(pub BTreeMap<String, Due>);

impl TryFrom<Value> for PartsDue {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        const REFUSAL: &str = "`parts_due` must give each part a date and a time, without quotes \
            or a zone; write it as parts_due = { A = 2027-02-05T23:59:00 }";
        let Value::Table(table) = value else { return Err(REFUSAL) };
        let mut parts = BTreeMap::new();
        for (part, due) in table {
            parts.insert(part, Due::try_from(due).map_err(|_| REFUSAL)?);
        }
        Ok(Self(parts))
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(try_from = "Value")]
struct Grace(u32);

impl TryFrom<Value> for Grace {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        match value.as_integer().map(u32::try_from) {
            Some(Ok(minutes)) => Ok(Self(minutes)),
            _ => Err("`grace_minutes` must be a whole number, 0 or more; write grace_minutes = 15"),
        }
    }
}

/// The tasks or parts that come solved.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Value")]
pub(super) struct Given(pub Vec<String>);

impl TryFrom<Value> for Given {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let names: Result<Vec<String>, _> = value.try_into();
        match names {
            Ok(names) if names.iter().all(|name| name.contains(char::is_alphanumeric)) => {
                Ok(Self(names))
            }
            _ => Err(r#"`given` must list tasks or parts; write it as given = ["B5", "C"]"#),
        }
    }
}

/// What a late submission loses.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Value")]
#[non_exhaustive]
pub struct Penalty {
    /// How much. It is not below 0.
    pub amount: f64,
    /// Whether that is in hundredths of the student's total, rather than in points.
    pub is_percent: bool,
    /// What takes its place on the second day, and on each after that. A `Vec` would not be `Copy`.
    later_days: &'static [Self],
}

impl Penalty {
    fn of_one_day(value: &Value) -> Result<Self, &'static str> {
        let text = value.as_str().unwrap_or_default().trim().replace(',', ".");
        let is_percent = text.ends_with('%');
        let written = text.strip_suffix('%').unwrap_or(&text).trim().parse().ok();
        let Some(change) = number(value).or(written).filter(|it| it.is_finite()) else {
            return Err("`late` must be one change to the total, however late the work is, or \
                        a list with one for each day");
        };
        if change > 0.0 {
            return Err("without a minus, `late` would add points");
        }
        if is_percent && change < -100.0 {
            return Err("`late` cannot take more than 100%");
        }
        Ok(Self { amount: change.abs(), is_percent, later_days: &[] })
    }

    fn of_days(values: &[Value]) -> Result<Self, &'static str> {
        let days = values.iter().map(Self::of_one_day).collect::<Result<Vec<Self>, _>>()?;
        if !days.is_sorted_by(|one, next| {
            one.is_percent != next.is_percent || one.amount <= next.amount
        }) {
            return Err("each change in `late` is all that is lost by that day, so none can be \
                        smaller than the one before");
        }
        let (first, later_days) = days.leak().split_first().ok_or("`late` lists no change")?;
        Ok(Self { later_days, ..*first })
    }
}

impl TryFrom<Value> for Penalty {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        const WAY_OUT: &str = r#"write late = "-10%", for points late = "-5", or by the day late = ["-10%", "-20%", "-100%"]"#;
        let penalty = match &value {
            Value::Array(days) => Self::of_days(days),
            one => Self::of_one_day(one),
        };
        penalty.map_err(|cause| format!("{cause}; {WAY_OUT}"))
    }
}

/// What the questions are worth.
#[derive(Debug, Deserialize)]
#[serde(try_from = "Value")]
pub enum QuestionPoints {
    /// They share these equally.
    InAll(f64),
    /// In the order of the handout.
    ForEach(Vec<f64>),
}

impl TryFrom<Value> for QuestionPoints {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let points = |value: &Value| number(value).filter(|it| it.is_finite() && *it >= 0.0);
        let read = match &value {
            Value::Array(list) => list.iter().map(points).collect::<Option<_>>().map(Self::ForEach),
            all => points(all).map(Self::InAll),
        };
        read.ok_or(
            "`questions` must be their points, 0 or more; write questions = 12 for them all, or \
             questions = [2, 2, 2, 1, 2, 3] for each",
        )
    }
}

fn number(value: &Value) -> Option<f64> {
    match value {
        Value::Integer(whole) => Some(*whole as f64),
        other => other.as_float(),
    }
}
