//! A class that the staff's tool grades.

use std::path::Path;

use assert_cmd::Command;
use grader::files::{self, Files};
use grader::marking::{Failure, Report};
use support::{Folder, root};

use super::kits::staff;

/// A folder that has the submissions in class/, and the results in out/.
#[derive(Default)]
pub struct Class {
    pub folder: Folder,
}

impl Class {
    pub fn add(&self, name: &str, files: Files) {
        files::write_all(&self.folder.path("class").join(name), &files).unwrap();
    }

    pub fn grade_in(&self, kit: &Path) -> Command {
        let mut command = staff(kit, "grade", &self.folder.path("out"));
        command.arg(self.folder.path("class"));
        command
    }

    pub fn grade(&self) {
        self.grade_in(root()).assert().success();
    }

    pub fn report(&self, name: &str) -> Report {
        serde_json::from_slice(&self.folder.read(&format!("out/results/{name}.json"))).unwrap()
    }

    pub fn feedback(&self, name: &str) -> String {
        self.folder.text(&format!("out/feedback/{name}.txt"))
    }

    /// The tasks on which `name` lost points, style aside.
    pub fn lost(&self, name: &str) -> Vec<String> {
        let tasks = self.report(name).tasks;
        assert!(!tasks.is_empty(), "{}", self.feedback(name));
        tasks
            .into_iter()
            .filter(|t| t.failures().next().is_some() && t.id != "style")
            .map(|t| t.id)
            .collect()
    }

    pub fn first_failure(&self, name: &str) -> Failure {
        self.report(name).failures_mut().next().expect("something failed").clone()
    }
}
