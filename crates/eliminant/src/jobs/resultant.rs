//! Resultants, discriminants and remainder sequences. They are proved.

use std::borrow::Cow;

use eliminant_arith::Natural;
use eliminant_arith::big::traits::{One, Pow};
use eliminant_euclid::Euclid;

use crate::values::exact::{Exact, exactly, pair, times};
use crate::values::polynomial::bound;
use crate::{Context, Error, Order, Polynomial};

/// An element of a remainder sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remainder {
    /// The element.
    pub polynomial: Polynomial,
    /// The element is the sum of these times the two inputs.
    pub cofactors: [Polynomial; 2],
}

/// Sylvester's determinant in `variable`, with the rows of `left` first. It is zero if either
/// polynomial is zero, and otherwise one if both lack the variable.
pub fn resultant(
    left: &Polynomial,
    right: &Polynomial,
    variable: &str,
    context: &Context,
) -> Result<Polynomial, Error> {
    let (ring, variable, [left, right]) =
        (left.ring(), left.ring().index_of(variable)?, pair(left, right)?);
    if ring.extension().is_some() {
        let flat = resultant(&left.flat(), &right.flat(), &ring.variables()[variable], context)?;
        return Ok(ring.gathered(&flat, &Order::GREVLEX)?);
    }
    let context = &bound(context, [&left, &right]);
    exactly!(ring, context, |domain| {
        let ((left, below_left), (right, below_right)) =
            (domain.import(&left), domain.import(&right));
        let result = Euclid::new(domain, context).resultant(&left, &right, variable)?;
        let below = below_left.pow(right.degree_in(variable).into())
            * below_right.pow(left.degree_in(variable).into());
        Ok(domain.export(ring, result, &below))
    })
}

/// The discriminant in `variable`: b² − 4ac for ax² + bx + c, one for degree one, and zero for a
/// polynomial that lacks the variable.
pub fn discriminant(
    polynomial: &Polynomial,
    variable: &str,
    context: &Context,
) -> Result<Polynomial, Error> {
    let (ring, variable, polynomial) = (
        polynomial.ring(),
        polynomial.ring().index_of(variable)?,
        polynomial.in_order(&Order::GREVLEX)?,
    );
    if ring.extension().is_some() {
        let flat = discriminant(&polynomial.flat(), &ring.variables()[variable], context)?;
        return Ok(ring.gathered(&flat, &Order::GREVLEX)?);
    }
    let context = &bound(context, [&polynomial]);
    exactly!(ring, context, |domain| {
        let (terms, below) = domain.import(&polynomial);
        let result = Euclid::new(domain, context).discriminant(&terms, variable)?;
        Ok(domain.export(
            ring,
            result,
            &below.pow(2 * u64::from(terms.degree_in(variable).saturating_sub(1))),
        ))
    })
}

/// The subresultant remainder sequence in `variable`, down to its last element that is not zero.
/// It starts with the inputs, cleared of denominators, the one of higher degree first.
pub fn remainder_sequence(
    left: &Polynomial,
    right: &Polynomial,
    variable: &str,
    context: &Context,
) -> Result<Vec<Remainder>, Error> {
    let (ring, variable, [left, right]) =
        (left.ring(), left.ring().index_of(variable)?, pair(left, right)?);
    let context = &bound(context, [&left, &right]);
    exactly!(ring, context, |domain| {
        let ((left, below_left), (right, below_right)) =
            (domain.import(&left), domain.import(&right));
        let export = |terms, scale| {
            domain.export(ring, times(domain, Cow::Owned(terms), scale).into_owned(), &Natural::ONE)
        };
        let (one, sequence) = (
            Natural::ONE,
            Euclid::new(domain, context).remainder_sequence(&left, &right, variable)?,
        );
        let elements = sequence.into_iter().map(
            |eliminant_euclid::Remainder { polynomial, cofactors: [first, second] }| Remainder {
                polynomial: export(polynomial, &one),
                cofactors: [export(first, &below_left), export(second, &below_right)],
            },
        );
        Ok(elements.collect())
    })
}
