//! Failures, with their messages and exit statuses.

use std::io;

use crate::{Error, Stop};

const GAVE_UP: i32 = 1;
const BAD_INPUT: i32 = 2;
const LIMIT: i32 = 3;
const INTERRUPTED: i32 = 130;

pub struct Failure {
    pub status: i32,
    /// Empty if there is nothing to say.
    pub message: String,
}

impl Failure {
    pub fn bad_input(message: String) -> Self {
        Self { status: BAD_INPUT, message }
    }

    /// A reader that closes the pipe has all that it wants, so that is no failure.
    pub fn writing(place: &str, error: io::Error) -> Self {
        if let Some(stop) = error.get_ref().and_then(|inner| inner.downcast_ref::<Stop>()) {
            return stop.clone().into();
        }
        let message = format!("cannot write {place}: {error}");
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { status: 0, message: String::new() },
            io::ErrorKind::StorageFull
            | io::ErrorKind::QuotaExceeded
            | io::ErrorKind::FileTooLarge => Self { status: LIMIT, message },
            _ => Self::bad_input(message),
        }
    }

    /// A fault in the text called `label`.
    pub fn reading(label: &str, error: &crate::ReadError) -> Self {
        let excerpt = error.excerpt().replace('\n', "\n  ");
        let message = match excerpt.trim() {
            "^" => format!("{label}, {error}"),
            _ => format!("{label}, {error}\n  {excerpt}"),
        };
        match error.stop() {
            None => Self::bad_input(message),
            Some(Stop::Size(_)) => Self { status: LIMIT, message },
            Some(stop) => stop.clone().into(),
        }
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        let (status, option) = match stop {
            Stop::Cancelled => (INTERRUPTED, ""),
            Stop::GaveUp(_) => (GAVE_UP, ""),
            Stop::Timeout(_) => (LIMIT, " (--timeout)"),
            Stop::Memory(_) => (LIMIT, " (--max-memory)"),
            _ => (LIMIT, ""),
        };
        Self { status, message: format!("{stop}{option}") }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        error.stop().map_or_else(|| Self::bad_input(error.to_string()), |stop| stop.clone().into())
    }
}
