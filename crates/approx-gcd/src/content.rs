//! One polynomial as a product plus a few terms, as in section 1.1 of the paper: the approximate
//! GCD of its coefficients in some variables, where a short answer counts and not a small one.

use eliminant_arith::{Context, Integer, Integers, Stop};
use eliminant_poly::{Builder, Of};

use crate::judge::Request;
use crate::search::over_integers;
use crate::{Approximation, Findings};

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
