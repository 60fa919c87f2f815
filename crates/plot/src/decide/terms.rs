//! A polynomial on a box, term by term in doubles. For a sparse one of high degree, intervals on these
//! terms cost far less than Bernstein's form.

use std::array::from_fn;

use eliminant_arith::Scaled;

use super::bernstein::Sides;
use super::mask::{Mask, PARTS, indices};
use crate::Whole;

/// A positive multiple whose magnitudes add up to one, in variables that are scaled to at most one.
pub struct Terms {
    pub coefficients: Vec<f64>,
    /// The ends of each variable.
    pub ends: Vec<[f64; 2]>,
}

impl Terms {
    pub fn new(polynomial: &Whole, sides: Sides) -> Self {
        let mut terms: Vec<_> =
            polynomial.coefficients().iter().map(|value| Scaled::from_integer(value, 0)).collect();
        let ends = sides.iter().enumerate().map(|(axis, (length, [start, width, below]))| {
            let [low, high, below] =
                [start, &(start + width), below].map(|value| Scaled::from_integer(value, 0));
            let reach = if low.abs() > high.abs() { low.abs() } else { high.abs() };
            let powers: Vec<_> = std::iter::successors(Some(Scaled::from(1.0)), |&power| {
                Some(power * (reach / below))
            })
            .take(*length)
            .collect();
            terms
                .iter_mut()
                .zip(polynomial.exponents_of(axis))
                .for_each(|(term, exponent)| *term = *term * powers[exponent as usize]);
            [low, high].map(|end| (end / reach).to_f64())
        });
        let (ends, size) =
            (ends.collect(), terms.iter().fold(Scaled::ZERO, |sum, term| sum + term.abs()));
        Self { coefficients: terms.into_iter().map(|term| (term / size).to_f64()).collect(), ends }
    }

    /// Those of `parts` that are positive throughout, and those that are negative. `rounding` bounds
    /// the relative error of a term.
    pub fn signs(&self, polynomial: &Whole, parts: Mask, rounding: f64) -> [Mask; 2] {
        let power = |[low, high]: [f64; 2], exponent: u32, part: usize| {
            let [from, to] = [0, 1].map(|side| {
                low + (high - low) * (part + side) as f64 / PARTS as f64
                    + [-8.0, 8.0][side] * f64::EPSILON
            });
            let [first, last] = [from, to].map(|end| end.powi(exponent as i32));
            let has_minimum = exponent > 0 && exponent.is_multiple_of(2) && from * to <= 0.0;
            [if has_minimum { 0.0 } else { first.min(last) }, first.max(last)]
        };
        let slabs = |monomial| {
            let exponents = polynomial.layout().exponents(monomial);
            self.ends
                .iter()
                .zip(exponents)
                .map(|(&ends, exponent)| from_fn(|part| power(ends, exponent, part)))
                .collect()
        };
        let (slabs, mut signs): (Vec<Vec<[[f64; 2]; PARTS]>>, _) =
            (polynomial.monomials().map(slabs).collect(), [Mask::default(); 2]);
        for bit in parts.bits() {
            let (part, mut sum, mut size) = (indices(bit, self.ends.len()), [0.0; 2], 0.0);
            for (&coefficient, slabs) in self.coefficients.iter().zip(&slabs) {
                let [low, high] =
                    slabs.iter().zip(part).fold([coefficient; 2], |[a, b], (slab, index)| {
                        let [c, d] = slab[index];
                        [
                            (a * c).min(a * d).min((b * c).min(b * d)),
                            (a * c).max(a * d).max((b * c).max(b * d)),
                        ]
                    });
                (sum, size) = ([sum[0] + low, sum[1] + high], size + high.max(-low));
            }
            // The last summand covers what underflows.
            let error = size * (rounding + slabs.len() as f64 * f64::EPSILON) + 1e-290;
            signs
                .iter_mut()
                .zip([sum[0] > error, sum[1] < -error])
                .filter(|(_, holds)| *holds)
                .for_each(|(mask, _)| mask.insert(bit));
        }
        signs
    }
}
