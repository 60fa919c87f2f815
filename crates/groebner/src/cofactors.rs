//! Writes members of an ideal in terms of its generators.
//!
//! Generator i becomes the vector fᵢ + eᵢ. Every vector (g, a₁, …, aₘ) that F4 makes from these
//! has g = Σ aᵢ·fᵢ, so reducing a member to zero in component 0 leaves minus its cofactors.

use std::sync::Arc;

use eliminant_arith::{Context, Ring, Stop};
use eliminant_poly::{Builder, Layout, Order, Polynomial};

/// The polynomials as component 0 of vectors.
pub fn embedded<C: Clone>(
    polynomials: &[Polynomial<C>],
    variables: usize,
) -> Result<Vec<Polynomial<C>>, Stop> {
    let layout = Layout::with_component(variables, &Order::GREVLEX);
    polynomials.iter().map(|polynomial| polynomial.in_layout(&layout)).collect()
}

/// The vectors fᵢ + eᵢ of the generators that are not zero.
pub fn tagged<R: Ring>(
    ring: &R,
    generators: &[Polynomial<R::Element>],
    variables: usize,
) -> Result<Vec<Polynomial<R::Element>>, Stop> {
    let vectors = embedded(generators, variables)?.into_iter().zip(1..);
    let tag = |(vector, component): (Polynomial<R::Element>, u32)| {
        let mut terms = Builder::new(vector.layout());
        let mut exponents = vec![0; variables + 1];
        exponents[variables] = component;
        terms.append(vector);
        terms.push(&exponents, ring.one())?;
        Ok(terms.finish(ring))
    };
    vectors.filter(|(vector, _)| !vector.is_empty()).map(tag).collect()
}

/// The cofactors in the remainder of `member`, if they really give it.
pub fn checked<R: Ring>(
    ring: &R,
    remainder: &Polynomial<R::Element>,
    member: &Polynomial<R::Element>,
    generators: &[Polynomial<R::Element>],
    context: &Context,
) -> Result<Option<Vec<Polynomial<R::Element>>>, Stop> {
    let layout: &Arc<Layout> = member.layout();
    let components: Vec<u32> =
        remainder.monomials().map(|term| remainder.layout().component(term)).collect();
    let (mut cofactors, mut rest) = (Vec::new(), member.clone());
    for (generator, component) in generators.iter().zip(1..) {
        let start = components.partition_point(|&other| other < component);
        let end = components.partition_point(|&other| other <= component);
        let cofactor =
            remainder.slice(start..end).in_layout(layout)?.map(|value| ring.negate(value));
        rest =
            rest.subtract(&cofactor.multiply(&generator.in_layout(layout)?, ring, context)?, ring);
        cofactors.push(cofactor);
    }
    Ok(rest.is_empty().then_some(cofactors))
}

/// The error when the check fails, which takes a probable basis that is wrong.
pub fn failure() -> Stop {
    Stop::GaveUp("gave up: the cofactors failed their check; try another seed".to_owned())
}
