//! Where a real root is.

use eliminant_arith::Rational;

/// A closed interval with exactly one root. It is a single point, or neither end is a root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    /// The lower end.
    pub low: Rational,
    /// The upper end.
    pub high: Rational,
}
