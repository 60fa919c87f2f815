//! Real and complex numbers that carry a proved bound on their error.
//!
//! A ball keeps only the limbs that its radius leaves meaningful, so work gets cheaper as digits
//! are lost. A real ball pays nothing for its imaginary part.

mod columns;
mod powers;

use crate::big::numerator;
use crate::big::traits::One;
use crate::{Dyadic, Field, Integer, Rational, Ring, Scaled};
use columns::{Columns, LIMB};
pub use powers::Powers;

/// Limbs are dropped from this many bits below the radius. With up to 2¹⁶ limbs in a factor, a
/// complex product then errs by less than 2⁻²¹ of the radius.
const GUARD_BITS: i64 = 40;
/// The share of the radius that covers that, and the rounding of the radius itself.
const SLACK: f64 = 1.0 / (1 << 20) as f64;

/// A closed disk in the complex plane.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ball {
    /// The exponents are multiples of a limb.
    centre: [Dyadic; 2],
    /// The magnitude of the centre.
    size: Scaled,
    radius: Scaled,
}

impl Ball {
    fn new(centre: [Dyadic; 2], radius: Scaled) -> Self {
        let centre = centre.map(|Dyadic { mantissa, exponent }| {
            let excess = exponent.rem_euclid(LIMB);
            Dyadic { mantissa: mantissa << excess, exponent: exponent - excess }
        });
        let size = match centre.each_ref().map(Dyadic::scaled) {
            [real, Scaled::ZERO] => real.abs(),
            [real, imaginary] => (real * real + imaginary * imaginary).sqrt(),
        };
        Self { centre, size, radius }
    }

    /// The real and imaginary parts of the centre.
    pub fn centre(&self) -> [Rational; 2] {
        self.centre.each_ref().map(|part| Rational::from(&part.mantissa) << part.exponent)
    }

    /// The magnitude of the centre, to 50 bits.
    pub fn size(&self) -> Scaled {
        self.size
    }

    /// The radius.
    pub fn radius(&self) -> Scaled {
        self.radius
    }

    /// The leading bits of the centre that are right; more than any precision if it is exact.
    pub fn accuracy(&self) -> f64 {
        if self.radius == Scaled::ZERO { f64::INFINITY } else { (self.size / self.radius).log2() }
    }

    /// False only if zero lies outside, and by a margin.
    pub fn may_be_zero(&self) -> bool {
        self.size <= self.radius * 2.0.into()
    }

    /// The integers nearest to the parts of the centre times 2^`shift`.
    pub fn rounded(&self, shift: i64) -> [Integer; 2] {
        self.centre.clone().map(|part| Dyadic { exponent: part.exponent + shift, ..part }.round())
    }

    /// The ends of the sides of a square around the ball. They have about `bits` bits, or fewer if
    /// the ball is less accurate. Far more accurate balls around one number all but surely give the
    /// same square, since no simple number is near a point where the rounding changes.
    pub fn sides(&self, bits: u64) -> [[Rational; 2]; 2] {
        let unit = (self.radius + self.size * Scaled::new(1.0, -(bits as i64))).log2();
        // A ball without extent is the number zero.
        let unit = if unit.is_finite() {
            (unit + std::f64::consts::FRAC_1_PI).ceil() as i64 + 1
        } else {
            0
        };
        self.rounded(-unit).map(|nearest| {
            [-1, 1].map(|offset| Rational::from(&nearest + Integer::from(offset)) << unit)
        })
    }

    /// The number with these real and imaginary parts.
    pub fn point(parts: [Scaled; 2]) -> Self {
        let exact = |part: Scaled| match part {
            Scaled::ZERO => Dyadic::default(),
            _ => Dyadic {
                mantissa: part.round(52 - part.exponent()),
                exponent: part.exponent() - 52,
            },
        };
        Self::new(parts.map(exact), Scaled::ZERO)
    }

    /// The parts of the centre, to 50 bits.
    pub fn parts(&self) -> [Scaled; 2] {
        self.centre.each_ref().map(Dyadic::scaled)
    }

    /// The greatest magnitude of a point, to 50 bits.
    pub fn reach(&self) -> Scaled {
        self.size + self.radius
    }

    /// The distance of the centres, to 50 bits.
    pub fn distance(&self, other: &Self) -> Scaled {
        let [across, up] =
            [0, 1].map(|part| self.centre[part].subtract(&other.centre[part]).scaled());
        (across * across + up * up).sqrt()
    }

    /// The ball of this radius around the same centre.
    #[must_use]
    pub fn with_radius(self, radius: Scaled) -> Self {
        Self { radius, ..self }
    }

    /// The ball times 2^`shift`.
    #[must_use]
    pub fn shifted(self, shift: i64) -> Self {
        let centre = self.centre.map(|part| Dyadic { exponent: part.exponent + shift, ..part });
        Self::new(centre, self.radius * Scaled::new(1.0, shift))
    }

    /// The mirror image in the real line.
    #[must_use]
    pub fn conjugate(mut self) -> Self {
        self.centre[1].mantissa *= Integer::from(-1);
        self
    }

    /// The ball around the real part of the centre.
    #[must_use]
    pub fn real_part(self) -> Self {
        let [real, _] = self.centre;
        Self::new([real, Dyadic::default()], self.radius)
    }

    /// The integer in the ball, if the ball is far too small to hold one by chance.
    pub fn integer(&self) -> Option<Integer> {
        let [nearest, _] = self.rounded(0);
        let off = self.centre[0].subtract(&whole(nearest.clone())).scaled().abs()
            + self.centre[1].scaled().abs();
        (self.radius.exponent() < -8 && off <= self.radius * 2.0.into()).then_some(nearest)
    }
}

fn whole(mantissa: Integer) -> Dyadic {
    Dyadic { mantissa, exponent: 0 }
}

/// A sum of products of balls.
#[derive(Clone, Debug, Default)]
pub struct BallSum {
    parts: [Columns; 2],
    radius: Scaled,
    terms: u32,
    /// The sum of the magnitudes of the products.
    pub reach: Scaled,
}

/// A closed disk with rational data.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disk {
    /// The real and imaginary parts of the centre.
    pub centre: [Rational; 2],
    /// The radius.
    pub radius: Rational,
}

/// Balls whose operations round to this many bits.
#[derive(Clone, Copy, Debug)]
pub struct Balls(pub u64);

impl Balls {
    fn rounding(self) -> Scaled {
        Scaled::new(1.0, -(self.0 as i64))
    }

    /// A ball that holds the disk.
    pub fn around(self, Disk { centre, radius }: &Disk) -> Ball {
        let near = |value: &Rational| {
            whole(numerator(value)).divide(&whole(value.denominator_ref().into()), self.0 + 4)
        };
        let ball = Ball::new(centre.each_ref().map(near), Scaled::ZERO);
        Ball { radius: near(radius).scaled() * 2.0.into() + ball.size * self.rounding(), ..ball }
    }
}

impl Ring for Balls {
    type Element = Ball;
    type Sum = BallSum;

    #[inline]
    fn accumulate(&self, sum: &mut BallSum, left: &Ball, right: &Ball) {
        if self.is_zero(left) || self.is_zero(right) {
            return;
        }
        let reach = left.size * right.size;
        sum.reach = sum.reach + reach;
        sum.radius = sum.radius
            + left.size * right.radius
            + left.radius * (right.size + right.radius)
            + reach * self.rounding();
        sum.terms += 1;
        let cut = (sum.radius.exponent() - GUARD_BITS).div_euclid(LIMB) - 1;
        let ([a, b], [c, d], [real, imaginary]) = (&left.centre, &right.centre, &mut sum.parts);
        real.add_product(a, c, false, cut);
        if b.mantissa != 0u32 || d.mantissa != 0u32 {
            real.add_product(b, d, true, cut);
            imaginary.add_product(a, d, false, cut);
            imaginary.add_product(b, c, false, cut);
        }
    }

    fn take(&self, sum: &mut BallSum) -> Ball {
        let (radius, terms) = (std::mem::take(&mut sum.radius), std::mem::take(&mut sum.terms));
        if terms == 0 {
            return Ball::default();
        }
        sum.reach = Scaled::ZERO;
        let cut = (radius.exponent() - GUARD_BITS / 2 - 2).div_euclid(LIMB);
        let centre = sum.parts.each_mut().map(|part| part.take(cut));
        Ball::new(centre, radius * (1.0 + f64::from(terms + 1) * SLACK).into())
    }

    fn integer(&self, value: &Integer) -> Ball {
        Ball::new([whole(value.clone()), Dyadic::default()], Scaled::ZERO)
    }

    #[inline]
    fn is_zero(&self, value: &Ball) -> bool {
        value.size == Scaled::ZERO && value.radius == Scaled::ZERO
    }

    fn add(&self, left: &Ball, right: &Ball) -> Ball {
        let (mut sum, one) = (BallSum::default(), self.one());
        [left, right].into_iter().for_each(|term| self.accumulate(&mut sum, term, &one));
        self.take(&mut sum)
    }

    fn negate(&self, value: &Ball) -> Ball {
        let centre =
            value.centre.each_ref().map(|part| Dyadic { mantissa: -&part.mantissa, ..*part });
        Ball { centre, ..*value }
    }

    fn multiply(&self, left: &Ball, right: &Ball) -> Ball {
        let mut sum = BallSum::default();
        self.accumulate(&mut sum, left, right);
        self.take(&mut sum)
    }
}

impl Field for Balls {
    /// A ball that may be zero gives one that is too large to decide anything.
    fn inverse(&self, value: &Ball) -> Ball {
        if value.may_be_zero() {
            return Ball::new(
                [whole(Integer::ONE), Dyadic::default()],
                Scaled::new(1.0, 4 * self.0 as i64),
            );
        }
        let [real, imaginary] = &value.centre;
        let opposite = Dyadic { mantissa: -&imaginary.mantissa, ..*imaginary };
        let norm = real.multiply(real).subtract(&imaginary.multiply(&opposite));
        let centre = [real, &opposite].map(|part| part.divide(&norm, self.0 + 4));
        let spread = value.radius / (value.size - value.radius) + self.rounding();
        Ball::new(centre, spread / value.size * (1.0 + SLACK).into())
    }
}

#[test]
fn balls_hold_the_exact_results_of_long_chains() {
    use crate::big::traits::Reciprocal;
    type Exact = [Rational; 2];
    let times = |[a, b]: &Exact, [c, d]: &Exact| [a * c - b * d, a * d + b * c];
    let mut random = crate::Random::with_seed(1);
    for (bits, is_complex) in [(70, false), (200, true), (700, false), (6500, true)] {
        let balls = Balls(bits);
        let mut fresh = || {
            let mut part = |is_used: bool| {
                Rational::from_signeds(random.i64(..) * i64::from(is_used), random.i64(1..))
                    << random.i64(-200..200)
            };
            let centre = [part(true), part(is_complex)];
            (balls.around(&Disk { centre: centre.clone(), radius: 0.into() }), centre)
        };
        let (mut ball, mut exact) = fresh();
        for step in 0..30 {
            let (other, [c, d]) = fresh();
            (ball, exact) = match step % 3 {
                0 => (balls.subtract(&ball, &other), [&exact[0] - c, &exact[1] - d]),
                1 => (balls.multiply(&ball, &other), times(&exact, &[c, d])),
                _ => {
                    let scale = (&exact[0] * &exact[0] + &exact[1] * &exact[1]).reciprocal();
                    (balls.inverse(&ball), [&exact[0] * &scale, -&exact[1] * &scale])
                }
            };
            let shift = 40 - ball.radius.exponent();
            let radius = Rational::from(ball.radius.round(shift)) >> shift;
            let off = [0, 1].map(|part| &ball.centre()[part] - &exact[part]);
            assert!(&off[0] * &off[0] + &off[1] * &off[1] <= &radius * &radius);
            assert!(ball.accuracy() > bits as f64 - 20.0);
        }
    }
}
