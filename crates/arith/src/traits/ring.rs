//! Rings as values. Elements are plain data, and the ring object carries the modulus.

use std::fmt::Debug;

use crate::big::traits::{One, Zero};
use crate::big::{Integer, Natural};
use crate::convolution::karatsuba;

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

    /// The integer whose image `value` is, if there is one; the least that is not negative.
    fn lift(&self, _value: &Self::Element) -> Option<Integer> {
        None
    }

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

    /// The element that a name stands for.
    fn named(&self, _name: &str) -> Option<Self::Element> {
        None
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
