//! The library's errors as Python's exceptions.

use eliminant::{Error, Stop};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::{PyErr, import_exception};

import_exception!(eliminant._errors, InputError);
import_exception!(eliminant._errors, GaveUpError);
import_exception!(eliminant._errors, LimitError);
import_exception!(eliminant._errors, TimeLimitError);
import_exception!(eliminant._errors, MemoryLimitError);

pub fn invalid(cause: impl Into<String>) -> PyErr {
    InputError::new_err(cause.into())
}

pub fn exception(error: Error) -> PyErr {
    let message = match &error {
        Error::Read { text, error, .. } => {
            format!("input {}, {error}\n  {}", text + 1, error.excerpt().replace('\n', "\n  "))
        }
        other => other.to_string(),
    };
    match (error.stop(), &error) {
        (None, Error::Read { error, .. }) => {
            InputError::new_err((message, error.line(), error.column()))
        }
        (None, _) => invalid(message),
        (Some(Stop::Cancelled), _) => PyKeyboardInterrupt::new_err(()),
        (Some(Stop::GaveUp(_)), _) => GaveUpError::new_err(message),
        (Some(stop @ Stop::Timeout(_)), _) => TimeLimitError::new_err(stop.to_string()),
        (Some(stop @ Stop::Memory(_)), _) => MemoryLimitError::new_err(stop.to_string()),
        (Some(_), _) => LimitError::new_err(message),
    }
}

/// Parses the name of a method, an order or the like.
pub fn parsed<T: std::str::FromStr<Err: ToString>>(text: &str) -> Result<T, PyErr> {
    text.parse().map_err(|error: T::Err| invalid(error.to_string()))
}
