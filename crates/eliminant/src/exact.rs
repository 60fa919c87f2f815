//! Between polynomials that know their ring and the domains of Euclid's side.

use std::borrow::Cow;

use eliminant_arith::big::traits::One;
use eliminant_arith::{BigField, Integer, Integers, Natural, Rational, WordField};
use eliminant_elimination::Ground;
use eliminant_euclid::Of;
use eliminant_groebner::{Basis, Options};
use eliminant_numeric::Numeric;

use crate::polynomial::{Terms, require_ring};
use crate::ring::Domain;
use crate::{Error, Number, Order, Polynomial, Ring, System};

/// Q is served by Z, with a denominator on the side; over a field that is always one.
pub(crate) trait Exact: Ground {
    /// Multiples of the polynomials, in grevlex.
    fn import_all(&self, system: &System) -> Result<Vec<Of<Self>>, Error> {
        let import =
            |input: &Polynomial| Ok(self.import(&input.in_order(&Order::GREVLEX)?).0.into_owned());
        system.polynomials().iter().map(import).collect()
    }

    /// A basis by way of finite precision, which is only ever asked of Z.
    fn numeric_basis(
        &self,
        _: Numeric,
        _: &[Of<Self>],
        _: &Options,
    ) -> Result<Basis<Self::Element>, eliminant_groebner::Error> {
        unreachable!("there is no numeric engine for a ring with a modulus")
    }

    fn import<'a>(&self, polynomial: &'a Polynomial) -> (Cow<'a, Of<Self>>, Natural);
    fn export(&self, ring: &Ring, terms: Of<Self>, denominator: &Natural) -> Polynomial;
    fn number(&self, value: Self::Element, denominator: Natural) -> Number;
}

impl Exact for Integers {
    fn numeric_basis(
        &self,
        engine: Numeric,
        inputs: &[Of<Self>],
        options: &Options,
    ) -> Result<Basis<Integer>, eliminant_groebner::Error> {
        engine.basis(inputs, options)
    }

    fn import<'a>(&self, polynomial: &'a Polynomial) -> (Cow<'a, Of<Self>>, Natural) {
        if let Terms::Integer(terms) = &*polynomial.terms {
            return (Cow::Borrowed(terms), Natural::ONE);
        }
        let (terms, denominator) = polynomial.sparse::<Rational>().clear_denominators();
        (Cow::Owned(terms), denominator)
    }

    fn export(&self, ring: &Ring, terms: Of<Self>, denominator: &Natural) -> Polynomial {
        if *denominator == 1u32 {
            ring.wrap(terms)
        } else {
            ring.wrap(terms.over(&denominator.into()))
        }
    }

    fn number(&self, value: Integer, denominator: Natural) -> Number {
        Number(Rational::from_integers(value, denominator.into()))
    }
}

impl Exact for WordField {
    fn import<'a>(&self, polynomial: &'a Polynomial) -> (Cow<'a, Of<Self>>, Natural) {
        let terms = match polynomial.ring().domain() {
            Domain::Small(small) => {
                Cow::Owned(polynomial.sparse().map(|&value| small.unsigned(value).into()))
            }
            _ => Cow::Borrowed(polynomial.sparse()),
        };
        (terms, Natural::ONE)
    }

    fn export(&self, ring: &Ring, terms: Of<Self>, _: &Natural) -> Polynomial {
        match ring.domain() {
            Domain::Small(_) => ring.wrap(terms.map(|&value| self.balanced(value) as i32)),
            _ => ring.wrap(terms),
        }
    }

    fn number(&self, value: u64, _: Natural) -> Number {
        Number(value.into())
    }
}

impl Exact for BigField {
    fn import<'a>(&self, polynomial: &'a Polynomial) -> (Cow<'a, Of<Self>>, Natural) {
        (Cow::Borrowed(polynomial.sparse()), Natural::ONE)
    }

    fn export(&self, ring: &Ring, terms: Of<Self>, _: &Natural) -> Polynomial {
        ring.wrap(terms)
    }

    fn number(&self, value: Natural, _: Natural) -> Number {
        Number(value.into())
    }
}

/// Evaluates `$body` on the context's threads, with `$domain` bound to the ring's [`Exact`] domain.
macro_rules! exactly {
    ($ring:expr, $context:expr, $domain:ident => $body:expr) => {
        $context.run(|| -> Result<_, $crate::Error> {
            use $crate::ring::Domain;
            let word = |$domain: &eliminant_arith::WordField| -> Result<_, $crate::Error> { $body };
            match $ring.domain() {
                Domain::Rational => {
                    let $domain = &eliminant_arith::Integers;
                    $body
                }
                Domain::Small(small) => {
                    word(&eliminant_arith::WordField::new(small.prime().into()))
                }
                Domain::Word(field) => word(field),
                Domain::Big($domain) => $body,
            }
        })
    };
}
pub(crate) use exactly;

/// Two polynomials of one ring, in grevlex.
pub(crate) fn pair(left: &Polynomial, right: &Polynomial) -> Result<[Polynomial; 2], Error> {
    require_ring(left.ring(), right)?;
    Ok([left.in_order(&Order::GREVLEX)?, right.in_order(&Order::GREVLEX)?])
}

/// `terms` times a positive integer.
pub(crate) fn times<'a, D: Exact>(
    domain: &D,
    terms: Cow<'a, Of<D>>,
    factor: &Natural,
) -> Cow<'a, Of<D>> {
    if *factor == 1u32 {
        terms
    } else {
        Cow::Owned(terms.into_owned().scale(&domain.integer(&factor.into()), domain))
    }
}
