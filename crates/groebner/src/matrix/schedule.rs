//! Gathers rows that share their columns into batches, which are applied in one sweep.
//!
//! A reducer can wait as long as no pivot column in its tail has been reached. A batch therefore
//! grows until its next member would lie at or past such a column of an earlier member, and it is
//! applied when its last member is reached.

use std::ops::Range;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Matrix, Row};

/// The multipliers of this many rows stay in the first-level cache.
const MOST_ROWS: usize = 48;

/// Rows of one group. Those that start after `start` have zeros up to their own start.
pub struct Batch<'a, 'b> {
    pub columns: &'a [u32],
    pub start: usize,
    pub rows: &'b [Row],
}

impl Batch<'_, '_> {
    /// The coefficients of a member in the batch's columns.
    #[inline]
    pub fn coefficients<'c, C>(&self, row: &Row, tails: &'c [Vec<C>]) -> &'c [C] {
        &tails[row.element as usize][self.start..][..self.columns.len()]
    }
}

pub struct Schedule<'a> {
    matrix: &'a Matrix,
    rows: Vec<Row>,
    batches: Vec<(u32, Range<u32>)>,
}

impl<'a> Schedule<'a> {
    /// The reducers, in a sequence in which they can be applied. The leading columns of a batch
    /// lie in one tile of `tile` columns.
    pub fn of_reducers(matrix: &'a Matrix, tile: u32) -> Self {
        let deadline = |row: &Row| {
            let tile_end = (row.lead / tile + 1).saturating_mul(tile);
            let mut columns = matrix.group(row.group, row.start).iter().copied();
            let blocks =
                |&column: &u32| column >= tile_end || matrix.reducer(column as usize).is_ok();
            columns.find(blocks).unwrap_or(u32::MAX).min(tile_end)
        };
        let tiles: Vec<_> =
            matrix.reducers.chunk_by(|a, b| a.lead / tile == b.lead / tile).collect();
        let parts: Vec<Self> =
            tiles.into_par_iter().map(|rows| Self::new(matrix, rows, deadline)).collect();
        let mut whole =
            Self { matrix, rows: Vec::with_capacity(matrix.pivots()), batches: Vec::new() };
        for part in parts {
            let shift = whole.rows.len() as u32;
            let shifted =
                |(start, rows): (u32, Range<u32>)| (start, rows.start + shift..rows.end + shift);
            whole.batches.extend(part.batches.into_iter().map(shifted));
            whole.rows.extend(part.rows);
        }
        whole
    }

    /// The rows to reduce, which do not depend on each other.
    pub fn of_rows(matrix: &'a Matrix) -> Self {
        Self::new(matrix, &matrix.rows, |_| u32::MAX)
    }

    /// `deadline` gives the first column that needs a row to have been applied.
    #[inline(never)]
    fn new(matrix: &'a Matrix, rows: &[Row], deadline: impl Fn(&Row) -> u32) -> Self {
        #[derive(Clone, Copy, Default)]
        struct Open {
            last: u32,
            deadline: u32,
            size: usize,
            start: u32,
        }
        let mut open: FxHashMap<u32, Open> = FxHashMap::default();
        open.reserve(rows.len().min(matrix.groups.len()));
        let mut previous = vec![None; rows.len()];
        let mut is_last = vec![true; rows.len()];
        for (row, index) in rows.iter().zip(0..) {
            let batch = open.entry(row.group).or_default();
            if row.lead < batch.deadline && batch.size < MOST_ROWS {
                previous[index as usize] = Some(batch.last);
                is_last[batch.last as usize] = false;
            } else {
                *batch = Open { last: index, deadline: u32::MAX, size: 0, start: u32::MAX };
            }
            // A row that starts later has no pivot column that the earlier one lacks.
            if row.start < batch.start {
                (batch.start, batch.deadline) = (row.start, batch.deadline.min(deadline(row)));
            }
            (batch.last, batch.size) = (index, batch.size + 1);
        }
        let mut schedule =
            Self { matrix, rows: Vec::with_capacity(rows.len()), batches: Vec::new() };
        for last in (0..rows.len() as u32).filter(|&index| is_last[index as usize]) {
            let first = schedule.rows.len();
            let members = std::iter::successors(Some(last), |&index| previous[index as usize]);
            schedule.rows.extend(members.map(|index| rows[index as usize]));
            let start = schedule.rows[first..].iter().map(|row| row.start).min().unwrap_or(0);
            schedule.batches.push((start, first as u32..schedule.rows.len() as u32));
        }
        schedule
    }

    pub fn len(&self) -> usize {
        self.batches.len()
    }

    #[inline]
    pub fn batch(&self, index: u32) -> Batch<'a, '_> {
        let (start, members) = &self.batches[index as usize];
        let rows = &self.rows[members.start as usize..members.end as usize];
        Batch { columns: self.matrix.group(rows[0].group, *start), start: *start as usize, rows }
    }

    pub fn batches(&self) -> impl DoubleEndedIterator<Item = Batch<'a, '_>> {
        (0..self.batches.len() as u32).map(|index| self.batch(index))
    }
}
