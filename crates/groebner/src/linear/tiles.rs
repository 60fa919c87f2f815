//! Cuts a matrix into tiles of columns, so that the part of a block in use stays in the cache.

use std::ops::Range;

use rayon::prelude::*;

use crate::matrix::{Batch, Matrix, Schedule};

const BATCHES_PER_TASK: usize = 2048;

/// The part of a batch that lies in one tile.
#[derive(Clone, Copy)]
pub struct Segment<'a> {
    pub columns: &'a [u32],
    /// The position of the first column among those of the batch.
    pub offset: u32,
    pub batch: u32,
}

pub struct Plan<'a> {
    pub schedule: Schedule<'a>,
    /// The columns in a tile.
    pub tile: u32,
    /// For each tile, the segments in the sequence of the schedule.
    pub segments: Vec<Vec<Segment<'a>>>,
}

impl<'a> Plan<'a> {
    /// Each batch has a segment, even if an empty one, in the tile of its leading columns.
    pub fn of_reducers(matrix: &'a Matrix, tile: u32) -> Self {
        Self::new(matrix, Schedule::of_reducers(matrix, tile), tile, true)
    }

    pub fn of_rows(matrix: &'a Matrix, tile: u32) -> Self {
        Self::new(matrix, Schedule::of_rows(matrix), tile, false)
    }

    fn new(matrix: &Matrix, schedule: Schedule<'a>, tile: u32, with_leads: bool) -> Self {
        let (tiles, batches) = (matrix.columns().div_ceil(tile as usize), schedule.len());
        let mut plan = Self { schedule, tile, segments: vec![Vec::new(); tiles] };
        let starts = (0..batches).into_par_iter().step_by(BATCHES_PER_TASK);
        let ranges = starts.map(|start| start as u32..batches.min(start + BATCHES_PER_TASK) as u32);
        let parts: Vec<_> = ranges.map(|batches| plan.cut(batches, with_leads)).collect();
        let joined =
            |tile: usize| parts.iter().map(|part| &part[tile][..]).collect::<Vec<_>>().concat();
        plan.segments = (0..tiles).into_par_iter().map(joined).collect();
        plan
    }

    #[inline(never)]
    fn cut(&self, batches: Range<u32>, with_leads: bool) -> Vec<Vec<Segment<'a>>> {
        let mut segments = vec![Vec::new(); self.segments.len()];
        for batch in batches {
            let Batch { mut columns, rows, .. } = self.schedule.batch(batch);
            let (mut lead, mut offset) = (with_leads.then(|| rows[0].lead), 0);
            while let Some(first) = lead.take().or(columns.first().copied()) {
                let end = (first / self.tile + 1) * self.tile;
                let length = columns.partition_point(|&column| column < end);
                let segment = Segment { columns: &columns[..length], offset, batch };
                segments[(first / self.tile) as usize].push(segment);
                (columns, offset) = (&columns[length..], offset + length as u32);
            }
        }
        segments
    }
}
