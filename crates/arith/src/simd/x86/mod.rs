//! The vector operations on AVX2 and AVX-512. All our `unsafe` code is here and in `neon`.
//!
//! `Avx2` and `Avx512` are made by `detect` alone, so holding one proves that its instructions
//! exist. This file reaches memory through references only.
//!
//! The widening product is inline assembly. Given the intrinsic, the compiler hoists the sign
//! extension out of the loop and then emits a full 64-bit product, which is slower.
#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::transmute;

use super::kernels::{Kernel, Simd};
use super::{Moduli, Pack, ROUNDER, Wide};

/// Evaluates intrinsics, and casts between vectors and arrays of the same size.
macro_rules! vector {
    ($($body:tt)*) => {
        // SAFETY: the caller holds the token of these instructions, and every bit pattern is
        // valid for the vectors and number arrays that are cast.
        unsafe { $($body)* }
    };
}

mod floats;

#[inline]
pub(super) fn prefetch(address: *const i8) {
    // SAFETY: every x86-64 processor has the instruction, and it faults at no address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address) };
}

/// Proof that the processor has AVX2 and FMA.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

/// Proof that the processor has those, and the F and DQ parts of AVX-512.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(Avx2);

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }

    #[inline]
    pub(super) fn run(self, moduli: &Moduli, kernel: impl Kernel) {
        #[target_feature(enable = "avx2")]
        fn enabled(simd: Avx2, moduli: &Moduli, kernel: impl Kernel) {
            kernel.run(simd, moduli);
        }
        vector!(enabled(self, moduli, kernel));
    }

    /// The balanced residues, from the low halves of the values and of their quotients.
    #[inline(always)]
    fn remainders(self, values: __m256i, quotients: __m256i, moduli: &Moduli) -> Pack {
        vector! {
            let primes = transmute::<Pack, __m256i>(moduli.primes);
            let greatest = transmute::<Pack, __m256i>(moduli.greatest);
            let rest = _mm256_sub_epi32(values, _mm256_mullo_epi32(quotients, primes));
            let above = _mm256_cmpgt_epi32(rest, greatest);
            let not_below = _mm256_cmpgt_epi32(rest, _mm256_sub_epi32(greatest, primes));
            let rest = _mm256_sub_epi32(rest, _mm256_and_si256(above, primes));
            transmute::<__m256i, Pack>(_mm256_add_epi32(rest, _mm256_andnot_si256(not_below, primes)))
        }
    }

    #[inline(always)]
    fn low_halves(self, [first, second]: [__m256i; 2]) -> __m256i {
        vector! {
            let (first, second) = (_mm256_castsi256_ps(first), _mm256_castsi256_ps(second));
            let mixed = _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(first, second));
            _mm256_permute4x64_epi64::<0b11_01_10_00>(mixed)
        }
    }

    /// AVX2 cannot convert 64-bit integers, so each half is planted in the mantissa of a double.
    #[inline(always)]
    fn quotients(self, values: __m256i, reciprocals: __m256d) -> __m256i {
        const TWO_TO_52: i64 = 0x4330_0000_0000_0000;
        const TWO_TO_84_AND_63: i64 = 0x4530_0000_8000_0000;
        const ALL_THREE: f64 = f64::from_bits(0x4530_0000_8010_0000);
        vector! {
            let low = _mm256_blend_epi32::<0b0101_0101>(_mm256_set1_epi64x(TWO_TO_52), values);
            let high = _mm256_srli_epi64::<32>(values);
            let high = _mm256_xor_si256(high, _mm256_set1_epi64x(TWO_TO_84_AND_63));
            let high = _mm256_sub_pd(_mm256_castsi256_pd(high), _mm256_set1_pd(ALL_THREE));
            let ratio = _mm256_mul_pd(_mm256_add_pd(high, _mm256_castsi256_pd(low)), reciprocals);
            _mm256_castpd_si256(_mm256_add_pd(ratio, _mm256_set1_pd(ROUNDER)))
        }
    }
}

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512dq");
        Avx2::detect().filter(|_| present).map(Self)
    }

    #[inline]
    pub(super) fn run(self, moduli: &Moduli, kernel: impl Kernel) {
        #[target_feature(enable = "avx2,avx512f,avx512dq")]
        fn enabled(simd: Avx512, moduli: &Moduli, kernel: impl Kernel) {
            kernel.run(simd, moduli);
        }
        vector!(enabled(self, moduli, kernel));
    }
}

macro_rules! widening_product {
    ($name:ident, $instruction:literal, $feature:literal, $vector:ty, $class:ident) => {
        #[inline]
        #[target_feature(enable = $feature)]
        fn $name(left: $vector, right: $vector) -> $vector {
            let product;
            // SAFETY: the instruction belongs to the enabled feature and touches registers only.
            unsafe {
                asm!(
                    concat!($instruction, " {}, {}, {}"),
                    lateout($class) product,
                    in($class) left,
                    in($class) right,
                    options(pure, nomem, nostack, preserves_flags),
                );
            }
            product
        }
    };
}

widening_product!(product_256, "vpmuldq", "avx2", __m256i, ymm_reg);
widening_product!(unsigned_256, "vpmuludq", "avx2", __m256i, ymm_reg);
widening_product!(unsigned_512, "vpmuludq", "avx512f", __m512i, zmm_reg);
widening_product!(product_512, "vpmuldq", "avx512f", __m512i, zmm_reg);

type Pair = [__m256i; 2];

impl Simd for Avx2 {
    type Vector = Pair;
    const MANY_REGISTERS: bool = false;

    #[inline(always)]
    fn load(self, cell: &Wide) -> Pair {
        vector!(transmute::<Wide, Pair>(*cell))
    }

    #[inline(always)]
    fn store(self, cell: &mut Wide, value: Pair) {
        *cell = vector!(transmute::<Pair, Wide>(value));
    }

    #[inline(always)]
    fn widen(self, pack: &Pack) -> Pair {
        vector! {
            let [low, high] = transmute::<Pack, [__m128i; 2]>(*pack);
            [_mm256_cvtepi32_epi64(low), _mm256_cvtepi32_epi64(high)]
        }
    }

    #[inline(always)]
    fn splat(self, value: i32) -> Pair {
        [vector!(_mm256_set1_epi32(value)); 2]
    }

    #[inline(always)]
    fn multiply_unsigned(self, left: Pair, right: Pair) -> Pair {
        vector!([unsigned_256(left[0], right[0]), unsigned_256(left[1], right[1])])
    }

    #[inline(always)]
    fn high_halves(self, value: Pair) -> Pair {
        vector!([_mm256_srli_epi64::<32>(value[0]), _mm256_srli_epi64::<32>(value[1])])
    }

    #[inline(always)]
    fn add(self, left: Pair, right: Pair) -> Pair {
        vector!([_mm256_add_epi64(left[0], right[0]), _mm256_add_epi64(left[1], right[1])])
    }

    #[inline(always)]
    fn subtract(self, left: Pair, right: Pair) -> Pair {
        vector!([_mm256_sub_epi64(left[0], right[0]), _mm256_sub_epi64(left[1], right[1])])
    }

    #[inline(always)]
    fn multiply(self, left: Pair, right: Pair) -> Pair {
        vector!([product_256(left[0], right[0]), product_256(left[1], right[1])])
    }

    #[inline(always)]
    fn fold(self, [first, second]: Pair, radix: Pair) -> Pair {
        vector! {
            let mask = _mm256_set1_epi64x(u32::MAX.into());
            let low = [_mm256_and_si256(first, mask), _mm256_and_si256(second, mask)];
            let high = [_mm256_srli_epi64::<32>(first), _mm256_srli_epi64::<32>(second)];
            self.add(low, self.multiply(high, radix))
        }
    }

    #[inline(always)]
    fn reduce(self, value: Pair, moduli: &Moduli) -> Pack {
        let [first, second] = vector!(transmute::<[f64; 8], [__m256d; 2]>(moduli.reciprocals));
        let quotients = [self.quotients(value[0], first), self.quotients(value[1], second)];
        self.remainders(self.low_halves(value), self.low_halves(quotients), moduli)
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    const MANY_REGISTERS: bool = true;

    #[inline(always)]
    fn load(self, cell: &Wide) -> __m512i {
        vector!(transmute::<Wide, __m512i>(*cell))
    }

    #[inline(always)]
    fn store(self, cell: &mut Wide, value: __m512i) {
        *cell = vector!(transmute::<__m512i, Wide>(value));
    }

    #[inline(always)]
    fn widen(self, pack: &Pack) -> __m512i {
        vector!(_mm512_cvtepi32_epi64(transmute::<Pack, __m256i>(*pack)))
    }

    #[inline(always)]
    fn splat(self, value: i32) -> __m512i {
        vector!(_mm512_set1_epi32(value))
    }

    #[inline(always)]
    fn multiply_unsigned(self, left: __m512i, right: __m512i) -> __m512i {
        vector!(unsigned_512(left, right))
    }

    #[inline(always)]
    fn high_halves(self, value: __m512i) -> __m512i {
        vector!(_mm512_srli_epi64::<32>(value))
    }

    #[inline(always)]
    fn add(self, left: __m512i, right: __m512i) -> __m512i {
        vector!(_mm512_add_epi64(left, right))
    }

    #[inline(always)]
    fn subtract(self, left: __m512i, right: __m512i) -> __m512i {
        vector!(_mm512_sub_epi64(left, right))
    }

    #[inline(always)]
    fn multiply(self, left: __m512i, right: __m512i) -> __m512i {
        vector!(product_512(left, right))
    }

    #[inline(always)]
    fn fold(self, value: __m512i, radix: __m512i) -> __m512i {
        vector! {
            let low = _mm512_and_si512(value, _mm512_set1_epi64(u32::MAX.into()));
            self.add(low, self.multiply(_mm512_srli_epi64::<32>(value), radix))
        }
    }

    #[inline(always)]
    fn reduce(self, value: __m512i, moduli: &Moduli) -> Pack {
        vector! {
            let reciprocals = transmute::<[f64; 8], __m512d>(moduli.reciprocals);
            let rounded = _mm512_fmadd_pd(_mm512_cvtepi64_pd(value), reciprocals, _mm512_set1_pd(ROUNDER));
            let quotients = _mm512_cvtepi64_epi32(_mm512_castpd_si512(rounded));
            self.0.remainders(_mm512_cvtepi64_epi32(value), quotients, moduli)
        }
    }
}
