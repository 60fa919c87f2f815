//! The ways in which a computation ends early.

use eliminant_arith::Stop;

/// Why there is no basis.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// A limit was reached.
    #[error(transparent)]
    Stop(#[from] Stop),
    /// FGLM was asked for, on an ideal that it does not apply to.
    #[error("the method fglm needs finitely many solutions, but they have dimension {0}")]
    PositiveDimension(usize),
    /// The work passed [`crate::Options::budget`].
    #[error("the budget of this attempt is spent")]
    OverBudget,
}

/// [`Error`], or a setback that a caller inside this crate recovers from.
#[derive(Debug)]
pub enum Halt {
    Error(Error),
    /// A monomial outgrew its layout; start again with a wider one.
    Overflow,
    /// A replay left its trace; one of the primes is unlucky.
    Diverged,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Error(stop.into())
    }
}

impl Halt {
    /// The error of a computation that has dealt with its own setbacks.
    pub fn into_error(self) -> Error {
        match self {
            Self::Error(error) => error,
            setback => unreachable!("{setback:?} is handled where it arises"),
        }
    }
}
