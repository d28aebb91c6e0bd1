//! Any gradebook is refused, or else gives an upload whose other cells are as they were.

#![no_main]

use staff::handback::Gradebook;
use staff::spreadsheet::Sheet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for column in [None, Some("Lab 2")] {
        // It may be refused, but must not panic.
        let _ = Gradebook::read(bytes, column);
    }

    let read = |bytes: &[u8]| Sheet::with_header(bytes, |_| true).ok().flatten();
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
