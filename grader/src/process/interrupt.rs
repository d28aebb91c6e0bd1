//! Ctrl-C as an error, so that children are ended and scratch folders removed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::{Result, ensure};

use super::platform;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C makes [`go_on`] fail instead of ending this program.
pub fn catch_interrupts() -> Result<()> {
    Ok(platform::set_on_interrupt(Arc::clone(&INTERRUPTED))?)
}

/// Does what Ctrl-C does, for a program that reads that key itself.
pub(crate) fn interrupt() {
    INTERRUPTED.store(true, Ordering::Relaxed);
}

/// Fails once Ctrl-C has been pressed.
pub fn go_on() -> Result<()> {
    ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted");
    Ok(())
}
