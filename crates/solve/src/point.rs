//! Where a solution is. Both routes turn balls into boxes here, so that they give the same ones.

use eliminant_arith::big::simplest_between;
use eliminant_arith::big::traits::{One, SignificantBits};
use eliminant_arith::{Ball, Balls, Disk, Rational, Ring};
use eliminant_euclid::roots::Interval;

/// Coordinates get at least this many bits, which shows fractions of about 50 bits in each part.
const LEAST_BITS: u64 = 128;
/// A fraction is tested if it is this many bits nearer than chance would have it.
pub const SURPRISE_BITS: u64 = 24;
/// A ball has this many bits more than its box, which then does not depend on the route.
const STEADY_BITS: u64 = 30;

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

impl Point {
    /// The point, after its conjugate if that is another.
    pub(crate) fn with_conjugate(
        mut coordinates: Vec<Coordinate>,
        is_real: bool,
        multiplicity: u32,
    ) -> Vec<Self> {
        let mirrored = |[real, Interval { low, high }]: &Coordinate| {
            [real.clone(), Interval { low: -high, high: -low }]
        };
        if is_real {
            coordinates.iter_mut().for_each(|[_, imaginary]| *imaginary = exactly(0.into()));
        }
        let conjugate = (!is_real).then(|| coordinates.iter().map(mirrored).collect());
        conjugate
            .into_iter()
            .chain([coordinates])
            .map(|coordinates| Self { coordinates, is_real, multiplicity })
            .collect()
    }
}

pub fn exactly(value: Rational) -> Interval {
    Interval { low: value.clone(), high: value }
}

pub fn exact_coordinate(value: Rational) -> Coordinate {
    [value, Rational::default()].map(exactly)
}

/// The bits at which a coordinate of `bits` is searched for a fraction.
pub fn testing_bits(bits: u64) -> u64 {
    bits.max(LEAST_BITS) + 5
}

/// The bits that the ball of such a coordinate needs.
pub fn accurate_bits(bits: u64) -> u64 {
    testing_bits(bits) + STEADY_BITS
}

/// The bits to add to a `precision` that gave this value, if it is short of the `wanted` ones.
pub fn lacking(value: &Ball, wanted: u64, precision: u64) -> Option<u64> {
    match if value.may_be_zero() { 0.0 } else { value.accuracy() - 1.0 } {
        ..=2.0 => Some(precision),
        accuracy => (accuracy < wanted as f64).then(|| wanted - accuracy as u64 + 32),
    }
}

/// A square whose sides are at most 2^−`bits` of an accurate value.
pub fn sides(value: &Ball, bits: u64) -> Coordinate {
    // The ends of a side are two units apart, and a unit is up to five times what the bits ask.
    value.sides(bits + 4).map(|[low, high]| Interval { low, high })
}

/// False only if the number is outside the ball.
pub fn may_be(ball: &Ball, value: &Rational) -> bool {
    let balls = Balls(ball.accuracy().clamp(0.0, 1e9) as u64 + 64);
    balls
        .subtract(
            ball,
            &balls.around(&Disk { centre: [value.clone(), 0.into()], radius: 0.into() }),
        )
        .may_be_zero()
}

/// The fraction that a value seems to be.
pub fn suspect(value: &Ball, bits: u64) -> Option<Rational> {
    let [[low, high], [below, above]] = value.sides(bits);
    if below > 0u32 || above < 0u32 {
        return None;
    }
    let simplest = simplest_between(&low, &high);
    let chance =
        (high - low) << (2 * simplest.denominator_ref().significant_bits() + SURPRISE_BITS);
    (simplest == 0u32 || chance < Rational::ONE).then_some(simplest)
}
