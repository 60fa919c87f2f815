//! Matrices whose rows are shifted copies of a few polynomials.

use eliminant_arith::{Integer, Integers, Ring};

/// A sparse matrix over Z, which acts on row vectors.
#[derive(Clone, Default)]
pub struct Matrix {
    pub width: usize,
    pub values: Vec<Integer>,
    /// The columns of each row, with the indices of their values.
    pub rows: Vec<Vec<(u32, u32)>>,
}

impl Matrix {
    pub fn new(height: usize, width: usize) -> Self {
        Self { width, values: Vec::new(), rows: vec![Vec::new(); height] }
    }

    /// Puts `values` into the rows from `first` on, each with its own columns after `offset`.
    pub fn place(
        &mut self,
        (first, offset): (usize, usize),
        values: &[Integer],
        columns: impl Iterator<Item = impl Iterator<Item = u32>>,
    ) {
        let start = self.values.len() as u32;
        self.values.extend_from_slice(values);
        for (row, columns) in self.rows[first..].iter_mut().zip(columns) {
            let entries = columns.zip(start..).zip(values).filter(|(_, value)| **value != 0u32);
            row.extend(entries.map(|((column, index), _)| (offset as u32 + column, index)));
        }
    }

    /// The matrix with one more row at the top.
    pub fn under(&self, row: &[Integer]) -> Self {
        let mut matrix = self.clone();
        matrix.rows.insert(0, Vec::new());
        matrix.place((0, 0), row, std::iter::once(0..row.len() as u32));
        matrix
    }

    /// The dense rows, with each value converted once.
    pub fn dense<T: Clone + Default>(&self, convert: impl FnMut(&Integer) -> T) -> Vec<Vec<T>> {
        let values: Vec<T> = self.values.iter().map(convert).collect();
        let dense = |entries: &Vec<(u32, u32)>| {
            let mut row = vec![T::default(); self.width];
            entries
                .iter()
                .for_each(|&(column, index)| row[column as usize] = values[index as usize].clone());
            row
        };
        self.rows.iter().map(dense).collect()
    }

    /// The combination of the rows with these factors.
    pub fn combine(&self, factors: &[Integer]) -> Vec<Integer> {
        let mut sums = vec![Default::default(); self.width];
        for (row, factor) in self.rows.iter().zip(factors).filter(|(_, factor)| **factor != 0u32) {
            for &(column, index) in row {
                Integers.accumulate(
                    &mut sums[column as usize],
                    factor,
                    &self.values[index as usize],
                );
            }
        }
        sums.iter_mut().map(|sum| Integers.take(sum)).collect()
    }

    /// `target` less that combination.
    pub fn residual(&self, target: &[Integer], factors: &[Integer]) -> Vec<Integer> {
        target.iter().zip(self.combine(factors)).map(|(value, product)| value - product).collect()
    }
}
