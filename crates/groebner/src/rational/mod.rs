//! Bases, normal forms and cofactors over Q.

mod certify;
mod lift;
mod regular;

use eliminant_arith::{
    Context, Event, Integer, Integers, Primes, Rational, Share, SmallField, Status, Stop,
};
use eliminant_poly::Polynomial;

pub use lift::{Replay, images, until_lucky};

use crate::combination;
use crate::halt::{Error, Halt};
use crate::hilbert::heads;
use crate::normal_form;
use crate::route::{Basis, Method, Options, lacking_first};

/// The reduced basis of `inputs`, with primitive elements whose leading coefficients are positive.
pub fn basis(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    context: &Context,
) -> Result<Basis<Integer>, Error> {
    basis_with_primes(inputs, options, &mut primes_for(inputs, context), context)
}

/// [`basis`], on primes from the given source.
pub fn basis_with_primes(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Basis<Integer>, Error> {
    let inputs = inputs.iter().filter(|input| !input.is_empty());
    let inputs: Vec<_> = inputs.map(|input| input.clone().primitive()).collect();
    let is_plain = inputs.iter().all(|input| !input.layout().has_component());
    context.run(|| match &inputs[..] {
        [] | [_] if is_plain && options.method != Method::Fglm => principal(&inputs, options),
        _ if is_plain && inputs.iter().all(is_difference) => {
            of_differences(&inputs, options, context)
        }
        _ if options.certify => certify::basis(&inputs, options, primes, context),
        _ => lift::basis(&inputs, options, primes, context),
    })
}

/// Random primes, none of which divides a coefficient.
pub fn primes_for(inputs: &[Polynomial<Integer>], context: &Context) -> Primes {
    let prints: Vec<_> = inputs.iter().map(Polynomial::fingerprint).collect();
    Primes::new(context.bound_to(&prints).random(0))
        .avoiding(inputs.iter().flat_map(Polynomial::coefficients))
}

/// Whether a primitive polynomial is a monomial, or one monomial less another.
fn is_difference(polynomial: &Polynomial<Integer>) -> bool {
    let values = polynomial.coefficients();
    values.len() <= 2 && values.iter().zip([1, -1]).all(|(value, sign)| *value == sign)
}

/// Buchberger's algorithm makes only such polynomials from such polynomials, by the same steps in
/// every field. So one prime gives the basis, and none is unlucky.
fn of_differences(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    context: &Context,
) -> Result<Basis<Integer>, Error> {
    let field = &SmallField::new(i32::MAX as u32);
    let (elements, summary) =
        crate::modular::basis(field, &images(inputs, field), options, context)?.split();
    Ok(summary.with_elements(
        elements.into_iter().map(|element| element.into_map(|&value| value.into())).collect(),
    ))
}

/// At most one generator is its own basis.
fn principal(inputs: &[Polynomial<Integer>], options: &Options) -> Result<Basis<Integer>, Error> {
    let variables = options.variables;
    let graded = Polynomial::all_in_order(inputs, variables, &Default::default())?;
    let elements = Polynomial::all_in_order(inputs, variables, &options.order)?;
    let elements = lacking_first(elements, options.eliminated)
        .into_iter()
        .map(Polynomial::primitive)
        .collect();
    Ok(Basis { elements, graded_leads: heads(&graded), variables, status: Status::Proved })
}

/// Whether the reduced `candidate` is a Gröbner basis, by which `inputs` in its order reduce to zero.
pub fn covers(
    candidate: &[Polynomial<Integer>],
    inputs: &[Polynomial<Integer>],
    context: &Context,
) -> Result<bool, Error> {
    certify::covers(candidate, inputs, context).map_err(Halt::into_error)
}

/// The exact normal forms of `targets`, which are in the order of `basis`.
pub fn normal_forms(
    basis: &[Polynomial<Integer>],
    targets: &[Polynomial<Rational>],
    context: &Context,
) -> Result<Vec<Polynomial<Rational>>, Error> {
    let (targets, scales): (Vec<_>, Vec<_>) =
        targets.iter().map(Polynomial::clear_denominators).unzip();
    context.run(|| {
        let forms = normal_form::exact(basis, &targets, context).map_err(Halt::into_error)?;
        let forms = forms.into_iter().zip(scales);
        Ok(forms
            .share(1, |((form, below), scale)| form.over(&(below * Integer::from(scale))))
            .collect())
    })
}

/// The primitive multiples of the normal forms of `targets`, which are in the order of `basis`.
pub fn primitive_normal_forms(
    basis: &[Polynomial<Integer>],
    targets: &[Polynomial<Integer>],
    context: &Context,
) -> Result<Vec<Polynomial<Integer>>, Error> {
    let forms = normal_form::exact(basis, targets, context).map_err(Halt::into_error)?;
    Ok(forms.into_iter().map(|(form, _)| form.primitive()).collect())
}

/// For each member of the ideal, one factor for each generator, such that the products add up to
/// the member. The sums are checked.
pub fn cofactors(
    generators: &[Polynomial<Rational>],
    members: &[Polynomial<Rational>],
    context: &Context,
) -> Result<Vec<Vec<Polynomial<Rational>>>, Error> {
    let Some(variables) = members.first().map(|member| member.layout().variables()) else {
        return Ok(Vec::new());
    };
    context.report(Event::Stage("cofactors"));
    let (generators, scales): (Vec<_>, Vec<_>) =
        generators.iter().map(Polynomial::clear_denominators).unzip();
    let (members, member_scales): (Vec<_>, Vec<_>) =
        members.iter().map(Polynomial::clear_denominators).unzip();
    context.run(|| {
        let rows: Result<Vec<_>, Stop> =
            if let Some(defined) = combination::defined_variables(&generators) {
                members
                    .iter()
                    .map(|member| {
                        combination::by_division(&Integers, member, &generators, &defined, context)
                    })
                    .collect()
            } else {
                let vectors = basis(
                    &combination::tagged(&Integers, &generators, variables)?,
                    &Options::default(),
                    context,
                )?
                .elements;
                let targets = combination::embedded(&members, variables)?;
                let remainders =
                    normal_form::exact(&vectors, &targets, context).map_err(Halt::into_error)?;
                let rows = remainders.into_iter().zip(&members);
                rows.map(|((remainder, below), member)| {
                    Ok((
                        combination::of_remainder(&Integers, &remainder, member, generators.len())?,
                        below,
                    ))
                })
                .collect()
            };
        let rows = rows?.into_iter().zip(members).zip(member_scales);
        let rows = rows.share(1, |(((row, below), member), member_scale)| {
            combination::check(
                &Integers,
                &row,
                &member.scale(&below, &Integers),
                &generators,
                context,
            )?;
            let below = below * Integer::from(member_scale);
            let row = row.into_iter().zip(&scales);
            Ok(row
                .share(1, |(factor, scale)| factor.scale(&scale.into(), &Integers).over(&below))
                .collect())
        });
        rows.collect()
    })
}
