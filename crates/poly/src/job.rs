//! Work for another process, as text: a line of words, and then polynomials over Z.

use std::fmt::Display;
use std::str::{FromStr, Split};

use eliminant_arith::{Context, Integer, Integers, Rationals, Stop};

use crate::read::Source;
use crate::{Layout, Order, Polynomial, Printer};

/// A job is never stored, so only the release that wrote it reads it.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A job that is being read.
pub struct Job<'a> {
    /// What is to be done.
    pub kind: &'a str,
    /// The number of variables.
    pub variables: usize,
    /// The polynomials, in grevlex.
    pub inputs: Vec<Polynomial<Integer>>,
    words: Split<'a, char>,
}

fn names(variables: usize) -> Vec<String> {
    (0..variables).map(|index| format!("x{index}")).collect()
}

fn unreadable() -> Stop {
    Stop::GaveUp(format!("this worker has Eliminant {VERSION}, and got a task of another release"))
}

impl<'a> Job<'a> {
    /// The text of a job. No word has a semicolon or a line end.
    pub fn write(
        kind: &str,
        words: &[&dyn Display],
        variables: usize,
        inputs: &[Polynomial<Integer>],
    ) -> String {
        let (names, mut text) = (names(variables), format!("{VERSION};{kind};{variables}"));
        text.extend(words.iter().map(|word| format!(";{word}")));
        let mut printer = Printer::new(&names);
        text.extend(inputs.iter().map(|input| format!("\n{},", printer.text(&Integers, input))));
        text
    }

    /// Reads all but the words.
    pub fn read(text: &'a str, context: &Context) -> Result<Self, Stop> {
        let (head, body) = text.split_once('\n').ok_or_else(unreadable)?;
        let mut words = head.split(';');
        let (Some(VERSION), Some(kind)) = (words.next(), words.next()) else {
            return Err(unreadable());
        };
        let mut job = Self { kind, variables: 0, inputs: Vec::new(), words };
        job.variables = job.word()?;
        let layout = Layout::new(job.variables, &Order::GREVLEX);
        let inputs = Source::plain(body)
            .polynomials(&Rationals, &names(job.variables), &layout, context)
            .map_err(|error| error.stop().cloned().unwrap_or_else(unreadable))?;
        job.inputs = inputs.iter().map(|input| input.clear_denominators().0).collect();
        Ok(job)
    }

    /// The next word.
    pub fn word<T: FromStr>(&mut self) -> Result<T, Stop> {
        self.words.next().and_then(|word| word.parse().ok()).ok_or_else(unreadable)
    }

    /// The choice that has the next word for its index.
    pub fn choice<T: Copy>(&mut self, choices: &[T]) -> Result<T, Stop> {
        choices.get(self.word::<usize>()?).copied().ok_or_else(unreadable)
    }
}
