//! Any gradebook is refused, or else gives an upload whose other cells are as they were.

#![no_main]
#![allow(dead_code, reason = "the rest of the staff's tool is left out")]

#[path = "../../grader/staff/src/intake"]
mod intake {
    pub mod download_names;
    pub mod text;
}
#[path = "../../grader/staff/src/handback"]
mod handback {
    pub mod gradebook;
    pub mod sheet;
}

use handback::gradebook::Gradebook;
use handback::sheet::Sheet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for column in [None, Some("Lab 2")] {
        if let Ok(gradebook) = Gradebook::read(bytes, column) {
            let marks: Vec<_> = gradebook.people.iter().map(|person| (person, 12.5)).collect();
            assert!(gradebook.upload(&marks).len() >= gradebook.upload(&[]).len());
        }
    }

    let read = |bytes: &[u8]| Sheet::read(bytes, |_, _| Some(())).ok().flatten().map(|it| it.0);
    let Some(before) = read(bytes) else { return };
    let numbers: Vec<_> = (0..before.rows.len()).map(|row| (row, "12,5".to_string())).collect();
    // Without a byte-order mark, the encoding is told from the very cells that change.
    if bytes.is_ascii() && !bytes.contains(&0) || bytes.starts_with(b"\xff\xfe") {
        let extract = before.extract(&[0, 1, 2].into(), 2, &numbers);
        let is_header_kept = !before.header.text(0).is_empty();
        if !is_header_kept {
            return;
        }
        let Some(after) = read(&extract) else { return };
        assert_eq!(before.rows.len(), after.rows.len());
        for (old, new) in before.rows.iter().zip(&after.rows) {
            for at in 0..3 {
                assert_eq!(new.text(at), if at == 2 { "12,5" } else { old.text(at) });
            }
        }
    }
});
