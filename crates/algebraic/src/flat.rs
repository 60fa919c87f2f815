//! A polynomial over an extension is a *flat* one over the ground, with the generator as its last
//! variable.

use std::sync::Arc;

use eliminant_arith::{Adjoined, Context, Field, Stop};
use eliminant_poly::{BlockOrder, Builder, Layout, Of, Order};

/// A polynomial over an extension of `F`.
pub type Over<F> = Of<Adjoined<F>>;
/// A monic GCD, and the cofactors.
pub type Gcd<F> = (Over<F>, Vec<Over<F>>);
/// Monic polynomials with their multiplicities.
pub type Powers<F> = Vec<(Over<F>, u32)>;

/// The flat form, in the same order with the generator in a block of its own.
#[inline(never)]
pub fn flattened<F: Field>(ground: &F, polynomial: &Over<F>) -> Result<Of<F>, Stop> {
    let (own, variables) = (polynomial.layout(), polynomial.layout().variables());
    let order = Order::blocks(own.order().sized_blocks(variables), BlockOrder::Lex);
    let mut terms = Builder::new(&Layout::new(variables + 1, &order));
    let mut exponents = vec![0; variables + 1];
    for (monomial, coefficient) in polynomial.terms() {
        own.unpack(monomial, &mut exponents[..variables]);
        for (power, value) in coefficient.iter().enumerate().rev() {
            exponents[variables] = power as u32;
            if !ground.is_zero(value) {
                terms.push(&exponents, value.clone())?;
            }
        }
    }
    Ok(terms.finish(ground))
}

/// The polynomial in `layout` that a flat one stands for, whatever its degree in the generator.
#[inline(never)]
pub fn gathered<F: Field>(
    field: &Adjoined<F>,
    flat: &Of<F>,
    layout: &Arc<Layout>,
) -> Result<Over<F>, Stop> {
    let (variables, mut terms) = (layout.variables(), Builder::new(layout));
    let rows: Vec<_> =
        flat.terms().map(|(monomial, value)| (flat.layout().exponents(monomial), value)).collect();
    for run in rows.chunk_by(|left, right| left.0[..variables] == right.0[..variables]) {
        let mut values = vec![F::Element::default(); run[0].0[variables] as usize + 1];
        run.iter().for_each(|(exponents, value)| {
            values[exponents[variables] as usize] = (*value).clone()
        });
        terms.push(&run[0].0[..variables], field.element(values))?;
    }
    Ok(terms.finish(field))
}

/// The product, by way of the fast products of the ground.
#[inline(never)]
pub fn multiply<F: Field>(
    field: &Adjoined<F>,
    left: &Over<F>,
    right: &Over<F>,
    context: &Context,
) -> Result<Over<F>, Stop> {
    let ground = field.ground();
    let product = flattened(ground, left)?.multiply(&flattened(ground, right)?, ground, context)?;
    gathered(field, &product, left.layout())
}

/// Whether the generator does not occur.
pub fn is_in_ground<C>(polynomial: &eliminant_poly::Polynomial<Vec<C>>) -> bool {
    polynomial.coefficients().iter().all(|value| value.len() <= 1)
}
