//! Running the real `encode` and `decode` in a scratch folder.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::{env, fs, process};

use serde_json::Value;
use tempfile::TempDir;

/// The top folder of the kit.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("tests/ is inside the kit")
}

/// The contents of a file in data/.
pub fn data(name: &str) -> Vec<u8> {
    fs::read(root().join("data").join(name)).unwrap_or_else(|error| panic!("data/{name}: {error}"))
}

/// The path of `encode` or `decode`, built from the sources as they are now.
pub fn program(name: &str) -> PathBuf {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    // The grader has just built them, and says where.
    let folder = FOLDER.get_or_init(|| env::var_os("LAB_PROGRAMS").map_or_else(build, Into::into));
    folder.join(name).with_extension(env::consts::EXE_EXTENSION)
}

/// Cargo does not build one package's binaries for another's tests, so ask it to.
fn build() -> PathBuf {
    let build = process::Command::new(env!("CARGO"))
        .args(["build", "--bins", "--message-format=json-render-diagnostics"])
        .args(["-p", "huffman-lab-encode", "-p", "huffman-lab-decode", "-p", "huffman-lab-tests"])
        .current_dir(root())
        .output()
        .expect("cargo runs");
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<Value>();
    let mut folders = messages
        .flatten()
        .filter_map(|message| Some(Path::new(message["executable"].as_str()?).parent()?.into()));
    folders.next().expect("cargo names the programs")
}

/// An empty folder, removed on drop.
pub struct Folder(TempDir);

impl Default for Folder {
    fn default() -> Self {
        Self(TempDir::new().expect("a scratch folder can be made"))
    }
}

impl Folder {
    /// A new folder with one file in it.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        Self::default().and(name, contents)
    }

    /// This folder with one more file in it.
    #[must_use]
    pub fn and(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    /// The path of `name` in this folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and any folders that lead to it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        let made = path.parent().map_or(Ok(()), fs::create_dir_all);
        made.and_then(|()| fs::write(path, contents)).expect("the scratch folder is writable");
    }

    /// The bytes of a file that must be there.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    /// The text of a file that must be there.
    #[track_caller]
    #[doc(hidden)]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name)).into_owned()
    }
}
// BEGIN STAFF

impl Folder {
    /// `encode`, ready to run here with the words of `args`.
    #[doc(hidden)]
    pub fn encode(&self, args: &str) -> assert_cmd::Command {
        self.command("encode", args)
    }

    /// `decode`, ready to run here with the words of `args`.
    #[doc(hidden)]
    pub fn decode(&self, args: &str) -> assert_cmd::Command {
        self.command("decode", args)
    }

    fn command(&self, name: &str, args: &str) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(program(name));
        command.current_dir(&self.0).args(args.split_whitespace());
        command
    }
}
// END STAFF
