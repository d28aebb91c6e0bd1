//! What `encode` says when the lab's code builds a wrong queue or table.

use encode::QueueKind::{Heap, List};
use encode::audit;
use huffman::Weights;
use huffman::files::{parse_code, parse_frequencies};
use huffman::trace::{Snapshot, Waiting};

fn weights() -> Weights {
    parse_frequencies(b"a 1\nb 2\nc 4\n", None).unwrap()
}

/// The queue that is written as `ab:3 c:4`.
fn queue(text: &str) -> Snapshot {
    let nodes = text.split(' ').filter_map(|node| node.split_once(':'));
    nodes
        .map(|(name, weight)| Waiting { symbols: name.into(), weight: weight.parse().unwrap() })
        .collect()
}

#[test]
fn a_wrong_queue_is_named_with_its_step() {
    for (wrong, complaint) in [
        ("ab:3", "the queue's length is 1, not 2"),
        ("c:4 ab:3", "the queue is not sorted"),
        ("aa:2 c:4", "a symbol is lost or repeated"),
        ("ab:2 c:4", "a node does not weigh as much as its leaves"),
    ] {
        let error =
            audit::queues_of(List, &["a:1 b:2 c:4", wrong].map(queue), &weights()).unwrap_err();
        assert!(error.to_string().starts_with(&format!("at step 1 {complaint}")), "{error}");
    }
}

#[test]
fn a_leaf_without_a_code_points_at_task_b4() {
    let table = parse_code(b"a 0\nb 1\n", None).unwrap();
    assert!(
        audit::codes_of(List, &table, &weights()).unwrap_err().to_string().contains("B2 and B4")
    );
    let of_heap = audit::codes_of(Heap, &table, &weights());
    assert!(of_heap.unwrap_err().to_string().contains("D2 and B4"));
}

#[test]
#[allow(deprecated)]
fn the_released_names_audit_the_list() {
    let snapshots = ["a:1 b:2 c:4", "c:4"].map(queue);
    let error = |result: Result<(), _>| format!("{}", result.unwrap_err());
    let of_the_list = audit::queues_of(List, &snapshots, &weights());
    assert_eq!(error(audit::queues(&snapshots, &weights())), error(of_the_list));
    let table = parse_code(b"a 0\nb 1\n", None).unwrap();
    assert!(audit::codes(&table, &weights()).unwrap_err().to_string().contains("B2 and B4"));
}
