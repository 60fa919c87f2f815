//! What went wrong in a text, and where.

use std::fmt;

use eliminant_arith::Stop;

/// The characters shown on each side of a fault.
const EXCERPT_RADIUS: usize = 36;

/// A fault at a byte offset. Lines are counted only when one is reported.
#[derive(Clone, Debug)]
pub struct Fault(Box<(usize, Result<String, Stop>)>);

impl Fault {
    pub fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self(Box::new((offset, Ok(message.into()))))
    }

    pub fn stop(offset: usize, stop: Stop) -> Self {
        Self(Box::new((offset, Err(stop))))
    }

    /// The same fault at another offset.
    pub fn moved(self, place: impl FnOnce(usize) -> usize) -> Self {
        Self(Box::new((place(self.0.0), self.0.1)))
    }

    pub fn locate(self, text: &str) -> ReadError {
        let (offset, cause) = *self.0;
        let (before, after) = text.split_at(offset);
        let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let before = before[line_start..].trim_start_matches('\u{feff}');
        let column = before.chars().count() + 1;
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let mut excerpt = String::from(if column > EXCERPT_RADIUS + 1 { "…" } else { "" });
        excerpt.extend(before.chars().skip((column - 1).saturating_sub(EXCERPT_RADIUS)).map(shown));
        let caret = excerpt.chars().count();
        let mut rest = after.chars().take_while(|c| !matches!(c, '\n' | '\r'));
        excerpt.extend(rest.by_ref().take(EXCERPT_RADIUS).map(shown));
        excerpt.extend(rest.next().map(|_| '…'));
        ReadError(Box::new(Located { line: breaks + 1, column, excerpt, caret, cause }))
    }
}

/// Shortens user text for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_RADIUS) {
        Some((end, _)) => format!("`{}…`", &text[..end]),
        None => format!("`{text}`"),
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Located {
    line: usize,
    column: usize,
    excerpt: String,
    caret: usize,
    cause: Result<String, Stop>,
}

/// A text could not be read. It displays as the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError(Box<Located>);

impl ReadError {
    /// A fault at a byte offset of a text, for the readers of other crates of the engine.
    #[doc(hidden)]
    pub fn at(text: &str, offset: usize, message: String) -> Self {
        Fault::syntax(offset, message).locate(text)
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The limit that was reached, if the text is too large rather than wrong.
    pub fn stop(&self) -> Option<&Stop> {
        self.0.cause.as_ref().err()
    }

    /// Two lines: the text around the fault, and a caret under it.
    pub fn excerpt(&self) -> String {
        format!("{}\n{}^", self.0.excerpt, " ".repeat(self.0.caret))
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}, column {}: ", self.line(), self.column())?;
        match &self.0.cause {
            Ok(message) => formatter.write_str(message),
            Err(stop) => stop.fmt(formatter),
        }
    }
}

impl std::error::Error for ReadError {}

/// A text was read, but probably not as it was meant. It displays as the place and the two readings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    text: usize,
    doubt: ReadError,
}

impl Warning {
    pub(super) fn new(text: usize, doubt: ReadError) -> Self {
        Self { text, doubt }
    }

    /// Which of the texts it is about, from 0.
    pub fn text(&self) -> usize {
        self.text
    }

    /// The line, from 1.
    pub fn line(&self) -> usize {
        self.doubt.line()
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.doubt.column()
    }

    /// Two lines: the text around the place, and a caret under it.
    pub fn excerpt(&self) -> String {
        self.doubt.excerpt()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.doubt.fmt(formatter)
    }
}
