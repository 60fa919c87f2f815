//! Guesses the denominator of a vector from several entries at once.
//!
//! One fraction needs primes for its numerator and its denominator. Five that share the denominator
//! need them for a numerator and a fifth of it, since (d, d·r₁, …, d·r₅) is then the shortest vector of
//! a lattice: Bright and Storjohann, "Vector rational number reconstruction". The weight of the first
//! column falls in small steps, so the basis is always nearly reduced and doubles suffice.

use std::array::from_fn;

use super::remainder::Remainders;
use crate::big::height;
use crate::big::traits::{AddMulAssign, One, SignificantBits, UnsignedAbs};
use crate::{Context, Integer, Natural, Random, Scaled, Stop};

const RANK: usize = 6;
const STEP_BITS: usize = 16;
/// A row that is shorter than another by this many bits is no accident.
const GAP_BITS: u64 = 20;
/// The rᵢ are random combinations of this many entries, since single ones are often related.
const SAMPLES: usize = 16;

type Matrix<T> = [[T; RANK]; RANK];

/// The cost of a guess, in roughly nanoseconds.
pub fn work(remainders: &Remainders) -> u64 {
    let bits = remainders.modulus().significant_bits();
    bits * (2000 + bits / 8)
}

pub fn guess(
    remainders: &Remainders,
    vector: usize,
    context: &Context,
) -> Result<Option<Natural>, Stop> {
    let (length, modulus) = (remainders.length_of(vector), remainders.modulus());
    if length <= RANK {
        return Ok(None);
    }
    let (one, mut random) = (remainders.factor(&Natural::ONE), Random::with_seed(0));
    let mut basis: Matrix<Integer> = Default::default();
    for index in (0..length).rev().step_by(length.div_ceil(SAMPLES)) {
        let entry = remainders.entry(vector, index, &one);
        basis[0][1..]
            .iter_mut()
            .for_each(|sum| sum.add_mul_assign(&entry, Integer::from(random.i8(-4..5))));
    }
    basis[0][0] = Integer::ONE;
    (1..RANK).for_each(|index| basis[index][index] = modulus.into());
    for weight in (0..modulus.significant_bits()).rev().step_by(STEP_BITS) {
        context.check()?;
        let bits = |row: &[Integer; RANK]| {
            height(&row[1..]).max(row[0].significant_bits() + weight * u64::from(row[0] != 0))
        };
        let most = basis.iter().map(bits).max().unwrap_or(0);
        let double = |value, column| {
            Scaled::from_integer(value, if column == 0 { weight as i64 } else { 0 } - most as i64)
                .to_f64()
        };
        let change =
            reduction(from_fn(|row| from_fn(|column| double(&basis[row][column], column))));
        basis = change.map(|factors| {
            let mut sums: [Integer; RANK] = Default::default();
            for (factor, row) in factors.into_iter().zip(&basis).filter(|term| term.0 != 0.0) {
                let factor = &Integer::from(factor as i64);
                sums.iter_mut().zip(row).for_each(|(sum, value)| sum.add_mul_assign(value, factor));
            }
            sums
        });
        if bits(&basis[0]) + GAP_BITS < bits(&basis[RANK - 1]) {
            return Ok(Some((&basis[0][0]).unsigned_abs()).filter(|found| *found > 1u32));
        }
    }
    Ok(None)
}

/// The change of basis that LLL finds. Rounding can make it useless, which costs only the guess.
fn reduction(mut rows: Matrix<f64>) -> Matrix<f64> {
    let mut change: Matrix<f64> = from_fn(|row| from_fn(|column| f64::from(row == column)));
    let dot = |left: &[f64; RANK], right: &[f64; RANK]| {
        (0..RANK).map(|index| left[index] * right[index]).sum::<f64>()
    };
    let less = |left: [f64; RANK], factor: f64, right: [f64; RANK]| {
        from_fn(|index| left[index] - factor * right[index])
    };
    let (mut orthogonal, mut squares, mut next) = (rows, [0.0; RANK], 0);
    for _ in 0..50 * STEP_BITS * RANK {
        let mut last = 0.0;
        for earlier in (0..next).rev() {
            let share = dot(&rows[next], &orthogonal[earlier]) / squares[earlier];
            let whole = (share + 0.5f64.copysign(share)) as i64 as f64;
            rows[next] = less(rows[next], whole, rows[earlier]);
            change[next] = less(change[next], whole, change[earlier]);
            if earlier + 1 == next {
                last = (share - whole).powi(2) * squares[earlier];
            }
        }
        orthogonal[next] = (0..next).fold(rows[next], |rest, earlier| {
            less(rest, dot(&rest, &orthogonal[earlier]) / squares[earlier], orthogonal[earlier])
        });
        squares[next] = dot(&orthogonal[next], &orthogonal[next]);
        if next > 0 && squares[next] + last < 0.75 * squares[next - 1] {
            rows.swap(next - 1, next);
            change.swap(next - 1, next);
            next -= 1;
        } else if next + 1 == RANK {
            break;
        } else {
            next += 1;
        }
    }
    change
}
