//! Cyclic products modulo a word by number-theoretic transforms: modulo the prime itself if it
//! has the roots of unity, and otherwise over Z, modulo up to 17 fixed primes.

use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use malachite::base::num::factorization::traits::IsPrime;

use crate::simd::transform::{self, LEAF, Line, Roots};
use crate::{Field, FiniteField, Random, Ring, WordField};

/// A Fourier prime has roots of unity of order 2 to this power, which no product in memory needs.
const TWOS: u32 = 28;
/// The bits that each fixed prime certainly contributes.
const BITS_PER_PRIME: f64 = 49.99;

static FIXED: LazyLock<Vec<WordField>> = LazyLock::new(|| {
    let candidates = (1..1u64 << (50 - 32)).rev().map(|high| high << 32 | 1);
    candidates.filter(u64::is_prime).take(17).map(WordField::new).collect()
});

/// A random prime between 2⁴⁹ and 2⁵⁰ whose own transforms serve; there are 120,000.
pub fn random_prime(random: &mut Random) -> u64 {
    let candidates =
        std::iter::repeat_with(|| random.u64(1 << (49 - TWOS)..1 << (50 - TWOS)) << TWOS | 1);
    candidates.into_iter().find(u64::is_prime).expect("the draws do not end")
}

/// The roots of a Fourier prime in both directions, which grow as they are needed.
#[derive(Debug, Default)]
pub(crate) struct Tables(RwLock<Arc<[Roots; 2]>>);

impl Tables {
    pub(crate) fn suit(prime: u64) -> bool {
        prime < 1 << 50 && (prime - 1).trailing_zeros() >= TWOS
    }

    fn get(&self, field: &WordField, length: usize) -> Arc<[Roots; 2]> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner).clone();
        if known[0].length() >= length {
            return known;
        }
        let order = field.prime() - 1;
        assert!(order.is_multiple_of(length as u64), "memory ends before the roots of unity do");
        // The least non-residue, so that longer tables extend the shorter ones.
        let generator = (2..).find(|value| field.power(value, order / 2) != 1).expect("half are");
        let roots = [generator, field.inverse(&generator)].map(|generator| {
            let mut roots = vec![1];
            while roots.len() < length / 2 {
                let root = field.power(&generator, order / (4 * roots.len() as u64));
                let mut more = vec![0; roots.len()];
                field.add_combination(&mut more, &[&roots], &[root]);
                roots.extend(more);
            }
            Roots::new(roots.into_iter().map(|root| field.balanced(root) as f64).collect())
        });
        let roots = Arc::new(roots);
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = roots.clone();
        roots
    }
}

/// The transforms of a polynomial, one for each prime.
#[derive(Clone, Debug)]
pub struct Spectrum(Vec<Vec<Line>>);

/// The least length of a transform that holds `length` coefficients.
pub fn transform_length(length: usize) -> usize {
    length.next_power_of_two().max(LEAF)
}

/// Enough fixed primes for sums of this many bits.
pub fn fixed_primes(bits: f64) -> &'static [WordField] {
    &FIXED[..(bits / BITS_PER_PRIME).ceil() as usize]
}

/// The spectrum of at most `length` words of at most `bits` bits.
pub fn forward(primes: &[WordField], words: &[u64], bits: u32, length: usize) -> Spectrum {
    if bits <= 50 {
        return Spectrum(primes.iter().map(|field| transformed(field, words, length)).collect());
    }
    let half = |shift: u32| words.iter().map(|word| word >> shift & 0xffff_ffff).collect();
    forward_limbs(primes, &[0, 32].map(half), 32, length)
}

/// The same for numbers that are given as a row for each limb of up to 51 bits, and have up to 400.
pub fn forward_limbs(
    primes: &[WordField],
    limbs: &[Vec<u64>],
    bits: u32,
    length: usize,
) -> Spectrum {
    let higher: Vec<&[u64]> = limbs[1..].iter().map(Vec::as_slice).collect();
    let transform = |field: &WordField| {
        let (radix, mut words) = (field.reduce(1 << bits), limbs[0].clone());
        let powers =
            std::iter::successors(Some(radix), |power| Some(field.multiply(power, &radix)));
        field.add_combination(&mut words, &higher, &powers.take(higher.len()).collect::<Vec<_>>());
        transformed(field, &words, length)
    };
    Spectrum(primes.iter().map(transform).collect())
}

fn transformed(field: &WordField, words: &[u64], length: usize) -> Vec<Line> {
    let (prime, tables) = field.fourier();
    transform::forward(field.instructions(), prime, &tables.get(field, length)[0], words, length)
}

/// The sum of the cyclic products in mixed radix: digit k counts the product of the first k primes.
pub fn inverse(
    primes: &[WordField],
    pairs: &[(&Spectrum, &Spectrum)],
    length: usize,
) -> Vec<Vec<u64>> {
    let mut digits: Vec<Vec<u64>> = Vec::with_capacity(primes.len());
    for (index, field) in primes.iter().enumerate() {
        let pairs: Vec<[&[Line]; 2]> =
            pairs.iter().map(|(left, right)| [&left.0[index][..], &right.0[index]]).collect();
        let (prime, tables) = field.fourier();
        let factors = GARNER.get(index).filter(|_| index > 0);
        // Since the length divides p − 1, its inverse is −(p − 1)/length.
        let mut scale = field.prime() - ((field.prime() - 1) >> length.ilog2());
        if let Some(factors) = factors {
            scale = field.multiply(&scale, &factors[index]);
        }
        let roots = &tables.get(field, length)[1];
        let mut digit = transform::inverse(
            field.instructions(),
            prime,
            roots,
            &pairs,
            field.balanced(scale) as f64,
        );
        if let Some(factors) = factors {
            field.add_combination(
                &mut digit,
                &digits.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                &factors[..index],
            );
        }
        digits.push(digit);
    }
    digits
}

/// For each fixed prime, the factors of the earlier digits and of the residue in its digit.
static GARNER: LazyLock<Vec<Vec<u64>>> = LazyLock::new(|| {
    let row = |(index, field): (usize, &WordField)| {
        let mut radices = radices(&FIXED[..=index], field);
        let inverse = field.inverse(&radices[index]);
        radices
            .iter_mut()
            .for_each(|radix| *radix = field.negate(&field.multiply(radix, &inverse)));
        radices[index] = inverse;
        radices
    };
    FIXED.iter().enumerate().map(row).collect()
});

/// What each digit counts, in `field`.
pub fn radices(primes: &[WordField], field: &WordField) -> Vec<u64> {
    let step = |radix: &mut u64, prime: &WordField| {
        let next = field.reduce(u128::from(*radix) * u128::from(prime.prime()));
        Some(std::mem::replace(radix, next))
    };
    primes.iter().scan(1, step).collect()
}
