//! Between polynomials that know their ring and the domains of Euclid's side.

use std::borrow::Cow;

use eliminant_arith::big::traits::One;
use eliminant_arith::{Natural, Rational};
use eliminant_elimination::Slices;
use eliminant_euclid::Of;

use crate::values::polynomial::require_ring;
use crate::{Error, Number, Order, Polynomial, Ring, System};

/// Q is served by Z, with a denominator on the side; over a field that is always one.
pub(crate) trait Exact: Slices {
    /// Multiples of the polynomials, in grevlex.
    fn import_all(&self, system: &System) -> Result<Vec<Of<Self>>, Error> {
        let import =
            |input: &Polynomial| Ok(self.import(&input.in_order(&Order::GREVLEX)?).0.into_owned());
        system.polynomials().iter().map(import).collect()
    }

    fn import<'a>(&self, polynomial: &'a Polynomial) -> (Cow<'a, Of<Self>>, Natural) {
        if let Some(terms) = polynomial.stored() {
            return (Cow::Borrowed(terms), Natural::ONE);
        }
        let (terms, denominator) = polynomial.sparse::<Rational>().clear_denominators();
        (Cow::Owned(terms.into_map(|value| self.integer(value))), denominator)
    }

    fn export(&self, ring: &Ring, terms: Of<Self>, denominator: &Natural) -> Polynomial {
        match *denominator == 1u32 {
            true => ring.wrap(terms),
            false => ring.wrap(terms.into_map(|value| self.number(value, denominator).0)),
        }
    }

    fn number(&self, value: &Self::Element, denominator: &Natural) -> Number {
        let whole = self.lift(value).expect("integers map onto the domain");
        Number(Rational::from_integers(whole, denominator.into()))
    }
}

impl<D: Slices> Exact for D {}

/// Evaluates `$body` on the context's threads, with `$domain` bound to the ring's [`Exact`] domain.
macro_rules! exactly {
    ($ring:expr, $context:expr, |$domain:ident| $body:expr) => {
        $context.run(|| -> Result<_, $crate::Error> {
            eliminant_arith::by_field!(
                $ring.coefficients()?,
                {
                    let $domain = &eliminant_arith::Integers;
                    $body
                },
                |$domain| $body
            )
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
