//! Finite fields with operations on rows, which the algorithms of Euclid's side are made of.

use std::hash::Hash;

use crate::big::traits::Pow;

use crate::{Field, Natural, Random};

/// A finite field. The provided methods are the scalar definitions.
pub trait FiniteField: Field<Element: Eq + Hash> + Clone {
    /// A polynomial, prepared as a factor of cyclic products.
    type Spectrum: Clone + Send + Sync;

    /// The characteristic, and the degree over the prime field.
    fn prime_power(&self) -> (Natural, u64);

    /// A uniformly random element.
    fn sample(&self, random: &mut Random) -> Self::Element;

    /// The length of cyclic products that hold `length` coefficients.
    fn cyclic_length(&self, length: usize) -> usize {
        length.max(1)
    }

    /// Prepares a polynomial for products modulo x^`length` − 1, a [`Self::cyclic_length`].
    fn spectrum(&self, values: &[Self::Element], length: usize) -> Self::Spectrum;

    /// The `length` coefficients of a sum of cyclic products, of which there are under 2¹⁶.
    fn cyclic_sum(
        &self,
        pairs: &[(&Self::Spectrum, &Self::Spectrum)],
        length: usize,
    ) -> Vec<Self::Element>;

    /// The number of elements.
    fn order(&self) -> Natural {
        let (prime, degree) = self.prime_power();
        prime.pow(degree)
    }

    /// `target += Σ factors[i] * sources[i]`; the sources are at least as long as the target.
    fn add_combination(
        &self,
        target: &mut [Self::Element],
        sources: &[&[Self::Element]],
        factors: &[Self::Element],
    ) {
        scalar::add_combination(self, target, sources, factors);
    }

    /// The sum of the products, as far as the shorter row goes.
    fn dot(&self, left: &[Self::Element], right: &[Self::Element]) -> Self::Element {
        scalar::dot(self, left, right)
    }

    /// `target = target * factors - left * right`, entry by entry; the second term is optional.
    fn cross(
        &self,
        target: &mut [Self::Element],
        factors: &[Self::Element],
        minus: Option<[&[Self::Element]; 2]>,
    ) {
        scalar::cross(self, target, factors, minus);
    }

    /// `sums[k] = Σ values[i] * ratios[i]^k`. The values are left at the next power.
    fn power_sums(
        &self,
        values: &mut [Self::Element],
        ratios: &[Self::Element],
        sums: &mut [Self::Element],
    ) {
        scalar::power_sums(self, values, ratios, sums);
    }
}

pub(crate) mod scalar {
    use crate::Ring;

    pub fn add_combination<R: Ring>(
        ring: &R,
        target: &mut [R::Element],
        sources: &[&[R::Element]],
        factors: &[R::Element],
    ) {
        let mut sum = R::Sum::default();
        for (index, value) in target.iter_mut().enumerate() {
            for (source, factor) in sources.iter().zip(factors) {
                ring.accumulate(&mut sum, &source[index], factor);
            }
            *value = ring.add(value, &ring.take(&mut sum));
        }
    }

    pub fn dot<R: Ring + ?Sized>(
        ring: &R,
        left: &[R::Element],
        right: &[R::Element],
    ) -> R::Element {
        let mut sum = R::Sum::default();
        left.iter().zip(right).for_each(|(left, right)| ring.accumulate(&mut sum, left, right));
        ring.take(&mut sum)
    }

    pub fn cross<R: Ring>(
        ring: &R,
        target: &mut [R::Element],
        factors: &[R::Element],
        minus: Option<[&[R::Element]; 2]>,
    ) {
        for (index, value) in target.iter_mut().enumerate() {
            *value = ring.multiply(value, &factors[index]);
            if let Some([left, right]) = minus {
                *value = ring.subtract(value, &ring.multiply(&left[index], &right[index]));
            }
        }
    }

    pub fn power_sums<R: Ring>(
        ring: &R,
        values: &mut [R::Element],
        ratios: &[R::Element],
        sums: &mut [R::Element],
    ) {
        for sum in sums {
            *sum = values.iter().fold(R::Element::default(), |sum, value| ring.add(&sum, value));
            cross(ring, values, ratios, None);
        }
    }
}
