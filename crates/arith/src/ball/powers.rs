//! Values of many polynomials over Z in one ball.
//!
//! The powers of the centre serve them all. Each term is computed to the same absolute accuracy, so a
//! small one costs little.

use super::{Ball, SLACK};
use crate::{Dyadic, Integer, Scaled};

fn product([a, b]: &[Dyadic; 2], [c, d]: &[Dyadic; 2]) -> [Dyadic; 2] {
    [
        a.multiply(c).subtract(&b.multiply(d)),
        a.multiply(d).subtract(&Dyadic::default().subtract(&b.multiply(c))),
    ]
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
        let size = ball.size + ball.radius;
        let one = [Dyadic { mantissa: 1.into(), exponent: 0 }, Dyadic::default()];
        let next = |power: &[Dyadic; 2]| {
            Some(product(power, &ball.centre).map(|part| part.truncated(precision)))
        };
        Self {
            values: std::iter::successors(Some(one), next).take(count).collect(),
            sizes: std::iter::successors(Some(1.0.into()), |&power| Some(power * size))
                .take(count)
                .collect(),
            drift: ball.radius / size + Scaled::new(8.0, -(precision as i64)),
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
            return Ball::default();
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
        let radius = each * (polynomial.len() as f64 * (1.0 + SLACK)).into();
        Ball::new(sums.map(|mantissa| Dyadic { mantissa, exponent: unit }), radius)
    }
}
