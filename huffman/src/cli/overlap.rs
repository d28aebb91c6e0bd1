//! Refusing to write over what is being read, or twice to one place.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use same_file::Handle;

use super::output::{folder_of, follow_links};
use super::{WrongUsage, is_standard};

/// What a path leads to, however it is spelled.
#[derive(PartialEq)]
enum Identity {
    Existing(Handle),
    ToBeMade(PathBuf),
}

/// Fails if an output is also an input or another output. Devices such as
/// `/dev/null` may be named any number of times.
pub fn refuse_overlap(inputs: &[&Path], outputs: &[&Path]) -> Result<()> {
    for (paths, stream) in [(inputs, "input"), (outputs, "output")] {
        if paths.iter().filter(|path| is_standard(path)).count() > 1 {
            bail!(WrongUsage(format!("only one file can be standard {stream} (-)")));
        }
    }
    let mut seen: Vec<(Identity, &Path, &str)> = Vec::new();
    for &path in inputs {
        if let Some(identity) = identify(path, Handle::stdin) {
            seen.push((identity, path, "the input"));
        }
    }
    for &path in outputs {
        let Some(identity) = identify(path, Handle::stdout) else { continue };
        if let Some((_, other, role)) = seen.iter().find(|(other, ..)| *other == identity) {
            bail!(
                "the output {} is the same file as {role} {}; choose another name for it",
                path.display(),
                other.display()
            );
        }
        seen.push((identity, path, "the output"));
    }
    Ok(())
}

/// `None` for anything but a regular file or a free name.
fn identify(path: &Path, standard: fn() -> std::io::Result<Handle>) -> Option<Identity> {
    if is_standard(path) {
        let handle = standard().ok()?;
        let is_redirected_to_a_file = handle.as_file().metadata().ok()?.is_file();
        return if is_redirected_to_a_file { Some(Identity::Existing(handle)) } else { None };
    }
    match fs::metadata(path) {
        Ok(about) if about.is_file() => Handle::from_path(path).ok().map(Identity::Existing),
        Ok(_) => None,
        Err(_) => {
            let path = follow_links(path);
            Some(Identity::ToBeMade(folder_of(&path).canonicalize().ok()?.join(path.file_name()?)))
        }
    }
}
