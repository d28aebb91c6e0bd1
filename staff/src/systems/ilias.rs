//! ILIAS. Its download has a folder `Last_First_login_id` for each student.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::System;

static FOLDER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"^[^_]+_[^_]+_(.+)_\d+$").expect("the pattern is sound"));

pub struct Ilias;

impl System for Ilias {
    fn name(&self) -> &'static str {
        "ILIAS"
    }

    /// A name may have several words, so the login may begin after any underscore.
    fn logins_in<'n>(&self, folder: &'n str) -> Vec<&'n str> {
        let Some(middle) = FOLDER.captures(folder).and_then(|captures| captures.get(1)) else {
            return Vec::new();
        };
        let middle = middle.as_str();
        let mut logins = vec![middle];
        for (underscore, _) in middle.match_indices('_') {
            logins.push(&middle[underscore + 1..]);
        }
        logins
    }
}
