//! GF(2), with a bit for each row of a block: one word serves 64 rows.

use crate::simd::Instructions;
use crate::{Field, Integer, LinearAlgebra, Random, Reducers, Ring};

const ROWS: usize = u64::BITS as usize;
/// Cells of a column that are served together.
const CELLS: usize = 4;

/// The field with the elements 0 and 1.
#[derive(Clone, Copy, Debug)]
pub struct BinaryField;

impl Ring for BinaryField {
    type Element = u8;
    type Sum = u8;

    #[inline]
    fn accumulate(&self, sum: &mut u8, left: &u8, right: &u8) {
        *sum ^= left & right;
    }

    #[inline]
    fn take(&self, sum: &mut u8) -> u8 {
        std::mem::take(sum)
    }

    fn integer(&self, value: &Integer) -> u8 {
        crate::big::residue(value, 2) as u8
    }

    #[inline]
    fn one(&self) -> u8 {
        1
    }

    #[inline]
    fn add(&self, left: &u8, right: &u8) -> u8 {
        left ^ right
    }

    #[inline]
    fn negate(&self, value: &u8) -> u8 {
        *value
    }

    #[inline]
    fn multiply(&self, left: &u8, right: &u8) -> u8 {
        left & right
    }
}

impl Field for BinaryField {
    fn inverse(&self, _: &u8) -> u8 {
        1
    }
}

/// The product moves the low bit of each byte into the top byte.
#[inline]
fn packed(values: &[u8]) -> u64 {
    let byte =
        |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    values.as_chunks().0.iter().rfold(0, |word, bytes| word << 8 | byte(bytes))
}

impl LinearAlgebra for BinaryField {
    type Cell = u64;

    const ROWS_PER_CELL: usize = ROWS;
    const KERNEL_SPEEDUP: usize = 256;

    fn entropy(&self) -> f64 {
        1.0
    }

    #[inline]
    fn random(&self, random: &mut Random) -> u8 {
        random.bool().into()
    }

    #[inline]
    fn deposit(&self, cells: &mut [u64], row: usize, value: &u8) {
        cells[row / ROWS] ^= u64::from(*value) << (row % ROWS);
    }

    fn absorb(&self, cells: &mut [u64], others: &mut [u64]) {
        cells.iter_mut().zip(others).for_each(|(cell, other)| *cell ^= std::mem::take(other));
    }

    fn drain(&self, cells: &mut [u64], values: &mut [u8]) {
        const ONES: u64 = u64::MAX / 255;
        for (cell, values) in cells.iter_mut().zip(values.chunks_mut(ROWS)) {
            for (byte, out) in
                std::mem::take(cell).to_le_bytes().into_iter().zip(values.as_chunks_mut().0)
            {
                // Each byte keeps a bit of its own, and the sum carries that to its top.
                let kept = (u64::from(byte) * ONES) & 0x8040_2010_0804_0201;
                *out = ((kept + 0x7f * ONES) >> 7 & ONES).to_le_bytes();
            }
        }
    }

    fn scatter(&self, block: &mut [u64], width: usize, reducers: &Reducers<u8>) {
        let Reducers { columns, first_column, rows, offset, multipliers } = *reducers;
        for (row, multipliers) in rows.iter().zip(multipliers.chunks(width * ROWS)) {
            for (group, part) in multipliers.chunks(CELLS * ROWS).enumerate() {
                let (mut masks, cells) = ([0; CELLS], part.len() / ROWS);
                masks
                    .iter_mut()
                    .zip(part.chunks(ROWS))
                    .for_each(|(mask, rows)| *mask = packed(rows));
                for (&column, &value) in columns.iter().zip(&row[offset..]) {
                    let start = (column - first_column) as usize * width + group * CELLS;
                    let all = u64::from(value).wrapping_neg();
                    // Past the last cell the masks are zero, and whole groups are the faster.
                    match block[start..].first_chunk_mut::<CELLS>() {
                        Some(group) => {
                            *group = std::array::from_fn(|cell| group[cell] ^ masks[cell] & all)
                        }
                        None => {
                            (0..cells).for_each(|cell| block[start + cell] ^= masks[cell] & all)
                        }
                    }
                }
            }
        }
    }

    fn combine(&self, targets: &mut [&mut [u8]], sources: &[&[u8]], multipliers: &[u8]) {
        Instructions::best().vectorize(
            #[inline(always)]
            || {
                for (index, source) in sources.iter().enumerate() {
                    for (target, multipliers) in
                        targets.iter_mut().zip(multipliers.chunks(sources.len()))
                    {
                        if multipliers[index] != 0 {
                            for (value, other) in target.iter_mut().zip(*source) {
                                *value ^= other;
                            }
                        }
                    }
                }
            },
        );
    }
}
