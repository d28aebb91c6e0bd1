//! Which of the files in the kit's folders are the kit's. A gradebook, a class's
//! submissions or a backup of a solution may lie among them, and must not go out.

use std::collections::BTreeSet;

use anyhow::Result;
use grader::assignment::Kit;
use grader::files::{self, Files};
use grader::syntax::included_paths;

use super::metadata::Metadata;

/// The files that no source names, since the handout has students run them.
const SAMPLES: [&str; 4] =
    ["data/book.txt", "data/code.txt", "data/encoded.txt", "data/frequencies.txt"];

/// Some of a kit's files.
pub struct Meant {
    pub files: Files,
    /// The paths of the others that lie among them.
    pub strays: Vec<String>,
}

impl Meant {
    /// The files that are `listed`, and of the folders that are, only what the build uses:
    /// the manifests, the root of each crate, and whatever those bring in.
    pub fn on_disk(kit: &Kit, metadata: &Metadata, listed: &[&str]) -> Result<Self> {
        let mut paths = BTreeSet::new();
        for start in listed {
            for file in files::list(&kit.root, start) {
                paths.insert(file?.0);
            }
        }
        Self::choose(metadata, listed, paths, |path| files::read(&kit.root, &[path]))
    }

    /// The same, of `files` that have been changed since they were read.
    pub fn in_memory(metadata: &Metadata, listed: &[&str], files: &Files) -> Result<Self> {
        let paths = files.keys().cloned().collect();
        Self::choose(
            metadata,
            listed,
            paths,
            |path| Ok([(path.into(), files[path].clone())].into()),
        )
    }

    fn choose(
        metadata: &Metadata,
        listed: &[&str],
        mut unclaimed: BTreeSet<String>,
        read: impl Fn(&str) -> Result<Files>,
    ) -> Result<Self> {
        let mut waiting: Vec<String> = listed.iter().chain(&SAMPLES).map(|&it| it.into()).collect();
        let mut crate_roots = BTreeSet::new();
        let Metadata { workspace_root: root, packages, .. } = metadata;
        for package in packages {
            waiting.push(files::path_below(root, &package.manifest_path)?);
            for target in package.intended_targets()? {
                crate_roots.insert(files::path_below(root, &target.src_path)?);
            }
        }
        waiting.extend(crate_roots.iter().cloned());

        let mut files = Files::new();
        while let Some(path) = waiting.pop() {
            if !unclaimed.remove(&path) {
                continue;
            }
            files.extend(read(&path)?);
            if path.ends_with(".rs") {
                let text = String::from_utf8_lossy(&files[&path]);
                waiting.extend(included_paths(&path, &text, crate_roots.contains(&path)));
            }
        }
        Ok(Self { files, strays: unclaimed.into_iter().collect() })
    }
}
