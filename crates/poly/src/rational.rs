//! Between polynomials over Z, over Q and modulo primes.

use eliminant_arith::big::traits::{DivExact, DivExactAssign, One};
use eliminant_arith::big::{common_denominator, content, numerator};
use eliminant_arith::{Integer, Natural, Rational, Ring};

use crate::Polynomial;

impl Polynomial<Integer> {
    /// The greatest common divisor of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        let positive = self.coefficients().first().is_none_or(|leading| *leading > 0);
        Integer::from_sign_and_abs(positive, content(self.coefficients()))
    }

    /// The multiple with coprime coefficients, the leading one positive.
    #[must_use]
    pub fn primitive(mut self) -> Self {
        let content = self.content();
        if content != 1u32 {
            self.coefficients_mut().iter_mut().for_each(|value| value.div_exact_assign(&content));
        }
        self
    }

    /// The polynomial divided by `denominator`.
    pub fn over(&self, denominator: &Integer) -> Polynomial<Rational> {
        self.map(|value| Rational::from_integers_ref(value, denominator))
    }

    /// The same polynomial over Q.
    pub fn to_rational(&self) -> Polynomial<Rational> {
        self.over(&Integer::ONE)
    }

    /// The image in `ring`, which keeps terms that become zero; see [`Polynomial::map`].
    pub fn image<R: Ring>(&self, ring: &R) -> Polynomial<R::Element> {
        self.map(|value| ring.integer(value))
    }
}

impl Polynomial<Rational> {
    /// The same polynomial over Z, if its coefficients are whole.
    pub fn into_integral(self) -> Result<Polynomial<Integer>, Self> {
        if self.coefficients().iter().any(|value| *value.denominator_ref() != 1u32) {
            return Err(self);
        }
        let (layout, (monomials, values)) = (self.layout().clone(), self.into_parts());
        let whole =
            |value: Rational| Integer::from_sign_and_abs(value >= 0u32, value.into_numerator());
        Ok(Polynomial::from_parts(&layout, monomials, values.into_iter().map(whole).collect()))
    }

    /// The polynomial times its least common denominator, and that denominator.
    pub fn clear_denominators(&self) -> (Polynomial<Integer>, Natural) {
        let denominator = common_denominator(self.coefficients());
        let scaled = self.map(|value| match denominator == *value.denominator_ref() {
            true => numerator(value),
            false => {
                numerator(value) * Integer::from((&denominator).div_exact(value.denominator_ref()))
            }
        });
        (scaled, denominator)
    }
}
