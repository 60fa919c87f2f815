//! Extensions of a small prime field, for algorithms that need more points than it has.
//!
//! The field is a tower: polynomials of degree below at most four, over a [`Ground`].

mod ground;
mod larger;
mod rows;

use std::sync::Arc;

use eliminant_arith::big::residue;

use eliminant_arith::{Context, Field, FiniteField, Integer, Random, Ring, Stop};

use crate::univariate::{distinct_degrees, is_squarefree};
use ground::Ground;
pub use ground::LEAST_OWN_GROUND;

/// The highest degree over the ground.
pub const MOST_DEGREE: usize = 4;

type Element = [u32; MOST_DEGREE];

/// A finite field of characteristic below 2³².
#[derive(Clone, Debug)]
pub struct Extension {
    ground: Arc<Ground>,
    minus_one: u32,
    degree: usize,
    /// What the variable to the power `degree` equals.
    overflow: Element,
}

impl Extension {
    /// The ground field over a prime.
    pub(crate) fn ground(prime: u64) -> Self {
        Self::over(prime, Ground::degrees(prime)[0])
    }

    /// The fields of this kind that hold the one with `prime` to the power `degree` elements, the
    /// cheapest first. Only a large one has none.
    pub fn holding<'a>(
        prime: u32,
        degree: usize,
        mut random: Random,
        context: &'a Context,
    ) -> impl Iterator<Item = Result<Self, Stop>> + 'a {
        let (prime, grounds) = (u64::from(prime), Ground::degrees(prime.into()));
        (1..=MOST_DEGREE).filter_map(move |height| {
            let ground = grounds.iter().find(|&ground| (ground * height).is_multiple_of(degree))?;
            Some(Self::over(prime, *ground).extended(height, &mut random, context))
        })
    }

    /// The coefficients of an element over the prime field, in a fixed basis.
    pub fn digits(&self, value: &Element) -> Vec<u64> {
        let mut digits = vec![0; self.degree * self.ground.degree];
        let parts = value.iter().zip(digits.chunks_mut(self.ground.degree));
        parts.for_each(|(&part, out)| self.ground.write_digits(part, out));
        digits
    }

    fn over(prime: u64, degree: usize) -> Self {
        let ground = Ground::shared(prime, degree);
        Self {
            minus_one: ground.element(&[prime - 1]),
            ground,
            degree: 1,
            overflow: Element::default(),
        }
    }

    /// The extension of this ground field that has the given degree.
    pub(crate) fn extended(
        &self,
        degree: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self, Stop> {
        if degree == 1 {
            return Ok(self.clone());
        }
        loop {
            let mut polynomial: Vec<Element> = (0..degree).map(|_| self.sample(random)).collect();
            polynomial.push(self.one());
            if is_squarefree(self, &polynomial, context)?
                && distinct_degrees(self, &polynomial, context)?[0].degree == degree
            {
                let overflow = std::array::from_fn(|index| {
                    if index < degree { self.negate(&polynomial[index])[0] } else { 0 }
                });
                return Ok(Self { degree, overflow, ..self.clone() });
            }
        }
    }

    /// The residue of an element that lies in the prime field.
    fn residue(&self, value: &Element) -> Option<u64> {
        let mut digits = [0; 20];
        self.ground.write_digits(value[0], &mut digits);
        (value[1..].iter().all(|&digit| digit == 0) && digits[1..].iter().all(|&digit| digit == 0))
            .then_some(digits[0])
    }
}

fn constant(value: u32) -> Element {
    [value, 0, 0, 0]
}

impl Ring for Extension {
    type Element = Element;
    type Sum = Element;

    const FAST_CONVOLUTION: bool = true;

    fn convolve(&self, left: &[Element], right: &[Element]) -> Vec<Element> {
        self.dense_product(left, right)
    }

    #[inline]
    fn accumulate(&self, sum: &mut Element, left: &Element, right: &Element) {
        self.add_product(sum, left, right);
    }

    fn take(&self, sum: &mut Element) -> Element {
        std::mem::take(sum)
    }

    fn integer(&self, value: &Integer) -> Element {
        constant(self.ground.element(&[residue(value, self.ground.prime_field.prime())]))
    }

    fn lift(&self, value: &Element) -> Option<Integer> {
        self.residue(value).map(Integer::from)
    }

    fn one(&self) -> Element {
        constant(1)
    }

    #[inline]
    fn add(&self, left: &Element, right: &Element) -> Element {
        let mut sum = *left;
        (0..self.degree).for_each(|index| sum[index] = self.ground.add(left[index], right[index]));
        sum
    }

    fn negate(&self, value: &Element) -> Element {
        value.map(|digit| self.ground.multiply(digit, self.minus_one))
    }

    #[inline]
    fn multiply(&self, left: &Element, right: &Element) -> Element {
        let (ground, degree) = (&*self.ground, self.degree);
        if degree == 1 {
            return constant(ground.multiply(left[0], right[0]));
        }
        left[..degree].iter().rfold(Element::default(), |sum, &digit| {
            let mut next = Element::default();
            for index in 0..degree {
                let shifted = ground.add(
                    if index > 0 { sum[index - 1] } else { 0 },
                    ground.multiply(sum[degree - 1], self.overflow[index]),
                );
                next[index] = ground.add(shifted, ground.multiply(digit, right[index]));
            }
            next
        })
    }
}

impl Field for Extension {
    /// The product of the other conjugates, over the norm.
    fn inverse(&self, value: &Element) -> Element {
        let conjugates =
            std::iter::successors(Some(*value), |last| Some(self.power(last, self.ground.size())));
        let others = match self.degree {
            1 => self.one(),
            degree => conjugates
                .take(degree)
                .skip(1)
                .fold(self.one(), |all, next| self.multiply(&all, &next)),
        };
        self.multiply(&others, &constant(self.ground.inverse(self.multiply(value, &others)[0])))
    }
}

#[cfg(test)]
mod tests {
    use eliminant_arith::convolution::{schoolbook, wrapped};

    use super::*;

    #[test]
    fn towers_are_fields_and_their_transforms_multiply() {
        let (mut random, context) = (Random::with_seed(1), Context::new());
        for (prime, degree) in [2, 3, 17, 257, 1031]
            .into_iter()
            .flat_map(|prime| [1, 2, 4].map(|degree| (prime, degree)))
        {
            let field = Extension::ground(prime).extended(degree, &mut random, &context).unwrap();
            for length in [5, 30, 70, 150] {
                let [left, right] = [length, length + 9].map(|length| {
                    (0..length).map(|_| field.sample(&mut random)).collect::<Vec<_>>()
                });
                let mut units = left.iter().filter(|value| !field.is_zero(value));
                assert!(
                    units.all(|value| field.multiply(value, &field.inverse(value)) == field.one())
                );
                let (product, size) =
                    (schoolbook(&field, &left, &right), field.cyclic_length(length));
                assert_eq!(field.convolve(&left, &right), product);
                let pair = (&field.spectrum(&left, size), &field.spectrum(&right, size));
                assert_eq!(field.cyclic_sum(&[pair], size), wrapped(&field, &product, size));
            }
        }
    }
}
