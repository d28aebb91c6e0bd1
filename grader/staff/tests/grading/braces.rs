//! A brace too few or too many spoils one function, however the file is indented.

use grader::source::LabFile;

use crate::reference;

/// Ways to indent a line.
const LAYOUTS: [fn(&str) -> String; 4] = [
    |line| line.into(),
    |line| line.trim_start().into(),
    |line| line.replace("    ", "\t"),
    |line| format!("  {}", line.trim_start()),
];

/// The key and the text of each named piece of `text` that is closed.
fn sound_pieces(text: &str) -> Vec<(String, String)> {
    let file = LabFile::new(text.as_bytes());
    let sound = file.pieces.iter().filter(|piece| piece.is_closed && !piece.key.starts_with('@'));
    sound.map(|piece| (piece.key.clone(), text[piece.range.clone()].trim().into())).collect()
}

#[test]
fn one_wrong_brace_leaves_every_other_item_whole() {
    // Items within a body are the ones that look most like the next function.
    let nested = "let _ = 1;\n        use std::mem;\n        fn inner() {\n        }\n        // END SOLUTION";
    for (contents, layout) in reference().values().flat_map(|file| LAYOUTS.map(|it| (file, it))) {
        let text = String::from_utf8_lossy(contents).replace("// END SOLUTION", nested);
        let text = String::from_iter(text.lines().map(|line| layout(line) + "\n"));
        let file = LabFile::new(text.as_bytes());
        for task in file.pieces.iter().filter(|piece| file.task_of(piece).is_some()) {
            let mut others = sound_pieces(&text);
            others.retain(|(key, _)| *key != task.key);
            let body = task.range.start + text[task.range.clone()].find("// BEGIN").unwrap();
            for (at, brace) in text[body..task.range.end].match_indices(['{', '}']) {
                for wrong in [String::new(), brace.repeat(2)] {
                    let mut spoiled = text.clone();
                    spoiled.replace_range(body + at..=body + at, &wrong);
                    let found = sound_pieces(&spoiled);
                    let lost = others.iter().find(|other| !found.contains(other));
                    assert_eq!(lost, None, "{spoiled}");
                }
            }
        }
    }
}
