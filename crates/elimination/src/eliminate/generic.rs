//! What random slices of the solutions tell about an elimination ideal.

use eliminant_arith::{Arrange, Random, Ring, Stop};
use eliminant_euclid::univariate::Modulus;
use eliminant_groebner::{Error, Options, Staircase, modular};
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

use super::problem::Problem;
use crate::compose::{Residues, compose};
use crate::krylov::{MOST_SOLUTIONS, Quotient, Reading};
use eliminant_arith::Carrier;
use eliminant_groebner::packed;

/// A test is repeated until its estimated chance of error is 2 to the minus this.
const FAILURE_BITS: f64 = 40.0;

/// How often to repeat a test that errs on a hypersurface of this degree; `None` if no use.
fn repeats<F: Carrier>(field: &F, degree: f64) -> Option<usize> {
    let bits = field.entropy() - degree.log2();
    (bits >= 1.0).then(|| (FAILURE_BITS / bits).ceil() as usize)
}

/// Whether random values of the kept variables have solutions, so that the ideal is probably zero.
pub fn is_dominant<F: Carrier>(field: &F, problem: &Problem<F::Field>) -> Result<bool, Error> {
    let (context, mut random) = (&problem.context.silent(), problem.context.random(1));
    let mut degrees: Vec<u64> = problem.inputs.iter().map(|input| input.degree().max(1)).collect();
    degrees.arrange();
    let bezout =
        degrees.iter().rev().take(problem.eliminated + 1).map(|&degree| degree as f64).product();
    let Some(count) =
        repeats(field, bezout).filter(|_| problem.eliminated > 0 && !problem.kept().is_empty())
    else {
        return Ok(false);
    };
    let options = Options { variables: problem.eliminated, ..Options::default() };
    for _ in 0..count {
        let mut fibre = packed(field, &problem.inputs);
        for variable in problem.kept() {
            let value = field.random(&mut random);
            fibre.iter_mut().for_each(|input| *input = input.substitute(variable, &value, field));
        }
        if modular::basis(field, &fibre, &options, context)?
            .elements
            .iter()
            .any(Polynomial::is_constant)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether `candidate` probably lies in the ideal of the inputs; false also if the test cannot tell.
///
/// Where as many random hyperplanes as expected leave finitely many solutions, the inputs are a
/// complete intersection. That has no embedded component and none of lower dimension, so the slice
/// meets each in a generic point, and membership can be read there.
pub fn is_member<F: Carrier>(
    field: &F,
    problem: &Problem<F::Field>,
    candidate: &Of<F::Field>,
    random: &mut Random,
) -> Result<bool, Error> {
    let (mut passed, mut undecided) = (0, 0);
    loop {
        match on_a_slice(field, problem, candidate, random)? {
            Some((false, _)) => return Ok(false),
            Some((true, solutions)) => {
                passed += 1;
                let degree =
                    solutions as f64 * (candidate.degree() as f64 + problem.variables as f64);
                match repeats(field, degree) {
                    Some(count) if passed < count => {}
                    count => return Ok(count.is_some()),
                }
            }
            None if undecided > passed + 1 => return Ok(false),
            None => undecided += 1,
        }
    }
}

/// The verdict and the number of solutions on one slice, if a linear form generates its ring.
fn on_a_slice<F: Carrier>(
    field: &F,
    problem: &Problem<F::Field>,
    candidate: &Of<F::Field>,
    random: &mut Random,
) -> Result<Option<(bool, usize)>, Error> {
    let (variables, context) = (problem.variables + 1, &problem.context.silent());
    let layout = Layout::new(variables, &Order::GREVLEX);
    let mut inputs =
        Polynomial::all_in_order(&packed(field, &problem.inputs), variables, &Order::GREVLEX)?;
    for _ in problem.kept() {
        let mut terms = Builder::new(&layout);
        (0..variables)
            .try_for_each(|variable| terms.push_powers(&[(variable, 1)], field.random(random)))?;
        terms.push_powers(&[], field.random(random))?;
        inputs.push(terms.finish(field));
    }
    let basis =
        modular::basis(field, &inputs, &Options { variables, ..Options::default() }, context)?;
    let size = basis.size(context)?;
    let (Some(0), Ok(degree @ ..=MOST_SOLUTIONS)) = (size.dimension, usize::try_from(&size.degree))
    else {
        return Ok(None);
    };
    let quotient = Quotient {
        form: &[],
        field,
        basis: &basis.elements,
        staircase: &Staircase::new(&basis.elements, degree)?,
        context,
    };
    let reading = Reading { degree, coordinates: problem.variables, exact: false };
    let series = quotient.series(quotient.random_function(random), reading, random)?.remove(0);
    let scalars = &field.field(0);
    let functions = series
        .filter(|series| series.degree() == degree)
        .map(|series| series.over(vec![scalars.one()], context));
    let verdict = functions.transpose()?.flatten().map(|series| {
        let residues = Residues(scalars, Modulus::new(scalars, &series.minimal), context);
        Ok::<_, Stop>((compose(&residues, candidate, &series.coordinates)?.is_empty(), degree))
    });
    Ok(verdict.transpose()?)
}
