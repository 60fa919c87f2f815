//! Reduces many rows together, one block for each thread.

use std::ops::Range;

use eliminant_arith::{LinearAlgebra, Random, Stop};
use rayon::prelude::*;

use super::Eliminator;
use crate::matrix::Schedule;

/// The cells of a column in a full block; the AVX-512 kernel keeps this many in registers.
const MOST_CELLS: usize = 4;
/// A block may take this much memory, or as much as a plain index for each entry would.
const BLOCK_BYTES: usize = 6 << 20;
/// Entries applied between two looks at the limits.
const ENTRIES_PER_CHECK: usize = 1 << 16;

/// The blocks of all threads. They are zero between uses, and last from round to round.
pub struct Workspace<F: LinearAlgebra>(Vec<Vec<F::Cell>>);

impl<F: LinearAlgebra> Default for Workspace<F> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

pub struct Blocks<'a, F: LinearAlgebra> {
    eliminator: &'a Eliminator<'a, F>,
    workspace: &'a mut Workspace<F>,
    reducers: Schedule<'a>,
    rows: Option<Schedule<'a>>,
    most_rows: usize,
}

type Dense<F> = Vec<Vec<<F as eliminant_arith::Ring>::Element>>;

impl<'a, F: LinearAlgebra> Blocks<'a, F> {
    pub fn new(eliminator: &'a Eliminator<'a, F>, workspace: &'a mut Workspace<F>) -> Self {
        let matrix = eliminator.matrix;
        let budget = BLOCK_BYTES.max(size_of::<u32>() * matrix.entries());
        let cells =
            (budget / (size_of::<F::Cell>() * matrix.columns()).max(1)).clamp(1, MOST_CELLS);
        let (reducers, most_rows) = (Schedule::of_reducers(matrix), cells * F::ROWS_PER_CELL);
        Self { eliminator, workspace, reducers, rows: None, most_rows }
    }

    /// The rows of the matrix, in ranges that keep all threads busy.
    pub fn waves(&self) -> impl Iterator<Item = Range<usize>> + use<F> {
        let rows = self.eliminator.matrix.rows.len();
        let step =
            self.wave_limit().next_multiple_of(self.most_rows * rayon::current_num_threads());
        (0..rows).step_by(step).map(move |start| start..rows.min(start + step))
    }

    /// Blocks of few rows go several to a wave, which gives the dense step more to work with.
    fn wave_limit(&self) -> usize {
        (self.most_rows * rayon::current_num_threads()).max(super::FEW_ROWS)
    }

    /// The free columns of the given rows after reduction.
    pub fn reduce(&mut self, rows: Range<usize>) -> Result<Dense<F>, Stop> {
        let Eliminator { field, matrix, tails, .. } = *self.eliminator;
        let one = field.one();
        self.run(rows.len(), |_, block, width, lanes| {
            for (lane, row) in matrix.rows[rows.start..][lanes].iter().enumerate() {
                let lead = row.lead().map(|column| (column as usize, &one));
                for (column, value) in lead.into_iter().chain(matrix.tail(row, tails)) {
                    field.deposit(&mut block[column * width..][..width], lane, value);
                }
            }
            Ok(())
        })
    }

    /// The free columns of about `wanted` random combinations of all rows, after reduction.
    pub fn reduce_random(&mut self, wanted: usize, random: &mut Random) -> Result<Dense<F>, Stop> {
        let Eliminator { field, matrix, tails, context } = *self.eliminator;
        let count = wanted.min(self.wave_limit()).next_multiple_of(F::ROWS_PER_CELL);
        let seeds: Vec<u64> = (0..count).map(|_| random.u64(..)).collect();
        self.rows.get_or_insert_with(|| Schedule::of_rows(matrix));
        self.run(count, |schedule, block, width, lanes| {
            let mut random = Random::with_seed(seeds[lanes.start]);
            let (mut multipliers, mut rows) = (Vec::new(), Vec::new());
            for batch in schedule.expect("it was just made").batches() {
                context.check()?;
                multipliers.clear();
                rows.clear();
                for row in batch.rows {
                    let first = multipliers.len();
                    multipliers
                        .extend((0..width * F::ROWS_PER_CELL).map(|_| field.random(&mut random)));
                    rows.push(batch.coefficients(row, tails));
                    let Some(lead) = row.lead() else { continue };
                    let cells = &mut block[lead as usize * width..][..width];
                    for (lane, multiplier) in multipliers[first..].iter().enumerate() {
                        field.deposit(cells, lane, &field.negate(multiplier));
                    }
                }
                field.scatter(block, width, batch.columns, &rows, &multipliers);
            }
            Ok(())
        })
    }

    /// Reduces `count` rows, of which `load` puts a range into a block of the given width.
    fn run(
        &mut self,
        count: usize,
        load: impl Fn(Option<&Schedule>, &mut [F::Cell], usize, Range<usize>) -> Result<(), Stop> + Sync,
    ) -> Result<Dense<F>, Stop> {
        let Eliminator { matrix, context, .. } = *self.eliminator;
        let threads = rayon::current_num_threads();
        let share = count.div_ceil(threads).next_multiple_of(F::ROWS_PER_CELL);
        let blocks = &mut self.workspace.0;
        blocks.resize_with(threads, Vec::new);
        let shares =
            blocks[..count.div_ceil(share)].par_iter_mut().enumerate().map(|(index, block)| {
                let (mut reduced, end) = (Vec::new(), count.min((index + 1) * share));
                for start in (index * share..end).step_by(self.most_rows) {
                    let lanes = start..end.min(start + self.most_rows);
                    let width = lanes.len().div_ceil(F::ROWS_PER_CELL);
                    let cells = width * matrix.columns();
                    if block.len() < cells {
                        *block = Vec::new();
                        context.reserve(cells * size_of::<F::Cell>())?;
                        block.reserve_exact(cells);
                        block.resize(cells, F::Cell::default());
                    }
                    load(self.rows.as_ref(), block, width, lanes.clone())?;
                    sweep(self.eliminator, &self.reducers, block, width)?;
                    reduced.extend(extract(self.eliminator, block, width, lanes.len()));
                }
                Ok(reduced)
            });
        Ok(shares.collect::<Result<Vec<_>, Stop>>()?.into_iter().flatten().collect())
    }
}

/// Clears the pivot columns of a block.
fn sweep<F: LinearAlgebra>(
    &Eliminator { field, tails, context, .. }: &Eliminator<F>,
    reducers: &Schedule,
    block: &mut [F::Cell],
    width: usize,
) -> Result<(), Stop> {
    let lanes = width * F::ROWS_PER_CELL;
    let (mut multipliers, mut rows, mut work) = (Vec::new(), Vec::new(), 0);
    for batch in reducers.batches() {
        rows.clear();
        if multipliers.len() < batch.rows.len() * lanes {
            multipliers.resize(batch.rows.len() * lanes, F::Element::default());
        }
        for row in batch.rows {
            let values = &mut multipliers[rows.len() * lanes..][..lanes];
            field.drain(&mut block[row.lead as usize * width..][..width], values);
            if !values.iter().all(|value| field.is_zero(value)) {
                rows.push(batch.coefficients(row, tails));
            }
        }
        if !rows.is_empty() {
            field.scatter(block, width, batch.columns, &rows, &multipliers);
            work += rows.len() * batch.columns.len();
        }
        if work > ENTRIES_PER_CHECK {
            work = 0;
            context.check()?;
        }
    }
    Ok(())
}

/// Moves the free columns of a block into `count` dense rows.
fn extract<F: LinearAlgebra>(
    &Eliminator { field, matrix, .. }: &Eliminator<F>,
    block: &mut [F::Cell],
    width: usize,
    count: usize,
) -> Dense<F> {
    /// Columns that are turned into rows at a time.
    const TILE: usize = 64;
    let lanes = width * F::ROWS_PER_CELL;
    let mut rows: Dense<F> = (0..count).map(|_| Vec::with_capacity(matrix.free)).collect();
    let mut values = vec![F::Element::default(); TILE * lanes];
    for cells in block[matrix.pivots() * width..matrix.columns() * width].chunks_mut(TILE * width) {
        let values = &mut values[..cells.len() * F::ROWS_PER_CELL];
        field.drain(cells, values);
        for (lane, row) in rows.iter_mut().enumerate() {
            row.extend(
                values.chunks_exact_mut(lanes).map(|column| std::mem::take(&mut column[lane])),
            );
        }
    }
    rows
}
