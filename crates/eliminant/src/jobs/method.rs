//! The algorithms that can be asked for by name.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// How a result is found. Only an approximate GCD can depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Whichever is expected to be fastest.
    #[default]
    Auto,
    /// F4 alone: the order changes by a homogeneous run, driven by the Hilbert series.
    F4,
    /// F4 in grevlex, then FGLM. The solutions must be finitely many.
    Fglm,
    /// Sasaki's remainder sequences, and then F4 from what they found.
    Prs,
    /// Over Q only: F4 in finite precision, from which the exact result is recovered. For solving,
    /// paths in floating point, with a proof for each solution.
    Numeric,
    /// For eliminating only: a resultant, where it can be proved to generate the ideal.
    Resultant,
    /// For eliminating only: interpolation of an ideal's one generator.
    Interpolation,
    /// For approximate GCDs only: Nagasaka's lattices.
    Digitwise,
    /// For Boolean bases only: find all zeros, and interpolate.
    Zeros,
    /// For puzzles only: Boolean bases in place of the placements of each digit.
    Groebner,
    /// For solving only: the roots of the exact representation.
    Exact,
}

impl Method {
    pub(crate) fn of_engine(self) -> Result<eliminant_elimination::Method, Error> {
        use eliminant_elimination::Method as Engine;
        Ok(match self {
            Self::Auto => Engine::Auto,
            Self::F4 => Engine::Basis(eliminant_groebner::Method::F4),
            Self::Fglm => Engine::Basis(eliminant_groebner::Method::Fglm),
            Self::Prs => Engine::Prs,
            Self::Numeric => Engine::Basis(eliminant_groebner::Method::Auto),
            Self::Resultant => Engine::Resultant,
            Self::Interpolation => Engine::Interpolation,
            Self::Digitwise | Self::Zeros | Self::Groebner | Self::Exact => {
                return Err(Error::Invalid(format!(
                    "the method {self} is not one for bases over a field"
                )));
            }
        })
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Method {
    type Err = Error;

    /// Reads a name as it displays.
    fn from_str(name: &str) -> Result<Self, Error> {
        use Method::*;
        let all = [
            Auto,
            F4,
            Fglm,
            Prs,
            Numeric,
            Resultant,
            Interpolation,
            Digitwise,
            Zeros,
            Groebner,
            Exact,
        ];
        all.into_iter().find(|method| method.to_string() == name).ok_or_else(|| {
            let names = all.map(|method| method.to_string()).join(", ");
            Error::Invalid(format!("`{}` is no method; there are {names}", name.escape_debug()))
        })
    }
}
