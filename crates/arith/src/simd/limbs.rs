//! Exact sums of products of long numbers, in eight lanes: the kernels of primes above 2⁶⁴.
//!
//! A number is cut into limbs of 51 bits, held in doubles. Two fused multiply-adds give the high and
//! the low half of a product of limbs, each in the mantissa of a double with a fixed exponent, so
//! their bit patterns can be summed as integers. Nothing is reduced until a sum is read. After
//! Emmart, Zheng and Weems, "Faster modular exponentiation using double precision floating point
//! arithmetic on the GPU".
#![allow(clippy::needless_range_loop)]

use super::floats::{FloatKernel, Floats, LIMB_BITS, LIMB_MASK};
use super::{Instructions, LANES, prefetch_line};
use crate::Reducers;

/// A sum with this is rounded to a multiple of 2⁵¹.
const HIGH: f64 = (1u128 << 103) as f64;
/// A sum with this, of what that rounding lost, is exact.
const LOW: f64 = (3u64 << 51) as f64;
/// A product adds under 2⁵⁵ to a column, so twice this many fit between two carries.
const PORTION: usize = 120;
/// Reducers, or sources of a dense product, that are prepared together.
const GROUP: usize = 8;
/// Cells of a column that are served together.
const CELLS: usize = 4;
/// Cells of a dense row that are filled together.
const STRIP: usize = 8;

/// The limbs of a number, from the least.
type Limbs = [u64; LANES];

/// The limbs of the first eight values, or of all that there are and then of zeros.
#[inline(always)]
fn load<S: Floats, const L: usize>(simd: S, values: &[Limbs]) -> [S::Vector; L] {
    let (mut rows, mut limbs) = ([simd.splat(0.0); LANES], [simd.splat(0.0); L]);
    for lane in 0..LANES {
        rows[lane] = simd.load_words(values.get(lane).unwrap_or(&[0; LANES]));
    }
    limbs.copy_from_slice(&simd.transpose(rows)[..L]);
    limbs
}

/// Eight sums, each in `N` columns of 51 bits that are not carried yet.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct Cell<const N: usize> {
    /// Each exponent has been added to a column once for each of these.
    products: u32,
    deposits: u32,
    is_used: bool,
    columns: [Column; N],
}

/// Integers, as the bit patterns of doubles.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Column([f64; LANES]);

impl<const N: usize> Default for Cell<N> {
    fn default() -> Self {
        Self { products: 0, deposits: 0, is_used: false, columns: [Column([0.0; LANES]); N] }
    }
}

impl<const N: usize> Cell<N> {
    /// Whether the sums must be taken before the next deposit.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.deposits >= 64
    }

    /// Adds limbs to a lane, from the column `first` up.
    #[inline]
    pub fn deposit(&mut self, lane: usize, first: usize, limbs: &[u64]) {
        (self.deposits, self.is_used) = (self.deposits + 1, true);
        for (column, &limb) in self.columns[first..].iter_mut().zip(limbs) {
            column.0[lane] = f64::from_bits(column.0[lane].to_bits().wrapping_add(limb));
        }
    }

    /// Removes the exponents, and leaves 51 bits in each column but the last.
    #[inline(always)]
    fn carry<const L: usize>(&mut self) {
        let (last, mut carries) = ((2 * L).min(N - 1), [0i64; LANES]);
        let terms = |column: usize| column.min((2 * L).saturating_sub(column)) as u64;
        for index in 0..=last {
            let once = (terms(index).wrapping_mul(HIGH.to_bits()))
                .wrapping_add(terms(index + 1).wrapping_mul(LOW.to_bits()));
            let (bias, mask) = (
                once.wrapping_mul(self.products.into()),
                if index < last { LIMB_MASK } else { u64::MAX },
            );
            for (value, carry) in self.columns[index].0.iter_mut().zip(&mut carries) {
                let total = value.to_bits().wrapping_sub(bias) as i64 + *carry;
                (*value, *carry) = (f64::from_bits(total as u64 & mask), total >> LIMB_BITS);
            }
        }
        self.products = 0;
    }

    /// The carried columns, of which those up to 2L count; `None` if nothing was added. The cell
    /// is left zero.
    #[inline(always)]
    pub fn take<const L: usize>(&mut self) -> Option<[[u64; LANES]; N]> {
        if !std::mem::take(&mut self.is_used) {
            return None;
        }
        self.carry::<L>();
        self.deposits = 0;
        let mut columns = [[0; LANES]; N];
        for index in 0..=(2 * L).min(N - 1) {
            columns[index] = std::mem::take(&mut self.columns[index].0).map(f64::to_bits);
        }
        Some(columns)
    }

    #[inline(never)]
    #[cold]
    fn make_room<const L: usize>(&mut self) {
        self.carry::<L>();
    }

    /// Adds the products of vectors with as many other factors, at most a portion. It goes one pair
    /// of limbs at a time, whose two sums stay in registers.
    #[inline(always)]
    fn add_products<S: Floats, T, const L: usize>(
        &mut self,
        simd: S,
        vectors: &[[S::Vector; L]],
        others: &[[T; L]],
        vector_of: impl Fn(&T) -> S::Vector,
    ) {
        if self.products as usize > PORTION {
            self.make_room::<L>();
        }
        (self.products, self.is_used) = (self.products + others.len() as u32, true);
        let mut lows = simd.load(&self.columns[0].0);
        for column in 0..2 * L - 1 {
            let mut highs = simd.load(&self.columns[column + 1].0);
            for first in (column + 1).saturating_sub(L)..L.min(column + 1) {
                for (vector, other) in vectors.iter().zip(others) {
                    let (left, right) = (vector[first], vector_of(&other[column - first]));
                    let high = simd.fused(left, right, simd.splat(HIGH));
                    let low = simd.fused(left, right, simd.subtract(simd.splat(HIGH + LOW), high));
                    (lows, highs) = (simd.add_bits(lows, low), simd.add_bits(highs, high));
                }
            }
            simd.store(&mut self.columns[column].0, lows);
            lows = highs;
        }
        simd.store(&mut self.columns[2 * L - 1].0, lows);
    }

    #[inline(always)]
    fn add_multiples<S: Floats, const L: usize>(
        &mut self,
        simd: S,
        vectors: &[[S::Vector; L]],
        numbers: &[[f64; L]],
    ) {
        self.add_products(
            simd,
            vectors,
            numbers,
            #[inline(always)]
            |&limb| simd.splat(limb),
        );
    }
}

#[inline(always)]
fn doubles<const L: usize>(value: &Limbs) -> [f64; L] {
    let mut limbs = [0.0; L];
    for index in 0..L {
        limbs[index] = value[index] as i64 as f64;
    }
    limbs
}

/// Work for the kernels.
pub enum Job<'a, 'b, const N: usize> {
    /// Adds multiples of the reducers to a block with so many cells in a column.
    Scatter(&'a mut [Cell<N>], usize, &'a Reducers<'a, Limbs>),
    /// Hands `finish` each cell of a matrix product, with the part of the target that it is for.
    Combine {
        targets: &'a mut [&'b mut [Limbs]],
        sources: &'a [&'a [Limbs]],
        multipliers: &'a [Limbs],
        finish: &'a dyn Fn(&mut Cell<N>, &mut [Limbs]),
    },
    /// Hands `finish` a cell for each row, whose lanes add up to its product with the vector.
    Dots { rows: &'a [&'a [Limbs]], vector: &'a [Limbs], finish: &'a mut dyn FnMut(&mut Cell<N>) },
}

struct Kernel<'a, 'b, const L: usize, const N: usize>(Job<'a, 'b, N>);

impl<const N: usize> Job<'_, '_, N> {
    /// Runs on numbers of `L` limbs.
    pub fn run<const L: usize>(self, instructions: Instructions) {
        instructions.run_floats(Kernel::<L, N>(self));
    }
}

impl<const L: usize, const N: usize> FloatKernel for Kernel<'_, '_, L, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Floats>(self, simd: S) {
        match self.0 {
            Job::Scatter(block, width, reducers) => {
                scatter::<S, L, N>(simd, block, width, reducers)
            }
            Job::Combine { targets, sources, multipliers, finish } => {
                combine::<S, L, N>(simd, targets, sources, multipliers, finish)
            }
            Job::Dots { rows, vector, finish } => dots::<S, L, N>(simd, rows, vector, finish),
        }
    }
}

#[inline(always)]
fn scatter<S: Floats, const L: usize, const N: usize>(
    simd: S,
    block: &mut [Cell<N>],
    width: usize,
    &Reducers { columns, first_column, rows, offset, multipliers }: &Reducers<Limbs>,
) {
    let (mut vectors, mut numbers) = ([[[simd.splat(0.0); L]; GROUP]; CELLS], [[0.0; L]; GROUP]);
    for first in (0..width).step_by(CELLS) {
        let cells = CELLS.min(width - first);
        for (rows, multipliers) in rows.chunks(GROUP).zip(multipliers.chunks(GROUP * width * LANES))
        {
            for cell in 0..cells {
                for row in 0..rows.len() {
                    let start = (row * width + first + cell) * LANES;
                    vectors[cell][row] = load(simd, &multipliers[start..start + LANES]);
                }
            }
            for (index, &column) in columns.iter().enumerate() {
                for (number, row) in numbers.iter_mut().zip(rows) {
                    *number = doubles(&row[offset + index]);
                }
                let start = (column - first_column) as usize * width + first;
                for (cell, vectors) in block[start..start + cells].iter_mut().zip(&vectors) {
                    cell.add_multiples(simd, vectors, &numbers[..rows.len()]);
                }
            }
        }
    }
}

#[inline(always)]
fn combine<S: Floats, const L: usize, const N: usize>(
    simd: S,
    targets: &mut [&mut [Limbs]],
    sources: &[&[Limbs]],
    multipliers: &[Limbs],
    finish: &dyn Fn(&mut Cell<N>, &mut [Limbs]),
) {
    let length = targets.first().map_or(0, |target| target.len());
    let numbers: Vec<[f64; L]> = multipliers.iter().map(doubles).collect();
    let mut cells = vec![Cell::<N>::default(); targets.len() * STRIP.min(length.div_ceil(LANES))];
    let mut vectors = [[simd.splat(0.0); L]; 2 * GROUP];
    for strip in (0..length).step_by(STRIP * LANES) {
        let starts = (strip..length.min(strip + STRIP * LANES)).step_by(LANES);
        for (group, part) in sources.chunks(2 * GROUP).enumerate() {
            for (start, cells) in starts.clone().zip(cells.chunks_mut(targets.len())) {
                for (vector, source) in vectors.iter_mut().zip(part) {
                    *vector = load(simd, &source[start..length]);
                }
                for (target, cell) in cells.iter_mut().enumerate() {
                    let first = target * sources.len() + group * 2 * GROUP;
                    cell.add_multiples(simd, &vectors, &numbers[first..first + part.len()]);
                }
            }
        }
        for (start, cells) in starts.zip(cells.chunks_mut(targets.len())) {
            for (target, cell) in targets.iter_mut().zip(cells) {
                finish(cell, &mut target[start..length.min(start + LANES)]);
            }
        }
    }
}

#[inline(always)]
fn dots<S: Floats, const L: usize, const N: usize>(
    simd: S,
    rows: &[&[Limbs]],
    vector: &[Limbs],
    finish: &mut dyn FnMut(&mut Cell<N>),
) {
    let (mut vectors, mut cell) =
        (Vec::with_capacity(vector.len().div_ceil(LANES)), Cell::default());
    for part in vector.chunks(LANES) {
        vectors.push(load::<S, L>(simd, part));
    }
    let mut own = [[simd.splat(0.0); L]; 2 * GROUP];
    for row in rows {
        for (vectors, row) in vectors.chunks(2 * GROUP).zip(row.chunks(2 * GROUP * LANES)) {
            for (own, part) in own.iter_mut().zip(row.chunks(LANES)) {
                (0..LANES).for_each(|lane| {
                    prefetch_line(part.as_ptr().wrapping_add(2 * GROUP * LANES + lane))
                });
                *own = load(simd, part);
            }
            cell.add_products(
                simd,
                &own,
                vectors,
                #[inline(always)]
                |&limbs| limbs,
            );
        }
        finish(&mut cell);
    }
}
