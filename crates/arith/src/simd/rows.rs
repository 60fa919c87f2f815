//! Kernels on rows of least non-negative residues modulo a prime below 2⁵⁰.
//!
//! A product is within 3p/4 of zero and a double holds 8p, so eight products fit in a sum.
#![allow(clippy::needless_range_loop)]

use super::LANES;
use super::floats::{FloatPrime, Floats, Modulo, float_kernel};

const PRODUCTS_PER_SUM: usize = 8;
/// Vectors in flight, which hides the latency of a product.
const UNROLL: usize = 4;

float_kernel! {
    /// `target += Σ factors[i] * sources[i]`. Sources may be unreduced, up to 2⁵⁰; among at most
    /// seven, six may reach 2⁵¹, and so may the target.
    pub fn add_combination<'a>(simd, prime: FloatPrime, target: &'a mut [u64], sources: &'a [&'a [u64]], factors: &'a [u64]) {
        let modulo = Modulo::new(simd, prime);
        let (wide, rest) = target.as_chunks_mut::<{ UNROLL * LANES }>();
        let mut start = 0;
        for part in wide {
            combine_part::<S, UNROLL>(modulo, part, start, sources, factors);
            start += UNROLL * LANES;
        }
        for part in rest.chunks_mut(LANES) {
            combine_part::<S, 1>(modulo, part, start, sources, factors);
            start += LANES;
        }
    }
}

#[inline(always)]
fn combine_part<S: Floats, const N: usize>(
    modulo: Modulo<S>,
    target: &mut [u64],
    start: usize,
    sources: &[&[u64]],
    factors: &[u64],
) {
    let simd = modulo.simd;
    let mut sums = [simd.splat(0.0); N];
    for index in 0..N {
        sums[index] = simd.load_words(&target[index * LANES..]);
    }
    for (count, (source, &factor)) in sources.iter().zip(factors).enumerate() {
        let (source, factor) = (&source[start..][..target.len()], simd.splat(factor as i64 as f64));
        for index in 0..N {
            let product = modulo.multiply(simd.load_words(&source[index * LANES..]), factor);
            sums[index] = simd.add(sums[index], product);
        }
        if count % PRODUCTS_PER_SUM == PRODUCTS_PER_SUM - 1 {
            for index in 0..N {
                sums[index] = modulo.reduce(sums[index]);
            }
        }
    }
    for index in 0..N {
        modulo.store(&mut target[index * LANES..], sums[index]);
    }
}

float_kernel! {
    /// The sum of the products, as far as the shorter row goes.
    pub fn dot<'a>(simd, prime: FloatPrime, left: &'a [u64], right: &'a [u64]) -> u64 {
        let (modulo, mut sum) = (Modulo::new(simd, prime), simd.splat(0.0));
        let ((left, left_rest), (right, right_rest)) = {
            let length = left.len().min(right.len());
            (left[..length].as_chunks::<LANES>(), right[..length].as_chunks::<LANES>())
        };
        for (left, right) in left.chunks(PRODUCTS_PER_SUM).zip(right.chunks(PRODUCTS_PER_SUM)) {
            let mut part = simd.splat(0.0);
            for (left, right) in left.iter().zip(right) {
                part = simd.add(part, modulo.multiply(simd.load_words(left), simd.load_words(right)));
            }
            sum = modulo.reduce(simd.add(sum, part));
        }
        modulo.total(simd.add(sum, modulo.multiply(simd.load_words(left_rest), simd.load_words(right_rest))))
    }
}

float_kernel! {
    /// `target = target * factors - left * right`, entry by entry; without `minus`, no second term.
    pub fn cross<'a>(simd, prime: FloatPrime, target: &'a mut [u64], factors: &'a [u64], minus: Option<[&'a [u64]; 2]>) {
        let modulo = Modulo::new(simd, prime);
        for (part, start) in target.chunks_mut(LANES).zip((0..).step_by(LANES)) {
            let mut value = modulo.multiply(simd.load_words(part), simd.load_words(&factors[start..]));
            if let Some([left, right]) = minus {
                let product = modulo.multiply(simd.load_words(&left[start..]), simd.load_words(&right[start..]));
                value = simd.subtract(value, product);
            }
            modulo.store(part, value);
        }
    }
}

float_kernel! {
    /// `sums[k] = Σ values[i] * ratios[i]^k`. The values are left at the next power.
    pub fn power_sums<'a>(simd, prime: FloatPrime, values: &'a mut [u64], ratios: &'a [u64], sums: &'a mut [u64]) {
        const POWERS: usize = 64;
        let modulo = Modulo::new(simd, prime);
        for sums in sums.chunks_mut(POWERS) {
            let mut totals = [simd.splat(0.0); POWERS];
            let totals = &mut totals[..sums.len()];
            for (values, ratios) in values.chunks_mut(8 * LANES).zip(ratios.chunks(8 * LANES)) {
                match values.len().div_ceil(LANES) {
                    ..=2 => add_powers::<S, 2>(modulo, values, ratios, totals),
                    3 | 4 => add_powers::<S, 4>(modulo, values, ratios, totals),
                    _ => add_powers::<S, 8>(modulo, values, ratios, totals),
                }
            }
            for (sums, totals) in sums.chunks_mut(LANES).zip(totals.chunks(LANES)) {
                let mut square = [simd.splat(0.0); LANES];
                square[..totals.len()].copy_from_slice(totals);
                let mut sum = simd.splat(0.0);
                for column in simd.transpose(square) {
                    sum = simd.add(sum, column);
                }
                modulo.store(sums, sum);
            }
        }
    }
}

#[inline(always)]
fn add_powers<S: Floats, const N: usize>(
    modulo: Modulo<S>,
    values: &mut [u64],
    ratios: &[u64],
    totals: &mut [S::Vector],
) {
    let (simd, length) = (modulo.simd, values.len());
    let (mut terms, mut steps) = ([simd.splat(0.0); N], [simd.splat(0.0); N]);
    for index in 0..N {
        let start = length.min(index * LANES);
        terms[index] = modulo.reduce(simd.load_words(&values[start..]));
        steps[index] = simd.load_words(&ratios[start..]);
    }
    for total in totals {
        let mut sum = *total;
        for index in 0..N {
            sum = simd.add(sum, terms[index]);
            terms[index] = modulo.multiply(terms[index], steps[index]);
        }
        *total = modulo.reduce(sum);
    }
    for index in 0..N {
        modulo.store(&mut values[length.min(index * LANES)..], terms[index]);
    }
}
