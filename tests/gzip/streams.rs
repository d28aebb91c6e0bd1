//! Threads, pipes, and reading or writing that fails.

use std::io::{self, ErrorKind, Read};

use huffman::gzip::{self, DecompressError, Decompressed, MEMBER_BYTES};

use crate::layout::{INDEX, forge, series, stored_member};
use crate::samples::{mixture, noise, text};
use crate::{compress, decompress, foreign};

/// A pipe at its worst: a few bytes at a time, with a signal before each read.
struct Trickle<'a> {
    bytes: &'a [u8],
    reads: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reads += 1;
        if self.reads % 2 == 1 {
            return Err(ErrorKind::Interrupted.into());
        }
        self.bytes.by_ref().take(1 + self.reads as u64 % 23).read(buffer)
    }
}

/// A disk that has failed, with a kind of error that flate2 also uses for damage.
struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::new(ErrorKind::InvalidInput, "bad disk"))
    }
}

#[test]
fn any_number_of_threads_gives_the_same_file_and_data() {
    let data = [
        text(5 * MEMBER_BYTES),
        noise(2 * MEMBER_BYTES),
        text(3 * MEMBER_BYTES),
        mixture().concat(),
    ]
    .concat();
    let expected = compress(&data);
    for threads in [1, 3, 8] {
        let mut file = Vec::new();
        let mut back = Vec::new();
        gzip::compress(&mut data.as_slice(), &mut file, threads).unwrap();
        gzip::decompress(&mut file.as_slice(), &mut back, threads).unwrap();
        assert!(file == expected && back == data, "{threads} threads");
    }
}

#[test]
fn any_number_of_threads_stops_at_the_first_damage() {
    let text = text(20_000);
    let mut members = series(&[text.as_slice(); 8]);
    members[3][5000] ^= 1;
    members[5].truncate(10);
    let file = members.concat();
    let outcomes = [1, 3, 8].map(|threads| {
        let mut data = Vec::new();
        let error = gzip::decompress(&mut file.as_slice(), &mut data, threads).unwrap_err();
        assert!(data == text.repeat(3), "{threads} threads");
        error.to_string()
    });
    assert!(outcomes[0].starts_with(&format!("offset {}: ", 3 * members[0].len())));
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{outcomes:?}");
}

/// Threads take several members at a time, whatever their sizes.
#[test]
fn members_of_any_sizes_may_follow_each_other() {
    let mut rng = fastrand::Rng::with_seed(5);
    let kinds =
        [Vec::new(), text(1), text(9000), noise(9000), text(MEMBER_BYTES - 1), noise(MEMBER_BYTES)];
    for _ in 0..4 {
        let parts: Vec<&[u8]> = (0..10).map(|_| &rng.choice(&kinds).unwrap()[..]).collect();
        assert!(decompress(&series(&parts).concat()) == Ok(parts.concat()));
    }

    let many_empty = vec![b"".as_slice(); 10_000];
    assert_eq!(decompress(&series(&many_empty).concat()), Ok(Vec::new()));
}

#[test]
fn the_largest_member_may_follow_a_nearly_full_chunk() {
    let data = noise(1 << 20);
    let before = &data[..MEMBER_BYTES - 200];
    let first = series(&[before, b""]).remove(0);
    let largest = forge(&stored_member(&data), INDEX, &1_u32.to_le_bytes());
    assert!(decompress(&[first, largest].concat()) == Ok([before, &data].concat()));
}

#[test]
fn input_may_arrive_in_pieces() {
    let data = text(MEMBER_BYTES + 5);
    let mut ours = Vec::new();
    gzip::compress(&mut Trickle { bytes: &data, reads: 0 }, &mut ours, 2).unwrap();
    assert!(ours == compress(&data));

    let file = [foreign(&data), ours, foreign(&data), vec![0; 99]].concat();
    let mut back = Vec::new();
    let sizes = gzip::decompress(&mut Trickle { bytes: &file, reads: 0 }, &mut back, 2).unwrap();
    assert!(back == data.repeat(3));
    let bytes_read = file.len() as u64;
    let bytes_written = back.len() as u64;
    assert_eq!(sizes, Decompressed { bytes_read, bytes_written });
}

#[test]
fn a_failed_read_is_not_taken_for_damage() {
    let file = [compress(&text(300)), foreign(&text(300)), vec![0; 30]].concat();
    for length in 0..=file.len() {
        let result = gzip::decompress(&mut file[..length].chain(Broken), &mut io::sink(), 2);
        let is_io = matches!(&result, Err(DecompressError::Io(e)) if e.to_string() == "bad disk");
        assert!(is_io, "after {length} bytes: {result:?}");
    }
    let error = gzip::compress(&mut file.chain(Broken), &mut io::sink(), 2).unwrap_err();
    assert_eq!(error.to_string(), "bad disk");
}

#[test]
fn a_closed_pipe_can_still_be_told_by_its_kind() {
    let (_, mut closed) = io::pipe().unwrap();
    // More than a pipe holds, in case a child of another test has it open too.
    let data = noise(MEMBER_BYTES);
    let error = gzip::compress(&mut data.as_slice(), &mut closed, 2).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::BrokenPipe);

    for file in [compress(&data), foreign(&data)] {
        let error = gzip::decompress(&mut file.as_slice(), &mut closed, 2).unwrap_err();
        let error = huffman::cli::about("book.gz", error);
        assert_eq!(error.downcast_ref().map(io::Error::kind), Some(ErrorKind::BrokenPipe));
    }
}
