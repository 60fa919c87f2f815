//! Linear algebra on the matrices of F4, and the choice between its two methods: blocks of rows
//! on the SIMD kernels, or one sparse row at a time.

mod block;
pub mod bounded;
mod dense;
mod frontier;
mod independent;
pub mod integer;
mod sparse;
mod tiles;
mod waves;

use eliminant_arith::{Context, LinearAlgebra, Random, Ring, Share, Status, Stop};

pub use dense::DenseEchelon;
pub use waves::Workspace;

use crate::matrix::Matrix;
use waves::Waves;

/// Random elimination misses a row of one matrix with chance below 2 to the minus this.
const FAILURE_BITS: f64 = 60.0;
/// Up to this many rows fill one block, so combining them at random saves nothing.
pub const FEW_ROWS: usize = 32;

/// The non-zero entries of a row, by free column.
#[derive(Clone, Debug, Default)]
pub struct SparseRow<C> {
    pub columns: Vec<u32>,
    pub values: Vec<C>,
}

impl<C: Clone> SparseRow<C> {
    fn from_dense<R: Ring<Element = C>>(ring: &R, mut values: Vec<C>) -> Self {
        let (mut columns, mut count) = (vec![0; values.len()], 0);
        for column in 0..values.len() {
            columns[count] = column as u32;
            values.swap(count, column);
            count += usize::from(!ring.is_zero(&values[count]));
        }
        columns.truncate(count);
        values.truncate(count);
        columns.shrink_to_fit();
        values.shrink_to_fit();
        Self { columns, values }
    }
}

/// The reduced row echelon form of `D - C A⁻¹ B`.
pub struct Echelon<C> {
    /// Monic rows, by leading column.
    pub rows: Vec<SparseRow<C>>,
    /// The first rows of the matrix that span it, if the method came across them.
    independent: Option<Vec<usize>>,
    pub status: Status,
}

/// What is known about the rank beforehand.
#[derive(Clone, Copy)]
pub enum Rank {
    /// Nothing, and every row must be reduced.
    Unknown,
    /// A guess; random combinations of the rows may stand in for them.
    About(usize),
    /// The rank, so that random combinations lose nothing.
    Exactly(usize),
}

/// A matrix with its coefficients.
pub struct Eliminator<'a, F: LinearAlgebra> {
    pub field: &'a F,
    pub matrix: &'a Matrix,
    pub tails: &'a [Vec<F::Element>],
    pub context: &'a Context,
}

impl<F: LinearAlgebra> Eliminator<'_, F> {
    pub fn echelon(
        &self,
        rank: Rank,
        workspace: &mut Workspace<F>,
        random: &mut Random,
    ) -> Result<Echelon<F::Element>, Stop> {
        let rows = self.matrix.rows.len();
        let zeros_needed = ((FAILURE_BITS + 1.0) / self.field.entropy()).ceil() as usize;
        let (passes, most) = match rank {
            Rank::Unknown => (rows, rows),
            Rank::About(guess) => (guess + zeros_needed, rows),
            Rank::Exactly(rank) => (if rows <= FEW_ROWS { rows } else { rank }, rank),
        };
        let passes = passes.min(rows);
        if self.prefers_sparse(passes, passes) {
            let remainders = sparse::remainders(self)?;
            return sparse::echelon(self, remainders);
        }
        let mut waves = Waves::new(self, workspace, passes);
        let mut dense = DenseEchelon::new(self.field, self.context);
        let (most, mut status) = (most.min(self.matrix.free), Status::Proved);
        let mut independent = (passes == rows).then(Vec::new);
        if let Some(independent) = &mut independent {
            for wave in waves.ranges().take_while(|_| most > 0) {
                let found = dense.insert(waves.reduce(wave.clone())?)?;
                independent.extend(wave.zip(found).filter(|(_, new)| *new).map(|(row, _)| row));
                if dense.rank() == most {
                    break;
                }
            }
        } else {
            // While the span is incomplete, a random combination lies in it with chance at most
            // 1/p. So k zeros in a row end the search wrongly with chance at most 2/pᵏ.
            let (mut zeros, mut tried) = (0, 0);
            while dense.rank() < most && status == Status::Proved {
                // Waves start small and double, since the last one is mostly wasted.
                let expected = passes.saturating_sub(tried).max(tried / 4);
                let wanted =
                    expected.min(tried.max((passes / 4).min(16))).max(zeros_needed - zeros);
                for new in dense.insert(waves.reduce_random(wanted, random)?)? {
                    (zeros, tried) = (if new { 0 } else { zeros + 1 }, tried + 1);
                }
                if zeros >= zeros_needed && dense.rank() < most {
                    status = Status::Probable;
                }
            }
        }
        Ok(Echelon { rows: dense.into_sparse(), independent, status })
    }

    /// The first rows of the matrix that span `echelon`.
    pub fn independent_rows(&self, echelon: &Echelon<F::Element>) -> Result<Vec<usize>, Stop> {
        match &echelon.independent {
            Some(rows) => Ok(rows.clone()),
            None => {
                independent::rows(self, echelon.rows.iter().map(|row| row.columns[0]).collect())
            }
        }
    }

    /// Each row after reduction by the reducers.
    pub fn remainders(
        &self,
        workspace: &mut Workspace<F>,
    ) -> Result<Vec<SparseRow<F::Element>>, Stop> {
        if self.prefers_sparse(self.matrix.rows.len(), 0) {
            return sparse::remainders(self);
        }
        let mut waves = Waves::new(self, workspace, self.matrix.rows.len());
        let mut remainders = Vec::with_capacity(self.matrix.rows.len());
        for wave in waves.ranges() {
            let dense = waves.reduce(wave)?.into_iter();
            remainders.extend(dense.share(1, |row| SparseRow::from_dense(self.field, row)));
        }
        Ok(remainders)
    }

    /// Whether sparse rows cost less than `passes` rows of blocks that end in `rank` dense rows.
    /// A block touches the whole matrix, but a sparse row only the reducers that it meets.
    fn prefers_sparse(&self, passes: usize, rank: usize) -> bool {
        let matrix = self.matrix;
        let sweep = matrix.entries() + 16 * matrix.columns() + rank * matrix.free;
        let blocks = passes.next_multiple_of(F::ROWS_PER_CELL) * sweep / F::KERNEL_SPEEDUP;
        sparse::mean_work_is_below(matrix, blocks / matrix.rows.len().max(1))
    }
}
