//! Sakai. Its download has a folder `Last, First(login)` for each student.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::System;

static FOLDER: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"^[^,]+, [^,]+\((.+)\)$").expect("the pattern is sound"));

pub struct Sakai;

impl System for Sakai {
    fn name(&self) -> &'static str {
        "Sakai"
    }

    fn logins_in<'n>(&self, folder: &'n str) -> Vec<&'n str> {
        match FOLDER.captures(folder).and_then(|captures| captures.get(1)) {
            Some(login) => vec![login.as_str()],
            None => Vec::new(),
        }
    }
}
