//! The numeric route: primes count the solutions, paths propose them, and ball arithmetic proves each.
//! It is in the spirit of Lichtblau, "Exact computation using approximate Gröbner bases".
//!
//! Only simple solutions of a square system can be proved so. Further equations are mixed into the
//! others, which adds solutions that those equations then sort out. Multiple solutions get an exact
//! representation of their own, which is small if they are few.

mod arithmetic;
mod equations;
mod groups;
mod homotopy;
mod krawczyk;
mod listing;
mod paths;
mod search;
mod table;
mod track;
mod zeros;

use std::collections::BTreeSet;

use eliminant_arith::big::height;
use eliminant_arith::{
    Arrange, Context, Event, Integer, Integers, Primes, Random, Status, Stop, WordField,
};
use eliminant_groebner::{Bases, Error, Options};
use eliminant_poly::Of;
pub use paths::Paths;

use crate::check::any_meet;
use crate::plan::{Count, Forms, Part};
use crate::point::{Point, accurate_bits};
use equations::Equations;
use krawczyk::Prover;
use listing::Listing;
use paths::Rung;
use search::{PATHS_PER_SOLUTION, Search};
use zeros::Boxes;

/// The test of one box takes the cube of this in products of balls.
pub const MOST_UNKNOWNS: usize = 256;
/// A proof takes about this many nanoseconds for each real product of a step of Newton's method.
const PROOF_WORK: u64 = 100;
/// A coordinate that is this many bits smaller than the largest still needs no second refinement.
const SPARE_BITS: u64 = 16;

/// What is wanted of the route.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub inputs: &'a [Of<Integers>],
    pub bits: u64,
    pub complex: bool,
    pub certify: bool,
    /// The nanoseconds that the other route is expected to take, if it may be used.
    pub budget: Option<u64>,
}

pub enum Outcome {
    Found {
        points: Vec<Point>,
        /// Whether each is proved to be a solution, with the exact values that it shows.
        existence: Status,
        /// Whether all complex solutions are proved to be simple and to exist.
        are_all_simple: bool,
        /// Whether they reach a bound, so that there is no other.
        are_all: bool,
    },
    /// The search stalled, or would cost more than the budget.
    Stalled,
    Unlucky,
}

/// `count` has the input and some solutions, finitely many.
pub fn solve(
    task: Task,
    count: &Count,
    primes: &mut Primes,
    context: &Context,
) -> Result<Outcome, Error> {
    let (variables, degree) = (count.variables, count.degree() as u64);
    let (system, others) = match lean(&task, count, primes, context)? {
        Some(system) => (system, task.inputs.to_vec()),
        None => squared(task.inputs, variables, primes.draw()),
    };
    let equations = Equations::new(&system);
    let least = degree * (Paths::work(&equations, Rung(0)) + PROOF_WORK * equations.work() / 2)
        + 4 * count.work();
    if task.budget.is_some_and(|budget| budget < least) {
        return Ok(Outcome::Stalled);
    }
    let Some(plan) = count.plan(Forms::Large, context)? else { return Ok(Outcome::Unlucky) };
    let mut wider = None;
    if !others.is_empty() && plan.simple() > 0 {
        let own = match Count::learn(
            &system,
            variables,
            (false, task.budget.map(|all| all / 16)),
            primes,
            context,
        ) {
            Err(Error::OverBudget | Error::Stop(Stop::Size(_))) if task.budget.is_some() => {
                return Ok(Outcome::Stalled);
            }
            own => own?.filter(|own| own.degree() > 0),
        };
        wider = own.map(|own| own.plan(Forms::Large, context)).transpose()?.flatten();
        // A simple solution of the input must not have become a multiple one.
        if wider.as_ref().is_none_or(|wider| wider.multiple() != plan.multiple()) {
            return Ok(Outcome::Unlucky);
        }
    }
    let square = wider.as_ref().unwrap_or(&plan);
    let wanted = square.simple();
    let paths =
        &Paths::new(system.clone(), equations, wanted as u64, PATHS_PER_SOLUTION * wanted as u64);
    let expected = paths.groups.bound.min(PATHS_PER_SOLUTION * wanted as u64)
        * Paths::work(&paths.equations, Rung(0));
    if task.budget.is_some_and(|budget| budget < expected) {
        return Ok(Outcome::Stalled);
    }

    context.report(Event::Stage("following paths"));
    let prover = &Prover::new(&paths.equations, context);
    let is_listed = |is_real: bool| is_real || task.complex;
    let bits = |is_real| {
        if is_listed(is_real) && others.is_empty() {
            accurate_bits(task.bits) + SPARE_BITS
        } else {
            0
        }
    };
    let Some(all) = Search::run((paths, prover), wanted, &bits, task.budget, context)? else {
        return Ok(Outcome::Stalled);
    };

    context.report(Event::Stage("finding the exact values"));
    let mut boxes = Boxes {
        system: &system,
        equations: &paths.equations,
        prover,
        all,
        certify: task.certify,
        context,
    };
    let Some(mut places) = boxes.zeros(&others, plan.simple())? else {
        return Ok(Outcome::Unlucky);
    };
    let (status, is_whole) = match others.is_empty() {
        true => (Status::Proved, true),
        false => {
            let is_whole = boxes.prove_zeros(&others, &places)? == Status::Proved;
            (if is_whole { Status::Proved } else { Status::Probable }, is_whole)
        }
    };
    places.retain(|&place| is_listed(boxes.all[place].is_real));
    let listed = places.into_iter().map(|place| (place, vec![None; variables])).collect();
    let mut listing = Listing { boxes, plan: square, listed, status };
    if !listing.settle(task.bits)? || !listing.find_rational(&plan, primes)? {
        return Ok(Outcome::Unlucky);
    }
    let mut multiple = None;
    if plan.multiple() > 0 {
        multiple = plan.lift(Part::Multiple, primes, context)?;
        if multiple.as_ref().map(|own| own.satisfies(task.inputs, context)).transpose()?
            != Some(true)
        {
            return Ok(Outcome::Unlucky);
        }
    }
    let mut bits = task.bits;
    loop {
        let mut points = listing.points(bits);
        points.extend(
            multiple
                .iter()
                .map(|own| own.points_with(bits, task.complex, context))
                .collect::<Result<Vec<_>, _>>()?
                .concat(),
        );
        if !any_meet(&points) {
            let are_all = others.is_empty() && wanted as u64 == paths.groups.bound;
            return Ok(Outcome::Found {
                points,
                existence: listing.status,
                are_all_simple: is_whole && multiple.is_none(),
                are_all,
            });
        }
        bits *= 2;
        if !listing.settle(bits)? {
            return Ok(Outcome::Unlucky);
        }
    }
}

/// As many equations as unknowns, and the others. Those have the least degrees, so that multiples of
/// them raise no degree.
fn squared(
    inputs: &[Of<Integers>],
    variables: usize,
    seed: u32,
) -> (Vec<Of<Integers>>, Vec<Of<Integers>>) {
    let mut system = inputs.to_vec();
    if system.len() > variables {
        system.arrange_by_key(|input| std::cmp::Reverse(input.degree()));
    }
    let (others, mut random) = (system.split_off(variables), Random::with_seed(seed.into()));
    for equation in system.iter_mut().filter(|_| !others.is_empty()) {
        *equation = combination([&*equation].into_iter().chain(&others).collect(), &mut random);
    }
    (system, others)
}

/// A random combination in which the polynomials have about the same size.
fn combination(parts: Vec<&Of<Integers>>, random: &mut Random) -> Of<Integers> {
    let top = parts.iter().map(|own| height(own.coefficients())).max().unwrap_or(0);
    parts.iter().fold(parts[0].slice(0..0), |sum, &own| {
        let factor = Integer::from(random.i32(64..256) * if random.bool() { 1 } else { -1 });
        let factor = factor << (top - height(own.coefficients()));
        sum.add(&own.clone().scale(&factor, &Integers), &Integers)
    })
}

/// Where the equations are many, as many combinations of them as unknowns, each of the least degree
/// that lowers the dimension. Those of the highest degree would have far more solutions of their own.
/// `None` if the equations are few, or if that makes a simple solution multiple.
fn lean(
    task: &Task,
    count: &Count,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<Vec<Of<Integers>>>, Error> {
    let (inputs, variables) = (task.inputs, count.variables);
    if inputs.len() <= 2 * variables || task.budget.is_some() {
        return Ok(None);
    }
    let (field, mut random) = (&WordField::new(primes.draw().into()), context.random(0));
    let (mut system, options) = (Vec::new(), &Options { variables, ..Options::default() });
    for degree in BTreeSet::from_iter(inputs.iter().map(|input| input.degree())) {
        let low = Vec::from_iter(inputs.iter().filter(|input| input.degree() <= degree));
        let images = Vec::from_iter(low.iter().map(|own| own.image(field).without_zeros(field)));
        let dimension = field.basis(&images, options, context)?.size(context)?.dimension;
        while system.len() + dimension.unwrap_or(0) < variables {
            system.push(combination(low.clone(), &mut random));
        }
    }
    let own = Count::learn(&system, variables, (false, None), primes, context)?;
    let Some(own) = own.filter(|own| own.degree() > 0) else { return Ok(None) };
    let multiple =
        |own: &Count| Ok::<_, Error>(own.plan(Forms::Large, context)?.map(|plan| plan.multiple()));
    Ok((multiple(&own)? == multiple(count)?).then_some(system))
}
