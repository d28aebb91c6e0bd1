//! Running code that may never end, under limits.

mod limits;

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, mpsc};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};
use wait4::Wait4;

use crate::platform;
use limits::Watchdog;
pub use limits::{Excess, Limits};

/// How often a running process is measured.
const TICK: Duration = Duration::from_millis(50);

/// How long to wait for the rest of the output of a process that has ended.
const TICKS_FOR_OUTPUT: u32 = 200;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// A process that has ended.
#[derive(Debug)]
pub struct Run {
    /// How it exited, or why it was stopped.
    pub ending: Result<ExitStatus, Excess>,
    /// All that it printed.
    pub output: String,
    /// The processor time that it took.
    pub cpu: Duration,
}

impl Run {
    /// Whether it exited with 0.
    pub fn succeeded(&self) -> bool {
        self.ending.is_ok_and(|status| status.success())
    }
}

/// Makes Ctrl-C an error, so that children are ended and scratch folders removed.
pub fn catch_interrupts() -> Result<()> {
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, Arc::clone(&INTERRUPTED))?;
    }
    Ok(())
}

/// Fails once Ctrl-C has been pressed.
pub fn go_on() -> Result<()> {
    ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted");
    Ok(())
}

/// Runs `command` on `input`. The disk limit applies to `scratch`. When this
/// returns, whatever the command started has ended too.
pub fn run(command: Command, input: &[u8], limits: &Limits, scratch: Option<&Path>) -> Result<Run> {
    run_keeping(Streams::Both, command, input, limits, scratch)
}

/// Which of a process's outputs are kept.
#[derive(Clone, Copy)]
pub(crate) enum Streams {
    Both,
    StandardOutput,
}

/// Like [`run`], keeping only `streams`.
pub(crate) fn run_keeping(
    streams: Streams,
    mut command: Command,
    input: &[u8],
    limits: &Limits,
    scratch: Option<&Path>,
) -> Result<Run> {
    go_on()?;
    let (reader, writer) = io::pipe()?;
    let errors = match streams {
        Streams::Both => Stdio::from(writer.try_clone()?),
        Streams::StandardOutput => Stdio::null(),
    };
    command.stdin(Stdio::piped()).stdout(writer).stderr(errors);
    let spawned = platform::in_turn(|| platform::lead_a_group(&mut command).spawn());
    let mut child = spawned.with_context(|| format!("cannot run {:?}", command.get_program()))?;
    // The command holds the pipe open.
    drop(command);

    let (leader, stdin, input) = (child.id(), child.stdin.take(), input.to_vec());
    thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&input)));
    let most = limits.output_kb << 10;
    let flooded = Arc::new(AtomicBool::new(false));
    let is_flooding = Arc::clone(&flooded);
    let printed = in_background(move || {
        let mut output = Vec::new();
        let _ = reader.take(most + 1).read_to_end(&mut output);
        is_flooding.store(output.len() as u64 > most, Ordering::Relaxed);
        output
    });
    // While the child's handle is held, Windows gives its id to no other process.
    let ended = in_background(move || (child.wait4(), child));

    let mut watchdog = Watchdog::new(leader, limits, scratch);
    let mut excess = None;
    let (ended, _child) = loop {
        if let Ok(ended) = ended.recv_timeout(TICK) {
            break ended;
        }
        excess = excess.or_else(|| watchdog.look());
        let has_passed_a_limit = excess.is_some() || flooded.load(Ordering::Relaxed);
        if has_passed_a_limit || watchdog.has_given_up() || go_on().is_err() {
            platform::kill_group(leader);
        }
    };
    platform::kill_group(leader);
    go_on()?;
    ensure!(!watchdog.has_given_up(), "a process was stopped, or never given a turn to run");

    // A process that has left the group could hold the pipe open for ever. One
    // long wait would run out while the machine is paused.
    let output = (0..TICKS_FOR_OUTPUT).find_map(|_| printed.recv_timeout(TICK).ok());
    let output = output.unwrap_or_default();
    let wait4::ResUse { status, rusage } = ended?;
    let cpu = rusage.utime + rusage.stime;
    let excess = excess
        .or((output.len() as u64 > most).then_some(Excess::Output))
        .or((cpu.as_secs_f64() > limits.seconds).then_some(Excess::Time))
        .or(watchdog.disk_is_full().then_some(Excess::Disk));
    let output = String::from_utf8_lossy(&output).into_owned();
    Ok(Run { ending: excess.map_or(Ok(status), Err), output, cpu })
}

fn in_background<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> mpsc::Receiver<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(job()).is_ok());
    receiver
}

/// How many cores this process may use.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// `job` on each item, on every core, with the results in order.
pub fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    job: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    in_parallel_on(cores(), items, job)
}

/// Like [`in_parallel`], on so many `threads`.
pub fn in_parallel_on<T: Sync, R: Send>(
    threads: usize,
    items: &[T],
    job: impl Fn(&T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let waiting = Mutex::new(items.iter().enumerate());
    let next = || waiting.lock().ok()?.next();
    let work = || std::iter::from_fn(next).map(|(at, item)| (at, job(item))).collect::<Vec<_>>();
    let mut done: Vec<(usize, Result<R>)> = thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("no job panics")).collect()
    });
    done.sort_by_key(|(at, _)| *at);
    done.into_iter().map(|(_, result)| result).collect()
}
