//! Gzip, checked against other inflaters and against damage, and
//! the files that every release must open.

mod damage;
mod fixtures;
mod interoperation;
mod layout;
mod programs;
mod properties;
mod samples;
mod size;
mod streams;

use std::io::{Read, Write};

use flate2::{Compression, GzBuilder, read::MultiGzDecoder};
use huffman::gzip::{self, Damage, DecompressError};

fn compress(mut data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    gzip::compress(&mut data, &mut file, 2).unwrap();
    file
}

/// The data in `file`, or the offset and the kind of its damage.
fn decompress(mut file: &[u8]) -> Result<Vec<u8>, (usize, Damage)> {
    let mut data = Vec::new();
    match gzip::decompress(&mut file, &mut data, 1) {
        Ok(_) => Ok(data),
        Err(DecompressError::Damaged { offset, damage }) => Err((offset as usize, damage)),
        Err(DecompressError::Io(error)) => panic!("damage was taken for an I/O error: {error}"),
    }
}

/// What flate2 reads in `file`.
fn inflate(file: &[u8]) -> Vec<u8> {
    let mut data = Vec::new();
    MultiGzDecoder::new(file).read_to_end(&mut data).unwrap();
    data
}

/// A gzip file as another program writes it, with matches and a name.
fn foreign(data: &[u8]) -> Vec<u8> {
    let mut encoder = GzBuilder::new().filename("book.txt").write(Vec::new(), Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}
