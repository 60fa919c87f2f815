//! Rational reconstruction of a vector over its common denominator.
//!
//! Each entry is multiplied by the denominator found so far. Most entries are then integers
//! that are visibly smaller than the modulus, and need no Euclidean algorithm.

use super::remainder::{Factor, Remainders};
use crate::big::content;
use crate::big::traits::{DivExactAssign, Mod, One, SignificantBits, UnsignedAbs};
use crate::{Context, Integer, Natural, Rational, Ring, SmallField, Stop};

/// A result must leave this many bits of the modulus unused, which a random residue rarely does.
const MARGIN_BITS: u64 = 26;

/// A vector of rationals, as integers over a common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fractions {
    /// The entries times the denominator.
    pub numerators: Vec<Integer>,
    /// The denominator.
    pub denominator: Natural,
}

impl Fractions {
    /// The vector, if the primes suffice, over a multiple of its least denominator. `hint` is a
    /// guess at that.
    pub(super) fn reconstruct(
        remainders: &Remainders,
        vector: usize,
        hint: &Natural,
        context: &Context,
    ) -> Result<Option<Self>, Stop> {
        let attempt = |denominator: Natural| {
            let factor = remainders.factor(&denominator);
            Attempt { remainders, vector, denominator, factor }.run(context)
        };
        match attempt(hint.clone())? {
            None if *hint != 1u32 => attempt(Natural::ONE),
            found => Ok(found),
        }
    }

    pub(super) fn in_lowest_terms(self) -> Self {
        let (mut numerators, mut denominator) = (self.numerators, Integer::from(self.denominator));
        let excess = Integer::from(content([&denominator].into_iter().chain(&numerators)));
        if excess != 1u32 {
            numerators.iter_mut().for_each(|numerator| numerator.div_exact_assign(&excess));
            denominator.div_exact_assign(&excess);
        }
        Self { numerators, denominator: denominator.unsigned_abs() }
    }

    /// Whether `image` is this vector in `field`.
    pub(super) fn agrees(&self, field: &SmallField, image: &[i32]) -> bool {
        let denominator = field.integer(&Integer::from(&self.denominator));
        denominator != 0
            && self.numerators.len() == image.len()
            && self.numerators.iter().zip(image).all(|(numerator, value)| {
                field.integer(numerator) == field.multiply(value, &denominator)
            })
    }
}

struct Attempt<'a> {
    remainders: &'a Remainders<'a>,
    vector: usize,
    denominator: Natural,
    factor: Factor,
}

impl Attempt<'_> {
    fn run(mut self, context: &Context) -> Result<Option<Fractions>, Stop> {
        let length = self.remainders.length_of(self.vector);
        // The last entries are usually the longest, so a hopeless attempt ends at once.
        let mut numerators: Vec<Integer> = Vec::with_capacity(length);
        let mut growth: Vec<(usize, Natural)> = Vec::new();
        for index in (0..length).rev() {
            context.check()?;
            let Some((numerator, extra)) = self.entry(index) else { return Ok(None) };
            if extra != 1u32 {
                self.denominator *= &extra;
                self.factor = self.remainders.factor(&self.denominator);
                growth.push((numerators.len(), extra));
            }
            numerators.push(numerator);
        }
        let mut missed = Integer::ONE;
        while let Some((end, extra)) = growth.pop() {
            missed *= Integer::from(extra);
            let start = growth.last().map_or(0, |earlier| earlier.0);
            numerators[start..end].iter_mut().for_each(|numerator| *numerator *= &missed);
        }
        numerators.reverse();
        Ok(Some(Fractions { numerators, denominator: self.denominator }))
    }

    /// An entry times the denominator so far, as a fraction.
    fn entry(&self, index: usize) -> Option<(Integer, Natural)> {
        let modulus = self.remainders.modulus();
        let room = modulus.significant_bits().saturating_sub(MARGIN_BITS);
        let value = self.remainders.entry(self.vector, index, &self.factor);
        if value.significant_bits() <= room {
            return Some((value, Natural::ONE));
        }
        let residue = value.mod_op(Integer::from(modulus)).unsigned_abs();
        // What the denominator still lacks is often far shorter than the numerator.
        [room / 16, room / 4, room / 2].into_iter().find_map(|denominator_bits| {
            let fraction = Rational::reconstruct_with_bounds_ref(
                &residue,
                modulus,
                &(Natural::ONE << (room - denominator_bits)),
                &(Natural::ONE << denominator_bits),
            )?;
            Some((crate::big::numerator(&fraction), fraction.into_denominator()))
        })
    }
}
