//! Floating-point numbers whose exponent does not overflow.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::Integer;
use crate::big::traits::SignificantBits;

/// A double with an exponent of its own: `mantissa` · 2^`exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    /// Zero, or from 1 to 2 in magnitude.
    mantissa: f64,
    exponent: i64,
}

/// 2 to a power within the range of a double.
#[inline]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Scaled {
    /// Zero, whose exponent loses against every other.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: i64::MIN / 4 };

    /// `value` · 2^`exponent`, for a finite value.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        let bits = value.to_bits();
        match (bits >> 52 & 0x7ff) as i64 {
            0 => Self::ZERO,
            own => Self {
                mantissa: f64::from_bits(bits & !(0x7ff << 52) | 1023 << 52),
                exponent: exponent + own - 1023,
            },
        }
    }

    /// An integer times 2^`exponent`, with a relative error below 2⁻⁵².
    pub fn from_integer(value: &Integer, exponent: i64) -> Self {
        let (top, below) = match value.unsigned_abs_ref().as_limbs_asc() {
            [] => (0.0, 0),
            [only] => (*only as f64, 0),
            [rest @ .., low, high] => {
                ((u128::from(*high) << 64 | u128::from(*low)) as f64, rest.len())
            }
        };
        Self::new(if *value < 0 { -top } else { top }, exponent + 64 * below as i64)
    }

    /// The integer nearest to this times 2^`shift`.
    pub fn round(self, shift: i64) -> Integer {
        match self.exponent + shift {
            ..-2 => Integer::default(),
            small @ ..53 => Integer::from((self.mantissa * power_of_two(small)).round() as i64),
            large => Integer::from((self.mantissa * power_of_two(52)) as i64) << (large - 52),
        }
    }

    /// The double, which may be infinite or zero.
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            ..-1022 => 0.0,
            1024.. => self.mantissa * f64::INFINITY,
            exponent => self.mantissa * power_of_two(exponent),
        }
    }

    /// The base-2 logarithm of the magnitude.
    pub fn log2(self) -> f64 {
        self.mantissa.abs().log2() + self.exponent as f64
    }

    /// The floor of [`Self::log2`]; far below every other for zero.
    #[inline]
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// 2 to any power.
    pub fn exp2(exponent: f64) -> Self {
        Self::new((exponent - exponent.floor()).exp2(), exponent.floor() as i64)
    }

    /// The magnitude.
    #[must_use]
    pub fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    /// The square root of the magnitude.
    #[must_use]
    pub fn sqrt(self) -> Self {
        Self::new(
            (self.mantissa.abs() * power_of_two(self.exponent & 1)).sqrt(),
            self.exponent >> 1,
        )
    }
}

impl Default for Scaled {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<f64> for Scaled {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Add for Scaled {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let aligned = small.mantissa * power_of_two((small.exponent - large.exponent).max(-100));
        Self::new(large.mantissa + aligned, large.exponent)
    }
}

impl Neg for Scaled {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Sub for Scaled {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Scaled {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Scaled {
    type Output = Self;

    /// Division by zero gives a huge number.
    #[inline]
    fn div(self, other: Self) -> Self {
        match other.mantissa {
            0.0 => Self::new(1.0, 1 << 40),
            mantissa => Self::new(self.mantissa / mantissa, self.exponent - other.exponent),
        }
    }
}

impl PartialOrd for Scaled {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (*self - *other).mantissa.partial_cmp(&0.0)
    }
}

/// `mantissa` · 2^`exponent`, exactly.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Dyadic {
    /// The mantissa.
    pub mantissa: Integer,
    /// The exponent.
    pub exponent: i64,
}

impl Dyadic {
    /// The leading `precision` bits of `mantissa` · 2^`exponent`.
    pub fn leading(mantissa: &Integer, exponent: i64, precision: u64) -> Self {
        let excess = mantissa.significant_bits().saturating_sub(precision);
        Self { mantissa: mantissa >> excess, exponent: exponent + excess as i64 }
    }

    /// Keeps the leading `precision` bits.
    #[must_use]
    pub fn truncated(self, precision: u64) -> Self {
        let excess = self.mantissa.significant_bits().saturating_sub(precision);
        Self { mantissa: self.mantissa >> excess, exponent: self.exponent + excess as i64 }
    }

    /// The product.
    #[must_use]
    pub fn multiply(&self, other: &Self) -> Self {
        Self {
            mantissa: &self.mantissa * &other.mantissa,
            exponent: self.exponent + other.exponent,
        }
    }

    /// The difference.
    #[must_use]
    pub fn subtract(&self, other: &Self) -> Self {
        if other.mantissa == 0u32 {
            return self.clone();
        }
        let exponent =
            if self.mantissa == 0u32 { other.exponent } else { self.exponent.min(other.exponent) };
        let aligned = |value: &Self| &value.mantissa << (value.exponent - exponent);
        Self { mantissa: aligned(self) - aligned(other), exponent }
    }

    /// The quotient to `precision` bits, for a divisor that is not zero.
    #[must_use]
    pub fn divide(&self, other: &Self, precision: u64) -> Self {
        let shift = precision + other.mantissa.significant_bits();
        let exponent = self.exponent - other.exponent - shift as i64;
        Self { mantissa: (&self.mantissa << shift) / &other.mantissa, exponent }
            .truncated(precision)
    }

    /// The nearest integer.
    pub fn round(&self) -> Integer {
        ((&self.mantissa << (self.exponent + 1)) + Integer::from(1)) >> 1u32
    }

    /// The value to 52 bits.
    pub fn scaled(&self) -> Scaled {
        Scaled::from_integer(&self.mantissa, self.exponent)
    }
}
