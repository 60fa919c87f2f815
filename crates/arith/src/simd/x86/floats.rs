//! The operations on doubles. A short slice is reached through a mask that covers just its length.

use std::arch::x86_64::*;

use super::{Avx2, Avx512};
use crate::simd::LANES;
use crate::simd::floats::{FloatKernel, Floats};

/// In this double's binade, the low bits of the mantissa are an integer.
const TWO_TO_52: f64 = (1u64 << 52) as f64;

impl Avx2 {
    #[inline]
    pub(in crate::simd) fn run_floats<K: FloatKernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<K: FloatKernel>(simd: Avx2, kernel: K) -> K::Output {
            kernel.run(simd)
        }
        vector!(enabled(self, kernel))
    }

    #[inline(always)]
    fn masks(self, length: usize) -> [__m256i; 2] {
        vector! {
            let length = _mm256_set1_epi64x(length as i64);
            let (low, high) = (_mm256_set_epi64x(3, 2, 1, 0), _mm256_set_epi64x(7, 6, 5, 4));
            [_mm256_cmpgt_epi64(length, low), _mm256_cmpgt_epi64(length, high)]
        }
    }

    /// `T` is `u64` or `f64`.
    #[inline(always)]
    fn load_bits<T>(self, values: &[T]) -> Pair {
        const { assert!(size_of::<T>() == 8) };
        let start = values.as_ptr().cast::<f64>();
        // SAFETY: only the first `values.len()` lanes are read.
        unsafe {
            if values.len() >= LANES {
                return [_mm256_loadu_pd(start), _mm256_loadu_pd(start.add(4))];
            }
            let [low, high] = self.masks(values.len());
            [_mm256_maskload_pd(start, low), _mm256_maskload_pd(start.wrapping_add(4), high)]
        }
    }

    /// `T` is `u64` or `f64`.
    #[inline(always)]
    fn store_bits<T>(self, values: &mut [T], vector: Pair) {
        const { assert!(size_of::<T>() == 8) };
        let start = values.as_mut_ptr().cast::<f64>();
        // SAFETY: only the first `values.len()` lanes are written.
        unsafe {
            if values.len() >= LANES {
                _mm256_storeu_pd(start, vector[0]);
                return _mm256_storeu_pd(start.add(4), vector[1]);
            }
            let [low, high] = self.masks(values.len());
            _mm256_maskstore_pd(start, low, vector[0]);
            _mm256_maskstore_pd(start.wrapping_add(4), high, vector[1]);
        }
    }

    #[inline(always)]
    fn transpose_four(self, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
        vector! {
            let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (lower_even, lower_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            [
                _mm256_permute2f128_pd::<0x20>(even, lower_even),
                _mm256_permute2f128_pd::<0x20>(odd, lower_odd),
                _mm256_permute2f128_pd::<0x31>(even, lower_even),
                _mm256_permute2f128_pd::<0x31>(odd, lower_odd),
            ]
        }
    }
}

type Pair = [__m256d; 2];

/// Applies an intrinsic to both halves of its arguments.
macro_rules! halves {
    ($intrinsic:expr, $($argument:expr),*) => {
        vector!([$intrinsic($($argument[0]),*), $intrinsic($($argument[1]),*)])
    };
}

impl Floats for Avx2 {
    type Vector = Pair;

    #[inline(always)]
    fn load(self, values: &[f64]) -> Pair {
        self.load_bits(values)
    }

    #[inline(always)]
    fn store(self, values: &mut [f64], vector: Pair) {
        self.store_bits(values, vector);
    }

    #[inline(always)]
    fn load_words(self, words: &[u64]) -> Pair {
        let (bits, offset) = (self.load_bits(words), self.splat(TWO_TO_52));
        self.subtract(halves!(_mm256_or_pd, bits, offset), offset)
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64], vector: Pair) {
        let offset = self.splat(TWO_TO_52);
        let shifted = self.add(vector, offset);
        self.store_bits(words, halves!(_mm256_xor_pd, shifted, offset));
    }

    #[inline(always)]
    fn add_bits(self, left: Pair, right: Pair) -> Pair {
        let (left, right) =
            (halves!(_mm256_castpd_si256, left), halves!(_mm256_castpd_si256, right));
        let sum = halves!(_mm256_add_epi64, left, right);
        halves!(_mm256_castsi256_pd, sum)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Pair {
        [vector!(_mm256_set1_pd(value)); 2]
    }

    #[inline(always)]
    fn add(self, left: Pair, right: Pair) -> Pair {
        halves!(_mm256_add_pd, left, right)
    }

    #[inline(always)]
    fn subtract(self, left: Pair, right: Pair) -> Pair {
        halves!(_mm256_sub_pd, left, right)
    }

    #[inline(always)]
    fn multiply(self, left: Pair, right: Pair) -> Pair {
        halves!(_mm256_mul_pd, left, right)
    }

    #[inline(always)]
    fn fused(self, left: Pair, right: Pair, term: Pair) -> Pair {
        halves!(_mm256_fmadd_pd, left, right, term)
    }

    #[inline(always)]
    fn fused_from(self, left: Pair, right: Pair, term: Pair) -> Pair {
        halves!(_mm256_fnmadd_pd, left, right, term)
    }

    #[inline(always)]
    fn raise_negatives(self, vector: Pair, amount: Pair) -> Pair {
        let zero = self.splat(0.0);
        let negative = halves!(_mm256_cmp_pd::<_CMP_LT_OQ>, vector, zero);
        self.add(vector, halves!(_mm256_and_pd, negative, amount))
    }

    #[inline(always)]
    fn transpose(self, rows: [Pair; LANES]) -> [Pair; LANES] {
        let mut columns = rows;
        for (top, half) in [(0, 0), (0, 1), (4, 0), (4, 1)] {
            let quarter =
                [rows[top][half], rows[top + 1][half], rows[top + 2][half], rows[top + 3][half]];
            for (index, column) in self.transpose_four(quarter).into_iter().enumerate() {
                columns[4 * half + index][top / 4] = column;
            }
        }
        columns
    }
}

impl Avx512 {
    #[inline]
    pub(in crate::simd) fn run_floats<K: FloatKernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,fma,avx512f,avx512dq")]
        fn enabled<K: FloatKernel>(simd: Avx512, kernel: K) -> K::Output {
            kernel.run(simd)
        }
        vector!(enabled(self, kernel))
    }
}

#[inline(always)]
fn mask(length: usize) -> u8 {
    ((1u32 << length.min(LANES)) - 1) as u8
}

impl Floats for Avx512 {
    type Vector = __m512d;

    #[inline(always)]
    fn load(self, values: &[f64]) -> __m512d {
        // SAFETY: the mask covers only lanes that the slice has.
        unsafe { _mm512_maskz_loadu_pd(mask(values.len()), values.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, values: &mut [f64], vector: __m512d) {
        // SAFETY: the mask covers only lanes that the slice has.
        unsafe { _mm512_mask_storeu_pd(values.as_mut_ptr(), mask(values.len()), vector) }
    }

    #[inline(always)]
    fn load_words(self, words: &[u64]) -> __m512d {
        // SAFETY: the mask covers only lanes that the slice has.
        unsafe {
            _mm512_cvtepi64_pd(_mm512_maskz_loadu_epi64(mask(words.len()), words.as_ptr().cast()))
        }
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64], vector: __m512d) {
        let (mask, start) = (mask(words.len()), words.as_mut_ptr().cast());
        // SAFETY: the mask covers only lanes that the slice has.
        unsafe { _mm512_mask_storeu_epi64(start, mask, _mm512_cvttpd_epi64(vector)) }
    }

    #[inline(always)]
    fn add_bits(self, left: __m512d, right: __m512d) -> __m512d {
        vector! {
            let (left, right) = (_mm512_castpd_si512(left), _mm512_castpd_si512(right));
            _mm512_castsi512_pd(_mm512_add_epi64(left, right))
        }
    }

    #[inline(always)]
    fn splat(self, value: f64) -> __m512d {
        vector!(_mm512_set1_pd(value))
    }

    #[inline(always)]
    fn add(self, left: __m512d, right: __m512d) -> __m512d {
        vector!(_mm512_add_pd(left, right))
    }

    #[inline(always)]
    fn subtract(self, left: __m512d, right: __m512d) -> __m512d {
        vector!(_mm512_sub_pd(left, right))
    }

    #[inline(always)]
    fn multiply(self, left: __m512d, right: __m512d) -> __m512d {
        vector!(_mm512_mul_pd(left, right))
    }

    #[inline(always)]
    fn fused(self, left: __m512d, right: __m512d, term: __m512d) -> __m512d {
        vector!(_mm512_fmadd_pd(left, right, term))
    }

    #[inline(always)]
    fn fused_from(self, left: __m512d, right: __m512d, term: __m512d) -> __m512d {
        vector!(_mm512_fnmadd_pd(left, right, term))
    }

    #[inline(always)]
    fn raise_negatives(self, vector: __m512d, amount: __m512d) -> __m512d {
        vector!(_mm512_mask_add_pd(
            vector,
            _mm512_cmplt_pd_mask(vector, _mm512_setzero_pd()),
            vector,
            amount
        ))
    }

    /// Three perfect shuffles of the 64 values.
    #[inline(always)]
    fn transpose(self, mut rows: [__m512d; LANES]) -> [__m512d; LANES] {
        vector! {
            let low = _mm512_set_epi64(11, 3, 10, 2, 9, 1, 8, 0);
            let high = _mm512_set_epi64(15, 7, 14, 6, 13, 5, 12, 4);
            for _ in 0..3 {
                let old = rows;
                for index in 0..4 {
                    rows[2 * index] = _mm512_permutex2var_pd(old[index], low, old[index + 4]);
                    rows[2 * index + 1] = _mm512_permutex2var_pd(old[index], high, old[index + 4]);
                }
            }
            rows
        }
    }
}
