//! A check is a list of cases, smallest first, that stops at the first failure.
//!
//! Under `cargo test` it is an ordinary test. Under `make check` it also prints
//! what it is doing as lines of JSON, so that even a crash can be explained,
//! and it proves that it reached its end by giving back a token.

use std::alloc::System;
use std::any::Any;
use std::fmt::Debug;
use std::panic::AssertUnwindSafe;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Once};
use std::time::Duration;
use std::{env, io, panic, thread};

use cap::Cap;
use fastrand::Rng;
use serde_json::{Value, json};

use crate::watch::Watch;

/// Counts the bytes in use, and can refuse more.
#[global_allocator]
pub static HEAP: Cap<System> = Cap::new(System, usize::MAX);

/// The seed of the generated cases, unless the grader gives another.
pub const PUBLIC_SEED: u64 = 6087;

/// Fixed, so that the same recursion overflows on every system.
const STACK_BYTES: usize = 2 << 20;

/// The memory that the checks may use under `cargo test`.
const DEFAULT_MEMORY_BYTES: u64 = 1 << 30;

/// For how long a small case may run under `cargo test`.
const DEFAULT_PATIENCE: Duration = Duration::from_secs(2);

/// A case of this size or less is small: even the slowest right solution ends it at once.
const SMALL: usize = 50;

/// How many bytes of an input are quoted.
const BYTES_QUOTED: usize = 60;

/// How many characters of an input or a result are shown.
const CHARACTERS_SHOWN: usize = 130;

/// Words in the message of a panic, and the mistake that they show on any input.
const PANICS: [(&str, &str); 5] = [
    ("`Option::unwrap()` on a `None`", "unwrap-on-none"),
    ("subtract with overflow", "below-zero"),
    ("index out of bounds", "index-out-of-bounds"),
    ("should be < len", "index-out-of-bounds"),
    ("not yet implemented", "todo-left"),
];

/// Whether it is the grader that runs the checks.
static IS_GRADED: LazyLock<bool> = LazyLock::new(|| env::var_os("LAB_GRADED").is_some());

/// The grader's settings for each check that it has named. The first check reads them
/// all as it starts, so the code under test finds nothing left on standard input.
static SETTINGS: LazyLock<Value> =
    LazyLock::new(|| serde_json::from_reader(io::stdin()).expect("the grader sends JSON"));

/// The index among those of the check that is running.
static CURRENT_CHECK: AtomicUsize = AtomicUsize::new(0);

/// One input for a task, and the way to tell whether the task got it right.
pub trait Case {
    /// The input, in words.
    fn input(&self) -> String;
    /// Runs the task on it.
    fn judge(&self) -> Result<(), Wrong>;
    /// How many nodes, symbols or bytes the input has. If they are few, an endless loop
    /// is reported without the wait for the time limit.
    fn size(&self) -> usize {
        usize::MAX
    }
    /// The mistake that a panic with this `message` shows on this input, if any.
    fn mistake_behind(&self, _message: &str) -> Option<&'static str> {
        None
    }
}

/// How a result differs from the right one.
pub struct Wrong {
    expected: String,
    actual: String,
    mistake: Option<&'static str>,
    step: Option<String>,
    picture: Option<String>,
}

impl Wrong {
    /// A difference whose cause is not known yet.
    pub fn new(expected: impl Into<String>, actual: impl Into<String>) -> Self {
        Self {
            expected: expected.into(),
            actual: actual.into(),
            mistake: None,
            step: None,
            picture: None,
        }
    }

    /// Gives the one `step` that went wrong, as the input to show for a case of many.
    #[must_use]
    pub fn in_step(self, step: String) -> Self {
        Self { step: Some(step), ..self }
    }

    /// Adds a `picture` of the difference, to go below the actual result.
    #[must_use]
    pub fn drawn(self, picture: String) -> Self {
        Self { picture: Some(picture), ..self }
    }

    /// Blames `mistake`, a key of the rubric's hints, if no earlier one was blamed.
    /// It `fits` only if the result is what that mistake would give.
    #[must_use]
    pub fn suspect(mut self, mistake: &'static str, fits: bool) -> Self {
        if fits && self.mistake.is_none() {
            self.mistake = Some(mistake);
        }
        self
    }
}

/// The case behind [`Check::equal`].
struct Equal<'a, T, Task> {
    input: &'a str,
    expected: T,
    task: Task,
}

impl<T: PartialEq + Debug, Task: Fn() -> T> Case for Equal<'_, T, Task> {
    fn input(&self) -> String {
        self.input.into()
    }

    fn judge(&self) -> Result<(), Wrong> {
        let actual = (self.task)();
        if actual == self.expected {
            return Ok(());
        }
        Err(Wrong::new(format!("{:?}", self.expected), format!("{actual:?}")))
    }
}

/// The mistakes that a case shows by failing at all.
#[derive(Clone, Copy, Default)]
struct Blame {
    /// If the code passes a limit or crashes.
    if_stopped: Option<&'static str>,
    /// If it panics or gives a wrong result.
    if_wrong: Option<&'static str>,
}

/// A check under way.
pub struct Check {
    /// The source of this check's generated cases.
    pub rng: Rng,
    /// Present under the grader.
    token: Option<String>,
    watch: Arc<Watch>,
}

/// Runs those of `checks` that the command line names after `--exact`, in that order.
/// `make check` links the checks without Rust's test harness, and calls this instead.
#[doc(hidden)]
pub fn run_named(checks: &[(&str, fn())]) {
    let names = env::args().skip_while(|argument| argument != "--exact").skip(1);
    for (index, wanted) in names.enumerate() {
        CURRENT_CHECK.store(index, Ordering::Relaxed);
        // For an unknown name no token comes back, and the grader reports that.
        if let Some((_, check)) = checks.iter().find(|(name, _)| *name == wanted) {
            check();
        }
    }
}

/// Runs the cases that `body` lists.
pub fn check(body: fn(&mut Check)) {
    refuse_an_unwritten_task();
    let mut check = Check::start();
    let watch = Arc::clone(&check.watch);
    let cases = move || {
        let ended = panic::catch_unwind(AssertUnwindSafe(|| body(&mut check)));
        check.watch.end();
        ended.map(|()| check.token)
    };
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(cases);
    let thread = thread.expect("a thread starts");

    if watch.sees_a_loop() {
        print_event(json!({ "endless": true }));
        // No thread can be stopped, so that one goes on until the process ends.
        panic!("it does not end; look for an endless loop\ninput:    {}", watch.input());
    }
    match thread.join().expect("its panic was caught") {
        Ok(token) => print_event(json!({ "token": token })),
        Err(panic) => {
            // The panic has been reported once already.
            println!("input:    {}", watch.input());
            panic::resume_unwind(panic);
        }
    }
}

/// The same as [`check`]. To have `cargo test` pass over an extra task that is not
/// begun, give its tests a `cfg_attr` as those of Part D have.
#[doc(hidden)]
#[deprecated = "use `check`"]
pub fn check_if_begun(body: fn(&mut Check)) {
    check(body);
}

/// Under `cargo test`, fails plainly if the running test is of a task that is still a stub.
fn refuse_an_unwritten_task() {
    let test = thread::current().name().unwrap_or_default().to_uppercase();
    for task in env!("LAB_UNWRITTEN").split_whitespace() {
        assert!(!test.starts_with(&format!("{task}_")), "{task} is not written yet");
    }
}

/// Like [`check`], but while no other test allocates. `cargo test` runs tests side by
/// side, so there this one gets its own process. The grader runs one at a time anyway.
pub fn check_alone(body: fn(&mut Check)) {
    if env::args().any(|argument| argument == "--exact") {
        return check(body);
    }
    refuse_an_unwritten_task();
    let this = thread::current();
    let alone = Command::new(env::current_exe().expect("the tests have a path"))
        .args(["--exact", this.name().expect("a test has a name")])
        .output()
        .expect("the tests run");
    let printed = [alone.stdout, alone.stderr].concat();
    assert!(alone.status.success(), "{}", String::from_utf8_lossy(&printed));
}

impl Check {
    /// Uses the grader's settings, if it is the grader that runs the check.
    fn start() -> Self {
        let mut settings = &Value::Null;
        let mut patience = Some(DEFAULT_PATIENCE);
        if *IS_GRADED {
            settings = &SETTINGS[CURRENT_CHECK.load(Ordering::Relaxed)];
            // Staff give none, so that only the rubric's limits decide a mark.
            patience = settings["patience"].as_f64().map(Duration::from_secs_f64);
            panic::set_hook(Box::new(|info| {
                let at = info.location().map(|at| format!("{}:{}", at.file(), at.line()));
                let text = info.to_string();
                let message = text.split_once('\n').map(|(_, message)| message);
                println!("\n@lab {}", json!({ "panic": message, "at": at }));
            }));
        }
        let memory = settings["memory_bytes"].as_u64().unwrap_or(DEFAULT_MEMORY_BYTES);
        // Several checks may share a process, and its limit is set only once.
        static LIMITED: Once = Once::new();
        LIMITED.call_once(|| HEAP.set_limit(memory as usize).expect("less than that is in use"));
        Self {
            rng: Rng::with_seed(settings["seed"].as_u64().unwrap_or(PUBLIC_SEED)),
            token: settings["token"].as_str().map(String::from),
            watch: Arc::new(Watch::new(patience)),
        }
    }

    /// Tries one case.
    pub fn case(&mut self, case: impl Case) {
        self.run_case(&case, Blame::default());
    }

    /// Tries a case in which `task` must just give what is `expected`, for this `input`.
    pub fn equal<T: PartialEq + Debug>(&mut self, input: &str, expected: T, task: impl Fn() -> T) {
        self.case(Equal { input, expected, task });
    }

    /// Tries a case that differs from one that has passed in just the way that
    /// exposes `mistake`, which therefore gets the blame even for a crash.
    pub fn probe(&mut self, mistake: &'static str, case: impl Case) {
        self.run_case(&case, Blame { if_stopped: Some(mistake), if_wrong: Some(mistake) });
    }

    /// Like [`Check::probe`], for a case so large that other mistakes could run out of time,
    /// memory or stack on it. Those are not taken for `mistake`.
    pub fn probe_large(&mut self, mistake: &'static str, case: impl Case) {
        self.run_case(&case, Blame { if_stopped: None, if_wrong: Some(mistake) });
    }

    /// Tries a very large case. `mistake` gets the blame only if the code runs out of
    /// time, memory or stack.
    pub fn strain(&mut self, mistake: &'static str, case: impl Case) {
        self.run_case(&case, Blame { if_stopped: Some(mistake), if_wrong: None });
    }

    /// Tries a generated case of each size.
    pub fn generated<C: Case>(
        &mut self,
        sizes: impl IntoIterator<Item = usize>,
        generate: impl Fn(&mut Rng, usize) -> C,
    ) {
        for size in sizes {
            let case = generate(&mut self.rng, size);
            self.case(case);
        }
    }

    /// Adds a line to the report.
    pub fn note(&self, note: &str) {
        print_event(json!({ "note": note }));
    }

    fn run_case(&mut self, case: &impl Case, blame: Blame) {
        let input = shortened(&case.input());
        print_event(json!({ "input": input, "mistake": blame.if_stopped }));
        self.watch.set_input(input);
        let judge = || panic::catch_unwind(AssertUnwindSafe(|| case.judge()));
        let judged = if case.size() <= SMALL { self.watch.over(judge) } else { judge() };
        match judged {
            Ok(Ok(())) => {}
            Ok(Err(wrong)) => self.fail(wrong, blame),
            Err(panic) => {
                let message = message_of(&*panic);
                let mistake =
                    case.mistake_behind(message).or(blame.if_wrong).or(usual_mistake(message));
                print_event(json!({ "cause": mistake }));
                panic::resume_unwind(panic);
            }
        }
    }

    fn fail(&mut self, wrong: Wrong, blame: Blame) -> ! {
        if let Some(step) = &wrong.step {
            self.watch.set_input(shortened(step));
        }
        let expected = shortened(&wrong.expected);
        let mut actual = shortened(&wrong.actual);
        if let Some(picture) = &wrong.picture {
            actual += &format!("\n{picture}");
        }
        let mistake = wrong.mistake.or(blame.if_wrong);
        let input = self.watch.input();
        print_event(
            json!({ "input": input, "expected": expected, "actual": actual, "mistake": mistake }),
        );

        let actual = actual.replace('\n', "\n          ");
        let likely =
            mistake.map_or(String::new(), |key| format!("\nlikely:   {key} (rubric.toml)"));
        panic!("expected: {expected}\ngot:      {actual}{likely}");
    }
}

fn print_event(event: Value) {
    if *IS_GRADED {
        println!("\n@lab {event}");
    }
}

fn message_of(panic: &dyn Any) -> &str {
    match panic.downcast_ref::<String>() {
        Some(formatted) => formatted,
        None => panic.downcast_ref::<&str>().copied().unwrap_or_default(),
    }
}

fn usual_mistake(message: &str) -> Option<&'static str> {
    let (_, mistake) = PANICS.iter().find(|(words, _)| message.contains(words))?;
    Some(mistake)
}

/// Bytes as a Rust programmer would write them.
pub fn quoted(bytes: &[u8]) -> String {
    if bytes.len() <= BYTES_QUOTED {
        return format!("\"{}\"", bytes.escape_ascii());
    }
    format!("\"{}\"... ({} bytes)", bytes[..BYTES_QUOTED].escape_ascii(), bytes.len())
}

fn shortened(text: &str) -> String {
    match text.char_indices().nth(CHARACTERS_SHOWN) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text.into(),
    }
}
