//! Monomials as sets of bits. The first variable is the highest bit of the first word.

use std::array::from_fn;
use std::cmp::Ordering;

use eliminant_poly::BlockOrder;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Monomial<WORDS> {
    pub const ONE: Self = Self([0; WORDS]);

    pub fn of(variables: &[u32]) -> Self {
        let mut words = [0; WORDS];
        variables
            .iter()
            .for_each(|&variable| words[variable as usize / 64] |= 1 << (63 - variable % 64));
        Self(words)
    }

    pub fn variables(self) -> Vec<u32> {
        crate::all_ones(&self.0.map(u64::reverse_bits)).map(|variable| variable as u32).collect()
    }

    pub fn degree(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The product, which is also the least common multiple.
    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] | other.0[word]))
    }

    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & !other.0[word]))
    }

    #[inline]
    pub fn divides(self, other: Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own & !other == 0)
    }

    pub fn compare(self, other: Self, order: BlockOrder) -> Ordering {
        let reversed = |monomial: Self| monomial.0.into_iter().rev().map(u64::reverse_bits);
        match order {
            BlockOrder::Lex => self.cmp(&other),
            BlockOrder::Grlex => (self.degree(), self).cmp(&(other.degree(), other)),
            _ => {
                self.degree().cmp(&other.degree()).then_with(|| reversed(other).cmp(reversed(self)))
            }
        }
    }
}
