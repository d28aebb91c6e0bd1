//! Small trees of files, held in memory.

use std::collections::BTreeMap;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::process::{set_mode, while_nothing_starts};

/// Contents by relative path, with `/` between the names on every system.
pub type Files = BTreeMap<String, Vec<u8>>;

/// Whether a file or folder of this name is a by-product, which nobody wrote.
pub fn is_litter(name: &str) -> bool {
    let names = ["target", "node_modules", ".git", "__MACOSX", "__pycache__", ".DS_Store"];
    names.contains(&name) || name.starts_with("._") || name.starts_with(".#") || name.ends_with('~')
}

/// The regular files at or below `root/start`, each with its path from `root`.
/// Litter is left out, and symbolic links below `start` are not followed.
pub fn list(root: &Path, start: &str) -> impl Iterator<Item = Result<(String, walkdir::DirEntry)>> {
    let entries = WalkDir::new(root.join(start)).sort_by_file_name().into_iter();
    entries
        .filter_entry(|entry| {
            entry.depth() == 0 || !is_litter(&entry.file_name().to_string_lossy())
        })
        .filter(|entry| entry.as_ref().map_or(true, |entry| entry.file_type().is_file()))
        .map(move |entry| {
            let entry = entry?;
            Ok((path_below(root, entry.path())?, entry))
        })
}

/// The way from `root` to `path`, as [`Files`] has it.
pub fn path_below(root: &Path, path: &Path) -> Result<String> {
    let names: Vec<_> =
        path.strip_prefix(root)?.iter().map(|name| name.to_string_lossy()).collect();
    Ok(names.join("/"))
}

/// Reads the files and folders `starts` of `root`.
pub fn read(root: &Path, starts: &[&str]) -> Result<Files> {
    let entries = starts.iter().flat_map(|start| list(root, start));
    entries
        .map(|entry| {
            let (path, entry) = entry?;
            let contents = fs::read(entry.path()).with_context(|| format!("cannot read {path}"))?;
            Ok((path, contents))
        })
        .collect()
}

/// Like [`list`], for the user's own `folder`, whose symbolic links are followed as cargo
/// follows them. One that leads nowhere is listed too, so that reading it fails.
pub(crate) fn list_through_links(root: &Path, folder: &str) -> Result<Vec<String>> {
    let mut paths = Vec::new();
    let entries = fs::read_dir(root.join(folder));
    for entry in entries.with_context(|| format!("cannot read {folder}"))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        if is_litter(&name) {
            continue;
        }
        if entry.path().is_dir() {
            paths.extend(list_through_links(root, &path)?);
        } else {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

/// Writes one file whole or not at all, and any folders that lead to it.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let contents = contents.as_ref();
    if is_program(contents) {
        return write_program(path, contents);
    }
    replace(path, contents).with_context(|| format!("cannot write {}", path.display()))
}

/// Like [`write`](fn@write), for a file that is to be run, whatever it holds.
pub fn write_program(path: &Path, contents: &[u8]) -> Result<()> {
    let written = while_nothing_starts(|| replace(path, contents));
    written.with_context(|| format!("cannot write {}", path.display()))?;
    Ok(set_mode(path, 0o755)?)
}

fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let folder = path.parent().context("it names no file")?;
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new().make_in(folder, |at| fs::File::create_new(at))?;
    draft.write_all(contents)?;
    draft.persist(path)?;
    Ok(())
}

/// Gives the file `from`, which is never changed, the further name `to`.
pub fn share(from: &Path, to: &Path) -> Result<()> {
    // Copying onto an earlier link to the same file would empty both.
    if to.exists() {
        fs::remove_file(to)?;
    }
    if fs::hard_link(from, to).is_err() {
        while_nothing_starts(|| fs::copy(from, to))?;
    }
    Ok(())
}

/// Writes `files` below `folder`.
pub fn write_all(folder: &Path, files: &Files) -> Result<()> {
    files.iter().try_for_each(|(path, contents)| write(&folder.join(path), contents))
}

/// `files`, moved into the folder `name`.
pub fn inside(name: &str, files: Files) -> Files {
    files.into_iter().map(|(path, file)| (format!("{name}/{path}"), file)).collect()
}

/// `files` as a zip. The same files give the same bytes.
pub fn zip(files: &Files) -> Result<Vec<u8>> {
    zip_dated(files, zip::DateTime::default())
}

/// `files` as a zip, in which each was last changed at `date`.
pub fn zip_dated(files: &Files, date: zip::DateTime) -> Result<Vec<u8>> {
    let options = zip::write::SimpleFileOptions::default().last_modified_time(date);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, contents) in files {
        let mode = if is_program(contents) { 0o755 } else { 0o644 };
        let mut options = options.unix_permissions(mode);
        if path.ends_with(".zip") {
            // Packing it again would only take time.
            options = options.compression_method(zip::CompressionMethod::Stored);
        }
        zip.start_file(path, options)?;
        zip.write_all(contents)?;
    }
    Ok(zip.finish()?.into_inner())
}

/// The files in a `zip` that the kit has made. What students send is read by the staff's
/// `archives`, which trusts nothing.
pub fn unzip(zip: &[u8]) -> Result<Files> {
    const MOST_BYTES: u64 = 200 << 20;
    let mut zip = zip::ZipArchive::new(Cursor::new(zip))?;
    let mut files = Files::new();
    let mut room = MOST_BYTES;
    for index in 0..zip.len() {
        let mut file = zip.by_index(index)?;
        let mut contents = Vec::new();
        room -= file.by_ref().take(room).read_to_end(&mut contents)? as u64;
        ensure!(room > 0, "it is too large");
        files.insert(file.name().replace('\\', "/"), contents);
    }
    Ok(files)
}

/// Zips and uploads lose the executable bit, so the contents decide.
fn is_program(contents: &[u8]) -> bool {
    [&b"#!/"[..], b"#! /", b"\x7fELF", b"\xcf\xfa\xed\xfe"].iter().any(|m| contents.starts_with(m))
}

// BEGIN STAFF
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_files_come_back_from_a_zip_and_none_from_half_of_one() {
        for mut rng in (0..50).map(fastrand::Rng::with_seed) {
            let mut files = Files::new();
            for number in 0..rng.u8(..5) {
                let name = rng.choice(["a", "é b/c.rs", ".d/e.zip"]).unwrap();
                let contents = (0..rng.usize(..300)).map(|_| rng.u8(..)).collect();
                files.insert(format!("{number}{name}"), contents);
            }
            let zip = zip(&files).unwrap();
            assert_eq!(unzip(&zip).unwrap(), files);
            assert!(unzip(&zip[..zip.len() / 2]).is_err());
        }
    }
}
// END STAFF
