//! What a student sent, read into memory. Nothing is unpacked on disk, so no
//! path or link in it can lead anywhere.

use std::fs::{self, File};
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use grader::failure::excerpt;
use grader::files::{Files, is_litter};
use grader::rubric::Rubric;
use walkdir::WalkDir;
use zip::ZipArchive;

/// What even an empty file counts for, which bounds their number.
const FILE_OVERHEAD: u64 = 4096;

/// The part of a submission that is graded.
#[derive(Debug, Hash)]
pub enum Submission {
    /// The files of `src/lab/`, by their paths in the kit.
    Rust(Files),
    /// A folder with `encode` and `decode`, or with a Makefile that builds them.
    Programs(Files),
    /// Why nothing can be graded.
    Unusable(String),
}

impl Submission {
    /// Reads a folder or a zip.
    pub fn load(path: &Path, rubric: &Rubric) -> Self {
        Self::try_load(path, rubric).unwrap_or_else(|error| {
            Self::Unusable(excerpt(&format!("{error:#}"), 2).unwrap_or_default())
        })
    }

    fn try_load(path: &Path, rubric: &Rubric) -> Result<Self> {
        let limit = rubric.limits.submission_mb << 20;
        let files = if path.is_dir() {
            // What `make run` leaves in a kit can be large, and is of no use here.
            read_folder(path, limit, |name| is_litter(name) || name == "out")?
        } else {
            ensure!(path.is_file(), "it is neither a folder nor a file");
            unzip(File::open(path)?, limit)?
        };
        if let Some(submission) = Self::recognise(&files, rubric) {
            return Ok(submission);
        }
        // Upload sites put a student's zip in a folder, or in another zip.
        let mut zips = files.iter().filter(|(path, _)| path.to_lowercase().ends_with(".zip"));
        let inner = match (zips.next(), zips.next()) {
            (Some((_, zip)), None) => Self::recognise(&unzip(Cursor::new(zip), limit)?, rubric),
            (Some((a, _)), Some((b, _))) => bail!("it holds both {a} and {b}; keep only one"),
            _ => None,
        };
        inner.context("it has no file of src/lab/, no Makefile, and no programs encode and decode")
    }

    fn recognise(files: &Files, rubric: &Rubric) -> Option<Self> {
        let lab = lab_files(files, rubric);
        (!lab.is_empty()).then_some(Self::Rust(lab)).or_else(|| programs(files).map(Self::Programs))
    }

    /// Whether grading it needs the Rust toolchain.
    pub fn is_rust(&self) -> bool {
        matches!(self, Self::Rust(_))
    }
}

/// The folder part of `path`, with its slash, and the name.
fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

/// Of several copies of a file, the one nearest the top counts.
fn lab_files(files: &Files, rubric: &Rubric) -> Files {
    let mut paths: Vec<&String> = files.keys().filter(|path| path.ends_with(".rs")).collect();
    paths.sort_by_key(|path| path.matches('/').count());
    let mut lab = Files::new();
    for path in &paths {
        let starts = ["encode/src/lab/", "decode/src/lab/"].map(|folder| path.rfind(folder));
        if let Some(start) = starts.into_iter().flatten().max() {
            lab.entry(path[start..].into()).or_insert_with(|| files[*path].clone());
        }
    }
    // Files that were uploaded loose have lost their folders. A Rust program with a
    // Makefile may use the same names, but is not written against the kit's stubs.
    for file in rubric.files() {
        let is_it = |path: &&&String| {
            let text = String::from_utf8_lossy(&files[**path]);
            split(path).1 == split(file).1
                && (text.contains("/// Task ") || programs(files).is_none())
        };
        if let Some(path) = paths.iter().find(is_it) {
            lab.entry(file.into()).or_insert_with(|| files[*path].clone());
        }
    }
    lab
}

fn programs(files: &Files) -> Option<Files> {
    let has = |folder: &str, name: &str| files.contains_key(&format!("{folder}{name}"));
    let folders = files.keys().map(|path| split(path).0);
    let top = folders
        .filter(|at| has_makefile(|name| has(at, name)) || has(at, "encode") && has(at, "decode"))
        .min_by_key(|folder| folder.matches('/').count())?;
    let below =
        |(path, file): (&String, &Vec<u8>)| Some((path.strip_prefix(top)?.into(), file.clone()));
    Some(files.iter().filter_map(below).collect())
}

/// Whether a folder, which `has` some names, has one that make reads.
pub fn has_makefile(has: impl Fn(&str) -> bool) -> bool {
    ["Makefile", "makefile", "GNUmakefile"].into_iter().any(has)
}

/// Reads a regular file of at most `limit` bytes.
pub fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>> {
    ensure!(fs::metadata(path)?.is_file(), "it is not a regular file");
    read_within(File::open(path)?, &mut limit.clone())
}

fn read_within(source: impl Read, room: &mut u64) -> Result<Vec<u8>> {
    let mut contents = Vec::new();
    source.take(*room).read_to_end(&mut contents)?;
    let left = room.checked_sub(contents.len() as u64 + FILE_OVERHEAD);
    *room = left.context("it is over the size limit; leave out build products and large files")?;
    Ok(contents)
}

/// Reads a folder, but for what `skip` names. A link counts only if it leads to
/// a file in that folder.
pub fn read_folder(folder: &Path, mut room: u64, skip: fn(&str) -> bool) -> Result<Files> {
    let top = folder.canonicalize()?;
    let mut files = Files::new();
    let is_wanted =
        |at: &walkdir::DirEntry| at.depth() == 0 || !skip(&at.file_name().to_string_lossy());
    for entry in WalkDir::new(&top).into_iter().filter_entry(is_wanted) {
        let path = entry?.into_path();
        if path.canonicalize().is_ok_and(|real| real.starts_with(&top) && real.is_file()) {
            let name = path.strip_prefix(&top)?.to_string_lossy();
            let contents = read_within(File::open(&path)?, &mut room)?;
            files.extend(clean_path(&name).map(|name| (name, contents)));
        }
    }
    Ok(files)
}

/// Unpacks a zip into at most `room` bytes, without its links. Litter
/// is never unpacked, so a `target/` of any size does no harm.
pub fn unzip(zip: impl Read + Seek, mut room: u64) -> Result<Files> {
    let mut zip = ZipArchive::new(zip).ok().context("it is neither a folder nor a sound zip")?;
    let mut files = Files::new();
    for index in 0..zip.len() {
        let name = zip.name_for_index(index).and_then(clean_path);
        let Some(name) = name.filter(|name| !name.split('/').any(is_litter)) else { continue };
        let entry = zip.by_index(index).with_context(|| format!("cannot unpack {name}"))?;
        if entry.is_file() {
            files.insert(name, read_within(entry, &mut room)?);
        }
    }
    Ok(files)
}

/// `path` with `/` between its names, unless it could lead out of its folder.
fn clean_path(path: &str) -> Option<String> {
    let names: Vec<&str> = path.split(['/', '\\']).filter(|name| *name != ".").collect();
    let is_sound =
        |name: &&str| !["", ".."].contains(name) && !name.contains([':', '\0']) && name.len() < 256;
    (!names.is_empty() && names.iter().all(is_sound)).then(|| names.join("/"))
}
