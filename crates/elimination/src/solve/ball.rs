//! Values of polynomials over Z in a disk of the complex plane, with proved radii.
//!
//! The powers of the centre serve all polynomials of a representation. Each term is computed to
//! the same absolute accuracy, so a small one costs little.

use eliminant_arith::big::numerator;
use eliminant_arith::{Dyadic, Integer, Rational, Scaled};
use eliminant_euclid::roots::Interval;

/// Covers the rounding in sums of up to 2²⁰ magnitudes, each a product of as many.
const SLACK: f64 = 1.0 + 1e-6;

/// A closed disk.
#[derive(Clone)]
pub struct Ball {
    centre: [Dyadic; 2],
    pub radius: Scaled,
}

fn length([real, imaginary]: &[Dyadic; 2]) -> Scaled {
    let [real, imaginary] = [real, imaginary].map(Dyadic::scaled);
    (real * real + imaginary * imaginary).sqrt()
}

fn product([a, b]: &[Dyadic; 2], [c, d]: &[Dyadic; 2]) -> [Dyadic; 2] {
    [
        a.multiply(c).subtract(&b.multiply(d)),
        a.multiply(d).subtract(&Dyadic::default().subtract(&b.multiply(c))),
    ]
}

fn dyadic(value: &Rational, precision: u64) -> Dyadic {
    let whole = |mantissa: Integer| Dyadic { mantissa, exponent: 0 };
    whole(numerator(value)).divide(&whole(value.denominator_ref().into()), precision)
}

/// A bound on the relative error of a few operations at this precision.
fn rounding(precision: u64) -> Scaled {
    Scaled::new(8.0, -(precision as i64))
}

impl Ball {
    /// A ball that holds the given disk.
    pub fn around(centre: [&Rational; 2], radius: &Rational, precision: u64) -> Self {
        let centre = centre.map(|part| dyadic(part, precision));
        let radius =
            (dyadic(radius, 64).scaled() + length(&centre) * rounding(precision)) * SLACK.into();
        Self { centre, radius }
    }

    /// How many leading bits of the centre are right; negative if the ball may hold zero.
    pub fn accuracy(&self) -> f64 {
        match length(&self.centre) {
            Scaled::ZERO => -1.0,
            length => (length / self.radius).log2() - 1.0,
        }
    }

    /// The quotient by a ball of positive accuracy.
    pub fn divide(&self, divisor: &Self, precision: u64) -> Self {
        let [real, imaginary] = &divisor.centre;
        let conjugate = [real.clone(), Dyadic::default().subtract(imaginary)];
        let [norm, _] = product(&divisor.centre, &conjugate);
        let centre = product(&self.centre, &conjugate).map(|part| part.divide(&norm, precision));
        let spread = (self.radius + length(&centre) * divisor.radius)
            / (length(&divisor.centre) - divisor.radius);
        Self { radius: (spread + length(&centre) * rounding(precision)) * SLACK.into(), centre }
    }

    /// The sides of a square around the ball. Its corners have about `bits` bits, or fewer if the
    /// ball is less accurate.
    pub fn sides(&self, bits: u64) -> [Interval; 2] {
        let unit = (self.radius + length(&self.centre) * Scaled::new(1.0, -(bits as i64))).log2();
        // A ball without extent is the number zero.
        let unit = if unit.is_finite() { unit.ceil() as i64 + 1 } else { 0 };
        self.centre.each_ref().map(|part| {
            let floor = &part.mantissa << (part.exponent - unit);
            let end = |offset: i32| Rational::from(&floor + Integer::from(offset)) << unit;
            Interval { low: end(-1), high: end(2) }
        })
    }
}

/// The powers of a ball's centre.
pub struct Powers {
    values: Vec<[Dyadic; 2]>,
    /// Bounds on the powers of all its points.
    sizes: Vec<Scaled>,
    /// What each factor adds to the error of a power, relative to that bound.
    drift: Scaled,
    precision: u64,
}

impl Powers {
    /// The first `count` powers, for a ball that is not the number zero.
    pub fn new(ball: &Ball, count: usize, precision: u64) -> Self {
        let size = length(&ball.centre) + ball.radius;
        let one = [Dyadic { mantissa: 1.into(), exponent: 0 }, Dyadic::default()];
        let next = |power: &[Dyadic; 2]| {
            Some(product(power, &ball.centre).map(|part| part.truncated(precision)))
        };
        Self {
            values: std::iter::successors(Some(one), next).take(count).collect(),
            sizes: std::iter::successors(Some(1.0.into()), |&power| Some(power * size))
                .take(count)
                .collect(),
            drift: ball.radius / size + rounding(precision),
            precision,
        }
    }

    /// A ball that holds the values of a polynomial with at most as many coefficients.
    pub fn evaluate(&self, polynomial: &[Integer]) -> Ball {
        let bounds: Vec<Scaled> = polynomial
            .iter()
            .zip(&self.sizes)
            .map(|(value, &size)| Scaled::from_integer(value, 0).abs() * size)
            .collect();
        let reach = bounds.iter().fold(Scaled::ZERO, |sum, &bound| sum + bound);
        if reach == Scaled::ZERO {
            return Ball { centre: Default::default(), radius: reach };
        }
        let (unit, mut sums) =
            (reach.log2() as i64 - self.precision as i64, [Integer::default(), Integer::default()]);
        for ((value, power), bound) in polynomial.iter().zip(&self.values).zip(bounds) {
            // With these bits in both factors, or with none, a term is off by under two units.
            let bits = bound.log2() - unit as f64 + 4.0;
            if bits < 4.0 {
                continue;
            }
            let value = Dyadic::leading(value, 0, bits as u64);
            for (sum, part) in sums.iter_mut().zip(power).filter(|(_, part)| part.mantissa != 0u32)
            {
                let term =
                    value.multiply(&Dyadic::leading(&part.mantissa, part.exponent, bits as u64));
                *sum += term.mantissa << (term.exponent - unit);
            }
        }
        let each = reach * self.drift + Scaled::new(3.0, unit);
        Ball {
            centre: sums.map(|mantissa| Dyadic { mantissa, exponent: unit }),
            radius: each * (polynomial.len() as f64 * SLACK).into(),
        }
    }
}
