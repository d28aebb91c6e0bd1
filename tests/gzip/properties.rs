//! What holds for any data, and for any damage.

use fastrand::Rng;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::layout::forge;
use crate::{compress, decompress, inflate};

/// A few stretches, each with an alphabet of its own, so that lanes differ in pace.
fn data() -> impl Strategy<Value = Vec<u8>> {
    let stretch = (any::<u64>(), prop_oneof![1..4usize, 1..=256usize], 0..3000usize).prop_map(
        |(seed, distinct, length)| {
            support::inputs::book(&mut Rng::with_seed(seed), distinct, length)
        },
    );
    vec(stretch, 1..4).prop_map(|stretches| stretches.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1952),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_data_comes_back_and_grows_by_no_more_than_its_frame(data in data()) {
        let file = compress(&data);
        prop_assert!(file.len() <= data.len() + 57);
        prop_assert_eq!(&inflate(&file), &data);
        prop_assert_eq!(decompress(&file), Ok(data));
    }

    #[test]
    fn no_overwritten_bytes_give_wrong_data(
        data in data(),
        place in any::<Index>(),
        span in prop_oneof![Just(150), Just(usize::MAX)],
        bytes in vec(any::<u8>(), 1..5),
    ) {
        let file = compress(&data);
        let at = place.index(span.min(file.len() - bytes.len() + 1));
        let result = decompress(&forge(&file, at, &bytes));
        prop_assert!(result.is_err() || result == Ok(data));
    }
}
