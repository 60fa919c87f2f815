//! Recognizing primes, and drawing them at random.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use malachite::base::num::factorization::traits::IsPrime;

use crate::big::traits::{DivisibleBy, ModPow, One, Parity};
use crate::{Integer, Natural, Random};

/// A composite passes one Miller–Rabin round with chance at most 1/4.
const MILLER_RABIN_ROUNDS: usize = 64;

/// Whether `number` is prime. Exact below 2⁶⁴; above, a composite passes with chance 2⁻¹²⁸.
pub fn is_prime(number: &Natural) -> bool {
    if let Ok(word) = u64::try_from(number) {
        return word.is_prime();
    }
    if number.even() {
        return false;
    }
    // The bases depend on the number, so that no composite can be built against them.
    let mut hasher = DefaultHasher::new();
    number.hash(&mut hasher);
    let mut random = Random::with_seed(hasher.finish());
    let minus_one = number - Natural::ONE;
    let twos = minus_one.trailing_zeros().expect("the number exceeds one");
    let odd = &minus_one >> twos;
    (0..MILLER_RABIN_ROUNDS).all(|_| {
        let base = random_below(&minus_one, &mut random) + Natural::ONE;
        let mut power = base.mod_pow(&odd, number);
        power == 1u32
            || (0..twos).any(|_| {
                let found = power == minus_one;
                power = &power * &power % number;
                found
            })
    })
}

/// A number below `bound`, uniform up to 2⁻¹²⁸.
pub(crate) fn random_below(bound: &Natural, random: &mut Random) -> Natural {
    let limbs = (0..bound.limb_count() + 2).map(|_| random.u64(..)).collect();
    Natural::from_owned_limbs_asc(limbs) % bound
}

/// Distinct random primes between 2³⁰ and 2³¹, of which there are 50 million.
pub struct Primes {
    random: Random,
    used: HashSet<u32>,
    first: Vec<u32>,
    /// No prime divides one of these.
    avoided: Vec<Natural>,
    preferred: Option<Box<dyn Fn(u32) -> bool + Send + Sync>>,
}

impl Primes {
    /// Draws with `random`.
    pub fn new(random: Random) -> Self {
        Self {
            random,
            used: HashSet::new(),
            first: Vec::new(),
            avoided: Vec::new(),
            preferred: None,
        }
    }

    /// Skips the primes that divide one of `numbers`, zeros apart.
    #[must_use]
    pub fn avoiding<'a>(mut self, numbers: impl IntoIterator<Item = &'a Integer>) -> Self {
        let sizes = numbers.into_iter().map(Integer::unsigned_abs_ref);
        self.avoided.extend(sizes.filter(|&size| *size >= 1u32 << 30).cloned());
        self
    }

    /// Gives `primes` before any random one, which lets a test be unlucky.
    #[must_use]
    pub fn starting_with(mut self, primes: &[u32]) -> Self {
        self.used.extend(primes);
        self.first = primes.iter().rev().copied().collect();
        self
    }

    /// Passes over up to 64 primes in a row that `is_good` refuses.
    #[must_use]
    pub fn preferring(self, is_good: impl Fn(u32) -> bool + Send + Sync + 'static) -> Self {
        Self { preferred: Some(Box::new(is_good)), ..self }
    }

    /// The next prime.
    pub fn draw(&mut self) -> u32 {
        for _ in 0..64 {
            let prime = self.next();
            if self.preferred.as_ref().is_none_or(|is_good| is_good(prime)) {
                return prime;
            }
        }
        self.next()
    }

    fn next(&mut self) -> u32 {
        self.first.pop().unwrap_or_else(|| {
            loop {
                let candidate = self.random.u32(1 << 30..1 << 31) | 1;
                let divides = |number: &Natural| number.divisible_by(Natural::from(candidate));
                if candidate.is_prime()
                    && self.used.insert(candidate)
                    && !self.avoided.iter().any(divides)
                {
                    break candidate;
                }
            }
        })
    }
}

#[test]
fn primes_that_divide_a_coefficient_are_skipped() {
    let primes = || Primes::new(Random::with_seed(1));
    let mut plain = primes();
    let product: Integer = (0..50).map(|_| Integer::from(plain.draw())).product();
    assert_eq!(primes().avoiding([&product, &Integer::default()]).draw(), plain.draw());
}
