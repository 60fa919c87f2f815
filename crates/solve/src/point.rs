//! Where a solution is.

use eliminant_euclid::roots::Interval;

/// The real and imaginary sides of a rectangle. A side of no length is exact.
pub type Coordinate = [Interval; 2];

/// A box with exactly one solution.
#[derive(Clone, Debug)]
pub struct Point {
    /// A rectangle for each variable.
    pub coordinates: Vec<Coordinate>,
    /// Whether the solution is real.
    pub is_real: bool,
    /// Its multiplicity.
    pub multiplicity: u32,
}
