//! Fingerprints that tell nothing of what they were made from.

use std::hash::{Hash, Hasher};

use sha2::{Digest, Sha256};

const FINGERPRINT_BYTES: usize = 6;

/// The first half of the SHA-256 of `value`.
pub fn digest(value: impl Hash) -> u128 {
    let mut hasher = Sha256Hasher(Sha256::new());
    value.hash(&mut hasher);
    let whole = hasher.0.finalize();
    u128::from_be_bytes(*whole.first_chunk().expect("a SHA-256 has 32 bytes"))
}

/// The start of the SHA-256 of `bytes`, in hexadecimal. Unlike a [`digest`], it is the same
/// with any version of Rust, so users' files can have it.
pub fn fingerprint(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..FINGERPRINT_BYTES].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Lets anything that is `Hash` be fed to SHA-256.
struct Sha256Hasher(Sha256);

impl Hasher for Sha256Hasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        unreachable!("the digest is taken whole")
    }
}
