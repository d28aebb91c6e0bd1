//! What must hold for every input, tried on inputs from a fixed seed.

use decode::lab::{rebuild::rebuild_tree, walk::walk};
use encode::lab::{codes::generate_codes, count::count};
use fastrand::Rng;
use huffman::files::{format_code, parse_code, parse_frequencies};
use huffman::{Bit, CodeTable, ReadBuffer, Weights, bits};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use support::oracle::optimal_bits;
use support::{Folder, inputs};

fn cases(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(6087);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

fn books() -> impl Strategy<Value = Vec<u8>> {
    (any::<u64>(), 1..=256_usize, 0..2000_usize)
        .prop_map(|(seed, distinct, size)| inputs::book(&mut Rng::with_seed(seed), distinct, size))
}

fn tables() -> impl Strategy<Value = CodeTable> {
    (any::<u64>(), 2..=256_usize).prop_map(|(seed, count)| {
        CodeTable::new(inputs::codes(&mut Rng::with_seed(seed), count)).unwrap()
    })
}

fn table_for<'a>(chunks: impl Iterator<Item = &'a [u8]>) -> CodeTable {
    let mut counts = [0; 256];
    for chunk in chunks {
        count(chunk, &mut counts);
    }
    let tree = encode::build_tree(Weights::from_counts(&counts, &[]).as_slice());
    CodeTable::new(tree.iter().flat_map(generate_codes)).unwrap()
}

fn encoded(table: &CodeTable, book: &[u8]) -> Vec<Bit> {
    let mut text = Vec::new();
    let mut all = Vec::new();
    bits::write(table, &mut &*book, &mut text, 2).unwrap();
    let keep = |run: &bits::Packed| {
        all.extend(run.to_bits());
        Ok::<(), bits::ReadError>(())
    };
    bits::read(&mut &*text, 2, keep).unwrap();
    all
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn the_heap_takes_the_same_steps_as_the_list(weights in vec(0..6_u128, 0..40), is_fifo: bool) {
        let weights: Vec<_> = (0..=u8::MAX).rev().zip(weights).collect();
        let ties = if is_fifo { encode::Ties::Fifo } else { encode::Ties::Lab };
        let mut list = Vec::new();
        let mut heap = Vec::new();
        let from_list = encode::build_tree_with(&weights, ties, |q| list.push(format!("{q:?}")));
        let from_heap = encode::build_tree_in_heap(&weights, ties, |q| heap.push(format!("{q:?}")));
        prop_assert_eq!((from_list, list), (from_heap, heap));
    }

    #[test]
    fn a_read_buffer_holds_the_next_bytes_on_a_cache_line(
        book in books(), reads in vec((0..700_usize, 0..700_usize), 1..8)
    ) {
        let mut input = &book[..];
        let mut buffer = ReadBuffer::default();
        for (most, kept) in reads {
            let expected = &input[..most.min(input.len())];
            prop_assert_eq!(buffer.refill(&mut input, most).unwrap(), expected.len());
            prop_assert_eq!(&*buffer, expected);
            prop_assert_eq!(buffer.as_ptr().addr() % 64, 0);
            buffer.truncate(kept);
            prop_assert_eq!(&*buffer, &expected[..kept.min(expected.len())]);
        }
    }

    #[test]
    fn the_cost_is_optimal(book in books()) {
        let bits = encoded(&table_for(book.chunks(usize::MAX)), &book);
        prop_assert_eq!(bits.len() as u64, optimal_bits(&book));
    }

    #[test]
    fn a_book_comes_back_however_it_is_split(book in books(), size in 1..50_usize) {
        let table = table_for(book.chunks(size));
        prop_assert_eq!(&table, &table_for(book.chunks(usize::MAX)));
        let root = rebuild_tree(&table);
        let mut node = &root;
        let mut out = Vec::new();
        for chunk in encoded(&table, &book).chunks(size) {
            node = walk(&root, node, chunk, &mut out).unwrap();
        }
        prop_assert_eq!(out, book);
    }

    #[test]
    fn a_table_reads_back_as_written_and_in_raw_form(table in tables()) {
        let raw = |(symbol, code)| [vec![symbol], format!(" {code}\n").into_bytes()].concat();
        for file in [format_code(&table, None).into_bytes(), table.iter().flat_map(raw).collect()] {
            prop_assert_eq!(parse_code(&file, None), Ok(table.clone()));
        }
    }
}

proptest! {
    #![proptest_config(cases(20_000))]

    #[test]
    fn parsers_give_a_table_or_a_one_line_error(
        file in vec(prop::sample::select(&b"\n\n\r  \t,;.\"'\\%-e0011x9a\0\xfe\xff"[..]), 0..24)
    ) {
        let lines = file.iter().filter(|byte| b"\r\n".contains(byte)).count() + 1;
        let code = parse_code(&file, None).map(|table| table.len());
        let weights = parse_frequencies(&file, None).map(|weights| weights.as_slice().len());
        for result in [code, weights] {
            match result {
                Ok(rows) => prop_assert!(rows <= lines),
                Err(error) => prop_assert!(!error.to_string().contains('\n')),
            }
        }
    }
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn the_fast_path_equals_the_plain_walk(table in tables(), seed: u64, threads in 1..4) {
        let mut rng = Rng::with_seed(seed);
        let mut bits: Vec<Bit> = (0..2_000_000).map(|_| rng.bool().into()).collect();
        let root = rebuild_tree(&table);
        let mut expected = Vec::new();
        let mut node = walk(&root, &root, &bits, &mut expected).unwrap();
        while !std::ptr::eq(node, &root) {
            bits.push(Bit::Zero);
            node = walk(&root, node, &[Bit::Zero], &mut expected).unwrap();
        }
        let mut text: Vec<u8> = bits.iter().map(|&bit| b'0' + bit as u8).collect();
        text.insert(rng.usize(..text.len()), b'\n');
        let folder = Folder::with("code.txt", format_code(&table, None)).and("encoded.txt", text);
        folder.decode(&format!("--threads {threads}")).assert().success();
        prop_assert!(folder.read("decoded.txt") == expected);
    }
}
