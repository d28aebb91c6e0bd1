//! The date and the time in a folder's name, which are in the downloader's language and form.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Without accents, in English, Dutch, German, French, Spanish, Portuguese, Italian, and
/// the Scandinavian languages. A name that begins another is left out.
const MONTHS: [&str; 12] = [
    "january januari janvier enero janeiro gennaio janner",
    "february februari fevrier febrero fevereiro febbraio",
    "march maart mrt marz mrz mars marzo marco marts",
    "april aprile avril abril",
    "mayo mei maio maggio maj",
    "june junio juin junho giugno",
    "july julio juillet julho luglio",
    "augustus augusti aout agosto",
    "september septembre septiembre setembro settembre",
    "october oktober octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro dicembre desember",
];

/// A month is shortened to no fewer letters than this.
const SHORTEST_MONTH: usize = 3;

/// Words between the numbers that mean nothing. Any other might mean the afternoon.
const FILLERS: [&str; 13] =
    ["a", "as", "at", "de", "del", "h", "kl", "las", "om", "uhr", "um", "uur", "t"];

const MONTHS_IN_A_YEAR: u32 = 12;
const HOURS_IN_HALF_A_DAY: u32 = 12;

/// Reads `Sep 20, 2024 1035 PM`, `20 de septiembre de 2024 22:35` and the like. Gives
/// nothing for what could be read in two ways, as `03-04-2024` could.
pub fn read(when: &str) -> Option<NaiveDateTime> {
    let plain: String = when.to_lowercase().nfd().filter(|&c| !is_combining_mark(c)).collect();
    let mut words: Vec<&str> = runs(&plain, char::is_alphabetic);
    let numbers = runs(&plain, |c| c.is_ascii_digit());

    let is_afternoon = take_half_of_the_day(&mut words);
    words.retain(|word| !FILLERS.contains(word));
    let (date, clock) = match (&words[..], &numbers[..]) {
        ([month], [one, other, clock @ ..]) => {
            (with_month(month_called(month)?, one, other)?, clock)
        }
        ([], [first, second, third, clock @ ..]) => (in_numbers(first, second, third)?, clock),
        _ => return None,
    };
    Some(date.and_time(time_of_day(clock, is_afternoon)?))
}

/// The stretches of `text` whose characters are all `wanted`.
fn runs(text: &str, wanted: fn(char) -> bool) -> Vec<&str> {
    text.split(|c| !wanted(c)).filter(|run| !run.is_empty()).collect()
}

/// Takes a last `pm` or `a. m.` off `words`, and says whether it means the afternoon.
fn take_half_of_the_day(words: &mut Vec<&str>) -> Option<bool> {
    let (is_afternoon, count) = match words[..] {
        [.., half @ ("am" | "pm")] => (half == "pm", 1),
        [.., half @ ("a" | "p"), "m"] => (half == "p", 2),
        _ => return None,
    };
    words.truncate(words.len() - count);
    Some(is_afternoon)
}

/// The number of the only month that `word` is, or is short for.
fn month_called(word: &str) -> Option<u32> {
    let fits = |names: &str| names.split(' ').any(|name| name.starts_with(word));
    let months: Vec<u32> =
        (1..).zip(MONTHS).filter(|(_, names)| fits(names)).map(|(month, _)| month).collect();
    match months[..] {
        [month] if word.len() >= SHORTEST_MONTH => Some(month),
        _ => None,
    }
}

/// The date in `month`, of which `one` and `other` are the day and the year in either order.
fn with_month(month: u32, one: &str, other: &str) -> Option<NaiveDate> {
    let (day, year) = if year(one).is_some() { (other, year(one)) } else { (one, year(other)) };
    NaiveDate::from_ymd_opt(year?, month, day.parse().ok()?)
}

fn in_numbers(first: &str, second: &str, third: &str) -> Option<NaiveDate> {
    if let Some(year) = year(first) {
        return NaiveDate::from_ymd_opt(year, second.parse().ok()?, third.parse().ok()?);
    }
    let one: u32 = first.parse().ok()?;
    let other: u32 = second.parse().ok()?;
    let month = one.min(other);
    let day = one.max(other);
    let could_be_swapped = day <= MONTHS_IN_A_YEAR && day != month;
    if could_be_swapped {
        return None;
    }
    NaiveDate::from_ymd_opt(year(third)?, month, day)
}

/// Other calendars have years outside this range.
fn year(digits: &str) -> Option<i32> {
    digits.parse().ok().filter(|year| (2000..2200).contains(year))
}

/// The time in `clock`, which is `["935"]` or `["9", "35"]`. Any seconds are dropped.
fn time_of_day(clock: &[&str], is_afternoon: Option<bool>) -> Option<NaiveTime> {
    let (hour, minute) = match clock {
        // As in 93507, whose last two digits are the seconds.
        [digits] if digits.len() > 4 => digits[..digits.len() - 2].split_at(digits.len() - 4),
        [digits] if digits.len() > 2 => digits.split_at(digits.len() - 2),
        [hour, minute] | [hour, minute, _] => (*hour, *minute),
        _ => return None,
    };
    let hour: u32 = hour.parse().ok()?;
    let hour = match is_afternoon {
        Some(true) => hour % HOURS_IN_HALF_A_DAY + HOURS_IN_HALF_A_DAY,
        Some(false) => hour % HOURS_IN_HALF_A_DAY,
        None => hour,
    };
    NaiveTime::from_hms_opt(hour, minute.parse().ok()?, 0)
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn a_date_is_read_in_any_of_its_forms() {
        for when in [
            "Mar 14, 2027 805 PM",
            "Mar 14, 2027 0805\u{202f}PM",
            "Mar 14, 2027 8 05 PM",
            "March 14, 2027 8:05:59 p.m.",
            "14 March, 2027 2005",
            "14 mrt. 2027 20_05",
            "14. Ma\u{308}rz 2027 um 20.05 Uhr",
            "14 mars 2027 à 20 h 05",
            "14 de marzo de 2027 805 p. m.",
            "14 de março de 2027 200559",
            "14-Mar-2027 2005",
            "2027-03-14 2005",
            "14-03-2027 2005",
            "3.14.2027 805 PM",
        ] {
            assert_eq!(
                read(when).map(|it| it.to_string()).unwrap(),
                "2027-03-14 20:05:00",
                "{when}"
            );
        }
        assert_eq!(read("1 août 2027 1205 AM").unwrap().to_string(), "2027-08-01 00:05:00");
    }

    #[test]
    fn what_could_be_misread_is_not_read() {
        for when in [
            "03-04-2027 2005",
            "3 jui 2027 2005",
            "3 marraskuuta 2027 2005",
            "2027年3月14日 下午805",
            "14 Mar 2570 2005",
            "30 Feb 2027 2005",
            "14 Mar 2027 2505",
        ] {
            assert_eq!(read(when), None, "{when}");
        }
    }
}
