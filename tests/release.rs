//! The release checks, which only staff have. They ask for nothing that the doc
//! comments do not state, but go to the limits that those give.

mod cases;

use cases::*;
use fastrand::Rng;
use support::check::{check, check_alone};
use support::{Tree, inputs};

/// Weights that only fit in the full 128 bits, with room for 256 to add up.
const HUGE: u128 = 1 << 118;

/// A heap so large that each index of its last level needs more than 16 bits.
const BEYOND_16_BITS: usize = (1 << 17) + 9;

const TRILLION: u64 = 1_000_000_000_000;

/// Two weights whose sum is the largest there is.
const HALVES: [u128; 2] = [u128::MAX / 2, u128::MAX / 2 + 1];

#[test]
fn a1_tables_of_every_size() {
    check(|check| {
        check.case(Rebuild(Tree::drawn(b"(a(bc))").codes));
        check.case(Rebuild(Tree::drawn(b"(ab)").codes));
        check.probe("high-bytes", Rebuild(Tree::drawn(b"(a\xe9)").codes));
        check.probe("ff-taken-for-the-end", Rebuild(Tree::drawn(b"(a\xff)").codes));
        let sizes = (2..30).chain([100, 256]);
        check.generated(sizes, |rng, size| Rebuild(Tree::of_bytes(rng, size).codes));
    });
}

#[test]
fn a1_unused_patterns_and_long_codes() {
    check(|check| {
        check.generated(1..=20, |rng, size| {
            let gap = Tree::of_letters(rng, size).beside(rng, None);
            Rebuild(gap.beside(rng, Some(Tree::drawn(b"Z"))).codes)
        });
        let deep = Tree::deepest(&mut check.rng, 256);
        check.case(Rebuild(deep.balanced().codes));
        check.probe("code-buffer-too-short", Rebuild(deep.codes));
    });
}

#[test]
fn a2_any_bytes_cut_anywhere() {
    check(|check| {
        check.case(Walk::new(Tree::lab(), b"abbac"));
        check.case(Walk::new(Tree::lab(), b"d").in_chunks(2, 1));
        check.case(Walk::new(Tree::drawn(b"(ab)"), b"aba"));
        check.probe("high-bytes", Walk::new(Tree::drawn(b"(a\xe9)"), b"a\xe9a"));
        check.probe("ff-taken-for-the-end", Walk::new(Tree::drawn(b"(a\xff)"), b"a\xffa"));
        check.generated((2..30).chain([256]), |rng, size| {
            let tree = Tree::of_bytes(rng, size);
            Walk::new(tree.clone(), &tree.message(rng, 4 * size)).in_chunks(rng.usize(1..20), 1)
        });
        for text in inputs::tempting_texts() {
            let mut symbols = [&text[..], b"yz"].concat();
            symbols.sort_unstable();
            symbols.dedup();
            let tree = Tree::random(&mut check.rng, &symbols);
            check.probe("taken-for-text", Walk::new(tree, &text));
        }
        let deep = Tree::deepest(&mut check.rng, 256);
        let message = deep.message(&mut check.rng, 50);
        check.case(Walk::new(deep.balanced(), &message).in_chunks(7, 1));
        check.probe("code-buffer-too-short", Walk::new(deep, &message).in_chunks(7, 1));
    });
}

#[test]
fn a2_bits_that_make_no_code() {
    check(|check| {
        check.case(Walk::new(Tree::lab(), b"abbac"));
        check.case(Walk::new(Tree::lab(), b"abbac").then("100"));
        check.case(Walk::new(Tree::lab(), b"g").then("100"));
        check.probe("empty-chunk", Walk::new(Tree::lab(), b"g").then("100").in_chunks(9, 1));
        check.generated(1..=20, |rng, size| {
            let tree = Tree::of_letters(rng, size).beside(rng, None);
            let dead_end = if tree.children[0].is_none() { "0" } else { "1" };
            let walk = Walk::new(tree.clone(), &tree.message(rng, size));
            walk.then(dead_end).in_chunks(rng.usize(1..40), 1)
        });
        check.generated([40], |rng, size| {
            let tree = Tree::of_bytes(rng, size);
            Decode(tree.clone(), tree.message(rng, size))
        });
        let gap = || Tree::drawn(b"(a(b_))");
        check.case(Walk::new(gap(), b"ab").then("11010"));
        check.generated(1..=20, |rng, depth| {
            let (tree, dead_end) = with_a_dead_end(rng, depth);
            let walk = Walk::new(tree.clone(), &tree.message(rng, depth));
            walk.then(&dead_end).in_chunks(rng.usize(1..9), 1)
        });
        let far = Walk::new(gap(), &[b'a'; 70]).then("110").in_chunks(usize::MAX, 1000);
        check.probe_large("index-too-narrow", far);
    });
}

/// A tree that lacks a child on either side, `depth` steps down, and the bits that lead there.
fn with_a_dead_end(rng: &mut Rng, depth: usize) -> (Tree, String) {
    let mut tree = Tree::drawn(b"Z").beside(rng, None);
    for letter in inputs::letters(rng, depth) {
        tree = tree.beside(rng, Some(Tree::drawn(&[letter])));
    }
    let mut path = tree.bits(b"Z").to_string();
    let other_side = if path.pop() == Some('0') { '1' } else { '0' };
    path.push(other_side);
    (tree, path)
}

#[test]
fn a2_efficiency() {
    check(|check| {
        let tree = Tree::of_letters(&mut check.rng, 26);
        let message = tree.message(&mut check.rng, 20_000);
        check.case(Walk::new(tree.clone(), &message[..9]));
        check.strain("slow-walk", Walk::new(tree, &message).in_chunks(2_000_000, 300));
    });
}

#[test]
fn b1_any_order_and_any_weight() {
    check(|check| {
        check.case(Insert(vec![], nodes(b'a', &[3, 1, 2])));
        check.case(Insert(nodes(b'a', &[HUGE]), nodes(b'x', &[HUGE + 1, 1])));
        check.case(Insert(nodes(b'a', &[1]), nodes(b'x', &[u128::MAX])));
        check.generated((1..30).chain([256]), |rng, size| {
            let mut new = sorted_nodes(rng, size, HUGE);
            rng.shuffle(&mut new);
            Insert(vec![], new)
        });
    });
}

#[test]
fn b1_many_ties() {
    check(|check| {
        check.generated((2..30).chain([128]), |rng, size| {
            let mut new = sorted_nodes(rng, size, 3);
            rng.shuffle(&mut new);
            Insert(sorted_nodes(rng, size, 3), new)
        });
    });
}

#[test]
fn b2_ties_and_full_queues() {
    check(|check| {
        check.generated((0..20).chain([256]), |rng, size| Pop(sorted_nodes(rng, size, 3)));
        check.case(Pop(nodes(b'a', &[HUGE + 1, u128::MAX])));
        let both_kinds = sorted_nodes(&mut check.rng, 40, HUGE);
        check.case(Pop(both_kinds));
    });
}

#[test]
fn b3_ties_and_weights_of_zero() {
    check(|check| {
        check.generated(2..=26, |rng, size| Join(sorted_nodes(rng, size, 3), size - 1));
    });
}

#[test]
fn b3_huge_weights_and_short_queues() {
    check(|check| {
        check.case(Join(nodes(b'a', &[1, 2]), 1));
        check.case(Join(nodes(b'a', &[HUGE, HUGE + 1]), 1));
        check.case(Join(nodes(b'a', &HALVES), 1));
        check.generated([256], |rng, size| Join(sorted_nodes(rng, size, HUGE), 2));
        check
            .generated((0..10).chain([100]), |rng, size| Join(sorted_nodes(rng, size, HUGE), size));
    });
}

#[test]
fn b4_any_byte_and_any_weight() {
    check(|check| {
        check.case(Codes(Tree::drawn(b"(a(bc))"), 1));
        check.case(Codes(Tree::drawn(b"(ab)"), 1));
        check.probe("zero-weight-skipped", Codes(Tree::drawn(b"(ab)"), 0));
        check.probe("high-bytes", Codes(Tree::drawn(b"(a\xe9)"), 1));
        check.generated((2..30).chain([256]), |rng, size| Codes(Tree::of_bytes(rng, size), HUGE));
        check.generated([20], |rng, size| {
            let message = (0..size).map(|_| rng.u8(b'1'..=b'7')).collect();
            Encode(b"1234567".into(), message)
        });
    });
}

#[test]
fn b4_the_smallest_and_deepest_trees() {
    check(|check| {
        check.case(Codes(Tree::drawn(b"(a(bc))"), 1));
        let lone = Tree::of_bytes(&mut check.rng, 1);
        let deep = Tree::deepest(&mut check.rng, 256);
        check.probe("lone-symbol", Codes(Tree::drawn(b"a"), 1));
        check.probe("zero-weight-skipped", Codes(Tree::drawn(b"a"), 0));
        check.probe("nul-skipped", Codes(Tree::drawn(b"\0"), 1));
        check.case(Codes(lone, 1));
        check.generated(0..256, |rng, byte| Codes(Tree::random(rng, &[byte as u8]), 1));
        check.case(Codes(deep.balanced(), 1));
        check.probe("code-buffer-too-short", Codes(deep, 1));
    });
}

#[test]
fn b5_a_million_entries() {
    check_alone(|check| {
        check.generated([0, 1, 300], |rng, size| Free(rng.usize(size..=2 * size)));
        check.strain("recursive-drop", Free(1_000_000));
    });
}

#[test]
fn c1_random_bytes() {
    check(|check| {
        check.case(Count(b"abbac".into(), 0));
        check.generated((0..15).map(|power| 1 << power), |rng, size| {
            Count(inputs::book(rng, 256, size), rng.u64(..1000))
        });
        check.generated([2, 9, 300], |rng, size| {
            CountChunks(vec![inputs::book(rng, 9, size), vec![], inputs::book(rng, 256, size)])
        });
        for text in inputs::tempting_texts() {
            check.probe("taken-for-text", Count(text, 0));
        }
    });
}

#[test]
fn c1_large_counts() {
    check(|check| {
        check.case(Count(b"abbac".into(), 1));
        check.probe("counts-too-narrow", Count(b"abbac".into(), u32::MAX.into()));
        check.generated([150_000], |rng, size| {
            Count(inputs::book(rng, 2, size), rng.u64(..1 << 50))
        });
        check.probe("many-passes", CountOnce(4096));
    });
}

#[test]
fn c2_sizes_of_every_scale() {
    check(|check| {
        check.case(Ratio(100, 500));
        check.probe("no-bits-no-ratio", Ratio(7, 0));
        check.case(Ratio(0, 5));
        check.case(Ratio(1, TRILLION));
        check.case(Ratio(TRILLION, 1));
        check.generated(1..=44, |rng, size| Ratio(rng.u64(1..1 << size), rng.u64(1..16 << size)));
    });
}

#[test]
fn c2_odd_books_come_back_and_are_measured() {
    check(|check| {
        check.generated([40, 4000], |rng, size| RoundTrip(inputs::book(rng, 256, size)));
        check.probe("empty-input", RoundTrip(vec![]));
        check.case(RoundTrip(b"aaaa".into()));
        check.case(RoundTrip(inputs::fibonacci_book(20)));
    });
}

#[test]
fn d1_heaps_of_every_size() {
    check(|check| {
        let sizes = (0..70).chain([255, 256, 5000]);
        check.generated(sizes.clone(), |rng, size| Push(heap(rng, size, 1), rng.u32(..4)));
        check.generated(sizes, |rng, size| Push(heap(rng, size, 99), rng.u32(..200)));
        check.generated([BEYOND_16_BITS], |rng, size| Push(heap(rng, size, 99), 0));
    });
}

#[test]
fn d2_heaps_of_every_size() {
    check(|check| {
        let sizes = (0..70).chain([255, 256, 5000]);
        check.generated(sizes.clone(), |rng, size| PopHeap(heap(rng, size, 1)));
        check.generated(sizes, |rng, size| PopHeap(heap(rng, size, 99)));
        check.generated([BEYOND_16_BITS], |_, size| PopHeap((0..size as u32).collect()));
    });
}

#[test]
fn d3_any_weight_and_any_rank() {
    check(|check| {
        let with_weights_up_to = |heaviest: u128| {
            move |rng: &mut Rng, size: usize| {
                let nodes = sorted_nodes(rng, size, heaviest);
                JoinHeap(any_heap(rng, nodes), 2 * rng.i32(-150..150) + 1)
            }
        };
        check.generated((0..60).chain([256]), with_weights_up_to(1));
        check.case(JoinHeap(ranked(nodes(b'a', &[HUGE, HUGE + 1])), 0));
        check.case(JoinHeap(ranked(nodes(b'a', &HALVES)), 0));
        check.generated(1..=30, with_weights_up_to(HUGE));
        for rank in [i32::MIN + 1, i32::MAX - 1] {
            check.case(JoinHeap(ranked(nodes(b'a', &[1, 2, 3])), rank));
        }
    });
}
