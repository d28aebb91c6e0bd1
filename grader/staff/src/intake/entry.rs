//! A file or a folder of a class, on disk or still within the download's zip.
//! Only names are held, so a download may be of any size.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::{Context, Result, bail};
use grader::files::is_litter;
use zip::ZipArchive;

use super::file_names::archive_ending;
use super::pile::Pile;
use super::text;
use super::unpack::{self, Packing};

/// How much of an archive is read to learn what is in it.
const LISTING_BYTES: u64 = 50 << 20;

type Zip = Arc<Mutex<ZipArchive<BufReader<File>>>>;

/// A file or a folder that has not been read yet.
#[derive(Clone)]
pub struct Entry {
    /// Its own name.
    pub name: String,
    place: Place,
}

#[derive(Clone)]
enum Place {
    Disk(PathBuf),
    /// Each of its files by index, with its path from here. A file's own is empty.
    Zipped(Zip, Vec<(usize, String)>),
    /// Within an archive that can only be read whole: the paths of its files, likewise.
    Listed(Vec<String>),
}

/// What tells an entry from every other of its class, whatever their names.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Identity<'e> {
    Path(&'e Path),
    /// The index of its first file in the zip.
    Index(usize),
    Name(&'e str),
}

impl Entry {
    /// The file or folder at `path`.
    pub fn at(path: &Path) -> Self {
        let name = text::name(path.file_name().unwrap_or_default().as_encoded_bytes());
        Self { name, place: Place::Disk(path.into()) }
    }

    /// Whether it is a folder.
    pub fn is_folder(&self) -> bool {
        match &self.place {
            Place::Disk(path) => path.is_dir(),
            Place::Zipped(_, files) => files.iter().any(|(_, path)| !path.is_empty()),
            Place::Listed(paths) => paths.iter().any(|path| !path.is_empty()),
        }
    }

    /// Whether it is a symbolic link, which may lead anywhere.
    pub fn is_link(&self) -> bool {
        matches!(&self.place, Place::Disk(path) if path.is_symlink())
    }

    /// Whether only its name is known, so that it cannot be read on its own.
    pub fn is_only_listed(&self) -> bool {
        matches!(self.place, Place::Listed(_))
    }

    /// Which one it is.
    pub fn identity(&self) -> Identity<'_> {
        match &self.place {
            Place::Disk(path) => Identity::Path(path),
            Place::Zipped(_, files) => Identity::Index(files[0].0),
            Place::Listed(_) => Identity::Name(&self.name),
        }
    }

    /// Whether it is a file with others packed in it.
    pub fn is_archive(&self) -> bool {
        // Opening a named pipe would wait for ever.
        let is_file = match &self.place {
            Place::Disk(path) => path.is_file(),
            _ => !self.is_folder(),
        };
        is_file && (archive_ending(&self.name).is_some() || self.packing().is_some())
    }

    /// Whether it is one of `paths`, which are canonical.
    pub fn is_among(&self, paths: &[PathBuf]) -> bool {
        let Place::Disk(path) = &self.place else { return false };
        path.canonicalize().is_ok_and(|path| paths.contains(&path))
    }

    /// What a folder or an archive holds, by name, without what systems leave there.
    pub fn children(&self) -> Result<Vec<Self>> {
        let mut children = match &self.place {
            Place::Listed(paths) => listed(paths),
            Place::Zipped(zip, files) if self.is_folder() => zipped(zip, files),
            Place::Zipped(..) => listed(&self.paths_inside()),
            Place::Disk(path) if path.is_file() && self.is_tar() => listed(&self.paths_inside()),
            Place::Disk(path) if path.is_file() => {
                let mut zip = ZipArchive::new(BufReader::new(File::open(path)?))
                    .context("it is neither a folder nor a sound zip; unpack it first")?;
                let files = unpack::zip_paths(&mut zip).collect::<Vec<_>>();
                zipped(&Arc::new(Mutex::new(zip)), &files)
            }
            Place::Disk(path) => fs::read_dir(path)?
                .map(|entry| Ok(Self::at(&entry?.path())))
                .collect::<Result<_>>()?,
        };
        let litter = ["__MACOSX", ".DS_Store", ".git", "Thumbs.db", "desktop.ini"];
        children.retain(|Self { name, .. }| !name.starts_with("._") && !litter.contains(&&**name));
        children.sort_by(|a, b| (&a.name, a.identity()).cmp(&(&b.name, b.identity())));
        Ok(children)
    }

    fn is_tar(&self) -> bool {
        matches!(self.packing(), Some(Packing::Tar | Packing::GzippedTar))
    }

    fn packing(&self) -> Option<Packing> {
        let head = self.read(|file| Ok(unpack::head(file)?)).unwrap_or_default();
        unpack::packing(&self.name, &head)
    }

    /// The paths within this archive, as far as it can be read.
    pub fn paths_inside(&self) -> Vec<String> {
        let mut pile = Pile::new(LISTING_BYTES);
        // An archive that is too large still shows how it begins.
        let _ = self.add_to(&mut pile, "archive");
        let read = pile.files.iter().map(|file| &file.path);
        let all = read.chain(pile.unread.iter().map(|(path, _)| path));
        all.filter_map(|path| Some(path.strip_prefix("archive/")?.to_owned())).collect()
    }

    /// Gives the contents of a file to `reader`.
    pub fn read<T>(&self, reader: impl FnOnce(&mut dyn Read) -> Result<T>) -> Result<T> {
        match &self.place {
            Place::Disk(path) => reader(&mut File::open(path)?),
            Place::Zipped(zip, files) => {
                let mut zip = zip.lock().unwrap_or_else(PoisonError::into_inner);
                reader(&mut zip.by_index(files[0].0)?)
            }
            Place::Listed(_) => bail!("it lies within another archive"),
        }
    }

    /// Reads all of it onto `pile`, at `path`.
    pub fn add_to(&self, pile: &mut Pile, path: &str) -> Result<()> {
        match &self.place {
            Place::Disk(place) => unpack::disk(pile, place, path),
            Place::Zipped(zip, files) => {
                let mut zip = zip.lock().unwrap_or_else(PoisonError::into_inner);
                files.iter().try_for_each(|(index, below)| {
                    unpack::zip_entry(pile, &mut zip, *index, &format!("{path}/{below}"))
                })
            }
            Place::Listed(_) => bail!("it lies within another archive"),
        }
    }
}

/// The entries at the top of these `files` of `zip`.
fn zipped(zip: &Zip, files: &[(usize, String)]) -> Vec<Entry> {
    let groups = grouped(files.iter().map(|(_, path)| path.as_str())).into_iter();
    let entry = |(name, group): (&str, Vec<(usize, String)>)| {
        let files = group.into_iter().map(|(at, below)| (files[at].0, below)).collect();
        Entry { name: name.into(), place: Place::Zipped(Arc::clone(zip), files) }
    };
    groups.map(entry).collect()
}

/// The entries at the top of `paths`.
fn listed(paths: &[String]) -> Vec<Entry> {
    let groups = grouped(paths.iter().map(String::as_str)).into_iter();
    let entry = |(name, group): (&str, Vec<(usize, String)>)| {
        let paths = group.into_iter().map(|(_, below)| below).collect();
        Entry { name: name.into(), place: Place::Listed(paths) }
    };
    groups.map(entry).collect()
}

/// For each first name in `paths`: the position of each path that has it, and the rest of that path.
fn grouped<'p>(paths: impl Iterator<Item = &'p str>) -> BTreeMap<&'p str, Vec<(usize, String)>> {
    let mut groups: BTreeMap<&str, Vec<(usize, String)>> = BTreeMap::new();
    for (position, path) in paths.enumerate() {
        let path = path.trim_start_matches("./").trim_start_matches('/');
        let (name, below) = path.split_once('/').unwrap_or((path, ""));
        if !name.is_empty() && !below.split('/').any(is_litter) {
            groups.entry(name).or_default().push((position, below.into()));
        }
    }
    groups
}
