//! Read, work, write: a stream in chunks, on several threads, in order.

use std::io::{self, Read};
use std::num::NonZeroUsize;
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};
use std::{mem, panic, thread};

/// Each thread owns a chunk's buffers, so this caps memory. Reading and
/// writing take turns, which leaves nothing for more threads to gain.
const MAX_THREADS: usize = 8;

/// How long a thread waits for its turn before it goes to sleep.
const STAY_AWAKE: Duration = Duration::from_micros(300);

/// The number of threads to use: as asked, or else one per core.
pub fn threads(asked: Option<NonZeroUsize>) -> usize {
    let threads = asked.or_else(|| thread::available_parallelism().ok());
    threads.map_or(1, NonZeroUsize::get).min(MAX_THREADS)
}

/// Reads until `buffer` is full or the input ends, and says how much came.
pub fn fill(input: &mut (impl Read + ?Sized), buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(more) => filled += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}

/// Passes chunks through the three stages until `read` returns `false`.
///
/// Each thread has one `Chunk`, which it reuses. Only `work` runs in parallel,
/// and `write` sees the chunks in the order in which they were read. So the
/// output, and the error if there is one, are the same for any `threads`.
pub fn run<Chunk: Default, E: Send>(
    threads: usize,
    read: impl FnMut(&mut Chunk) -> Result<bool, E> + Send,
    work: impl Fn(&mut Chunk) -> Result<(), E> + Sync,
    write: impl FnMut(&mut Chunk) -> Result<(), E> + Send,
) -> Result<(), E> {
    // `write` is a baton, sent from each chunk's thread to the next chunk's.
    // A thread that fails or panics drops it, and that stops all the others.
    let (start, first_turn) = mpsc::channel();
    start.send(write).expect("the receiver is still here");
    let source = Mutex::new((Some(read), first_turn));

    let worker = || -> Result<(), E> {
        let mut chunk = Chunk::default();
        loop {
            let Ok(mut guard) = source.lock() else { return Ok(()) };
            let (reader, last_turn) = &mut *guard;
            let Some(read) = reader else { return Ok(()) };
            let filled = read(&mut chunk);
            if !matches!(filled, Ok(true)) {
                *reader = None;
            }
            let (pass_on, next_turn) = mpsc::channel();
            let my_turn = mem::replace(last_turn, next_turn);
            drop(guard);

            let worked = match filled {
                Ok(true) => work(&mut chunk),
                Ok(false) => return Ok(()),
                Err(error) => Err(error),
            };
            let Some(mut write) = wait_for(&my_turn) else { return Ok(()) };
            worked?;
            write(&mut chunk)?;
            // Nobody is listening if this was the last chunk.
            let _ = pass_on.send(write);
        }
    };

    thread::scope(|scope| {
        // If the system refuses a thread, fewer will do.
        let others: Vec<_> = (1..threads)
            .map_while(|_| thread::Builder::new().spawn_scoped(scope, worker).ok())
            .collect();
        let mut result = worker();
        for other in others {
            let its_result = other.join().unwrap_or_else(|cause| panic::resume_unwind(cause));
            result = result.and(its_result);
        }
        result
    })
}

/// Like `recv`. A turn usually comes sooner than a sleeping thread could be
/// woken, so this stays awake for a moment first.
fn wait_for<T>(turn: &mpsc::Receiver<T>) -> Option<T> {
    let start = Instant::now();
    while start.elapsed() < STAY_AWAKE {
        match turn.try_recv() {
            Err(mpsc::TryRecvError::Empty) => thread::yield_now(),
            result => return result.ok(),
        }
    }
    turn.recv().ok()
}
