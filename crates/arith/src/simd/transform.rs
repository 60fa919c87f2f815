//! The number-theoretic transform on doubles, for lengths that are powers of two from 64.
//!
//! Block j of a level holds the residue modulo xᵐ − w[j]², and splits into blocks 2j and 2j + 1 by
//! the root w[j]. The last three levels would mix the lanes of a vector, so 64 values are
//! transposed first and stay that way: the order of a spectrum matters to nobody.
//!
//! Roots are within p/2 of zero, so a product tolerates a factor up to 4p. The forward transform
//! keeps values within 3.5p, and the inverse within p.
#![allow(clippy::needless_range_loop)]

use super::LANES;
use super::floats::{FloatPrime, Floats, Modulo, float_kernel};

/// The shortest transform.
pub const LEAF: usize = LANES * LANES;

/// Eight values of a spectrum.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Line([f64; LANES]);

/// The roots of one direction, for transforms up to some length.
#[derive(Debug, Default)]
pub struct Roots {
    blocks: Vec<f64>,
    /// For each leaf, the roots of its last three levels, by lane.
    leaves: Vec<[Line; 7]>,
}

impl Roots {
    /// From w[0], …, w[length/2 − 1].
    pub fn new(mut roots: Vec<f64>) -> Self {
        let leaf = |leaf: usize| {
            [(1, 0), (2, 0), (2, 1), (4, 0), (4, 1), (4, 2), (4, 3)].map(|(stride, offset)| {
                Line(std::array::from_fn(|lane| roots[stride * (LANES * leaf + lane) + offset]))
            })
        };
        let leaves: Vec<_> = (0..2 * roots.len() / LEAF).map(leaf).collect();
        roots.truncate(4 * leaves.len());
        Self { blocks: roots, leaves }
    }

    pub fn length(&self) -> usize {
        LEAF * self.leaves.len()
    }

    /// The roots of a leaf's first three levels, and of its last three.
    #[inline(always)]
    fn of_leaf<S: Floats>(&self, simd: S, leaf: usize) -> [[S::Vector; 7]; 2] {
        let mut roots = [[simd.splat(0.0); 7]; 2];
        let blocks =
            [leaf, 2 * leaf, 2 * leaf + 1, 4 * leaf, 4 * leaf + 1, 4 * leaf + 2, 4 * leaf + 3];
        for index in 0..7 {
            roots[0][index] = simd.splat(self.blocks[blocks[index]]);
            roots[1][index] = simd.load(&self.leaves[leaf][index].0);
        }
        roots
    }

    #[inline(always)]
    fn of_block<S: Floats>(&self, simd: S, block: usize) -> [S::Vector; 3] {
        let roots = &self.blocks;
        [simd.splat(roots[block]), simd.splat(roots[2 * block]), simd.splat(roots[2 * block + 1])]
    }
}

#[inline(always)]
fn split<S: Floats>(
    modulo: Modulo<S>,
    values: &mut [S::Vector],
    low: usize,
    high: usize,
    root: S::Vector,
) {
    let product = modulo.multiply(values[high], root);
    (values[low], values[high]) =
        (modulo.simd.add(values[low], product), modulo.simd.subtract(values[low], product));
}

#[inline(always)]
fn join<S: Floats>(
    modulo: Modulo<S>,
    values: &mut [S::Vector],
    low: usize,
    high: usize,
    root: S::Vector,
) {
    let difference = modulo.simd.subtract(values[low], values[high]);
    (values[low], values[high]) =
        (modulo.simd.add(values[low], values[high]), modulo.multiply(difference, root));
}

/// The levels that split N values, with the roots of each level in turn.
#[inline(always)]
fn split_all<S: Floats, const N: usize>(
    modulo: Modulo<S>,
    values: &mut [S::Vector; N],
    roots: &[S::Vector],
) {
    for index in 0..if N == 4 { 1 } else { N / 2 } {
        values[index] = modulo.reduce(values[index]);
    }
    for level in 0..N.ilog2() {
        let (blocks, half) = (1 << level, N >> (level + 1));
        for pair in 0..N / 2 {
            let low = pair / half * 2 * half + pair % half;
            split(modulo, values, low, low + half, roots[blocks - 1 + pair / half]);
        }
    }
}

#[inline(always)]
fn join_all<S: Floats, const N: usize>(
    modulo: Modulo<S>,
    values: &mut [S::Vector; N],
    roots: &[S::Vector],
) {
    for step in 0..N.ilog2() {
        let (blocks, half) = (N >> (step + 1), 1 << step);
        for pair in 0..N / 2 {
            let low = pair / half * 2 * half + pair % half;
            join(modulo, values, low, low + half, roots[blocks - 1 + pair / half]);
            if step > 0 || N == 2 {
                values[low] = modulo.reduce(values[low]);
            }
        }
    }
}

/// Splits or joins a block N ways.
#[inline(always)]
fn pass<S: Floats, const N: usize, const FORWARD: bool>(
    modulo: Modulo<S>,
    lines: &mut [Line],
    roots: &[S::Vector],
) {
    let (simd, stride) = (modulo.simd, lines.len() / N);
    for start in 0..stride {
        let mut values = [roots[0]; N];
        for index in 0..N {
            values[index] = simd.load(&lines[start + index * stride].0);
        }
        if FORWARD {
            split_all(modulo, &mut values, roots)
        } else {
            join_all(modulo, &mut values, roots)
        }
        for index in 0..N {
            simd.store(&mut lines[start + index * stride].0, values[index]);
        }
    }
}

#[inline(always)]
fn leaf<S: Floats, const FORWARD: bool>(
    modulo: Modulo<S>,
    lines: &mut [Line],
    roots: &Roots,
    index: usize,
) {
    let (simd, lines) = (modulo.simd, &mut lines[index * LANES..][..LANES]);
    let [first, last] = roots.of_leaf(simd, index);
    let mut values = [first[0]; LANES];
    for line in 0..LANES {
        values[line] = simd.load(&lines[line].0);
    }
    if FORWARD {
        split_all(modulo, &mut values, &first)
    } else {
        join_all(modulo, &mut values, &last)
    }
    values = simd.transpose(values);
    if FORWARD {
        split_all(modulo, &mut values, &last)
    } else {
        join_all(modulo, &mut values, &first)
    }
    for line in 0..LANES {
        simd.store(&mut lines[line].0, values[line]);
    }
}

float_kernel! {
    /// The spectrum of words below 2⁵⁰, of which there are at most `length`.
    pub fn forward<'a>(simd, prime: FloatPrime, roots: &'a Roots, words: &'a [u64], length: usize) -> Vec<Line> {
        let (modulo, leaves) = (Modulo::new(simd, prime), length / LEAF);
        let mut lines = Vec::with_capacity(length / LANES);
        for part in words.chunks(LANES) {
            lines.push(Line(simd.lanes(modulo.reduce(simd.load_words(part)))));
        }
        lines.resize(length / LANES, Line::default());
        let top = leaves.ilog2() / 2;
        if leaves.ilog2() % 2 == 1 {
            pass::<S, 2, true>(modulo, &mut lines, &[simd.splat(1.0)]);
        }
        // Depth first, so that a block is finished while it is in the cache.
        for index in 0..leaves {
            for shift in (1..=top.min(index.trailing_zeros() / 2)).rev().map(|level| 2 * level) {
                let block = &mut lines[index * LANES..][..LANES << shift];
                pass::<S, 4, true>(modulo, block, &roots.of_block(simd, index >> shift));
            }
            leaf::<S, true>(modulo, &mut lines, roots, index);
        }
        lines
    }
}

float_kernel! {
    /// The words whose spectrum is the sum of the products, times `scale` and the length.
    pub fn inverse<'a>(simd, prime: FloatPrime, roots: &'a Roots, pairs: &'a [[&'a [Line]; 2]], scale: f64) -> Vec<u64> {
        let (modulo, leaves) = (Modulo::new(simd, prime), pairs[0][0].len() / LANES);
        let (mut lines, top) = (Vec::with_capacity(leaves * LANES), leaves.ilog2() / 2);
        for index in 0..leaves {
            for sum in products(modulo, pairs, index) {
                lines.push(Line(simd.lanes(sum)));
            }
            leaf::<S, false>(modulo, &mut lines, roots, index);
            for shift in (1..=top.min(index.trailing_ones() / 2)).map(|level| 2 * level) {
                let block = &mut lines[(index >> shift << shift) * LANES..];
                pass::<S, 4, false>(modulo, block, &roots.of_block(simd, index >> shift));
            }
        }
        if leaves.ilog2() % 2 == 1 {
            pass::<S, 2, false>(modulo, &mut lines, &[simd.splat(1.0)]);
        }
        let mut words = vec![0; leaves * LEAF];
        for (words, line) in words.as_chunks_mut::<LANES>().0.iter_mut().zip(&lines) {
            modulo.store(words, modulo.multiply(simd.load(&line.0), simd.splat(scale)));
        }
        words
    }
}

/// The sum of the products in one leaf.
#[inline(always)]
fn products<S: Floats>(
    modulo: Modulo<S>,
    pairs: &[[&[Line]; 2]],
    leaf: usize,
) -> [S::Vector; LANES] {
    let simd = modulo.simd;
    let mut sums = [simd.splat(0.0); LANES];
    for pairs in pairs.chunks(7) {
        for [left, right] in pairs {
            let (left, right) = (&left[leaf * LANES..][..LANES], &right[leaf * LANES..][..LANES]);
            for line in 0..LANES {
                let product = modulo
                    .multiply(modulo.reduce(simd.load(&left[line].0)), simd.load(&right[line].0));
                sums[line] = simd.add(sums[line], product);
            }
        }
        for line in 0..LANES {
            sums[line] = modulo.reduce(sums[line]);
        }
    }
    sums
}
