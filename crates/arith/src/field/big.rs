//! Primes of any size.

use crate::big::traits::{AddMulAssign, Mod, ModInverse, SignificantBits, UnsignedAbs};
use crate::big::write_decimal;
use crate::linear::scatter_with;
use crate::prime::random_below;
use crate::{Field, Integer, LinearAlgebra, Natural, Numbers, PrimeField, Random, Reducers, Ring};

/// The field modulo any prime. Elements are least non-negative residues.
#[derive(Clone, Debug)]
pub struct BigField {
    prime: Natural,
}

/// A sum of products, with one spare limb for carries. It allocates once, where a `Natural`
/// would for every product.
#[derive(Clone, Debug, Default)]
pub struct Limbs(Vec<u64>);

impl BigField {
    /// The field modulo `prime`.
    pub fn new(prime: Natural) -> Self {
        Self { prime }
    }

    #[inline]
    fn accumulate(&self, Limbs(sum): &mut Limbs, left: &Natural, right: &Natural) {
        if sum.is_empty() {
            sum.resize(2 * self.prime.limb_count() as usize + 1, 0);
        }
        let right = right.as_limbs_asc();
        for (shift, &factor) in left.as_limbs_asc().iter().enumerate() {
            let (low, high) = sum[shift..].split_at_mut(right.len());
            let mut carry = 0;
            for (limb, &other) in low.iter_mut().zip(right) {
                let total = u128::from(factor) * u128::from(other) + u128::from(*limb) + carry;
                (*limb, carry) = (total as u64, total >> 64);
            }
            for limb in high {
                let total = u128::from(*limb) + carry;
                (*limb, carry) = (total as u64, total >> 64);
            }
        }
    }
}

impl Ring for BigField {
    type Element = Natural;

    fn integer(&self, value: &Integer) -> Natural {
        value.mod_op(Integer::from(&self.prime)).unsigned_abs()
    }

    fn add(&self, left: &Natural, right: &Natural) -> Natural {
        let sum = left + right;
        if sum >= self.prime { sum - &self.prime } else { sum }
    }

    fn negate(&self, value: &Natural) -> Natural {
        if *value == 0u32 { value.clone() } else { &self.prime - value }
    }

    fn multiply(&self, left: &Natural, right: &Natural) -> Natural {
        left * right % &self.prime
    }

    fn add_product(&self, sum: &mut Natural, left: &Natural, right: &Natural) {
        sum.add_mul_assign(left, right);
        *sum %= &self.prime;
    }
}

impl Field for BigField {
    fn inverse(&self, value: &Natural) -> Natural {
        value.mod_inverse(&self.prime).expect("a non-zero residue modulo a prime")
    }
}

impl Numbers for BigField {
    fn characteristic(&self) -> Natural {
        self.prime.clone()
    }

    fn write_magnitude(&self, value: &Natural, out: &mut Vec<u8>) {
        write_decimal(value, out);
    }

    fn bits(&self, _value: &Natural) -> u64 {
        self.prime.significant_bits()
    }
}

impl PrimeField for BigField {
    fn representative(&self, value: &Natural) -> Natural {
        value.clone()
    }
}

impl LinearAlgebra for BigField {
    type Cell = Limbs;
    type Sum = Limbs;

    fn entropy(&self) -> f64 {
        (self.prime.significant_bits() - 1) as f64
    }

    fn random(&self, random: &mut Random) -> Natural {
        random_below(&self.prime, random)
    }

    fn deposit(&self, cells: &mut [Limbs], row: usize, value: &Natural) {
        self.accumulate(&mut cells[row], &self.one(), value);
    }

    fn drain(&self, cells: &mut [Limbs], values: &mut [Natural]) {
        cells.iter_mut().zip(values).for_each(|(cell, value)| *value = self.take(cell));
    }

    fn scatter(&self, block: &mut [Limbs], width: usize, reducers: &Reducers<Natural>) {
        scatter_with(self, block, width, reducers, |cell, left, right| {
            self.accumulate(cell, left, right);
        });
    }

    fn scatter_row(&self, row: &mut [Limbs], reducers: &Reducers<Natural>) {
        self.scatter(row, 1, reducers);
    }

    fn take(&self, Limbs(limbs): &mut Limbs) -> Natural {
        let value = Natural::from_limbs_asc(limbs) % &self.prime;
        limbs.fill(0);
        value
    }
}
