//! The fast rung: a basis of machine-size integers, held exactly in doubles.

use eliminant_arith::Scaled;
use eliminant_arith::simd::{Instructions, LANES, real};

use crate::lll::Rung;

/// Entries of this many bits leave room for the sums of a size reduction.
pub const ENTRY_BITS: u64 = 40;

/// Doubles hold every integer below this.
const EXACT_BELOW: f64 = 9e15;

pub struct Doubles {
    instructions: Instructions,
    /// By their first index, which `order` maps to.
    rows: Vec<Vec<f64>>,
    order: Vec<usize>,
    /// Inner products by first index; not a number where they are not known.
    gram: Vec<f64>,
}

impl Doubles {
    pub fn new(mut rows: Vec<Vec<f64>>) -> Self {
        rows.iter_mut().for_each(|row| row.resize(row.len().next_multiple_of(LANES), 0.0));
        let (order, gram) = ((0..rows.len()).collect(), vec![f64::NAN; rows.len() * rows.len()]);
        Self { instructions: Instructions::best(), rows, order, gram }
    }

    /// A row less multiples of others, where the sums outgrow a double but the result may not.
    fn long_difference(&self, index: usize, multiples: &[(usize, f64)]) -> Option<Vec<f64>> {
        let mut sums: Vec<i128> =
            self.rows[index].iter().map(|&value| (value as i64).into()).collect();
        for &(other, multiple) in multiples {
            for (sum, &value) in sums.iter_mut().zip(&self.rows[self.order[other]]) {
                *sum = sum.wrapping_sub(i128::from(multiple as i64) * i128::from(value as i64));
            }
        }
        sums.into_iter()
            .map(|sum| Some(sum as f64).filter(|value| value.abs() < EXACT_BELOW))
            .collect()
    }

    /// The rows, with some zeros at their ends.
    pub fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.order.iter().map(|&index| &self.rows[index][..])
    }
}

impl Rung for Doubles {
    type Float = f64;

    fn len(&self) -> usize {
        self.order.len()
    }

    #[inline]
    fn gram(&mut self, row: usize, other: usize) -> f64 {
        let (left, right, count) = (self.order[row], self.order[other], self.rows.len());
        if self.gram[left * count + right].is_nan() {
            let product = real::dot(self.instructions, &self.rows[left], &self.rows[right]);
            (self.gram[left * count + right], self.gram[right * count + left]) = (product, product);
        }
        self.gram[left * count + right]
    }

    fn subtract(&mut self, row: usize, multiples: &[(usize, f64)]) -> bool {
        let own = self.gram(row, row).sqrt();
        let reach = multiples
            .iter()
            .map(|&(other, multiple)| multiple.abs() * self.gram(other, other).sqrt());
        let (reach, index, count) = (own + reach.sum::<f64>(), self.order[row], self.rows.len());
        if reach < EXACT_BELOW {
            let mut target = std::mem::take(&mut self.rows[index]);
            for &(other, multiple) in multiples {
                real::subtract_multiple(
                    self.instructions,
                    &mut target,
                    multiple,
                    &self.rows[self.order[other]],
                );
            }
            self.rows[index] = target;
        } else if let Some(target) = self.long_difference(index, multiples).filter(|_| reach < 1e37)
        {
            self.rows[index] = target;
        } else {
            return false;
        }
        self.gram[index * count..][..count].fill(f64::NAN);
        self.gram[index..].iter_mut().step_by(count).for_each(|product| *product = f64::NAN);
        true
    }

    fn lift(&mut self, row: usize, place: usize) {
        self.order[place..=row].rotate_right(1);
    }

    fn remove(&mut self, row: usize) {
        self.order.remove(row);
    }

    #[inline]
    fn less_dot(&self, value: f64, left: &[f64], right: &[f64]) -> f64 {
        // The last of `right` was only just stored, and a vector load would have to wait for it.
        let split = left.len().saturating_sub(4) / LANES * LANES;
        let head =
            if split > 0 { real::dot(self.instructions, &left[..split], right) } else { 0.0 };
        left[split..]
            .iter()
            .zip(&right[split..])
            .fold(value - head, |rest, (left, right)| rest - left * right)
    }

    #[inline]
    fn less_product(&self, value: f64, left: &f64, right: &f64) -> f64 {
        value - left * right
    }

    #[inline]
    fn subtract_multiple(&self, target: &mut [f64], factor: &f64, source: &[f64]) {
        real::subtract_multiple(self.instructions, target, *factor, source);
    }

    #[inline]
    fn divide(&self, left: &f64, right: &f64) -> f64 {
        left / right
    }

    #[inline]
    fn round(&self, value: &f64) -> Option<f64> {
        (value.abs() > 0.5).then(|| (value + 0.5f64.copysign(*value)) as i64 as f64)
    }

    #[inline]
    fn approximate(value: &f64) -> Scaled {
        (*value).into()
    }

    fn largest(values: &[f64]) -> Scaled {
        f64::from_bits(values.iter().map(|value| value.abs().to_bits()).max().unwrap_or(0)).into()
    }
}
