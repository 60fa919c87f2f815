//! Arithmetic on polynomials of one ring. Results have their terms in grevlex.

use eliminant_arith::big::traits::{Pow, SignificantBits, UnsignedAbs};
use eliminant_arith::{Integers, Natural};
use eliminant_euclid::{Domain, Euclid};
use eliminant_poly::read::limits;

use crate::exact::{Exact, exactly, pair, times};
use crate::{Context, Error, Order, Polynomial};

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
        exactly!(self.ring, context, domain => {
            let ((left, below_left), (right, below_right)) = (domain.import(&left), domain.import(&right));
            let (left, right) = (times(domain, left, &below_right), times(domain, right, &below_left));
            let result = if negate { left.subtract(&right, domain) } else { left.add(&right, domain) };
            Ok(domain.export(&self.ring, result, &(below_left * below_right)))
        })
    }

    /// The product.
    pub fn multiply(&self, other: &Self, context: &Context) -> Result<Self, Error> {
        let [left, right] = pair(self, other)?;
        exactly!(self.ring, context, domain => {
            let ((left, below_left), (right, below_right)) = (domain.import(&left), domain.import(&right));
            Ok(domain.export(&self.ring, left.multiply(&right, domain, context)?, &(below_left * below_right)))
        })
    }

    /// The power, with 0⁰ = 1. One that is too large to expand is refused at once.
    pub fn power(&self, exponent: u32, context: &Context) -> Result<Self, Error> {
        let base = self.in_order(&Order::GREVLEX)?;
        exactly!(self.ring, context, domain => {
            let (base, below) = domain.import(&base);
            limits::power(domain, &base, exponent)?;
            limits::number((below.significant_bits() - 1) as f64 * f64::from(exponent))?;
            Ok(domain.export(&self.ring, base.power(exponent, domain, context)?, &below.pow(exponent.into())))
        })
    }

    /// The quotient over the ring's field, or `None` if there is a remainder.
    pub fn divide(&self, divisor: &Self, context: &Context) -> Result<Option<Self>, Error> {
        if divisor.is_zero() {
            return Err(Error::Invalid("division by zero".to_owned()));
        }
        let context = &crate::polynomial::bound(context, [self, divisor]);
        let [left, mut right] = pair(self, divisor)?;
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
        exactly!(self.ring, context, domain => {
            let ((left, below), (right, _)) = (domain.import(&left), domain.import(&right));
            let quotient = Euclid::new(domain, context).divide(&left, &right)?;
            let scaled = quotient.map(|quotient| times(domain, std::borrow::Cow::Owned(quotient), &scale.0).into_owned());
            Ok(scaled.map(|quotient| domain.export(&self.ring, quotient, &(below * &scale.1))))
        })
    }
}
