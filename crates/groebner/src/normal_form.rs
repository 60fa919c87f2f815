//! Normal forms with respect to a Gröbner basis, by one matrix for all the polynomials.

use std::sync::Arc;

use eliminant_arith::{Context, Integer, LinearAlgebra};
use eliminant_poly::{Layout, Polynomial};

use crate::divisors::Divisors;
use crate::halt::Halt;
use crate::linear::integer::IntegerEliminator;
use crate::linear::{Eliminator, SparseRow, Workspace};
use crate::matrix::{Matrix, MatrixBuilder};
use crate::shapes::{Shapes, widening};

/// A basis, followed by polynomials to reduce, as elements.
pub struct Loaded<C> {
    pub shapes: Shapes,
    pub leading: Vec<C>,
    pub tails: Vec<Vec<C>>,
}

impl<C: Clone> Loaded<C> {
    pub fn new<'a>(
        layout: &Arc<Layout>,
        basis: impl IntoIterator<Item = &'a Polynomial<C>>,
        targets: &'a [Polynomial<C>],
    ) -> Self {
        let mut loaded =
            Self { shapes: Shapes::new(layout), leading: Vec::new(), tails: Vec::new() };
        let reducers = basis.into_iter().map(|element| (element, 1));
        for (polynomial, first) in reducers.chain(targets.iter().map(|target| (target, 0))) {
            loaded.shapes.add_polynomial(polynomial, first);
            loaded.leading.extend_from_slice(&polynomial.coefficients()[..first]);
            loaded.tails.push(polynomial.coefficients()[first..].to_vec());
        }
        loaded
    }

    /// The basis as divisors.
    pub fn divisors(&self) -> Divisors {
        Divisors::new(&self.shapes, (0..self.leading.len() as u32).collect())
    }

    /// The matrix whose rows are the targets, and the monomials of its free columns.
    pub fn matrix(&self, context: &Context) -> Result<(Matrix, Vec<u64>), Halt> {
        let mut builder = MatrixBuilder::new(&self.shapes);
        (self.leading.len() as u32..self.shapes.len()).for_each(|target| builder.add_tail(target));
        builder.finish(&self.divisors(), context)
    }
}

/// The polynomial with an optional leading term and then the entries of `row`.
pub fn polynomial_of<C>(
    layout: &Arc<Layout>,
    lead: Option<(&[u64], C)>,
    row: SparseRow<C>,
    monomials: &[u64],
) -> Polynomial<C> {
    let (size, length) = (layout.words(), row.columns.len() + usize::from(lead.is_some()));
    let (mut words, mut values) = (Vec::with_capacity(length * size), Vec::with_capacity(length));
    if let Some((monomial, value)) = lead {
        words.extend_from_slice(monomial);
        values.push(value);
    }
    let words = gathered(monomials, size, &row.columns, words);
    values.extend(row.values);
    Polynomial::from_parts(layout, words, values)
}

/// Appends the monomials, of `size` words, that are in these columns.
pub fn gathered(monomials: &[u64], size: usize, columns: &[u32], mut words: Vec<u64>) -> Vec<u64> {
    words.reserve_exact(columns.len() * size);
    let columns = columns.iter().map(|&column| column as usize);
    match size {
        1 => words.extend(columns.map(|column| monomials[column])),
        2 => words.extend(columns.flat_map(|column| monomials.as_chunks::<2>().0[column])),
        _ => {
            columns.for_each(|column| words.extend_from_slice(&monomials[column * size..][..size]))
        }
    }
    words
}

/// The normal forms of `targets` for a monic basis.
#[inline(never)]
pub fn modular<F: LinearAlgebra>(
    field: &F,
    basis: &[Polynomial<F::Element>],
    targets: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Polynomial<F::Element>>, Halt> {
    if targets.is_empty() {
        return Ok(Vec::new());
    }
    widening(basis.iter().chain(targets), |layout| {
        let loaded = Loaded::new(layout, basis, targets);
        let (matrix, monomials) = loaded.matrix(context)?;
        let eliminator = Eliminator { field, matrix: &matrix, tails: &loaded.tails, context };
        let rows = eliminator.remainders(&mut Workspace::default())?;
        Ok(rows.into_iter().map(|row| polynomial_of(layout, None, row, &monomials)).collect())
    })
}

/// The normal forms of `targets` over Q, each as a polynomial over Z and its denominator.
pub fn exact(
    basis: &[Polynomial<Integer>],
    targets: &[Polynomial<Integer>],
    context: &Context,
) -> Result<Vec<(Polynomial<Integer>, Integer)>, Halt> {
    if targets.is_empty() {
        return Ok(Vec::new());
    }
    widening(basis.iter().chain(targets), |layout| {
        let loaded = Loaded::new(layout, basis, targets);
        let (matrix, monomials) = loaded.matrix(context)?;
        let Loaded { leading, tails, .. } = &loaded;
        let rows = IntegerEliminator { matrix: &matrix, leading, tails, context }.remainders()?;
        let rows = rows.into_iter();
        Ok(rows.map(|(row, below)| (polynomial_of(layout, None, row, &monomials), below)).collect())
    })
}
