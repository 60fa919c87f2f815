//! Z and Q.

use crate::big::traits::{AddMulAssign, DivRem, Gcd, Pow, Reciprocal, SignificantBits, Zero};
use crate::big::{Integer, Rational, content, height, write_decimal};
use crate::convolution::fourier::random_prime;
use crate::convolution::kronecker;
use crate::multimodular::{Height, lift_integers};
use crate::sum::IntegerSum;
use crate::{Again, Context, Domain, Field, Numbers, Random, Ring, Stop, WordField};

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

    fn lift(&self, value: &Integer) -> Option<Integer> {
        Some(value.clone())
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

impl Domain for Integers {
    type Image = WordField;

    fn small_characteristic(&self) -> Option<u32> {
        None
    }

    fn image_field(&self, random: &mut Random) -> WordField {
        WordField::new(random_prime(random))
    }

    #[inline]
    fn image(&self, field: &WordField, value: &Integer) -> u64 {
        field.integer(value)
    }

    fn recover(
        &self,
        (field, first): (&WordField, Vec<u64>),
        bits: u64,
        random: &mut Random,
        context: &Context,
        again: Again<Self>,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        lift_integers(Some((field.prime(), first)), Height::Guessed(bits), random, context, again)
    }

    fn height(&self, values: &[Integer]) -> u64 {
        height(values)
    }

    fn divider(&self, divisor: Integer) -> impl Fn(Integer) -> Option<Integer> {
        move |value| {
            let (quotient, remainder) = value.div_rem(&divisor);
            (remainder == 0u32).then_some(quotient)
        }
    }

    fn content(&self, values: &[Integer]) -> Integer {
        Integer::from_sign_and_abs(values.first().is_none_or(|first| *first > 0), content(values))
    }

    fn common_divisor(&self, left: &Integer, right: &Integer) -> Integer {
        left.unsigned_abs_ref().gcd(right.unsigned_abs_ref()).into()
    }

    fn point(&self, bits: u32, random: &mut Random) -> Integer {
        Integer::from(random.i64(1..=1 << bits.min(62)) * if random.bool() { 1 } else { -1 })
    }

    fn characteristic_root(&self, _: &Integer) -> Integer {
        unreachable!("only constants have no derivative over Z")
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
