//! What standard error shows during the work: a status line on a terminal, and the table of `-v`.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::{Event, Round};
use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::arguments::Common;

/// Work that ends sooner than this shows no status line.
const DELAY: Duration = Duration::from_millis(500);
const TABLE_HEAD: &str =
    "degree  selected   waiting       rows x columns    density     new    zero   seconds";

pub struct Progress {
    is_verbose: bool,
    line: Mutex<Line>,
}

#[derive(Default)]
struct Line {
    is_wanted: bool,
    /// If a person is typing the input, this waits for the first event.
    started: Option<Instant>,
    bar: Option<ProgressBar>,
    stage: &'static str,
    detail: String,
    in_table: bool,
}

impl Progress {
    pub fn new(common: &Common) -> Self {
        let is_wanted = !common.quiet && io::stderr().is_terminal();
        let may_wait =
            io::stdin().is_terminal() && common.polynomials.is_empty() && common.file.is_none();
        let started = (!may_wait).then(Instant::now);
        Self {
            is_verbose: common.verbose > 0,
            line: Mutex::new(Line { is_wanted, started, stage: "working", ..Line::default() }),
        }
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.line.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn observe(&self, event: &Event) {
        let mut line = self.line();
        if !line.is_wanted && !self.is_verbose {
            return;
        }
        let seconds = line.started.get_or_insert_with(Instant::now).elapsed().as_secs_f64();
        let was_in_table = std::mem::replace(&mut line.in_table, matches!(event, Event::Round(_)));
        let text = match event {
            Event::Stage(stage) => {
                (line.stage, line.detail) = (stage, String::new());
                format!("{seconds:.3} s: {stage}")
            }
            Event::Round(round) => {
                line.detail =
                    format!(": degree {} done, {} pairs waited", round.degree, round.waiting);
                if was_in_table {
                    table_row(round)
                } else {
                    format!("{TABLE_HEAD}\n{}", table_row(round))
                }
            }
            Event::Lifted { primes, done, total, .. } => {
                line.detail = format!(": {primes} primes, {done} of {total} polynomials");
                format!("{seconds:.3} s{}", line.detail)
            }
            Event::Precision { lost, left, .. } => {
                line.detail = format!(
                    ": {left} digits{}",
                    if *lost > 0 { format!(" left, {lost} lost") } else { String::new() }
                );
                format!("{seconds:.3} s{}", line.detail)
            }
            Event::Advanced { done, total, .. } => {
                line.detail = format!(": {done} of {total}");
                format!("{seconds:.3} s{}", line.detail)
            }
            Event::Sampled { degree, points, .. } => {
                line.detail = format!(": degree {degree}, {points} points");
                format!("{seconds:.3} s{}", line.detail)
            }
            Event::Found { done, total, .. } => {
                let detail = format!(": {done} of {total} solutions");
                if std::mem::replace(&mut line.detail, detail) == line.detail {
                    return;
                }
                format!("{seconds:.3} s{}", line.detail)
            }
            _ => return,
        };
        if self.is_verbose {
            // Progress that cannot be shown is no reason to stop.
            let print = || drop(writeln!(io::stderr(), "{text}"));
            line.bar.as_ref().map_or_else(print, |bar| bar.suspend(print));
        }
    }

    /// Redraws the status line, once the work has lasted long enough.
    pub fn tick(&self) {
        let mut line = self.line();
        let elapsed = line.started.map(|started| started.elapsed()).unwrap_or_default();
        if line.is_wanted && elapsed > DELAY {
            let message = format!("{}{}", line.stage, line.detail);
            let style =
                || ProgressStyle::with_template("[{elapsed_precise}] {wide_msg}").expect("valid");
            let bar = || ProgressBar::new_spinner().with_style(style()).with_elapsed(elapsed);
            line.bar.get_or_insert_with(bar).set_message(message);
        }
    }

    pub fn hide(&self) {
        let mut line = self.line();
        line.is_wanted = false;
        if let Some(bar) = line.bar.take() {
            bar.finish_and_clear();
        }
    }
}

fn table_row(round: &Round) -> String {
    let Round { degree, selected, waiting, rows, columns, new, zero, .. } = *round;
    let density = 100.0 * round.entries as f64 / (rows as f64 * columns as f64);
    let seconds = round.time.as_secs_f64();
    format!(
        "{degree:6} {selected:9} {waiting:9} {rows:10} x {columns:<10} {density:6.2}% {new:7} {zero:7} {seconds:9.3}"
    )
}
