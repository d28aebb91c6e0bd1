//! The modules that a student added to `src/lab/`.

use super::file_names::split;
use super::source::Source;
use super::wording::preferred;

/// The files that will be graded, each with its path in the kit.
type Taken<'s> = Vec<(String, &'s Source<'s>)>;

/// More modules than this are not a student's own work.
const MOST: usize = 100;

/// Adds to the lab files in `taken` the modules that lie with them, and the loose
/// ones that they name.
pub fn add<'s>(taken: &mut Taken<'s>, sources: &'s [Source<'s>], notes: &mut Vec<String>) {
    let mut sources: Vec<&Source<'_>> =
        sources.iter().filter(|s| s.name.ends_with(".rs")).collect();
    sources.sort_by_cached_key(|source| source.found.best_first());
    let is_free = |taken: &Taken<'_>, path: &str, source: &Source<'_>| {
        let is_it = |(at, other): &(String, &Source<'_>)| {
            // One loose module may serve both crates.
            let is_shared = at.split('/').next() != path.split('/').next() && !source.has_task();
            at.eq_ignore_ascii_case(path) || other.found.path == source.found.path && !is_shared
        };
        taken.len() < MOST && !taken.iter().any(is_it)
    };

    let mut next = 0;
    while let Some((path, owner)) = taken.get(next).cloned() {
        next += 1;
        let (folder, sent_in) = (split(&path).0, split(&owner.found.path).0);
        let is_in_place = sent_in.ends_with(folder);
        let neighbours: Vec<(&str, &Source<'_>)> = sources
            .iter()
            .filter_map(|&source| Some((source.found.path.strip_prefix(sent_in)?, source)))
            .collect();
        // Nothing need name a module that only adds methods.
        for &(below, source) in neighbours.iter().filter(|_| is_in_place) {
            let is_module = below.strip_suffix(".rs").is_some_and(|b| b.split('/').all(is_word));
            let path = format!("{folder}{below}");
            if is_module && !source.has_task() && is_free(taken, &path, source) {
                taken.push((path, source));
            }
        }
        for path in named(&path, &owner.text) {
            let name = split(&path).1.to_lowercase();
            let mut copies = neighbours.iter().map(|n| n.1).filter(|source| source.name == name);
            let Some(best) = copies.next().filter(|best| is_free(taken, &path, best)) else {
                continue;
            };
            let others = copies.filter(|copy| copy.text != best.text).map(|copy| &copy.found.path);
            notes.extend(preferred(&best.found.path, others));
            taken.push((path, best));
        }
    }
}

/// Where the compiler would look for each module that `text`, at `path`, may name.
fn named(path: &str, text: &str) -> Vec<String> {
    let (beside, own) = (split(path).0, path.trim_end_matches(".rs").trim_end_matches("/mod"));
    let code: Vec<&str> = text.lines().filter_map(|line| line.split("//").next()).collect();
    let mut paths = Vec::new();
    for statement in code.join("\n").split(';') {
        let words = || statement.split(|c| !is_letter(c)).filter(|word| !word.is_empty());
        let mut quoted = statement.split('"').filter_map(|text| text.strip_suffix(".rs"));
        let mut last = words().rev();
        if let Some(name) = quoted.find(|name| name.split('/').all(is_word)) {
            paths.push(format!("{beside}{name}.rs"));
        } else if let (Some(name), Some("mod")) = (last.next(), last.next()) {
            paths.push(format!("{own}/{name}.rs"));
        } else {
            let used = words().skip_while(|word| !["super", "lab"].contains(word)).skip(1);
            paths.extend(used.map(|name| format!("{beside}{name}.rs")));
        }
    }
    paths.truncate(10 * MOST);
    paths
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_letter)
}
