//! Gram–Schmidt orthogonalization in exact integers, after de Weger, "Solving exponential
//! Diophantine equations using lattice basis reduction algorithms".

use eliminant_arith::big::traits::{DivExact, One};
use eliminant_arith::{Context, Integer, Stop};

use crate::{Rows, dot};

pub struct Orthogonal<'a> {
    rows: &'a [Vec<Integer>],
    /// The Gram determinant of the first i rows; the squared length of b*ᵢ is a ratio of two.
    pub determinants: Vec<Integer>,
    /// μᵢⱼ times `determinants[j + 1]`.
    pub coordinates: Rows,
}

impl<'a> Orthogonal<'a> {
    /// The data of independent rows; `None` for dependent ones.
    pub fn new(rows: &'a [Vec<Integer>], context: &Context) -> Result<Option<Self>, Stop> {
        let mut data = Self { rows, determinants: vec![Integer::ONE], coordinates: Vec::new() };
        for row in rows {
            context.check()?;
            let coordinates = data.coordinates_of(row);
            let determinant = data.eliminate(dot(row, row), &coordinates, &coordinates);
            if determinant == 0u32 {
                return Ok(None);
            }
            data.determinants.push(determinant);
            data.coordinates.push(coordinates);
        }
        Ok(Some(data))
    }

    /// What `coordinates` would hold for a further row.
    pub fn coordinates_of(&self, vector: &[Integer]) -> Vec<Integer> {
        let mut own = Vec::new();
        for (row, coordinates) in self.rows.iter().zip(&self.coordinates) {
            own.push(self.eliminate(dot(vector, row), &own, coordinates));
        }
        own
    }

    fn eliminate(&self, product: Integer, left: &[Integer], right: &[Integer]) -> Integer {
        let steps = left.iter().zip(right).zip(self.determinants.windows(2));
        steps.fold(product, |value, ((left, right), pair)| {
            (value * &pair[1] - left * right).div_exact(&pair[0])
        })
    }
}
