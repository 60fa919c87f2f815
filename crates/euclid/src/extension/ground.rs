//! The ground of an extension: the prime field or, for a prime below 1,024, a field whose elements
//! are stored as logarithms, with Zech's table for sums.

use std::sync::{Arc, Mutex};

use eliminant_arith::{Field, Random, Ring, WordField};

/// Primes from this one on are their own ground.
pub const LEAST_OWN_GROUND: u64 = 1024;
/// Tables up to this size stay in the cache; primes above 256 get larger ones.
const TABLE_SIZE: u64 = 1 << 16;
const LARGEST_TABLE: u64 = 1 << 20;

#[derive(Debug)]
pub struct Ground {
    pub prime_field: WordField,
    /// The degree over the prime field.
    pub degree: usize,
    tables: Option<Tables>,
}

/// An element is 0, or one more than its logarithm. Its *number* has, in base p, the coefficients of
/// the polynomial in the generator that it equals.
#[derive(Debug)]
struct Tables {
    /// One plus each element.
    successors: Vec<u32>,
    /// The coefficients of each element, one element after another.
    digits: Vec<u16>,
    /// The element of each number.
    elements: Vec<u32>,
}

impl Tables {
    /// Any modulus will do whose generator runs through all units.
    fn new(prime: u64, degree: usize, random: &mut Random) -> Option<Self> {
        let (size, prime) = (prime.pow(degree as u32) as usize, prime as u32);
        let modulus: Vec<u32> = (0..degree).map(|_| random.u32(..prime)).collect();
        let (mut elements, mut numbers, mut digits) = (vec![0; size], vec![0], vec![0; degree]);
        let (mut power, mut number) = (vec![0; degree], 1);
        power[0] = 1;
        while number != 0 && elements[number as usize] == 0 {
            elements[number as usize] = numbers.len() as u32;
            numbers.push(number);
            digits.extend(power.iter().map(|&digit| digit as u16));
            power.rotate_right(1);
            let carry = std::mem::take(&mut power[0]);
            if carry > 0 {
                power
                    .iter_mut()
                    .zip(&modulus)
                    .for_each(|(digit, step)| *digit = (*digit + carry * step) % prime);
            }
            number = power.iter().rfold(0, |number, digit| number * prime + digit);
        }
        let successor =
            |number: &u32| elements[(number / prime * prime + (number + 1) % prime) as usize];
        let successors = (numbers.len() == size && number == 1)
            .then(|| numbers.iter().map(successor).collect())?;
        Some(Self { successors, digits, elements })
    }

    #[inline]
    fn multiply(&self, left: u32, right: u32) -> u32 {
        let (sum, units) = ((left + right).wrapping_sub(1), self.successors.len() as u32 - 1);
        let product = if sum > units { sum.wrapping_sub(units) } else { sum };
        if left == 0 || right == 0 { 0 } else { product }
    }

    #[inline]
    fn add(&self, left: u32, right: u32) -> u32 {
        if left == 0 || right == 0 {
            return left + right;
        }
        self.multiply(left.min(right), self.successors[left.abs_diff(right) as usize + 1])
    }
}

impl Ground {
    /// The degrees that a ground over `prime` can have, the best first.
    pub fn degrees(prime: u64) -> Vec<usize> {
        if prime >= LEAST_OWN_GROUND {
            return vec![1];
        }
        let [least, best, most] = [LEAST_OWN_GROUND, TABLE_SIZE, LARGEST_TABLE]
            .map(|size| size.ilog(prime).max(2) as usize);
        (least..=best).rev().chain(best + 1..=most).collect()
    }

    /// Tables take milliseconds to make, and one input may need them for many GCDs, so the last
    /// are kept.
    pub fn shared(prime: u64, degree: usize) -> Arc<Self> {
        static LAST: Mutex<Option<Arc<Ground>>> = Mutex::new(None);
        // Never waiting for the lock keeps a forked process from finding it taken for good.
        let known = LAST.try_lock().ok().and_then(|last| last.clone());
        known
            .filter(|known| (known.prime_field.prime(), known.degree) == (prime, degree))
            .unwrap_or_else(|| {
                let mut random = Random::with_seed(prime);
                let mut attempts =
                    std::iter::repeat_with(|| Tables::new(prime, degree, &mut random));
                let tables = if degree > 1 { attempts.find_map(|tables| tables) } else { None };
                let ground = Arc::new(Self { prime_field: WordField::new(prime), degree, tables });
                if degree > 1
                    && ground.size() >= LEAST_OWN_GROUND / 4
                    && let Ok(mut last) = LAST.try_lock()
                {
                    *last = Some(ground.clone());
                }
                ground
            })
    }

    pub fn size(&self) -> u64 {
        self.prime_field.prime().pow(self.degree as u32)
    }

    #[inline]
    pub fn multiply(&self, left: u32, right: u32) -> u32 {
        match &self.tables {
            Some(tables) => tables.multiply(left, right),
            None => self.prime_field.multiply(&left.into(), &right.into()) as u32,
        }
    }

    #[inline]
    pub fn add(&self, left: u32, right: u32) -> u32 {
        match &self.tables {
            Some(tables) => tables.add(left, right),
            None => self.prime_field.add(&left.into(), &right.into()) as u32,
        }
    }

    pub fn inverse(&self, value: u32) -> u32 {
        match &self.tables {
            Some(_) if value == 1 => 1,
            Some(tables) => tables.successors.len() as u32 + 1 - value,
            None => self.prime_field.inverse(&value.into()) as u32,
        }
    }

    /// Writes the element's coefficients over the prime field.
    #[inline]
    pub fn write_digits(&self, value: u32, out: &mut [u64]) {
        match &self.tables {
            Some(tables) => {
                let digits = &tables.digits[value as usize * self.degree..][..self.degree];
                out.iter_mut().zip(digits).for_each(|(out, &digit)| *out = digit.into());
            }
            None => out[0] = value.into(),
        }
    }

    /// The element with these coefficients, of which there may be up to twice the degree.
    #[inline]
    pub fn element(&self, digits: &[u64]) -> u32 {
        let Some(tables) = &self.tables else { return digits[0] as u32 };
        let prime = self.prime_field.prime();
        let part = |digits: &[u64]| {
            tables.elements[digits.iter().rfold(0, |number, digit| number * prime + digit) as usize]
        };
        let (low, high) = digits.split_at(self.degree.min(digits.len()));
        tables.add(part(low), tables.multiply(part(high), self.degree as u32 + 1))
    }
}
