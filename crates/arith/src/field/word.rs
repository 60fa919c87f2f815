//! Primes below 2⁶⁴, with the division by a precomputed reciprocal of Möller and Granlund,
//! "Improved division by invariant integers".

use std::hint::select_unpredictable;
use std::sync::Arc;

use crate::big::traits::ModInverse;
use crate::convolution::fourier::Tables;
use crate::convolution::transformed;
use crate::simd::Instructions;
use crate::simd::floats::FloatPrime;
use crate::{Field, Integer, Natural, Numbers, PrimeField, Ring, SmallField};

/// The limbs of a number that are reduced in one step.
const BLOCK_LIMBS: usize = 8;

/// The field modulo a prime below 2⁶⁴. Elements are least non-negative residues.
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
        assert!(prime >= 2);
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
        value.wrapping_sub(if value > self.prime / 2 { self.prime } else { 0 }) as i64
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
        // With the bound taken off first, the sum carries exactly if it passes that.
        let bound = u128::from(self.prime) << 64;
        let (less, passes) =
            sum.wrapping_sub(bound).overflowing_add(u128::from(*left) * u128::from(*right));
        *sum = less.wrapping_add(u128::from(select_unpredictable(passes, 0, self.prime)) << 64);
    }

    #[inline]
    fn take(&self, sum: &mut u128) -> u64 {
        self.reduce(std::mem::take(sum))
    }

    fn convolve(&self, left: &[u64], right: &[u64]) -> Vec<u64> {
        transformed::product(self, left, right)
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
        self.subtract(left, &(self.prime - right))
    }

    #[inline]
    fn subtract(&self, left: &u64, right: &u64) -> u64 {
        let (difference, borrows) = left.overflowing_sub(*right);
        difference.wrapping_add(self.prime & u64::from(borrows).wrapping_neg())
    }

    #[inline]
    fn lift(&self, value: &u64) -> Option<Integer> {
        Some((*value).into())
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
    type Narrow = SmallField;

    fn narrow(&self) -> Option<SmallField> {
        (self.prime < 1 << 31)
            .then(|| SmallField::with_instructions(self.prime as u32, self.instructions))
    }
}
