//! Arithmetic on eight lanes at once: here modulo primes below 2³¹, and in `floats` on doubles.
//!
//! The lanes hold eight rows modulo one prime, or one row modulo eight primes; the kernels are
//! the same. Each is written once, over the few operations of `Simd`, and compiled for AVX-512,
//! for AVX2, for NEON and in portable form. The processor decides at run time.
//!
//! Residues lie within p/2 of zero, so a product is below 2⁶⁰. *Folding* replaces the high half
//! h of a 64-bit sum by h·(2³² mod p), which brings it below 2⁶¹ and makes room for six products.

pub(crate) mod floats;
mod kernels;
pub(crate) mod limbs;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
pub mod pascal;
mod portable;
pub mod real;
pub(crate) mod rows;
pub(crate) mod transform;
pub(crate) mod words;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

pub use kernels::Coefficient;
use kernels::{AddProduct, Combine, Dots, Drain, Kernel, Scatter};

use crate::Reducers;

/// Asks for the start of `values` to be brought into the cache, where the processor can.
#[inline]
pub fn prefetch<T>(values: &[T]) {
    prefetch_line(values.as_ptr());
    prefetch_line(values.as_ptr().wrapping_byte_add(64));
}

/// The same for the one line at an address, which need not be valid.
#[inline]
pub fn prefetch_line<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    x86::prefetch(address.cast());
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// The number of lanes.
pub const LANES: usize = 8;

/// One residue for each lane.
pub type Pack = [i32; LANES];

/// One unreduced sum for each lane.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Wide([i64; LANES]);

impl Wide {
    /// Adds a residue. Six products leave room for far more of these than a matrix has rows.
    #[inline]
    pub(crate) fn deposit(&mut self, lane: usize, value: i32) {
        self.0[lane] += i64::from(value);
    }
}

/// A set of instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub enum Instructions {
    /// Plain Rust, which the compiler vectorizes as it can.
    Portable,
    /// The 128-bit vectors of ARM.
    #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
    Neon,
    /// 256-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    /// 512-bit vectors.
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Instructions {
    /// All that this processor has, the slowest first.
    pub fn available() -> Vec<Self> {
        let sets = [
            Some(Self::Portable),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Some(Self::Neon),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
        ];
        sets.into_iter().flatten().collect()
    }

    /// The fastest available set, or the one that `ELIMINANT_SIMD` names if it is available.
    pub fn best() -> Self {
        static BEST: OnceLock<Instructions> = OnceLock::new();
        *BEST.get_or_init(|| {
            let (sets, wanted) = (Self::available(), std::env::var("ELIMINANT_SIMD"));
            let named = sets.iter().find(|set| wanted.as_deref() == Ok(set.name()));
            *named.or(sets.last()).expect("the portable set is always available")
        })
    }

    /// `portable`, `neon`, `avx2` or `avx512`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => "neon",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    /// Runs plain code with these instructions at the compiler's disposal. That reaches only what is
    /// inlined, so `work` and its loops need `#[inline(always)]`.
    #[inline]
    pub fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        struct Plain<W>(W);
        impl<T, W: FnOnce() -> T> floats::FloatKernel for Plain<W> {
            type Output = T;
            #[inline(always)]
            fn run<S: floats::Floats>(self, _: S) -> T {
                self.0()
            }
        }
        self.run_floats(Plain(work))
    }

    #[inline]
    fn run_floats<K: floats::FloatKernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Portable => kernel.run(portable::Portable),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => kernel.run(portable::Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run_floats(kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run_floats(kernel),
        }
    }

    #[inline]
    fn run(self, moduli: &Moduli, kernel: impl Kernel) {
        match self {
            Self::Portable => kernel.run(portable::Portable, moduli),
            #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => kernel.run(neon::Neon, moduli),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(moduli, kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(moduli, kernel),
        }
    }
}

/// Adding this to a double below 2⁵¹ leaves the nearest integer in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// A prime for each lane, with the constants of its reduction.
#[derive(Clone, Debug)]
pub struct Moduli {
    primes: Pack,
    /// The greatest residue; the least is this minus the prime plus one.
    greatest: Pack,
    /// 2³² modulo the prime.
    radix: Pack,
    reciprocals: [f64; LANES],
    instructions: Instructions,
}

impl Moduli {
    /// For kernels that have a prime of their own.
    const UNUSED: Self = Self {
        primes: [0; LANES],
        greatest: [0; LANES],
        radix: [0; LANES],
        reciprocals: [0.0; LANES],
        instructions: Instructions::Portable,
    };

    pub(crate) fn new(primes: [u32; LANES], instructions: Instructions) -> Self {
        assert!(primes.iter().all(|prime| (2..1 << 31).contains(prime)));
        let mut moduli = Self {
            primes: primes.map(|prime| prime as i32),
            greatest: primes.map(|prime| (prime / 2) as i32),
            radix: Pack::default(),
            reciprocals: primes.map(|prime| 1.0 / f64::from(prime)),
            instructions,
        };
        moduli.radix = std::array::from_fn(|lane| {
            moduli.balance(lane, ((1u64 << 32) % u64::from(primes[lane])) as i32)
        });
        moduli
    }

    #[inline]
    pub(crate) fn prime(&self, lane: usize) -> u32 {
        self.primes[lane] as u32
    }

    #[inline]
    pub(crate) fn unsigned(&self, lane: usize, value: i32) -> u32 {
        (value + (value >> 31 & self.primes[lane])) as u32
    }

    /// The residue of a value that is at most one prime away from it.
    #[inline]
    pub(crate) fn balance(&self, lane: usize, value: i32) -> i32 {
        let (prime, greatest) = (self.primes[lane], self.greatest[lane]);
        value - (-i32::from(value > greatest) & prime)
            + (-i32::from(value <= greatest - prime) & prime)
    }

    #[inline]
    pub(crate) fn fold(&self, lane: usize, value: i64) -> i64 {
        i64::from(value as u32) + (value >> 32) * i64::from(self.radix[lane])
    }

    /// The residue of a folded sum or a product. The quotient is below 2³³, so a double finds it
    /// to within one, and its low 32 bits are enough because the remainder fits in 32.
    #[inline]
    pub(crate) fn reduce(&self, lane: usize, value: i64) -> i32 {
        let quotient = (value as f64 * self.reciprocals[lane] + ROUNDER).to_bits() as i32;
        self.balance(lane, (value as i32).wrapping_sub(quotient.wrapping_mul(self.primes[lane])))
    }

    #[inline]
    pub(crate) fn add_product(&self, sum: &mut Pack, left: &Pack, right: &Pack) {
        self.instructions.run(self, AddProduct { sum, left, right });
    }

    #[inline]
    pub(crate) fn drain(&self, cells: &mut [Wide], values: &mut [Pack]) {
        self.instructions.run(self, Drain { cells, values });
    }

    #[inline]
    pub(crate) fn scatter<C: Coefficient>(
        &self,
        block: &mut [Wide],
        width: usize,
        reducers: &Reducers<C>,
    ) {
        self.instructions.run(self, Scatter { block, width, reducers });
    }

    /// The dot products within each lane. Like [`Self::combine`], it takes whole packs only.
    pub(crate) fn dots<C: Coefficient>(&self, rows: &[&[C]], vector: &[C], out: &mut [Pack]) {
        self.instructions.run(self, Dots { rows, vector, out });
    }

    /// Leaves out the last columns of rows that do not fill a whole pack.
    pub(crate) fn combine<C: Coefficient>(
        &self,
        targets: &mut [&mut [C]],
        sources: &[&[C]],
        multipliers: &[C],
    ) {
        self.instructions.run(self, Combine { targets, sources, multipliers });
    }
}
