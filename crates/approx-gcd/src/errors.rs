//! The errors that are allowed, and how well an answer explains its inputs.

use eliminant_arith::big::traits::{DivisibleBy, One, PartialOrdAbs, Pow};
use eliminant_arith::{Integer, Scaled};

use crate::digits::{Digits, primes_of};

/// An answer that is this many bits shorter than its inputs is no accident, and ends a search.
pub const CONVINCING_BITS: f64 = 24.0;

/// A power of a prime.
#[derive(Clone)]
pub struct Power {
    pub prime: Integer,
    pub value: Integer,
}

#[derive(Clone)]
pub struct Errors {
    /// Every error is a multiple of this.
    pub step: Integer,
    /// Its coprime parts.
    pub powers: Vec<Power>,
    pub bound: Option<Integer>,
    /// The wrong digits, if step and bound do not say all.
    pub scattered: Option<Digits>,
    /// The base, if the wrong digits are yet to be found.
    pub base: Option<Integer>,
}

impl Errors {
    /// Any errors within the bound.
    pub fn within(bound: Option<Integer>) -> Self {
        Self { step: Integer::ONE, powers: Vec::new(), bound, scattered: None, base: None }
    }

    /// Only those that spare this many low digits.
    pub fn above(mut self, base: &Integer, trusted: u32) -> Self {
        let primes = primes_of(base).into_iter().filter(|_| trusted > 0);
        self.powers = primes
            .map(|(prime, exponent)| Power {
                value: (&prime).pow(exponent * u64::from(trusted)),
                prime,
            })
            .collect();
        Self { step: base.pow(trusted.into()), ..self }
    }

    /// Only those in these digits, of which there is at least one.
    pub fn in_digits(self, digits: &Digits) -> Self {
        let bound = self.bound.iter().cloned().chain([digits.reach()]).min();
        let scattered = (digits.runs().len() > 1).then(|| digits.clone());
        Self { bound, scattered, ..self }.above(&digits.base, digits.positions[0])
    }

    pub fn allows(&self, change: &Integer) -> bool {
        change.divisible_by(&self.step)
            && self.bound.as_ref().is_none_or(|bound| change.le_abs(bound))
            && self.scattered.as_ref().is_none_or(|digits| digits.split(change).is_some())
    }

    /// The bits that it takes to write down these allowed changes.
    pub fn bits(&self, changes: &[Integer]) -> f64 {
        let found = self.base.as_ref().map(|base| Digits::of(base, changes));
        let Some(digits) = found.as_ref().or(self.scattered.as_ref()) else {
            return bits(&changes.iter().map(|change| change / &self.step).collect::<Vec<_>>());
        };
        let split: Vec<_> = changes.iter().flat_map(|change| digits.split(change)).collect();
        let place = |index: usize| {
            bits(&split.iter().map(|digits| digits[index].clone()).collect::<Vec<_>>())
        };
        (0..digits.positions.len()).map(place).sum()
    }
}

pub fn largest<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Integer {
    values.into_iter().map(Integer::unsigned_abs_ref).max().map(Integer::from).unwrap_or_default()
}

pub fn length<'a>(values: impl IntoIterator<Item = &'a Integer>) -> Scaled {
    let squares =
        values.into_iter().map(|value| Scaled::from_integer(value, 0)).map(|value| value * value);
    squares.fold(Scaled::ZERO, |sum, square| sum + square).sqrt()
}

/// The bits that it takes to write down numbers within the same bound, leaving out zeros if that pays.
pub fn bits(values: &[Integer]) -> f64 {
    let each = (Scaled::from_integer(&largest(values), 1) + 1.0.into()).log2();
    let (count, used) =
        (values.len() as f64, values.iter().filter(|value| **value != 0u32).count() as f64);
    (count * each).min(count + used * each)
}
