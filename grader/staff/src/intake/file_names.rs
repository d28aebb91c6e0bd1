//! Paths within a submission, and what copying and uploading do to names.

/// What file managers add to the name of a copy.
const COPY: [&str; 4] = ["copy", "kopie", "copie", "copia"];

/// Canvas numbers seven more uploads of one name, and gives later ones a UUID instead.
const FIRST_COPY_WITH_UUID: u32 = 8;

/// The folder part of `path`, with its slash, and the name.
pub fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

/// Whether `path` is `wanted` under any folder, in capitals or not.
pub fn is_at(path: &str, wanted: &str) -> bool {
    format!("/{}", path.to_lowercase()).ends_with(&format!("/{}", wanted.to_lowercase()))
}

/// Whether a name in `path` says that something has taken its place.
pub fn is_called_old(path: &str) -> bool {
    let path = path.to_lowercase();
    let mut words = path.split(|c: char| !c.is_alphabetic());
    words.any(|word| ["old", "older", "backup", "bak", "draft", "previous"].contains(&word))
}

/// How many folders `path` is in.
pub fn depth(path: &str) -> usize {
    path.matches('/').count()
}

/// The name at the end of `path`, up to its first dot, in lower case.
pub fn stem(path: &str) -> String {
    split(path).1.split('.').next().unwrap_or_default().to_lowercase()
}

/// What follows the last dot of the name, in lower case.
pub fn extension(path: &str) -> String {
    split(path).1.rsplit_once('.').unwrap_or_default().1.to_lowercase()
}

/// What `name` ends in, if it is that of an archive.
pub fn archive_ending(name: &str) -> Option<&str> {
    let endings = [".zip", ".tar.gz", ".tgz", ".tar"];
    endings.into_iter().find(|ending| name.to_ascii_lowercase().ends_with(ending))
}

/// `path` with `/` between its names, unless it could lead out of its folder.
pub fn clean(path: &str) -> Option<String> {
    let names = path.split(['/', '\\']).filter(|name| !["", "."].contains(name));
    let names: Vec<&str> = names.collect();
    let is_sound = |name: &&str| *name != ".." && !name.contains([':', '\0']) && name.len() < 256;
    let is_sound = !names.is_empty() && path.len() < 1024 && names.iter().all(is_sound);
    is_sound.then(|| names.join("/"))
}

/// The name that the file at `path` had before it was copied, and which copy it
/// is: `Queue (2).rs.txt` is copy 2 of `Queue.rs`.
pub fn original(path: &str) -> (String, u32) {
    let (name, mut number) = (split(path).1, 0);

    let mut pieces = Vec::new();
    for mut piece in name.strip_prefix("Copy of ").unwrap_or(name).split('.') {
        while let Some((rest, copy)) = without_mark(piece) {
            (piece, number) = (rest, number.max(copy));
        }
        pieces.push(piece);
    }
    // An editor adds its own extension to one that it does not know, or that is hidden.
    if let [.., before, last] = pieces[..] {
        let is_whole = pieces.len() > 2 || before.eq_ignore_ascii_case("makefile");
        if is_whole && (last.eq_ignore_ascii_case("txt") || last == before) {
            pieces.pop();
        }
    }
    (clean(&pieces.join(".")).unwrap_or(name.into()), number)
}

/// `piece` without a final ` (2)`, `[2]`, `-2`, ` 2` or ` - Copy`, and the number.
fn without_mark(piece: &str) -> Option<(&str, u32)> {
    if let Some(rest) = without_uuid(piece) {
        return Some((rest, FIRST_COPY_WITH_UUID));
    }
    let (rest, mark) = match piece.strip_suffix([')', ']']) {
        Some(open) => open.rsplit_once(['(', '['])?,
        None => piece.rsplit_once([' ', '-'])?,
    };
    let number = mark.parse().ok().or(COPY.contains(&&*mark.to_lowercase()).then_some(0))?;
    Some((rest.trim_end_matches([' ', '-']), number)).filter(|(rest, _)| !rest.is_empty())
}

/// `piece` without a final `-` and UUID.
fn without_uuid(piece: &str) -> Option<&str> {
    let mut rest = piece;
    for length in [12, 4, 4, 4, 8] {
        let (before, digits) = rest.rsplit_once('-')?;
        if digits.len() != length || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        rest = before;
    }
    Some(rest).filter(|rest| !rest.is_empty())
}
