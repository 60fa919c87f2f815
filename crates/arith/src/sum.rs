//! Sums of products of big numbers, which do not allocate for each product.

use crate::big::traits::AddMulAssign;
use crate::{Integer, Natural};

/// From this many limbs in the shorter factor, the library's product repays its allocation.
const LONG_LIMBS: usize = 8;

/// A sum of products of non-negative numbers.
#[derive(Clone, Debug, Default)]
pub struct NaturalSum {
    /// The sum of the short products, with a spare limb for carries.
    limbs: Vec<u64>,
    long: Natural,
}

impl NaturalSum {
    #[inline]
    pub(crate) fn add_product(&mut self, left: &Natural, right: &Natural) {
        let (mut short, mut long) = (left.as_limbs_asc(), right.as_limbs_asc());
        if short.len() > long.len() {
            std::mem::swap(&mut short, &mut long);
        }
        if short.len() >= LONG_LIMBS {
            return self.long.add_mul_assign(left, right);
        }
        if self.limbs.len() <= short.len() + long.len() {
            self.limbs.resize(short.len() + long.len() + 1, 0);
        }
        for (shift, &factor) in short.iter().enumerate() {
            let (low, high) = self.limbs[shift..].split_at_mut(long.len());
            let mut carry = 0;
            for (limb, &other) in low.iter_mut().zip(long) {
                let total = u128::from(factor) * u128::from(other) + u128::from(*limb) + carry;
                (*limb, carry) = (total as u64, total >> 64);
            }
            for limb in high {
                let total = u128::from(*limb) + carry;
                (*limb, carry) = (total as u64, total >> 64);
                if carry == 0 {
                    break;
                }
            }
        }
    }

    pub(crate) fn take(&mut self) -> Natural {
        let value = Natural::from_limbs_asc(&self.limbs) + std::mem::take(&mut self.long);
        self.limbs.clear();
        value
    }
}

/// A sum of products of integers.
#[derive(Clone, Debug, Default)]
pub struct IntegerSum {
    /// Products of single words, as long as they fit.
    small: i128,
    /// The other products: the positive ones and the negative ones.
    large: Option<Box<[NaturalSum; 2]>>,
    has_large: bool,
}

impl IntegerSum {
    #[inline]
    pub(crate) fn add_product(&mut self, left: &Integer, right: &Integer) {
        self.add_magnitudes(
            (*left < 0) != (*right < 0),
            left.unsigned_abs_ref(),
            right.unsigned_abs_ref(),
        );
    }

    #[inline]
    pub(crate) fn add_magnitudes(&mut self, negative: bool, left: &Natural, right: &Natural) {
        if let (&[left], &[right]) = (left.as_limbs_asc(), right.as_limbs_asc())
            && let Ok(product) = i128::try_from(u128::from(left) * u128::from(right))
            && let Some(sum) =
                self.small.checked_add((product ^ -i128::from(negative)) + i128::from(negative))
        {
            self.small = sum;
            return;
        }
        self.has_large = true;
        self.large.get_or_insert_default()[usize::from(negative)].add_product(left, right);
    }

    #[inline]
    pub(crate) fn take(&mut self) -> Integer {
        let small = std::mem::take(&mut self.small);
        let small = i64::try_from(small).map_or_else(|_| Integer::from(small), Integer::from);
        match self.large.as_deref_mut().filter(|_| std::mem::take(&mut self.has_large)) {
            Some([positive, negative]) => {
                Integer::from(positive.take()) - Integer::from(negative.take()) + small
            }
            None => small,
        }
    }
}
