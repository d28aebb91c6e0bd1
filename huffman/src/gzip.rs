//! Real bits: gzip (RFC 1952) that holds Huffman-only DEFLATE (RFC 1951).
//!
//! The input is cut into members, each with a code of its own, so threads can
//! work on them side by side. docs/formats.md has the layout. To follow the
//! code, read this table from the bottom up:
//!
//! | Module | Idea |
//! |---|---|
//! | `compress`, `decompress`, `input` | a file is a series of members |
//! | `split` | a member ends where the statistics change |
//! | `member`, `header` | a member is a header, blocks and a checksum |
//! | `stored` | data that does not shrink is kept as it is |
//! | `lookup`, `lanes` | decoding several symbols, in several places, at once |
//! | `block`, `block_header` | a block is its code's lengths, then its symbols |
//! | `bit_writer`, `bit_reader` | bits, eight to a byte |
//! | `canonical` | from lengths to codes |
//! | `histogram`, `package_merge` | from bytes to counts to lengths |

mod bit_reader;
mod bit_writer;
mod block;
mod block_header;
mod canonical;
mod compress;
mod decompress;
mod error;
mod header;
mod histogram;
mod input;
mod lanes;
mod lookup;
mod member;
mod package_merge;
mod split;
mod stored;

pub use compress::{Compressed, MEMBER_BYTES, compress};
pub use decompress::{Decompressed, decompress};
pub use error::{Damage, DecompressError};
pub use header::is_gzip;
