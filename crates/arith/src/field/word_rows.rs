//! Rows and polynomials modulo a word: on doubles below 2⁵⁰, and by scalar arithmetic above.

use std::borrow::Cow;

use crate::convolution::fourier::{self, Spectrum, fixed_primes, transform_length};
use crate::convolution::wrapped;
use crate::finite::scalar;
use crate::simd::rows;
use crate::{FiniteField, Natural, Random, WordField};

impl WordField {
    /// The primes whose transforms hold a sum of `products` products of residues.
    fn transform_primes(&self, products: usize) -> &[Self] {
        if self.is_fourier() {
            return std::slice::from_ref(self);
        }
        fixed_primes(2.0 * (self.prime() as f64).log2() + (products as f64).log2())
    }

    fn forward(&self, primes: &[Self], values: &[u64], length: usize) -> Spectrum {
        let values = if values.len() > length {
            Cow::Owned(wrapped(self, values, length))
        } else {
            values.into()
        };
        fourier::forward(primes, &values, self.prime().ilog2() + 1, length)
    }

    fn inverse_sum(
        &self,
        primes: &[Self],
        pairs: &[(&Spectrum, &Spectrum)],
        length: usize,
    ) -> Vec<u64> {
        let mut digits = fourier::inverse(primes, pairs, length);
        if self.is_fourier() {
            return digits.swap_remove(0);
        }
        let (mut sums, digits) =
            (vec![0; length], digits.iter().map(Vec::as_slice).collect::<Vec<_>>());
        self.add_combination(&mut sums, &digits, &fourier::radices(primes, self));
        sums
    }

    pub(super) fn dense_product(&self, left: &[u64], right: &[u64]) -> Vec<u64> {
        let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
        if short.is_empty() {
            return Vec::new();
        }
        let count = short.len() + long.len() - 1;
        let primes = self.transform_primes(short.len());
        if short.len() <= 16 * primes.len() {
            let mut padded = vec![0; count + short.len() - 1];
            padded[short.len() - 1..count].copy_from_slice(long);
            let shifts: Vec<&[u64]> =
                (0..short.len()).rev().map(|shift| &padded[shift..]).collect();
            let mut product = vec![0; count];
            self.add_combination(&mut product, &shifts, short);
            return product;
        }
        // A product just past a power of two wraps, and its low end tells the two parts apart.
        let full = transform_length(count);
        let length = if count <= full / 16 * 10 && long.len() <= full / 2 && full > 128 {
            full / 2
        } else {
            full
        };
        let first = self.forward(primes, short, length);
        let second = (!std::ptr::eq(left, right)).then(|| self.forward(primes, long, length));
        let mut product =
            self.inverse_sum(primes, &[(&first, second.as_ref().unwrap_or(&first))], length);
        if let Some(excess @ 1..) = count.checked_sub(length) {
            let low = self.dense_product(&short[..excess.min(short.len())], &long[..excess]);
            for (index, &low) in low[..excess].iter().enumerate() {
                let both = std::mem::replace(&mut product[index], low);
                product.push(crate::Ring::subtract(self, &both, &low));
            }
        }
        product.truncate(count);
        product
    }
}

/// The pairs in a cyclic sum, for the choice of primes.
const MOST_PAIRS: usize = 1 << 16;

impl FiniteField for WordField {
    type Spectrum = Spectrum;

    fn prime_power(&self) -> (Natural, u64) {
        (self.prime().into(), 1)
    }

    fn sample(&self, random: &mut Random) -> u64 {
        random.u64(..self.prime())
    }

    fn cyclic_length(&self, length: usize) -> usize {
        transform_length(length)
    }

    fn spectrum(&self, values: &[u64], length: usize) -> Spectrum {
        self.forward(self.transform_primes(length * MOST_PAIRS), values, length)
    }

    fn cyclic_sum(&self, pairs: &[(&Spectrum, &Spectrum)], length: usize) -> Vec<u64> {
        assert!(pairs.len() < MOST_PAIRS);
        match pairs {
            [] => vec![0; length],
            _ => self.inverse_sum(self.transform_primes(length * MOST_PAIRS), pairs, length),
        }
    }

    #[inline]
    fn add_combination(&self, target: &mut [u64], sources: &[&[u64]], factors: &[u64]) {
        match self.float() {
            Some(prime) => {
                rows::add_combination(self.instructions(), prime, target, sources, factors)
            }
            None => scalar::add_combination(self, target, sources, factors),
        }
    }

    #[inline]
    fn dot(&self, left: &[u64], right: &[u64]) -> u64 {
        match self.float().filter(|_| left.len().min(right.len()) > 8) {
            Some(prime) => rows::dot(self.instructions(), prime, left, right),
            None => scalar::dot(self, left, right),
        }
    }

    fn cross(&self, target: &mut [u64], factors: &[u64], minus: Option<[&[u64]; 2]>) {
        match self.float() {
            Some(prime) => rows::cross(self.instructions(), prime, target, factors, minus),
            None => scalar::cross(self, target, factors, minus),
        }
    }

    fn power_sums(&self, values: &mut [u64], ratios: &[u64], sums: &mut [u64]) {
        match self.float() {
            Some(prime) => rows::power_sums(self.instructions(), prime, values, ratios, sums),
            None => scalar::power_sums(self, values, ratios, sums),
        }
    }
}
