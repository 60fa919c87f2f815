//! Reduces rows, or random combinations of them, in waves of blocks that occupy all threads.

use std::ops::Range;

use eliminant_arith::{LinearAlgebra, Random, Ring, Share, Stop};

use super::Eliminator;
use super::block::{Block, Known, Memory};
use super::tiles::Plan;

/// The cells of a column in a full block; the AVX-512 kernel keeps this many in registers.
const MOST_CELLS: usize = 4;
/// The size of a tile. With a second-level cache of 1 MiB, cyclic-9 takes a third less time than
/// without tiles, and sizes from 512 to 768 KiB do equally well.
const TILE_BYTES: usize = 640 << 10;
/// Narrower tiles cut the reducers into pieces that cost more to start than to apply.
const LEAST_TILE: usize = 512;

/// The memory of the blocks, which lasts from round to round.
pub struct Workspace<F: LinearAlgebra>(Vec<Memory<F>>);

impl<F: LinearAlgebra> Default for Workspace<F> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

pub struct Waves<'a, F: LinearAlgebra> {
    eliminator: &'a Eliminator<'a, F>,
    workspace: &'a mut Workspace<F>,
    reducers: Plan<'a>,
    rows: Option<Plan<'a>>,
}

type Dense<F> = Vec<Vec<<F as Ring>::Element>>;

impl<'a, F: LinearAlgebra> Waves<'a, F> {
    const MOST_ROWS: usize = MOST_CELLS * F::ROWS_PER_CELL;

    /// `rows` is about the number that will be reduced. Narrow blocks get long tiles.
    pub fn new(
        eliminator: &'a Eliminator<'a, F>,
        workspace: &'a mut Workspace<F>,
        rows: usize,
    ) -> Self {
        let cells = rows.div_ceil(F::ROWS_PER_CELL).clamp(1, MOST_CELLS);
        let tile = (TILE_BYTES / (cells * size_of::<F::Cell>())).max(LEAST_TILE);
        Self {
            eliminator,
            workspace,
            reducers: Plan::of_reducers(eliminator.matrix, tile as u32),
            rows: None,
        }
    }

    /// The rows of the matrix, in ranges that make a wave each.
    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> + use<F> {
        let (rows, step) = (self.eliminator.matrix.rows.len(), Self::size());
        (0..rows).step_by(step).map(move |start| start..rows.min(start + step))
    }

    /// Blocks of few rows go several to a thread, which gives the dense step more to work with.
    fn size() -> usize {
        super::FEW_ROWS.next_multiple_of(Self::MOST_ROWS * rayon::current_num_threads())
    }

    /// The free columns of the given rows after reduction.
    pub fn reduce(&mut self, rows: Range<usize>) -> Result<Dense<F>, Stop> {
        let Eliminator { field, matrix, tails, .. } = *self.eliminator;
        self.run(rows.len(), |block, lanes, _| {
            let rows = &matrix.rows[rows.start..][lanes];
            let mut rests: Vec<_> = rows.iter().map(|row| matrix.tail(row, tails)).collect();
            block.reduce(|block, _, tile| {
                for (lane, (row, (columns, values))) in rows.iter().zip(&mut rests).enumerate() {
                    if tile.contains(&row.lead) {
                        block.deposit(row.lead, lane, &field.one());
                    }
                    let inside = columns.partition_point(|&column| column < tile.end);
                    for (&column, value) in columns[..inside].iter().zip(*values) {
                        block.deposit(column, lane, value);
                    }
                    (*columns, *values) = (&columns[inside..], &values[inside..]);
                }
                Ok(())
            })
        })
    }

    /// The free columns of about `wanted` random combinations of all rows, after reduction.
    pub fn reduce_random(&mut self, wanted: usize, random: &mut Random) -> Result<Dense<F>, Stop> {
        let Eliminator { field, matrix, tails, .. } = *self.eliminator;
        let count = wanted.min(Self::size()).next_multiple_of(F::ROWS_PER_CELL);
        let seeds: Vec<u64> = (0..count).map(|_| random.u64(..)).collect();
        self.rows.get_or_insert_with(|| Plan::of_rows(matrix, self.reducers.tile));
        self.run(count, |block, lanes, plan| {
            let plan = plan.expect("it was just made");
            let (mut random, lanes) = (Random::with_seed(seeds[lanes.start]), lanes.len());
            let multipliers = (0..matrix.rows.len() * lanes).map(|_| field.random(&mut random));
            let (mut known, mut leads) = (Known::new(lanes, multipliers.collect()), Vec::new());
            for batch in plan.schedule.batches() {
                for row in batch.rows {
                    leads.extend(row.lead().map(|lead| (lead, known.rows.len())));
                    known.rows.push(batch.coefficients(row, tails));
                }
                known.ends.push(known.rows.len());
            }
            leads.sort_unstable();
            let mut leads = leads.into_iter().peekable();
            block.reduce(|block, index, tile| {
                while let Some((lead, row)) = leads.next_if(|lead| lead.0 < tile.end) {
                    for (lane, multiplier) in
                        known.multipliers[row * lanes..][..lanes].iter().enumerate()
                    {
                        block.deposit(lead, lane, &field.negate(multiplier));
                    }
                }
                block.subtract(&known, &plan.segments[index])
            })
        })
    }

    /// Shares `count` rows among as few blocks as hold them, and the threads among the blocks.
    fn run(
        &mut self,
        count: usize,
        reduce: impl Fn(Block<F>, Range<usize>, Option<&Plan>) -> Result<Dense<F>, Stop> + Sync,
    ) -> Result<Dense<F>, Stop> {
        let threads = rayon::current_num_threads();
        let teams = count.div_ceil(Self::MOST_ROWS).min(threads);
        let share = count.div_ceil(teams).next_multiple_of(F::ROWS_PER_CELL);
        let memories = &mut self.workspace.0;
        memories.resize_with(threads, Memory::default);
        let memories = memories[..count.div_ceil(share)].iter_mut().enumerate();
        let shares = memories.share(1, |(index, memory)| {
            let (mut reduced, end) = (Vec::new(), count.min((index + 1) * share));
            for start in (index * share..end).step_by(Self::MOST_ROWS) {
                let lanes = start..end.min(start + Self::MOST_ROWS);
                let block = Block::new(
                    self.eliminator,
                    &self.reducers,
                    memory,
                    lanes.len(),
                    threads / teams,
                );
                reduced.extend(reduce(block, lanes, self.rows.as_ref())?);
            }
            Ok(reduced)
        });
        let shares = shares.collect::<Result<Vec<_>, Stop>>()?;
        Ok(shares.into_iter().flatten().collect())
    }
}
