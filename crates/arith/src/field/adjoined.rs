//! A field with a root of an irreducible polynomial adjoined: a number field, or GF(pᵏ).

use std::sync::Arc;

use crate::convolution::{karatsuba, wrapped};
use crate::{Field, FiniteField, Integer, Natural, Numbers, Random, Ring};

/// The polynomials in a *generator* over a ground field, modulo its minimal polynomial. An element
/// lists their coefficients from the constant up, without zeros at the end.
#[derive(Clone, Debug)]
pub struct Adjoined<F: Field> {
    ground: F,
    minimal: Arc<[F::Element]>,
    name: Arc<str>,
}

impl<F: Field> Adjoined<F> {
    /// Adjoins a root, with this name, of an irreducible polynomial.
    pub fn new(ground: F, minimal: &[F::Element], name: &str) -> Self {
        let inverse = ground.inverse(minimal.last().expect("zero is not irreducible"));
        let minimal = minimal.iter().map(|value| ground.multiply(value, &inverse)).collect();
        Self { ground, minimal, name: name.into() }
    }

    /// The ground field.
    pub fn ground(&self) -> &F {
        &self.ground
    }

    /// The monic minimal polynomial.
    pub fn minimal(&self) -> &[F::Element] {
        &self.minimal
    }

    /// The degree over the ground.
    pub fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    /// The generator.
    pub fn generator(&self) -> Vec<F::Element> {
        self.element(vec![F::Element::default(), self.ground.one()])
    }

    /// The value at the generator of a polynomial of any degree.
    pub fn element(&self, mut values: Vec<F::Element>) -> Vec<F::Element> {
        self.divide(&mut values, &self.minimal);
        values
    }

    /// Leaves the remainder by a polynomial that is not zero, and gives minus the quotient.
    fn divide(&self, values: &mut Vec<F::Element>, divisor: &[F::Element]) -> Vec<F::Element> {
        let (ground, degree, mut quotient) = (&self.ground, divisor.len() - 1, Vec::new());
        if values.len() > degree {
            let scale = ground.negate(&ground.inverse(&divisor[degree]));
            let terms: Vec<_> =
                (0..degree).filter(|&index| !ground.is_zero(&divisor[index])).collect();
            for shift in (0..values.len() - degree).rev() {
                let factor = ground.multiply(&values[shift + degree], &scale);
                for &index in terms.iter().take_while(|_| !ground.is_zero(&factor)) {
                    ground.add_product(&mut values[shift + index], &factor, &divisor[index]);
                }
                quotient.push(factor);
            }
            quotient.reverse();
        }
        values.truncate(degree);
        while values.pop_if(|value| ground.is_zero(value)).is_some() {}
        quotient
    }
}

impl<F: Field> Ring for Adjoined<F> {
    type Element = Vec<F::Element>;
    type Sum = Vec<F::Sum>;

    #[inline(never)]
    fn accumulate(&self, sum: &mut Self::Sum, left: &Self::Element, right: &Self::Element) {
        sum.resize(sum.len().max((left.len() + right.len()).saturating_sub(1)), F::Sum::default());
        for (shift, factor) in
            left.iter().enumerate().filter(|(_, value)| !self.ground.is_zero(value))
        {
            for (sum, value) in sum.iter_mut().skip(shift).zip(right) {
                self.ground.accumulate(sum, factor, value);
            }
        }
    }

    #[inline(never)]
    fn take(&self, sum: &mut Self::Sum) -> Self::Element {
        self.element(sum.drain(..).map(|mut sum| self.ground.take(&mut sum)).collect())
    }

    #[inline(never)]
    fn integer(&self, value: &Integer) -> Self::Element {
        self.element(vec![self.ground.integer(value)])
    }

    fn lift(&self, value: &Self::Element) -> Option<Integer> {
        match &value[..] {
            [] => Some(Integer::default()),
            [constant] => self.ground.lift(constant),
            _ => None,
        }
    }

    fn is_long(&self, _: &Self::Element) -> bool {
        true
    }

    #[inline(never)]
    fn add(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
        let mut sum = long.clone();
        sum.iter_mut().zip(short).for_each(|(sum, value)| *sum = self.ground.add(sum, value));
        self.element(sum)
    }

    #[inline(never)]
    fn negate(&self, value: &Self::Element) -> Self::Element {
        value.iter().map(|value| self.ground.negate(value)).collect()
    }

    #[inline(never)]
    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        let mut sum = Vec::new();
        self.accumulate(&mut sum, left, right);
        self.take(&mut sum)
    }
}

impl<F: Field> Field for Adjoined<F> {
    /// Euclid's algorithm: each remainder is its cofactor times `value`.
    #[inline(never)]
    fn inverse(&self, value: &Self::Element) -> Self::Element {
        let (mut earlier, mut later) =
            ((self.minimal.to_vec(), Vec::new()), (value.clone(), self.one()));
        while later.0.len() > 1 {
            let quotient = self.divide(&mut earlier.0, &later.0);
            self.add_product(&mut earlier.1, &quotient, &later.1);
            std::mem::swap(&mut earlier, &mut later);
        }
        let unit =
            later.0.first().expect("the element is not zero, and the modulus is irreducible");
        self.multiply(&later.1, &vec![self.ground.inverse(unit)])
    }
}

impl<F: Field + Numbers> Numbers for Adjoined<F> {
    const GROWS: bool = F::GROWS;

    fn characteristic(&self) -> Natural {
        self.ground.characteristic()
    }

    fn named(&self, name: &str) -> Option<Self::Element> {
        (*name == *self.name).then(|| self.generator())
    }

    fn is_negative(&self, value: &Self::Element) -> bool {
        value.last().is_some_and(|lead| self.ground.is_negative(lead))
    }

    /// A sum gets brackets, so that it can stand as a factor.
    fn write_magnitude(&self, value: &Self::Element, out: &mut Vec<u8>) {
        let terms = value.iter().enumerate().rev().filter(|(_, value)| !self.ground.is_zero(value));
        let is_sum = terms.clone().count() > 1;
        out.extend(is_sum.then_some(b'('));
        for (power, coefficient) in terms {
            let is_opposite = self.ground.is_negative(coefficient) != self.is_negative(value);
            out.extend((power + 1 < value.len()).then_some(if is_opposite { b'-' } else { b'+' }));
            let start = out.len();
            self.ground.write_magnitude(coefficient, out);
            match power {
                0 => continue,
                _ if out[start..] == *b"1" => out.truncate(start),
                _ => out.push(b'*'),
            }
            out.extend_from_slice(self.name.as_bytes());
            if power > 1 {
                out.extend(format!("^{power}").bytes());
            }
        }
        out.extend(is_sum.then_some(b')'));
    }

    /// Powers of the generator grow with the coefficients of its polynomial.
    fn bits(&self, value: &Self::Element) -> u64 {
        let most = |values: &[F::Element]| values.iter().map(|value| self.ground.bits(value)).max();
        let growth = if F::GROWS && value.len() > 1 {
            most(&self.minimal).map(|bits| bits + 1)
        } else {
            None
        };
        most(value).unwrap_or(0) + growth.unwrap_or(0)
    }
}

impl<F: FiniteField> FiniteField for Adjoined<F> {
    type Spectrum = Vec<Self::Element>;

    fn prime_power(&self) -> (Natural, u64) {
        let (prime, degree) = self.ground.prime_power();
        (prime, degree * self.degree() as u64)
    }

    fn sample(&self, random: &mut Random) -> Self::Element {
        self.element((0..self.degree()).map(|_| self.ground.sample(random)).collect())
    }

    fn spectrum(&self, values: &[Self::Element], length: usize) -> Self::Spectrum {
        wrapped(self, values, length.min(values.len().max(1)))
    }

    fn cyclic_sum(
        &self,
        pairs: &[(&Self::Spectrum, &Self::Spectrum)],
        length: usize,
    ) -> Vec<Self::Element> {
        let each = pairs
            .iter()
            .flat_map(|(left, right)| wrapped(self, &karatsuba(self, left, right), length));
        wrapped(self, &each.collect::<Vec<_>>(), length)
    }
}
