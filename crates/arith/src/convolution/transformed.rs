//! Products of polynomials over a prime field that goes through the transforms of word-sized primes.

use super::fourier::{self, Spectrum, transform_length};
use super::wrapped;
use crate::{FiniteField, WordField};

/// The pairs in a cyclic sum, for the choice of primes.
const MOST_PAIRS: usize = 1 << 16;

pub trait Transformed: FiniteField {
    /// A factor up to this long for each prime is faster without transforms.
    const PLAIN_PER_PRIME: usize;

    /// The primes whose transforms hold a sum of `products` products of residues.
    fn transform_primes(&self, products: usize) -> &[WordField];
    /// The transforms of at most `length` values.
    fn forward(&self, primes: &[WordField], values: &[Self::Element], length: usize) -> Spectrum;
    /// The sums of products that have these digits in mixed radix.
    fn of_digits(&self, primes: &[WordField], digits: Vec<Vec<u64>>) -> Vec<Self::Element>;
}

pub fn spectrum<F: Transformed>(field: &F, values: &[F::Element], length: usize) -> Spectrum {
    let primes = field.transform_primes(length * MOST_PAIRS);
    if values.len() > length {
        return field.forward(primes, &wrapped(field, values, length), length);
    }
    field.forward(primes, values, length)
}

pub fn cyclic_sum<F: Transformed>(
    field: &F,
    pairs: &[(&Spectrum, &Spectrum)],
    length: usize,
) -> Vec<F::Element> {
    assert!(pairs.len() < MOST_PAIRS);
    if pairs.is_empty() {
        return vec![F::Element::default(); length];
    }
    let primes = field.transform_primes(length * MOST_PAIRS);
    field.of_digits(primes, fourier::inverse(primes, pairs, length))
}

pub fn product<F: Transformed>(
    field: &F,
    left: &[F::Element],
    right: &[F::Element],
) -> Vec<F::Element> {
    let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    if short.is_empty() {
        return Vec::new();
    }
    let count = short.len() + long.len() - 1;
    let primes = field.transform_primes(short.len());
    if short.len() <= F::PLAIN_PER_PRIME * primes.len() {
        let mut padded = vec![F::Element::default(); count + short.len() - 1];
        padded[short.len() - 1..count].clone_from_slice(long);
        let shifts: Vec<_> = (0..short.len()).rev().map(|shift| &padded[shift..]).collect();
        let mut product = vec![F::Element::default(); count];
        field.add_combination(&mut product, &shifts, short);
        return product;
    }
    // A product just past a power of two wraps, and its low end tells the two parts apart.
    let full = transform_length(count);
    let wraps = count <= full / 16 * 10 && long.len() <= full / 2 && full > 128;
    let length = if wraps { full / 2 } else { full };
    let first = field.forward(primes, short, length);
    let second = (!std::ptr::eq(left, right)).then(|| field.forward(primes, long, length));
    let mut digits =
        fourier::inverse(primes, &[(&first, second.as_ref().unwrap_or(&first))], length);
    digits.iter_mut().for_each(|digits| digits.truncate(count));
    let mut values = field.of_digits(primes, digits);
    if let Some(excess @ 1..) = count.checked_sub(length) {
        let low = product(field, &short[..excess.min(short.len())], &long[..excess]);
        for (index, low) in low[..excess].iter().enumerate() {
            let both = std::mem::replace(&mut values[index], low.clone());
            values.push(field.subtract(&both, low));
        }
    }
    values
}
