//! Rounding to decimal digits, such that every digit shown is meant.

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::numerator;
use eliminant_arith::big::traits::{Abs, CheckedLogBase, DivRound, FloorLogBase, Pow};
use eliminant_arith::{Integer, Natural, Rational};

use crate::Stop;

const MOST_DIGITS: u32 = 10_000_000;
/// A number with more leading zeros than this gets an exponent.
const MOST_LEADING_ZEROS: i64 = 6;

/// The relative accuracy that is a tenth of a unit in the last of so many digits.
pub(crate) fn bits_for(digits: u32) -> Result<u64, Stop> {
    if digits > MOST_DIGITS {
        return Err(Stop::Size(format!("{digits} digits pass the limit of {MOST_DIGITS}")));
    }
    Ok((f64::from(digits) * std::f64::consts::LOG2_10) as u64 + 6)
}

fn ten_to(exponent: u64) -> Natural {
    Natural::from(10u32).pow(exponent)
}

/// The place of the last of some significant digits of a model number.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    first: i64,
    last: i64,
}

impl Place {
    pub fn of(model: &Rational, digits: u32) -> Self {
        let first = if *model == 0u32 { 0 } else { model.abs().floor_log_base(10u64) };
        let place = |first: i64| Self { first, last: first + 1 - i64::from(digits.max(1)) };
        // Rounding 9.99 can carry into a new first digit.
        let carries = *place(first).units(model).unsigned_abs_ref() >= ten_to(digits.max(1).into());
        place(first + i64::from(carries))
    }

    fn units(self, value: &Rational) -> Integer {
        let (above, below) = (numerator(value), Integer::from(value.denominator_ref()));
        let scale = Integer::from(ten_to(self.last.unsigned_abs()));
        let (above, below) =
            if self.last < 0 { (above * scale, below) } else { (above, below * scale) };
        above.div_round(below, Nearest).0
    }

    pub fn round(self, value: &Rational) -> Rational {
        Rational::from(self.units(value)) * Rational::from(10).pow(self.last)
    }

    /// The text always has a point, so that it is not taken for an exact integer.
    pub fn text(self, value: &Rational) -> String {
        self.written(&self.units(value), *value < 0u32)
    }

    /// [`Self::text`], but what rounds to zero has no sign.
    pub fn rounded_text(self, value: &Rational) -> String {
        let units = self.units(value);
        self.written(&units, units < 0)
    }

    fn written(self, units: &Integer, is_negative: bool) -> String {
        let scale = if self.last > 0 || self.first < -MOST_LEADING_ZEROS { self.first } else { 0 };
        let (digits, places) = (units.unsigned_abs_ref().to_string(), (scale - self.last) as usize);
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let (sign, exponent) = (
            if is_negative { "-" } else { "" },
            if scale == 0 { String::new() } else { format!("e{scale}") },
        );
        format!("{sign}{whole}.{fraction}{exponent}")
    }
}

/// All the decimals of a number, if they end. With `may_scale`, a tiny number gets an exponent.
pub(crate) fn exact_text(value: &Rational, may_scale: bool) -> Option<String> {
    let twos = value.denominator_ref().trailing_zeros()?;
    let places =
        twos.max((value.denominator_ref() >> twos).checked_log_base(&Natural::from(5u32))?) as i64;
    let first = if may_scale && places > 0 { value.abs().floor_log_base(10u64) } else { 0 };
    let is_scaled = first < -MOST_LEADING_ZEROS;
    // The point keeps an exponent apart from a variable named e.
    let last = if is_scaled { (-places).min(first - 1) } else { -places };
    Some(if places == 0 { value.to_string() } else { Place { first, last }.text(value) })
}
