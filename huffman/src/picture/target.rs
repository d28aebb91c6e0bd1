//! Where `--tree` sends the picture, and in which form.

use std::io;
use std::path::{Path, PathBuf};

use super::Picture;
use crate::cli::{self, Console, Output};

/// The argument of `--tree`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// `-`: lines of text, printed with the other messages.
    Terminal,
    /// A file for Graphviz.
    Dot(PathBuf),
    /// A finished image.
    Svg(PathBuf),
}

/// A name for the picture that says nothing of its form.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("give a name that ends in .svg or .dot, or - for the terminal")]
pub struct UnknownFormat;

impl Target {
    /// The target that `path` names.
    pub fn new(path: PathBuf) -> Result<Self, UnknownFormat> {
        match path.extension() {
            Some(ending) if ending.eq_ignore_ascii_case("svg") => Ok(Self::Svg(path)),
            Some(ending) if ending.eq_ignore_ascii_case("dot") => Ok(Self::Dot(path)),
            _ if cli::is_standard(&path) => Ok(Self::Terminal),
            _ => Err(UnknownFormat),
        }
    }

    /// The file that will be written, if any.
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Terminal => None,
            Self::Dot(path) | Self::Svg(path) => Some(path),
        }
    }

    /// Prints `picture` to `console`, or returns its file, ready to commit.
    pub fn draw(&self, picture: &Picture, console: Console) -> io::Result<Option<Output>> {
        match self {
            Self::Terminal => console.say(picture.to_text()).map(|()| None),
            Self::Dot(path) => Output::holding(path, picture.to_dot()).map(Some),
            Self::Svg(path) => Output::holding(path, picture.to_svg()).map(Some),
        }
    }
}
