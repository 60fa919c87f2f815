//! The shortest combinations of a reduced basis, as far as doubles can tell; after Schnorr and
//! Euchner, "Lattice basis reduction".

use eliminant_arith::big::height;
use eliminant_arith::big::traits::Gcd;
use eliminant_arith::{Context, Integer, Scaled, Stop};

use crate::{Rows, subtract_multiple};

/// Rows that are this many bits longer than the first are left out, with all after them.
const GAP_BITS: u64 = 16;
/// The search visits at most this many partial combinations for each vector that is wanted.
const NODES_PER_VECTOR: usize = 200;

/// Up to `count` short primitive vectors, one of each opposite pair, in ascending length. For a count
/// of one it is the first row. They are proposals: shorter ones may be missing.
pub fn short_vectors(
    basis: &[Vec<Integer>],
    count: usize,
    context: &Context,
) -> Result<Rows, Stop> {
    let Some(first) = basis.first().map(height).filter(|_| count > 1) else {
        return Ok(basis.iter().take(count.min(1)).cloned().collect());
    };
    let (mut orthogonal, mut search) = (
        Vec::<Vec<f64>>::new(),
        Search { count, nodes: count * NODES_PER_VECTOR, ..Search::default() },
    );
    for row in basis.iter().take_while(|row| height(*row) < first + GAP_BITS) {
        let mut rest: Vec<f64> =
            row.iter().map(|value| Scaled::from_integer(value, -(first as i64)).to_f64()).collect();
        let dot = |left: &[f64], right: &[f64]| {
            left.iter().zip(right).map(|(left, right)| left * right).sum::<f64>()
        };
        // A ball that should hold enough vectors bounds the search until they are found.
        search.radius =
            search.radius.max(dot(&rest, &rest) * (count as f64).powf(2.0 / basis.len() as f64));
        let mut mu = Vec::new();
        for (earlier, norm) in orthogonal.iter().zip(&search.norms) {
            let share = dot(&rest, earlier) / norm;
            rest.iter_mut().zip(earlier).for_each(|(value, other)| *value -= share * other);
            mu.push(share);
        }
        search.norms.push(dot(&rest, &rest));
        search.mu.push(mu);
        orthogonal.push(rest);
    }
    context.check()?;
    search.path = vec![0; orthogonal.len()];
    search.descend(orthogonal.len(), 0.0);
    let vector = |(_, factors): &(f64, Vec<i64>)| {
        let mut vector = vec![Integer::default(); basis[0].len()];
        let used = factors.iter().zip(basis).filter(|(factor, _)| **factor != 0);
        used.for_each(|(factor, row)| subtract_multiple(&mut vector, &Integer::from(-factor), row));
        vector
    };
    Ok(search.found.iter().map(vector).collect())
}

#[derive(Default)]
struct Search {
    mu: Vec<Vec<f64>>,
    norms: Vec<f64>,
    count: usize,
    nodes: usize,
    /// Squared, as the lengths are.
    radius: f64,
    path: Vec<i64>,
    found: Vec<(f64, Vec<i64>)>,
}

impl Search {
    /// Chooses the factors of the first `open` rows.
    fn descend(&mut self, open: usize, length: f64) {
        let Some(row) = open.checked_sub(1) else {
            if self.path.iter().fold(0, |common: u64, factor| common.gcd(factor.unsigned_abs()))
                == 1
            {
                self.found.insert(
                    self.found.partition_point(|other| other.0 <= length),
                    (length, self.path.clone()),
                );
                self.found.truncate(self.count);
                self.radius = self.found.get(self.count - 1).map_or(self.radius, |last| last.0);
            }
            return;
        };
        let centre: f64 = -(open..self.path.len())
            .map(|later| self.mu[later][row] * self.path[later] as f64)
            .sum::<f64>();
        let (nearest, side) =
            (centre.round() as i64, if centre >= centre.round() { 1 } else { -1 });
        // The last factor that is not zero is positive, and alone in the first row it is one.
        let is_top = length == 0.0;
        for step in 0..if is_top && row == 0 { 2 } else { i64::MAX } {
            let factor = if is_top {
                step
            } else {
                nearest + side * if step % 2 == 1 { (step + 1) / 2 } else { -step / 2 }
            };
            let length = length + (factor as f64 - centre).powi(2) * self.norms[row];
            if self.nodes == 0 || length.partial_cmp(&self.radius).is_none_or(|order| order.is_ge())
            {
                break;
            }
            (self.nodes, self.path[row]) = (self.nodes - 1, factor);
            self.descend(row, length);
        }
        self.path[row] = 0;
    }
}
