//! All that the two programs do differently on Linux, macOS and Windows.

use std::fs::File;
use std::io;
use std::path::Path;

use tempfile::{Builder, TempPath};

const DRAFT_PREFIX: &str = ".draft-";

/// Standard output without Rust's line buffering, which slows bulk data.
pub(super) fn stdout() -> io::Result<File> {
    #[cfg(unix)]
    let stream = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let stream = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    stream.map(File::from)
}

/// Whether `path` names something already open, as `/dev/fd/1` does.
pub(super) fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

/// A new file in `folder` with ordinary permissions. On Linux it has no name
/// until [`give_name`]; elsewhere it has a hidden one, removed on drop.
pub(super) fn draft(folder: &Path) -> io::Result<(File, Option<TempPath>)> {
    #[cfg(target_os = "linux")]
    if Path::new("/proc/self/fd").exists() {
        use rustix::fs::{Mode, OFlags};
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        if let Ok(file) = rustix::fs::open(folder, flags, Mode::from(0o666)) {
            return Ok((file.into(), None));
        }
    }
    let named =
        Builder::new().prefix(DRAFT_PREFIX).make_in(folder, |path| File::create_new(path))?;
    let (file, path) = named.into_parts();
    Ok((file, Some(path)))
}

/// Links a nameless draft into `folder` under a hidden name.
pub(super) fn give_name(file: &File, folder: &Path) -> io::Result<TempPath> {
    let linked = Builder::new().prefix(DRAFT_PREFIX).make_in(folder, |path| link(file, path))?;
    Ok(linked.into_temp_path())
}

#[cfg(target_os = "linux")]
fn link(file: &File, path: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let source = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    Ok(linkat(CWD, source, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
