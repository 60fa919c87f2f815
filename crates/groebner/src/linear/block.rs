//! Takes a block of rows through the matrix, one tile of columns at a time.
//!
//! A tile receives the rows to reduce, then the reducers that lead in earlier tiles, whose
//! multipliers were kept, and then those that lead in this one. What is left is in the free
//! columns, and goes to the result. Only the last kind of reducer must be applied in sequence, so
//! spare threads help with the others, each on a tile of its own that is added in afterwards.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use eliminant_arith::simd::prefetch;
use eliminant_arith::{LinearAlgebra, Reducers, Share, Stop};

use super::Eliminator;
use super::tiles::{Plan, Segment};
use crate::matrix::Batch;

/// Segments that a thread takes at a time, and between two looks at the limits.
const SEGMENTS_PER_TASK: usize = 64;
/// Segments are short and far apart in memory, so they are fetched this many ahead.
const LOOKAHEAD: usize = 4;

/// The memory of a block, which lasts from round to round.
pub struct Memory<F: LinearAlgebra> {
    /// The cells of a tile for each thread. They are zero between uses.
    tiles: Vec<Vec<F::Cell>>,
    multipliers: Vec<F::Element>,
}

impl<F: LinearAlgebra> Default for Memory<F> {
    fn default() -> Self {
        Self { tiles: Vec::new(), multipliers: Vec::new() }
    }
}

/// Rows with known multipliers, by batch.
pub struct Known<'a, C> {
    pub rows: Vec<&'a [C]>,
    /// The rows of batch b are those from `ends[b]` to `ends[b + 1]`.
    pub ends: Vec<usize>,
    /// For each row, one value for each of the `lanes` rows of the block.
    pub multipliers: Vec<C>,
    pub lanes: usize,
}

impl<C> Known<'_, C> {
    pub fn new(lanes: usize, multipliers: Vec<C>) -> Self {
        Self { rows: Vec::new(), ends: vec![0], multipliers, lanes }
    }

    fn batches(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    fn reducers<'r>(&'r self, segment: &Segment<'r>, first_column: u32) -> Reducers<'r, C> {
        let &Segment { columns, offset, batch } = segment;
        let (start, end) = (self.ends[batch as usize], self.ends[batch as usize + 1]);
        let multipliers = &self.multipliers[start * self.lanes..end * self.lanes];
        let (rows, offset) = (&self.rows[start..end], offset as usize);
        Reducers { columns, first_column, rows, offset, multipliers }
    }

    #[inline]
    fn fetch(&self, segment: &Segment) {
        let Reducers { columns, rows, offset, multipliers, .. } = self.reducers(segment, 0);
        prefetch(columns);
        prefetch(multipliers);
        rows.iter().take(6).for_each(|row| prefetch(&row[offset..]));
    }
}

pub struct Block<'a, F: LinearAlgebra> {
    eliminator: &'a Eliminator<'a, F>,
    plan: &'a Plan<'a>,
    tiles: &'a mut [Vec<F::Cell>],
    /// Where the memory of the multipliers goes back to.
    multipliers: &'a mut Vec<F::Element>,
    /// Cells in a column.
    width: usize,
    first_column: u32,
    helpers_wrote: bool,
    /// The reducers so far, less those whose multipliers are all zero.
    known: Known<'a, F::Element>,
    result: Vec<Vec<F::Element>>,
}

impl<'a, F: LinearAlgebra> Block<'a, F> {
    pub fn new(
        eliminator: &'a Eliminator<'a, F>,
        plan: &'a Plan<'a>,
        Memory { tiles, multipliers }: &'a mut Memory<F>,
        rows: usize,
        threads: usize,
    ) -> Self {
        let (matrix, width) = (eliminator.matrix, rows.div_ceil(F::ROWS_PER_CELL));
        let cells = width * matrix.columns().min(plan.tile as usize);
        tiles.resize_with(threads.max(tiles.len()), Vec::new);
        for tile in &mut tiles[..threads] {
            tile.resize(cells.max(tile.len()), F::Cell::default());
        }
        Self {
            eliminator,
            plan,
            tiles: &mut tiles[..threads],
            known: Known::new(width * F::ROWS_PER_CELL, std::mem::take(multipliers)),
            multipliers,
            width,
            first_column: 0,
            helpers_wrote: false,
            result: (0..rows).map(|_| Vec::with_capacity(matrix.free)).collect(),
        }
    }

    /// The free columns after reduction. `load` adds the rows' entries in a tile, given its index
    /// and its columns.
    pub fn reduce(
        mut self,
        mut load: impl FnMut(&mut Self, usize, Range<u32>) -> Result<(), Stop>,
    ) -> Result<Vec<Vec<F::Element>>, Stop> {
        let columns = self.eliminator.matrix.columns() as u32;
        for (index, segments) in self.plan.segments.iter().enumerate() {
            self.first_column = index as u32 * self.plan.tile;
            let tile = self.first_column..columns.min(self.first_column + self.plan.tile);
            load(&mut self, index, tile.clone())?;
            let mut known = std::mem::replace(&mut self.known, Known::new(0, Vec::new()));
            let earlier =
                segments.partition_point(|segment| (segment.batch as usize) < known.batches());
            self.subtract(&known, &segments[..earlier])?;
            self.collect_from_helpers(tile.len());
            self.clear_pivots(&mut known, &segments[earlier..])?;
            self.known = known;
            self.extract(tile);
        }
        *self.multipliers = self.known.multipliers;
        Ok(self.result)
    }

    #[inline]
    fn cells(&mut self, column: u32) -> &mut [F::Cell] {
        &mut self.tiles[0][(column - self.first_column) as usize * self.width..][..self.width]
    }

    /// Adds to an entry in the current tile.
    #[inline]
    pub fn deposit(&mut self, column: u32, row: usize, value: &F::Element) {
        self.eliminator.field.deposit(self.cells(column), row, value);
    }

    /// Subtracts the multiples of segments in the current tile.
    pub fn subtract(
        &mut self,
        known: &Known<F::Element>,
        segments: &[Segment],
    ) -> Result<(), Stop> {
        let Eliminator { field, context, .. } = *self.eliminator;
        let (width, first_column, next) = (self.width, self.first_column, AtomicUsize::new(0));
        let work = |cells: &mut Vec<F::Cell>| {
            while let Some(rest) = segments.get(next.fetch_add(SEGMENTS_PER_TASK, Relaxed)..) {
                context.check()?;
                for (index, segment) in rest.iter().take(SEGMENTS_PER_TASK).enumerate() {
                    rest.get(index + LOOKAHEAD).into_iter().for_each(|later| known.fetch(later));
                    let reducers = known.reducers(segment, first_column);
                    if !reducers.rows.is_empty() {
                        field.scatter(cells, width, &reducers);
                    }
                }
            }
            Ok(())
        };
        if self.tiles.len() == 1 || segments.len() < 4 * SEGMENTS_PER_TASK {
            return work(&mut self.tiles[0]);
        }
        self.helpers_wrote = true;
        self.tiles.iter_mut().share(1, work).collect()
    }

    fn collect_from_helpers(&mut self, columns: usize) {
        if std::mem::take(&mut self.helpers_wrote) {
            let (own, others) = self.tiles.split_first_mut().expect("a block has a tile");
            for other in others {
                self.eliminator.field.absorb(own, &mut other[..columns * self.width]);
            }
        }
    }

    /// Applies the batches that lead in the current tile; each has one segment in it.
    #[inline(never)]
    fn clear_pivots(
        &mut self,
        known: &mut Known<'a, F::Element>,
        segments: &[Segment],
    ) -> Result<(), Stop> {
        let Eliminator { field, context, .. } = *self.eliminator;
        for (index, segment) in segments.iter().enumerate() {
            if index % SEGMENTS_PER_TASK == 0 {
                context.check()?;
            }
            segments.get(index + LOOKAHEAD).into_iter().for_each(|later| prefetch(later.columns));
            self.find_multipliers(known, &self.plan.schedule.batch(segment.batch));
            let reducers = known.reducers(segment, self.first_column);
            if !reducers.rows.is_empty() && !reducers.columns.is_empty() {
                field.scatter(&mut self.tiles[0], self.width, &reducers);
            }
        }
        Ok(())
    }

    /// Empties the leading columns of a batch, whose entries are its multipliers.
    #[inline]
    fn find_multipliers(&mut self, known: &mut Known<'a, F::Element>, batch: &Batch) {
        let Eliminator { field, tails, .. } = *self.eliminator;
        let needed = (known.rows.len() + batch.rows.len()) * known.lanes;
        if known.multipliers.len() < needed {
            known.multipliers.resize(needed, F::Element::default());
        }
        for row in batch.rows {
            let values = &mut known.multipliers[known.rows.len() * known.lanes..][..known.lanes];
            field.drain(self.cells(row.lead), values);
            if !values.iter().all(|value| field.is_zero(value)) {
                known.rows.push(batch.coefficients(row, tails));
            }
        }
        known.ends.push(known.rows.len());
    }

    /// Moves the free columns of the tile to the result.
    #[inline(never)]
    fn extract(&mut self, tile: Range<u32>) {
        /// Columns that are turned into rows at a time.
        const STRIP: usize = 64;
        let Eliminator { field, matrix, .. } = *self.eliminator;
        let lanes = self.known.lanes;
        let free: Vec<u32> =
            tile.filter(|&column| matrix.reducer(column as usize).is_err()).collect();
        let mut values = vec![F::Element::default(); STRIP * lanes];
        for strip in free.chunks(STRIP) {
            let values = &mut values[..strip.len() * lanes];
            for (&column, values) in strip.iter().zip(values.chunks_exact_mut(lanes)) {
                field.drain(self.cells(column), values);
            }
            for (lane, row) in self.result.iter_mut().enumerate() {
                row.extend(
                    values.chunks_exact_mut(lanes).map(|column| std::mem::take(&mut column[lane])),
                );
            }
        }
    }
}
