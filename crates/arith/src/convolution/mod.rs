//! Products of dense polynomials in one variable, with the constant coefficient first.

pub mod fourier;
pub mod kronecker;
pub(crate) mod transformed;

use crate::Ring;

/// Below this length Karatsuba's additions cost more than its products save.
const KARATSUBA_FROM: usize = 32;

/// The product by Karatsuba's method, in any ring.
pub fn karatsuba<R: Ring + ?Sized>(
    ring: &R,
    left: &[R::Element],
    right: &[R::Element],
) -> Vec<R::Element> {
    let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    if short.len() < KARATSUBA_FROM {
        return schoolbook(ring, short, long);
    }
    let half = long.len().div_ceil(2);
    let mut product = vec![R::Element::default(); short.len() + long.len() - 1];
    let mut add = |shift: usize, part: &[R::Element]| {
        product[shift..].iter_mut().zip(part).for_each(|(sum, value)| *sum = ring.add(sum, value));
    };
    if short.len() <= half {
        add(0, &karatsuba(ring, short, &long[..half]));
        add(half, &karatsuba(ring, short, &long[half..]));
        return product;
    }
    let low = karatsuba(ring, &short[..half], &long[..half]);
    let high = karatsuba(ring, &short[half..], &long[half..]);
    let mut middle = karatsuba(ring, &wrapped(ring, short, half), &wrapped(ring, long, half));
    for part in [&low, &high] {
        middle.iter_mut().zip(part).for_each(|(rest, value)| *rest = ring.subtract(rest, value));
    }
    [(0, low), (half, middle), (2 * half, high)].iter().for_each(|(shift, part)| add(*shift, part));
    product
}

/// The product, coefficient by coefficient.
pub fn schoolbook<R: Ring + ?Sized>(
    ring: &R,
    left: &[R::Element],
    right: &[R::Element],
) -> Vec<R::Element> {
    if left.is_empty() || right.is_empty() {
        return Vec::new();
    }
    let mut sum = R::Sum::default();
    let coefficient = |degree: usize| {
        let first = (degree + 1).saturating_sub(right.len());
        for (left, right) in left[first..].iter().zip(right[..=degree - first].iter().rev()) {
            ring.accumulate(&mut sum, left, right);
        }
        ring.take(&mut sum)
    };
    (0..left.len() + right.len() - 1).map(coefficient).collect()
}

/// The residue modulo x^`length` − 1, with exactly that many coefficients.
pub fn wrapped<R: Ring + ?Sized>(
    ring: &R,
    values: &[R::Element],
    length: usize,
) -> Vec<R::Element> {
    let mut parts = values.chunks(length);
    let mut sums = parts.next().unwrap_or_default().to_vec();
    sums.resize(length, R::Element::default());
    for part in parts {
        sums.iter_mut().zip(part).for_each(|(sum, value)| *sum = ring.add(sum, value));
    }
    sums
}
