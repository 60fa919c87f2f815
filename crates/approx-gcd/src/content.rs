//! One polynomial as a product plus a few terms, as in section 1.1 of the paper: the approximate
//! GCD of its coefficients in some variables, where a short answer counts and not a small one.

use eliminant_arith::{Context, Integer, Integers, Stop};
use eliminant_euclid::Euclid;
use eliminant_poly::{Builder, Of};

use crate::frame::Frame;
use crate::search::{Judge, Request, divisor_of_degree, over_integers};
use crate::squares::sparsest;
use crate::{Approximation, Findings};

/// The coefficients whose exact divisors are tried.
const EXACT_SOURCES: usize = 8;

/// The divisor lacks `variables`. `None` if the polynomial has just one monomial in those.
pub fn content(
    polynomial: &Of<Integers>,
    variables: &[usize],
    request: &Request,
    context: &Context,
) -> Result<Option<Findings<Integer>>, Stop> {
    let mut parts = vec![(Vec::new(), polynomial.clone())];
    for &variable in variables {
        let split = |(powers, part): (Vec<(usize, u32)>, Of<Integers>)| {
            let coefficients = part.coefficients_in(variable, |_| true).into_iter();
            coefficients.map(move |(exponent, coefficient)| {
                ([&powers[..], &[(variable, exponent)]].concat(), coefficient)
            })
        };
        parts = parts.into_iter().flat_map(split).collect();
    }
    if parts.len() < 2 {
        return Ok(None);
    }
    // A coefficient of one term has only monomials for divisors, and so is one of the extra terms.
    let errors = request.errors();
    let is_extra = |part: &Of<Integers>| part.len() == 1 && errors.allows(&part.coefficients()[0]);
    if parts.iter().filter(|(_, part)| !is_extra(part)).count() >= 2 {
        parts.retain(|(_, part)| !is_extra(part));
    }
    let (monomials, coefficients): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let Findings { candidates, best, degrees } =
        over_integers(&coefficients, &Request { few_terms: true, ..request.clone() }, context)?;
    let joined = |Approximation { divisor, cofactors, .. }: Approximation<Integer>| {
        let mut terms = Builder::new(polynomial.layout());
        for (powers, cofactor) in monomials.iter().zip(&cofactors) {
            cofactor.terms().try_for_each(|(monomial, value)| {
                terms.push_multiple(cofactor.layout(), monomial, powers, value.clone())
            })?;
        }
        Approximation::new(
            &Integers,
            std::slice::from_ref(polynomial),
            divisor,
            vec![terms.finish(&Integers)],
            context,
        )
    };
    Ok(Some(Findings {
        candidates: candidates.into_iter().map(joined).collect::<Result<_, _>>()?,
        best,
        degrees,
    }))
}

/// A few extra terms leave some inputs exact, however large they are. So exact divisors of one or
/// two inputs are candidates, with the cofactors that leave the fewest terms over.
pub(crate) fn offer_exact_divisors(
    inputs: &[Of<Integers>],
    frame: &Frame,
    judge: &mut Judge,
    context: &Context,
) -> Result<(), Stop> {
    let (sources, mut tried) = (&inputs[..inputs.len().min(EXACT_SOURCES)], Vec::new());
    for (left, right) in sources
        .iter()
        .enumerate()
        .flat_map(|(index, left)| sources[index..].iter().map(move |right| (left, right)))
    {
        let (common, _) = Euclid::new(&Integers, context).gcd(&[left, right])?;
        let divisor = divisor_of_degree(&common, frame.degree, context)?
            .and_then(|divisor| frame.divisor_vector(&divisor));
        let Some(divisor) = divisor.filter(|divisor| !tried.contains(divisor)) else { continue };
        let cofactor = |input: usize| {
            let (matrix, target) =
                (frame.by_divisor(&divisor, input..input + 1), frame.values(input..input + 1));
            let mut factors = vec![Integer::default(); matrix.rows.len()];
            // Each round gains the bits that doubles carry.
            for _ in 0..1 + eliminant_arith::big::height(target) / 24 {
                let Some(step) = sparsest(&matrix, &matrix.residual(target, &factors)) else {
                    break;
                };
                factors.iter_mut().zip(step.rounded(0)).for_each(|(factor, step)| *factor += step);
            }
            factors
        };
        judge.offer(frame, divisor.clone(), (0..inputs.len()).flat_map(cofactor).collect());
        tried.push(divisor);
    }
    Ok(())
}
