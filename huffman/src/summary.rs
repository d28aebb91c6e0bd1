//! The figures that `encode` reports, for people and as JSON.

use std::fmt;

use serde::Serialize;

use crate::Counts;
use crate::gzip::Compressed;

/// What an input is like, whatever code it is given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Profile {
    /// Its size.
    pub input_bytes: u64,
    /// How many of the 256 byte values occur in it.
    pub distinct_symbols: usize,
    /// Shannon's order-0 entropy in bits per symbol: no one table does better.
    pub entropy: f64,
    /// Its size in the shortest code whose words all have one length.
    pub fixed_length_bits: u64,
}

impl Profile {
    /// The profile of an input with these counts.
    pub fn of(counts: &Counts) -> Self {
        let input_bytes: u64 = counts.iter().sum();
        let shares: Vec<f64> = counts
            .iter()
            .filter(|&&count| count > 0)
            .map(|&count| count as f64 / input_bytes as f64)
            .collect();
        Self {
            input_bytes,
            distinct_symbols: shares.len(),
            entropy: entropy(&shares),
            fixed_length_bits: input_bytes * u64::from(fixed_length(shares.len())),
        }
    }
}

/// What one run of `encode` achieved. The field names are the JSON keys.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Summary {
    /// The input.
    #[serde(flatten)]
    pub profile: Profile,
    /// The bits spent on the input's symbols.
    pub encoded_bits: u64,
    /// The lab's ratio, 8 × input bytes / encoded bits; none for empty input.
    pub ratio: Option<f64>,
    /// The mean length of the codes that were written.
    pub bits_per_symbol: f64,
    /// The length of the longest code.
    pub longest_code: usize,
    /// The size of the table's file; for gzip, all that is not symbols.
    pub table_bytes: u64,
    /// The size of the encoded file on disk.
    pub output_bytes: u64,
    /// The ratio with the bits packed eight to a byte and the table paid for.
    pub ratio_with_table: Option<f64>,
}

impl Summary {
    /// The summary of a run that writes a character per bit. `ratio` is task
    /// C2: it takes the input's bytes and the encoded bits.
    pub fn new(
        profile: Profile,
        encoded_bits: u64,
        longest_code: usize,
        table_bytes: u64,
        ratio: fn(u64, u64) -> Option<f64>,
    ) -> Self {
        let input_bytes = profile.input_bytes;
        let packed_bits = 8 * (encoded_bits.div_ceil(8) + table_bytes);
        let ratio_with_table = ratio(input_bytes, packed_bits);
        Self {
            profile,
            encoded_bits,
            ratio: ratio(input_bytes, encoded_bits),
            bits_per_symbol: encoded_bits as f64 / input_bytes.max(1) as f64,
            longest_code,
            table_bytes,
            output_bytes: encoded_bits,
            ratio_with_table: if input_bytes == 0 { None } else { ratio_with_table },
        }
    }

    /// The summary of a run that writes gzip. `ratio` is as for [`Self::new`].
    pub fn of_gzip(compressed: &Compressed, ratio: fn(u64, u64) -> Option<f64>) -> Self {
        let &Compressed { ref counts, encoded_bits, longest_code, bytes_written } = compressed;
        let table_bytes = bytes_written - encoded_bits.div_ceil(8);
        let summary =
            Self::new(Profile::of(counts), encoded_bits, longest_code, table_bytes, ratio);
        Self { output_bytes: bytes_written, ..summary }
    }

    /// The figures for people, with a `note` on the input under its line.
    pub fn to_text(&self, note: Option<&str>) -> String {
        let text = self.to_string();
        match (note, text.split_once('\n')) {
            (Some(note), Some((input, rest))) => {
                format!("{input}\nNote               {note}\n{rest}")
            }
            _ => text,
        }
    }

    /// The same figures as one JSON object.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("numbers always serialise")
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Profile { input_bytes, distinct_symbols, entropy, fixed_length_bits } = self.profile;
        let input = grouped(input_bytes);
        let ascii = grouped(8 * input_bytes);
        let bits = grouped(self.encoded_bits);
        let fixed = grouped(fixed_length_bits);
        let table = grouped(self.table_bytes);
        let net = shown_ratio(self.ratio_with_table);
        writeln!(f, "Input              {input} bytes, {distinct_symbols} distinct symbols")?;
        writeln!(f, "Encoded            {bits} bits (ASCII {ascii}, fixed-length {fixed})")?;
        writeln!(
            f,
            "Bits per symbol    {:.4} (entropy {entropy:.4}, longest code {})",
            self.bits_per_symbol, self.longest_code
        )?;
        writeln!(f, "Table              {table} bytes (ratio with the table: {net})")?;
        writeln!(f, "On disk            {} bytes", grouped(self.output_bytes))?;
        write!(f, "Compression ratio  {}", shown_ratio(self.ratio))
    }
}

/// Shannon's entropy, in bits, of symbols with these shares.
pub(crate) fn entropy(shares: &[f64]) -> f64 {
    let mut bits = 0.0;
    for &share in shares {
        if share > 0.0 {
            bits -= share * share.log2();
        }
    }
    bits
}

/// The fewest bits that tell so many symbols apart. A code has at least one.
pub(crate) fn fixed_length(symbols: usize) -> u32 {
    symbols.max(2).next_power_of_two().ilog2()
}

/// A ratio to four places, or `none`.
pub(crate) fn shown_ratio(ratio: Option<f64>) -> String {
    ratio.map_or("none".into(), |ratio| format!("{ratio:.4}"))
}

/// `2629175` as `2,629,175`.
pub(crate) fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}
