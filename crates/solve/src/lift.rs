//! The representation over Q, from its images modulo primes. No basis is lifted: its numbers are
//! many more, and those of a lex basis far longer.
//!
//! Two primes run in full, and must agree on the leading monomials and on the number of distinct
//! solutions. One teaches the others, and one is the witness of the reconstruction.

use eliminant_arith::big::traits::{DivExact, Lcm, One};
use eliminant_arith::multimodular::{self, Fractions, Witness};
use eliminant_arith::{
    Context, Event, Integer, Integers, Natural, Primes, Ring, SmallField, Status, Stop, WordField,
    both,
};
use eliminant_euclid::univariate::{self, add_multiple, derivative, resized, trimmed};
use eliminant_groebner::modular::Lesson;
use eliminant_groebner::rational::{images, primes_for, until_lucky};
use eliminant_groebner::{Error, Options, Staircase};
use eliminant_poly::{Of, Polynomial};

use crate::boxes::common_part;
use crate::prove;
use crate::separate::{Separator, form, with_form};
use crate::solved::{Representation, Solved};
use eliminant_arith::Carrier;
use eliminant_elimination::krylov::{Quotient, Reading, Series};

/// By then the coefficients of the form are as good as random modulo a prime.
const ATTEMPTS: u32 = 40;

/// Solves `inputs`, which are in grevlex, over the complex numbers.
pub fn rational(
    inputs: &[Of<Integers>],
    variables: usize,
    certify: bool,
    context: &Context,
) -> Result<Solved, Error> {
    let inputs: Vec<_> = inputs
        .iter()
        .filter(|input| !input.is_empty())
        .map(|input| input.clone().primitive())
        .collect();
    let mut primes = primes_for(&inputs, context);
    until_lucky(context, || match attempt(&inputs, variables, certify, &mut primes, context)? {
        Some(solved) => prove::settle(solved, &inputs, variables, certify, context),
        None => Ok(None),
    })
}

fn attempt(
    inputs: &[Of<Integers>],
    variables: usize,
    exact: bool,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<Solved>, Error> {
    let ([teacher, field], silent) =
        ([(); 2].map(|()| SmallField::new(primes.draw())), &context.silent());
    for attempt in u32::from(variables == 0)..ATTEMPTS {
        let form = form(variables, attempt);
        let inputs =
            &if attempt == 0 { inputs.to_vec() } else { with_form(&Integers, inputs, &form)? };
        let options =
            Options { variables: variables + usize::from(attempt > 0), ..Options::default() };
        let checked = Options { certify: exact, ..options.clone() };
        let (learned, witnessed) = both(
            || Lesson::learn(&teacher, &images(inputs, &teacher), &options, context),
            || {
                eliminant_groebner::modular::basis(
                    &field,
                    &images(inputs, &field),
                    &checked,
                    silent,
                )
            },
        );
        let ((learned, lesson), witnessed) = (learned?, witnessed?);
        let heads = |basis: &[Polynomial<i32>]| -> Vec<_> {
            basis.iter().map(|element| element.slice(0..1)).collect()
        };
        if heads(&learned.elements) != heads(&witnessed.elements) {
            return Ok(None);
        }
        let solved = Solved { status: Status::Probable, ..Solved::outline(&learned, context)? };
        let Some(count) = solved.count()? else { return Ok(Some(solved)) };
        context.report(Event::Stage("sparse FGLM"));
        let staircase = &Staircase::new(&learned.elements, count)?;
        let separate = |field, basis| {
            Separator(Quotient { field, basis, staircase, context }).separate(variables, exact)
        };
        let (first, second) = both(
            || separate(&teacher, &learned.elements),
            || separate(&field, &witnessed.elements),
        );
        let series = match (first?, second?) {
            (None, None) => continue,
            (Some(first), Some(second)) if first.degree() == second.degree() => second,
            _ => return Ok(None),
        };
        drop((learned, witnessed));

        context.report(Event::Stage("lifting to Q"));
        let reading = Reading { degree: series.degree(), coordinates: variables, exact: false };
        let multiplicities = multiplicities(&series, context)?;
        let narrowed =
            |vector: Vec<u64>| vector.into_iter().map(|value| field.pack(|_| value)).collect();
        let witness = Witness {
            vectors: vectors(series).into_iter().map(narrowed).collect(),
            field: field.clone(),
        };
        let work = lesson.work() + (count as u64).pow(3) / 2;
        let lifted =
            multimodular::lift_shared(&witness, primes, context, (work, || None), |lanes| {
                let found = match lesson.replay(lanes, &images(inputs, lanes), silent)? {
                    Some(basis) => Separator(Quotient {
                        field: lanes,
                        basis: &basis.elements,
                        staircase,
                        context,
                    })
                    .representations(reading)?,
                    None => (0..8).map(|_| None).collect(),
                };
                let found: Vec<_> = found.into_iter().map(|series| series.map(vectors)).collect();
                Ok::<_, Error>(lanes.interleaved(&found, witness.vectors.iter().map(Vec::len)))
            })?;
        let Some(lifted) = lifted else { return Ok(None) };
        let representation = assemble(form, lifted, &multiplicities, context)?;
        return Ok(representation
            .map(|representation| Solved { representation: Some(representation), ..solved }));
    }
    Ok(None)
}

/// The minimal polynomial comes first, since the others mostly share its denominator.
fn vectors(Series { minimal, unit, coordinates, .. }: Series<WordField>) -> Vec<Vec<u64>> {
    let degree = minimal.len() - 1;
    let rest = [unit].into_iter().chain(coordinates).map(|values| resized(values, degree));
    [minimal].into_iter().chain(rest).collect()
}

/// Each multiplicity, with the number of solutions that have it.
fn multiplicities(
    Series { field, minimal, unit, .. }: &Series<WordField>,
    context: &Context,
) -> Result<Vec<(u32, usize)>, Stop> {
    let (slope, mut rest, mut found) = (derivative(field, minimal), minimal.clone(), Vec::new());
    for multiplicity in 1..=eliminant_elimination::krylov::MOST_SOLUTIONS as u32 {
        if rest.len() == 1 {
            break;
        }
        let difference =
            add_multiple(field, unit.clone(), field.negate(&multiplicity.into()), &slope);
        let part = univariate::gcd(field, &rest, &difference, context)?;
        rest = univariate::quotient(field, &rest, &part);
        found.extend((part.len() > 1).then_some((multiplicity, part.len() - 1)));
    }
    Ok(found)
}

/// `None` if the multiplicities over Q are not those modulo the prime.
fn assemble(
    form: Vec<i64>,
    lifted: Vec<Fractions>,
    multiplicities: &[(u32, usize)],
    context: &Context,
) -> Result<Option<Representation>, Stop> {
    let common = lifted.iter().fold(Natural::ONE, |common, vector| common.lcm(&vector.denominator));
    let minimal = lifted[0].numerators.clone();
    let mut scaled = lifted.into_iter().map(|Fractions { mut numerators, denominator }| {
        let factor = Integer::from((&common).div_exact(denominator));
        numerators.iter_mut().for_each(|value| *value *= &factor);
        trimmed(numerators)
    });
    let slope = derivative(&Integers, &scaled.next().expect("the minimal polynomial is first"));
    let denominator = scaled.next().expect("the denominator is second");
    let mut parts = Vec::new();
    for &(multiplicity, count) in multiplicities {
        let multiple: Vec<Integer> =
            slope.iter().map(|value| value * Integer::from(multiplicity)).collect();
        let [part, _] = common_part(
            &minimal,
            univariate::subtract(&Integers, multiple, &denominator),
            context,
        )?;
        if part.len() != count + 1 {
            return Ok(None);
        }
        parts.push((part, multiplicity));
    }
    Ok(Some(Representation { form, minimal, denominator, numerators: scaled.collect(), parts }))
}
