//! What the screen of `make watch` shows, and what each key does to it.

use anyhow::{Error, Result};
use console::Key;

use crate::assignment::{Kit, Originals, STYLE, Selection};
use crate::commands::check::what_the_score_covers;
use crate::commands::hint::ask_for_one_more;
use crate::feedback::terminal::{COLUMNS, GOOD, STRONG};
use crate::feedback::{self, standing};
use crate::marking::{Assessment, Kind, TaskMarks};

/// How many marks the bar of progress has for each task.
const MARKS_PER_TASK: usize = 2;

/// An empty line, the keys, and the line of the cursor.
const ROWS_BELOW: usize = 3;

/// The state of the screen.
pub struct Board<'k> {
    kit: &'k Kit,
    originals: Originals,
    /// What the command line asked for, which is where the student begins.
    selection: &'k Selection,
    /// The latest marks of each task. It has none until the first check ends.
    report: Assessment,
    /// The index there of the task in hand.
    in_hand: usize,
    view: View,
    /// Whether the task in hand has not been answered since the last save.
    pub is_checking: bool,
    /// Whether all the other tasks have been checked since then.
    has_all_marks: bool,
}

enum View {
    /// The contract of the task in hand, its failure, or that it passes.
    Task,
    /// So many of its hints.
    Hints(usize),
    /// All the tasks, with the index of the one that is marked.
    List(usize),
    /// What went wrong with the machine.
    Error(String),
}

impl<'k> Board<'k> {
    pub fn new(kit: &'k Kit, selection: &'k Selection) -> Result<Self> {
        Ok(Self {
            kit,
            originals: Originals::of(kit)?,
            selection,
            report: Assessment::default(),
            in_hand: 0,
            view: View::Task,
            is_checking: true,
            has_all_marks: false,
        })
    }

    /// The task in hand, or at first all of them.
    pub fn to_check_first(&self) -> Selection {
        Selection::new(self.task().map(|task| task.id.as_str()))
    }

    /// Takes the marks of all the tasks. The first of them settle which is in hand.
    pub fn show_all(&mut self, report: Assessment) {
        let mut wanted = self.task().map(|task| task.id.clone());
        if wanted.is_none() {
            let mut tasks = report.unfinished().into_iter().chain(&report.tasks);
            wanted = tasks.find(|task| self.selection.includes(&task.id)).map(|it| it.id.clone());
        }
        self.report = report;
        self.has_all_marks = true;
        self.in_hand = wanted.and_then(|id| self.index_of(&id)).unwrap_or(0);
        if self.is_checking {
            self.show_the_answer();
        }
    }

    /// Takes the marks of the tasks that were checked first.
    pub fn show_some(&mut self, report: &Assessment) {
        for task in &report.tasks {
            if let Some(index) = self.index_of(&task.id) {
                self.report.tasks[index] = task.clone();
            }
        }
        self.report.functions.clone_from(&report.functions);
        // Those of the last save may no longer hold.
        self.report.retain_remarks(|_| false);
        self.has_all_marks = false;
        self.show_the_answer();
    }

    fn show_the_answer(&mut self) {
        self.is_checking = false;
        if !matches!(self.view, View::List(_)) {
            self.view = View::Task;
        }
    }

    pub fn show_error(&mut self, error: &Error) {
        self.is_checking = false;
        self.view = View::Error(format!("error: {error:#}"));
    }

    pub fn press(&mut self, key: &Key) -> Result<()> {
        let Some(last) = self.report.tasks.len().checked_sub(1) else { return Ok(()) };
        self.view = match (&self.view, key) {
            (View::List(at), Key::ArrowUp | Key::Char('k')) => View::List(at.saturating_sub(1)),
            (View::List(at), Key::ArrowDown | Key::Char('j')) => View::List(last.min(at + 1)),
            (View::List(at), Key::Enter) => self.take_up(*at),
            (View::List(_), Key::Char('l')) | (_, Key::Escape | Key::Enter) => View::Task,
            (_, Key::Char('l')) => View::List(self.in_hand),
            (_, Key::Char('n')) => self.take_up(self.next_unfinished().unwrap_or(self.in_hand)),
            (_, Key::Char('h')) => self.one_more_hint()?,
            _ => return Ok(()),
        };
        Ok(())
    }

    /// Style has no hints.
    fn one_more_hint(&self) -> Result<View> {
        match self.task().and_then(|task| self.kit.rubric.task(&task.id)) {
            Some(task) => Ok(View::Hints(ask_for_one_more(self.kit, task)?)),
            None => Ok(View::Task),
        }
    }

    fn take_up(&mut self, index: usize) -> View {
        self.in_hand = index;
        View::Task
    }

    fn task(&self) -> Option<&TaskMarks> {
        self.report.tasks.get(self.in_hand)
    }

    fn index_of(&self, id: &str) -> Option<usize> {
        self.report.tasks.iter().position(|task| task.id == id)
    }

    /// The index of the unfinished task to take next. Of those that are equally pressing, it
    /// is the one that follows the task in hand, or else the first.
    fn next_unfinished(&self) -> Option<usize> {
        let tasks = self.report.tasks.iter().enumerate();
        let others = tasks.filter(|(index, task)| *index != self.in_hand && !task.passes());
        let (next, _) = others.min_by_key(|(index, task)| (task.turn(), *index < self.in_hand))?;
        Some(next)
    }

    /// All that is to be seen in a terminal of so many `rows`.
    pub fn screen(&self, rows: usize) -> String {
        let mut top = self.progress();
        if matches!(self.view, View::Task) && self.task().is_some() {
            top += &format!("\n{}\n", feedback::compact(&self.report));
        }
        let room = rows.saturating_sub(top.split('\n').count() + ROWS_BELOW);
        let middle = match (&self.view, self.task()) {
            (View::Error(message), _) => textwrap::fill(message, COLUMNS),
            (_, None) => String::new(),
            (View::Task, Some(task)) => self.on_the_task(task, room),
            (View::Hints(count), Some(task)) => self.hints(task, *count, room),
            (View::List(marked), _) => self.list(*marked, room),
        };
        let middle: Vec<&str> = middle.lines().take(room).collect();
        format!("{top}\n{}\n\n{}", middle.join("\n"), self.keys())
    }

    fn progress(&self) -> String {
        if self.report.tasks.is_empty() {
            return "Huffman lab".into();
        }
        let counted = self.report.tasks.iter().filter(|task| !task.is_extra() && task.id != STYLE);
        let all = counted.clone().count();
        let done = counted.filter(|task| task.passes()).count();
        let bar = "#".repeat(MARKS_PER_TASK * done);
        let rest = "-".repeat(MARKS_PER_TASK * (all - done));
        format!(
            "[{GOOD}{bar}{GOOD:#}{rest}] {done} of {all} tasks pass   Score here: {}/{}",
            self.report.score, self.report.max_score
        )
    }

    fn keys(&self) -> String {
        let keys = match self.view {
            View::List(_) => "up, down  choose   Enter  open   l  back   q  quit",
            View::Hints(_) => "h  next hint   Enter  back   n  next task   l  list   q  quit",
            _ => "h  hint   n  next task   l  list   q  quit",
        };
        let state = if self.is_checking { "   Checking ..." } else { "" };
        format!("{STRONG}{keys}{STRONG:#}{state}")
    }

    fn on_the_task(&self, task: &TaskMarks, room: usize) -> String {
        let compiles = task.failures().all(|(_, failure)| failure.kind != Kind::Build);
        if task.passes() {
            format!("{}\n\n{}", self.on_passing(task), self.report.on_one_task(task, room))
        } else if task.is_stub
            && compiles
            && let Some(contract) = self.contract(task)
        {
            format!("{}\n\n{contract}", self.report.on_one_task(task, room))
        } else {
            self.report.on_one_task(task, room)
        }
    }

    fn on_passing(&self, task: &TaskMarks) -> String {
        let passes = format!("{GOOD}{} passes.{GOOD:#}", task.id);
        let next = self.next_unfinished().map(|index| &self.report.tasks[index]);
        let offer = next.map(|next| format!("Press n for {}: {}.", next.id, next.title));
        let offer = offer.unwrap_or_default();
        let is_all_well = self.has_all_marks && self.report.problems.is_empty();
        if next.is_some_and(|next| !next.is_extra()) || !is_all_well {
            return format!("{passes} {offer}");
        }
        let mut lines = vec![format!("{passes} So does all that counts.")];
        if self.kit.is_starter() {
            lines.push(what_the_score_covers(self.kit));
        }
        lines.push(format!("Answer the questions, and run `make submit`. {offer}"));
        textwrap::fill(&lines.join("\n"), COLUMNS)
    }

    fn contract(&self, task: &TaskMarks) -> Option<String> {
        let (file, stub) = self.originals.stub_of(&self.kit.rubric.task(&task.id)?.task_id())?;
        Some(feedback::contract(file.text_of(stub)))
    }

    /// As many lines as there is `room` for, which end with the newest hint.
    fn hints(&self, task: &TaskMarks, count: usize, room: usize) -> String {
        let task = self.kit.rubric.task(&task.id);
        let text = task.map(|task| feedback::hints(task, count)).unwrap_or_default();
        let lines: Vec<&str> = text.lines().collect();
        lines[lines.len().saturating_sub(room)..].join("\n")
    }

    /// As many tasks as there is `room` for, with the `marked` one among them.
    fn list(&self, marked: usize, room: usize) -> String {
        let mut lines = vec![String::new()];
        for (index, task) in self.report.tasks.iter().enumerate() {
            let mark = if index == marked { '>' } else { ' ' };
            let extra = if task.is_extra() { "extra" } else { "" };
            let standing = if task.passes() { "passes".into() } else { standing(task) };
            lines.push(format!("{mark} {:<5} {:<24}{extra:<7}{standing}", task.id, task.title));
        }
        lines[(marked + 2).saturating_sub(room).min(lines.len())..].join("\n")
    }
}
