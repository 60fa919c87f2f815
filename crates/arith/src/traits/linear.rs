//! The inner loops of elimination, as a field offers them.
//!
//! A *block* is a set of rows stored column by column, in cells whose sums are not yet reduced.
//! One entry of a sparse reducer then updates all rows of the block with contiguous arithmetic.

use super::finite::scalar::dot;
use crate::{Field, Random};

/// Rows that share their columns, to be subtracted from a block.
pub struct Reducers<'a, C> {
    /// The columns.
    pub columns: &'a [u32],
    /// The column that the block starts with.
    pub first_column: u32,
    /// The coefficients of each row.
    pub rows: &'a [&'a [C]],
    /// The index of the coefficient that goes with `columns[0]`.
    pub offset: usize,
    /// For each of `rows` in turn, one value per row of the block.
    pub multipliers: &'a [C],
}

/// A field with kernels for elimination.
pub trait LinearAlgebra: Field {
    /// Unreduced sums for [`Self::ROWS_PER_CELL`] rows in one column; the default is zero.
    type Cell: Clone + Default + Send + Sync;

    /// The rows of a block that share a cell.
    const ROWS_PER_CELL: usize = 1;
    /// How many entries of a block cost as much as one in a single row, whose caller also tracks
    /// where the row is not zero. Fitted on noon-8 and cyclic-7, where the choice is close.
    const KERNEL_SPEEDUP: usize = 2;

    /// The base-2 logarithm of the number of values that [`Self::random`] draws from.
    fn entropy(&self) -> f64;

    /// A uniformly random element.
    fn random(&self, random: &mut Random) -> Self::Element;

    /// Adds `value` to one row of a column's cells.
    fn deposit(&self, cells: &mut [Self::Cell], row: usize, value: &Self::Element);

    /// Adds the sums of `others` to the first of `cells`, and leaves them zero.
    fn absorb(&self, cells: &mut [Self::Cell], others: &mut [Self::Cell]) {
        const STRIP: usize = 64;
        let mut values = vec![Self::Element::default(); STRIP * Self::ROWS_PER_CELL];
        for (cells, others) in cells.chunks_mut(STRIP).zip(others.chunks_mut(STRIP)) {
            self.drain(others, &mut values);
            let rows = cells.chunks_mut(1).zip(values.chunks_exact(Self::ROWS_PER_CELL));
            for (cell, values) in rows.take(others.len()) {
                (0..Self::ROWS_PER_CELL).for_each(|row| self.deposit(cell, row, &values[row]));
            }
        }
    }

    /// Moves the reduced sums of the cells into `values`, and leaves the cells zero.
    fn drain(&self, cells: &mut [Self::Cell], values: &mut [Self::Element]);

    /// Subtracts multiples of the reducers from a block of `width` cells a column.
    fn scatter(&self, block: &mut [Self::Cell], width: usize, reducers: &Reducers<Self::Element>);

    /// Subtracts multiples of the reducers from a single row.
    #[inline]
    fn scatter_row(&self, row: &mut [Self::Sum], reducers: &Reducers<Self::Element>) {
        scatter_sums(self, row, 1, reducers);
    }

    /// Subtracts a matrix product from dense rows: `multipliers` holds, for each target in turn,
    /// one value per source. Sources are at least as long as the targets.
    fn combine(
        &self,
        targets: &mut [&mut [Self::Element]],
        sources: &[&[Self::Element]],
        multipliers: &[Self::Element],
    ) {
        let length = targets.first().map_or(0, |target| target.len());
        let columns: &[u32] = &(0..length as u32).collect::<Vec<_>>();
        let mut sums = vec![Self::Sum::default(); length];
        for (target, multipliers) in
            targets.iter_mut().zip(multipliers.chunks(sources.len().max(1)))
        {
            self.scatter_row(
                &mut sums,
                &Reducers { columns, first_column: 0, rows: sources, offset: 0, multipliers },
            );
            for (value, sum) in target.iter_mut().zip(&mut sums) {
                *value = self.add(value, &self.take(sum));
            }
        }
    }

    /// The dot product of each row with `vector`, which is as long as they are.
    fn dots(&self, rows: &[&[Self::Element]], vector: &[Self::Element], out: &mut [Self::Element]) {
        rows.iter().zip(out).for_each(|(row, out)| *out = dot(self, row, vector));
    }

    /// Sees the coefficients that a round made. False ends a replay as one that left its trace;
    /// a field that is used for more than replays must not give it.
    fn accepts(&self, _rows: &[Vec<Self::Element>]) -> bool {
        true
    }

    /// Multiplies a dense row by `factor`.
    fn scale(&self, row: &mut [Self::Element], factor: &Self::Element) {
        let copy = row.to_vec();
        self.combine(&mut [row], &[&copy], &[self.subtract(&self.one(), factor)]);
    }
}

/// [`LinearAlgebra::combine`] by scalar arithmetic, on the columns from `start` on.
pub(crate) fn combine_from<F: Field + ?Sized>(
    field: &F,
    start: usize,
    targets: &mut [&mut [F::Element]],
    sources: &[&[F::Element]],
    multipliers: &[F::Element],
) {
    for (target, multipliers) in targets.iter_mut().zip(multipliers.chunks(sources.len().max(1))) {
        if start >= target.len() {
            continue;
        }
        for (source, multiplier) in sources.iter().zip(multipliers) {
            if !field.is_zero(multiplier) {
                let multiplier = field.negate(multiplier);
                for (sum, value) in target[start..].iter_mut().zip(&source[start..]) {
                    field.add_product(sum, &multiplier, value);
                }
            }
        }
    }
}

/// [`LinearAlgebra::scatter`] for fields with one row in a cell.
#[inline]
pub(crate) fn scatter_sums<F: Field + ?Sized>(
    field: &F,
    block: &mut [F::Sum],
    width: usize,
    reducers: &Reducers<F::Element>,
) {
    let Reducers { columns, first_column, rows, offset, multipliers } = *reducers;
    for (row, multipliers) in rows.iter().zip(multipliers.chunks(width)) {
        for (lane, multiplier) in multipliers.iter().enumerate() {
            if !field.is_zero(multiplier) {
                let multiplier = field.negate(multiplier);
                for (column, value) in columns.iter().zip(&row[offset..]) {
                    let sum = &mut block[(column - first_column) as usize * width + lane];
                    field.accumulate(sum, &multiplier, value);
                }
            }
        }
    }
}
