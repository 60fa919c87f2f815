//! A run of F4 with everything left out that does not depend on the prime: no pairs, no
//! monomials, no rows that reduce to zero. After Traverso, "Gröbner trace algorithms".

use eliminant_arith::{Context, LinearAlgebra, Share};
use eliminant_poly::Polynomial;

use super::families::Placement;
use super::tails::{Place, Tails};
use crate::halt::Halt;
use crate::linear::Rank;
use crate::matrix::Matrix;
use crate::shapes::Element;
use crate::signature::Program;

/// A matrix that gave new elements.
pub struct Step {
    /// Its rows are independent. It is absent if the basis needs none of them.
    pub matrix: Option<Matrix>,
    pub new: Vec<Place>,
    /// Elements that no later step uses.
    pub released: Vec<Element>,
}

#[derive(Default)]
pub struct Trace {
    /// If signatures found the basis, this stands for all the rest.
    pub program: Option<Program>,
    /// The tails of the inputs start at this term.
    pub first_term: usize,
    pub steps: Vec<Step>,
    /// The matrix that reduces the tails of the basis.
    pub last: Option<Matrix>,
    pub basis: Vec<(Polynomial<()>, Placement)>,
}

impl Trace {
    /// Drops the steps that the basis does not depend on, as happens after an elimination.
    /// `elements` counts the inputs and all new elements.
    pub fn pruned(mut self, elements: Element) -> Self {
        let (mut needed, mut end) = (vec![false; elements as usize], elements as usize);
        let mark = |matrix: &Option<Matrix>, needed: &mut [bool]| {
            let rows = matrix.iter().flat_map(|matrix| matrix.reducers.iter().chain(&matrix.rows));
            rows.for_each(|row| needed[row.element as usize] = true);
        };
        mark(&self.last, &mut needed);
        for step in self.steps.iter_mut().rev() {
            let start = end - step.new.len();
            step.matrix.take_if(|_| !needed[start..end].contains(&true));
            mark(&step.matrix, &mut needed);
            end = start;
        }
        self
    }

    /// The [`Matrix::work`] of a replay.
    pub fn work(&self) -> u64 {
        let matrices = self.steps.iter().flat_map(|step| &step.matrix).chain(&self.last);
        matrices.map(Matrix::work).chain(self.program.iter().map(Program::work)).sum()
    }

    /// The basis of `inputs`, which have the monomials of the inputs that were traced.
    pub fn replay<F: LinearAlgebra>(
        &self,
        field: &F,
        inputs: &[Polynomial<F::Element>],
        context: &Context,
    ) -> Result<Vec<Polynomial<F::Element>>, Halt> {
        if let Some(program) = &self.program {
            return program.replay(field, inputs, context);
        }
        let mut tails = Tails::new(field, inputs, self.first_term, context);
        for Step { matrix, new, released } in &self.steps {
            match matrix {
                Some(matrix) => tails.adopt(tails.echelon(matrix, Rank::Unknown, 0)?.rows, new)?,
                None => tails.skip(new.len()),
            }
            tails.release(released);
        }
        self.basis_of(tails)
    }

    /// The basis, from tails that have been through all steps.
    pub fn basis_of<F: LinearAlgebra>(
        &self,
        tails: Tails<F>,
    ) -> Result<Vec<Polynomial<F::Element>>, Halt> {
        let (Some(matrix), field) = (&self.last, tails.field) else { return Ok(Vec::new()) };
        let rows = tails.into_remainders(matrix)?.into_iter().zip(&self.basis);
        let basis = rows.share(16, |(row, (shape, placement))| {
            let tail = placement.tail(&row.columns, &row.values)?;
            Ok(shape.with_coefficients([field.one()].into_iter().chain(tail).collect()))
        });
        basis.collect()
    }
}
