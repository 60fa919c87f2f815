//! A polynomial on an interval, by its Bernstein coefficients in fixed point.
//!
//! Their sign changes bound the number of roots, and cutting the interval takes only weighted
//! means, so that the error grows by at most one unit a step.

use eliminant_arith::big::height;
use eliminant_arith::big::traits::{AddMulAssign, DivExact, SignificantBits};
use eliminant_arith::simd::{Instructions, pascal};
use eliminant_arith::{Context, Integer, Stop};

#[derive(Clone)]
pub struct Bernstein {
    pub coefficients: Vec<Integer>,
    /// Each is off by at most this much.
    pub error: u64,
}

impl Bernstein {
    /// (1 − t)ⁿ·f(t / (1 − t)) on [0, 1], whose roots stand for the positive ones of f, scaled so
    /// that the largest coefficient has about `precision` bits.
    pub fn of_positive_roots(polynomial: &[Integer], precision: u64) -> Self {
        let (degree, mut binomial) = (polynomial.len() - 1, Integer::from(1));
        let next = |index: usize| {
            let following =
                (&binomial * Integer::from(degree - index)).div_exact(Integer::from(index + 1));
            std::mem::replace(&mut binomial, following)
        };
        let binomials: Vec<Integer> = (0..=degree).map(next).collect();
        let sizes = polynomial.iter().zip(&binomials).map(|(above, below)| {
            above.significant_bits() as i64 - below.significant_bits() as i64
        });
        let shift = precision as i64 - sizes.max().unwrap_or(0);
        Self {
            coefficients: polynomial
                .iter()
                .zip(&binomials)
                .map(|(above, below)| (above << shift) / below)
                .collect(),
            error: 2,
        }
    }

    /// The sign of a coefficient, if the error leaves no doubt.
    pub fn sign(&self, index: usize) -> Option<bool> {
        let value = &self.coefficients[index];
        (*value.unsigned_abs_ref() > self.error).then(|| *value > 0)
    }

    /// The bits of the largest coefficient that are right.
    pub fn accuracy(&self) -> u64 {
        height(&self.coefficients).saturating_sub(self.error.significant_bits())
    }

    /// The least and the most sign changes that the coefficients in `range` can have.
    pub fn variations(&self, range: std::ops::Range<usize>) -> (usize, usize) {
        let (mut least, mut most, mut last, mut doubts) = (0, 0, None, 0);
        for index in range {
            let Some(sign) = self.sign(index) else {
                doubts += 1;
                continue;
            };
            let change = usize::from(last.is_some_and(|last| last != sign));
            // Between two known signs, the number of changes has a known parity.
            most += if last.is_some() { change + (doubts + 1 - change) / 2 * 2 } else { doubts };
            (least, last, doubts) = (least + change, Some(sign), 0);
        }
        (least, most + doubts)
    }

    /// The parts left and right of `numerator` / 2^`bits`, by de Casteljau's algorithm.
    pub fn cut(self, numerator: &Integer, bits: u64, context: &Context) -> Result<[Self; 2], Stop> {
        let error = self.error + self.coefficients.len() as u64;
        if *numerator == 1u32 && bits == 1 {
            let halves = pascal::halves(Instructions::best(), &self.coefficients, context)?;
            return Ok(halves.map(|coefficients| Self { coefficients, error }));
        }
        let (mut values, mut left, mut step) = (self.coefficients, Vec::new(), Integer::default());
        for length in (1..=values.len()).rev() {
            context.check()?;
            left.push(values[0].clone());
            for index in 1..length {
                let [value, next] =
                    values.get_disjoint_mut([index - 1, index]).expect("they differ");
                step.clone_from(next);
                step -= &*value;
                *value <<= bits;
                value.add_mul_assign(&step, numerator);
                *value >>= bits;
            }
        }

        Ok([Self { coefficients: left, error }, Self { coefficients: values, error }])
    }
}
