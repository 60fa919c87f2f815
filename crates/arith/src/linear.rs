//! The inner loops of elimination, as a field offers them.
//!
//! A *block* is a set of rows stored column by column, in cells whose sums are not yet reduced.
//! One entry of a sparse reducer then updates all rows of the block with contiguous arithmetic.

use crate::{Field, Random};

/// A field with kernels for elimination. The provided methods are the scalar definitions.
pub trait LinearAlgebra: Field {
    /// Unreduced sums for [`Self::ROWS_PER_CELL`] rows in one column; the default is zero.
    type Cell: Clone + Default + Send + Sync;

    /// The rows of a block that share a cell.
    const ROWS_PER_CELL: usize = 1;
    /// About how many products the kernels do in the time of one [`crate::Ring::add_product`].
    const KERNEL_SPEEDUP: usize = 1;

    /// The base-2 logarithm of the number of values that [`Self::random`] draws from.
    fn entropy(&self) -> f64;

    /// A uniformly random element.
    fn random(&self, random: &mut Random) -> Self::Element;

    /// Adds `value` to one row of a column's cells.
    fn deposit(&self, cells: &mut [Self::Cell], row: usize, value: &Self::Element);

    /// Moves the reduced sums of the cells into `values`, and leaves the cells zero.
    fn drain(&self, cells: &mut [Self::Cell], values: &mut [Self::Element]);

    /// Subtracts multiples of `rows`, which share their `columns`, from a block of `width` cells
    /// a column. `multipliers` holds, for each of `rows` in turn, one value per row of the block.
    fn scatter(
        &self,
        block: &mut [Self::Cell],
        width: usize,
        columns: &[u32],
        rows: &[&[Self::Element]],
        multipliers: &[Self::Element],
    );

    /// Subtracts a matrix product from dense rows: `multipliers` holds, for each target in turn,
    /// one value per source. Sources are at least as long as the targets.
    fn combine(
        &self,
        targets: &mut [&mut [Self::Element]],
        sources: &[&[Self::Element]],
        multipliers: &[Self::Element],
    ) {
        combine_from(self, 0, targets, sources, multipliers);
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
pub(crate) fn scatter_with<F: LinearAlgebra>(
    field: &F,
    (block, width): (&mut [F::Cell], usize),
    columns: &[u32],
    rows: &[&[F::Element]],
    multipliers: &[F::Element],
    add_product: impl Fn(&mut F::Cell, &F::Element, &F::Element),
) {
    for (row, multipliers) in rows.iter().zip(multipliers.chunks(width)) {
        for (lane, multiplier) in multipliers.iter().enumerate() {
            if !field.is_zero(multiplier) {
                let multiplier = field.negate(multiplier);
                for (&column, value) in columns.iter().zip(*row) {
                    add_product(&mut block[column as usize * width + lane], &multiplier, value);
                }
            }
        }
    }
}
