//! Fractions from balls, by continued fractions.

use eliminant_arith::big::simplest_between;
use eliminant_arith::big::traits::One;
use eliminant_arith::{Integer, Rational, Ring, Scaled};
use eliminant_poly::Polynomial;

use crate::Whole;
use crate::guarded::{Guard, Guarded};
use crate::precision::Setback;

/// The accuracies that are tried for a value whose error is not known.
const ASSUMPTIONS: u64 = 32;

/// The primitive multiple of a polynomial whose coefficients are rational. It agrees with the shadows.
///
/// Coefficients share most of their denominator, so one that is known turns the others into
/// integers, which take half the digits.
pub fn recover(field: &Guard, polynomial: &Polynomial<Guarded>) -> Result<Whole, Setback> {
    field.check()?;
    if !field.is_bold {
        return within_radii(field, polynomial);
    }
    // The errors are not known, so ever larger ones are assumed.
    let assume = |bits: u64| {
        let blurred = |value: &Guarded| {
            let radius = value.ball.size() * Scaled::new(1.0, -(bits as i64));
            Guarded { ball: value.ball.clone().with_radius(radius), ..*value }
        };
        within_radii(field, &polynomial.map(blurred))
    };
    let mut results =
        (1..ASSUMPTIONS).rev().map(|share| assume(field.balls.0 * share / ASSUMPTIONS));
    results
        .find(|result| !matches!(result, Err(Setback::TooFewDigits(_))))
        .unwrap_or(Err(Setback::TooFewDigits(field.balls.0)))
}

fn within_radii(field: &Guard, polynomial: &Polynomial<Guarded>) -> Result<Whole, Setback> {
    let failure = || Setback::TooFewDigits(field.accuracy(polynomial.coefficients()));
    let (balls, shadows) = (field.balls, &field.shadows);
    let (mut common, mut fractions) = (Integer::ONE, Vec::new());
    for value in polynomial.coefficients() {
        field.context.check()?;
        let multiple = balls.multiply(&value.ball, &balls.integer(&common));
        let fraction = multiple.integer().map_or_else(
            || {
                let ([centre, _], radius) =
                    (multiple.centre(), Rational::ONE << (multiple.radius().exponent() + 1));
                simplest_between(&(&centre - &radius), &(&centre + &radius))
            },
            Rational::from,
        );
        common *= Integer::from(fraction.denominator_ref());
        let above = eliminant_arith::big::numerator(&fraction);
        if shadows.integer(&above) != shadows.multiply(&value.shadow, &shadows.integer(&common)) {
            return Err(failure());
        }
        fractions.push((above, common.clone()));
    }
    let whole = fractions.into_iter().map(|(above, below)| above * (&common / below));
    Ok(polynomial.with_coefficients(whole.collect()).primitive())
}
