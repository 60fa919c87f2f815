//! Which p-adic factors belong together, as a problem of short vectors. After van Hoeij, "Factoring
//! polynomials and the knapsack problem", and Hart, van Hoeij and Novocin, "Practical polynomial
//! factoring in polynomial time".
//!
//! For a true factor g the coefficients of f·g′/g are small, and they are sums over the members of
//! g. The lattice gains one such condition at a time, and drops only vectors that are proved too
//! long. So it always contains the 0–1 vectors of all true factors.

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::height;
use eliminant_arith::big::traits::{DivExact, DivRound, Mod, One, SignificantBits};
use eliminant_arith::{Context, Integer, Natural, Scaled, Stop};
use eliminant_lattice::{Rows, dot, reduce_roughly, span_of_short_vectors};

use super::recombine::equal_columns;

pub struct Knapsack {
    /// Each vector starts with its members times `weight`, and has an entry for each condition.
    basis: Rows,
    count: usize,
    weight: Integer,
    /// A bound on the squared length of a true factor's vector.
    bound: Integer,
}

impl Knapsack {
    pub fn new(count: usize) -> Self {
        let weight = Integer::from(2 * count.isqrt());
        let unit = |row| {
            (0..count)
                .map(|column| if column == row { weight.clone() } else { Integer::default() })
                .collect()
        };
        Self {
            basis: (0..count).map(unit).collect(),
            count,
            bound: &weight * &weight * Integer::from(count),
            weight,
        }
    }

    /// The most factors that there can be.
    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// The bits of a condition that are worth one reduction.
    pub fn appetite(&self) -> u64 {
        36 + self.rank() as u64 / 2
    }

    /// The groups, if there are as many as the lattice allows. Were all true, they would be
    /// irreducible.
    pub fn partition(&self) -> Option<Vec<Vec<usize>>> {
        Some(equal_columns(&self.basis, self.count)).filter(|classes| classes.len() <= self.rank())
    }

    /// Adds that the sum of the members' `values` lies within `modulus` / 2^`bits` of a multiple of
    /// the modulus. False if that says nothing new.
    pub fn add(
        &mut self,
        values: &[Natural],
        modulus: &Natural,
        bits: u64,
        context: &Context,
    ) -> Result<bool, Stop> {
        let (period, half) = (Integer::ONE << bits, Integer::ONE << (bits - 1));
        let rounded: Vec<Integer> = values
            .iter()
            .map(|value| (value << bits).div_round(modulus, Nearest).0.into())
            .collect();
        let entry = |row: &Vec<Integer>| {
            (dot(&row[..self.count], &rounded).div_exact(&self.weight) + &half).mod_op(&period)
                - &half
        };
        let entries: Vec<Integer> = self.basis.iter().map(entry).collect();
        if 2 * height(&entries) <= self.bound.significant_bits() + 2 {
            return Ok(false);
        }
        let mut wrap = vec![Integer::default(); self.basis[0].len()];
        wrap.push(period);
        self.basis.iter_mut().zip(entries).for_each(|(row, entry)| row.push(entry));
        self.basis.insert(0, wrap);
        // Each member's rounding adds at most one half to the sum.
        let slack = Integer::from(self.count / 2 + 2);
        self.bound += &slack * &slack;
        self.basis = reduce_roughly(std::mem::take(&mut self.basis), context)?;
        self.basis.truncate(span_of_short_vectors(&self.basis, &self.bound, context)?);
        Ok(true)
    }
}

/// The bits of a bound on coefficient `index` of f·g′/g, for any factor g. `sizes` has the base-2
/// logarithms of the coefficients of f.
///
/// For a root α, that coefficient of f/(x − α) is Σ aᵢ·α^(i − index − 1) over the higher terms, and
/// minus that sum over the others. Below any radius the first is bounded, and above it the second.
pub fn coefficient_bits(sizes: &[f64], index: usize) -> f64 {
    let largest = |terms: std::ops::Range<usize>, radius: f64| {
        terms
            .map(|term| sizes[term] + radius * (term as f64 - index as f64 - 1.0))
            .fold(f64::MIN, f64::max)
    };
    let reach = sizes.iter().copied().fold(1.0, f64::max) + 1.0;
    let (mut low, mut high, mut best) = (-reach, reach, f64::MAX);
    while (high - low) * sizes.len() as f64 > 1.0 {
        let radius = (low + high) / 2.0;
        let (upper, lower) =
            (largest(index + 1..sizes.len(), radius), largest(0..index + 1, radius));
        best = best.min(upper.max(lower));
        if upper > lower { high = radius } else { low = radius }
    }
    best + 2.0 * (sizes.len() as f64).log2() + 0.01
}

/// What [`coefficient_bits`] needs.
pub fn sizes(polynomial: &[Integer]) -> Vec<f64> {
    polynomial.iter().map(|value| Scaled::from_integer(value, 0).log2()).collect()
}
