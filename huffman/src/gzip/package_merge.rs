//! The best code whose lengths stay within a limit, by the package-merge
//! algorithm of Larmore and Hirschberg.
//!
//! Think of each symbol as owning one coin for every depth from 1 to the limit.
//! A coin of depth d has the face value 2^-d and weighs the symbol's count. A
//! code of length l spends the symbol's first l coins, and the code for n
//! symbols is complete when the spent coins are worth n - 1. So the lightest
//! such set of coins is the best code.

/// A coin, or a package of two items from the next depth, which is worth the same.
#[derive(Clone, Copy)]
struct Item {
    weight: u64,
    is_package: bool,
}

/// The length of each symbol's code, at most `limit`, or 0 where the count is 0.
/// From 2 to 2^`limit` of the counts must be above 0.
pub(super) fn code_lengths<const N: usize>(counts: &[u32; N], limit: u8) -> [u8; N] {
    let mut symbols: Vec<usize> = (0..N).filter(|&symbol| counts[symbol] > 0).collect();
    symbols.sort_by_key(|&symbol| counts[symbol]);
    let coins: Vec<Item> = symbols
        .iter()
        .map(|&symbol| Item { weight: counts[symbol].into(), is_package: false })
        .collect();

    // What is on offer at each depth, from the limit up to 1.
    let mut offers = vec![coins.clone()];
    for deeper in 0..usize::from(limit) - 1 {
        offers.push(package_and_merge(&offers[deeper], &coins));
    }

    // Take n - 1 in halves. Each package taken stands for two items one deeper.
    let mut lengths = [0; N];
    let mut wanted = 2 * (symbols.len() - 1);
    for offer in offers.iter().rev() {
        let packages = offer[..wanted].iter().filter(|item| item.is_package).count();
        for &symbol in &symbols[..wanted - packages] {
            lengths[symbol] += 1;
        }
        wanted = 2 * packages;
    }
    lengths
}

/// What is on offer at one depth: its `coins`, and the items of the next depth
/// in pairs. Both are given lightest first, and so is the result.
fn package_and_merge(deeper: &[Item], coins: &[Item]) -> Vec<Item> {
    let mut offer = Vec::with_capacity(2 * coins.len());
    let mut next_coin = 0;
    for pair in deeper.chunks_exact(2) {
        let package = Item { weight: pair[0].weight + pair[1].weight, is_package: true };
        while next_coin < coins.len() && coins[next_coin].weight <= package.weight {
            offer.push(coins[next_coin]);
            next_coin += 1;
        }
        offer.push(package);
    }
    offer.extend(&coins[next_coin..]);
    offer
}

#[cfg(test)]
mod tests {
    use super::code_lengths;

    /// The fewest bits for `counts`, found by trying all lengths. `room` is how
    /// many codes of length `limit` are still free.
    fn brute_force(counts: &[u32], limit: u8, room: u32) -> Option<u32> {
        let Some((&count, rest)) = counts.split_first() else { return Some(0) };
        if count == 0 {
            return brute_force(rest, limit, room);
        }
        let with_length = |length: u8| {
            let room = room.checked_sub(1 << (limit - length))?;
            Some(count * u32::from(length) + brute_force(rest, limit, room)?)
        };
        (1..=limit).filter_map(with_length).min()
    }

    #[test]
    fn no_code_within_the_limit_is_shorter() {
        const CHOICES: [u32; 5] = [0, 1, 2, 5, 21];
        for case in 0..CHOICES.len().pow(4) {
            let pick = |place: u32| CHOICES[case / CHOICES.len().pow(place) % CHOICES.len()];
            let counts = [pick(0), 1, pick(1), 55, pick(2), 8, pick(3)];
            for limit in 3..=5 {
                let lengths = code_lengths(&counts, limit);
                let bits = counts.iter().zip(lengths).map(|(count, l)| count * u32::from(l)).sum();
                assert_eq!(Some(bits), brute_force(&counts, limit, 1 << limit), "{counts:?}");
                let room: u32 = lengths.iter().filter(|&&l| l > 0).map(|l| 1 << (limit - l)).sum();
                assert_eq!(room, 1 << limit, "the code for {counts:?} is complete");
            }
        }
    }
}
