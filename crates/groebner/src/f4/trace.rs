//! A run of F4 with everything left out that does not depend on the prime: no pairs, no
//! monomials, no rows that reduce to zero. After Traverso, "Gröbner trace algorithms".

use eliminant_arith::{Context, Share};
use eliminant_poly::Polynomial;

use super::families::Placement;
use crate::halt::Halt;
use crate::linear::{Eliminator, Rank, Workspace};
use crate::matrix::Matrix;
use crate::shapes::Element;
use eliminant_arith::LinearAlgebra;

/// A round that found new elements.
pub struct Step {
    /// Its rows are independent. It is absent if the basis needs none of them.
    pub matrix: Option<Matrix>,
    /// The leading column and the placement of each new element.
    pub new: Vec<(u32, Placement)>,
    /// Elements that no later step uses.
    pub released: Vec<Element>,
}

#[derive(Default)]
pub struct Trace {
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
        self.steps.iter().flat_map(|step| &step.matrix).chain(&self.last).map(Matrix::work).sum()
    }

    /// The basis of `inputs`, which have the monomials of the inputs that were traced.
    pub fn replay<F: LinearAlgebra>(
        &self,
        field: &F,
        inputs: &[Polynomial<F::Element>],
        context: &Context,
    ) -> Result<Vec<Polynomial<F::Element>>, Halt> {
        let tail =
            |input: &Polynomial<F::Element>| input.coefficients()[self.first_term..].to_vec();
        let mut tails: Vec<Vec<F::Element>> = inputs.iter().map(tail).collect();
        let (mut workspace, mut random) = (Workspace::default(), context.random(0));
        for Step { matrix, new, released } in &self.steps {
            let Some(matrix) = matrix else {
                tails.resize(tails.len() + new.len(), Vec::new());
                continue;
            };
            let eliminator = Eliminator { field, matrix, tails: &tails, context };
            let rows = eliminator.echelon(Rank::Unknown, &mut workspace, &mut random)?.rows;
            if !rows.iter().map(|row| row.columns[0]).eq(new.iter().map(|(lead, _)| *lead)) {
                return Err(Halt::Diverged);
            }
            let placed = rows.into_iter().zip(new);
            let placed = placed
                .share(16, |(row, (_, place))| place.tail(&row.columns[1..], &row.values[1..]));
            tails.extend(placed.collect::<Result<Vec<_>, Halt>>()?);
            if !field.accepts(&tails[tails.len() - new.len()..]) {
                return Err(Halt::Diverged);
            }
            released.iter().for_each(|&element| tails[element as usize] = Vec::new());
        }
        let Some(matrix) = &self.last else { return Ok(Vec::new()) };
        let rows =
            Eliminator { field, matrix, tails: &tails, context }.remainders(&mut workspace)?;
        drop(tails);
        let basis = rows.into_iter().zip(&self.basis).share(16, |(row, (shape, placement))| {
            let tail = placement.tail(&row.columns, &row.values)?;
            Ok(shape.with_coefficients([field.one()].into_iter().chain(tail).collect()))
        });
        basis.collect()
    }
}
