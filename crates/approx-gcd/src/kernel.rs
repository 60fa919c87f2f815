//! Kernels of matrices modulo the power of a prime, by pivots of the least valuation.

use eliminant_arith::big::traits::{
    DivisibleBy, ExtendedGcd, Gcd, Mod, ModInverse, One, Pow, SignificantBits, UnsignedAbs,
};
use eliminant_arith::{
    BigField, Context, FiniteField, Integer, Natural, PrimeField, Stop, WordField,
};
use eliminant_lattice::Rows;

use crate::digits::balanced;
use crate::errors::{Errors, Power};
use crate::matrix::Matrix;

/// Moduli up to this many bits have SIMD kernels.
const SHORT_BITS: u64 = 49;

/// Generators of the row vectors that a matrix takes to zero.
pub struct Kernel {
    pub power: Power,
    /// Those that the prime does not divide.
    pub free: Rows,
    /// Vectors whose images have a divisor of the modulus, with that divisor, by ascending divisor.
    torsion: Vec<(Integer, Vec<Integer>)>,
}

impl Power {
    /// This power, or a lower one that makes quick work.
    pub fn shortened(&self) -> Self {
        let short = (&self.prime)
            .pow((SHORT_BITS / (&self.prime - Integer::ONE).significant_bits()).max(1));
        Self { prime: self.prime.clone(), value: short.min(self.value.clone()) }
    }
}

impl Kernel {
    pub fn of(matrix: &Matrix, power: &Power, context: &Context) -> Result<Self, Stop> {
        // These rings need a prime only to invert, and we invert units alone.
        match i64::try_from(&power.value) {
            Ok(word) => eliminate(&WordField::new(word as u64), matrix, power, context),
            Err(_) => {
                eliminate(&BigField::new((&power.value).unsigned_abs()), matrix, power, context)
            }
        }
    }

    /// The kernel modulo each part of the step, if each has a free vector, as a common divisor needs.
    pub fn all(
        matrix: &Matrix,
        errors: &Errors,
        context: &Context,
    ) -> Result<Option<Vec<Self>>, Stop> {
        let lower = errors
            .powers
            .iter()
            .map(Power::shortened)
            .zip(&errors.powers)
            .filter(|(short, power)| short.value != power.value);
        for (short, _) in lower {
            if Self::of(matrix, &short, context)?.free.is_empty() {
                return Ok(None);
            }
        }
        let kernels = errors.powers.iter().map(|power| Self::of(matrix, power, context));
        kernels
            .map(|kernel| {
                kernel.map(|kernel| Some(kernel).filter(|kernel| !kernel.free.is_empty()))
            })
            .collect()
    }

    /// The greatest divisor of the modulus for which there is a free vector.
    pub fn depth(&self) -> Integer {
        if self.free.is_empty() { self.looseness() } else { self.power.value.clone() }
    }

    fn looseness(&self) -> Integer {
        self.torsion.last().map_or(Integer::ONE, |(divisor, _)| divisor.clone())
    }

    /// If there is one free vector: that, and the power modulo which all are multiples of it.
    pub fn line(&self) -> Option<(Power, &[Integer])> {
        let [only] = &self.free[..] else { return None };
        let power =
            Power { prime: self.power.prime.clone(), value: &self.power.value / self.looseness() };
        (power.value > 1u32).then_some((power, only))
    }

    /// Generators modulo a multiple of the modulus that is coprime to the rest of it.
    pub fn generators<'a>(&'a self, step: &'a Integer) -> impl Iterator<Item = Vec<Integer>> + 'a {
        let free = self.free.iter().map(|vector| (&self.power.value, vector));
        let all = free.chain(self.torsion.iter().map(|(divisor, vector)| (divisor, vector)));
        all.map(move |(divisor, vector)| scaled(vector, &(step / divisor)))
    }
}

pub fn scaled(vector: &[Integer], factor: &Integer) -> Vec<Integer> {
    vector.iter().map(|value| value * factor).collect()
}

fn eliminate<F: FiniteField + PrimeField>(
    ring: &F,
    matrix: &Matrix,
    power: &Power,
    context: &Context,
) -> Result<Kernel, Stop> {
    let (width, modulus) = (matrix.width, power.value.unsigned_abs_ref());
    let mut live = matrix.dense(|value| ring.integer(value));
    // An identity matrix beside the rows records the steps.
    for (index, row) in live.iter_mut().enumerate() {
        row.resize(width + matrix.rows.len(), F::Element::default());
        row[width + index] = ring.one();
    }
    let steps = |row: &[F::Element]| {
        row[width..].iter().map(|value| ring.representative(value).into()).collect()
    };
    let (mut divisor, mut torsion) = (Natural::ONE, Vec::new());
    while divisor < *modulus {
        // All live entries are multiples of the divisor.
        let (next, mut index) = (&divisor * power.prime.unsigned_abs_ref(), 0);
        let over = |value: &F::Element| ring.representative(value) / &divisor;
        while index < live.len() {
            let candidates = live[index][..width].iter().enumerate().filter(|(_, value)| {
                !ring.is_zero(value) && !ring.representative(value).divisible_by(&next)
            });
            let Some((column, inverse)) = candidates
                .into_iter()
                .find_map(|(column, value)| Some((column, over(value).mod_inverse(modulus)?)))
            else {
                index += 1;
                continue;
            };
            context.check()?;
            let (pivot, inverse) =
                (live.remove(index), ring.negate(&ring.integer(&inverse.into())));
            let start = pivot.iter().position(|value| !ring.is_zero(value)).unwrap_or(0);
            for row in live.iter_mut().filter(|row| !ring.is_zero(&row[column])) {
                let factor = ring.multiply(&ring.integer(&over(&row[column]).into()), &inverse);
                ring.add_combination(&mut row[start..], &[&pivot[start..]], &[factor]);
            }
            torsion.extend((divisor > 1u32).then(|| (Integer::from(&divisor), steps(&pivot))));
        }
        let entries =
            live.iter().flat_map(|row| &row[..width]).filter(|value| !ring.is_zero(value));
        divisor = entries
            .fold(modulus.clone(), |common, value| common.gcd(ring.representative(value)))
            .max(next);
    }
    Ok(Kernel { power: power.clone(), free: live.iter().map(|row| steps(row)).collect(), torsion })
}

/// A solution of x·matrix ≡ target, nearest to zero, modulo the product of the powers.
pub fn solve(
    matrix: &Matrix,
    target: &[Integer],
    powers: &[Power],
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    let modulus: Integer = powers.iter().map(|power| &power.value).product();
    let mut sum = vec![Integer::default(); matrix.rows.len() + 1];
    if powers.is_empty() {
        return Ok(Some(sum.split_off(1)));
    }
    let augmented = matrix.under(target);
    for power in powers {
        let kernel = Kernel::of(&augmented, power, context)?;
        let Some(vector) =
            kernel.free.iter().find(|vector| !(&vector[0]).divisible_by(&power.prime))
        else {
            return Ok(None);
        };
        sum.iter_mut()
            .zip(scaled(vector, &(&modulus / &power.value)))
            .for_each(|(sum, value)| *sum += value);
    }
    let solution = |inverse: Integer| {
        sum[1..].iter().map(|value| balanced(&-(value * &inverse), &modulus)).collect()
    };
    Ok(inverse(&sum[0], &modulus).map(solution))
}

pub fn inverse(value: &Integer, modulus: &Integer) -> Option<Integer> {
    let residue = Some(value.mod_op(modulus).unsigned_abs()).filter(|residue| *residue != 0u32)?;
    residue.mod_inverse(modulus.unsigned_abs_ref()).map(Integer::from)
}

/// A triangular basis of the lattice that the generators and the multiples of `modulus` span.
pub fn triangular(
    generators: impl Iterator<Item = Vec<Integer>>,
    size: usize,
    modulus: &Integer,
) -> Rows {
    let mut basis = vec![vec![Integer::default(); size]; size];
    (0..size).for_each(|index| basis[index][index] = modulus.clone());
    for mut vector in generators {
        for (index, row) in basis.iter_mut().enumerate() {
            if (&vector[index]).divisible_by(modulus) {
                continue;
            }
            let (divisor, left, right) = (&row[index]).extended_gcd(&vector[index]);
            let divisor = Integer::from(divisor);
            let (own, other) = (&row[index] / &divisor, &vector[index] / &divisor);
            for (entry, value) in row[index..].iter_mut().zip(&mut vector[index..]) {
                (*entry, *value) = (
                    balanced(&(&left * &*entry + &right * &*value), modulus),
                    balanced(&(&own * &*value - &other * &*entry), modulus),
                );
            }
            row[index] = divisor;
        }
    }
    basis.reverse();
    basis
}
