//! Others read what we write, and we read what they write.

use assert_cmd::Command;
use huffman::gzip::is_gzip;

use crate::layout::{ENTRIES, SIZE, VERSION, field, forge, series};
use crate::samples::{self, noise, text};
use crate::{compress, decompress, foreign, inflate};

#[test]
fn flate2_and_we_read_every_sample() {
    for (name, data) in samples::all() {
        let file = compress(&data);
        assert!(inflate(&file) == data, "flate2 misreads {name}");
        assert!(decompress(&file) == Ok(data), "we misread {name}");
    }
}

#[test]
fn every_small_size_comes_back() {
    for data in (0..300).flat_map(|size| [text(size), vec![b'a'; size]]) {
        let file = compress(&data);
        assert_eq!(inflate(&file), data);
        assert_eq!(decompress(&file), Ok(data));
    }
}

#[test]
fn we_read_every_sample_from_flate2() {
    for (name, data) in samples::all() {
        assert!(decompress(&foreign(&data)) == Ok(data), "we misread {name}");
    }
}

#[test]
#[ignore = "needs the gzip program"]
fn the_gzip_program_and_we_read_each_other() {
    let gzip = |flag: &str, input: &[u8]| {
        let run = Command::new("gzip").arg(flag).write_stdin(input).assert().success().stderr("");
        run.get_output().stdout.clone()
    };
    let mut all_files = Vec::new();
    let mut all_data = Vec::new();
    for (name, data) in samples::all() {
        let ours = compress(&data);
        let theirs = gzip("-c", &data);
        assert!(gzip("-dc", &ours) == data, "gzip misreads {name}");
        assert!(decompress(&theirs).as_ref() == Ok(&data), "we misread {name}");
        all_files.extend([ours, theirs].concat());
        all_data.extend(data.repeat(2));
    }
    assert!(gzip("-dc", &all_files) == all_data, "gzip misreads them concatenated");
    assert!(decompress(&all_files) == Ok(all_data), "we misread them concatenated");
}

#[test]
fn files_concatenate_in_any_order() {
    let text = text(900);
    let noise = noise(90);
    let shortest_member = b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0".to_vec();
    let files = [
        compress(&text),
        compress(b""),
        series(&[&noise, &text]).concat(),
        foreign(&text),
        shortest_member,
    ];
    for first in &files {
        for second in &files {
            let file = [first.as_slice(), second, first].concat();
            assert_eq!(decompress(&file), Ok(inflate(&file)));
        }
    }
}

#[test]
fn a_later_version_is_read_as_plain_gzip() {
    let text = text(900);
    let later = |member: &Vec<u8>| forge(&forge(member, VERSION, &[2]), ENTRIES[0], &[0xff; 16]);
    let file: Vec<u8> = series(&[&text, &text]).iter().flat_map(later).collect();
    assert_eq!(decompress(&file), Ok(text.repeat(2)));
}

/// We write smaller ones, so this stretches one in which `a` has the code 0.
#[test]
fn a_member_may_hold_a_whole_mebibyte() {
    let data = vec![b'a'; 1 << 20];
    let mut member = compress(&data[..128]);
    member.truncate(member.len() - 8);
    let among_the_codes = member.len() - 4;
    member.splice(among_the_codes..among_the_codes, vec![0; (data.len() - 128) / 8]);
    member.extend(foreign(&data).last_chunk::<8>().unwrap());
    for (at, lane) in ENTRIES.into_iter().zip(0..) {
        member = forge(&member, at, &(field(&member, ENTRIES[0]) + (lane << 18)).to_le_bytes());
    }
    member = forge(&member, SIZE, &(member.len() as u32).to_le_bytes());
    assert!(inflate(&member) == data);
    assert!(decompress(&member) == Ok(data));
}

#[test]
fn zeros_may_follow_the_last_member() {
    for file in [compress(b"data"), foreign(b"data")] {
        for zeros in [1, 17, 20_000] {
            assert_eq!(decompress(&[file.clone(), vec![0; zeros]].concat()), Ok(b"data".into()));
        }
    }
}

#[test]
fn gzip_is_known_by_its_first_two_bytes() {
    assert!(is_gzip(&compress(b"")[..2]) && is_gzip(&foreign(b"")));
    assert!(!is_gzip(b"") && !is_gzip(b"\x1f") && !is_gzip(b"0110"));
}
