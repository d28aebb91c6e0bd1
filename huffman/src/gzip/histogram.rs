//! How often each byte occurs in one member.

/// The number of times each byte occurs in `data`, which is under 4 GiB.
pub(super) fn histogram(data: &[u8]) -> [u32; 256] {
    // With one tally, each repeat of a byte would wait for the store before it.
    let mut tallies = [[0u32; 256]; 8];
    let (groups, rest) = data.as_chunks::<8>();
    for group in groups {
        for (tally, &byte) in tallies.iter_mut().zip(group) {
            tally[usize::from(byte)] += 1;
        }
    }
    for &byte in rest {
        tallies[0][usize::from(byte)] += 1;
    }
    std::array::from_fn(|byte| tallies.iter().map(|tally| tally[byte]).sum())
}
