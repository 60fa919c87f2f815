//! Rings as values. Elements are plain data, and the ring object carries the modulus.

use std::fmt::Debug;

use crate::big::traits::{AddMulAssign, One, Pow, Reciprocal, SignificantBits, Zero};
use crate::big::{Integer, Natural, Rational, write_decimal};
use crate::convolution::{karatsuba, kronecker};
use crate::sum::IntegerSum;

/// A commutative ring whose elements each have one representation.
pub trait Ring: Send + Sync {
    /// An element; the default value is zero.
    type Element: Clone + Debug + Default + PartialEq + Send + Sync + 'static;

    /// A sum of products that is not reduced yet; the default value is zero.
    type Sum: Clone + Default + Send + Sync;

    /// Whether [`Self::convolve`] takes nearly linear time.
    const FAST_CONVOLUTION: bool = false;

    /// Adds a product to a sum.
    fn accumulate(&self, sum: &mut Self::Sum, left: &Self::Element, right: &Self::Element);
    /// Takes the value of a sum, and leaves it zero.
    fn take(&self, sum: &mut Self::Sum) -> Self::Element;
    /// The image of an integer.
    fn integer(&self, value: &Integer) -> Self::Element;
    /// `left + right`.
    fn add(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    /// `-value`.
    fn negate(&self, value: &Self::Element) -> Self::Element;
    /// `left * right`.
    fn multiply(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;

    /// The element as a machine integer, in a ring that contains Z and gains by that.
    #[inline]
    fn to_short(&self, _value: &Self::Element) -> Option<i64> {
        None
    }

    /// Whether the element takes several words.
    fn is_long(&self, _value: &Self::Element) -> bool {
        false
    }

    /// The unit element.
    fn one(&self) -> Self::Element {
        self.integer(&Integer::ONE)
    }

    /// Whether `value` is zero.
    #[inline]
    fn is_zero(&self, value: &Self::Element) -> bool {
        *value == Self::Element::default()
    }

    /// `left - right`.
    #[inline]
    fn subtract(&self, left: &Self::Element, right: &Self::Element) -> Self::Element {
        self.add(left, &self.negate(right))
    }

    /// `sum += left * right`.
    #[inline]
    fn add_product(&self, sum: &mut Self::Element, left: &Self::Element, right: &Self::Element) {
        *sum = self.add(sum, &self.multiply(left, right));
    }

    /// The product of two dense polynomials, with the constant coefficient first.
    fn convolve(&self, left: &[Self::Element], right: &[Self::Element]) -> Vec<Self::Element> {
        karatsuba(self, left, right)
    }

    /// `base` to the power `exponent`, with 0⁰ = 1.
    fn power(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one(), |result, bit| {
            let square = self.multiply(&result, &result);
            if exponent >> bit & 1 == 1 { self.multiply(&square, base) } else { square }
        })
    }
}

/// A ring with division.
pub trait Field: Ring {
    /// The inverse of a non-zero element.
    fn inverse(&self, value: &Self::Element) -> Self::Element;
}

/// A ring whose elements people read and write as numbers.
pub trait Numbers: Ring {
    /// Whether elements get longer as they are multiplied.
    const GROWS: bool = false;

    /// The characteristic: a prime, or 0.
    fn characteristic(&self) -> Natural {
        Natural::ZERO
    }

    /// Whether the element is written with a minus sign.
    fn is_negative(&self, _value: &Self::Element) -> bool {
        false
    }

    /// Appends the element without its sign.
    fn write_magnitude(&self, value: &Self::Element, out: &mut Vec<u8>);

    /// The size of the element, for estimates of cost.
    fn bits(&self, value: &Self::Element) -> u64;
}

/// The ring Z.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integers;

impl Ring for Integers {
    type Element = Integer;
    type Sum = IntegerSum;

    const FAST_CONVOLUTION: bool = true;

    #[inline]
    fn accumulate(&self, sum: &mut IntegerSum, left: &Integer, right: &Integer) {
        sum.add_product(left, right);
    }

    #[inline]
    fn take(&self, sum: &mut IntegerSum) -> Integer {
        sum.take()
    }

    #[inline]
    fn to_short(&self, value: &Integer) -> Option<i64> {
        value.try_into().ok()
    }

    fn is_long(&self, value: &Integer) -> bool {
        self.to_short(value).is_none()
    }

    fn convolve(&self, left: &[Integer], right: &[Integer]) -> Vec<Integer> {
        kronecker::integers(left, right)
    }

    #[inline]
    fn is_zero(&self, value: &Integer) -> bool {
        *value == 0u32
    }

    fn subtract(&self, left: &Integer, right: &Integer) -> Integer {
        left - right
    }

    fn integer(&self, value: &Integer) -> Integer {
        value.clone()
    }

    fn add(&self, left: &Integer, right: &Integer) -> Integer {
        left + right
    }

    fn negate(&self, value: &Integer) -> Integer {
        -value
    }

    fn multiply(&self, left: &Integer, right: &Integer) -> Integer {
        left * right
    }

    fn add_product(&self, sum: &mut Integer, left: &Integer, right: &Integer) {
        sum.add_mul_assign(left, right);
    }

    fn power(&self, base: &Integer, exponent: u64) -> Integer {
        base.pow(exponent)
    }
}

impl Numbers for Integers {
    const GROWS: bool = true;

    fn is_negative(&self, value: &Integer) -> bool {
        *value < 0
    }

    fn write_magnitude(&self, value: &Integer, out: &mut Vec<u8>) {
        write_decimal(value.unsigned_abs_ref(), out);
    }

    fn bits(&self, value: &Integer) -> u64 {
        value.significant_bits()
    }
}

/// The field Q.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rationals;

impl Ring for Rationals {
    type Element = Rational;
    /// The products of integers, which need no common divisors, and the others.
    type Sum = (IntegerSum, Rational);

    fn accumulate(&self, (whole, rest): &mut Self::Sum, left: &Rational, right: &Rational) {
        if *left.denominator_ref() == 1u32 && *right.denominator_ref() == 1u32 {
            let negative = (*left < 0u32) != (*right < 0u32);
            whole.add_magnitudes(negative, left.numerator_ref(), right.numerator_ref());
        } else {
            *rest += left * right;
        }
    }

    fn to_short(&self, value: &Rational) -> Option<i64> {
        value.try_into().ok()
    }

    fn take(&self, (whole, rest): &mut Self::Sum) -> Rational {
        Rational::from(whole.take()) + std::mem::take(rest)
    }

    fn integer(&self, value: &Integer) -> Rational {
        Rational::from(value)
    }

    fn is_zero(&self, value: &Rational) -> bool {
        *value == Rational::ZERO
    }

    fn add(&self, left: &Rational, right: &Rational) -> Rational {
        left + right
    }

    fn negate(&self, value: &Rational) -> Rational {
        -value
    }

    fn multiply(&self, left: &Rational, right: &Rational) -> Rational {
        left * right
    }

    fn power(&self, base: &Rational, exponent: u64) -> Rational {
        base.pow(exponent)
    }
}

impl Field for Rationals {
    fn inverse(&self, value: &Rational) -> Rational {
        value.reciprocal()
    }
}

impl Numbers for Rationals {
    const GROWS: bool = true;

    fn is_negative(&self, value: &Rational) -> bool {
        *value < 0u32
    }

    fn write_magnitude(&self, value: &Rational, out: &mut Vec<u8>) {
        write_decimal(value.numerator_ref(), out);
        if *value.denominator_ref() != 1u32 {
            out.push(b'/');
            write_decimal(value.denominator_ref(), out);
        }
    }

    fn bits(&self, value: &Rational) -> u64 {
        value.numerator_ref().significant_bits() + value.denominator_ref().significant_bits() - 1
    }
}
