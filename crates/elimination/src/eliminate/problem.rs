//! An elimination, as its methods get it.

use eliminant_arith::{Context, Integers, Ring};
use eliminant_groebner::Error;
use eliminant_poly::{Layout, Of, Order};

/// Polynomials in grevlex that are not zero, and whose first variables are to go.
pub struct Problem<'a, R: Ring> {
    pub inputs_are_a_graph: bool,
    pub inputs: Vec<Of<R>>,
    pub eliminated: usize,
    pub variables: usize,
    pub context: &'a Context,
}

impl<R: Ring> Problem<'_, R> {
    pub fn kept(&self) -> std::ops::Range<usize> {
        self.eliminated..self.variables
    }

    /// A polynomial in the variables that are kept, as one in those alone.
    pub fn projected(&self, polynomial: &Of<R>) -> Result<Of<R>, Error> {
        let layout = Layout::new(self.kept().len(), &Order::GREVLEX);
        Ok(polynomial.rearranged(&layout, |old, new| new.copy_from_slice(&old[self.kept()]))?)
    }
}

impl<'a> Problem<'a, Integers> {
    pub fn image<R: Ring>(&self, ring: &R) -> Problem<'a, R> {
        let Self { inputs_are_a_graph, eliminated, variables, context, .. } = *self;
        let inputs =
            self.inputs.iter().map(|input| input.image(ring).without_zeros(ring)).collect();
        Problem { inputs_are_a_graph, inputs, eliminated, variables, context }
    }
}
