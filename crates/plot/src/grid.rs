//! A grid of closed cells with rational corners.

use eliminant_arith::big::traits::{Floor, Pow};
use eliminant_arith::big::{common_denominator, numerator};
use eliminant_arith::{Integer, Rational, Scaled};

/// The cells along one axis.
pub const MOST_CELLS: u32 = 1 << 15;

/// An index for each axis, from the low end; the third is zero in a plane.
pub type Cell = [u16; 3];

/// A range that is cut into equal cells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    /// The low end.
    pub low: Rational,
    /// The high end, which is greater.
    pub high: Rational,
    /// From 1 to [`MOST_CELLS`].
    pub cells: u32,
}

impl Axis {
    /// The width of a cell.
    pub fn step(&self) -> Rational {
        (&self.high - &self.low) / Rational::from(self.cells)
    }

    /// The coordinate of a grid line.
    pub fn line(&self, index: u16) -> Rational {
        &self.low + self.step() * Rational::from(index)
    }

    /// Twice the index of the line that `value` is on, or the odd number between those of two lines.
    /// Everything outside the range is −1, or one past the last line.
    pub fn position(&self, value: &Rational) -> i64 {
        let index = (value - &self.low) / self.step();
        let doubled = ((&index).floor() << 1u32) + Integer::from(*index.denominator_ref() != 1u32);
        i64::try_from(&doubled.clamp((-1).into(), (2 * self.cells + 1).into()))
            .expect("it is clamped")
    }

    /// Integers a, b and d such that (a + b·t)/d runs over `radix`^`level` cells for t from 0 to 1,
    /// after `index` such stretches.
    pub fn stretch(&self, index: i64, radix: u32, level: i32) -> [Integer; 3] {
        let width = self.step() * Rational::from(radix).pow(i64::from(level));
        let start = &self.low + &width * Rational::from(index);
        let below = Rational::from(common_denominator([&start, &width]));
        [&start * &below, &width * &below, below].map(|value| numerator(&value))
    }
}

/// The nearest double, to within two roundings.
pub fn double(value: &Rational) -> f64 {
    (Scaled::from_integer(&numerator(value), 0)
        / Scaled::from_integer(&value.denominator_ref().into(), 0))
    .to_f64()
}
