//! The solutions modulo a prime.

use eliminant_arith::{Arrange, Carrier, Context, Event, Integer, PrimeField, Status, confirm};
use eliminant_elimination::krylov::{Quotient, Series};
use eliminant_euclid::univariate::{self, derivative, evaluate};
use eliminant_groebner::{Bases, Error, Options, Staircase, packed};
use eliminant_poly::{Of, Order};

use crate::check::are_residues;
use crate::multiplicity::multiplicity;
use crate::separate::{Separator, form, with_form};
use crate::solved::{Representation, Solved};

/// A small field may have no form that separates, so the search is short.
const ATTEMPTS: u32 = 12;

/// Solves `inputs`, which are in grevlex, over the field and its closure.
#[inline(never)]
pub fn modular<F: PrimeField>(
    field: &F,
    inputs: &[Of<F>],
    variables: usize,
    certify: bool,
    context: &Context,
) -> Result<Solved, Error> {
    let options = Options { variables, certify, ..Options::default() };
    let basis = field.basis(inputs, &options, context)?;
    let mut solved = Solved::outline(&basis, context)?;
    let Some(count) = solved.count()? else { return Ok(solved) };
    let integers = |values: &Vec<F::Element>| -> Vec<Integer> {
        values.iter().map(|value| field.representative(value).into()).collect()
    };
    let attempts = if field.characteristic() > count { ATTEMPTS } else { 0 };
    let mut found = None;
    for attempt in u32::from(variables == 0)..attempts {
        let (form, mut wider) = (form(variables, attempt), None);
        if attempt > 0 {
            let options = Options { variables: variables + 1, ..options.clone() };
            wider =
                Some(field.basis(&with_form(field, &basis.elements, &form)?, &options, context)?);
        }
        let basis = wider.as_ref().unwrap_or(&basis);
        context.report(Event::Stage("sparse FGLM"));
        let status = solved.status.and(basis.status);
        let task = (&Staircase::new(&basis.elements, count)?, variables, status == Status::Proved);
        let series = match field.narrow() {
            Some(narrow) => separate(&narrow, &packed(&narrow, &basis.elements), task, context)?,
            None => separate(field, &basis.elements, task, context)?,
        };
        if let Some(series) = series {
            context.report(Event::Stage("finding the roots in the field"));
            found = Some(at_roots(&series, context)?);
            let Series { minimal, unit, coordinates, .. } = series;
            solved.representation = Some(Representation {
                form,
                minimal: integers(&minimal),
                denominator: integers(&unit),
                numerators: coordinates.iter().map(integers).collect(),
                parts: Vec::new(),
            });
            solved.status = status;
            break;
        }
    }
    let (points, multiplicities) = match found {
        Some(found) => found,
        None => {
            let lex =
                field.basis(&basis.elements, &Options { order: Order::LEX, ..options }, context)?;
            solved.status = solved.status.and(lex.status);
            let points = by_substitution(field, &lex.elements, variables, context)?;
            let mut multiplicities = Vec::new();
            for point in &points {
                let (own, status) = multiplicity(field, inputs, point, certify, context)?;
                multiplicities.push(own);
                solved.status = solved.status.and(status);
            }
            (points, multiplicities)
        }
    };
    let total: u64 = multiplicities.iter().copied().map(u64::from).sum();
    let are_counted = total <= count as u64 && !multiplicities.contains(&0);
    confirm(are_residues(field, inputs, &points) && are_counted, "the solutions")?;
    solved.points = points.iter().map(integers).zip(multiplicities).collect();
    solved.points.arrange();
    solved.existence = Status::Proved;
    Ok(solved)
}

fn separate<C: Carrier>(
    field: &C,
    basis: &[Of<C>],
    (staircase, coordinates, exact): (&Staircase, usize, bool),
    context: &Context,
) -> Result<Option<Series<C::Field>>, Error> {
    Separator(Quotient { field, basis, staircase, form: &[], context }).separate(coordinates, exact)
}

/// Points, and their multiplicities.
type Counted<C> = (Vec<Vec<C>>, Vec<u32>);

/// At a root, `unit` is the multiplicity times the derivative of `minimal`.
fn at_roots<F: PrimeField>(
    series: &Series<F>,
    context: &Context,
) -> Result<Counted<F::Element>, Error> {
    let Series { field, minimal, unit, coordinates } = series;
    let slope = derivative(field, minimal);
    let point = |root: &F::Element| {
        let at = |values: &[F::Element]| evaluate(field, values, root);
        let (inverse, ratio) =
            (field.inverse(&at(unit)), field.multiply(&at(unit), &field.inverse(&at(&slope))));
        let point = coordinates.iter().map(|values| field.multiply(&at(values), &inverse));
        (point.collect(), u32::try_from(&field.representative(&ratio)).unwrap_or(0))
    };
    Ok(univariate::roots(field, minimal, &mut context.random(0), context)?
        .iter()
        .map(point)
        .unzip())
}

/// The points of a lex basis, from the last variable to the first.
fn by_substitution<F: PrimeField>(
    field: &F,
    basis: &[Of<F>],
    variables: usize,
    context: &Context,
) -> Result<Vec<Vec<F::Element>>, Error> {
    let mut random = context.random(0);
    let mut points = vec![vec![F::Element::default(); variables]];
    let mut basis = basis.iter().peekable();
    for variable in (0..variables).rev() {
        let level = std::iter::from_fn(|| {
            basis.next_if(|element| element.degrees()[..variable].iter().all(|&degree| degree == 0))
        });
        let level: Vec<_> = level.cloned().collect();
        for point in std::mem::take(&mut points) {
            let mut divisor = Vec::new();
            for element in &level {
                let known = (variable + 1..variables).fold(element.clone(), |rest, later| {
                    rest.substitute(later, &point[later], field)
                });
                divisor = univariate::gcd(field, &divisor, &known.to_dense(variable), context)?;
            }
            for root in univariate::roots(field, &divisor, &mut random, context)? {
                points.push(point.clone());
                points.last_mut().expect("it was just added")[variable] = root;
            }
        }
    }
    Ok(points)
}
