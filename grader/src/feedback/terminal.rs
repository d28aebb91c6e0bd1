//! The size and the colours of the screen that reports are made for.

use anstyle::{AnsiColor, Style};

/// The smallest terminal that people use.
pub const COLUMNS: usize = 80;
pub const ROWS: usize = 24;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const WAITING: Style = AnsiColor::Yellow.on_default();
pub const STRONG: Style = Style::new().bold();
