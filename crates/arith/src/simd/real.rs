//! Kernels on rows of doubles.

use super::LANES;
use super::floats::float_kernel;

float_kernel! {
    /// The sum of the products, as far as `left` goes.
    pub fn dot<'a>(simd, left: &'a [f64], right: &'a [f64]) -> f64 {
        let ((left, left_rest), (right, right_rest)) =
            (left.as_chunks::<LANES>(), right[..left.len()].as_chunks::<LANES>());
        let mut sums = [simd.multiply(simd.load(left_rest), simd.load(right_rest)), simd.splat(0.0)];
        for (left, right) in left.iter().zip(right) {
            sums = [sums[1], simd.fused(simd.load(left), simd.load(right), sums[0])];
        }
        let [a, b, c, d, e, f, g, h] = simd.lanes(simd.add(sums[0], sums[1]));
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }
}

float_kernel! {
    /// `target -= factor * source`, with one rounding for each entry.
    pub fn subtract_multiple<'a>(simd, target: &'a mut [f64], factor: f64, source: &'a [f64]) {
        let ((source, source_rest), factor) = (source[..target.len()].as_chunks::<LANES>(), simd.splat(factor));
        let (target, target_rest) = target.as_chunks_mut::<LANES>();
        for (target, source) in target.iter_mut().zip(source) {
            let value = simd.fused_from(factor, simd.load(source), simd.load(target));
            simd.store(target, value);
        }
        if !target_rest.is_empty() {
            let value = simd.fused_from(factor, simd.load(source_rest), simd.load(target_rest));
            simd.store(target_rest, value);
        }
    }
}
