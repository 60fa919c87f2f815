//! Reduces one row at a time, and touches only the entries that it meets. It is exact.

use eliminant_arith::{Arrange, Context, LinearAlgebra, Reducers, Status, Stop};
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
    sums: Vec<F::Sum>,
    frontier: Frontier,
}

/// Columns and their coefficients.
type Entries<'a, C> = (&'a [u32], &'a [C]);

impl<'a, F: LinearAlgebra> Accumulator<'a, F> {
    fn new(&Eliminator { field, context, .. }: &Eliminator<'a, F>, columns: usize) -> Self {
        Self {
            field,
            context,
            sums: vec![F::Sum::default(); columns],
            frontier: Frontier::new(columns),
        }
    }

    #[inline]
    fn subtract(&mut self, multiplier: F::Element, (columns, values): Entries<F::Element>) {
        let (rows, multipliers) = (&[values], &[multiplier]);
        let reducers = Reducers { columns, first_column: 0, rows, offset: 0, multipliers };
        self.field.scatter_row(&mut self.sums, &reducers);
        self.frontier.insert_all(columns);
    }

    fn add(&mut self, entries: Entries<F::Element>) {
        self.subtract(self.field.negate(&self.field.one()), entries);
    }

    /// Empties the row from left to right. `reducer` gives the entries after the leading one of
    /// a column's reducer, or else the column of the remainder that the entry goes to.
    #[inline(never)]
    fn reduce<'v>(
        &mut self,
        reducer: impl Fn(usize) -> Result<Entries<'v, F::Element>, usize>,
    ) -> Result<SparseRow<F::Element>, Stop> {
        let (mut remainder, mut steps) = (SparseRow::default(), 0u32);
        while let Some(column) = self.frontier.pop() {
            if steps % 256 == 0 {
                self.context.check()?;
            }
            steps += 1;
            let value = self.field.take(&mut self.sums[column]);
            match reducer(column) {
                _ if self.field.is_zero(&value) => {}
                Ok(entries) => self.subtract(value, entries),
                Err(free) => {
                    remainder.columns.push(free as u32);
                    remainder.values.push(value);
                }
            }
        }
        Ok(remainder)
    }
}

/// The entries of a row from the one with index `first` on.
fn entries<C>(row: &SparseRow<C>, first: usize) -> Entries<'_, C> {
    (&row.columns[first..], &row.values[first..])
}

/// Whether a row meets fewer than `bound` entries on average, judged by the structure of a few.
pub fn mean_work_is_below(matrix: &Matrix, bound: usize) -> bool {
    let step = matrix.rows.len().div_ceil(SAMPLES).max(1);
    let samples = matrix.rows.iter().skip(step / 2).step_by(step);
    let (mut budget, mut frontier) = (bound / 2, Frontier::new(matrix.columns()));
    for row in samples {
        budget += bound;
        row.lead().into_iter().for_each(|lead| frontier.insert(lead as usize));
        let mut next = Some(row);
        while let Some(row) = next {
            let columns = matrix.group(row.group, row.start);
            let Some(left) = budget.checked_sub(columns.len() + 4) else { return false };
            budget = left;
            frontier.insert_all(columns);
            next = std::iter::from_fn(|| frontier.pop())
                .find_map(|column| matrix.reducer(column).ok());
        }
    }
    true
}

pub fn remainders<F: LinearAlgebra>(
    eliminator: &Eliminator<F>,
) -> Result<Vec<SparseRow<F::Element>>, Stop> {
    let Eliminator { field, matrix, tails, .. } = *eliminator;
    let one = [field.one()];
    // Each task makes its own accumulator, so there must not be many.
    let share = ROWS_PER_TASK.max(matrix.rows.len() / (8 * rayon::current_num_threads()));
    let rows = matrix.rows.par_iter().with_min_len(share);
    rows.map_init(
        || Accumulator::new(eliminator, matrix.columns()),
        |accumulator, row| {
            row.lead().into_iter().for_each(|lead| accumulator.add((&[lead], &one)));
            accumulator.add(matrix.tail(row, tails));
            accumulator.reduce(|column| Ok(matrix.tail(matrix.reducer(column)?, tails)))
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
        let spread = |row: &SparseRow<F::Element>| {
            let mut values = vec![F::Element::default(); matrix.free];
            for (&column, value) in row.columns.iter().zip(&row.values) {
                values[column as usize] = value.clone();
            }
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
        accumulator.add(entries(&remainder, 0));
        let mut row = accumulator
            .reduce(|column| Ok(entries(&rows[row_of[column].ok_or(column)? as usize], 1)))?;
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
        accumulator.add(entries(&row, 0));
        rows[index as usize] = accumulator.reduce(|column| {
            let other = row_of[column].filter(|_| column != lead).ok_or(column)?;
            Ok(entries(&rows[other as usize], 1))
        })?;
    }
    rows.arrange_by_key(|row| row.columns[0]);
    Ok((rows, found))
}
