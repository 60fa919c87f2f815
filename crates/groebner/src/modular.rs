//! Bases, normal forms and cofactors modulo a prime.

use eliminant_arith::{Context, Event, LinearAlgebra};
use eliminant_poly::Polynomial;

use crate::f4::Manner;
use crate::halt::{Error, Halt};
use crate::route::{Basis, Options, Runner};
use crate::{cofactors, normal_form};

/// The reduced basis of `inputs`, with monic elements.
pub fn basis<F: LinearAlgebra>(
    field: &F,
    inputs: &[Polynomial<F::Element>],
    options: &Options,
    context: &Context,
) -> Result<Basis<F::Element>, Error> {
    let inputs: Vec<_> = inputs.iter().filter(|input| !input.is_empty()).cloned().collect();
    context.run(|| {
        let mut runner =
            Runner::new(field, Manner { exact: options.certify, learn: false }, context);
        runner.basis(&inputs, options).map_err(Halt::into_error)
    })
}

/// The normal forms of `targets`, which are in the order of the monic `basis`.
pub fn normal_forms<F: LinearAlgebra>(
    field: &F,
    basis: &[Polynomial<F::Element>],
    targets: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    context.run(|| normal_form::modular(field, basis, targets, context).map_err(Halt::into_error))
}

/// For each member of the ideal, one factor for each generator, such that the products add up to
/// the member. The sums are checked.
pub fn cofactors<F: LinearAlgebra>(
    field: &F,
    generators: &[Polynomial<F::Element>],
    members: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Vec<Polynomial<F::Element>>>, Error> {
    let Some(variables) = members.first().map(|member| member.layout().variables()) else {
        return Ok(Vec::new());
    };
    context.report(Event::Stage("cofactors"));
    let (vectors, options) = (cofactors::tagged(field, generators, variables)?, Options::default());
    let vectors = basis(field, &vectors, &options, context)?.elements;
    let remainders =
        normal_forms(field, &vectors, &cofactors::embedded(members, variables)?, context)?;
    let rows = remainders.iter().zip(members).map(|(remainder, member)| {
        let row = cofactors::checked(field, remainder, member, generators, context)?;
        Ok(row.ok_or_else(cofactors::failure)?)
    });
    rows.collect()
}
