//! Change of order for finitely many solutions, after Faugère, Gianni, Lazard and Mora,
//! "Efficient computation of zero-dimensional Gröbner bases by change of ordering".
//!
//! Monomials are taken in the new order, as vectors in the quotient ring. The independent ones
//! are the new staircase, and the least dependent ones lead the new basis. They are tried many
//! at a time, as if all were independent, so that the elimination is made of matrix products.

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_arith::{Context, Share};
use eliminant_poly::{Layout, Order, Polynomial};

use crate::halt::Halt;
use crate::linear::DenseEchelon;
use crate::quotient::{Image, Staircase};
use eliminant_arith::LinearAlgebra;

/// The most monomials tried at a time.
const PORTION: usize = 64;

/// The reduced basis in `order` of the ideal with the reduced basis `basis` and `degree` solutions.
/// The first `eliminated` variables stay out of it.
pub fn change_order<F: LinearAlgebra>(
    field: &F,
    basis: &[Polynomial<F::Element>],
    degree: usize,
    order: &Order,
    eliminated: usize,
    context: &Context,
) -> Result<Vec<Polynomial<F::Element>>, Halt> {
    context.reserve(2 * degree * degree * size_of::<F::Element>())?;
    // No monomial of a staircase or of its border has a degree above the number of solutions.
    let variables = basis[0].layout().variables();
    let target = Layout::new(variables, order).holding((degree + PORTION) as u64)?;
    let (staircase, images) = (Staircase::new(basis, degree)?, vec![Vec::new(); variables]);
    let mut quotient = Quotient { field, basis, context, staircase, images };
    let (staircase, leads) = walk(&mut quotient, &target, eliminated)?;
    drop(quotient);
    let mut solved = DenseEchelon::new(field, context);
    for start in (0..degree).step_by(PORTION) {
        let row = |coordinate: usize| {
            staircase.iter().chain(&leads).map(|found| found.vector[coordinate].clone()).collect()
        };
        solved.insert((start..degree.min(start + PORTION)).share(1, row).collect())?;
    }
    let solved = solved.into_rows();
    let rank = if eliminated == 0 { degree } else { staircase.len() };
    if staircase.len() != rank || !solved.iter().map(|row| row.0).eq(0..rank) {
        return Err(Halt::Diverged);
    }
    let elements = leads.iter().enumerate().map(|(index, lead)| {
        let (mut monomials, mut coefficients) = (lead.monomial.clone(), vec![field.one()]);
        for (below, (_, row)) in staircase.iter().zip(&solved).rev() {
            if !field.is_zero(&row[rank + index]) {
                monomials.extend_from_slice(&below.monomial);
                coefficients.push(field.negate(&row[rank + index]));
            }
        }
        Polynomial::from_parts(&target, monomials, coefficients)
    });
    Ok(elements.collect())
}

/// A monomial of the new order, with its normal form.
struct Found<C> {
    monomial: Vec<u64>,
    vector: Arc<[C]>,
}

/// A monomial, ordered by its layout.
#[derive(PartialEq, Eq)]
struct Ordered<'a>(&'a Layout, Vec<u64>);

impl Ord for Ordered<'_> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.compare(&self.1, &other.1)
    }
}

impl PartialOrd for Ordered<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

type Walk<C> = (Vec<Found<C>>, Vec<Found<C>>);

/// The new staircase and the new leading monomials, both ascending.
fn walk<F: LinearAlgebra>(
    quotient: &mut Quotient<F>,
    layout: &Layout,
    eliminated: usize,
) -> Result<Walk<F::Element>, Halt> {
    let (mut staircase, mut leads): Walk<F::Element> = (Vec::new(), Vec::new());
    let mut echelon = DenseEchelon::new(quotient.field, quotient.context);
    let is_multiple = |leads: &[Found<_>], monomial: &[u64]| {
        leads.iter().any(|lead| layout.divides(&lead.monomial, monomial))
    };
    // Each candidate is a variable times a monomial whose vector is known.
    let mut candidates = BTreeMap::new();
    candidates.insert(Ordered(layout, vec![0; layout.words()]), None);
    let mut portion_size = 1;
    while !candidates.is_empty() {
        let mut portion = Vec::new();
        while portion.len() < portion_size {
            let Some((Ordered(_, monomial), origin)) = candidates.pop_first() else { break };
            if is_multiple(&leads, &monomial) {
                continue;
            }
            let vector: Arc<[F::Element]> = quotient.vector(origin)?.into();
            for variable in eliminated..layout.variables() {
                let mut next = monomial.clone();
                assert!(layout.raise(&mut next, variable, 1), "the layout has room for the border");
                // Later variables are less, and their matrices are the cheaper ones.
                candidates.insert(Ordered(layout, next), Some((variable, vector.clone())));
            }
            portion.push(Found { monomial, vector });
        }
        let independent =
            echelon.insert(portion.iter().map(|found| found.vector.to_vec()).collect())?;
        portion_size = if independent.contains(&false) { 1 } else { PORTION.min(2 * portion_size) };
        for (found, independent) in portion.into_iter().zip(independent) {
            if independent {
                staircase.push(found);
            } else if !is_multiple(&leads, &found.monomial) {
                leads.push(found);
            }
        }
    }
    Ok((staircase, leads))
}

/// The quotient ring, in the basis of the old standard monomials.
struct Quotient<'a, F: LinearAlgebra> {
    field: &'a F,
    basis: &'a [Polynomial<F::Element>],
    context: &'a Context,
    staircase: Staircase,
    /// For each variable, the images of the first standard monomials: none, that of 1, or all.
    images: Vec<Vec<Image<F::Element>>>,
}

impl<F: LinearAlgebra> Quotient<'_, F> {
    /// The vector of a variable times a known vector, or that of 1.
    fn vector(
        &mut self,
        origin: Option<(usize, Arc<[F::Element]>)>,
    ) -> Result<Vec<F::Element>, Halt> {
        let Self { field, basis, context, .. } = *self;
        let mut product = vec![F::Element::default(); self.staircase.size()];
        let Some((variable, factor)) = origin else {
            product[0] = field.one();
            return Ok(product);
        };
        context.check()?;
        let is_constant = factor[1..].iter().all(|value| field.is_zero(value));
        let count = if is_constant { 1 } else { factor.len() };
        if self.images[variable].len() < count {
            let products: Vec<_> = (0..count).map(|index| (variable, index)).collect();
            self.images[variable] =
                self.staircase.images(field, basis, &products, context).map_err(Halt::Error)?;
        }
        let (mut sources, mut multipliers) = (Vec::new(), Vec::new());
        for (image, value) in self.images[variable].iter().zip(&*factor) {
            match image {
                Image::Standard(index) => product[*index] = value.clone(),
                Image::Negated(_) if field.is_zero(value) => {}
                Image::Negated(row) => {
                    sources.push(&row[..]);
                    multipliers.push(value.clone());
                }
            }
        }
        field.combine(&mut [&mut product], &sources, &multipliers);
        Ok(product)
    }
}
