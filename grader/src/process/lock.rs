//! Waiting for another program to be done with something.

use std::fs::{File, TryLockError};
use std::thread;

use anyhow::Result;

use super::interrupt::go_on;
use super::limits::TICK;
use super::progress::with_progress;

/// Locks `file` until it is closed. While another program has it, `waiting` is shown,
/// and Ctrl-C works.
pub fn lock(file: &File, waiting: &str) -> Result<()> {
    with_progress(waiting, || {
        // Some network drives have no locks, and the error for that is no reason to stop.
        while let Err(TryLockError::WouldBlock) = file.try_lock() {
            go_on()?;
            thread::sleep(TICK);
        }
        Ok(())
    })
}
