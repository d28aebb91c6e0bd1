//! The public checks. `make check` runs each under limits and scores it;
//! `cargo test --test public b1` runs those of one task as ordinary tests.
//!
//! Each tries a few small examples, then generated cases of growing size. A file of
//! tests/cases/ says what the parts of each kind of case are. In a drawn tree, `(a(b_))`
//! has `a` on the left, and on the right a node with `b` and no right child.

mod cases;

use cases::*;
use support::check::{check, check_alone};
use support::oracle::optimal_bits;
use support::{Tree, inputs};

#[test]
fn a1_the_example_table() {
    check(|check| {
        check.case(Rebuild(Tree::drawn(b"(ab)").codes));
        check.case(Rebuild(Tree::drawn(b"(a(bc))").codes));
        check.case(Rebuild(Tree::lab().codes));
        check.generated(2..=26, |rng, size| Rebuild(Tree::of_letters(rng, size).codes));
    });
}

#[test]
fn a1_any_symbol_and_any_table() {
    check(|check| {
        check.case(Rebuild(Tree::drawn(b"(ab)").codes));
        check.probe("empty-input", Rebuild(vec![]));
        check.case(Rebuild(Tree::drawn(b"(a_)").codes));
        check.probe("nul-skipped", Rebuild(Tree::drawn(b"(a\0)").codes));
        check.probe("unprintable-bytes-filtered", Rebuild(Tree::drawn(b"( \n)").codes));
        check.generated([2, 3, 9, 40, 256], |rng, size| Rebuild(Tree::of_bytes(rng, size).codes));
    });
}

#[test]
fn a2_whole_messages() {
    check(|check| {
        check.case(Walk::new(Tree::drawn(b"(ab)"), b"abb"));
        check.case(Walk::new(Tree::lab(), b"abbac"));
        check.probe("empty-input", Walk::new(Tree::lab(), b""));
        check.case(Walk::new(Tree::drawn(b"(ab)"), b"aabaa"));
        check.probe("nul-skipped", Walk::new(Tree::drawn(b"(a\0)"), b"aa\0aa"));
        check.generated(2..=26, |rng, size| {
            let tree = Tree::of_letters(rng, size);
            Walk::new(tree.clone(), &tree.message(rng, size))
        });
    });
}

#[test]
fn a2_chunks_and_dead_ends() {
    check(|check| {
        check.case(Walk::new(Tree::drawn(b"(ab)"), b"abb"));
        check.case(Walk::new(Tree::drawn(b"(ab)"), b"abb").in_chunks(1, 1));
        check.case(Walk::new(Tree::lab(), b"d").in_chunks(2, 1));
        check.case(Walk::new(Tree::drawn(b"(a(b_))"), b"ab").then("11"));
        check.generated(2..=26, |rng, size| {
            let tree = Tree::of_letters(rng, size);
            Walk::new(tree.clone(), &tree.message(rng, size)).in_chunks(rng.usize(1..9), 1)
        });
    });
}

#[test]
fn a2_decode_prints_abbacafebad() {
    check(|check| {
        check.case(Decode(Tree::lab(), b"abbacafebad".into()));
        check.generated([3, 12], |rng, size| {
            let tree = Tree::of_letters(rng, size);
            Decode(tree.clone(), tree.message(rng, size))
        });
    });
}

#[test]
fn b1_into_an_empty_queue_and_before_the_head() {
    check(|check| {
        check.case(Insert(vec![], nodes(b'x', &[5])));
        check.case(Insert(nodes(b'a', &[5, 7]), nodes(b'x', &[2])));
        check.generated(1..=20, |rng, size| {
            let mut queue = sorted_nodes(rng, size, 999_999);
            let lightest = queue.remove(0);
            Insert(queue, vec![lightest])
        });
    });
}

#[test]
fn b1_in_the_middle_and_at_the_end() {
    check(|check| {
        check.case(Insert(nodes(b'a', &[1]), nodes(b'x', &[2])));
        check.case(Insert(nodes(b'a', &[1, 3]), nodes(b'x', &[2])));
        check.case(Insert(vec![], nodes(b'a', &[3, 1, 2])));
        check.generated(2..=26, |rng, size| {
            let mut queue = sorted_nodes(rng, size, 999_999_999);
            let new = queue.remove(rng.usize(1..size));
            Insert(queue, vec![new])
        });
    });
}

#[test]
fn b1_among_equal_weights() {
    check(|check| {
        check.case(Insert(nodes(b'a', &[5]), nodes(b'x', &[5])));
        check.case(Insert(nodes(b'a', &[1, 5, 5, 9]), nodes(b'x', &[5])));
        check.generated(2..=26, |rng, size| Insert(sorted_nodes(rng, size, 4), nodes(b'X', &[2])));
    });
}

#[test]
fn b2_lightest_first_until_empty() {
    check(|check| {
        check.case(Pop(nodes(b'a', &[1, 2, 3])));
        check.generated(0..=26, |rng, size| Pop(sorted_nodes(rng, size, 99)));
    });
}

#[test]
fn b3_one_join() {
    check(|check| {
        check.case(Join(nodes(b'a', &[1, 2]), 1));
        check.case(Join(nodes(b'a', &[1, 4, 5, 11, 19, 20, 40]), 1));
        check.generated(2..=26, |rng, size| Join(sorted_nodes(rng, size, 99), 1));
    });
}

#[test]
fn b3_until_one_node_is_left() {
    check(|check| {
        check.case(Join(nodes(b'a', &[1, 2, 4]), 1));
        check.probe("too-few-to-join", Join(vec![], 1));
        check.probe("too-few-to-join", Join(nodes(b'a', &[1]), 1));
        check.generated(2..=15, |rng, size| Join(sorted_nodes(rng, size, 99), size));
    });
}

#[test]
fn b4_the_path_to_each_leaf() {
    check(|check| {
        check.case(Codes(Tree::drawn(b"(ab)"), 1));
        check.case(Codes(Tree::drawn(b"(a(bc))"), 1));
        check.case(Codes(Tree::lab(), 1));
        check.generated(2..=26, |rng, size| Codes(Tree::of_letters(rng, size), 1));
    });
}

#[test]
fn b4_a_lone_symbol_and_long_codes() {
    check(|check| {
        check.case(Codes(Tree::drawn(b"(ab)"), 1));
        check.case(Codes(Tree::drawn(b"(ab)"), 4));
        check.probe("lone-symbol", Codes(Tree::drawn(b"a"), 4));
        check.probe("nul-skipped", Codes(Tree::drawn(b"(a\0)"), 1));
        check.generated(1..=8, |rng, size| Codes(Tree::deepest(rng, size), 1));
        let deep = Tree::deepest(&mut check.rng, 40);
        check.case(Codes(deep.balanced(), 1));
        check.probe("code-buffer-too-short", Codes(deep, 1));
    });
}

#[test]
fn b4_encode_writes_the_reference_table() {
    check(|check| {
        check.case(Encode(b"abcdefg".into(), b"abbacafebad".into()));
        check.generated([3, 30], |rng, size| {
            let mut letters = inputs::letters(rng, 7);
            letters.sort_unstable();
            let message = (0..size).map(|_| letters[rng.usize(..7)]).collect();
            Encode(letters, message)
        });
    });
}

#[test]
fn b5_short_and_long_lists() {
    check_alone(|check| {
        check.generated([0, 1, 2, 200], |_, size| Free(size));
        let length = check.rng.usize(250_000..300_000);
        check.strain("recursive-drop", Free(length));
    });
}

#[test]
fn c1_text_in_chunks() {
    check(|check| {
        check.case(Count(b"abbac".into(), 0));
        check.probe("empty-input", Count(vec![], 0));
        check.probe("counts-overwritten", Count(b"abbac".into(), 5));
        check.case(CountChunks(vec![b"abb".into(), vec![], b"bc".into()]));
        check.generated(1..=30, |rng, size| {
            Count((0..size).map(|_| rng.u8(b'a'..=b'z')).collect(), rng.u64(..100))
        });
    });
}

#[test]
fn c1_every_byte_counts() {
    check(|check| {
        check.case(Count(b"abbac".into(), 0));
        check.probe("unprintable-bytes-filtered", Count(b"a b\r\n".into(), 0));
        check.probe("nul-skipped", Count(b"aa\0aa".into(), 0));
        check.probe("high-bytes", Count(b"caf\xe9".into(), 0));
        check.probe("ff-taken-for-the-end", Count(b"ab\xffc".into(), 0));
        // A long input could also overflow an index, so one with small counts goes first.
        for length in [257, 65_537] {
            check.case(Count((0..=u8::MAX).cycle().take(length).collect(), 0));
            check.probe_large("counts-too-narrow", Count(vec![b'e'; length], 0));
        }
        check.generated([5, 50, 5000], |rng, size| Count(inputs::book(rng, 256, size), 0));
        check.probe("many-passes", CountOnce(4096));
    });
}

#[test]
fn c2_bits_before_over_bits_after() {
    check(|check| {
        check.case(Ratio(100, 500));
        check.probe("no-bits-no-ratio", Ratio(0, 0));
        check.generated(1..=20, |rng, size| Ratio(rng.u64(1..1 << size), rng.u64(1..8 << size)));
    });
}

#[test]
fn c2_the_book_comes_back_and_is_measured() {
    check(|check| {
        check.case(RoundTrip(b"abbacafebad".into()));
        check.generated([500], |rng, size| RoundTrip(inputs::book(rng, 60, size)));
        let book = RoundTrip(include_bytes!("../data/book.txt").into());
        let ratio = book.ratio(optimal_bits(&book.0));
        check.case(book);
        check
            .note(&format!("data/book.txt comes back whole, with a compression ratio of {ratio}."));
    });
}

#[test]
#[cfg_attr(unwritten = "D1", ignore = "not written yet")]
fn d1_heap_order_and_ties() {
    check(|check| {
        check.case(Push(vec![], 5));
        check.case(Push(vec![2, 5], 1));
        check.case(Push(vec![2, 5, 3], 1));
        check.case(Push(vec![5, 5], 5));
        check.generated(1..=30, |rng, size| Push(heap(rng, size, 2), rng.u32(..6)));
    });
}

#[test]
#[cfg_attr(unwritten = "D1", ignore = "not written yet")]
fn d1_logarithmic_work() {
    check(|check| {
        check.generated([15, 100, 1000], |rng, size| Push(heap(rng, size, 99), 0));
    });
}

#[test]
#[cfg_attr(unwritten = "D2", ignore = "not written yet")]
fn d2_heap_order_and_ties() {
    check(|check| {
        check.case(PopHeap(vec![1, 3, 2, 4]));
        check.case(PopHeap(vec![1, 2, 3]));
        check.case(PopHeap(vec![1, 2, 2]));
        check.probe("empty-input", PopHeap(vec![]));
        check.generated(1..=30, |rng, size| PopHeap(heap(rng, size, 2)));
    });
}

#[test]
#[cfg_attr(unwritten = "D2", ignore = "not written yet")]
fn d2_logarithmic_work() {
    check(|check| check.generated([15, 100, 1000], |rng, size| PopHeap(heap(rng, size, 99))));
}

#[test]
#[cfg_attr(unwritten = "D3", ignore = "not written yet")]
fn d3_one_join_and_its_ties() {
    check(|check| {
        check.case(JoinHeap(ranked(nodes(b'a', &[1, 2])), 0));
        check.case(JoinHeap(ranked(nodes(b'a', &[1, 2, 3])), -1));
        check.case(JoinHeap(ranked(nodes(b'a', &[1, 2, 3])), 9));
        check.case(JoinHeap(ranked(nodes(b'a', &[1, 4, 2])), 0));
        check.generated(0..=20, |rng, size| {
            let nodes = sorted_nodes(rng, size, 3);
            JoinHeap(any_heap(rng, nodes), 2 * rng.i32(-9..9) + 1)
        });
    });
}
