//! Sets of wrong digits.
//!
//! Each wrong digit may go up or down by itself. Adjacent ones form a run, and together make any
//! number below their power of the base. So a change is a sum of one such number for each run, and
//! since runs have a trusted digit between them, it is so in at most one way.

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::traits::{DivRem, DivRound, DivisibleBy, One, PartialOrdAbs, Pow};
use eliminant_arith::{Integer, Natural};

/// A base, and the positions of the wrong digits in ascending order, from 0 for the lowest.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Digits {
    /// At least two.
    pub base: Integer,
    /// Without repeats.
    pub positions: Vec<u32>,
}

/// The residue that is nearest to zero.
pub(crate) fn balanced(value: &Integer, modulus: &Integer) -> Integer {
    value - value.div_round(modulus, Nearest).0 * modulus
}

/// The paper's digits: from the lowest, all with the number's sign, the last without a bound.
pub(crate) fn digits_of(value: &Integer, base: &Integer, count: usize) -> Vec<Integer> {
    let mut digits = vec![value.clone()];
    for index in 1..count {
        let (rest, digit) = (&digits[index - 1]).div_rem(base);
        digits[index - 1] = digit;
        digits.push(rest);
    }
    digits
}

impl Digits {
    /// The fewest low positions that hold these changes.
    pub fn of<'a>(base: &Integer, changes: impl IntoIterator<Item = &'a Integer>) -> Self {
        let (mut rests, mut positions, mut position) =
            (changes.into_iter().cloned().collect::<Vec<_>>(), Vec::new(), 0);
        while rests.iter().any(|rest| *rest != 0u32) {
            // The run grows until the digit above it is clean.
            let (mut width, mut modulus) = (Integer::ONE, base.clone());
            let is_within = |rest: &Integer, width: &Integer, modulus: &Integer| {
                balanced(rest, modulus).lt_abs(width)
            };
            while !rests.iter().all(|rest| is_within(rest, &width, &modulus)) {
                positions.push(position);
                (position, width, modulus) = (position + 1, modulus.clone(), modulus * base);
            }
            rests.iter_mut().for_each(|rest| *rest = (&*rest).div_round(&modulus, Nearest).0);
            position += 1;
        }
        Self { base: base.clone(), positions }
    }

    /// The value of the lowest digit of each run, and the bound on the run's number.
    pub(crate) fn runs(&self) -> Vec<[Integer; 2]> {
        let runs = self.positions.chunk_by(|low, high| low + 1 == *high);
        runs.map(|run| {
            [u64::from(run[0]), run.len() as u64].map(|exponent| (&self.base).pow(exponent))
        })
        .collect()
    }

    /// The change to each wrong digit, if `change` leaves all others alone.
    pub fn split(&self, change: &Integer) -> Option<Vec<Integer>> {
        let (mut rest, mut digits) = (change.clone(), Vec::new());
        for ([unit, width], run) in
            self.runs().iter().zip(self.positions.chunk_by(|low, high| low + 1 == *high))
        {
            let number = balanced(&(&rest / unit), &(width * &self.base));
            if !(&rest).divisible_by(unit) || !number.lt_abs(width) {
                return None;
            }
            rest -= &number * unit;
            digits.extend(digits_of(&number, &self.base, run.len()));
        }
        (rest == 0u32).then_some(digits)
    }

    /// The greatest change.
    pub(crate) fn reach(&self) -> Integer {
        self.runs().iter().map(|[unit, width]| unit * (width - Integer::ONE)).sum()
    }
}

/// The primes of a base, with their exponents. A long rest without small factors counts as one.
pub(crate) fn primes_of(base: &Integer) -> Vec<(Integer, u64)> {
    let (mut rest, mut primes) = (base.unsigned_abs_ref().clone(), Vec::new());
    for divisor in (2..1u32 << 16).map(Natural::from) {
        if &divisor * &divisor > rest {
            break;
        }
        let mut exponent = 0;
        while (&rest).divisible_by(&divisor) {
            (rest, exponent) = (rest / &divisor, exponent + 1);
        }
        primes.extend((exponent > 0).then(|| (divisor.into(), exponent)));
    }
    primes.extend((rest > 1u32).then(|| (rest.into(), 1)));
    primes
}
