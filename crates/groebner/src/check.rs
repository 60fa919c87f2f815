//! Buchberger's test, as the final check of a basis modulo a prime that is to be called proved.

use eliminant_arith::{Context, LinearAlgebra};
use eliminant_poly::{Of, Polynomial};

use crate::f4::pairs::Pairs;
use crate::halt::Halt;
use crate::linear::{Eliminator, Workspace};
use crate::matrix::{Matrix, MatrixBuilder};
use crate::normal_form::{self, Loaded};
use crate::shapes::widening;

/// Unless a proof is asked for, S-polynomials are tested only in a basis of at most this many terms.
pub const QUICK_TERMS: usize = 1 << 10;

/// Whether `vanishes` holds for each matrix of the S-polynomials of elements among which no leading
/// monomial divides another.
pub fn all_pairs<C: Clone>(
    loaded: &Loaded<C>,
    context: &Context,
    mut vanishes: impl FnMut(&Matrix) -> Result<bool, Halt>,
) -> Result<bool, Halt> {
    let (shapes, mut pairs, divisors) = (&loaded.shapes, Pairs::default(), loaded.divisors());
    pairs.insert(shapes, 0..shapes.len(), context)?;
    while let Some(degree) = pairs.least_degree() {
        let mut builder = MatrixBuilder::new(shapes);
        pairs.take(degree, usize::MAX, shapes, &divisors).add_to(&mut builder, &shapes.layout);
        if !vanishes(&builder.finish(&divisors, context)?.0)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `inputs` reduce to zero by the monic `candidate`, and with `pairs` its S-polynomials too.
pub fn covers<F: LinearAlgebra>(
    field: &F,
    candidate: &[Of<F>],
    inputs: &[Of<F>],
    pairs: bool,
    context: &Context,
) -> Result<bool, Halt> {
    let is_basis = |layout: &_| {
        let loaded = Loaded::new(layout, candidate, &[]);
        all_pairs(&loaded, context, |matrix| {
            let rows = Eliminator { field, matrix, tails: &loaded.tails, context }
                .remainders(&mut Workspace::default())?;
            Ok(rows.iter().all(|row| row.columns.is_empty()))
        })
    };
    Ok(normal_form::modular(field, candidate, inputs, context)?.iter().all(Polynomial::is_empty)
        && (!pairs || candidate.is_empty() || widening(candidate, is_basis)?))
}

#[test]
fn spoiled_bases_are_refused() {
    let (field, context) = (&eliminant_arith::SmallField::new(7), &Context::new());
    let (names, layout) =
        (["x", "y"].map(String::from), eliminant_poly::Layout::new(2, &Default::default()));
    let read = |text| {
        eliminant_poly::read::Source::plain(text)
            .polynomials(field, &names, &layout, context)
            .unwrap()
    };
    let holds =
        |basis| covers(field, &read(basis), &read("x^2 - y, x y - 1"), true, context).unwrap();
    assert!(holds("y^2 - x, x y - 1, x^2 - y"));
    assert!(!holds("x y - 1, x^2 - y") && !holds("y^2 - x, x y - 1, x^2 - 2y"));
}
