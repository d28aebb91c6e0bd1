//! The size and the colours of the screen that reports are made for.

use anstyle::{AnsiColor, Style};

/// The width of the smallest terminal that people use.
pub const COLUMNS: usize = 80;
/// Its height.
pub const ROWS: usize = 24;

pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const WAITING: Style = AnsiColor::Yellow.on_default();
pub(crate) const STRONG: Style = Style::new().bold();
