//! How a check shows what is wrong: pictures of trees, and quoted bytes.

use fastrand::Rng;
use huffman::Bit;
use huffman::symbol::spell;
use support::Tree;
use support::check::quoted;
use support::picture::{Shape, side_by_side};

struct Drawn(Tree);

impl Shape for Drawn {
    fn label(&self, path: &[Bit]) -> Option<String> {
        let (symbol, code) = self.0.codes.iter().find(|(_, code)| code.starts_with(path))?;
        Some(if code.len() == path.len() { spell(*symbol) } else { String::new() })
    }
}

#[test]
fn two_trees_stand_side_by_side_with_their_differences_marked() {
    let picture = side_by_side(&Drawn(Tree::drawn(b"(a(bc))")), &Drawn(Tree::drawn(b"(a(_c))")));
    let expected = "\
Expected       Got ([ ] marks a difference)
┌─○─────┐      ┌─○────────┐
a    ┌──○─┐    a      ┌───○─┐
    [b]   c        [none]   c";
    assert_eq!(picture, expected);
}

#[test]
fn any_two_trees_fit_beside_a_label_and_show_the_leaf_that_differs() {
    let mut rng = Rng::with_seed(6087);
    for size in [2, 3, 5, 9, 26, 100, 256] {
        for tree in [Tree::of_bytes(&mut rng, size), Tree::deepest(&mut rng, size)] {
            let mut other = tree.clone();
            let (symbol, _) = &mut other.codes[rng.usize(..size)];
            *symbol = symbol.wrapping_add(1);
            let marked = format!("[{}]", spell(*symbol));

            let picture = side_by_side(&Drawn(tree), &Drawn(other));
            assert!(picture.contains(&marked) && picture.lines().count() <= 8, "{picture}");
            assert!(picture.lines().all(|line| line.chars().count() <= 68), "{picture}");
        }
    }
}

#[test]
fn bytes_are_called_cut_only_if_some_are_left_out() {
    let shown = "a".repeat(60);
    assert_eq!(quoted(&[b'a'; 60]), format!("\"{shown}\""));
    assert_eq!(quoted(&[b'a'; 61]), format!("\"{shown}\"... (61 bytes)"));
}
