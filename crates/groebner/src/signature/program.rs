//! The arithmetic of a run with signatures, and its record for other primes.

use eliminant_arith::{Context, LinearAlgebra, Reducers};
use eliminant_poly::Polynomial;

use crate::halt::Halt;
use crate::shapes::Element;

/// So many lines count as a round for [`LinearAlgebra::accepts`].
const LINES_PER_ROUND: usize = 64;

/// The coefficients of all elements, and one row that is zero between reductions. The search sees
/// no more of a field than this, and so is compiled once.
pub trait Arithmetic {
    /// Makes room for so many columns.
    fn widen(&mut self, columns: usize);
    /// Adds the multiple of an element that has these columns.
    fn add(&mut self, element: Element, columns: &[u32]);
    /// Takes an entry out of the row; false if it is zero.
    fn take(&mut self, column: u32) -> bool;
    /// Subtracts the tail of the multiple that cancels the entry last taken.
    fn cancel(&mut self, element: Element, columns: &[u32]);
    /// Whether an entry is zero.
    fn is_zero(&mut self, column: u32) -> bool;
    /// Moves the entries to a new element, divided by the first.
    fn push(&mut self, columns: &[u32]);
}

pub struct Values<'a, F: LinearAlgebra> {
    field: &'a F,
    /// With the leading coefficients, which are one except in the inputs.
    elements: Vec<Vec<F::Element>>,
    sums: Vec<F::Sum>,
    taken: F::Element,
}

impl<'a, F: LinearAlgebra> Values<'a, F> {
    pub fn new(field: &'a F, inputs: &[Polynomial<F::Element>]) -> Self {
        let elements = inputs.iter().map(|input| input.coefficients().to_vec()).collect();
        Self { field, elements, sums: Vec::new(), taken: field.one() }
    }

    /// The last elements, which have these monomials.
    pub fn into_basis(mut self, shapes: &[Polynomial<()>]) -> Vec<Polynomial<F::Element>> {
        let last = self.elements.split_off(self.elements.len() - shapes.len());
        drop(self);
        shapes.iter().zip(last).map(|(shape, values)| shape.with_coefficients(values)).collect()
    }

    fn subtract(&mut self, element: Element, columns: &[u32], offset: usize) {
        let rows = &[&self.elements[element as usize][..]];
        let (columns, multipliers) = (&columns[offset..], std::slice::from_ref(&self.taken));
        let reducers = Reducers { columns, first_column: 0, rows, offset, multipliers };
        self.field.scatter_row(&mut self.sums, &reducers);
    }
}

impl<F: LinearAlgebra> Arithmetic for Values<'_, F> {
    fn widen(&mut self, columns: usize) {
        self.sums.resize(columns.max(self.sums.len()), F::Sum::default());
    }

    fn add(&mut self, element: Element, columns: &[u32]) {
        self.taken = self.field.negate(&self.field.one());
        self.subtract(element, columns, 0);
    }

    fn take(&mut self, column: u32) -> bool {
        self.taken = self.field.take(&mut self.sums[column as usize]);
        !self.field.is_zero(&self.taken)
    }

    fn cancel(&mut self, element: Element, columns: &[u32]) {
        self.subtract(element, columns, 1);
    }

    fn is_zero(&mut self, column: u32) -> bool {
        let is_zero = !self.take(column);
        if !is_zero {
            self.field.accumulate(&mut self.sums[column as usize], &self.field.one(), &self.taken);
        }
        is_zero
    }

    fn push(&mut self, columns: &[u32]) {
        let take = |&column: &u32| self.field.take(&mut self.sums[column as usize]);
        let mut values: Vec<_> = columns.iter().map(take).collect();
        let inverse = self.field.inverse(&values[0]);
        self.field.scale(&mut values[1..], &inverse);
        values[0] = self.field.one();
        self.elements.push(values);
    }
}

/// An element times a monomial. Its columns are in a list that all multiples share.
#[derive(Clone, Copy, Default)]
pub struct Multiple {
    pub element: Element,
    pub length: u32,
    pub start: usize,
}

impl Multiple {
    #[inline]
    pub fn columns<'a>(&self, all: &'a [u32]) -> &'a [u32] {
        &all[self.start..][..self.length as usize]
    }
}

/// One reduction.
#[derive(Default)]
pub struct Line {
    /// The row, and then its reducers.
    pub multiples: Vec<Multiple>,
    /// Columns whose entry was zero, each with the number of multiples before that was seen.
    pub zeros: Vec<(u32, u32)>,
    /// The columns of the new element, the leading one first. None, if the row vanished.
    pub result: Vec<u32>,
}

/// A run with everything left out that does not depend on the prime. It keeps each test for zero,
/// so a replay that ends is as good as a run of its own.
#[derive(Default)]
pub struct Program {
    pub width: usize,
    pub columns: Vec<u32>,
    pub lines: Vec<Line>,
    pub basis: Vec<Polynomial<()>>,
}

impl Program {
    /// The work of a replay, in the unit of [`crate::matrix::Matrix::work`].
    pub fn work(&self) -> u64 {
        let multiples = self.lines.iter().flat_map(|line| &line.multiples);
        multiples.map(|multiple| 20 + 2 * u64::from(multiple.length)).sum()
    }

    /// The basis of `inputs`, which have the monomials of those that were recorded.
    pub fn replay<F: LinearAlgebra>(
        &self,
        field: &F,
        inputs: &[Polynomial<F::Element>],
        context: &Context,
    ) -> Result<Vec<Polynomial<F::Element>>, Halt> {
        let mut values = Values::new(field, inputs);
        values.widen(self.width);
        for lines in self.lines.chunks(LINES_PER_ROUND) {
            let known = values.elements.len();
            for line in lines {
                context.check()?;
                if !self.follows(line, &mut values) {
                    return Err(Halt::Diverged);
                }
            }
            if values.elements.len() > known && !field.accepts(&values.elements[known..]) {
                return Err(Halt::Diverged);
            }
        }
        Ok(values.into_basis(&self.basis))
    }

    fn follows(&self, line: &Line, row: &mut dyn Arithmetic) -> bool {
        let mut zeros = line.zeros.iter().peekable();
        for (multiple, count) in line.multiples.iter().zip(1..) {
            let columns = multiple.columns(&self.columns);
            if count == 1 {
                row.add(multiple.element, columns);
            } else {
                row.take(columns[0]);
                row.cancel(multiple.element, columns);
            }
            while let Some(&(column, _)) = zeros.next_if(|zero| zero.1 == count) {
                if row.take(column) {
                    return false;
                }
            }
        }
        match line.result.first() {
            Some(&lead) if row.is_zero(lead) => return false,
            Some(_) => row.push(&line.result),
            None => {}
        }
        true
    }
}
