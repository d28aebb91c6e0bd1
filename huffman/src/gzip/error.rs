//! What can be wrong with a gzip file.

use std::io;

/// Why a file could not be decompressed.
#[derive(Debug, thiserror::Error)]
pub enum DecompressError {
    /// The file is at fault.
    #[error("offset {offset}: {damage}")]
    Damaged {
        /// Where the member at fault begins, or should begin.
        offset: u64,
        /// The fault.
        damage: Damage,
    },
    /// Reading or writing failed.
    #[error("input or output failed")]
    Io(#[from] io::Error),
}

/// One kind of corruption.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Damage {
    /// The file does not begin with gzip's magic number.
    #[error("this is not a gzip file")]
    NotGzip,
    /// The file ends inside a member.
    #[error("the file ends inside the gzip member that begins here; copy it again in full")]
    Truncated,
    /// One of our series stops before the member that is marked as its last.
    #[error("gzip member {0} should begin here, but is missing or damaged; copy the file again")]
    MissingMember(u32),
    /// A member was dropped, repeated or moved.
    #[error("found gzip member {found} where member {expected} belongs")]
    OutOfOrder {
        /// The index that should come next, counted from 0.
        expected: u32,
        /// The index in the member's header.
        found: u32,
    },
    /// The header does not match its CRC16, or its last-member flag is not 0 or 1.
    #[error("this gzip member's header is damaged")]
    Header,
    /// The size of the member or of its data is out of range.
    #[error("this gzip member is damaged: it claims an impossible size")]
    Size,
    /// A block does not begin as the extra field's version says that it must.
    #[error("this gzip member is damaged: a block's header is invalid")]
    BlockHeader,
    /// The lengths are not those of a complete prefix code of up to 12 bits.
    #[error("this gzip member is damaged: its code lengths do not make a code")]
    CodeLengths,
    /// A lane does not begin just where the bits before it end.
    #[error("this gzip member is damaged: its codes do not line up with its entry points")]
    Entry,
    /// The blocks end before or after the place that the sizes give.
    #[error("this gzip member is damaged: its data is not as long as it claims")]
    Length,
    /// The data does not match its CRC32.
    #[error("this gzip member is damaged: its CRC is {computed:08x}, not {recorded:08x}")]
    Checksum {
        /// The CRC in the member's trailer.
        recorded: u32,
        /// The CRC of the data that came out.
        computed: u32,
    },
    /// flate2 refused a member that is not ours, for this reason.
    #[error("this gzip member is damaged: {0}")]
    Foreign(String),
    /// Something other than a member or zeros follows the last member.
    #[error("the gzip data ends here, but other bytes follow it")]
    TrailingGarbage,
}

impl Damage {
    pub(super) fn at(self, offset: u64) -> DecompressError {
        DecompressError::Damaged { offset, damage: self }
    }
}
