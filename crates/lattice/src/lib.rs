//! Lattices: LLL, closest vectors, and recognizing algebraic numbers. Vectors are rows.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod certificate;
mod closest;
mod doubles;
mod exact;
mod ladder;
mod lll;
mod orthogonal;
mod recognize;
mod short;
mod span;

pub use certificate::{is_reduced, span_of_short_vectors};
pub use closest::{babai, babai_all, closest};
pub use ladder::{reduce, reduce_roughly};
pub use recognize::recognize;
pub use short::short_vectors;
pub use span::has_the_span;

use eliminant_arith::{Integer, Integers, Ring};

/// A list of vectors of one length.
pub type Rows = Vec<Vec<Integer>>;

/// The exact inner product.
pub fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    let mut sum = Default::default();
    left.iter().zip(right).for_each(|(left, right)| Integers.accumulate(&mut sum, left, right));
    Integers.take(&mut sum)
}

/// `target -= factor * source`.
fn subtract_multiple(target: &mut [Integer], factor: &Integer, source: &[Integer]) {
    use eliminant_arith::big::traits::SubMulAssign;
    target
        .iter_mut()
        .zip(source)
        .for_each(|(target, source)| target.sub_mul_assign(factor, source));
}
