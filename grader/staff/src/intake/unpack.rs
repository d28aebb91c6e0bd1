//! Reading folders, zips and tars, one within another, onto a [`Pile`].

use std::cell::Cell;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;
use std::time::UNIX_EPOCH;

use anyhow::{Context, Result, bail, ensure};
use flate2::read::MultiGzDecoder;
use grader::files::is_litter;
use walkdir::WalkDir;
use zip::ZipArchive;

use super::file_names::{clean, extension};
use super::pile::{FILE_OVERHEAD, Pile};
use super::text;

/// Zips that are a single document or library.
const DOCUMENTS: [&str; 9] = ["docx", "jar", "key", "odp", "ods", "odt", "pages", "pptx", "xlsx"];
/// Archives that we cannot open, by their first bytes.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"Rar!\x1a", "rar"),
    (b"7z\xbc\xaf", "7z"),
    (b"\xfd7zXZ", "xz"),
    (b"BZh91AY", "bzip2"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
];

/// Reads the file or folder at `place` as `path`. A link counts only if it leads
/// to a file in that folder.
pub fn disk(pile: &mut Pile, place: &Path, path: &str) -> Result<()> {
    let top = place.canonicalize()?;
    ensure!(top.is_dir() || top.is_file(), "it is neither a folder nor a file");
    let is_wanted =
        |at: &walkdir::DirEntry| at.depth() == 0 || !is_litter(&at.file_name().to_string_lossy());
    for entry in WalkDir::new(&top).sort_by_file_name().into_iter().filter_entry(is_wanted) {
        let place = match &entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) => entry.path(),
            Err(error) => error.path().unwrap_or(&top),
        };
        let below = place.strip_prefix(&top)?.as_os_str();
        let path = format!("{path}/{}", text::name(below.as_encoded_bytes()));
        add(pile, &path, |pile, path| {
            let is_inside = place.canonicalize().is_ok_and(|real| real.starts_with(&top));
            ensure!(is_inside, "it is a link that leads out of the submission");
            ensure!(place.is_file(), "it is not a file that can be read");
            let about = place.metadata()?;
            let modified = about.modified()?.duration_since(UNIX_EPOCH).unwrap_or_default();
            file(pile, path, about.len(), modified.as_secs(), &mut File::open(place)?)
        })?;
    }
    Ok(())
}

/// The index and the path of each file in `zip`. Many tools write UTF-8 names
/// without saying so, and some say so of names that are not.
pub fn zip_paths(zip: &mut ZipArchive<impl Read + Seek>) -> impl Iterator<Item = (usize, String)> {
    let paths = (0..zip.len()).map(|index| {
        let mut path = zip.name_for_index(index).unwrap_or_default().to_string();
        if !path.is_ascii()
            && let Ok(entry) = zip.by_index_raw(index)
            && (str::from_utf8(entry.name_raw()).is_ok()
                || path.contains(char::REPLACEMENT_CHARACTER))
        {
            path = text::name(entry.name_raw());
        }
        (index, path.replace('\\', "/"))
    });
    paths.filter(|(_, path)| !path.ends_with('/'))
}

/// Reads all of `zip` as the folder `path`.
pub fn zip(pile: &mut Pile, path: &str, zip: &mut ZipArchive<impl Read + Seek>) -> Result<()> {
    for (index, below) in Vec::from_iter(zip_paths(zip)) {
        zip_entry(pile, zip, index, &format!("{path}/{below}"))?;
    }
    Ok(())
}

/// Reads one entry of `zip` as `path`, unless it is a link.
pub fn zip_entry(
    pile: &mut Pile,
    zip: &mut ZipArchive<impl Read + Seek>,
    index: usize,
    path: &str,
) -> Result<()> {
    add(pile, path, |pile, path| {
        ensure!(!zip.by_index_raw(index)?.encrypted(), "it is encrypted; zip it with no password");
        let mut entry = zip.by_index(index).context("it is packed oddly; make an ordinary zip")?;
        let modified = entry.last_modified().map_or(0, unix_time);
        if entry.is_file() { file(pile, path, entry.size(), modified, &mut entry) } else { Ok(()) }
    })
}

fn unix_time(time: zip::DateTime) -> u64 {
    const DAYS_BEFORE: [u64; 12] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
    let [month, day, hour, minute, second] =
        [time.month(), time.day(), time.hour(), time.minute(), time.second()].map(u64::from);
    let years = u64::from(time.year()) - 1970;
    let leap_days = (years + 1 + u64::from(month > 2)) / 4;
    let days = years * 365 + leap_days + DAYS_BEFORE[(month as usize + 11) % 12] + day - 1;
    ((days * 24 + hour) * 60 + minute) * 60 + second
}

fn is_in_litter(path: &str) -> bool {
    // Sakai keeps what staff have sent back in the student's own folder.
    path.split(['/', '\\']).any(|name| is_litter(name) || name == "Feedback Attachment(s)")
}

/// Has `read` take the entry at `path`. Litter is never unpacked, so a `target/` does no harm.
fn add(
    pile: &mut Pile,
    path: &str,
    read: impl FnOnce(&mut Pile, &str) -> Result<()>,
) -> Result<()> {
    if is_in_litter(path) {
        return pile.pass(FILE_OVERHEAD);
    }
    let cleaned = clean(path);
    pile.try_entry(cleaned.as_deref().unwrap_or(path), |pile| {
        read(pile, cleaned.as_ref().context("its path is unsafe; pack it from its own folder")?)
    })
}

/// How a file is packed.
pub enum Packing {
    Zip,
    Tar,
    GzippedTar,
    /// In a format that we cannot open, which has this name.
    Foreign(&'static str),
}

/// The first bytes of a file, as many as [`packing`] needs.
pub fn head(file: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    file.take(512).read_to_end(&mut head)?;
    Ok(head)
}

/// How the file at `path` is packed, if it is an archive. Its `head` decides,
/// since names get changed.
pub fn packing(path: &str, head: &[u8]) -> Option<Packing> {
    let extension = extension(path);
    if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        Some(Packing::Foreign(kind))
    } else if head.starts_with(b"\x1f\x8b") {
        Some(Packing::GzippedTar)
    } else if head.get(257..262) == Some(b"ustar") || extension == "tar" && head.contains(&0) {
        Some(Packing::Tar)
    } else if extension == "zip" || head.starts_with(b"PK\x03") && !DOCUMENTS.contains(&&*extension)
    {
        Some(Packing::Zip)
    } else {
        None
    }
}

/// Keeps a file, or opens it if it is an archive.
fn file(pile: &mut Pile, path: &str, size: u64, modified: u64, from: &mut dyn Read) -> Result<()> {
    let head = head(from)?;
    let mut source = head.chain(from);
    match packing(path, &head) {
        None => pile.keep(path, size, modified, source),
        Some(Packing::Foreign(kind)) => {
            bail!("it is in the {kind} format; unpack it into a folder, or hand in a zip")
        }
        Some(Packing::GzippedTar) => {
            pile.within_archive(|pile| tar(pile, path, &mut MultiGzDecoder::new(source)))
        }
        Some(Packing::Tar) => pile.within_archive(|pile| tar(pile, path, &mut source)),
        Some(Packing::Zip) => {
            // A zip is read from its end.
            pile.pass(size)?;
            let mut copy = tempfile::spooled_tempfile(1 << 20);
            io::copy(&mut source.take(size), &mut copy)?;
            let mut copy =
                ZipArchive::new(copy).context("it is neither a folder nor a sound zip")?;
            pile.within_archive(|pile| zip(pile, path, &mut copy))
        }
    }
}

fn tar(pile: &mut Pile, path: &str, source: &mut dyn Read) -> Result<()> {
    /// Ends early unless its allowance is renewed: the reader holds a header of any size whole.
    struct Rationed<'a>(&'a mut dyn Read, &'a Cell<u64>);
    impl Read for Rationed<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let count = self.0.take(self.1.get()).read(buffer)?;
            self.1.set(self.1.get() - count as u64);
            Ok(count)
        }
    }
    const HEADERS: u64 = 1 << 16;

    let allowance = Cell::new(HEADERS);
    for entry in tar::Archive::new(Rationed(source, &allowance)).entries()? {
        let mut entry = entry.context("it is not a sound tar; unpack it, or hand in a zip")?;
        let path = format!("{path}/{}", text::name(&entry.path_bytes()));
        // Even what is skipped has to be unpacked, and only build products have cause to be huge.
        let weight = if is_in_litter(&path) { 1 } else { 10 };
        pile.pass(entry.size().saturating_mul(weight).saturating_add(FILE_OVERHEAD))?;
        allowance.set(entry.size() + HEADERS);
        if entry.header().entry_type().is_file() {
            let (size, modified) = (entry.size(), entry.header().mtime().unwrap_or(0));
            add(pile, &path, |pile, path| file(pile, path, size, modified, &mut entry))?;
        }
    }
    Ok(())
}
