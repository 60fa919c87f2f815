//! Rows and polynomials modulo a word: on doubles below 2⁵⁰, and on their halves above.

use crate::convolution::fourier::{self, Spectrum, fixed_primes, transform_length};
use crate::convolution::transformed::{self, Transformed};
use crate::simd::words::{Cell, Job};
use crate::simd::{LANES, rows};
use crate::traits::finite::scalar;
use crate::traits::linear::combine_from;
use crate::{FiniteField, LinearAlgebra, Natural, Random, Reducers, Ring, WordField};

/// With fewer terms than this in each sum, scalar products cost less than reading a cell.
const LEAST_TERMS: usize = 3;

/// A cell holds minus its sums, so that reducers are added to it.
impl LinearAlgebra for WordField {
    type Cell = Cell;

    const ROWS_PER_CELL: usize = LANES;
    const KERNEL_SPEEDUP: usize = 16;

    fn entropy(&self) -> f64 {
        (self.prime() as f64).log2()
    }

    #[inline]
    fn random(&self, random: &mut Random) -> u64 {
        random.u64(..self.prime())
    }

    #[inline]
    fn deposit(&self, cells: &mut [Self::Cell], row: usize, value: &u64) {
        cells[row / LANES].deposit(row % LANES, self.negate(value));
    }

    fn drain(&self, cells: &mut [Cell], values: &mut [u64]) {
        for (cell, values) in cells.iter_mut().zip(values.as_chunks_mut().0) {
            *values = cell.take(self).map(|sum| self.subtract(&0, &sum));
        }
    }

    fn scatter(&self, block: &mut [Cell], width: usize, reducers: &Reducers<u64>) {
        Job::Scatter(block, width, reducers).run(self);
    }

    fn combine(&self, targets: &mut [&mut [u64]], sources: &[&[u64]], multipliers: &[u64]) {
        if sources.len() < LEAST_TERMS {
            return combine_from(self, 0, targets, sources, multipliers);
        }
        Job::Combine(targets, sources, multipliers).run(self);
    }

    fn dots(&self, rows: &[&[u64]], vector: &[u64], out: &mut [u64]) {
        Job::Dots(rows, vector, out).run(self);
    }
}

impl Transformed for WordField {
    const PLAIN_PER_PRIME: usize = 16;

    fn transform_primes(&self, products: usize) -> &[Self] {
        if self.is_fourier() {
            return std::slice::from_ref(self);
        }
        fixed_primes(2.0 * (self.prime() as f64).log2() + (products as f64).log2())
    }

    fn forward(&self, primes: &[Self], values: &[u64], length: usize) -> Spectrum {
        fourier::forward(primes, values, self.prime().ilog2() + 1, length)
    }

    fn of_digits(&self, primes: &[Self], mut digits: Vec<Vec<u64>>) -> Vec<u64> {
        if self.is_fourier() {
            return digits.swap_remove(0);
        }
        let (mut sums, digits) =
            (vec![0; digits[0].len()], digits.iter().map(Vec::as_slice).collect::<Vec<_>>());
        self.add_combination(&mut sums, &digits, &fourier::radices(primes, self));
        sums
    }
}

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
        transformed::spectrum(self, values, length)
    }

    fn cyclic_sum(&self, pairs: &[(&Spectrum, &Spectrum)], length: usize) -> Vec<u64> {
        transformed::cyclic_sum(self, pairs, length)
    }

    #[inline]
    fn add_combination(&self, target: &mut [u64], sources: &[&[u64]], factors: &[u64]) {
        match self.float() {
            Some(prime) => {
                rows::add_combination(self.instructions(), prime, target, sources, factors)
            }
            None if factors.len() >= 2 * LEAST_TERMS && target.len() >= LANES => {
                let negated = factors.iter().take(sources.len()).map(|factor| self.negate(factor));
                let factors: Vec<_> = negated.collect();
                self.combine(&mut [target], &sources[..factors.len()], &factors);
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
