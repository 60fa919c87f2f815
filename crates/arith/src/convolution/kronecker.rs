//! Products of polynomials over Z, as one product of long numbers with the coefficients as digits.

use super::fourier::{self, fixed_primes, transform_length};
use super::schoolbook;
use crate::big::traits::SignificantBits;
use crate::{Integer, Integers, Natural};

/// Below this many limbs in the shorter factor, the library's own product is faster.
const TRANSFORM_FROM_LIMBS: usize = 120;
const SCHOOLBOOK_BELOW: usize = 6;

/// The product of two numbers given by their limbs.
fn multiply_limbs(left: Vec<u64>, right: Vec<u64>) -> Vec<u64> {
    let (short, count) = (left.len().min(right.len()), left.len() + right.len());
    if short < TRANSFORM_FROM_LIMBS {
        let product = Natural::from_owned_limbs_asc(left) * Natural::from_owned_limbs_asc(right);
        let mut limbs = product.into_limbs_asc();
        limbs.resize(count, 0);
        return limbs;
    }
    let (primes, length) = (fixed_primes(128.0 + (short as f64).log2()), transform_length(count));
    let [left, right] = [left, right].map(|limbs| fourier::forward(primes, &limbs, 64, length));
    let digits = fourier::inverse(primes, &[(&left, &right)], length);
    let mut carry = 0u128;
    let limb = |index: usize| {
        // Horner's rule on a 64-bit low part and a 128-bit high part.
        let (mut low, mut high) = (0u64, 0u128);
        for (digits, prime) in digits.iter().zip(primes).rev() {
            let sum = u128::from(low) * u128::from(prime.prime()) + u128::from(digits[index]);
            (low, high) = (sum as u64, high * u128::from(prime.prime()) + (sum >> 64));
        }
        let sum = carry + u128::from(low);
        carry = (sum >> 64) + high;
        sum as u64
    };
    (0..count).map(limb).collect()
}

/// Ors `limbs` into `packed`, from bit `offset` on.
fn put(packed: &mut [u64], offset: usize, limbs: &[u64]) {
    for (&limb, index) in limbs.iter().zip(offset / 64..) {
        let shifted = u128::from(limb) << (offset % 64);
        packed[index] |= shifted as u64;
        packed[index + 1] |= (shifted >> 64) as u64;
    }
}

/// The `width` bits from `offset` on.
fn get(packed: &[u64], offset: usize, width: usize) -> Natural {
    let word = |index: usize| packed.get(index).copied().map_or(0, u128::from);
    let limb = |index: usize| {
        let bits = ((word(offset / 64 + index) | word(offset / 64 + index + 1) << 64)
            >> (offset % 64)) as u64;
        bits & u64::MAX >> (64 * (index + 1)).saturating_sub(width)
    };
    match width {
        ..=64 => limb(0).into(),
        _ => Natural::from_owned_limbs_asc((0..width.div_ceil(64)).map(limb).collect()),
    }
}

fn pack<'a>(values: impl ExactSizeIterator<Item = &'a [u64]>, width: usize) -> Vec<u64> {
    let mut packed = vec![0; (values.len() * width).div_ceil(64) + 1];
    values.enumerate().for_each(|(index, limbs)| put(&mut packed, index * width, limbs));
    packed
}

/// The bits that hold a coefficient of the product, and its sign.
fn width<T>(left: &[T], right: &[T], bits: impl Fn(&T) -> u64) -> usize {
    let height = |values: &[T]| values.iter().map(&bits).max().unwrap_or(0) as usize;
    height(left) + height(right) + left.len().min(right.len()).ilog2() as usize + 2
}

/// The product of two polynomials with non-negative coefficients.
pub fn naturals(left: &[Natural], right: &[Natural]) -> Vec<Natural> {
    if left.is_empty() || right.is_empty() {
        return Vec::new();
    }
    let width = width(left, right, |value| value.significant_bits());
    let packed = |values: &[Natural]| pack(values.iter().map(Natural::as_limbs_asc), width);
    let product = multiply_limbs(packed(left), packed(right));
    (0..left.len() + right.len() - 1).map(|index| get(&product, index * width, width)).collect()
}

/// The product of two polynomials over Z.
pub fn integers(left: &[Integer], right: &[Integer]) -> Vec<Integer> {
    if left.len().min(right.len()) < SCHOOLBOOK_BELOW {
        return schoolbook(&Integers, left, right);
    }
    let width = width(left, right, |value| value.significant_bits());
    let packed = |values: &[Integer]| {
        let [positive, negative] = [false, true].map(|negative| {
            let limbs = values.iter().map(|value| match (*value < 0) == negative {
                true => value.unsigned_abs_ref().as_limbs_asc(),
                false => &[],
            });
            Natural::from_owned_limbs_asc(pack(limbs, width))
        });
        if positive >= negative {
            (false, positive - negative)
        } else {
            (true, negative - positive)
        }
    };
    let ((left_sign, packed_left), (right_sign, packed_right)) = (packed(left), packed(right));
    let product = multiply_limbs(packed_left.into_limbs_asc(), packed_right.into_limbs_asc());
    let (radix, mut borrowed) = (Natural::from(1u32) << width, false);
    // A digit with its top bit set stands for a negative one, which has borrowed from the next.
    let coefficient = |index: usize| {
        let digit = get(&product, index * width, width) + Natural::from(u32::from(borrowed));
        borrowed = digit.significant_bits() >= width as u64;
        let magnitude = if borrowed { &radix - digit } else { digit };
        Integer::from_sign_and_abs(borrowed == (left_sign != right_sign), magnitude)
    };
    (0..left.len() + right.len() - 1).map(coefficient).collect()
}
