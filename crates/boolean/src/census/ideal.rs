//! The ideal of a small puzzle in a few words: for each digit, a bit for each placement that is left.

use super::{Invariant, MOST_SIZE};
use crate::ones;

/// An ideal after its ASPTransform.
#[derive(Clone, Copy)]
pub struct Ideal {
    placements: [u64; MOST_SIZE],
    /// The determined cells.
    pub known: u64,
}

pub struct Tables {
    size: usize,
    /// All cells.
    pub cells: u64,
    /// For each cell, the placements that have it.
    through: Vec<u64>,
    /// For each byte of a set of placements and its value, the cells in any of them and in all.
    spans: Vec<[[u64; 2]; 256]>,
}

impl Tables {
    pub fn new(size: usize, placements: &[u64]) -> Self {
        let through = (0..size * size).map(|cell| {
            placements.iter().enumerate().map(|(index, cells)| (cells >> cell & 1) << index).sum()
        });
        let span = |group: &[u64], byte: usize| {
            ones(byte as u64)
                .filter_map(|index| group.get(index))
                .fold([0, u64::MAX], |[any, all], cells| [any | cells, all & cells])
        };
        let spans = placements.chunks(8).map(|group| std::array::from_fn(|byte| span(group, byte)));
        Self {
            size,
            cells: (1 << (size * size)) - 1,
            through: through.collect(),
            spans: spans.collect(),
        }
    }

    /// The ideal of the empty puzzle, unless it has a constant.
    pub fn empty(&self) -> Option<Ideal> {
        self.transformed(Ideal {
            placements: [self.through.iter().fold(0, |all, some| all | some); MOST_SIZE],
            known: 0,
        })
    }

    #[inline]
    fn put(&self, ideal: &mut Ideal, cell: usize, digit: usize) {
        let (through, own) = (self.through[cell], ideal.placements[digit]);
        ideal.placements.iter_mut().for_each(|placements| *placements &= !through);
        (ideal.placements[digit], ideal.known) = (own & through, ideal.known | 1 << cell);
    }

    /// The ideal with one more clue, unless it has a constant.
    #[inline]
    pub fn with(&self, mut ideal: Ideal, cell: usize, digit: usize) -> Option<Ideal> {
        self.put(&mut ideal, cell, digit);
        self.transformed(ideal)
    }

    #[inline]
    fn transformed(&self, mut ideal: Ideal) -> Option<Ideal> {
        loop {
            let (mut spans, mut once, mut twice) = ([[0, u64::MAX]; MOST_SIZE], 0, 0);
            for (span, placements) in spans.iter_mut().zip(ideal.placements).take(self.size) {
                for (table, byte) in self.spans.iter().zip(placements.to_le_bytes()) {
                    let [any, all] = table[usize::from(byte)];
                    *span = [span[0] | any, span[1] & all];
                }
                if placements == 0 {
                    return None;
                }
                (once, twice) = (once | span[0], twice | once & span[0]);
            }
            if once != self.cells {
                return None;
            }
            let before = ideal.known;
            for (digit, [any, all]) in spans.into_iter().enumerate().take(self.size) {
                ones((all | any & !twice) & !before)
                    .for_each(|cell| self.put(&mut ideal, cell, digit));
            }
            if ideal.known == before {
                return Some(ideal);
            }
        }
    }

    /// The invariant of a puzzle with this ideal.
    pub fn invariant(&self, ideal: Ideal) -> Invariant {
        let [nodes, leaves, depth] = self.subtree(Some(ideal));
        [nodes + 1, leaves, depth]
    }

    fn subtree(&self, ideal: Option<Ideal>) -> Invariant {
        let Some(ideal) = ideal.filter(|ideal| ideal.known != self.cells) else { return [1; 3] };
        let cell = ideal.known.trailing_ones() as usize;
        let children = (0..self.size)
            .filter(|&digit| ideal.placements[digit] & self.through[cell] != 0)
            .map(|digit| self.subtree(self.with(ideal, cell, digit)));
        children.fold([1, 0, 0], |[nodes, leaves, depth], child| {
            [nodes + child[0], leaves + child[1], depth.max(child[2] + 1)]
        })
    }
}
