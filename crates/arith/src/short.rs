//! Integers that fit a word, whose sums of products fit two.

use crate::{Integer, Ring};

/// Z, for as long as the caller keeps factors within 63 bits and sums within 127. Sparse products
/// run several times faster on it than on big numbers.
#[derive(Clone, Copy, Debug)]
pub struct ShortIntegers;

impl Ring for ShortIntegers {
    type Element = i128;
    type Sum = i128;

    #[inline]
    fn accumulate(&self, sum: &mut i128, left: &i128, right: &i128) {
        *sum += self.multiply(left, right);
    }

    #[inline]
    fn take(&self, sum: &mut i128) -> i128 {
        std::mem::take(sum)
    }

    #[inline]
    fn integer(&self, value: &Integer) -> i128 {
        i64::try_from(value).map_or_else(|_| i128::try_from(value).expect("it fits"), i128::from)
    }

    #[inline]
    fn add(&self, left: &i128, right: &i128) -> i128 {
        left + right
    }

    #[inline]
    fn negate(&self, value: &i128) -> i128 {
        -value
    }

    #[inline]
    fn multiply(&self, left: &i128, right: &i128) -> i128 {
        debug_assert!(i64::try_from(*left).is_ok() && i64::try_from(*right).is_ok());
        i128::from(*left as i64) * i128::from(*right as i64)
    }
}
