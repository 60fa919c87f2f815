//! Bases, normal forms and cofactors modulo a prime.

use eliminant_arith::{Context, Event, Stop};
use eliminant_poly::Polynomial;

use crate::f4::Trace;
use crate::halt::{Error, Halt};
use crate::route::{Basis, Options, Runner};
use crate::{Modular, cofactors};

/// The reduced basis of `inputs`, with monic elements.
pub fn basis<F: Modular>(
    field: &F,
    inputs: &[Polynomial<F::Element>],
    options: &Options,
    context: &Context,
) -> Result<Basis<F::Element>, Error> {
    let inputs: Vec<_> = inputs.iter().filter(|input| !input.is_empty()).cloned().collect();
    context.run(|| {
        let mut runner = Runner::new(field, options, context);
        (runner.manner.exact, runner.is_final) = (options.certify, true);
        F::run(&mut runner, &inputs, options).map_err(Halt::into_error)
    })
}

/// A recorded computation of a basis, to be repeated on other coefficients or in other fields.
pub struct Lesson {
    traces: Vec<Trace>,
    options: Options,
}

impl Lesson {
    /// The basis of `inputs`, and its record. No input is empty, but terms may be zero.
    pub fn learn<F: Modular>(
        field: &F,
        inputs: &[Polynomial<F::Element>],
        options: &Options,
        context: &Context,
    ) -> Result<(Basis<F::Element>, Self), Error> {
        let mut runner = Runner::new(field, options, context);
        runner.manner.learn = true;
        let basis = F::run(&mut runner, inputs, options).map_err(Halt::into_error)?;
        Ok((basis, Self { traces: runner.traces, options: options.clone() }))
    }

    /// The basis of inputs with the same monomials, in elements with the same monomials. `None` if
    /// the computation goes another way, so that these inputs or the recorded ones are special.
    pub fn replay<F: Modular>(
        &self,
        field: &F,
        inputs: &[Polynomial<F::Element>],
        context: &Context,
    ) -> Result<Option<Basis<F::Element>>, Error> {
        match F::run(&mut Runner::replaying(field, &self.traces, context), inputs, &self.options) {
            Err(Halt::Diverged) => Ok(None),
            result => result.map(Some).map_err(Halt::into_error),
        }
    }

    /// The work of a replay, in the unit of [`Options::budget`].
    pub fn work(&self) -> u64 {
        self.traces.iter().map(Trace::work).sum()
    }
}

/// The normal forms of `targets`, which are in the order of the monic `basis`.
pub fn normal_forms<F: Modular>(
    field: &F,
    basis: &[Polynomial<F::Element>],
    targets: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    context.run(|| field.remainders(basis, targets, context).map_err(Halt::into_error))
}

/// For each member of the ideal, one factor for each generator, such that the products add up to
/// the member. The sums are checked.
pub fn cofactors<F: Modular>(
    field: &F,
    generators: &[Polynomial<F::Element>],
    members: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Vec<Polynomial<F::Element>>>, Error> {
    let Some(variables) = members.first().map(|member| member.layout().variables()) else {
        return Ok(Vec::new());
    };
    context.report(Event::Stage("cofactors"));
    let rows: Result<Vec<_>, Stop> = if let Some(defined) = cofactors::defined_variables(generators)
    {
        let row = |member| {
            let (row, scale) =
                cofactors::by_division(field, member, generators, &defined, context)?;
            Ok(row.into_iter().map(|entry| entry.scale(&field.inverse(&scale), field)).collect())
        };
        members.iter().map(row).collect()
    } else {
        let vectors = basis(
            field,
            &cofactors::tagged(field, generators, variables)?,
            &Options::default(),
            context,
        )?
        .elements;
        let remainders =
            normal_forms(field, &vectors, &cofactors::embedded(members, variables)?, context)?;
        let rows = remainders.iter().zip(members);
        rows.map(|(remainder, member)| {
            cofactors::of_remainder(field, remainder, member, generators.len())
        })
        .collect()
    };
    let rows = rows?;
    rows.iter()
        .zip(members)
        .try_for_each(|(row, member)| cofactors::check(field, row, member, generators, context))?;
    Ok(rows)
}
