//! Factors. They are proved.

pub mod absolute;

use std::cmp::Reverse;

use eliminant_arith::big::traits::One;
use eliminant_arith::{Arrange, Natural, confirm};
use eliminant_euclid::{Euclid, Of};
use eliminant_poly::Polynomial as Sparse;

use crate::values::exact::{Exact, exactly};
use crate::values::extension::by_extension;
use crate::values::polynomial::bound;
use crate::{Context, Error, Number, Order, Polynomial, Stop};

/// A polynomial as a number times powers of coprime polynomials.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorization {
    /// The number; zero for the zero polynomial.
    pub unit: Number,
    /// Over an extension, the number if it involves the generator. `unit` is then one.
    pub algebraic_unit: Option<Polynomial>,
    /// The factors with their multiplicities, the simplest first. They are monic modulo a prime or
    /// over an extension; over Q they are primitive, with a positive leading coefficient in grevlex.
    pub factors: Vec<(Polynomial, u32)>,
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
    let context = &bound(context, [polynomial]);
    let ring = polynomial.ring();
    if let Some(extension) = ring.adjoined() {
        let ordered = polynomial.in_order(&Order::GREVLEX)?;
        let (leading, factors) = by_extension!(extension, |field| {
            let find =
                if fully { eliminant_algebraic::factor } else { eliminant_algebraic::squarefree };
            let (terms, factors) = (
                ordered.sparse::<Vec<_>>(),
                context.run(|| find(field, ordered.sparse(), context))?,
            );
            let leading = Sparse::constant(
                field,
                ring.layout(),
                terms.coefficients().first().cloned().unwrap_or_default(),
            );
            (
                ring.wrap(leading),
                factors.into_iter().map(|(own, power)| (ring.wrap(own), power)).collect(),
            )
        });
        let (unit, algebraic_unit) = match leading.terms().next() {
            Some((_, exponents)) if exponents.last() > Some(&0) => {
                (1.into(), Some(leading.clone()))
            }
            first => (first.map_or(0.into(), |(value, _)| value), None),
        };
        return Ok(Factorization { unit, algebraic_unit, factors: sorted(factors) });
    }
    exactly!(ring, context, |domain| {
        let mut euclid = Euclid::new(domain, context);
        factorization(domain, polynomial, context, |terms| {
            if fully { euclid.factor(terms) } else { euclid.squarefree(terms) }
        })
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
    let unit = if terms.is_empty() { Number::from(0) } else { domain.number(&found.unit, &below) };
    Ok(Factorization { unit, algebraic_unit: None, factors: sorted(factors.collect()) })
}

fn sorted(mut factors: Vec<(Polynomial, u32)>) -> Vec<(Polynomial, u32)> {
    let size = |factor: &Polynomial| {
        let (layout, words) = factor.terms.layout_and_words();
        (layout.degree(&words[..layout.words()]), factor.len())
    };
    factors.arrange_by(|(left, _), (right, _)| {
        let terms = |factor| {
            Polynomial::terms(factor).map(|(value, exponents)| (Reverse(exponents), value))
        };
        size(left).cmp(&size(right)).then_with(|| terms(left).cmp(terms(right)))
    });
    factors
}
