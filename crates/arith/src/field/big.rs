//! Primes of any size.

use crate::big::traits::{AddMulAssign, Mod, ModInverse, SignificantBits, UnsignedAbs};
use crate::big::write_decimal;
use crate::convolution::{kronecker, wrapped};
use crate::prime::random_below;
use crate::sum::NaturalSum;
use crate::traits::linear::scatter_sums;
use crate::{
    Field, FiniteField, Integer, LinearAlgebra, Natural, Numbers, PrimeField, Random, Reducers,
    Ring,
};

/// The field modulo any prime. Elements are least non-negative residues.
///
/// With a power of a prime for the prime it is a ring, in which units can still be inverted.
#[derive(Clone, Debug)]
pub struct BigField {
    prime: Natural,
}

impl BigField {
    /// The field modulo `prime`.
    pub fn new(prime: Natural) -> Self {
        Self { prime }
    }

    /// The prime, or its power.
    pub fn modulus(&self) -> &Natural {
        &self.prime
    }
}

impl Ring for BigField {
    type Element = Natural;
    type Sum = NaturalSum;

    const FAST_CONVOLUTION: bool = true;

    #[inline]
    fn accumulate(&self, sum: &mut NaturalSum, left: &Natural, right: &Natural) {
        sum.add_product(left, right);
    }

    fn take(&self, sum: &mut NaturalSum) -> Natural {
        sum.take() % &self.prime
    }

    fn is_long(&self, _value: &Natural) -> bool {
        true
    }

    fn convolve(&self, left: &[Natural], right: &[Natural]) -> Vec<Natural> {
        kronecker::naturals(left, right).into_iter().map(|value| value % &self.prime).collect()
    }

    fn subtract(&self, left: &Natural, right: &Natural) -> Natural {
        if left >= right { left - right } else { left + &self.prime - right }
    }

    fn integer(&self, value: &Integer) -> Natural {
        value.mod_op(Integer::from(&self.prime)).unsigned_abs()
    }

    fn lift(&self, value: &Natural) -> Option<Integer> {
        Some(value.into())
    }

    fn add(&self, left: &Natural, right: &Natural) -> Natural {
        let sum = left + right;
        if sum >= self.prime { sum - &self.prime } else { sum }
    }

    fn negate(&self, value: &Natural) -> Natural {
        if *value == 0u32 { value.clone() } else { &self.prime - value }
    }

    fn multiply(&self, left: &Natural, right: &Natural) -> Natural {
        left * right % &self.prime
    }

    fn add_product(&self, sum: &mut Natural, left: &Natural, right: &Natural) {
        sum.add_mul_assign(left, right);
        *sum %= &self.prime;
    }
}

impl Field for BigField {
    fn inverse(&self, value: &Natural) -> Natural {
        value.mod_inverse(&self.prime).expect("a non-zero residue modulo a prime")
    }
}

impl Numbers for BigField {
    fn characteristic(&self) -> Natural {
        self.prime.clone()
    }

    fn write_magnitude(&self, value: &Natural, out: &mut Vec<u8>) {
        write_decimal(value, out);
    }

    fn bits(&self, _value: &Natural) -> u64 {
        self.prime.significant_bits()
    }
}

impl PrimeField for BigField {
    type Narrow = Self;
}

impl LinearAlgebra for BigField {
    type Cell = NaturalSum;

    fn entropy(&self) -> f64 {
        (self.prime.significant_bits() - 1) as f64
    }

    fn random(&self, random: &mut Random) -> Natural {
        random_below(&self.prime, random)
    }

    fn deposit(&self, cells: &mut [NaturalSum], row: usize, value: &Natural) {
        self.accumulate(&mut cells[row], &self.one(), value);
    }

    fn drain(&self, cells: &mut [NaturalSum], values: &mut [Natural]) {
        cells.iter_mut().zip(values).for_each(|(cell, value)| *value = self.take(cell));
    }

    fn scatter(&self, block: &mut [NaturalSum], width: usize, reducers: &Reducers<Natural>) {
        scatter_sums(self, block, width, reducers);
    }
}

impl FiniteField for BigField {
    type Spectrum = Vec<Natural>;

    fn prime_power(&self) -> (Natural, u64) {
        (self.prime.clone(), 1)
    }

    fn sample(&self, random: &mut Random) -> Natural {
        self.random(random)
    }

    fn spectrum(&self, values: &[Natural], length: usize) -> Vec<Natural> {
        wrapped(self, values, length.min(values.len().max(1)))
    }

    fn cyclic_sum(&self, pairs: &[(&Vec<Natural>, &Vec<Natural>)], length: usize) -> Vec<Natural> {
        let mut sums = vec![Natural::default(); length];
        for (left, right) in pairs {
            kronecker::naturals(left, right)
                .into_iter()
                .zip((0..length).cycle())
                .for_each(|(value, index)| sums[index] += value);
        }
        sums.into_iter().map(|sum| sum % &self.prime).collect()
    }
}
