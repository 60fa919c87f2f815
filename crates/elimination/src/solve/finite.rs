//! The solutions modulo a prime.

use eliminant_arith::{Context, Event, Field, Integer, PrimeField, Ring, Status, confirm};
use eliminant_euclid::univariate::{self, evaluate};
use eliminant_groebner::{Error, Options, Staircase};
use eliminant_poly::{Of, Order};

use super::check::are_residues;
use super::separate::{form, with_form};
use super::{Representation, Solved};
use crate::fields::{Prime, Scalar};
use crate::krylov::{Quotient, Series};

/// A small field may have no form that separates, so the search is short.
const ATTEMPTS: u32 = 12;

/// Solves `inputs`, which are in grevlex, over the field and its closure.
pub fn modular<F: Prime>(
    field: &F,
    inputs: &[Of<F>],
    variables: usize,
    certify: bool,
    context: &Context,
) -> Result<Solved, Error> {
    let options = Options { variables, certify, ..Options::default() };
    let basis = eliminant_groebner::modular::basis(field, inputs, &options, context)?;
    let mut solved = Solved::outline(&basis, context)?;
    let Some(count) = solved.count()? else { return Ok(solved) };
    let scalars = field.field(0);
    let integers = |values: &Vec<Scalar<F>>| -> Vec<Integer> {
        values.iter().map(|value| scalars.representative(value).into()).collect()
    };
    let attempts = if field.characteristic() > count { ATTEMPTS } else { 0 };
    let mut points = None;
    for attempt in u32::from(variables == 0)..attempts {
        let (form, mut wider) = (form(variables, attempt), None);
        if attempt > 0 {
            let options = Options { variables: variables + 1, ..options.clone() };
            wider = Some(eliminant_groebner::modular::basis(
                field,
                &with_form(field, &basis.elements, &form)?,
                &options,
                context,
            )?);
        }
        let basis = wider.as_ref().unwrap_or(&basis);
        context.report(Event::Stage("sparse FGLM"));
        let (status, staircase) =
            (solved.status.and(basis.status), &Staircase::new(&basis.elements, count)?);
        let quotient = Quotient { field, basis: &basis.elements, staircase, context };
        if let Some(series) = quotient.separate(variables, status == Status::Proved)? {
            points = Some(at_roots::<F>(&series, context)?);
            let Series { minimal, unit, coordinates, .. } = series;
            let numerators = coordinates.iter().map(integers).collect();
            solved.representation = Some(Representation {
                form,
                minimal: integers(&minimal),
                denominator: integers(&unit),
                numerators,
                parts: Vec::new(),
            });
            solved.status = status;
            break;
        }
    }
    let points = match points {
        Some(points) => points,
        None => {
            let lex = eliminant_groebner::modular::basis(
                field,
                &basis.elements,
                &Options { order: Order::LEX, ..options },
                context,
            )?;
            solved.status = solved.status.and(lex.status);
            by_substitution(field, &lex.elements, variables, context)?
        }
    };
    let equations: Vec<_> =
        inputs.iter().map(|input| input.map(|value| field.unpack(value, 0))).collect();
    confirm(are_residues(&scalars, &equations, &points), "the solutions")?;
    solved.points = points.iter().map(integers).collect();
    solved.points.sort_unstable();
    Ok(solved)
}

type Points<F> = Vec<Vec<Scalar<F>>>;

fn at_roots<F: Prime>(series: &Series<F::Field>, context: &Context) -> Result<Points<F>, Error> {
    let Series { field, minimal, unit, coordinates } = series;
    let point = |root: &Scalar<F>| {
        let inverse = field.inverse(&evaluate(field, unit, root));
        coordinates
            .iter()
            .map(|values| field.multiply(&evaluate(field, values, root), &inverse))
            .collect()
    };
    Ok(univariate::roots(field, minimal, &mut context.random(0), context)?
        .iter()
        .map(point)
        .collect())
}

/// The points of a lex basis, from the last variable to the first.
fn by_substitution<F: Prime>(
    field: &F,
    basis: &[Of<F>],
    variables: usize,
    context: &Context,
) -> Result<Points<F>, Error> {
    let (scalars, mut random) = (&field.field(0), context.random(0));
    let mut points = vec![vec![Scalar::<F>::default(); variables]];
    let mut basis = basis.iter().peekable();
    for variable in (0..variables).rev() {
        let level = std::iter::from_fn(|| {
            basis.next_if(|element| element.degrees()[..variable].iter().all(|&degree| degree == 0))
        });
        let level: Vec<_> =
            level.map(|element| element.map(|value| field.unpack(value, 0))).collect();
        for point in std::mem::take(&mut points) {
            let mut divisor = Vec::new();
            for element in &level {
                let known = (variable + 1..variables).fold(element.clone(), |rest, later| {
                    rest.substitute(later, &point[later], scalars)
                });
                divisor = univariate::gcd(scalars, &divisor, &known.to_dense(variable), context)?;
            }
            for root in univariate::roots(scalars, &divisor, &mut random, context)? {
                points.push(point.clone());
                points.last_mut().expect("it was just added")[variable] = root;
            }
        }
    }
    Ok(points)
}
