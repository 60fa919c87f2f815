//! When the resultant of two polynomials generates their elimination ideal.
//!
//! It is a member. If the leading coefficients are coprime, almost every zero of each of its
//! factors has a solution above it, so each factor divides every member. If no factor is repeated,
//! the resultant does so too.

use eliminant_arith::Event;
use eliminant_euclid::Euclid;
use eliminant_groebner::Error;
use eliminant_poly::Of;

use super::problem::Problem;
use crate::ground::Ground;

/// The generator in the variables that are kept, if that argument proves it.
pub fn eliminant<D: Ground>(domain: &D, problem: &Problem<D>) -> Result<Option<Of<D>>, Error> {
    let (1, [left, right]) = (problem.eliminated, &problem.inputs[..]) else { return Ok(None) };
    let mut euclid = Euclid::new(domain, problem.context);
    if left.degree_in(0) == 0
        || right.degree_in(0) == 0
        || !euclid.gcd(&[&left.leading_in(0), &right.leading_in(0)])?.0.is_constant()
    {
        return Ok(None);
    }
    problem.context.report(Event::Stage("resultant"));
    let resultant = euclid.resultant(left, right, 0)?;
    if resultant.is_empty()
        || euclid.squarefree(&resultant)?.factors.iter().any(|factor| factor.1 > 1)
    {
        return Ok(None);
    }
    problem.projected(&euclid.normalized(resultant)).map(Some)
}
