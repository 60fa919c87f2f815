//! Integer vectors of which two directions are known: a real one, and one modulo the step.
//!
//! A few coordinates are enough to find such a vector by a lattice, and the directions then give the
//! others. With m of them, the directions must together have m/(m − 1) times the vector's bits.

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::content;
use eliminant_arith::big::traits::{DivRound, DivisibleBy};
use eliminant_arith::{Arrange, Context, Integer, Stop};
use eliminant_lattice::{Rows, reduce_roughly, short_vectors};

use crate::digits::balanced;
use crate::errors::Power;
use crate::kernel::{inverse, scaled, triangular};

/// The coordinates in the lattice.
const COORDINATES: usize = 20;
/// Bits that keep the rounding of a slope far below its uncertainty.
const GUARD_BITS: u64 = 8;

/// The multiples of a vector modulo a power of a prime.
pub struct Line {
    power: Power,
    /// Its entry here is one.
    anchor: usize,
    vector: Vec<Integer>,
}

impl Line {
    /// A factor of the prime in all entries goes from the modulus too.
    pub fn new(Power { prime, value }: Power, vector: &[Integer]) -> Option<Self> {
        let common = Integer::from(content(vector.iter().chain([&value])));
        let (value, vector): (_, Vec<_>) =
            (value / &common, vector.iter().map(|entry| entry / &common).collect());
        let anchor = vector.iter().position(|entry| !entry.divisible_by(&prime))?;
        let factor = inverse(&vector[anchor], &value)?;
        let vector = vector.iter().map(|entry| balanced(&(entry * &factor), &value)).collect();
        Some(Self { power: Power { prime, value }, anchor, vector })
    }
}

/// Up to `count` primitive vectors that are on the lines and, to about `bits` bits, along `real`.
/// The shorter and the better aligned come first.
pub fn along(
    real: &[Integer],
    bits: u64,
    lines: &[Line],
    count: usize,
    context: &Context,
) -> Result<Rows, Stop> {
    let mut chosen: Vec<usize> = (0..real.len()).collect();
    chosen.arrange_by_key(|&index| std::cmp::Reverse(real[index].unsigned_abs_ref()));
    let (pivot, scale) = (chosen[0], bits + GUARD_BITS);
    if real[pivot] == 0u32 {
        return Ok(Vec::new());
    }
    chosen.truncate(COORDINATES);
    for line in lines {
        chosen.extend((!chosen.contains(&line.anchor)).then_some(line.anchor));
    }
    let modulus: Integer = lines.iter().map(|line| &line.power.value).product();
    let slopes: Vec<Integer> =
        real.iter().map(|value| (value << scale).div_round(&real[pivot], Nearest).0).collect();
    let generators = lines.iter().map(|line| {
        chosen.iter().map(|&index| &line.vector[index] * (&modulus / &line.power.value)).collect()
    });
    // The pivot, and how far each other coordinate is off the real direction.
    let embedded = |row: Vec<Integer>| {
        let offsets = row
            .iter()
            .zip(&chosen)
            .skip(1)
            .map(|(value, &index)| (value << scale) - &row[0] * &slopes[index]);
        [&row[0] << GUARD_BITS].into_iter().chain(offsets).collect()
    };
    let basis = reduce_roughly(
        triangular(generators, chosen.len(), &modulus).into_iter().map(embedded).collect(),
        context,
    )?;
    let idempotent = |line: &Line| {
        let rest = &modulus / &line.power.value;
        scaled(&line.vector, &(inverse(&rest, &line.power.value).unwrap_or_default() * rest))
    };
    let parts: Rows = lines.iter().map(idempotent).collect();
    let whole = |short: Vec<Integer>| {
        let first = &short[0] >> GUARD_BITS;
        let mut vector: Vec<Integer> = slopes
            .iter()
            .map(|slope| (((slope * &first) >> (scale - 1)) + Integer::from(1)) >> 1u32)
            .collect();
        chosen.iter().zip(&short).skip(1).for_each(|(&index, offset)| {
            vector[index] = (offset + &first * &slopes[index]) >> scale
        });
        let anchors: Vec<Integer> = lines.iter().map(|line| vector[line.anchor].clone()).collect();
        if lines.iter().zip(&anchors).any(|(line, anchor)| anchor.divisible_by(&line.power.prime)) {
            return None;
        }
        for (index, value) in vector.iter_mut().enumerate() {
            let residue: Integer =
                parts.iter().zip(&anchors).map(|(part, anchor)| &part[index] * anchor).sum();
            *value += balanced(&(residue - &*value), &modulus);
        }
        (content(&vector) == 1u32).then_some(vector)
    };
    Ok(short_vectors(&basis, count, context)?.into_iter().filter_map(whole).collect())
}
