//! Eight doubles at once, and exact arithmetic on them modulo a prime below 2⁵⁰.
//!
//! A fused multiply-add gives the rounding error of a product, so the product of two integers is
//! known exactly as a sum of two doubles. After van der Hoeven, Lecerf and Quintin, "Modular SIMD
//! arithmetic in Mathemagix".

use std::array::from_fn;

use super::portable::Portable;
use super::{LANES, ROUNDER};

/// The bits in a limb of a long number.
pub const LIMB_BITS: u32 = 51;
pub const LIMB_MASK: u64 = (1 << LIMB_BITS) - 1;

/// The primes that doubles can serve are below this.
pub const FLOAT_PRIME_LIMIT: u64 = 1 << 50;

/// Operations on eight doubles. A value of the type proves that the processor has them.
///
/// Loads take the first eight values of a slice, or all that it has and then zeros; stores
/// likewise. Words are below 2⁵².
pub trait Floats: Copy {
    type Vector: Copy;

    fn load(self, values: &[f64]) -> Self::Vector;
    fn store(self, values: &mut [f64], vector: Self::Vector);
    fn load_words(self, words: &[u64]) -> Self::Vector;
    fn store_words(self, words: &mut [u64], vector: Self::Vector);
    /// The wrapping sum of the bit patterns.
    fn add_bits(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn splat(self, value: f64) -> Self::Vector;
    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn subtract(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn multiply(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// `left * right + term`, rounded once.
    fn fused(self, left: Self::Vector, right: Self::Vector, term: Self::Vector) -> Self::Vector;
    /// `term - left * right`, rounded once.
    fn fused_from(
        self,
        left: Self::Vector,
        right: Self::Vector,
        term: Self::Vector,
    ) -> Self::Vector;
    /// Adds `amount` to the negative lanes.
    fn raise_negatives(self, vector: Self::Vector, amount: Self::Vector) -> Self::Vector;
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES];

    #[inline(always)]
    fn lanes(self, vector: Self::Vector) -> [f64; LANES] {
        let mut lanes = [0.0; LANES];
        self.store(&mut lanes, vector);
        lanes
    }
}

pub trait FloatKernel {
    type Output;
    fn run<S: Floats>(self, simd: S) -> Self::Output;
}

/// Defines a function whose body is compiled for each set of instructions.
macro_rules! float_kernel {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident<$life:lifetime>($simd:ident, $($argument:ident: $type:ty),* $(,)?)
        $(-> $output:ty)? $body:block
    ) => {
        $(#[$attribute])*
        #[inline]
        #[allow(unused_parens, clippy::needless_lifetimes)]
        $visibility fn $name<$life>(instructions: $crate::simd::Instructions, $($argument: $type),*) $(-> $output)? {
            struct Arguments<$life> {
                $($argument: $type),*
            }
            impl $crate::simd::floats::FloatKernel for Arguments<'_> {
                type Output = ($($output)?);
                #[inline(always)]
                fn run<S: $crate::simd::floats::Floats>(self, $simd: S) -> Self::Output {
                    let Self { $($argument),* } = self;
                    $body
                }
            }
            instructions.run_floats(Arguments { $($argument),* })
        }
    };
}
pub(super) use float_kernel;

/// A prime p in every lane.
#[derive(Clone, Copy)]
pub struct Modulo<S: Floats> {
    pub simd: S,
    prime: S::Vector,
    reciprocal: S::Vector,
}

/// A prime and its reciprocal.
#[derive(Clone, Copy, Debug)]
pub struct FloatPrime(f64, f64);

impl FloatPrime {
    pub fn new(prime: u64) -> Option<Self> {
        (prime < FLOAT_PRIME_LIMIT).then(|| Self(prime as f64, 1.0 / prime as f64))
    }
}

impl<S: Floats> Modulo<S> {
    #[inline(always)]
    pub fn new(simd: S, FloatPrime(prime, reciprocal): FloatPrime) -> Self {
        Self { simd, prime: simd.splat(prime), reciprocal: simd.splat(reciprocal) }
    }

    /// A residue within about p/2 of zero, for a value up to 2⁵¹·p.
    #[inline(always)]
    pub fn reduce(self, value: S::Vector) -> S::Vector {
        let (simd, rounder) = (self.simd, self.simd.splat(ROUNDER));
        let quotient = simd.subtract(simd.fused(value, self.reciprocal, rounder), rounder);
        simd.fused_from(quotient, self.prime, value)
    }

    /// A residue of a product up to 2⁵¹·p. It is within p of zero, and within 3p/4 for a product
    /// up to 2⁵⁰·p.
    #[inline(always)]
    pub fn multiply(self, left: S::Vector, right: S::Vector) -> S::Vector {
        let high = self.simd.multiply(left, right);
        self.simd.subtract(self.reduce(high), self.simd.fused_from(left, right, high))
    }

    /// Stores the least non-negative residues.
    #[inline(always)]
    pub fn store(self, words: &mut [u64], value: S::Vector) {
        self.simd.store_words(words, self.simd.raise_negatives(self.reduce(value), self.prime));
    }

    /// The least non-negative residue of the sum of the lanes.
    #[inline(always)]
    pub fn total(self, value: S::Vector) -> u64 {
        let [a, b, c, d, e, f, g, h] = self.simd.lanes(self.reduce(value));
        let sum = self.reduce(self.simd.splat(((a + b) + (c + d)) + ((e + f) + (g + h))));
        self.simd.lanes(self.simd.raise_negatives(sum, self.prime))[0] as i64 as u64
    }
}

type Vector = [f64; LANES];

impl Floats for Portable {
    type Vector = Vector;

    #[inline(always)]
    fn load(self, values: &[f64]) -> Vector {
        values
            .first_chunk()
            .copied()
            .unwrap_or_else(|| from_fn(|lane| *values.get(lane).unwrap_or(&0.0)))
    }

    #[inline(always)]
    fn store(self, values: &mut [f64], vector: Vector) {
        values.iter_mut().zip(vector).for_each(|(value, lane)| *value = lane);
    }

    #[inline(always)]
    fn load_words(self, words: &[u64]) -> Vector {
        from_fn(|lane| *words.get(lane).unwrap_or(&0) as i64 as f64)
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64], vector: Vector) {
        words.iter_mut().zip(vector).for_each(|(word, lane)| *word = lane as i64 as u64);
    }

    #[inline(always)]
    fn add_bits(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| f64::from_bits(left[lane].to_bits().wrapping_add(right[lane].to_bits())))
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Vector {
        [value; LANES]
    }

    #[inline(always)]
    fn add(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| left[lane] + right[lane])
    }

    #[inline(always)]
    fn subtract(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| left[lane] - right[lane])
    }

    #[inline(always)]
    fn multiply(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| left[lane] * right[lane])
    }

    #[inline(always)]
    fn fused(self, left: Vector, right: Vector, term: Vector) -> Vector {
        from_fn(|lane| left[lane].mul_add(right[lane], term[lane]))
    }

    #[inline(always)]
    fn fused_from(self, left: Vector, right: Vector, term: Vector) -> Vector {
        from_fn(|lane| (-left[lane]).mul_add(right[lane], term[lane]))
    }

    #[inline(always)]
    fn raise_negatives(self, vector: Vector, amount: Vector) -> Vector {
        from_fn(|lane| vector[lane] + if vector[lane] < 0.0 { amount[lane] } else { 0.0 })
    }

    #[inline(always)]
    fn transpose(self, rows: [Vector; LANES]) -> [Vector; LANES] {
        from_fn(|row| from_fn(|column| rows[column][row]))
    }
}
