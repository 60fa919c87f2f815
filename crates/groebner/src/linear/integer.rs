//! Exact reduction over Q, on integers: a row keeps one denominator, which grows only when a
//! reducer's leading coefficient does not divide the entry that it clears.

use eliminant_arith::big::traits::{DivExact, DivRem, Gcd, One, SubMulAssign};
use eliminant_arith::{Context, Integer, Stop};
use rayon::prelude::*;

use super::SparseRow;
use super::frontier::Frontier;
use crate::matrix::{Matrix, Row};

/// A matrix over Z, whose elements lead with `leading` and not with one.
pub struct IntegerEliminator<'a> {
    pub matrix: &'a Matrix,
    pub leading: &'a [Integer],
    pub tails: &'a [Vec<Integer>],
    pub context: &'a Context,
}

impl IntegerEliminator<'_> {
    /// The remainder of each row, as numerators and a denominator.
    pub fn remainders(&self) -> Result<Vec<(SparseRow<Integer>, Integer)>, Stop> {
        let columns = self.matrix.columns();
        let scratch = || (vec![Integer::default(); columns], Frontier::new(columns));
        let rows = self.matrix.rows.par_iter();
        rows.map_init(scratch, |(values, frontier), row| self.reduce(row, values, frontier))
            .collect()
    }

    fn reduce(
        &self,
        row: &Row,
        values: &mut [Integer],
        frontier: &mut Frontier,
    ) -> Result<(SparseRow<Integer>, Integer), Stop> {
        let matrix = self.matrix;
        let entries = |row| {
            let (columns, values) = matrix.tail(row, self.tails);
            columns.iter().map(|&column| column as usize).zip(values)
        };
        let lead = row.lead().map(|column| (column as usize, &self.leading[row.element as usize]));
        for (column, value) in lead.into_iter().chain(entries(row)) {
            values[column].clone_from(value);
            frontier.insert(column);
        }
        let (mut remainder, mut denominator) = (SparseRow::default(), Integer::ONE);
        while let Some(column) = frontier.pop() {
            let value = std::mem::take(&mut values[column]);
            if value == 0u32 {
                continue;
            }
            let reducer = match matrix.reducer(column) {
                Ok(reducer) => reducer,
                Err(free) => {
                    remainder.columns.push(free as u32);
                    remainder.values.push(value);
                    continue;
                }
            };
            self.context.check()?;
            let leading = &self.leading[reducer.element as usize];
            let (mut multiplier, rest) = (&value).div_rem(leading);
            if rest != 0u32 {
                let common = Integer::from(leading.unsigned_abs_ref().gcd(rest.unsigned_abs_ref()));
                let scale = leading.div_exact(&common);
                frontier.iter().for_each(|column| values[column] *= &scale);
                remainder.values.iter_mut().for_each(|value| *value *= &scale);
                denominator *= scale;
                multiplier = value.div_exact(common);
            }
            for (column, entry) in entries(reducer) {
                values[column].sub_mul_assign(&multiplier, entry);
                frontier.insert(column);
            }
        }
        Ok((remainder, denominator))
    }
}
