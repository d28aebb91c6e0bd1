//! `encode` and `decode` on 100 MB, in a memory file system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};

use anyhow::{Context, Result, anyhow, ensure};
use grader::assignment::Kit;
use grader::build::{Artifacts, build_programs};
use round_trip::is_identical;
use tempfile::TempDir;
use wait4::Wait4;

use super::race::{Runner, race};
use super::{Target, row};

const BYTES: u64 = 100_000_000;

const MAX_TABLE_BYTES: usize = 1 << 20;

/// Repeated, these give a table's reader the most lines, cells or pairs to hold.
const JUNK: [&str; 8] =
    ["a\n", "1\n", "a 1\n", "a,,,,,,,\n", "a:1,b:2;c=3|d\t4\n", "a ", "a,", "a:1,"];

/// The programs, and a folder with the input as book.txt.
pub struct Bench {
    built: Artifacts,
    book: PathBuf,
    folder: TempDir,
}

impl Bench {
    /// Builds the programs, and repeats `book` to 100 MB.
    pub fn new(kit: &Kit, book: &Path) -> Result<Self> {
        let folder = TempDir::new_in("/dev/shm").or_else(|_| {
            println!("There is no /dev/shm, so these figures include the disk.");
            TempDir::new()
        })?;
        let built = build_programs(kit, &["--release"])?.map_err(|failure| anyhow!("{failure}"))?;
        let this = Self { built, book: book.into(), folder };
        this.fill(book, BYTES)?;
        Ok(this)
    }

    fn fill(&self, source: &Path, mut left: u64) -> Result<()> {
        let mut input = File::create(self.path("book.txt"))?;
        while left > 0 {
            let file = File::open(source).with_context(|| source.display().to_string())?;
            let copied = io::copy(&mut file.take(left), &mut input)?;
            ensure!(copied > 0, "{} is empty", source.display());
            left -= copied;
        }
        Ok(())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A line that begins with `encode` or `decode` runs ours.
    fn runner(&self, line: &str, output: &'static str) -> Runner {
        let (name, arguments) = line.split_once(' ').unwrap_or((line, ""));
        let program = self.built.program(name).map_or(name.into(), Into::into);
        Runner { program, arguments: arguments.into(), output }
    }

    fn verify(&self) -> Result<()> {
        ensure!(
            is_identical(&self.path("book.txt"), &self.path("decoded.txt"))?,
            "decode is wrong"
        );
        Ok(())
    }

    /// The lab's format, beside a plain copy of it.
    pub fn text(&self) -> Result<()> {
        println!("\nencoded.txt for 100 MB, against `dd bs=256k` copying it");
        let dd = self.runner("dd bs=256k if=encoded.txt of=copy", "copy");
        for (name, output, most) in [("encode", "encoded.txt", 1.6), ("decode", "decoded.txt", 1.2)]
        {
            let runner = self.runner(&format!("{name} -q -o {output}"), output);
            let [ours, copy] = race(self.folder.path(), [&runner, &dd], 11)?;
            let what = format!("{name} {ours:.0} ms, dd {copy:.0} ms");
            row(&what, ours / copy, "times as long", Target::AtMost(most));
        }
        self.verify()
    }

    /// Peak memory. The bits go down a pipe, since at 1 GB they are over 4 GB.
    pub fn memory(&self) -> Result<()> {
        println!("\nPeak resident memory");
        let start = |line: &str, stdin: Stdio| {
            let mut command = self.runner(line, "").command(self.folder.path());
            command.stdin(stdin).stdout(Stdio::piped()).spawn()
        };
        let peak = |mut child: Child| -> Result<f64> {
            let ended = child.wait4()?;
            ensure!(ended.status.success(), "a program failed");
            Ok(ended.rusage.maxrss as f64 / f64::from(1 << 20))
        };
        for (size, bytes) in [("100 MB", BYTES), ("1 GB", 10 * BYTES)] {
            self.fill(&self.book, bytes)?;
            for (flag, most) in [("", 32.0), (" --gzip", 64.0)] {
                let _ = fs::remove_file(self.path("code.txt"));
                let mut encode = start(&format!("encode -q -o -{flag}"), Stdio::null())?;
                let bits = encode.stdout.take().context("it is piped")?;
                let decode = start("decode - -q -o /dev/null", bits.into())?;
                row(&format!("encode{flag}, {size}"), peak(encode)?, "MiB", Target::AtMost(most));
                row("  and decode", peak(decode)?, "MiB", Target::AtMost(most));
            }
        }
        row("refusing 1 MiB of junk as a table", self.peak_on_junk()?, "MiB", Target::AtMost(64.0));
        Ok(())
    }

    /// The most memory that `encode` takes to refuse any of the [`JUNK`].
    fn peak_on_junk(&self) -> Result<f64> {
        let mut peak: f64 = 0.0;
        for junk in JUNK {
            fs::write(self.path("junk.txt"), junk.repeat(MAX_TABLE_BYTES / junk.len()))?;
            let encode = self.runner("encode --table-only --frequencies junk.txt", "");
            let mut command = encode.command(self.folder.path());
            let ended = command.stderr(Stdio::null()).spawn()?.wait4()?;
            ensure!(ended.status.code() == Some(1), "{junk:?} was not refused");
            peak = peak.max(ended.rusage.maxrss as f64 / f64::from(1 << 20));
        }
        Ok(peak)
    }

    /// Real bits, beside the fastest Huffman-only coders.
    pub fn gzip(&self) -> Result<()> {
        self.against_peers("the text", 2, true)?;
        self.against_peers("the text", 1, false)?;
        self.fill(self.built.program("encode")?, BYTES)?;
        self.against_peers("binary data (the encode program)", 2, false)?;
        self.size_against_pigz("the encode program")?;

        let parts = [self.built.program("encode")?, &self.book, self.built.program("decode")?];
        let parts = parts.map(fs::read).into_iter().collect::<io::Result<Vec<_>>>()?;
        fs::write(self.path("joined"), parts.concat())?;
        self.fill(&self.path("joined"), BYTES)?;
        self.size_against_pigz("programs and text joined")
    }

    /// Where the statistics change, so must the code.
    fn size_against_pigz(&self, input: &str) -> Result<()> {
        let pigz = self.runner("pigz -H -c book.txt", "pigz.gz");
        if !pigz.is_installed() {
            println!("  not measured, for a missing peer (Debian: pigz): the size of {input}");
            return Ok(());
        }
        let size = |runner: &Runner| -> Result<f64> {
            runner.time(self.folder.path())?;
            Ok(fs::metadata(self.path(runner.output))?.len() as f64)
        };
        let ratio = size(&self.runner("encode -q --gzip -o -", "ours.gz"))? / size(&pigz)?;
        let what = format!("size of {input}, against pigz -H");
        row(&what, 100.0 * (ratio - 1.0), "% larger", Target::AtMost(0.5));
        Ok(())
    }

    fn against_peers(&self, input: &str, threads: usize, has_targets: bool) -> Result<()> {
        println!("\ngzip for 100 MB of {input}, {threads} thread(s)");
        let encode = self.runner(&format!("encode -q --gzip --threads {threads} -o -"), "ours.gz");
        let decode =
            self.runner(&format!("decode ours.gz -q --threads {threads} -o -"), "decoded.txt");
        // For one thread, zstd's -T1 would still give its input and output another.
        let workers = if threads == 1 { "--single-thread".into() } else { format!("-T{threads}") };
        let zstd = format!("zstd {workers} --fast=100000 --compress-literals -c book.txt");
        encode.time(self.folder.path())?;
        for (ours, line, output, needs, least) in [
            (&encode, &*format!("pigz -H -p{threads} -c book.txt"), "pigz.gz", "book.txt", 4.0),
            (&encode, &zstd, "zstd.zst", "book.txt", 2.0),
            (&decode, "igzip -d -c pigz.gz", "copy", "pigz.gz", 2.5),
            (&decode, "zstd -d -c zstd.zst", "copy", "zstd.zst", 1.2),
        ] {
            let peer = self.runner(line, output);
            let name = peer.program.display();
            if !peer.is_installed() || !self.path(needs).exists() {
                println!("  not measured, for a missing peer (Debian: pigz, isal, zstd): {line}");
                continue;
            }
            let [mine, theirs] = race(self.folder.path(), [ours, &peer], 21)?;
            let verb = if output == "copy" { "decode" } else { "encode" };
            let target = if has_targets { Target::AtLeast(least) } else { Target::None };
            row(
                &format!("{verb} {mine:.0} ms, {name} {theirs:.0} ms"),
                theirs / mine,
                "times as fast",
                target,
            );
        }
        let size =
            |name: &str| Some(format!("{name} {}", fs::metadata(self.path(name)).ok()?.len()));
        let sizes: Vec<String> =
            ["ours.gz", "pigz.gz", "zstd.zst"].into_iter().filter_map(size).collect();
        println!("  bytes: {}", sizes.join(", "));
        decode.time(self.folder.path())?;
        self.verify()
    }
}
