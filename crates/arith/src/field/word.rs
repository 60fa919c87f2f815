//! Primes below 2⁶³, with the division by a precomputed reciprocal of Möller and Granlund,
//! "Improved division by invariant integers".

use crate::big::residue;
use crate::big::traits::ModInverse;
use crate::linear::scatter_with;
use crate::{Field, Integer, LinearAlgebra, Natural, Numbers, PrimeField, Random, Reducers, Ring};

/// The field modulo a prime below 2⁶³. Elements are least non-negative residues.
#[derive(Clone, Debug)]
pub struct WordField {
    prime: u64,
    shift: u32,
    reciprocal: u64,
}

impl WordField {
    /// The field modulo `prime`.
    pub fn new(prime: u64) -> Self {
        assert!((2..1 << 63).contains(&prime));
        let shift = prime.leading_zeros();
        Self { prime, shift, reciprocal: (u128::MAX / u128::from(prime << shift)) as u64 }
    }

    /// The prime.
    #[inline]
    pub fn prime(&self) -> u64 {
        self.prime
    }

    /// The residue of a `value` below 2⁶⁴ times the prime.
    #[inline]
    pub fn reduce(&self, value: u128) -> u64 {
        let (divisor, value) = (self.prime << self.shift, value << (self.shift & 63));
        let estimate = ((value >> 64) * u128::from(self.reciprocal)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if remainder > estimate as u64 {
            remainder = remainder.wrapping_add(divisor);
        }
        remainder.min(remainder.wrapping_sub(divisor)) >> self.shift
    }

    /// Adds to a sum, and keeps it below 2⁶⁴ times the prime.
    #[inline]
    fn accumulate(&self, sum: &mut u128, term: u128) {
        let total = *sum + term;
        let high = (total >> 64) as u64;
        *sum = u128::from(high.min(high.wrapping_sub(self.prime))) << 64 | u128::from(total as u64);
    }
}

impl Ring for WordField {
    type Element = u64;

    fn integer(&self, value: &Integer) -> u64 {
        residue(value, self.prime)
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, left: &u64, right: &u64) -> u64 {
        let sum = left + right;
        sum.min(sum.wrapping_sub(self.prime))
    }

    #[inline]
    fn negate(&self, value: &u64) -> u64 {
        if *value == 0 { 0 } else { self.prime - value }
    }

    #[inline]
    fn multiply(&self, left: &u64, right: &u64) -> u64 {
        self.reduce(u128::from(*left) * u128::from(*right))
    }
}

impl Field for WordField {
    fn inverse(&self, value: &u64) -> u64 {
        value.mod_inverse(self.prime).expect("a non-zero residue modulo a prime")
    }
}

impl Numbers for WordField {
    fn characteristic(&self) -> Natural {
        self.prime.into()
    }

    fn write_magnitude(&self, value: &u64, out: &mut Vec<u8>) {
        out.extend_from_slice(itoa::Buffer::new().format(*value).as_bytes());
    }

    fn bits(&self, _value: &u64) -> u64 {
        64
    }
}

impl PrimeField for WordField {
    fn representative(&self, value: &u64) -> Natural {
        (*value).into()
    }
}

impl LinearAlgebra for WordField {
    type Cell = u128;
    type Sum = u128;

    fn entropy(&self) -> f64 {
        (self.prime as f64).log2()
    }

    fn random(&self, random: &mut Random) -> u64 {
        random.u64(..self.prime)
    }

    fn deposit(&self, cells: &mut [u128], row: usize, value: &u64) {
        self.accumulate(&mut cells[row], (*value).into());
    }

    fn drain(&self, cells: &mut [u128], values: &mut [u64]) {
        cells.iter_mut().zip(values).for_each(|(cell, value)| *value = self.take(cell));
    }

    fn scatter(&self, block: &mut [u128], width: usize, reducers: &Reducers<u64>) {
        scatter_with(self, block, width, reducers, |cell, &left, &right| {
            self.accumulate(cell, u128::from(left) * u128::from(right));
        });
    }

    fn scatter_row(&self, row: &mut [u128], reducers: &Reducers<u64>) {
        self.scatter(row, 1, reducers);
    }

    fn take(&self, sum: &mut u128) -> u64 {
        self.reduce(std::mem::take(sum))
    }
}
