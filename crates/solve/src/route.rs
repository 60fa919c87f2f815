//! Solving over Q: the choice between the exact and the numeric route.

use eliminant_arith::big::height;
use eliminant_arith::{Context, Integers, Primes, Status, Stop, confirm};
use eliminant_groebner::Error;
use eliminant_groebner::rational::{primes_for, until_lucky};
use eliminant_poly::Of;

use crate::check::are_solutions;
use crate::numeric::{self, MOST_UNKNOWNS, Outcome, Task};
use crate::plan::{Count, Forms, Part};
use crate::point::Point;
use crate::prove::{has_at_most, proved_basis, settle};
use crate::solved::Solved;

/// Below this many nanoseconds, the exact route is taken without more thought. It proves small systems whole.
const SMALL_WORK: u64 = 8_000_000;

/// How the points are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// By the route that is expected to be faster.
    Auto,
    /// From the roots of the exact representation.
    Exact,
    /// From paths, with a proof for each.
    Numeric,
}

/// What is wanted of a system over Q.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    /// The way to the points.
    pub route: Route,
    /// The sides of a box are at most 2^−`bits` of their coordinates.
    pub bits: u64,
    /// Whether points that are not real are listed.
    pub complex: bool,
    /// Whether everything must be proved.
    pub certify: bool,
    /// Whether the exact representation is needed. Without this it may be there or not.
    pub representation: bool,
}

/// Solves `inputs`, which are in grevlex, over the complex numbers.
pub fn rational(
    inputs: &[Of<Integers>],
    variables: usize,
    request: Request,
    context: &Context,
) -> Result<(Solved, Vec<Point>), Error> {
    let inputs = &prepared(inputs)[..];
    let mut primes = primes_for(inputs, context);
    let (solved, points) =
        until_lucky(context, || attempt(inputs, variables, request, &mut primes, context))?;
    if let Some(degree) = solved.count()? {
        confirm(
            are_solutions(inputs, &points, (degree as u64, request.complex), context)?,
            "the solutions",
        )?;
    }
    Ok((solved, points))
}

/// The exact representation, and no points.
pub fn representation(
    inputs: &[Of<Integers>],
    variables: usize,
    certify: bool,
    context: &Context,
) -> Result<Solved, Error> {
    let inputs = &prepared(inputs)[..];
    let primes = &mut primes_for(inputs, context);
    until_lucky(context, || {
        match Count::learn(inputs, variables, (certify, None), primes, context)? {
            Some(count) => lifted(inputs, count, certify, primes, context),
            None => Ok(None),
        }
    })
}

fn prepared(inputs: &[Of<Integers>]) -> Vec<Of<Integers>> {
    inputs.iter().filter(|input| !input.is_empty()).map(|input| input.clone().primitive()).collect()
}

fn lifted(
    inputs: &[Of<Integers>],
    count: Count,
    certify: bool,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<Solved>, Error> {
    let (mut solved, variables) = (count.outline.clone(), count.variables);
    if count.degree() > 0 {
        let Some(plan) = count.plan(Forms::Small, context)? else { return Ok(None) };
        drop(count);
        solved.representation = plan.lift(Part::Whole, primes, context)?;
        if solved.representation.is_none() {
            return Ok(None);
        }
    }
    settle(solved, inputs, variables, certify, context)
}

fn attempt(
    inputs: &[Of<Integers>],
    variables: usize,
    request: Request,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<(Solved, Vec<Point>)>, Error> {
    let Request { route, bits, complex, certify, representation } = request;
    let Some(count) = Count::learn(inputs, variables, (certify, None), primes, context)? else {
        return Ok(None);
    };
    let budget = exact_work(inputs, &count, request);
    let is_numeric = count.degree() > 0
        && variables > 0
        && match route {
            Route::Auto => variables <= MOST_UNKNOWNS && budget > SMALL_WORK,
            route => route == Route::Numeric,
        };
    let mut found = None;
    if is_numeric {
        if variables > MOST_UNKNOWNS {
            let message = format!(
                "{variables} unknowns pass the limit of {MOST_UNKNOWNS} for the numeric method"
            );
            return Err(Stop::Size(message).into());
        }
        let task = Task {
            inputs,
            bits,
            complex,
            certify,
            budget: (route == Route::Auto).then_some(budget),
        };
        match numeric::solve(task, &count, primes, context)? {
            Outcome::Unlucky => return Ok(None),
            Outcome::Stalled if route == Route::Auto => {}
            Outcome::Stalled => {
                let message = "gave up: the paths did not lead to all solutions; the method exact will find them";
                return Err(Stop::GaveUp(message.to_owned()).into());
            }
            Outcome::Found { points, existence, are_all_simple, are_all } => {
                let mut solved = Solved { existence, ..count.outline.clone() };
                let degree = count.degree() as u64;
                if existence == Status::Proved
                    && (are_all
                        || are_all_simple
                            && has_at_most(inputs, variables, degree, certify, context)?)
                {
                    solved.status = Status::Proved;
                } else if existence == Status::Proved
                    && are_all_simple
                    && let Some(basis) = proved_basis(inputs, variables, certify, context)?
                {
                    if basis.size(context)? != solved.size {
                        return Ok(None);
                    }
                    solved.status = basis.status;
                }
                // What this route cannot prove, the other does.
                found = Some((solved, points))
                    .filter(|(solved, _)| !certify || solved.status == Status::Proved);
            }
        }
    }
    if found.is_some() && !representation {
        return Ok(found);
    }
    let Some(solved) = lifted(inputs, count, certify, primes, context)? else { return Ok(None) };
    Ok(Some(match (found, &solved.representation) {
        (Some((own, points)), _) => {
            let existence =
                if solved.status == Status::Proved { solved.status } else { own.existence };
            (Solved { existence, ..solved }, points)
        }
        (None, Some(whole)) => {
            let points = whole.points(bits, complex, context)?;
            (solved, points)
        }
        (None, None) => (solved, Vec::new()),
    }))
}

/// About the nanoseconds that the exact route takes for the points. Its numbers grow with the number of solutions and with the
/// heights of the equations, as in the arithmetic Bézout theorem.
fn exact_work(inputs: &[Of<Integers>], count: &Count, request: Request) -> u64 {
    let (degree, variables) = (count.degree() as f64, count.variables as f64);
    let heights = inputs
        .iter()
        .map(|input| height(input.coefficients()) as f64 / input.degree().max(1) as f64);
    let bits =
        degree * heights.sum::<f64>() * (variables / inputs.len().max(1) as f64) + 4.0 * degree;
    let (limbs, numbers) = (bits / 64.0, degree * (variables + 2.0));
    let images = (1.0 + bits / 80.0) * count.work() as f64;
    let roots =
        degree * degree * (limbs + 20.0) * if request.complex { 100.0 * variables } else { 50.0 };
    (roots + if request.representation { 0.0 } else { images + 30.0 * numbers * limbs.powf(1.6) })
        as u64
}
