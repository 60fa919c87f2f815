//! Sums, products and powers of sparse polynomials in the same variables and order.

use std::cmp::Ordering;

use eliminant_arith::big::traits::DivExact;
use eliminant_arith::{Context, Field, Integer, Ring, Stop};

use crate::{Layout, Polynomial, Way};

impl<C: Clone + Default> Polynomial<C> {
    /// `self + other`.
    #[must_use]
    pub fn add<R: Ring<Element = C>>(&self, other: &Self, ring: &R) -> Self {
        self.merge(other, ring, false)
    }

    /// `self - other`.
    #[must_use]
    pub fn subtract<R: Ring<Element = C>>(&self, other: &Self, ring: &R) -> Self {
        self.merge(other, ring, true)
    }

    #[inline(never)]
    fn merge<R: Ring<Element = C>>(&self, other: &Self, ring: &R, negates: bool) -> Self {
        let sign = |value: &C| if negates { ring.negate(value) } else { value.clone() };
        let layout = Layout::wider(self.layout(), other.layout());
        let (left, right) = (self.widened_to(layout), other.widened_to(layout));
        let (mut left, mut right) = (left.terms().peekable(), right.terms().peekable());
        let mut monomials = Vec::with_capacity((self.len() + other.len()) * layout.words());
        let mut coefficients = Vec::with_capacity(self.len() + other.len());
        loop {
            let side = match (left.peek(), right.peek()) {
                (Some(left), Some(right)) => layout.compare(left.0, right.0),
                (Some(_), None) => Ordering::Greater,
                (None, _) => Ordering::Less,
            };
            let terms = (left.next_if(|_| side.is_ge()), right.next_if(|_| side.is_le()));
            let (monomial, value) = match terms {
                (Some(left), Some(right)) => (left.0, ring.add(left.1, &sign(right.1))),
                (Some(left), None) => (left.0, left.1.clone()),
                (None, Some(right)) => (right.0, sign(right.1)),
                (None, None) => return Self::from_parts(layout, monomials, coefficients),
            };
            if !ring.is_zero(&value) {
                monomials.extend_from_slice(monomial);
                coefficients.push(value);
            }
        }
    }

    /// `factor * self`, in a ring without zero divisors.
    #[must_use]
    pub fn scale<R: Ring<Element = C>>(mut self, factor: &C, ring: &R) -> Self {
        if ring.is_zero(factor) {
            return Self::zero(self.layout());
        }
        self.coefficients_mut().iter_mut().for_each(|value| *value = ring.multiply(value, factor));
        self
    }

    /// The multiple with leading coefficient one; zero stays zero.
    #[must_use]
    pub fn monic<F: Field<Element = C>>(self, field: &F) -> Self {
        match self.coefficients().first().map(|leading| field.inverse(leading)) {
            Some(inverse) => self.scale(&inverse, field),
            None => self,
        }
    }

    /// `self * other`, in a ring without zero divisors.
    #[inline(never)]
    pub fn multiply<R: Ring<Element = C>>(
        &self,
        other: &Self,
        ring: &R,
        context: &Context,
    ) -> Result<Self, Stop> {
        let wider = Layout::wider(self.layout(), other.layout());
        let layout = wider.holding(self.degree() + other.degree())?;
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let (short, long) = (short.widened_to(&layout), long.widened_to(&layout));
        if short.is_empty() {
            return Ok(Self::zero(&layout));
        } else if short.len() == 1 {
            let factor = short.monomial(0).iter().cycle();
            let words = long.words().iter().zip(factor).map(|(word, factor)| word + factor);
            let product = Self::from_parts(&layout, words.collect(), long.coefficients().to_vec());
            return Ok(product.scale(&short.coefficients()[0], ring));
        }
        let degrees = || {
            short
                .degrees()
                .into_iter()
                .zip(long.degrees())
                .map(|(left, right)| left + right)
                .collect()
        };
        Way::choose(ring, &short, short.len().saturating_mul(long.len()), degrees)
            .multiply(ring, &short, &long, context)
    }

    /// `self` to the power `exponent`, with 0⁰ = 1.
    #[inline(never)]
    pub fn power<R: Ring<Element = C>>(
        &self,
        exponent: u32,
        ring: &R,
        context: &Context,
    ) -> Result<Self, Stop> {
        if self.len() == 2 && exponent > 2 {
            return self.binomial_power(exponent, ring, context);
        }
        let mut result = Self::constant(ring, self.layout(), ring.one());
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            // In several variables powers grow so fast that single factors beat a square.
            let reached = exponent >> bit >> 1;
            if result.len() > self.len() * reached as usize {
                for _ in 0..reached {
                    result = result.multiply(self, ring, context)?;
                }
            } else {
                result = result.multiply(&result, ring, context)?;
            }
            if exponent >> bit & 1 == 1 {
                result = result.multiply(self, ring, context)?;
            }
        }
        Ok(result)
    }

    fn binomial_power<R: Ring<Element = C>>(
        &self,
        exponent: u32,
        ring: &R,
        context: &Context,
    ) -> Result<Self, Stop> {
        let layout = self.layout().holding(self.degree().saturating_mul(exponent.into()))?;
        let base = self.widened_to(&layout);
        let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
        let (mut binomial, mut power) = (Integer::from(1), ring.one());
        for second in 0..=u64::from(exponent) {
            context.check()?;
            let first = u64::from(exponent) - second;
            let words = base.monomial(0).iter().zip(base.monomial(1));
            monomials.extend(words.map(|(high, low)| first * high + second * low));
            coefficients.push(ring.multiply(&ring.integer(&binomial), &power));
            binomial = (binomial * Integer::from(first)).div_exact(Integer::from(second + 1));
            power = ring.multiply(&power, &base.coefficients()[1]);
        }
        power = ring.one();
        for coefficient in coefficients.iter_mut().rev() {
            context.check()?;
            *coefficient = ring.multiply(coefficient, &power);
            power = ring.multiply(&power, &base.coefficients()[0]);
        }
        Ok(Self::from_parts(&layout, monomials, coefficients).without_zeros(ring))
    }
}
