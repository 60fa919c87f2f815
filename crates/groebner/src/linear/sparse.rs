//! Reduces one row at a time, and touches only the entries that it meets. It is exact.

use eliminant_arith::{Context, LinearAlgebra, Status, Stop};
use rayon::prelude::*;

use super::frontier::Frontier;
use super::{DenseEchelon, Echelon, Eliminator, SparseRow};
use crate::matrix::Matrix;

/// Rows whose cost is measured to estimate that of all.
const SAMPLES: usize = 4;
/// Remainders are treated as dense from one non-zero entry in this many.
const DENSE_FROM: usize = 8;
const ROWS_PER_TASK: usize = 16;

/// A dense row that knows where it is not zero. It is zero between uses.
struct Accumulator<'a, F: LinearAlgebra> {
    field: &'a F,
    context: &'a Context,
    values: Vec<F::Element>,
    frontier: Frontier,
}

impl<'a, F: LinearAlgebra> Accumulator<'a, F> {
    fn new(&Eliminator { field, context, .. }: &Eliminator<'a, F>, columns: usize) -> Self {
        let values = vec![F::Element::default(); columns];
        Self { field, context, values, frontier: Frontier::new(columns) }
    }

    fn load<'v>(&mut self, entries: impl Iterator<Item = (usize, &'v F::Element)>) {
        for (column, value) in entries {
            self.values[column] = value.clone();
            self.frontier.insert(column);
        }
    }

    /// Empties the row from left to right. `reducer` gives the entries after the leading one of
    /// a column's reducer; the entries that have none are returned, less `offset` columns.
    fn reduce<'v, I: Iterator<Item = (usize, &'v F::Element)>>(
        &mut self,
        offset: usize,
        reducer: impl Fn(usize) -> Option<I>,
    ) -> Result<SparseRow<F::Element>, Stop> {
        self.context.check()?;
        let (mut remainder, mut steps) = (SparseRow::default(), 0u32);
        while let Some(column) = self.frontier.pop() {
            let value = std::mem::take(&mut self.values[column]);
            if self.field.is_zero(&value) {
                continue;
            }
            let Some(entries) = reducer(column) else {
                remainder.columns.push((column - offset) as u32);
                remainder.values.push(value);
                continue;
            };
            let multiplier = self.field.negate(&value);
            for (column, value) in entries {
                self.field.add_product(&mut self.values[column], &multiplier, value);
                self.frontier.insert(column);
            }
            steps += 1;
            if steps % 256 == 0 {
                self.context.check()?;
            }
        }
        Ok(remainder)
    }
}

fn entries<C>(row: &SparseRow<C>) -> impl Iterator<Item = (usize, &C)> {
    row.columns.iter().map(|&column| column as usize).zip(&row.values)
}

/// Whether a row meets fewer than `bound` entries on average, judged by the structure of a few.
pub fn mean_work_is_below(matrix: &Matrix, bound: usize) -> bool {
    let step = matrix.rows.len().div_ceil(SAMPLES).max(1);
    let samples = matrix.rows.iter().skip(step / 2).step_by(step);
    let (mut budget, mut frontier) = (bound * samples.len(), Frontier::new(matrix.columns()));
    for row in samples {
        row.lead().into_iter().for_each(|lead| frontier.insert(lead as usize));
        let mut next = Some(row);
        while let Some(row) = next {
            let columns = matrix.group(row.group, row.start);
            let Some(left) = budget.checked_sub(columns.len() + 4) else { return false };
            budget = left;
            columns.iter().for_each(|&column| frontier.insert(column as usize));
            next = std::iter::from_fn(|| frontier.pop())
                .find_map(|column| matrix.reducers.get(column));
        }
    }
    true
}

pub fn remainders<F: LinearAlgebra>(
    eliminator: &Eliminator<F>,
) -> Result<Vec<SparseRow<F::Element>>, Stop> {
    let Eliminator { field, matrix, tails, .. } = *eliminator;
    let one = field.one();
    // Each task makes its own accumulator, so there must not be many.
    let share = ROWS_PER_TASK.max(matrix.rows.len() / (8 * rayon::current_num_threads()));
    let rows = matrix.rows.par_iter().with_min_len(share);
    rows.map_init(
        || Accumulator::new(eliminator, matrix.columns()),
        |accumulator, row| {
            let lead = row.lead().map(|column| (column as usize, &one));
            accumulator.load(lead.into_iter().chain(matrix.tail(row, tails)));
            accumulator.reduce(matrix.pivots(), |column| {
                matrix.reducers.get(column).map(|reducer| matrix.tail(reducer, tails))
            })
        },
    )
    .collect()
}

/// The echelon form of the remainders.
pub fn echelon<F: LinearAlgebra>(
    eliminator: &Eliminator<F>,
    remainders: Vec<SparseRow<F::Element>>,
) -> Result<Echelon<F::Element>, Stop> {
    let (indices, remainders): (Vec<usize>, Vec<_>) =
        remainders.into_iter().enumerate().filter(|(_, row)| !row.columns.is_empty()).unzip();
    let stored: usize = remainders.iter().map(|row| row.columns.len()).sum();
    let (rows, found) = if DENSE_FROM * stored >= remainders.len() * eliminator.matrix.free {
        dense_echelon(eliminator, &remainders)?
    } else {
        sparse_echelon(eliminator, remainders)?
    };
    let independent = indices.into_iter().zip(found).filter(|(_, new)| *new).map(|(row, _)| row);
    Ok(Echelon { rows, independent: Some(independent.collect()), status: Status::Proved })
}

/// The rows of an echelon form, and for each given row whether it added one.
type Outcome<C> = (Vec<SparseRow<C>>, Vec<bool>);

fn dense_echelon<F: LinearAlgebra>(
    &Eliminator { field, matrix, context, .. }: &Eliminator<F>,
    remainders: &[SparseRow<F::Element>],
) -> Result<Outcome<F::Element>, Stop> {
    let (mut dense, mut found) = (DenseEchelon::new(field, context), Vec::new());
    for portion in remainders.chunks(4 * ROWS_PER_TASK) {
        let spread = |row| {
            let mut values = vec![F::Element::default(); matrix.free];
            entries(row).for_each(|(column, value)| values[column] = F::Element::clone(value));
            values
        };
        found.extend(dense.insert(portion.iter().map(spread).collect())?);
    }
    Ok((dense.into_sparse(), found))
}

fn sparse_echelon<F: LinearAlgebra>(
    eliminator: &Eliminator<F>,
    remainders: Vec<SparseRow<F::Element>>,
) -> Result<Outcome<F::Element>, Stop> {
    let (field, columns) = (eliminator.field, eliminator.matrix.free);
    let mut accumulator = Accumulator::new(eliminator, columns);
    let mut row_of: Vec<Option<u32>> = vec![None; columns];
    let (mut rows, mut found) = (Vec::<SparseRow<F::Element>>::new(), Vec::new());
    for remainder in remainders {
        accumulator.load(entries(&remainder));
        let mut row = accumulator
            .reduce(0, |column| row_of[column].map(|row| entries(&rows[row as usize]).skip(1)))?;
        found.push(!row.columns.is_empty());
        if let Some(&lead) = row.columns.first() {
            let inverse = field.inverse(&row.values[0]);
            row.values.iter_mut().for_each(|value| *value = field.multiply(value, &inverse));
            row_of[lead as usize] = Some(rows.len() as u32);
            rows.push(row);
        }
    }
    for (lead, index) in
        row_of.iter().enumerate().rev().filter_map(|(lead, row)| Some((lead, (*row)?)))
    {
        let row = std::mem::take(&mut rows[index as usize]);
        accumulator.load(entries(&row));
        rows[index as usize] = accumulator.reduce(0, |column| {
            row_of[column]
                .filter(|_| column != lead)
                .map(|row| entries(&rows[row as usize]).skip(1))
        })?;
    }
    rows.sort_unstable_by_key(|row| row.columns[0]);
    Ok((rows, found))
}
