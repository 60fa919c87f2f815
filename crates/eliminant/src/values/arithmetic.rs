//! Arithmetic on polynomials of one ring. Results have their terms in grevlex.

use eliminant_arith::big::traits::{Pow, SignificantBits, UnsignedAbs};
use eliminant_arith::{Domain, Field, Integers, Natural};
use eliminant_euclid::Euclid;
use eliminant_poly::read::limits;

use crate::values::exact::{Exact, exactly, pair, times};
use crate::values::extension::by_extension;
use crate::values::polynomial::bound;
use crate::{Context, Error, Order, Polynomial, System};

impl Polynomial {
    /// The sum.
    pub fn add(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        self.combine(other, false, context)
    }

    /// The difference.
    pub fn subtract(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        self.combine(other, true, context)
    }

    fn combine(&self, other: &Self, negate: bool, context: &Context) -> Result<Self, Error> {
        let [left, right] = pair(self, other)?;
        if self.ring.extension().is_some() {
            let flat = left.flat().combine(&right.flat(), negate, context)?;
            return Ok(self.ring.gathered(&flat, &Order::GREVLEX)?);
        }
        exactly!(self.ring, context, |domain| {
            let ((left, below_left), (right, below_right)) =
                (domain.import(&left), domain.import(&right));
            let (left, right) =
                (times(domain, left, &below_right), times(domain, right, &below_left));
            let result =
                if negate { left.subtract(&right, domain) } else { left.add(&right, domain) };
            Ok(domain.export(&self.ring, result, &(below_left * below_right)))
        })
    }

    /// The product.
    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let [left, right] = pair(self, other)?;
        if self.ring.extension().is_some() {
            return Ok(self
                .ring
                .gathered(&left.flat().multiply(&right.flat(), context)?, &Order::GREVLEX)?);
        }
        exactly!(self.ring, context, |domain| {
            let ((left, below_left), (right, below_right)) =
                (domain.import(&left), domain.import(&right));
            Ok(domain.export(
                &self.ring,
                left.multiply(&right, domain, context)?,
                &(below_left * below_right),
            ))
        })
    }

    /// The power, with 0⁰ = 1. One that is too large to expand is refused at once.
    pub fn power(&self, exponent: u32, context: &Context) -> Result<Self, Error> {
        let base = self.in_order(&Order::GREVLEX)?;
        if let Some(extension) = self.ring.adjoined() {
            return by_extension!(extension, |field| {
                limits::power(field, base.sparse(), exponent)?;
                Ok(self.ring.wrap(context.run(|| base.sparse().power(exponent, field, context))?))
            });
        }
        exactly!(self.ring, context, |domain| {
            let (base, below) = domain.import(&base);
            limits::power(domain, &base, exponent)?;
            limits::number((below.significant_bits() - 1) as f64 * f64::from(exponent))?;
            Ok(domain.export(
                &self.ring,
                base.power(exponent, domain, context)?,
                &below.pow(exponent.into()),
            ))
        })
    }

    /// The quotient over the ring's field, or `None` if there is a remainder.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>, Error> {
        if divisor.is_zero() {
            return Err(Error::Invalid("division by zero".to_owned()));
        }
        let context = &bound(context, [self, divisor]);
        let [left, mut right] = pair(self, divisor)?;
        if let Some(extension) = self.ring.adjoined() {
            let cofactors =
                crate::gcd(&System::new(&self.ring, [left, right])?, context)?.cofactors;
            return Ok(by_extension!(extension, |field| {
                let (above, below) = (cofactors[0].sparse(), cofactors[1].sparse());
                let inverse = field.inverse(&below.coefficients()[0]);
                below.is_constant().then(|| self.ring.wrap(above.clone().scale(&inverse, field)))
            }));
        }
        // By Gauss's lemma, a primitive divisor over Q is one over Z too.
        let mut scale = (Natural::from(1u32), Natural::from(1u32));
        if self.ring.modulus().is_none() {
            let (terms, below) = Integers.import(&right);
            let content = Integers.content(terms.coefficients());
            let primitive = terms.into_owned().primitive();
            scale = (below, (&content).unsigned_abs());
            right =
                self.ring.wrap(if content < 0 { primitive.map(|value| -value) } else { primitive });
        }
        exactly!(self.ring, context, |domain| {
            let ((left, below), (right, _)) = (domain.import(&left), domain.import(&right));
            let quotient = Euclid::new(domain, context).divide(&left, &right)?;
            let scaled = quotient.map(|quotient| {
                times(domain, std::borrow::Cow::Owned(quotient), &scale.0).into_owned()
            });
            Ok(scaled.map(|quotient| domain.export(&self.ring, quotient, &(below * &scale.1))))
        })
    }
}
