//! `make autograder`: the kit, packed for Gradescope.

use std::path::Path;

use anstream::println;
use anyhow::Result;
use grader::assignment::{Kit, needed_to_mark};
use grader::files;
use grader::marking::round_off;

use super::meant::Meant;
use super::metadata::Metadata;
use super::{rust_version, templates, write_in};
use crate::dates::Deadline;
use crate::out_folder::OutFolder;
use crate::seed::warn_of_a_public_seed;

/// Writes `out`/autograder.zip.
pub fn write_autograder(kit: &Kit, out: &Path) -> Result<()> {
    warn_of_a_public_seed(kit);
    // A wrong zone would stop every run on Gradescope.
    Deadline::of(kit)?;
    let meant = Meant::on_disk(kit, &Metadata::of(kit)?, &needed_to_mark())?;
    let mut zip = files::inside("kit", meant.files);
    zip.extend(templates(kit, "autograder")?);
    zip.insert("rust-version".into(), rust_version()?.into());
    zip.insert("seed".into(), kit.rubric.seed.clone().into());

    let path = out.join("autograder.zip");
    let folder = OutFolder::open(out, "autograder")?;
    write_in(&folder, &[("autograder.zip".into(), files::zip(&zip)?)].into())?;
    println!(
        "Wrote {}. It holds the solutions and the seed: keep it from students.",
        path.display()
    );
    println!("Make the autograder worth {} points.", round_off(kit.rubric.max_score()));
    if kit.rubric.course.questions() > 0.0 || kit.rubric.course.late.is_some() {
        println!("It leaves the questions and lateness to Gradescope, so set those up there.");
    }
    if kit.rubric.course.parts_due().next().is_some() {
        println!("It marks the whole lab. For a part alone, run `make grade TASK=` on the export.");
    }
    Ok(())
}
