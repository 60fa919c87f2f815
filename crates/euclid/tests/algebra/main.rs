//! Planted answers over each kind of domain, and methods against each other.

mod check;
mod factor;
mod gcd;
mod resultant;
mod roots;
mod univariate;

use eliminant_arith::{Context, Integer, Random, Rationals, Ring};
use eliminant_euclid::Of;
use eliminant_poly::read::Source;
use eliminant_poly::{Builder, Layout, Order};

/// Runs a generic check over Z, tiny and small primes, words with and without SIMD, and a big prime.
macro_rules! over_every_domain {
    ($check:ident) => {
        $check(&eliminant_arith::Integers);
        for prime in [2, 3, 17, 1031, 32003, (1 << 31) - 1, (1 << 61) - 1] {
            $check(&eliminant_arith::WordField::new(prime));
        }
        $check(&eliminant_arith::BigField::new(((1u128 << 89) - 1).into()));
    };
}
use over_every_domain;

/// Reads a polynomial in x, y, z and w.
fn read<R: Ring>(ring: &R, text: &str) -> Of<R> {
    let (names, layout) = (["x", "y", "z", "w"].map(String::from), Layout::new(4, &Order::GREVLEX));
    let list = Source::plain(text)
        .polynomials(&Rationals, &names, &layout, &Context::new().bound_to(&()))
        .unwrap();
    list[0].clear_denominators().0.image(ring).without_zeros(ring)
}

/// A polynomial in x, y, z and w with up to `degree` in the first `variables` of them.
fn random<R: Ring>(
    ring: &R,
    random: &mut Random,
    variables: usize,
    terms: usize,
    degree: u32,
) -> Of<R> {
    let (mut sum, shift) =
        (Builder::new(&Layout::new(4, &Order::GREVLEX)), [0u32, 0, 70][random.usize(..3)]);
    for _ in 0..terms {
        let exponents: Vec<u32> = (0..4)
            .map(|variable| if variable < variables { random.u32(..=degree) } else { 0 })
            .collect();
        let value = (Integer::from(random.i8(..)) << shift) + Integer::from(random.i8(..));
        sum.push(&exponents, ring.integer(&value)).unwrap();
    }
    sum.finish(ring)
}

fn product<R: Ring>(ring: &R, factors: &[&Of<R>]) -> Of<R> {
    factors.iter().fold(read(ring, "1"), |all, next| {
        all.multiply(next, ring, &Context::new().bound_to(&())).unwrap()
    })
}
