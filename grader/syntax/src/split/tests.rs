//! A brace too few or too many spoils one function, however the file is indented.

use std::fs;

use crate::{ItemId, SourceFile};

/// The texts of the reference's lab files.
fn reference() -> Vec<String> {
    let folders = ["../../encode/src/lab", "../../decode/src/lab"];
    let files = folders.into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
}

/// Ways to indent a line.
const LAYOUTS: [fn(&str) -> String; 4] = [
    |line| line.into(),
    |line| line.trim_start().into(),
    |line| line.replace("    ", "\t"),
    |line| format!("  {}", line.trim_start()),
];

/// The id and the text of each named item of `text` that is closed.
fn sound_items(text: &str) -> Vec<(ItemId, String)> {
    let file = SourceFile::new(text.as_bytes());
    let sound = file.items.iter().filter(|item| item.is_closed && item.id.is_named());
    sound.map(|item| (item.id.clone(), file.text_of(item).trim().into())).collect()
}

#[test]
fn one_wrong_brace_leaves_every_other_item_whole() {
    // Items within a body are the ones that look most like the next function.
    let nested = "let _ = 1;\n        use std::mem;\n        fn inner() {\n        }\n        // END SOLUTION";
    for (contents, layout) in reference().iter().flat_map(|file| LAYOUTS.map(|it| (file, it))) {
        let text = contents.replace("// END SOLUTION", nested);
        let text: String = text.lines().map(|line| layout(line) + "\n").collect();
        let file = SourceFile::new(text.as_bytes());
        for task in file.items.iter().filter(|item| file.task_of(item).is_some()) {
            let mut others = sound_items(&text);
            others.retain(|(id, _)| *id != task.id);
            let body = task.range.start + text[task.range.clone()].find("// BEGIN").unwrap();
            for (at, brace) in text[body..task.range.end].match_indices(['{', '}']) {
                for wrong in [String::new(), brace.repeat(2)] {
                    let mut spoiled = text.clone();
                    spoiled.replace_range(body + at..=body + at, &wrong);
                    let found = sound_items(&spoiled);
                    let lost = others.iter().find(|other| !found.contains(other));
                    assert_eq!(lost, None, "{spoiled}");
                }
            }
        }
    }
}
