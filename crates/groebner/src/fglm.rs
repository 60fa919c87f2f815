//! Change of order for finitely many solutions, after Faugère, Gianni, Lazard and Mora,
//! "Efficient computation of zero-dimensional Gröbner bases by change of ordering".
//!
//! Monomials are taken in the new order, as vectors in the quotient ring. The independent ones
//! are the new staircase, and the least dependent ones lead the new basis. They are tried many
//! at a time, as if all were independent, so that the elimination is made of matrix products.

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_arith::{Context, LinearAlgebra};
use eliminant_poly::{Builder, Layout, MonomialTable, Order, Polynomial};
use rayon::prelude::*;

use crate::halt::Halt;
use crate::linear::DenseEchelon;
use crate::normal_form;

/// The most monomials tried at a time.
const PORTION: usize = 64;

/// The reduced basis in `order` of the ideal with the reduced basis `basis` and `degree` solutions.
pub fn change_order<F: LinearAlgebra>(
    field: &F,
    basis: &[Polynomial<F::Element>],
    degree: usize,
    order: &Order,
    context: &Context,
) -> Result<Vec<Polynomial<F::Element>>, Halt> {
    context.reserve(2 * degree * degree * size_of::<F::Element>())?;
    // No monomial of a staircase or of its border has a degree above the number of solutions.
    let roomy = |layout: Arc<Layout>| layout.holding((degree + PORTION) as u64);
    let source = roomy(basis[0].layout().clone())?;
    let target = roomy(Layout::new(source.variables(), order))?;
    let mut quotient = Quotient::new(field, basis, source, context);
    let (staircase, leads) = walk(&mut quotient, &target)?;
    drop(quotient);
    let mut solved = DenseEchelon::new(field, context);
    for start in (0..degree).step_by(PORTION) {
        let row = |coordinate: usize| {
            staircase.iter().chain(&leads).map(|found| found.vector[coordinate].clone()).collect()
        };
        solved.insert((start..degree.min(start + PORTION)).into_par_iter().map(row).collect())?;
    }
    let solved = solved.into_rows();
    if staircase.len() != degree || !solved.iter().map(|row| row.0).eq(0..degree) {
        return Err(Halt::Diverged);
    }
    let elements = leads.iter().enumerate().map(|(index, lead)| {
        let (mut monomials, mut coefficients) = (lead.monomial.clone(), vec![field.one()]);
        for (below, (_, row)) in staircase.iter().zip(&solved).rev() {
            if !field.is_zero(&row[degree + index]) {
                monomials.extend_from_slice(&below.monomial);
                coefficients.push(field.negate(&row[degree + index]));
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
) -> Result<Walk<F::Element>, Halt> {
    let (mut staircase, mut leads): Walk<F::Element> = (Vec::new(), Vec::new());
    let mut echelon = DenseEchelon::new(quotient.field, quotient.context);
    let is_multiple = |leads: &[Found<_>], monomial: &[u64]| {
        leads.iter().any(|lead| layout.divides(&lead.monomial, monomial))
    };
    // Each candidate is a variable times a monomial whose vector is known.
    let mut candidates = BTreeMap::from([(Ordered(layout, vec![0; layout.words()]), None)]);
    let mut portion_size = 1;
    while !candidates.is_empty() {
        let mut portion = Vec::new();
        while portion.len() < portion_size {
            let Some((Ordered(_, monomial), origin)) = candidates.pop_first() else { break };
            if is_multiple(&leads, &monomial) {
                continue;
            }
            let vector: Arc<[F::Element]> = quotient.vector(origin)?.into();
            for variable in 0..layout.variables() {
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

/// The image of a standard monomial under a variable.
#[derive(Clone)]
enum Image<C> {
    Standard(usize),
    Dense(Vec<C>),
}

/// The quotient ring, in the basis of the old standard monomials.
struct Quotient<'a, F: LinearAlgebra> {
    field: &'a F,
    basis: &'a [Polynomial<F::Element>],
    layout: Arc<Layout>,
    context: &'a Context,
    standard: MonomialTable,
    /// For each variable, the images of the first standard monomials: none, that of 1, or all.
    images: Vec<Vec<Image<F::Element>>>,
}

impl<'a, F: LinearAlgebra> Quotient<'a, F> {
    fn new(
        field: &'a F,
        basis: &'a [Polynomial<F::Element>],
        layout: Arc<Layout>,
        context: &'a Context,
    ) -> Self {
        let heads: Vec<_> = basis.iter().map(|element| element.slice(0..1)).collect();
        let loaded = normal_form::Loaded::new(&layout, &heads, &[]);
        let (divisors, mut scratch) = (loaded.divisors(), Vec::new());
        let mut standard = MonomialTable::new(layout.words());
        standard.insert(&vec![0; layout.words()]);
        let mut visited = 0;
        while visited < standard.len() {
            for variable in 0..layout.variables() {
                let mut next = standard.get(visited as u32).to_vec();
                assert!(layout.raise(&mut next, variable, 1), "the layout has room for the border");
                if divisors.find(&next, &mut scratch, |_| true).is_none() {
                    standard.insert(&next);
                }
            }
            visited += 1;
        }
        let images = vec![Vec::new(); layout.variables()];
        Self { field, basis, layout, context, standard, images }
    }

    /// The vector of a variable times a known vector, or that of 1.
    fn vector(
        &mut self,
        origin: Option<(usize, Arc<[F::Element]>)>,
    ) -> Result<Vec<F::Element>, Halt> {
        let field = self.field;
        let mut product = vec![F::Element::default(); self.standard.len()];
        let Some((variable, factor)) = origin else {
            product[0] = field.one();
            return Ok(product);
        };
        self.context.check()?;
        let is_constant = factor[1..].iter().all(|value| field.is_zero(value));
        self.learn_images(variable, if is_constant { 1 } else { factor.len() })?;
        let (mut sources, mut multipliers) = (Vec::new(), Vec::new());
        for (image, value) in self.images[variable].iter().zip(&*factor) {
            match image {
                Image::Standard(index) => product[*index] = value.clone(),
                Image::Dense(_) if field.is_zero(value) => {}
                Image::Dense(row) => {
                    sources.push(&row[..]);
                    multipliers.push(field.negate(value));
                }
            }
        }
        field.combine(&mut [&mut product], &sources, &multipliers);
        Ok(product)
    }

    fn learn_images(&mut self, variable: usize, count: usize) -> Result<(), Halt> {
        if self.images[variable].len() >= count {
            return Ok(());
        }
        let (mut images, mut outside) = (Vec::new(), Vec::new());
        for index in 0..count as u32 {
            let mut exponents = self.layout.exponents(self.standard.get(index));
            exponents[variable] += 1;
            let mut term = Builder::new(&self.layout);
            term.push(&exponents, self.field.one())?;
            let term = term.finish(self.field);
            let standard = self.standard.find(term.monomial(0));
            images.push(standard.map(|index| Image::Standard(index as usize)));
            outside.extend(standard.is_none().then_some(term));
        }
        let mut forms =
            normal_form::modular(self.field, self.basis, &outside, self.context)?.into_iter();
        let mut next_dense = || {
            let form = forms.next().expect("there is one for each monomial outside");
            let mut row = vec![F::Element::default(); self.standard.len()];
            for (monomial, value) in form.terms() {
                let index =
                    self.standard.find(monomial).expect("a normal form has standard monomials");
                row[index as usize] = value.clone();
            }
            Image::Dense(row)
        };
        self.images[variable] =
            images.into_iter().map(|image| image.unwrap_or_else(&mut next_dense)).collect();
        Ok(())
    }
}
