//! The kernels, over any set of instructions.
//!
//! Everything here is inlined into a function that enables those instructions. Loops run over
//! constant ranges of indices, so that the compiler keeps their arrays in registers.
#![allow(clippy::needless_range_loop)]

use super::{LANES, Moduli, Pack, Wide};
use crate::Reducers;

/// The products that fit in a folded sum.
const PRODUCTS_PER_FOLD: usize = 6;
/// Columns taken at a time by `Scatter`, so that their cells stay in the first-level cache.
const SCATTER_COLUMNS: usize = 96;
/// Sources taken at a time by `Combine`: few enough streams for the prefetcher.
const COMBINE_SOURCES: usize = 24;

/// Operations on eight 64-bit lanes. A value of the type proves that the processor has them.
pub trait Simd: Copy {
    type Vector: Copy;
    /// Whether there are registers for four vectors of each of six rows.
    const MANY_REGISTERS: bool;

    fn load(self, cell: &Wide) -> Self::Vector;
    fn store(self, cell: &mut Wide, value: Self::Vector);
    fn widen(self, pack: &Pack) -> Self::Vector;
    /// Sets the low half of each lane.
    fn splat(self, value: i32) -> Self::Vector;
    fn add(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    fn subtract(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// The full products of the signed low halves.
    fn multiply(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// The same for unsigned halves.
    fn multiply_unsigned(self, left: Self::Vector, right: Self::Vector) -> Self::Vector;
    /// Moves the high half of each lane into the low one.
    fn high_halves(self, value: Self::Vector) -> Self::Vector;
    /// The unsigned low half plus `radix` times the signed high half.
    fn fold(self, value: Self::Vector, radix: Self::Vector) -> Self::Vector;
    /// [`Moduli::reduce`] in each lane.
    fn reduce(self, value: Self::Vector, moduli: &Moduli) -> Pack;
}

/// An entry of a row: one residue that all lanes share, or one for each lane.
pub trait Coefficient: Copy {
    #[doc(hidden)]
    fn vector<S: Simd>(&self, simd: S) -> S::Vector;
    #[doc(hidden)]
    fn packs(row: &[Self]) -> &[Pack];
    #[doc(hidden)]
    fn packs_mut(row: &mut [Self]) -> &mut [Pack];
}

impl Coefficient for i32 {
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S) -> S::Vector {
        simd.splat(*self)
    }

    #[inline(always)]
    fn packs(row: &[Self]) -> &[Pack] {
        row.as_chunks().0
    }

    #[inline(always)]
    fn packs_mut(row: &mut [Self]) -> &mut [Pack] {
        row.as_chunks_mut().0
    }
}

impl Coefficient for Pack {
    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S) -> S::Vector {
        simd.widen(self)
    }

    #[inline(always)]
    fn packs(row: &[Self]) -> &[Pack] {
        row
    }

    #[inline(always)]
    fn packs_mut(row: &mut [Self]) -> &mut [Pack] {
        row
    }
}

pub trait Kernel {
    fn run<S: Simd>(self, simd: S, moduli: &Moduli);
}

pub struct AddProduct<'a> {
    pub sum: &'a mut Pack,
    pub left: &'a Pack,
    pub right: &'a Pack,
}

impl Kernel for AddProduct<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, moduli: &Moduli) {
        let product = simd.multiply(simd.widen(self.left), simd.widen(self.right));
        *self.sum = simd.reduce(simd.add(simd.widen(self.sum), product), moduli);
    }
}

pub struct Drain<'a> {
    pub cells: &'a mut [Wide],
    pub values: &'a mut [Pack],
}

impl Kernel for Drain<'_> {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, moduli: &Moduli) {
        let radix = simd.widen(&moduli.radix);
        for (cell, value) in self.cells.iter_mut().zip(self.values) {
            *value = simd.reduce(simd.fold(simd.load(cell), radix), moduli);
            *cell = Wide([0; LANES]);
        }
    }
}

pub struct Scatter<'a, C> {
    pub block: &'a mut [Wide],
    pub width: usize,
    pub reducers: &'a Reducers<'a, C>,
}

impl<C: Coefficient> Kernel for Scatter<'_, C> {
    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S, moduli: &Moduli) {
        let radix = simd.widen(&moduli.radix);
        let one_sweep = self.reducers.rows.len() <= PRODUCTS_PER_FOLD && S::MANY_REGISTERS;
        let step = if one_sweep { self.reducers.columns.len() } else { SCATTER_COLUMNS };
        let mut start = 0;
        while start < self.reducers.columns.len() {
            let span = (start, self.reducers.columns.len().min(start + step));
            let mut cell = 0;
            while cell < self.width {
                cell += match if S::MANY_REGISTERS { self.width - cell } else { 1 } {
                    1 => self.all_rows::<S, 1>(simd, radix, span, cell),
                    2 => self.all_rows::<S, 2>(simd, radix, span, cell),
                    3 => self.all_rows::<S, 3>(simd, radix, span, cell),
                    _ => self.all_rows::<S, 4>(simd, radix, span, cell),
                };
            }
            start = span.1;
        }
    }
}

impl<C: Coefficient> Scatter<'_, C> {
    #[inline(always)]
    fn all_rows<S: Simd, const CELLS: usize>(
        &mut self,
        simd: S,
        radix: S::Vector,
        span: (usize, usize),
        cell: usize,
    ) -> usize {
        let mut row = 0;
        while row < self.reducers.rows.len() {
            row += match self.reducers.rows.len() - row {
                1 => self.tile::<S, 1, CELLS>(simd, radix, span, row, cell),
                2 => self.tile::<S, 2, CELLS>(simd, radix, span, row, cell),
                3 => self.tile::<S, 3, CELLS>(simd, radix, span, row, cell),
                4 => self.tile::<S, 4, CELLS>(simd, radix, span, row, cell),
                5 => self.tile::<S, 5, CELLS>(simd, radix, span, row, cell),
                _ => self.tile::<S, PRODUCTS_PER_FOLD, CELLS>(simd, radix, span, row, cell),
            };
        }
        CELLS
    }

    /// Applies `ROWS` rows to `CELLS` cells of each column, with the multipliers in registers.
    #[inline(always)]
    fn tile<S: Simd, const ROWS: usize, const CELLS: usize>(
        &mut self,
        simd: S,
        radix: S::Vector,
        (start, end): (usize, usize),
        first_row: usize,
        first_cell: usize,
    ) -> usize {
        let Reducers { columns, first_column, offset, .. } = *self.reducers;
        let (columns, width, block) = (&columns[start..end], self.width, &mut *self.block);
        let mut rows: [&[C]; ROWS] = [&[]; ROWS];
        let mut multipliers = [[radix; CELLS]; ROWS];
        for row in 0..ROWS {
            rows[row] = &self.reducers.rows[first_row + row][offset + start..][..columns.len()];
            let packs = &C::packs(self.reducers.multipliers)
                [(first_row + row) * width + first_cell..][..CELLS];
            for cell in 0..CELLS {
                multipliers[row][cell] = simd.widen(&packs[cell]);
            }
        }
        let block = &mut block[first_cell..];
        for position in 0..columns.len() {
            let cells = &mut block[(columns[position] - first_column) as usize * width..][..CELLS];
            let mut sums = [radix; CELLS];
            for cell in 0..CELLS {
                sums[cell] = simd.fold(simd.load(&cells[cell]), radix);
            }
            for row in 0..ROWS {
                let entry = rows[row][position].vector(simd);
                for cell in 0..CELLS {
                    let product = simd.multiply(entry, multipliers[row][cell]);
                    sums[cell] = simd.subtract(sums[cell], product);
                }
            }
            for cell in 0..CELLS {
                simd.store(&mut cells[cell], sums[cell]);
            }
        }
        ROWS
    }
}

pub struct Combine<'a, 'b, C> {
    pub targets: &'a mut [&'b mut [C]],
    pub sources: &'a [&'a [C]],
    pub multipliers: &'a [C],
}

impl<C: Coefficient> Kernel for Combine<'_, '_, C> {
    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S, moduli: &Moduli) {
        let length = self.targets.first().map_or(0, |target| C::packs(target).len());
        for first in (0..self.sources.len()).step_by(COMBINE_SOURCES) {
            let sources = (first, self.sources.len().min(first + COMBINE_SOURCES));
            let mut column = 0;
            while column < length {
                column += if S::MANY_REGISTERS && length - column >= 4 {
                    self.all_targets::<S, 4>(simd, moduli, sources, column)
                } else {
                    self.all_targets::<S, 1>(simd, moduli, sources, column)
                };
            }
        }
    }
}

impl<C: Coefficient> Combine<'_, '_, C> {
    #[inline(always)]
    fn all_targets<S: Simd, const PACKS: usize>(
        &mut self,
        simd: S,
        moduli: &Moduli,
        sources: (usize, usize),
        column: usize,
    ) -> usize {
        let mut target = 0;
        while target < self.targets.len() {
            target += match self.targets.len() - target {
                1 => self.tile::<S, 1, PACKS>(simd, moduli, sources, target, column),
                2 | 3 => self.tile::<S, 2, PACKS>(simd, moduli, sources, target, column),
                _ => self.tile::<S, 4, PACKS>(simd, moduli, sources, target, column),
            };
        }
        PACKS
    }

    /// Updates `PACKS` packs of `TARGETS` targets, with their sums in registers.
    #[inline(always)]
    fn tile<S: Simd, const TARGETS: usize, const PACKS: usize>(
        &mut self,
        simd: S,
        moduli: &Moduli,
        (start, end): (usize, usize),
        first_target: usize,
        column: usize,
    ) -> usize {
        let radix = simd.widen(&moduli.radix);
        let sources = &self.sources[start..end];
        let mut multipliers: [&[C]; TARGETS] = [&[]; TARGETS];
        let mut sums = [[radix; PACKS]; TARGETS];
        for target in 0..TARGETS {
            let offset = (first_target + target) * self.sources.len() + start;
            multipliers[target] = &self.multipliers[offset..][..sources.len()];
            let packs = &C::packs(self.targets[first_target + target])[column..][..PACKS];
            for pack in 0..PACKS {
                sums[target][pack] = simd.widen(&packs[pack]);
            }
        }
        let mut source = 0;
        while source < sources.len() {
            let stop = sources.len().min(source + PRODUCTS_PER_FOLD);
            while source < stop {
                let packs = &C::packs(sources[source])[column..][..PACKS];
                let mut entries = [radix; PACKS];
                for pack in 0..PACKS {
                    entries[pack] = simd.widen(&packs[pack]);
                }
                for target in 0..TARGETS {
                    let multiplier = multipliers[target][source].vector(simd);
                    for pack in 0..PACKS {
                        let product = simd.multiply(multiplier, entries[pack]);
                        sums[target][pack] = simd.subtract(sums[target][pack], product);
                    }
                }
                source += 1;
            }
            for target in 0..TARGETS {
                for pack in 0..PACKS {
                    sums[target][pack] = simd.fold(sums[target][pack], radix);
                }
            }
        }
        for target in 0..TARGETS {
            let packs = &mut C::packs_mut(self.targets[first_target + target])[column..][..PACKS];
            for pack in 0..PACKS {
                packs[pack] = simd.reduce(sums[target][pack], moduli);
            }
        }
        TARGETS
    }
}

pub struct Dots<'a, C> {
    pub rows: &'a [&'a [C]],
    pub vector: &'a [C],
    pub out: &'a mut [Pack],
}

impl<C: Coefficient> Kernel for Dots<'_, C> {
    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S, moduli: &Moduli) {
        let mut row = 0;
        while row < self.rows.len() {
            row += match self.rows.len() - row {
                4.. => self.tile::<S, 4>(simd, moduli, row),
                _ => self.tile::<S, 1>(simd, moduli, row),
            };
        }
    }
}

impl<C: Coefficient> Dots<'_, C> {
    #[inline(always)]
    fn tile<S: Simd, const ROWS: usize>(
        &mut self,
        simd: S,
        moduli: &Moduli,
        first: usize,
    ) -> usize {
        let (radix, vector) = (simd.widen(&moduli.radix), C::packs(self.vector));
        let (whole, rest) = vector.as_chunks::<PRODUCTS_PER_FOLD>();
        let mut rows: [&[[Pack; PRODUCTS_PER_FOLD]]; ROWS] = [&[]; ROWS];
        for row in 0..ROWS {
            rows[row] = &C::packs(self.rows[first + row]).as_chunks().0[..whole.len()];
        }
        let mut sums = [simd.widen(&Pack::default()); ROWS];
        for chunk in 0..whole.len() {
            for index in 0..PRODUCTS_PER_FOLD {
                let factor = simd.widen(&whole[chunk][index]);
                for row in 0..ROWS {
                    let product = simd.multiply(simd.widen(&rows[row][chunk][index]), factor);
                    sums[row] = simd.add(sums[row], product);
                }
            }
            for row in 0..ROWS {
                sums[row] = simd.fold(sums[row], radix);
            }
        }
        for row in 0..ROWS {
            let entries = &C::packs(self.rows[first + row])[vector.len() - rest.len()..];
            for index in 0..rest.len() {
                let product = simd.multiply(simd.widen(&entries[index]), simd.widen(&rest[index]));
                sums[row] = simd.add(sums[row], product);
            }
            self.out[first + row] = simd.reduce(simd.fold(sums[row], radix), moduli);
        }
        ROWS
    }
}
