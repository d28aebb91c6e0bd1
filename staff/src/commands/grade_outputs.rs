//! What `make grade` writes in OUT, for each student and for the class.

use std::path::Path;

use anstream::println;
use anyhow::Result;
use grader::assignment::Kit;
use grader::files::Files;
use grader::marking::{Remark, Urgency};

use super::earlier_runs::{ADJUSTED, LAST_RUN, Run};
use super::grade_inputs::Inputs;
use crate::answer_key::AnswerKey;
use crate::handback::{
    Marks, Scope, class_page, feedback_zip, grades, identical, questions_page, sections, sources,
    student_page, summary, upload,
};
use crate::intake::HandIn;
use crate::notes::{listed, under};
use crate::out_folder::OutFolder;
use crate::pages::Pages;

/// The files that every run writes for the class, and those that need a gradebook or questions.
const FOR_THE_CLASS: [&str; 4] = ["grades.csv", "summary.txt", "index.html", "feedback.zip"];
const QUESTIONS: &str = "questions.html";

const FOLDERS: [&str; 4] = ["feedback", "results", "sources", "sources-base"];

const NOT_COPIED: &str =
    "Not brought up to date, since you have changed them or they cannot be written";

const WHOLE_LAB: &str = "The whole lab was marked, although some parts have a date of their own. \
    If those are marked apart, give TASK=";

/// The names of all that grading puts at the top of OUT.
pub fn names() -> Vec<&'static str> {
    FOR_THE_CLASS
        .into_iter()
        .chain([upload::FILE, QUESTIONS, ADJUSTED, LAST_RUN])
        .chain(FOLDERS)
        .collect()
}

/// The folder OUT, with all that its files are made from but the marks.
pub struct Outputs<'a> {
    pub folder: OutFolder,
    pub scope: &'a Scope<'a>,
    inputs: &'a Inputs,
    pages: Pages,
    /// Absent unless there are questions to mark.
    key: Option<AnswerKey>,
}

impl<'a> Outputs<'a> {
    /// Takes the folder `out`. It is an error if a file of the instructor's is in the way.
    pub fn open(out: &Path, kit: &Kit, scope: &'a Scope<'a>, inputs: &'a Inputs) -> Result<Self> {
        let has_questions = scope.questions() > 0.0 && !inputs.questions.is_empty();
        let outputs = Self {
            pages: Pages::of(kit)?,
            key: if has_questions { Some(AnswerKey::of(kit)?) } else { None },
            folder: OutFolder::open(out, "grade")?,
            scope,
            inputs,
        };
        let folder = &outputs.folder;
        // An earlier version of the kit kept no journal, so its files may have been edited.
        if folder.is_new() && folder.join("sources-base/encode/src/lab").is_dir() {
            let place = folder.join(&folder.set_aside(&names())?);
            println!("What was graded here before is now in {}", place.display());
        }

        folder.ensure_free(FOR_THE_CLASS)?;
        if inputs.gradebook.is_some() {
            folder.ensure_free([upload::FILE])?;
        }
        if has_questions {
            folder.ensure_free([QUESTIONS])?;
        }
        for student in &inputs.roster.students {
            let label = &student.label;
            folder
                .ensure_free(["txt", "html"].map(|ending| format!("feedback/{label}.{ending}")))?;
        }
        Ok(outputs)
    }

    /// What is being marked.
    pub fn heading(&self) -> String {
        let origin = match self.inputs.roster.system {
            Some(system) => format!("Read as a download from {}.", system.name()),
            None => "Read as one folder or archive for each student.".into(),
        };
        match self.scope.parts() {
            Some(parts) => format!("{origin} Marking {parts}, out of {}.", self.scope.maximum()),
            None => origin,
        }
    }

    /// Writes one student's sources, and their feedback as text and as a page.
    pub fn write_for_student(&self, marks: &mut Marks<'_>, hand_in: &HandIn) -> Result<()> {
        let label = &marks.student.label;
        let sources = sources::of(hand_in);
        if let Some(paths) =
            listed(self.folder.write_folder(&format!("sources/{label}"), &sources)?)
        {
            marks.for_staff.push(under(NOT_COPIED, Urgency::NeedsALook, paths));
        }
        let page = student_page::html(&self.pages, self.scope, marks, &sources)?;
        self.folder.write(&format!("feedback/{label}.txt"), marks.feedback(self.scope))?;
        self.folder.write(&format!("feedback/{label}.html"), page)
    }

    /// Writes all the rest, and prints the summary. That ends with the `protections`.
    pub fn write_for_class(
        &self,
        class: &[Marks<'_>],
        stubs: &Files,
        protections: &str,
    ) -> Result<()> {
        let run = Run::of(self.scope, self.inputs, class);
        let mut files = run.files()?;
        let mut remarks: Vec<Remark> = class.iter().flat_map(|it| it.for_staff.clone()).collect();
        remarks.extend(identical::among(class));
        remarks.extend(run.differences(&self.folder));
        if self.scope.parts().is_none() && self.scope.rubric.course.parts_due().next().is_some() {
            remarks.push(under(WHOLE_LAB, Urgency::NeedsALook, ""));
        }
        remarks.extend(self.inputs.remarks());
        if let Some(paths) = listed(self.folder.write_folder("sources-base", stubs)?) {
            remarks.push(under(NOT_COPIED, Urgency::NeedsALook, paths));
        }
        if let Some(gradebook) = &self.inputs.gradebook {
            let filled = upload::fill(gradebook, class);
            files.insert(upload::FILE.into(), filled.file);
            remarks.extend(filled.remarks);
        }
        if let Some(key) = &self.key {
            let page = questions_page::html(&self.pages, &self.inputs.questions, key, class)?;
            files.insert(QUESTIONS.into(), page.into());
        }
        let Inputs { roster, gradebook, .. } = self.inputs;
        let out = self.folder.join("");
        let zip = feedback_zip::pack(&out, roster, gradebook.as_ref(), &mut remarks)?;
        remarks.push(under(protections, Urgency::Informs, ""));

        let summary = summary::of(class, &remarks);
        let absent = gradebook.as_ref().map(|it| it.absent()).unwrap_or_default();
        let page = class_page::html(&self.pages, self.scope, class, absent, &remarks)?;
        files.insert("feedback.zip".into(), zip);
        files.insert("grades.csv".into(), grades::csv(self.scope, class)?);
        files.insert("index.html".into(), page.into());
        files.insert("summary.txt".into(), format!("{}\n\n{summary}\n", self.heading()).into());

        // One may have been edited during the wait, and they belong together.
        self.folder.ensure_free(files.keys())?;
        for (path, contents) in files {
            self.folder.write(&path, contents)?;
        }
        self.print(&summary, &remarks);
        Ok(())
    }

    fn print(&self, summary: &str, remarks: &[Remark]) {
        println!("\n{summary}\n");
        let upload = if self.inputs.gradebook.is_some() { "upload.csv, " } else { "" };
        println!("Wrote {upload}grades.csv, summary.txt, feedback.zip, feedback/ and sources/.");
        // The top of a long summary is off the screen by now.
        if let Some(kept_back) = sections::kept_back(remarks) {
            println!("Needs your action: {kept_back}. The top of the summary says why.");
        }
        if self.key.is_some() {
            println!(
                "The answers to the questions are in {}",
                self.folder.join(QUESTIONS).display()
            );
        }
        println!("Open {}", self.folder.join("index.html").display());
    }
}
