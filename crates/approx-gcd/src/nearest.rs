//! The second stage: given one factor of the products, the other that leaves allowed errors.
//!
//! The trusted low digits give it modulo the step, by a linear system. Least squares give the rest.
//! A lattice is needed only if wrong digits lie far apart, or if the known factor is very small.

use eliminant_arith::big::RoundingMode::Nearest;
use eliminant_arith::big::height;
use eliminant_arith::big::traits::{DivRound, One, SignificantBits};
use eliminant_arith::{Context, Integer, Scaled, Stop};
use eliminant_lattice::{Rows, reduce_roughly, short_vectors};

use crate::digits::balanced;
use crate::errors::{Errors, largest};
use crate::kernel::{scaled, solve};
use crate::matrix::Matrix;
use crate::squares::{Squares, minimax};

/// The greatest rank of a lattice that the fast method reduces.
pub const MOST_RANK: usize = 256;
/// Up to this rank, this many of the shortest vectors are searched for allowed errors.
const ENUMERATED_RANK: usize = 32;
const NEIGHBOURS: usize = 600;

/// The factors x for which `target` − x·`matrix` has allowed errors. `thorough` permits a lattice.
pub fn quotient(
    matrix: &Matrix,
    target: &[Integer],
    errors: &Errors,
    thorough: bool,
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    let Some(low) = solve(matrix, target, &errors.powers, context)? else { return Ok(None) };
    let is_allowed = |factors: &[Integer]| {
        matrix.residual(target, factors).iter().all(|change| errors.allows(change))
    };
    // Factors far below the step are no accident, and least squares would fit them to the errors.
    if height(&low) + 2 + 24 / (low.len() as u64) < errors.step.significant_bits()
        && is_allowed(&low)
    {
        return Ok(Some(low));
    }
    let Some(near) = nearest(matrix, target, low, &errors.step, context)? else { return Ok(None) };
    if is_allowed(&near) {
        return Ok(Some(near));
    }
    let rest = matrix.residual(target, &near);
    let is_close = errors.bound.as_ref().is_some_and(|bound| largest(&rest) <= bound << 2u32);
    if !thorough || !is_close {
        return Ok(None);
    }
    let flattened =
        |factors| flattened(matrix, target, factors, errors).filter(|factors| is_allowed(factors));
    if let found @ Some(_) = errors.scattered.is_none().then(|| flattened(near.clone())).flatten() {
        return Ok(found);
    }
    let Some(changes) = closest_changes(matrix, &rest, errors, context)? else { return Ok(None) };
    let exact: Vec<Integer> =
        target.iter().zip(changes).map(|(value, change)| value - change).collect();
    Ok(nearest(matrix, &exact, near, &errors.step, context)?.and_then(|factors| {
        match is_allowed(&factors) {
            true => Some(factors),
            false => errors.scattered.as_ref().and_then(|_| flattened(factors)),
        }
    }))
}

/// The least squares of errors that fill their range often leave it. This moves the factors to the
/// least max norm, in each run of wrong digits.
fn flattened(
    matrix: &Matrix,
    target: &[Integer],
    mut factors: Vec<Integer>,
    errors: &Errors,
) -> Option<Vec<Integer>> {
    let units: Vec<Integer> =
        Runs::new(errors).runs.into_iter().map(|[unit, _]| unit * &errors.step).collect();
    for (index, unit) in units.iter().enumerate() {
        let part = |change: Integer| {
            units
                .get(index + 1)
                .map_or(change.clone(), |next| balanced(&change, next))
                .div_round(unit, Nearest)
                .0
        };
        let parts: Vec<Integer> = matrix.residual(target, &factors).into_iter().map(part).collect();
        factors
            .iter_mut()
            .zip(minimax(matrix, &parts)?.rounded(0))
            .for_each(|(factor, count)| *factor += count * unit);
    }
    Some(factors)
}

/// Adds multiples of `step` to the factors, until their combination is about nearest to `target`.
fn nearest(
    matrix: &Matrix,
    target: &[Integer],
    mut factors: Vec<Integer>,
    step: &Integer,
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    let (squares, unit, mut last) =
        (Squares::new(matrix), Scaled::from_integer(step, 0), f64::INFINITY);
    loop {
        context.check()?;
        let Some(real) = squares.solve(&matrix.residual(target, &factors)) else { return Ok(None) };
        let (bits, steps) = (
            real.height() - unit.log2(),
            real.values.iter().map(|&value| Scaled::new(value, real.exponent) / unit),
        );
        let is_fine = bits < 20.0;
        let whole = if is_fine {
            squares.round(steps.map(Scaled::to_f64).collect())
        } else {
            steps.map(|value| value.round(0)).collect()
        };
        factors.iter_mut().zip(whole).for_each(|(factor, count)| *factor += count * step);
        // Beside a long residual, doubles cannot see a short step.
        if is_fine || bits > last - 4.0 {
            return Ok(Some(factors));
        }
        last = bits;
    }
}

/// Columns for numbers that are a sum of one small multiple of each run's lowest digit. Carry rows
/// move amounts between the runs, and weights make the runs count alike.
pub struct Runs {
    /// The value of each run's lowest digit over the step, and its weight.
    runs: Vec<[Integer; 2]>,
    /// The size of a weighted error.
    size: Integer,
}

impl Runs {
    pub fn new(errors: &Errors) -> Self {
        let bound =
            errors.bound.as_ref().map_or(Integer::ONE, |bound| bound / &errors.step + Integer::ONE);
        let Some(digits) = &errors.scattered else {
            return Self { runs: vec![[Integer::ONE, Integer::ONE]], size: bound };
        };
        let runs = digits.runs().into_iter().map(|[unit, width]| [unit / &errors.step, width]);
        let runs: Vec<_> = runs
            .map(|[unit, width]| [unit.clone(), width.min(&bound / unit + Integer::ONE)])
            .collect();
        let size = largest(runs.iter().map(|run| &run[1]));
        Self { runs: runs.into_iter().map(|[unit, width]| [unit, &size / width]).collect(), size }
    }

    /// The rank of a lattice with these rows and numbers in a row.
    pub fn rank(&self, rows: usize, numbers: usize) -> usize {
        rows + (self.runs.len() - 1) * numbers
    }

    /// The carry rows, and then each row of leading entries and numbers over the step.
    pub fn lattice(&self, rows: impl Iterator<Item = (Vec<Integer>, Vec<Integer>)>) -> Rows {
        let (count, mut lattice) = (self.runs.len(), Vec::new());
        for (mut row, numbers) in rows {
            let (start, width) = (row.len(), row.len() + count * numbers.len());
            for at in (start..width)
                .filter(|at| (at - start) % count > 0)
                .filter(|_| lattice.is_empty())
                .collect::<Vec<_>>()
            {
                let ([low, below], [high, above]) =
                    (&self.runs[(at - start) % count - 1], &self.runs[(at - start) % count]);
                let mut carry = vec![Integer::default(); width];
                (carry[at - 1], carry[at]) = (high / low * below, -above);
                lattice.push(carry);
            }
            row.resize(width, Integer::default());
            for (mut rest, columns) in numbers.into_iter().zip(row[start..].chunks_mut(count)) {
                for ([unit, weight], column) in self.runs.iter().zip(columns).rev() {
                    let part = (&rest).div_round(unit, Nearest).0;
                    (rest, *column) = (rest - &part * unit, part * weight);
                }
            }
            lattice.push(row);
        }
        lattice
    }

    fn numbers(&self, columns: &[Integer]) -> Vec<Integer> {
        let number = |columns: &[Integer]| {
            self.runs
                .iter()
                .zip(columns)
                .map(|([unit, weight], column)| column / weight * unit)
                .sum()
        };
        columns.chunks(self.runs.len()).map(number).collect()
    }
}

/// Changes that differ from `rest` by the step times a combination of the rows: allowed ones, or else
/// the smallest. The target is a row of the lattice too, with a tag as long as a typical error.
fn closest_changes(
    matrix: &Matrix,
    rest: &[Integer],
    errors: &Errors,
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    let runs = Runs::new(errors);
    if runs.rank(matrix.rows.len(), rest.len()) > MOST_RANK {
        return Ok(None);
    }
    let tag = (&runs.size >> 1u32).max(Integer::ONE);
    let target = (vec![tag.clone()], rest.iter().map(|value| value / &errors.step).collect());
    let rows = matrix.dense(Integer::clone).into_iter().map(|row| (vec![Integer::default()], row));
    let reduced = reduce_roughly(runs.lattice(rows.chain([target])), context)?;
    let changes = |row: &Vec<Integer>| {
        let is_tagged = row[0].unsigned_abs_ref() == tag.unsigned_abs_ref();
        is_tagged.then(|| scaled(&runs.numbers(&row[1..]), &(&row[0] / &tag * &errors.step)))
    };
    let is_allowed = |changes: &Vec<Integer>| changes.iter().all(|change| errors.allows(change));
    let closest = reduced.iter().find_map(changes);
    if closest.as_ref().is_some_and(is_allowed)
        || reduced.len() > ENUMERATED_RANK
        || errors.scattered.is_some()
    {
        return Ok(closest);
    }
    // The nearest point in a ball need not lie in the box of allowed errors.
    Ok(short_vectors(&reduced, NEIGHBOURS, context)?.iter().filter_map(changes).find(is_allowed))
}
