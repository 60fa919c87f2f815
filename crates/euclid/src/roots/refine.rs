//! Narrows an isolating interval by secant steps that double the digits, after Abbott, "Quadratic
//! interval refinement for real roots". Only signs that an error bound proves move an end.

use std::cmp::Ordering;

use eliminant_arith::big::numerator;
use eliminant_arith::big::traits::{Abs, One, SignificantBits};
use eliminant_arith::{Context, Dyadic, Integer, Rational, Scaled, Stop};

use super::interval::Interval;

/// The value at a point, with the right sign and at least `accuracy` right bits.
fn value_at(polynomial: &[Integer], point: &Rational, accuracy: u64) -> Dyadic {
    let (above, below, degree) =
        (numerator(point), Integer::from(point.denominator_ref()), polynomial.len() as u64 - 1);
    let twos = below.trailing_zeros().filter(|&twos| twos + 1 == below.significant_bits());
    // Each step of Horner's rule drops under two units, which later steps multiply by the point.
    let growth = (above.significant_bits() + 1).saturating_sub(below.significant_bits());
    let doubt = 2 + degree.significant_bits() + degree * growth;
    // The unit starts far above one if the largest term is, since its low bits do not matter.
    let slope = Scaled::from_integer(&above, 0) / Scaled::from_integer(&below, 0);
    let reach = polynomial
        .iter()
        .rfold(Scaled::ZERO, |sum, value| sum * slope.abs() + Scaled::from_integer(value, 0).abs());
    let mut bits = (doubt + accuracy + below.significant_bits() + degree + 32) as i64;
    loop {
        let precision = bits - reach.log2().max(0.0) as i64;
        let step = |sum: Integer, value: &Integer| {
            (if let Some(twos) = twos { (sum * &above) >> twos } else { sum * &above / &below })
                + (value << precision)
        };
        let mantissa = polynomial.iter().rfold(Integer::default(), step);
        // A value that is not zero is at least one over the denominator to the degree.
        if mantissa.significant_bits() > doubt + accuracy + 1 {
            return Dyadic { mantissa, exponent: -precision };
        } else if precision > (doubt + accuracy + 3 + degree * below.significant_bits()) as i64 {
            return Dyadic::default();
        }
        bits *= 2;
    }
}

/// The sign of the value at a point.
pub fn sign_at(polynomial: &[Integer], point: &Rational) -> Ordering {
    value_at(polynomial, point, 0).mantissa.cmp(&Integer::default())
}

/// The bits before the point, to within one; negative for small numbers.
fn magnitude(value: &Rational) -> i64 {
    value.numerator_ref().significant_bits() as i64
        - value.denominator_ref().significant_bits() as i64
}

/// An interval within `interval` whose width is at most 2^−`bits` of either end.
pub fn refine(
    polynomial: &[Integer],
    interval: &Interval,
    bits: u64,
    context: &Context,
) -> Result<Interval, Stop> {
    let (mut ends, mut leap) = ([interval.low.clone(), interval.high.clone()], 2);
    let mut values = None;
    loop {
        context.check()?;
        let width = &ends[1] - &ends[0];
        let nearer = ends.iter().map(Abs::abs).min().expect("there are two");
        if &width << bits <= nearer {
            let [low, high] = ends;
            return Ok(Interval { low, high });
        }
        let lacking = (bits as i64 + magnitude(&width) - magnitude(&nearer) + 4).max(2) as u64;
        leap = lacking.min(leap);
        let values: &mut [Dyadic; 2] =
            values.get_or_insert_with(|| ends.each_ref().map(|end| value_at(polynomial, end, 8)));
        // The secant's root, on a grid of powers of two that cuts the interval into 2^leap parts or more.
        let share = values[0].divide(&values[0].subtract(&values[1]), leap + 8);
        let guess = &ends[0] + &width * (Rational::from(share.mantissa) << share.exponent);
        let shift = leap as i64 + 1 - magnitude(&width);
        let on_grid = |point: Rational| {
            let point = point << shift;
            Rational::from(numerator(&point) / Integer::from(point.denominator_ref())) >> shift
        };
        let (guess, unit) = (on_grid(guess), Rational::ONE >> shift);
        for (point, accuracy) in
            [(Some(&guess - &unit), 2 * leap), (Some(guess + &unit), 2 * leap), (None, leap)]
        {
            let is_narrow = &ends[1] - &ends[0] <= &unit << 1u32;
            let point = match point {
                Some(point) => point,
                None if is_narrow => {
                    leap *= 4;
                    break;
                }
                None => on_grid((&ends[0] + &ends[1]) >> 1u32),
            };
            if ends[0] < point && point < ends[1] {
                let value = value_at(polynomial, &point, accuracy + 8);
                if value.mantissa == 0u32 {
                    return Ok(Interval { low: point.clone(), high: point });
                }
                let side = usize::from((value.mantissa > 0) != (values[0].mantissa > 0));
                (ends[side], values[side]) = (point, value);
            }
        }
        leap = (leap / 2).max(2);
    }
}
