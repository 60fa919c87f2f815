//! Sets of the points of a box that is cut into seven parts along each axis.
//!
//! Eight points to a side fill a vector of doubles and a byte of a mask. A point's bit has its
//! indices for digits in base eight, the last axis lowest. A part has the bit of its lowest corner.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Not};

/// The parts along an axis.
pub const PARTS: usize = 7;
/// The points along an axis.
pub const POINTS: usize = PARTS + 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mask(pub [u64; POINTS]);

impl Mask {
    pub const ALL: Self = Self([u64::MAX; POINTS]);

    /// The points whose index along an axis is below `bound`.
    pub fn below(dimension: usize, axis: usize, bound: usize) -> Self {
        let ones = |bits: usize| u64::MAX.checked_shl(bits as u32).map_or(u64::MAX, Not::not);
        let (bound, words) = (bound.min(POINTS), if dimension == 3 { POINTS } else { 1 });
        let (word, count) = match dimension - axis {
            1 => (ones(bound) * (u64::MAX / 0xff), words),
            2 => (ones(POINTS * bound), words),
            _ => (u64::MAX, bound),
        };
        Self(from_fn(|index| if index < count { word } else { 0 }))
    }

    /// All parts.
    pub fn parts(dimension: usize) -> Self {
        (0..dimension).fold(Self::ALL, |parts, axis| parts & Self::below(dimension, axis, PARTS))
    }

    /// The points with this index along an axis.
    pub fn at(dimension: usize, axis: usize, index: usize) -> Self {
        Self::below(dimension, axis, index + 1) & !Self::below(dimension, axis, index)
    }

    /// The parts, all of whose corners are among these points. Bits that are no part mean nothing.
    pub fn spanned(self, dimension: usize) -> Self {
        let flat = self.0.map(|word| word & word >> 1).map(|word| word & word >> POINTS);
        Self(if dimension == 3 {
            from_fn(|index| flat[index] & flat[(index + 1) % POINTS])
        } else {
            flat
        })
    }

    /// The corners of these parts.
    pub fn corners(self, dimension: usize) -> Self {
        let flat = self.0.map(|word| word | word << 1).map(|word| word | word << POINTS);
        Self(if dimension == 3 {
            from_fn(|index| flat[index] | flat[index.saturating_sub(1)])
        } else {
            flat
        })
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn contains(&self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    pub fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub fn bits(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(index, word)| {
            let rests = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
        })
    }
}

/// The indices that a bit stands for.
pub fn indices(bit: usize, dimension: usize) -> [usize; 3] {
    from_fn(|axis| if axis < dimension { bit >> (3 * (dimension - 1 - axis)) & PARTS } else { 0 })
}

impl BitAnd for Mask {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|index| self.0[index] & other.0[index]))
    }
}

impl BitOr for Mask {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        !(!self & !other)
    }
}

impl Not for Mask {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(Not::not))
    }
}
