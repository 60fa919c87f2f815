//! The eliminant by interpolation, from its restrictions to a grid of parallel lines.
//!
//! Those are monic, so they fit together if the eliminant has its full degree along the lines. If
//! no axis has that, a shear makes one. Lines miss whatever projects to higher codimension, so the
//! result generates the elimination ideal only if it is a member, and that is tested. Over Q, this
//! one polynomial is all that is lifted.

use eliminant_arith::multimodular::{self, Witness};
use eliminant_arith::simd::{LANES, Pack};
use eliminant_arith::{
    Context, Event, Integer, Integers, PrimeLanes, Random, Ring, Share, SmallField, Stop,
};
use eliminant_euclid::interpolation::{Grid, Shape};
use eliminant_groebner::Error;
use eliminant_groebner::rational::primes_for;
use eliminant_poly::{Builder, Job, Layout, Of, Order, Polynomial};

use super::generic;
use super::lines::{Lines, Probe};
use super::problem::Problem;
use crate::compose::{Polynomials, compose};
use eliminant_arith::Carrier;

/// The most coefficients of all restrictions together.
const MOST_VALUES: f64 = 1e8;
/// Below this many elements, too many lines of a field are special.
const LEAST_ENTROPY: f64 = 10.0;
/// The first line of a small field is often special, and then teaches a wrong way.
const ATTEMPTS: usize = 3;

/// Is told the number of lines and their work, and says whether to go on.
pub type Worth<'a> = &'a mut dyn FnMut(usize, u64) -> Result<bool, Error>;

struct Plan {
    lines: Box<Lines>,
    /// Each variable gets this multiple of the main one added; empty for none.
    slopes: Vec<i64>,
    shape: Shape,
}

fn sheared<R: Ring>(
    ring: &R,
    polynomial: &Of<R>,
    main: usize,
    slopes: &[i64],
    context: &Context,
) -> Result<Of<R>, Stop> {
    if slopes.is_empty() {
        return Ok(polynomial.clone());
    }
    let layout = Layout::new(slopes.len(), &Order::GREVLEX);
    let image = |(variable, &slope): (usize, &i64)| {
        let mut terms = Builder::new(&layout);
        terms.push_powers(&[(variable, 1)], ring.one())?;
        terms.push_powers(&[(main, 1)], ring.integer(&Integer::from(slope)))?;
        Ok(terms.finish(ring))
    };
    let images = slopes.iter().enumerate().map(image).collect::<Result<Vec<_>, Stop>>()?;
    compose(&Polynomials(ring, &layout, context), polynomial, &images)
}

fn all_sheared<R: Ring>(
    ring: &R,
    problem: &Problem<R>,
    main: usize,
    slopes: &[i64],
) -> Result<Vec<Of<R>>, Stop> {
    problem.inputs.iter().map(|input| sheared(ring, input, main, slopes, problem.context)).collect()
}

impl Plan {
    fn new<F: Carrier>(
        field: &F,
        problem: &Problem<F::Field>,
        random: &mut Random,
    ) -> Result<Option<Self>, Error> {
        let (eliminated, context) = (problem.eliminated, &problem.context.silent());
        let (mut degrees, mut axes) = (vec![0; problem.variables], Vec::new());
        let seeds: Vec<_> = problem.kept().map(|variable| (variable, random.fork())).collect();
        let probes = seeds.into_iter().share(1, |(main, mut random)| {
            Lines::probe(field, &problem.inputs, (eliminated, main), &mut random, context)
        });
        for probe in probes.collect::<Result<Vec<_>, _>>()? {
            match probe {
                Probe::Empty => {}
                Probe::Finite(lines) => axes.push(lines),
                Probe::Unsuited => return Ok(None),
            }
        }
        axes.iter().for_each(|lines| degrees[lines.main] = lines.degree as u32);
        let Some(mut lines) = axes
            .into_iter()
            .max_by_key(|lines| (lines.degree, std::cmp::Reverse(lines.work::<F>())))
        else {
            return Ok(None);
        };
        let main = lines.main;
        let others: Vec<usize> =
            problem.kept().filter(|&variable| variable != main && degrees[variable] > 0).collect();
        let mut slopes = Vec::new();
        if !others.is_empty() {
            slopes = vec![0; problem.variables];
            others.iter().for_each(|&variable| slopes[variable] = random.i64(1..));
            let inputs = all_sheared(&field.field(0), problem, main, &slopes)?;
            match Lines::probe(field, &inputs, (eliminated, main), random, context)? {
                Probe::Finite(slanted) if slanted.degree > lines.degree => lines = slanted,
                Probe::Finite(_) => slopes.clear(),
                _ => return Ok(None),
            }
        }
        degrees[main] = 0;
        let total = lines.degree as u64;
        if total == 0 || Shape::count(&degrees, total) * total as f64 > MOST_VALUES {
            return Ok(None);
        }
        // The variables without an axis do not occur in the eliminant, and need a generic value.
        let axes = problem.kept().filter(|&variable| variable != main).collect();
        let shape = Shape::new(
            &Layout::new(problem.variables, &Order::GREVLEX),
            axes,
            (&degrees, total),
            context,
        )?;
        Ok(Some(Self { lines, slopes, shape }))
    }

    fn work<F: Carrier>(&self) -> u64 {
        self.shape.points() as u64 * self.lines.work::<F>()
    }

    /// The monic eliminant in one field, unless too many lines are special.
    fn image<F: Carrier>(
        &self,
        field: &F,
        problem: &Problem<F::Field>,
        random: &mut Random,
    ) -> Result<Option<Of<F::Field>>, Error> {
        let (Self { lines, slopes, shape }, scalars, context) =
            (self, &field.field(0), &problem.context.silent());
        let Some(grid) = (0..8).find_map(|_| Grid::new(scalars, shape, random)) else {
            return Ok(None);
        };
        let inputs = all_sheared(scalars, problem, lines.main, slopes)?;
        let points: Vec<_> = (0..shape.points()).map(|index| grid.point(index)).collect();
        context
            .reserve(points.len() * 2 * lines.degree * size_of::<<F::Field as Ring>::Element>())?;
        let found = lines.through(field, &inputs, &points, random, context)?;
        if found.iter().filter(|line| line.is_none()).count() > 2 + points.len() / 2 {
            return Ok(None);
        }
        let mut values = Vec::with_capacity(points.len());
        for (line, point) in found.into_iter().zip(&points) {
            let Some(line) = line.map_or_else(
                || lines.around(field, &inputs, point, random, context),
                |line| Ok(Some(line)),
            )?
            else {
                return Ok(None);
            };
            values.push(line);
        }
        let coefficient = |power: usize| {
            let mut column: Vec<_> = values.iter().map(|line| line[power].clone()).collect();
            grid.interpolate(&mut column, context)?;
            Ok((power as u32, shape.polynomial(scalars, &mut column)))
        };
        let coefficients =
            (0..=lines.degree).share(1, coefficient).collect::<Result<Vec<_>, Stop>>()?;
        let slanted = Polynomial::from_coefficients(
            scalars,
            &Layout::new(problem.variables, &Order::GREVLEX),
            lines.main,
            coefficients,
        )?;
        // Wrong values would fill the whole grid for every power.
        if slanted.degree() != lines.degree as u64 {
            return Ok(None);
        }
        let back: Vec<i64> = slopes.iter().map(|slope| -slope).collect();
        Ok(Some(sheared(scalars, &slanted, lines.main, &back, context)?.monic(scalars)))
    }
}

type Planned<R> = (Plan, Of<R>);

/// The plan and the eliminant that it gives, if that passes for a member.
fn first_image<F: Carrier>(
    field: &F,
    problem: &Problem<F::Field>,
    random: &mut Random,
    worth: Worth,
) -> Result<Option<Planned<F::Field>>, Error> {
    for attempt in 0..ATTEMPTS {
        let Some(plan) = Plan::new(field, problem, random)? else { return Ok(None) };
        if attempt == 0 && !worth(plan.shape.points(), plan.work::<F>())? {
            return Ok(None);
        }
        problem.context.report(Event::Stage("interpolating the eliminant"));
        if let Some(image) = plan.image(field, problem, random)? {
            let is_member =
                problem.inputs_are_a_graph || generic::is_member(field, problem, &image, random)?;
            return Ok(is_member.then_some((plan, image)));
        }
    }
    Ok(None)
}

/// The generator of the elimination ideal of one polynomial more than there are variables to go.
/// `None` if there is none, or if it is not found. That of a graph is still to be checked.
pub fn modular<F: Carrier>(
    field: &F,
    problem: &Problem<F::Field>,
    worth: Worth,
) -> Result<Option<Of<F::Field>>, Error> {
    if field.entropy() < LEAST_ENTROPY {
        return Ok(None);
    }
    let found = first_image(field, problem, &mut problem.context.random(0), &mut |lines, work| {
        worth(lines, work / 2)
    })?;
    Ok(found.map(|(_, image)| image))
}

/// What the first prime showed, from which the images of an eliminant modulo other primes follow.
pub struct Interpolation {
    inputs: Vec<Of<Integers>>,
    eliminated: usize,
    variables: usize,
    plan: Plan,
    first: Polynomial<u64>,
}

impl Interpolation {
    /// The kind of its job.
    pub const KIND: &str = "eliminant";

    fn plan(problem: &Problem<Integers>, prime: u32, worth: Worth) -> Result<Option<Self>, Error> {
        let (field, mut random) = (SmallField::new(prime), problem.context.random(prime.into()));
        let found = first_image(&field, &problem.image(&field.field(0)), &mut random, worth)?;
        let Problem { ref inputs, eliminated, variables, .. } = *problem;
        Ok(found.map(|(plan, first)| Self {
            inputs: inputs.clone(),
            eliminated,
            variables,
            plan,
            first,
        }))
    }

    /// Plans as the process that wrote `job` did; `None` if that fails here.
    pub fn of_job(mut job: Job, context: &Context) -> Result<Option<Self>, Error> {
        let (eliminated, prime, variables) = (job.word()?, job.word()?, job.variables);
        // That process has tested membership, which is all that a graph spares.
        let problem = Problem {
            inputs_are_a_graph: true,
            inputs: job.inputs,
            eliminated,
            variables,
            context,
        };
        Self::plan(&problem, prime, &mut |_, _| Ok(true))
    }

    /// The coefficients of the eliminant.
    pub fn images(&self, lanes: &PrimeLanes, context: &Context) -> Result<Vec<Vec<Pack>>, Error> {
        let Self { eliminated, variables, .. } = *self;
        let inputs = self.inputs.clone();
        let problem = Problem { inputs_are_a_graph: true, inputs, eliminated, variables, context };
        let images = (0..LANES).share(1, |lane| {
            let (field, mut random) =
                (SmallField::new(lanes.prime(lane)), context.random(lanes.prime(lane).into()));
            let image = self.plan.image(&field, &problem.image(&field.field(0)), &mut random)?;
            Ok(image
                .filter(|image| image.words() == self.first.words())
                .map(|image| vec![image.into_parts().1]))
        });
        let images = images.collect::<Result<Vec<_>, Error>>()?;
        Ok(lanes.interleaved(&images, [self.first.len()].into_iter()))
    }
}

/// [`modular`] over Q.
pub fn rational(problem: &Problem<Integers>, worth: Worth) -> Result<Option<Of<Integers>>, Error> {
    let (context, mut primes) = (problem.context, primes_for(&problem.inputs, problem.context));
    let prime = primes.draw();
    // F4 does eight primes for little more than the price of one, and interpolation does not.
    let found = Interpolation::plan(problem, prime, &mut |lines, work| worth(lines, 2 * work))?;
    let Some(found) = found else { return Ok(None) };
    // Substitution proves a graph. Anything else needs a witness with a plan and a test of its own.
    let second = (!problem.inputs_are_a_graph).then(|| primes.draw());
    let other = second
        .map(|prime| Interpolation::plan(problem, prime, &mut |_, _| Ok(true)))
        .transpose()?;
    let witness = match &other {
        Some(Some(other)) if other.first.words() == found.first.words() => other,
        Some(_) => return Ok(None),
        None => &found,
    };
    context.report(Event::Stage("lifting to Q"));
    let field = SmallField::new(second.unwrap_or(prime));
    let vector = witness.first.coefficients().iter().map(|&value| field.pack(|_| value)).collect();
    let Problem { ref inputs, eliminated, variables, .. } = *problem;
    // Each term takes a point of its own, and that some microseconds.
    let work = 2000 * found.first.len() as u64;
    let lifted = multimodular::lift_shared(
        &Witness { field, vectors: vec![vector] },
        &mut primes,
        context,
        (work, || Some(Job::write(Interpolation::KIND, &[&eliminated, &prime], variables, inputs))),
        |lanes| found.images(lanes, context),
    )?;
    Ok(lifted.map(|mut lifted| found.first.with_coefficients(lifted.remove(0).numerators)))
}
