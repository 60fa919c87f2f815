//! Z as a [`Domain`].

use eliminant_arith::big::traits::{DivRem, Gcd};
use eliminant_arith::big::{content, height};
use eliminant_arith::convolution::fourier::random_prime;
use eliminant_arith::multimodular::{Height, lift_integers};
use eliminant_arith::{Context, Integer, Integers, Random, Ring, Stop, WordField};

use crate::domain::{Again, Domain};
use crate::engine::compiled_once;
use crate::univariate::{divide_exactly, leading, quotient};

/// The images of dense coefficients.
pub fn images(field: &WordField, values: &[Integer]) -> Vec<u64> {
    values.iter().map(|value| field.integer(value)).collect()
}

impl Domain for Integers {
    type Image = WordField;

    compiled_once!();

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

    /// The quotient comes from its images, and one product decides.
    fn divide_dense(
        &self,
        dividend: &[Integer],
        divisor: &[Integer],
        context: &Context,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let Some(length) = (dividend.len() + 1).checked_sub(divisor.len()) else {
            return Ok(dividend.is_empty().then(Vec::new));
        };
        // Mignotte's bound on a factor.
        let bits = height(dividend) + (length + dividend.len().max(1).ilog2() as usize) as u64 + 1;
        let mut random = context.random(dividend.len() as u64);
        for attempt in 0.. {
            let field = self.image_field(&mut random);
            if field.integer(leading(divisor)) == 0 {
                continue;
            }
            let Some(first) =
                divide_exactly(&field, &images(&field, dividend), &images(&field, divisor))
            else {
                break;
            };
            let top = |field: &WordField, values: &[Integer], count| {
                images(field, &values[values.len().saturating_sub(count)..])
            };
            let again = |field: &WordField, _: &mut Random| {
                let divisor = top(field, divisor, length);
                Ok((*leading(&divisor) != 0).then(|| {
                    quotient(field, &top(field, dividend, length + divisor.len() - 1), &divisor)
                }))
            };
            // A guess can stop too soon, so the second attempt goes all the way to the bound.
            let height =
                if attempt == 0 { Height::Guessed(bits) } else { Height::Proved(bits + 49) };
            match lift_integers::<Stop>(
                Some((field.prime(), first)),
                height,
                &mut random,
                context,
                again,
            )? {
                Some(quotient) if self.convolve(&quotient, divisor) == dividend => {
                    return Ok(Some(quotient));
                }
                Some(_) if attempt > 0 => break,
                _ => {}
            }
        }
        Ok(None)
    }

    fn point(&self, bits: u32, random: &mut Random) -> Integer {
        Integer::from(random.i64(1..=1 << bits.min(62)) * if random.bool() { 1 } else { -1 })
    }

    fn characteristic_root(&self, _: &Integer) -> Integer {
        unreachable!("only constants have no derivative over Z")
    }

    fn factor_dense(
        &self,
        polynomial: Vec<Integer>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Vec<Integer>>, Stop> {
        crate::factor::over_integers(polynomial, random, context)
    }
}
