//! A sum of products of long numbers, of which only the leading limbs are wanted.
//!
//! A product is formed column by column, from the lowest one that matters, which halves the work.
//! Carries wait until the sum is taken.

use crate::{Dyadic, Integer, Natural};

/// The bits of a limb. Exponents here are multiples of it.
pub const LIMB: i64 = 64;
/// From this many limbs in both factors, the library's whole product is faster than half of ours.
const LONG_LIMBS: usize = 96;

/// Adds the products of `left` with the reverse of `right`, and counts the overflows. The compiler
/// does not unroll this by itself.
#[inline(always)]
fn add_column(running: &mut u128, left: &[u64], right: &[u64]) -> u64 {
    let mut carries = 0;
    let mut add = |left: u64, right: u64| {
        let (total, carry) = running.overflowing_add(u128::from(left) * u128::from(right));
        (*running, carries) = (total, carries + u64::from(carry));
    };
    let ((fours, left), (right, others)) = (left.as_chunks::<4>(), right.as_rchunks::<4>());
    for (left, right) in fours.iter().zip(others.iter().rev()) {
        (0..4).for_each(|index| add(left[index], right[3 - index]));
    }
    left.iter().zip(right.iter().rev()).for_each(|(&left, &right)| add(left, right));
    carries
}

#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// Column i has the weight 2^(64·(`first` + i)).
    first: i64,
    sums: Vec<i128>,
}

impl Columns {
    /// Adds or subtracts a product. With n limbs in the shorter factor, what is left out is below
    /// n·2^(64·(`cut` + 1)). The cut must not fall while the sum lasts.
    #[inline]
    pub fn add_product(&mut self, left: &Dyadic, right: &Dyadic, subtracts: bool, cut: i64) {
        let [a, b] = [left, right].map(|factor| factor.mantissa.unsigned_abs_ref().as_limbs_asc());
        let base = (left.exponent + right.exponent) / LIMB;
        let (start, end) = ((cut - base).max(0) as usize, (a.len() + b.len()).saturating_sub(1));
        if a.is_empty() || b.is_empty() || start >= end {
            return;
        }
        if self.sums.is_empty() {
            self.first = cut;
        }
        let place = (base + start as i64 - self.first) as usize;
        let length = place + end - start + 1;
        if self.sums.len() < length {
            self.sums.resize(length, 0);
        }
        let flip = -i128::from(subtracts ^ (left.mantissa < 0) ^ (right.mantissa < 0));
        let add = |sum: &mut i128, value: u128| *sum += (value as i128 ^ flip) - flip;
        let sums = &mut self.sums[place..length];
        if a.len().min(b.len()) >= LONG_LIMBS {
            let product = left.mantissa.unsigned_abs_ref() * right.mantissa.unsigned_abs_ref();
            let limbs = &product.as_limbs_asc()[start..];
            return sums.iter_mut().zip(limbs).for_each(|(sum, &limb)| add(sum, limb.into()));
        }
        let mut running = 0u128;
        for (column, sum) in (start..end).zip(sums.iter_mut()) {
            let (low, high) = ((column + 1).saturating_sub(b.len()), a.len().min(column + 1));
            let carries =
                add_column(&mut running, &a[low..high], &b[column + 1 - high..=column - low]);
            add(sum, running & u128::from(u64::MAX));
            running = running >> 64 | u128::from(carries) << 64;
        }
        add(&mut sums[end - start], running);
    }

    /// The sum without its limbs below `cut`, which leaves it zero.
    pub fn take(&mut self, cut: i64) -> Dyadic {
        let (mut limbs, mut carry) = (Vec::with_capacity(self.sums.len() + 1), 0i128);
        for sum in self.sums.drain(..) {
            carry += sum;
            limbs.push(carry as u64);
            carry >>= 64;
        }
        limbs.push(carry as u64);
        if carry < 0 {
            let mut adds_one = true;
            limbs
                .iter_mut()
                .for_each(|limb| (*limb, adds_one) = (!*limb).overflowing_add(adds_one.into()));
        }
        let least = ((cut - self.first).max(0) as usize).min(limbs.len());
        let Some(lowest) = (least..limbs.len()).find(|&index| limbs[index] != 0) else {
            return Dyadic::default();
        };
        limbs.drain(..lowest);
        Dyadic {
            mantissa: Integer::from_sign_and_abs(carry >= 0, Natural::from_owned_limbs_asc(limbs)),
            exponent: (self.first + lowest as i64) * LIMB,
        }
    }
}
