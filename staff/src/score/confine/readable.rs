//! What student code may read: installed software, and no secret.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs};

use grader::build::SYSROOT;

/// Files and folders that together hold the software and none of `secrets`.
pub fn without(secrets: &[&Path]) -> Vec<PathBuf> {
    let real = |path: &&Path| path.canonicalize().unwrap_or(path.into());
    let secrets: Vec<PathBuf> = secrets.iter().map(real).collect();
    let mut readable = Vec::new();
    for folder in installed_software().iter().filter_map(|path| path.canonicalize().ok()) {
        allow(folder, &secrets, &mut readable);
    }
    readable.sort();
    readable.dedup_by(|inner, outer| inner.starts_with(outer));
    readable
}

/// Where compilers, interpreters and their libraries are.
fn installed_software() -> Vec<PathBuf> {
    let system = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/opt", "/nix/store"];
    let mut paths: Vec<PathBuf> = system.map(PathBuf::from).into();
    paths.push(SYSROOT.clone());
    let settings =
        ["alternatives", "group", "java", "ld.so", "localtime", "passwd", "perl", "python"];
    let etc = fs::read_dir("/etc").into_iter().flatten().flatten();
    let is_setting = |name: &OsStr| settings.iter().any(|s| name.to_string_lossy().starts_with(s));
    paths.extend(etc.filter(|entry| is_setting(&entry.file_name())).map(|entry| entry.path()));
    paths.push("/etc/ssl/openssl.cnf".into());

    // A private installation has its libraries beside its programs.
    let home = env::home_dir().unwrap_or_default();
    for bin in env::split_paths(&env::var_os("PATH").unwrap_or_default()) {
        let beside = ["lib", "libexec", "include", "plugins", "pyenv.d", "version", "versions"];
        if bin.is_absolute() && !home.starts_with(&bin) {
            paths.extend(beside.map(|name| bin.with_file_name(name)));
            paths.push(bin);
        }
    }
    paths
}

/// Adds `path` to `readable`, but for the `secrets` within it.
fn allow(path: PathBuf, secrets: &[PathBuf], readable: &mut Vec<PathBuf>) {
    if path.is_symlink() || secrets.iter().any(|secret| path.starts_with(secret)) {
        return;
    }
    if secrets.iter().any(|secret| secret.starts_with(&path)) {
        for entry in fs::read_dir(path).into_iter().flatten().flatten() {
            allow(entry.path(), secrets, readable);
        }
    } else {
        readable.push(path);
    }
}
