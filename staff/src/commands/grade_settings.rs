//! The arguments of `make grade`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use grader::commands::typed_path;

/// What to grade, and what to do with the marks.
#[derive(clap::Args)]
#[non_exhaustive]
pub struct GradeSettings {
    /// A learning system's download, or a folder with a folder or an archive for each student
    #[arg(value_parser = typed_path())]
    pub submissions: PathBuf,

    /// The system's export of its grades, to fill in as OUT/upload.csv
    #[arg(long, value_name = "FILE", value_parser = typed_path())]
    pub gradebook: Option<PathBuf>,

    /// The title of the column to fill, if the gradebook has several
    #[arg(long, value_name = "TITLE", requires = "gradebook")]
    pub column: Option<String>,

    /// A CSV file, or a folder of them, with extensions, partners and marks made by hand
    #[arg(long, value_name = "PATH", value_parser = typed_path())]
    pub adjust: Option<PathBuf>,

    /// Mark only these parts, such as A or B,C,style,questions
    #[arg(long, value_name = "PARTS")]
    pub task: Option<String>,
}

impl GradeSettings {
    /// `out` and the inputs, which are no student's. None may be among the names
    /// that are `written` in `out`.
    pub(super) fn own_paths(&self, out: &Path, written: &[&str]) -> Result<Vec<PathBuf>> {
        fs::create_dir_all(out).with_context(|| format!("cannot make {}", out.display()))?;
        let out = out.canonicalize()?;
        let inputs = [&self.submissions].into_iter().chain(&self.gradebook).chain(&self.adjust);
        let mut paths: Vec<PathBuf> = inputs.filter_map(|path| path.canonicalize().ok()).collect();
        for path in &paths {
            ensure!(*path != out, "OUT is the folder of submissions; choose another");
            ensure!(
                !written.iter().any(|name| path.starts_with(out.join(name))),
                "grading would write over {}; move it, or choose another OUT",
                path.display()
            );
        }
        paths.push(out);
        Ok(paths)
    }
}
