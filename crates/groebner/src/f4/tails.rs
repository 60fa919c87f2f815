//! The coefficients of a run in one field. Those of several fields can share all the rest.

use std::sync::Mutex;

use eliminant_arith::{Context, LinearAlgebra, Share};
use eliminant_poly::Polynomial;

use super::families::Placement;
use crate::halt::Halt;
use crate::linear::{Echelon, Eliminator, Rank, SparseRow, Workspace};
use crate::matrix::Matrix;
use crate::shapes::Element;

/// The leading column of a new element, and where its tail goes.
pub type Place = (u32, Placement);

pub struct Tails<'a, F: LinearAlgebra> {
    pub field: &'a F,
    context: &'a Context,
    tails: Vec<Vec<F::Element>>,
    /// Those that no matrix is using.
    workspaces: Mutex<Vec<Workspace<F>>>,
}

impl<'a, F: LinearAlgebra> Tails<'a, F> {
    /// The terms of the inputs from `first` on.
    pub fn new(
        field: &'a F,
        inputs: &[Polynomial<F::Element>],
        first: usize,
        context: &'a Context,
    ) -> Self {
        let tails = inputs.iter().map(|input| input.coefficients()[first..].to_vec()).collect();
        Self { field, context, tails, workspaces: Mutex::default() }
    }

    pub fn eliminator<'b>(&'b self, matrix: &'b Matrix) -> Eliminator<'b, F> {
        Eliminator { field: self.field, matrix, tails: &self.tails, context: self.context }
    }

    /// Each matrix of a run has its own `purpose`, which picks its random numbers.
    pub fn echelon(
        &self,
        matrix: &Matrix,
        rank: Rank,
        purpose: u64,
    ) -> Result<Echelon<F::Element>, Halt> {
        let workspaces = || self.workspaces.lock().expect("nothing fails while it is held");
        let mut workspace = workspaces().pop().unwrap_or_default();
        let echelon = self.eliminator(matrix).echelon(
            rank,
            &mut workspace,
            &mut self.context.random(purpose),
        )?;
        workspaces().push(workspace);
        Ok(echelon)
    }

    /// Makes the rows elements, if they have the leading columns and the places of `new`.
    pub fn adopt(&mut self, rows: Vec<SparseRow<F::Element>>, new: &[Place]) -> Result<(), Halt> {
        if !rows.iter().map(|row| row.columns[0]).eq(new.iter().map(|(lead, _)| *lead)) {
            return Err(Halt::Diverged);
        }
        let placed = rows.into_iter().zip(new);
        let placed =
            placed.share(16, |(row, (_, place))| place.tail(&row.columns[1..], &row.values[1..]));
        let tails = placed.collect::<Result<Vec<_>, Halt>>()?;
        if !self.field.accepts(&tails) {
            return Err(Halt::Diverged);
        }
        self.tails.extend(tails);
        Ok(())
    }

    /// Adds elements that nothing will use.
    pub fn skip(&mut self, count: usize) {
        self.tails.resize(self.tails.len() + count, Vec::new());
    }

    pub fn release(&mut self, elements: &[Element]) {
        elements.iter().for_each(|&element| self.tails[element as usize] = Vec::new());
    }

    pub fn into_remainders(mut self, matrix: &Matrix) -> Result<Vec<SparseRow<F::Element>>, Halt> {
        let workspace = self.workspaces.get_mut().ok().and_then(Vec::pop);
        Ok(self.eliminator(matrix).remainders(&mut workspace.unwrap_or_default())?)
    }
}
