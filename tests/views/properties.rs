//! What the conventions and pictures must do for any weights, from a fixed seed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use encode::{Ties, build_tree_with};
use fastrand::Rng;
use huffman::picture::Picture;
use huffman::{Bit, Canonical, Code, CodeTable, Weight};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::inputs;

/// Weights from so small a range that ties are everywhere.
fn weights() -> impl Strategy<Value = Vec<(u8, Weight)>> {
    (any::<u64>(), 1..=40_usize).prop_map(|(seed, count)| {
        let mut rng = Rng::with_seed(seed);
        let symbols = inputs::symbols(&mut rng, count);
        symbols.into_iter().map(|symbol| (symbol, rng.u128(..5))).collect()
    })
}

/// Tables of any shape, with up to `spare` of their codes left unused.
fn tables(spare: usize) -> impl Strategy<Value = CodeTable> {
    (any::<u64>(), 2..=256_usize, 0..=spare, any::<bool>()).prop_map(
        |(seed, count, spare, deep)| {
            let make = if deep { inputs::deepest_codes } else { inputs::codes };
            let mut codes = make(&mut Rng::with_seed(seed), count);
            codes.sort();
            CodeTable::new(codes.into_iter().skip(spare)).unwrap()
        },
    )
}

/// Each queue of a run, from a heap that orders equal weights by arrival.
fn fifo_queues(weights: &[(u8, Weight)]) -> Vec<Vec<Vec<u8>>> {
    let leaf = |(arrival, &(symbol, weight))| Reverse((weight, arrival, vec![symbol]));
    let mut heap: BinaryHeap<_> = weights.iter().enumerate().map(leaf).collect();
    let mut queues = Vec::new();
    loop {
        let nodes = heap.clone().into_sorted_vec().into_iter().rev();
        queues.push(nodes.map(|Reverse((.., symbols))| symbols).collect());
        let (Some(Reverse(a)), Some(Reverse(b))) = (heap.pop(), heap.pop()) else { return queues };
        let mut symbols = [a.2, b.2].concat();
        symbols.sort_unstable();
        heap.push(Reverse((a.0 + b.0, weights.len() + queues.len(), symbols)));
    }
}

fn lengths(table: &CodeTable) -> Vec<(u8, usize)> {
    table.iter().map(|(symbol, code)| (symbol, code.len())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(6087),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn fifo_holds_for_leaves_and_joined_nodes(weights in weights()) {
        let mut queues: Vec<Vec<Vec<u8>>> = Vec::new();
        build_tree_with(&weights, Ties::Fifo, |queue| {
            queues.push(queue.iter().map(|node| node.symbols()).collect());
        });
        prop_assert_eq!(queues, fifo_queues(&weights));
    }

    #[test]
    fn canonical_codes_keep_their_lengths_and_count_up(table in tables(2)) {
        for order in [Canonical::Deflate, Canonical::LongestFirst] {
            let relabelled = order.relabel(&table);
            prop_assert_eq!(lengths(&relabelled), lengths(&table));
            let mut codes: Vec<&Code> = relabelled.iter().map(|(_, code)| code).collect();
            codes.sort_by_key(|code| code.len());
            if order == Canonical::LongestFirst {
                codes.reverse();
            }
            prop_assert!(codes.is_sorted());
            prop_assert!(codes.first().is_none_or(|code| !code.contains(&Bit::One)));
        }
    }

    #[test]
    fn a_picture_has_a_line_for_each_node_and_shows_each_code(table in tables(0)) {
        let text = Picture::new(&table, None).to_text();
        prop_assert_eq!(text.lines().count(), 2 * table.len() - 1);
        for (symbol, code) in table.iter() {
            let line = format!("─ {} = {code}\n", huffman::symbol::name(symbol));
            prop_assert!(text.contains(&line), "{}", line);
        }
    }
}
