//! Divisors of polynomials with decimal coefficients.
//!
//! The last singular vector of the subresultant mapping gives cofactors, and Gauss–Newton steps
//! bring their products as near to the inputs as they get. The result is rounded to the digits that
//! matter, and its backward error is then computed exactly.

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::traits::{Abs, DivRound, One, Pow};
use eliminant_arith::big::{common_denominator, height};
use eliminant_arith::{Context, Event, Integer, Integers, Rational, Rationals, Scaled, Stop};
use eliminant_poly::{Of, Polynomial};

use crate::errors::{largest, length};
use crate::frame::{Frame, Outline};

use crate::newton::Fit;
use crate::plan::plan;
use crate::squares::last_singular_vector;
use crate::{Approximation, Findings};

/// Rounding a factor adds about this share to the error.
const ROUNDING: f64 = 0.01;

fn error(found: &Approximation<Rational>) -> Rational {
    found.changes().map(Abs::abs).max().unwrap_or_default()
}

/// Searches at least two polynomials in grevlex, none of them zero, from the highest degree down.
pub fn over_reals(
    inputs: &[Of<Rationals>],
    tolerance: Option<&Rational>,
    degree: Option<u64>,
    context: &Context,
) -> Result<Findings<Rational>, Stop> {
    let scale = Integer::from(common_denominator(inputs.iter().flat_map(Polynomial::coefficients)));
    let whole: Vec<_> = inputs
        .iter()
        .map(|input| {
            input.clone().scale(&Rational::from(&scale), &Rationals).clear_denominators().0
        })
        .collect();
    let (degrees, exact) = plan(&whole, degree, context)?;
    let open = (degrees[0] + u64::from(exact.is_some())..=degrees[1])
        .filter(|_| tolerance.is_none_or(|tolerance| *tolerance > 0u32));
    open.clone().try_for_each(|degree| Outline::new(&whole, degree).check(inputs.len()))?;
    context.report(Event::Stage("searching the degrees"));
    let mut candidates = Vec::new();
    for degree in open.rev() {
        let frame = &Frame::new(&whole, degree)?;
        let Some(start) = last_singular_vector(&frame.subresultant(inputs.len())) else { continue };
        let Some(mut fit) =
            Fit::new(frame, &start, height(frame.values(0..inputs.len())) + 64, context)?
        else {
            continue;
        };
        let mut found = approximation(inputs, frame, &fit, &scale, context)?;
        // Least squares can pass a bound that the errors themselves keep.
        let is_close = |error: Rational| {
            tolerance.is_some_and(|bound| *bound < error && error < bound << 2u32)
        };
        if found.as_ref().map(error).is_some_and(is_close) {
            fit.flatten(frame);
            found = approximation(inputs, frame, &fit, &scale, context)?;
        }
        let Some(found) = found else { continue };
        if tolerance.is_none_or(|tolerance| error(&found) <= *tolerance) {
            candidates.push(found);
            if tolerance.is_some() {
                return Ok(Findings { candidates, best: 0, degrees });
            }
        }
    }
    if let Some(Approximation { divisor, cofactors, .. }) = exact {
        let lead = &divisor.coefficients()[0];
        let cofactors = cofactors
            .into_iter()
            .map(|cofactor| cofactor.scale(lead, &Integers).over(&scale))
            .collect();
        candidates.push(Approximation::new(
            &Rationals,
            inputs,
            divisor.over(lead),
            cofactors,
            context,
        )?);
    }
    // The best degree is the one above which the error jumps most. No error counts as less than a
    // tenth of the last digit of the inputs.
    let size = largest(whole.iter().flat_map(Polynomial::coefficients));
    let errors = candidates.iter().map(|found| {
        (error(found) * Rational::from(&scale)).max(Rational::from_unsigneds(1u32, 10))
    });
    let errors: Vec<Rational> = [Rational::from(size)].into_iter().chain(errors).collect();
    let best =
        (0..candidates.len()).min_by_key(|&index| &errors[index + 1] / &errors[index]).unwrap_or(0);
    Ok(Findings { candidates, best, degrees })
}

/// The power of ten below a number.
fn unit_below(value: Scaled) -> Rational {
    Rational::from(10).pow((value.log2() * std::f64::consts::LOG10_2).floor() as i64)
}

fn rounded(values: &[Integer], factor: &Rational) -> Vec<Integer> {
    let (above, below) =
        (eliminant_arith::big::numerator(factor), Integer::from(factor.denominator_ref()));
    values.iter().map(|value| (value * &above).div_round(&below, Nearest).0).collect()
}

/// The fit for a frame of the inputs times `scale`, in decimals.
fn approximation(
    inputs: &[Of<Rationals>],
    frame: &Frame,
    fit: &Fit,
    scale: &Integer,
    context: &Context,
) -> Result<Option<Approximation<Rational>>, Stop> {
    let (values, real) =
        (frame.values(0..inputs.len()), |value: &Integer| Scaled::from_integer(value, 0).abs());
    let relative = fit.distance / length(values) + Scaled::new(1.0, -(height(values) as i64) - 24);
    let (ordered, _) = frame.polynomials(&fit.divisor, &fit.cofactors)?;
    // The first coefficient that stands well above the errors becomes one.
    let most = real(&largest(&fit.divisor));
    let floor = most * Scaled::exp2((relative.log2() / 2.0).min(-1.0));
    let Some(lead) = ordered.coefficients().iter().find(|value| real(value) >= floor) else {
        return Ok(None);
    };
    let unit = unit_below(most / real(lead) * relative * ROUNDING.into()).min(Rational::ONE);
    let divisor = rounded(&fit.divisor, &(Rational::ONE / (Rational::from(lead) * &unit)));

    let size = real(&largest(values)) / real(scale) * real(lead) / most;
    let other = unit_below(size * relative * (ROUNDING / divisor.len() as f64).into());
    let cofactors = rounded(
        &fit.cofactors,
        &((Rational::from_integers_ref(lead, scale) / &other) >> fit.shift),
    );
    if !frame.has_degree(&divisor) {
        return Ok(None);
    }
    let (divisor, cofactors) = frame.polynomials(&divisor, &cofactors)?;
    let cofactors =
        cofactors.iter().map(|cofactor| cofactor.to_rational().scale(&other, &Rationals)).collect();
    Approximation::new(
        &Rationals,
        inputs,
        divisor.to_rational().scale(&unit, &Rationals),
        cofactors,
        context,
    )
    .map(Some)
}
