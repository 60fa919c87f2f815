//! Exact sums of products of words, in eight lanes: the kernels of primes from 2³¹ to 2⁶⁴.
//!
//! One factor is cut into halves. The other is *prepared*: it, and its product with 2³² modulo the
//! prime, are cut into three limbs each. Six widening products then add to three sums.
#![allow(clippy::needless_range_loop)]

use super::kernels::{Kernel, Simd};
use super::{LANES, Moduli, Wide};
use crate::{Reducers, Ring, WordField};

const SHIFTS: [u32; 3] = [0, 22, 43];
const MASKS: [u64; 3] = [(1 << 22) - 1, (1 << 21) - 1, (1 << 21) - 1];
/// A product adds under 2⁵⁵ to a sum, so 511 fit.
const MOST_PRODUCTS: usize = 448;
/// Reducers, or sources of a dense product, that are served together.
const GROUP: usize = 16;

type Limbs = [u32; 6];

#[inline(always)]
fn prepared(field: &WordField, value: u64) -> Limbs {
    let words = [value, field.reduce(u128::from(value) << 32)];
    std::array::from_fn(|index| (words[index / 3] >> SHIFTS[index % 3] & MASKS[index % 3]) as u32)
}

/// The prepared forms of eight values.
#[inline(always)]
fn prepared_lanes(field: &WordField, values: &[u64], out: &mut [Wide; 6]) {
    let mut words = [[0; LANES]; 2];
    for (lane, &value) in values.iter().enumerate().take(LANES) {
        (words[0][lane], words[1][lane]) = (value, field.reduce(u128::from(value) << 32));
    }
    for index in 0..6 {
        for lane in 0..LANES {
            out[index].0[lane] =
                (words[index / 3][lane] >> SHIFTS[index % 3] & MASKS[index % 3]) as i64;
        }
    }
}

/// Eight sums that are not reduced yet.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    sums: [Wide; 3],
    products: usize,
}

impl Cell {
    /// Adds a residue. That takes next to no room.
    #[inline]
    pub fn deposit(&mut self, lane: usize, value: u64) {
        for index in 0..3 {
            let sum = &mut self.sums[index].0[lane];
            *sum = sum.wrapping_add((value >> SHIFTS[index] & MASKS[index]) as i64);
        }
        self.products = self.products.max(1);
    }

    /// The residues. The cell is left zero.
    #[inline]
    pub fn take(&mut self, field: &WordField) -> [u64; LANES] {
        if self.products == 0 {
            return [0; LANES];
        }
        let Self { sums, .. } = std::mem::take(self);
        let part =
            |index: usize, lane: usize| u128::from(sums[index].0[lane] as u64) << SHIFTS[index];
        std::array::from_fn(|lane| field.reduce(part(0, lane) + part(1, lane) + part(2, lane)))
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self, field: &WordField) {
        self.take(field)
            .into_iter()
            .enumerate()
            .for_each(|(lane, value)| self.deposit(lane, value));
    }

    /// The sums in registers, with room for `count` products, which is at most two groups.
    #[inline(always)]
    fn open<S: Simd>(&mut self, simd: S, field: &WordField, count: usize) -> [S::Vector; 3] {
        if self.products > MOST_PRODUCTS {
            self.make_room(field);
        }
        self.products += count;
        [simd.load(&self.sums[0]), simd.load(&self.sums[1]), simd.load(&self.sums[2])]
    }

    #[inline(always)]
    fn close<S: Simd>(&mut self, simd: S, sums: [S::Vector; 3]) {
        for index in 0..3 {
            simd.store(&mut self.sums[index], sums[index]);
        }
    }
}

/// Adds the product of halves with the limbs of a prepared factor.
macro_rules! add_product {
    ($simd:ident, $sums:ident, $halves:expr, |$index:ident| $limb:expr) => {
        let halves = $halves;
        for $index in 0..6 {
            let product = $simd.multiply_unsigned(halves[$index / 3], $limb);
            $sums[$index % 3] = $simd.add($sums[$index % 3], product);
        }
    };
}

/// The halves of the first eight words, or of all that there are and then of zeros.
#[inline(always)]
fn halves<S: Simd>(simd: S, words: &[u64]) -> [S::Vector; 2] {
    let mut all = Wide::default();
    match words.first_chunk::<LANES>() {
        Some(words) => (0..LANES).for_each(|lane| all.0[lane] = words[lane] as i64),
        None => words.iter().zip(&mut all.0).for_each(|(&word, out)| *out = word as i64),
    }
    [simd.load(&all), simd.high_halves(simd.load(&all))]
}

/// Work for the kernels, as [`crate::LinearAlgebra`] describes it. A cell gains the products.
pub enum Job<'a, 'b> {
    Scatter(&'a mut [Cell], usize, &'a Reducers<'a, u64>),
    Combine(&'a mut [&'b mut [u64]], &'a [&'a [u64]], &'a [u64]),
    Dots(&'a [&'a [u64]], &'a [u64], &'a mut [u64]),
}

impl Job<'_, '_> {
    pub fn run(self, field: &WordField) {
        field.instructions().run(&Moduli::UNUSED, (field, self));
    }
}

impl Kernel for (&WordField, Job<'_, '_>) {
    #[inline(always)]
    fn run<S: Simd>(self, simd: S, _: &Moduli) {
        match self.1 {
            Job::Scatter(block, width, reducers) => match reducers.rows.len() {
                1 => scatter::<S, 1>(simd, self.0, block, width, reducers),
                _ => scatter::<S, { GROUP / 2 }>(simd, self.0, block, width, reducers),
            },
            Job::Combine(targets, sources, multipliers) => {
                combine(simd, self.0, targets, sources, multipliers)
            }
            Job::Dots(rows, vector, out) => dots(simd, self.0, rows, vector, out),
        }
    }
}

#[inline(always)]
fn scatter<S: Simd, const ROWS: usize>(
    simd: S,
    field: &WordField,
    block: &mut [Cell],
    width: usize,
    &Reducers { columns, first_column, rows, offset, multipliers }: &Reducers<u64>,
) {
    let mut limbs = [[Wide::default(); 6]; ROWS];
    for (rows, multipliers) in rows.chunks(ROWS).zip(multipliers.chunks(ROWS * width * LANES)) {
        for cell in 0..width {
            let (mut used, mut count): ([&[u64]; ROWS], _) = ([&[]; ROWS], 0);
            for (row, multipliers) in rows.iter().zip(multipliers.chunks(width * LANES)) {
                let lanes = &multipliers[cell * LANES..][..LANES];
                if lanes.iter().any(|&value| value != 0) {
                    prepared_lanes(field, lanes, &mut limbs[count]);
                    (used[count], count) = (&row[offset..][..columns.len()], count + 1);
                }
            }
            for (position, &column) in columns.iter().enumerate().take_while(|_| count > 0) {
                let cell = &mut block[(column - first_column) as usize * width + cell];
                let mut sums = cell.open(simd, field, count);
                for (row, limbs) in used.iter().zip(&limbs).take(if ROWS == 1 { 1 } else { count })
                {
                    let entry = row[position];
                    let halves = [simd.splat(entry as i32), simd.splat((entry >> 32) as i32)];
                    add_product!(simd, sums, halves, |index| simd.load(&limbs[index]));
                }
                cell.close(simd, sums);
            }
        }
    }
}

#[inline(always)]
fn combine<S: Simd>(
    simd: S,
    field: &WordField,
    targets: &mut [&mut [u64]],
    sources: &[&[u64]],
    multipliers: &[u64],
) {
    let length = targets.first().map_or(0, |target| target.len());
    let limbs: Vec<Limbs> = multipliers.iter().map(|&value| prepared(field, value)).collect();
    let (mut cells, mut vectors) =
        (vec![Cell::default(); targets.len()], [[simd.splat(0); 2]; 2 * GROUP]);
    for start in (0..length).step_by(LANES) {
        for (group, part) in sources.chunks(2 * GROUP).enumerate() {
            for (vector, source) in vectors.iter_mut().zip(part) {
                *vector = halves(simd, &source[start..length]);
            }
            for (cell, limbs) in cells.iter_mut().zip(limbs.chunks(sources.len())) {
                let mut sums = cell.open(simd, field, part.len());
                for (vector, limbs) in vectors.iter().zip(&limbs[group * 2 * GROUP..][..part.len()])
                {
                    add_product!(simd, sums, vector, |index| simd.splat(limbs[index] as i32));
                }
                cell.close(simd, sums);
            }
        }
        for (target, cell) in targets.iter_mut().zip(&mut cells) {
            for (value, sum) in target[start..].iter_mut().zip(cell.take(field)) {
                *value = field.subtract(value, &sum);
            }
        }
    }
}

#[inline(always)]
fn dots<S: Simd>(simd: S, field: &WordField, rows: &[&[u64]], vector: &[u64], out: &mut [u64]) {
    let mut limbs = vec![[Wide::default(); 6]; vector.len().div_ceil(LANES)];
    for (values, out) in vector.chunks(LANES).zip(&mut limbs) {
        prepared_lanes(field, values, out);
    }
    for (row, out) in rows.iter().zip(out) {
        let mut cell = Cell::default();
        for (limbs, row) in limbs.chunks(2 * GROUP).zip(row.chunks(2 * GROUP * LANES)) {
            let mut sums = cell.open(simd, field, limbs.len());
            for (limbs, part) in limbs.iter().zip(row.chunks(LANES)) {
                add_product!(simd, sums, halves(simd, part), |index| simd.load(&limbs[index]));
            }
            cell.close(simd, sums);
        }
        *out = field.reduce(cell.take(field).into_iter().map(u128::from).sum());
    }
}
