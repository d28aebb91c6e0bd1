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

const MIB: usize = 1 << 20;

/// Repeated, these give a table's reader the most lines, cells or pairs to hold.
const JUNK: [&str; 8] =
    ["a\n", "1\n", "a 1\n", "a,,,,,,,\n", "a:1,b:2;c=3|d\t4\n", "a ", "a,", "a:1,"];

/// How many times as fast as each peer we should be.
struct GzipTargets {
    pigz: Target,
    zstd: Target,
    igzip_decoding: Target,
    zstd_decoding: Target,
}

const NO_TARGETS: GzipTargets = GzipTargets {
    pigz: Target::None,
    zstd: Target::None,
    igzip_decoding: Target::None,
    zstd_decoding: Target::None,
};

const TEXT_TARGETS: GzipTargets = GzipTargets {
    pigz: Target::AtLeast(4.0),
    zstd: Target::AtLeast(2.0),
    igzip_decoding: Target::AtLeast(2.5),
    zstd_decoding: Target::AtLeast(1.2),
};

const MACHINE_CODE_TARGETS: GzipTargets =
    GzipTargets { pigz: Target::AtLeast(4.5), zstd_decoding: Target::AtLeast(1.0), ..NO_TARGETS };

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

    /// Makes book.txt of `source`, repeated to this many bytes.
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
            let times = race(self.folder.path(), &runner, &dd, 11)?;
            let what = format!("{name} {:.0} ms, dd {:.0} ms", times.ours, times.peer);
            row(&what, times.ours / times.peer, "times as long", Target::AtMost(most));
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
            Ok(ended.rusage.maxrss as f64 / MIB as f64)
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
            fs::write(self.path("junk.txt"), junk.repeat(MIB / junk.len()))?;
            let encode = self.runner("encode --table-only --frequencies junk.txt", "");
            let mut command = encode.command(self.folder.path());
            let ended = command.stderr(Stdio::null()).spawn()?.wait4()?;
            ensure!(ended.status.code() == Some(1), "{junk:?} was not refused");
            peak = peak.max(ended.rusage.maxrss as f64 / MIB as f64);
        }
        Ok(peak)
    }

    /// Real bits, beside the fastest Huffman-only coders.
    pub fn gzip(&self) -> Result<()> {
        self.against_peers("the text", 2, &TEXT_TARGETS)?;
        self.against_peers("the text", 1, &NO_TARGETS)?;

        let encode = self.built.program("encode")?;
        self.fill(encode, BYTES)?;
        self.against_peers("machine code (the encode program)", 2, &MACHINE_CODE_TARGETS)?;
        self.size_against_pigz("the encode program")?;

        let mut joined = fs::read(encode)?;
        joined.extend(fs::read(&self.book)?);
        joined.extend(fs::read(self.built.program("decode")?)?);
        fs::write(self.path("joined"), joined)?;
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

    fn against_peers(&self, input: &str, threads: usize, targets: &GzipTargets) -> Result<()> {
        println!("\ngzip for 100 MB of {input}, {threads} thread(s)");
        let encode = self.runner(&format!("encode -q --gzip --threads {threads} -o -"), "ours.gz");
        let decode =
            self.runner(&format!("decode ours.gz -q --threads {threads} -o -"), "decoded.txt");
        encode.time(self.folder.path())?;

        // For one thread, zstd's -T1 would still give its input and output another.
        let workers = if threads == 1 { "--single-thread".into() } else { format!("-T{threads}") };
        let zstd = format!("zstd {workers} --fast=100000 --compress-literals -c book.txt");
        let zstd = self.runner(&zstd, "zstd.zst");
        let pigz = self.runner(&format!("pigz -H -p{threads} -c book.txt"), "pigz.gz");
        self.compare("encode", &encode, &pigz, targets.pigz)?;
        self.compare("encode", &encode, &zstd, targets.zstd)?;

        // Each peer decodes a file that a peer wrote.
        if pigz.is_installed() {
            let igzip = self.runner("igzip -d -c pigz.gz", "copy");
            self.compare("decode", &decode, &igzip, targets.igzip_decoding)?;
        }
        let unzstd = self.runner("zstd -d -c zstd.zst", "copy");
        self.compare("decode", &decode, &unzstd, targets.zstd_decoding)?;

        let mut sizes = Vec::new();
        for name in ["ours.gz", "pigz.gz", "zstd.zst"] {
            if let Ok(about) = fs::metadata(self.path(name)) {
                sizes.push(format!("{name} {}", about.len()));
            }
        }
        println!("  bytes: {}", sizes.join(", "));

        decode.time(self.folder.path())?;
        self.verify()
    }

    /// Prints how many times as fast as `peer` the program `name` is.
    fn compare(&self, name: &str, ours: &Runner, peer: &Runner, target: Target) -> Result<()> {
        let peer_name = peer.program.display();
        if !peer.is_installed() {
            println!("  not measured: {peer_name} is missing (Debian: pigz, isal, zstd)");
            return Ok(());
        }
        let times = race(self.folder.path(), ours, peer, 21)?;
        let what = format!("{name} {:.0} ms, {peer_name} {:.0} ms", times.ours, times.peer);
        row(&what, times.peer / times.ours, "times as fast", target);
        Ok(())
    }
}
