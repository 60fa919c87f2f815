//! Loops on tensors of doubles, in a form that the compiler turns into vector instructions. They use
//! no fused operations, so every processor gets the same bits.

use eliminant_arith::simd::{Instructions, LANES};

use super::mask::Mask;

type Lanes = [f64; LANES];

/// A linear map on one axis of a tensor.
pub struct Matrix {
    inputs: usize,
    outputs: usize,
    /// For each eight outputs, their weights for each input.
    weights: Vec<Lanes>,
}

impl Matrix {
    pub fn new(rows: &[Vec<f64>]) -> Self {
        let (inputs, outputs) = (rows[0].len(), rows.len());
        let lanes = |rows: &[Vec<f64>], input: usize| {
            std::array::from_fn(|lane| rows.get(lane).map_or(0.0, |row| row[input]))
        };
        let weights =
            rows.chunks(LANES).flat_map(|rows| (0..inputs).map(move |input| lanes(rows, input)));
        Self { inputs, outputs, weights: weights.collect() }
    }

    /// Maps the first axis, which becomes the last. Doing so to each axis restores their order.
    pub fn apply(&self, tensor: &[f64]) -> Vec<f64> {
        let rest = tensor.len() / self.inputs;
        // Whole vectors are stored, and later ones overwrite the lanes that are too many.
        let mut result = vec![0.0; rest * self.outputs + LANES];
        Instructions::best().vectorize(
            #[inline(always)]
            || {
                let whole = rest - rest % 4;
                for first in (0..whole).step_by(4) {
                    self.map_lines::<4>(tensor, rest, first, &mut result);
                }
                for first in whole..rest {
                    self.map_lines::<1>(tensor, rest, first, &mut result);
                }
            },
        );
        result.truncate(rest * self.outputs);
        result
    }

    /// Several lines at once share their weights, and their sums do not wait for each other.
    #[inline(always)]
    fn map_lines<const COUNT: usize>(
        &self,
        tensor: &[f64],
        rest: usize,
        first: usize,
        result: &mut [f64],
    ) {
        for group in (0..self.outputs.div_ceil(LANES)).rev() {
            let weights = &self.weights[group * self.inputs..][..self.inputs];
            let mut sums = [[0.0; LANES]; COUNT];
            for (input, weights) in weights.iter().enumerate() {
                let values = &tensor[input * rest + first..][..COUNT];
                for line in 0..COUNT {
                    for lane in 0..LANES {
                        sums[line][lane] += weights[lane] * values[line];
                    }
                }
            }
            for (line, sums) in sums.iter().enumerate() {
                result[(first + line) * self.outputs + group * LANES..][..LANES]
                    .copy_from_slice(sums);
            }
        }
    }
}

/// Integers with the order of the doubles, whose extremes the compiler vectorizes; and back.
#[inline(always)]
fn ordered(bits: i64) -> i64 {
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}

#[inline(always)]
fn extremes_of(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let (mut least, mut greatest) = (i64::MAX, i64::MIN);
    for value in values {
        let key = ordered(value.to_bits() as i64);
        (least, greatest) = (least.min(key), greatest.max(key));
    }
    [least, greatest].map(|key| f64::from_bits(ordered(key) as u64))
}

/// The least and the greatest of some values.
pub fn extremes(values: &[f64]) -> [f64; 2] {
    Instructions::best().vectorize(
        #[inline(always)]
        || extremes_of(values.iter().copied()),
    )
}

/// The extremes of the second differences at a stride, each times its weight.
pub fn bends(values: &[f64], stride: usize, weights: &[f64]) -> [f64; 2] {
    Instructions::best().vectorize(
        #[inline(always)]
        || {
            let triples = values.iter().zip(&values[stride..]).zip(&values[2 * stride..]);
            extremes_of(
                triples.zip(weights).map(|(((first, middle), last), weight)| {
                    (first + last - 2.0 * middle) * weight
                }),
            )
        },
    )
}

/// The values above `high`, and those below `low`.
pub fn outside(values: &[f64], [low, high]: [f64; 2]) -> [Mask; 2] {
    Instructions::best().vectorize(
        #[inline(always)]
        || {
            let mut masks = [Mask::default(); 2];
            for (word, values) in values.as_chunks::<64>().0.iter().enumerate() {
                let (mut above, mut below) = (0, 0);
                for (bit, &value) in values.iter().enumerate() {
                    above |= u64::from(value > high) << bit;
                    below |= u64::from(value < low) << bit;
                }
                (masks[0].0[word], masks[1].0[word]) = (above, below);
            }
            masks
        },
    )
}
