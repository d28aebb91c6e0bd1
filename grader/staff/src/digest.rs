//! Fingerprints that tell nothing of what they were made from.

use std::hash::{Hash, Hasher};

use sha2::{Digest, Sha256};

/// The first half of the SHA-256 of `value`.
pub fn digest(value: impl Hash) -> u128 {
    struct Sha(Sha256);
    impl Hasher for Sha {
        fn write(&mut self, bytes: &[u8]) {
            self.0.update(bytes);
        }
        fn finish(&self) -> u64 {
            unreachable!("the digest is taken whole")
        }
    }
    let mut sha = Sha(Sha256::new());
    value.hash(&mut sha);
    sha.0.finalize().iter().take(16).fold(0, |digest, &byte| digest << 8 | u128::from(byte))
}
