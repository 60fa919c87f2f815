//! Big numbers. No other crate names the library that provides them.

pub use malachite::base::rounding_modes::RoundingMode;
pub use malachite::{Integer, Natural, Rational};

/// The traits that carry the methods of big numbers.
pub mod traits {
    pub use malachite::base::num::arithmetic::traits::{
        Abs, AddMulAssign, CheckedLogBase, DivExact, DivExactAssign, DivMod, DivRem, DivRound,
        DivisibleBy, ExtendedGcd, Floor, FloorLogBase, FloorSqrt, Gcd, Lcm, Mod, ModInverse,
        ModPow, NegAssign, Parity, Pow, Reciprocal, SubMulAssign, UnsignedAbs,
    };
    pub use malachite::base::num::basic::traits::{One, Zero};
    pub use malachite::base::num::comparison::traits::PartialOrdAbs;
    pub use malachite::base::num::factorization::traits::ExpressAsPower;
    pub use malachite::base::num::logic::traits::SignificantBits;
}

use traits::{DivisibleBy, Gcd, Lcm, One, Zero};

/// The greatest common divisor of `numbers`; zero if there are none.
pub fn content<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Natural {
    let mut divisor = Natural::ZERO;
    for number in numbers {
        if !number.unsigned_abs_ref().divisible_by(&divisor) {
            divisor = divisor.gcd(number.unsigned_abs_ref());
        }
        if divisor == 1u32 {
            break;
        }
    }
    divisor
}

/// The least common multiple of the denominators.
pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> Natural {
    numbers.into_iter().fold(Natural::ONE, |multiple, number| {
        let denominator = number.denominator_ref();
        if (&multiple).divisible_by(denominator) { multiple } else { multiple.lcm(denominator) }
    })
}

/// The numerator with its sign.
pub fn numerator(number: &Rational) -> Integer {
    Integer::from_sign_and_abs_ref(*number >= 0u32, number.numerator_ref())
}

/// The least non-negative residue of `number`.
pub fn residue(number: &Integer, modulus: u64) -> u64 {
    let magnitude = number.unsigned_abs_ref();
    let remainder = match u64::try_from(magnitude) {
        Ok(word) => word % modulus,
        Err(_) => u64::try_from(&(magnitude % Natural::from(modulus))).expect("below the modulus"),
    };
    if *number < 0 && remainder != 0 { modulus - remainder } else { remainder }
}

/// The bits of the longest number.
pub fn height<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> u64 {
    numbers.into_iter().map(traits::SignificantBits::significant_bits).max().unwrap_or(0)
}

/// The fraction with the least denominator in a closed interval.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
    Rational::simplest_rational_in_closed_interval(low, high)
}

/// Appends the decimal digits of `number`.
pub fn write_decimal(number: &Natural, out: &mut Vec<u8>) {
    use std::io::Write;
    match u128::try_from(number) {
        Ok(small) => out.extend_from_slice(itoa::Buffer::new().format(small).as_bytes()),
        Err(_) => write!(out, "{number}").expect("a vector takes every write"),
    }
}
