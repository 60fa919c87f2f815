//! GCDs, factors and resultants. All these results are proved.

use std::borrow::Cow;

use eliminant_arith::big::traits::{DivExact, Lcm, One, Pow};
use eliminant_arith::{Integers, Natural, confirm};
use eliminant_euclid::{Euclid, Of};

use crate::exact::{Exact, exactly, pair, times};
use crate::{Context, Error, Number, Order, Polynomial, Stop, System};

/// A greatest common divisor, with the cofactors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gcd {
    /// Monic modulo a prime. Over Q its leading coefficient in grevlex is positive, and it takes
    /// all the content that leaves the cofactors whole: the GCD of 4x and 6x is 2x.
    pub divisor: Polynomial,
    /// Each input over the divisor; zeros if all inputs are zero.
    pub cofactors: Vec<Polynomial>,
}

/// A polynomial as a number times powers of coprime polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The number; zero for the zero polynomial.
    pub unit: Number,
    /// The factors with their multiplicities, the simplest first. They are monic modulo a prime;
    /// over Q they are primitive, with a positive leading coefficient in grevlex.
    pub factors: Vec<(Polynomial, u32)>,
}

/// An element of a remainder sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remainder {
    /// The element.
    pub polynomial: Polynomial,
    /// The element is the sum of these times the two inputs.
    pub cofactors: [Polynomial; 2],
}

/// The greatest common divisor of the polynomials of a system.
pub fn gcd(system: &System, context: &Context) -> Result<Gcd, Error> {
    let context = &crate::polynomial::bound(context, system.polynomials());
    exactly!(system.ring(), context, domain => gcd_by(domain, system, context, |inputs| Euclid::new(domain, context).gcd(inputs)))
}

/// `find` gets one or more polynomials without denominators, and gives their GCD and cofactors.
pub(crate) fn gcd_by<D: Exact>(
    domain: &D,
    system: &System,
    context: &Context,
    find: impl FnOnce(&[&Of<D>]) -> Result<(Of<D>, Vec<Of<D>>), Stop>,
) -> Result<Gcd, Error> {
    let ring = system.ring();
    let inputs = system
        .polynomials()
        .iter()
        .map(|input| input.in_order(&Order::GREVLEX))
        .collect::<Result<Vec<_>, _>>()?;
    if inputs.is_empty() {
        return Ok(Gcd {
            divisor: ring.image_of(Of::<Integers>::zero(ring.layout())),
            cofactors: Vec::new(),
        });
    }
    let inputs: Vec<_> = inputs.iter().map(|input| domain.import(input)).collect();
    let common = inputs.iter().fold(Natural::ONE, |common, (_, below)| common.lcm(below));
    let inputs: Vec<_> = inputs
        .into_iter()
        .map(|(terms, below)| times(domain, terms, &(&common).div_exact(below)))
        .collect();
    let inputs: Vec<_> = inputs.iter().map(|input| &**input).collect();
    let (divisor, cofactors) = find(&inputs)?;
    confirm(Euclid::new(domain, context).is_gcd(&inputs, &divisor, &cofactors)?, "the GCD")?;
    let cofactors = cofactors
        .into_iter()
        .map(|cofactor| domain.export(ring, cofactor, &Natural::ONE))
        .collect();
    Ok(Gcd { divisor: domain.export(ring, divisor, &common), cofactors })
}

/// The irreducible factors over the ring's field.
pub fn factor(polynomial: &Polynomial, context: &Context) -> Result<Factorization, Error> {
    decompose(polynomial, true, context)
}

/// One square-free factor for each multiplicity.
pub fn squarefree(polynomial: &Polynomial, context: &Context) -> Result<Factorization, Error> {
    decompose(polynomial, false, context)
}

fn decompose(
    polynomial: &Polynomial,
    fully: bool,
    context: &Context,
) -> Result<Factorization, Error> {
    let context = &crate::polynomial::bound(context, [polynomial]);
    exactly!(polynomial.ring(), context, domain => {
        let mut euclid = Euclid::new(domain, context);
        factorization(domain, polynomial, context, |terms| if fully { euclid.factor(terms) } else { euclid.squarefree(terms) })
    })
}

/// The factors that `find` gives for the polynomial without its denominator, in their fixed order.
pub(crate) fn factorization<D: Exact>(
    domain: &D,
    polynomial: &Polynomial,
    context: &Context,
    find: impl FnOnce(&Of<D>) -> Result<eliminant_euclid::Factorization<D::Element>, Stop>,
) -> Result<Factorization, Error> {
    let (ring, polynomial) = (polynomial.ring(), polynomial.in_order(&Order::GREVLEX)?);
    let (terms, below) = domain.import(&polynomial);
    let found = find(&terms)?;
    confirm(Euclid::new(domain, context).is_factorization(&terms, &found), "the factors")?;
    let factors = found
        .factors
        .into_iter()
        .map(|(factor, power)| (domain.export(ring, factor, &Natural::ONE), power));
    let unit = if terms.is_empty() { Number::from(0) } else { domain.number(found.unit, below) };
    let mut result = Factorization { unit, factors: factors.collect() };
    let degree = |factor: &Polynomial| {
        factor
            .terms()
            .next()
            .map(|(_, exponents)| exponents.into_iter().map(u64::from).sum::<u64>())
    };
    result.factors.sort_by(|(left, _), (right, _)| {
        let [first, second] = [left, right].map(|factor| {
            factor.terms().map(|(value, exponents)| (std::cmp::Reverse(exponents), value))
        });
        (degree(left), left.term_count())
            .cmp(&(degree(right), right.term_count()))
            .then_with(|| first.cmp(second))
    });
    Ok(result)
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
    let context = &crate::polynomial::bound(context, [&left, &right]);
    exactly!(ring, context, domain => {
        let ((left, below_left), (right, below_right)) = (domain.import(&left), domain.import(&right));
        let result = Euclid::new(domain, context).resultant(&left, &right, variable)?;
        let below = below_left.pow(right.degree_in(variable).into()) * below_right.pow(left.degree_in(variable).into());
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
    let context = &crate::polynomial::bound(context, [&polynomial]);
    exactly!(ring, context, domain => {
        let (terms, below) = domain.import(&polynomial);
        let result = Euclid::new(domain, context).discriminant(&terms, variable)?;
        Ok(domain.export(ring, result, &below.pow(2 * u64::from(terms.degree_in(variable).saturating_sub(1)))))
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
    let context = &crate::polynomial::bound(context, [&left, &right]);
    exactly!(ring, context, domain => {
        let ((left, below_left), (right, below_right)) = (domain.import(&left), domain.import(&right));
        let export = |terms, scale| domain.export(ring, times(domain, Cow::Owned(terms), scale).into_owned(), &Natural::ONE);
        let (one, sequence) = (Natural::ONE, Euclid::new(domain, context).remainder_sequence(&left, &right, variable)?);
        let elements = sequence.into_iter().map(|eliminant_euclid::Remainder { polynomial, cofactors: [first, second] }| Remainder {
            polynomial: export(polynomial, &one),
            cofactors: [export(first, &below_left), export(second, &below_right)],
        });
        Ok(elements.collect())
    })
}
