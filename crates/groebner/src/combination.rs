//! Writes members of an ideal in terms of its generators.
//!
//! Generator i becomes the vector fᵢ + eᵢ. Every vector (g, a₁, …, aₘ) that F4 makes from these
//! has g = Σ aᵢ·fᵢ, so reducing a member to zero in component 0 leaves minus its cofactors.
//! Generators that each define a variable need no basis, but only synthetic division.

use eliminant_arith::{Context, Ring, Stop};
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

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

/// The cofactors in the remainder of a member, for this many generators.
pub fn of_remainder<R: Ring>(
    ring: &R,
    remainder: &Of<R>,
    member: &Of<R>,
    generators: usize,
) -> Result<Vec<Of<R>>, Stop> {
    let components: Vec<u32> =
        remainder.monomials().map(|term| remainder.layout().component(term)).collect();
    let cofactor = |component: u32| {
        let start = components.partition_point(|&other| other < component);
        let end = components.partition_point(|&other| other <= component);
        Ok(remainder.slice(start..end).in_layout(member.layout())?.map(|value| ring.negate(value)))
    };
    (1..=generators as u32).map(cofactor).collect()
}

/// For each generator a variable that no other has, if it is a constant times that plus the rest.
pub fn defined_variables<C: Clone + Default>(generators: &[Polynomial<C>]) -> Option<Vec<usize>> {
    let degrees: Vec<_> = generators.iter().map(Polynomial::degrees).collect();
    let defined = |(generator, own): (&Polynomial<C>, &Vec<u32>)| {
        let is_alone =
            |variable: usize| degrees.iter().filter(|other| other[variable] > 0).count() == 1;
        (0..own.len()).find(|&variable| {
            own[variable] == 1 && is_alone(variable) && generator.leading_in(variable).is_constant()
        })
    };
    generators.iter().zip(&degrees).map(defined).collect()
}

/// The cofactors of a multiple of `member` by generators that define `variables`, and that factor.
pub fn by_division<R: Ring>(
    ring: &R,
    member: &Of<R>,
    generators: &[Of<R>],
    variables: &[usize],
    context: &Context,
) -> Result<(Vec<Of<R>>, R::Element), Stop> {
    let (layout, mut rest, mut row, mut scale) =
        (member.layout(), member.clone(), Vec::<Of<R>>::new(), ring.one());
    for (generator, &variable) in generators.iter().zip(variables) {
        let mut parts = generator.in_layout(layout)?.coefficients_in(variable, |_| true);
        let (lead, tail) = (
            parts[&1].coefficients()[0].clone(),
            parts.remove(&0).unwrap_or_else(|| Polynomial::zero(layout)),
        );
        let (degree, mut powers) =
            (rest.degree_in(variable), rest.coefficients_in(variable, |_| true));
        let (mut quotient, lead_to) =
            (Vec::new(), |exponent: u32| ring.power(&lead, exponent.into()));
        rest = Polynomial::zero(layout);
        for power in (0..=degree).rev() {
            context.check()?;
            let next = powers
                .remove(&power)
                .unwrap_or_else(|| Polynomial::zero(layout))
                .scale(&lead_to(degree - power), ring);
            let next = next.subtract(&rest.multiply(&tail, ring, context)?, ring);
            quotient.push((power, std::mem::replace(&mut rest, next).scale(&lead_to(power), ring)));
        }
        row = row.into_iter().map(|earlier| earlier.scale(&lead_to(degree), ring)).collect();
        row.push(Polynomial::from_coefficients(ring, layout, variable, quotient)?);
        scale = ring.multiply(&scale, &lead_to(degree));
    }
    Ok((row, scale))
}

/// Expands the sum. It fails only after a probable basis that is wrong.
pub fn check<R: Ring>(
    ring: &R,
    row: &[Of<R>],
    member: &Of<R>,
    generators: &[Of<R>],
    context: &Context,
) -> Result<(), Stop> {
    let mut rest = member.clone();
    for (cofactor, generator) in row.iter().zip(generators) {
        rest = rest.subtract(
            &cofactor.multiply(&generator.in_layout(member.layout())?, ring, context)?,
            ring,
        );
    }
    let failure =
        || Stop::GaveUp("gave up: the cofactors failed their check; try another seed".to_owned());
    rest.is_empty().then_some(()).ok_or_else(failure)
}
