//! The one error type of the library.

use crate::{ReadError, Stop};

/// Why there is no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text is wrong, or too large, at some place.
    #[error("{error}")]
    #[non_exhaustive]
    Read {
        /// Which of the texts it is, from 0.
        text: usize,
        /// The place and the cause.
        error: ReadError,
    },
    /// The arguments make no sense together; the text says why.
    #[error("{0}")]
    Invalid(String),
    /// The work was cancelled, reached a limit, or gave up.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Error {
    /// What stopped the work, whether during reading or later; `None` for bad input.
    pub fn stop(&self) -> Option<&Stop> {
        match self {
            Self::Read { error, .. } => error.stop(),
            Self::Invalid(_) => None,
            Self::Stopped(stop) => Some(stop),
        }
    }
}

#[doc(hidden)]
impl From<eliminant_groebner::Error> for Error {
    fn from(error: eliminant_groebner::Error) -> Self {
        match error {
            eliminant_groebner::Error::Stop(stop) => Self::Stopped(stop),
            other => Self::Invalid(other.to_string()),
        }
    }
}
