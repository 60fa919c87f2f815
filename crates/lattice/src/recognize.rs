//! Finds a polynomial for a number from its digits, after Kannan, Lenstra and Lovász, "Polynomial
//! factorization and nonrandomness of bits of algebraic and some transcendental numbers".

use eliminant_arith::big::traits::{Abs, DivRound};
use eliminant_arith::big::traits::{One, SignificantBits};
use eliminant_arith::big::{RoundingMode::Nearest, height, numerator};
use eliminant_arith::{Context, Integer, Rational, Stop};

use crate::reduce_roughly;

/// A polynomial counts only if it is this much shorter than the digits that it explains.
const MARGIN_BITS: f64 = 10.0;

/// The coefficients, from the constant one up, of a polynomial of least degree that certainly has
/// a root within `radius` of `value`, and is too short for that to be chance.
pub fn recognize(
    value: &Rational,
    radius: &Rational,
    most_degree: usize,
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    assert!(*radius > 0u32);
    // The roots of short polynomials crowd between −1 and 1, so that is where digits are counted.
    let is_large = value.abs() > 1u32;
    let (point, scale) = if is_large {
        (Rational::ONE / value, value * value / radius)
    } else {
        (value.clone(), Rational::ONE / radius)
    };
    let bits = scale.numerator_ref().significant_bits() as f64
        - scale.denominator_ref().significant_bits() as f64;
    let nearest = |value: &Rational| {
        numerator(value).div_round(Integer::from(value.denominator_ref()), Nearest).0
    };
    let (mut rows, mut power) = (vec![vec![nearest(&scale), Integer::ONE]], scale);
    for degree in (1..=most_degree).take_while(|&degree| (degree + 1) as f64 + MARGIN_BITS < bits) {
        power *= &point;
        rows.iter_mut().for_each(|row| row.push(Integer::default()));
        let mut row = vec![Integer::default(); degree + 2];
        (row[0], row[degree + 1]) = (nearest(&power), Integer::ONE);
        rows.push(row);
        rows = reduce_roughly(rows, context)?;
        let mut polynomial = rows[0][1..].to_vec();
        if is_large {
            polynomial.reverse();
        }
        let at = |point: Rational| {
            polynomial.iter().rfold(Rational::default(), |sum, c| sum * &point + Rational::from(c))
        };
        let length = (degree + 1) as f64 * (height(&polynomial) + 1) as f64;
        if length + MARGIN_BITS <= bits && at(value - radius) * at(value + radius) <= 0u32 {
            return Ok(Some(polynomial));
        }
    }
    Ok(None)
}
