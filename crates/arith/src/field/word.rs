//! Primes below 2⁶³, with the division by a precomputed reciprocal of Möller and Granlund,
//! "Improved division by invariant integers".

use std::sync::Arc;

use crate::big::traits::ModInverse;
use crate::convolution::fourier::Tables;
use crate::linear::scatter_sums;
use crate::simd::Instructions;
use crate::simd::floats::FloatPrime;
use crate::{Field, Integer, LinearAlgebra, Natural, Numbers, PrimeField, Random, Reducers, Ring};

/// The limbs of a number that are reduced in one step.
const BLOCK_LIMBS: usize = 8;

/// The field modulo a prime below 2⁶³. Elements are least non-negative residues.
#[derive(Clone, Debug)]
pub struct WordField {
    prime: u64,
    shift: u32,
    reciprocal: u64,
    /// The residues of the powers of 2⁶⁴.
    radices: [u64; BLOCK_LIMBS + 2],
    float: Option<FloatPrime>,
    instructions: Instructions,
    /// Present if the prime has its own transforms.
    tables: Option<Arc<Tables>>,
}

impl WordField {
    /// The field modulo `prime`.
    pub fn new(prime: u64) -> Self {
        Self::with_instructions(prime, Instructions::best())
    }

    /// The field modulo `prime`, on the given instructions.
    pub fn with_instructions(prime: u64, instructions: Instructions) -> Self {
        assert!((2..1 << 63).contains(&prime));
        let shift = prime.leading_zeros();
        let reciprocal = (u128::MAX / u128::from(prime << shift)) as u64;
        let (float, tables) = (FloatPrime::new(prime), Tables::suit(prime).then(Arc::default));
        let radices = [1; BLOCK_LIMBS + 2];
        let mut field = Self { prime, shift, reciprocal, radices, float, instructions, tables };
        for index in 1..radices.len() {
            field.radices[index] = field.reduce(u128::from(field.radices[index - 1]) << 64);
        }
        field
    }

    #[inline]
    pub(crate) fn float(&self) -> Option<FloatPrime> {
        self.float
    }

    #[inline]
    pub(crate) fn instructions(&self) -> Instructions {
        self.instructions
    }

    pub(crate) fn is_fourier(&self) -> bool {
        self.tables.is_some()
    }

    pub(crate) fn fourier(&self) -> (FloatPrime, &Tables) {
        self.float.zip(self.tables.as_deref()).expect("this is a Fourier prime")
    }

    /// The representative nearest to zero.
    #[inline]
    pub fn balanced(&self, value: u64) -> i64 {
        value as i64 - if value > self.prime / 2 { self.prime as i64 } else { 0 }
    }

    /// The residue of a number of any size.
    #[inline]
    pub fn residue(&self, number: &Natural) -> u64 {
        let step = |rest: u64, &limb: &u64| self.reduce(u128::from(rest) << 64 | u128::from(limb));
        match number.as_limbs_asc() {
            // Independent products are faster than one long chain of divisions.
            limbs if limbs.len() > BLOCK_LIMBS && self.prime < 1 << 60 => {
                let (blocks, top) = limbs.as_chunks::<BLOCK_LIMBS>();
                let dot = |limbs: &[u64], radices: &[u64]| -> u128 {
                    limbs
                        .iter()
                        .zip(radices)
                        .map(|(&limb, &radix)| u128::from(limb) * u128::from(radix))
                        .sum()
                };
                let sum = blocks.iter().rfold(dot(top, &self.radices), |rest, block| {
                    dot(block, &self.radices)
                        + dot(&[rest as u64, (rest >> 64) as u64], &self.radices[BLOCK_LIMBS..])
                });
                [sum as u64, (sum >> 64) as u64].iter().rfold(0, step)
            }
            limbs => limbs.iter().rfold(0, step),
        }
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
}

impl Ring for WordField {
    type Element = u64;
    /// Stays below 2⁶⁴ times the prime.
    type Sum = u128;

    const FAST_CONVOLUTION: bool = true;

    #[inline]
    fn accumulate(&self, sum: &mut u128, left: &u64, right: &u64) {
        let total = *sum + u128::from(*left) * u128::from(*right);
        let high = (total >> 64) as u64;
        *sum = u128::from(high.min(high.wrapping_sub(self.prime))) << 64 | u128::from(total as u64);
    }

    #[inline]
    fn take(&self, sum: &mut u128) -> u64 {
        self.reduce(std::mem::take(sum))
    }

    fn convolve(&self, left: &[u64], right: &[u64]) -> Vec<u64> {
        self.dense_product(left, right)
    }

    #[inline]
    fn integer(&self, value: &Integer) -> u64 {
        let residue = self.residue(value.unsigned_abs_ref());
        if *value < 0 { self.negate(&residue) } else { residue }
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

    fn entropy(&self) -> f64 {
        (self.prime as f64).log2()
    }

    fn random(&self, random: &mut Random) -> u64 {
        random.u64(..self.prime)
    }

    fn deposit(&self, cells: &mut [u128], row: usize, value: &u64) {
        self.accumulate(&mut cells[row], value, &1);
    }

    fn drain(&self, cells: &mut [u128], values: &mut [u64]) {
        cells.iter_mut().zip(values).for_each(|(cell, value)| *value = self.take(cell));
    }

    fn scatter(&self, block: &mut [u128], width: usize, reducers: &Reducers<u64>) {
        scatter_sums(self, block, width, reducers);
    }
}
