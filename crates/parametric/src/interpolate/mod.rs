//! Results over the fractions in the parameters, from their values at points modulo primes.

mod fractions;
mod probe;
mod support;

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use eliminant_arith::big::traits::Abs;
use eliminant_arith::multimodular::{Witness, lift_shared};
use eliminant_arith::simd::{LANES, Pack};
use eliminant_arith::{
    Carrier, Context, Event, Field, Integer, Integers, PrimeLanes, Primes, Random, Ring, Share,
    SmallField, Status, Stop, WordField,
};
use eliminant_euclid::interpolation::random_point;
use eliminant_groebner::{Bases, Options};
use eliminant_poly::{Builder, Job, Layout, Order};

use crate::algebra::{Algebra, Outcome, Poly};
use crate::space::Space;
use fractions::{Modular, Plan};
use probe::{Evaluator, Probe, Template, Terms};
use support::Image;

/// A smaller field has too many special points.
const LEAST_PRIME: u32 = 10_000;
/// Coefficients of a higher degree in the parameters would need too many points.
const MOST_DEGREE: u64 = 2000;
const ATTEMPTS: u64 = 5;

/// What is computed at each point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The elements of the reduced basis that lack so many first unknowns.
    Basis { eliminated: usize },
    /// The minimal polynomial m of the last unknown t, and c·x + N(t) for each other unknown x,
    /// where x = N/c over the derivative of the monic m.
    Representation,
}

/// Draws the prime of the field or, over Q, a new one each time.
struct Draws {
    fixed: Option<u32>,
    primes: Primes,
    random: Random,
}

impl Draws {
    /// `None` if points tell nothing about these inputs, or cost too much.
    fn new(algebra: &Algebra, inputs: &[Poly], purpose: u64) -> Option<Self> {
        let small =
            |prime| u32::try_from(prime).ok().filter(|own| (LEAST_PRIME..1 << 31).contains(own));
        let fixed = match algebra.prime() {
            Some(prime) => Some(small(prime)?),
            None => None,
        };
        let mut random = algebra.context.random(purpose);
        let primes = Primes::new(random.fork());
        let is_low = inputs.iter().all(|input| input.degree() <= MOST_DEGREE);
        is_low.then_some(Self { fixed, primes, random })
    }

    fn point(&mut self, parameters: usize) -> (SmallField, Vec<u64>) {
        let field = SmallField::new(self.fixed.unwrap_or_else(|| self.primes.draw()));
        let point = random_point(&field.field(0), parameters, &[], &mut self.random);
        (field, point)
    }
}

/// A prime field, and the inputs in their unknowns alone, at random values of the parameters.
pub fn specialized(
    algebra: &Algebra,
    inputs: &[Poly],
    space: &Space,
    purpose: u64,
) -> Outcome<Option<(WordField, Vec<Poly>)>> {
    let Some(mut draws) = Draws::new(algebra, inputs, purpose) else { return Ok(None) };
    let (template, (field, point)) =
        (Template::new(inputs, space)?, draws.point(space.variables - space.unknowns));
    let whole = |own: eliminant_poly::Polynomial<i32>| {
        own.map(|value| Integer::from(field.unpack(value, 0))).without_zeros(&Integers)
    };
    Ok(Some((field.field(0), template.at(&field, &point).into_iter().map(whole).collect())))
}

/// The leading monomials of the grevlex basis, if two random points agree on them.
pub fn leads(algebra: &Algebra, inputs: &[Poly], space: &Space) -> Outcome<Option<Vec<Poly>>> {
    let mut seen = Vec::new();
    for attempt in 0..ATTEMPTS {
        let Some((field, inputs)) = specialized(algebra, inputs, space, attempt)? else { break };
        let inputs = Vec::from_iter(inputs.iter().map(|input| input.image(&field)));
        let options = Options { variables: space.unknowns, ..Options::default() };
        let basis = field.basis(&inputs, &options, &algebra.context.silent())?.elements;
        let leads =
            Vec::from_iter(basis.iter().map(|own| own.slice(0..1).map(|_| Integer::from(1))));
        if seen.contains(&leads) {
            algebra.note(Status::Probable);
            return Ok(Some(leads));
        }
        seen.push(leads);
    }
    Ok(None)
}

/// The number of distinct solutions at a random point, if the last unknown separates them there.
pub fn separated(algebra: &Algebra, inputs: &[Poly], space: &Space) -> Outcome<Option<u32>> {
    let Some(mut draws) = Draws::new(algebra, inputs, 0) else { return Ok(None) };
    let (template, (field, point)) =
        (Template::new(inputs, space)?, draws.point(space.variables - space.unknowns));
    let probe = Probe::learn(
        &template,
        (space, Wanted::Representation),
        (&field, &point),
        &algebra.context.silent(),
    )?;
    Ok(probe.map(|probe| probe.sample[0].len() as u32 - 1))
}

/// The `wanted` polynomials, each primitive. `None` if the field does not suit, or luck was bad.
pub fn polynomials(
    algebra: &Algebra,
    inputs: &[Poly],
    space: &Space,
    wanted: Wanted,
) -> Outcome<Option<Vec<Poly>>> {
    let context = algebra.context;
    for attempt in 0..ATTEMPTS {
        let Some(mut draws) = Draws::new(algebra, inputs, 100 + attempt) else { break };
        algebra.spend(500)?;
        context.report(Event::Stage("interpolating in the parameters"));
        let Some(sampler) = Sampler::new(inputs, (space, wanted), &mut draws, context)? else {
            continue;
        };
        let (field, first) = (WordField::new(sampler.prime.into()), &sampler.first);
        let guess = match draws.fixed {
            Some(_) => {
                Some(first.iter().map(|row| row.iter().map(|&own| own.into()).collect()).collect())
            }
            None => first.iter().map(|row| short_multiple(&field, row)).collect(),
        };
        let mut confirmed = |rows: Vec<Vec<Integer>>| {
            let is_right = sampler.agrees(&rows, (space, wanted), &mut draws, context)?;
            is_right.then(|| sampler.assembled(rows, space)).transpose()
        };
        let mut found = guess.map_or(Ok(None), &mut confirmed)?;
        if found.is_none() && algebra.prime().is_none() {
            let eliminated =
                if let Wanted::Basis { eliminated } = wanted { eliminated + 1 } else { 0 };
            let words: [&dyn std::fmt::Display; 3] = [&space.unknowns, &eliminated, &space.order];
            let job = || Some(Job::write(Sampler::KIND, &words, space.variables, inputs));
            found = sampler.lifted(&job, attempt, context)?.map_or(Ok(None), confirmed)?;
        }
        if found.is_some() {
            algebra.note(Status::Probable);
            return Ok(found);
        }
    }
    Ok(None)
}

/// The integers of which a vector that starts with one is a multiple, if one prime suffices for them.
fn short_multiple(field: &WordField, row: &[u64]) -> Option<Vec<Integer>> {
    const SHORT: i64 = 1 << 24;
    let mut scale = 1;
    for value in row {
        let (mut high, mut low) =
            ((field.prime() as i64, 0i64), (field.multiply(value, &scale) as i64, 1i64));
        while low.0.min(field.prime() as i64 - low.0) * low.1.abs() > SHORT {
            let quotient = high.0 / low.0;
            (high, low) = (low, (high.0 - quotient * low.0, high.1 - quotient * low.1));
        }
        scale = scale.checked_mul(low.1.unsigned_abs()).filter(|&scale| scale < SHORT as u64)?;
    }
    let whole = Vec::from_iter(
        row.iter().map(|value| Integer::from(field.balanced(field.multiply(value, &scale)))),
    );
    whole.iter().all(|value| value.abs() < 16 * SHORT).then_some(whole)
}

/// What one prime has shown of a result, from which its images modulo all others follow.
pub struct Sampler {
    template: Template,
    probe: Probe,
    plan: Plan,
    prime: u32,
    /// For each element, the numbers in its coefficients, over the first.
    first: Vec<Vec<u64>>,
    points: AtomicU64,
}

impl Sampler {
    /// The kind of its jobs.
    pub const KIND: &str = "parameters";

    fn new(
        inputs: &[Poly],
        task: (&Space, Wanted),
        draws: &mut Draws,
        context: &Context,
    ) -> Outcome<Option<Self>> {
        let template = Template::new(inputs, task.0)?;
        let ((field, point), points) = (draws.point(template.parameters), AtomicU64::new(0));
        let Some(probe) = Probe::learn(&template, task, (&field, &point), &context.silent())?
        else {
            return Ok(None);
        };
        let prime = field.prime();
        let modular = Modular::new((&template, &probe), prime, &points, context)?;
        let Some(plan) = modular.discover(&mut draws.random)? else { return Ok(None) };
        let first = rows(&probe, &field.field(0), &plan.numerators.first);
        Ok(first.map(|first| Self { template, probe, plan, prime, first, points }))
    }

    /// A worker's own copy; `None` if it had no luck.
    pub fn of_job(mut job: Job, context: &Context) -> Outcome<Option<Self>> {
        let (unknowns, eliminated, order): (usize, usize, Order) =
            (job.word()?, job.word()?, job.word()?);
        let wanted = eliminated
            .checked_sub(1)
            .map_or(Wanted::Representation, |eliminated| Wanted::Basis { eliminated });
        let (space, mut random) =
            (Space { unknowns, variables: job.variables, order }, context.random(0));
        let mut draws = Draws { fixed: None, primes: Primes::new(random.fork()), random };
        let attempts =
            (0..ATTEMPTS).map(|_| Self::new(&job.inputs, (&space, wanted), &mut draws, context));
        attempts.filter_map(Result::transpose).next().transpose()
    }

    /// The images of the result modulo the primes of a batch.
    pub fn images(&self, lanes: &PrimeLanes, context: &Context) -> Outcome<Vec<Vec<Pack>>> {
        self.some_images((lanes, LANES), Some(&[]), context)
    }

    /// The images modulo so many first primes; the other lanes fail. They are those of the result,
    /// given any denominators that are `known`, or else those of the denominators.
    fn some_images(
        &self,
        (lanes, count): (&PrimeLanes, usize),
        known: Option<&[Vec<Integer>]>,
        context: &Context,
    ) -> Outcome<Vec<Vec<Pack>>> {
        let image = |lane: usize| {
            let (prime, field) = (lanes.prime(lane), &lanes.field(lane));
            let random = &mut context.random(prime.into());
            for _ in (0..ATTEMPTS).filter(|_| lane < count) {
                let mut modular =
                    Modular::new((&self.template, &self.probe), prime, &self.points, context)?;
                let Some(parts) =
                    modular.denominators(&self.plan, known.unwrap_or_default(), random)?
                else {
                    continue;
                };
                if known.is_none() {
                    return Ok(Some(monic(field, &parts)));
                }
                if let Some(found) = modular.numerators(&self.plan, random)? {
                    return Ok(rows(&self.probe, field, &found));
                }
            }
            Ok(None)
        };
        let images = (0..LANES).share(1, image).collect::<Result<Vec<_>, Stop>>()?;
        Ok(match known {
            Some(_) => lanes.interleaved(&images, self.first.iter().map(Vec::len)),
            None => lanes.interleaved(&images, self.plan.denominators().map(Image::len)),
        })
    }

    /// The denominators come first, since their points cost the most and their numbers are shorter.
    fn lifted(
        &self,
        job: &dyn Fn() -> Option<String>,
        attempt: u64,
        context: &Context,
    ) -> Outcome<Option<Vec<Vec<Integer>>>> {
        let (field, own) = (SmallField::new(self.prime), Integer::from(self.prime));
        let mut primes = Primes::new(context.random(200 + attempt)).avoiding([&own]);
        let work = self.points.load(Relaxed) * self.probe.work() / 8;
        let mut lift = |first: &[Vec<u64>], known: Option<&[Vec<Integer>]>| {
            let vectors =
                first.iter().map(|row| row.iter().map(|&own| field.pack(|_| own)).collect());
            let witness = Witness { vectors: vectors.collect(), field: field.clone() };
            // The lanes hold points here, so each prime costs as much as the first, and few may do.
            let used = AtomicUsize::new(0);
            let images = |lanes: &PrimeLanes| {
                let count = (used.load(Relaxed) / 8).clamp(2, LANES);
                used.fetch_add(count, Relaxed);
                self.some_images((lanes, count), known, context)
            };
            let found = lift_shared(
                &witness,
                &mut primes,
                context,
                (work, || known.and_then(|_| job())),
                images,
            )?;
            Outcome::Ok(
                found.map(|rows| Vec::from_iter(rows.into_iter().map(|row| row.numerators))),
            )
        };
        let parts = monic(
            &field.field(0),
            self.plan.denominators().filter(|_| context.workers().is_none()),
        );
        lift(&parts, None)?.map_or(Ok(None), |known| lift(&self.first, Some(&known)))
    }

    /// The coefficient of each term of each element, as polynomials in the parameters.
    fn coefficients(&self, rows: Vec<Vec<Integer>>) -> Vec<Poly> {
        let mut values = rows.into_iter().flatten();
        let fill = |own: &Image| own.with_coefficients(values.by_ref().take(own.len()).collect());
        self.plan.numerators.first.iter().map(fill).collect()
    }

    /// The final check: a new computation, without the record, at a new point and prime.
    fn agrees(
        &self,
        rows: &[Vec<Integer>],
        task: (&Space, Wanted),
        draws: &mut Draws,
        context: &Context,
    ) -> Outcome<bool> {
        let evaluator = Evaluator::new(&self.coefficients(rows.to_vec()));
        // A wrong result passes at a point with a chance of its degree over the prime.
        for _ in 0..if draws.fixed.is_some() { 4 } else { 2 } {
            let (small, point) = draws.point(self.template.parameters);
            let Some(fresh) =
                Probe::learn(&self.template, task, (&small, &point), &context.silent())?
            else {
                return Ok(false);
            };
            let field = &small.field(0);
            let mut values =
                evaluator.map(|value| field.integer(value)).at(field, &point).into_iter();
            let is_same = |(ours, theirs): (&Terms, &Terms)| {
                let values = Vec::from_iter(values.by_ref().take(ours.len()));
                let ours = ours.iter().zip(&values).map(|(term, &value)| (&term.0, value));
                let theirs =
                    theirs.iter().map(|term| (&term.0, field.multiply(&term.1, &values[0])));
                values[0] != 0
                    && ours.filter(|term| term.1 != 0).eq(theirs.filter(|term| term.1 != 0))
            };
            if fresh.sample.len() != rows.len()
                || !self.probe.sample.iter().zip(&fresh.sample).all(is_same)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn assembled(&self, rows: Vec<Vec<Integer>>, space: &Space) -> Outcome<Vec<Poly>> {
        let mut coefficients = self.coefficients(rows).into_iter();
        let element = |terms: &Terms| {
            let mut sum = Builder::new(&Layout::new(space.variables, &Order::GREVLEX));
            for ((unknowns, _), coefficient) in terms.iter().zip(coefficients.by_ref()) {
                let mut exponents = unknowns.clone();
                exponents.resize(space.variables, 0);
                for (monomial, value) in coefficient.terms() {
                    coefficient.layout().unpack(monomial, &mut exponents[space.unknowns..]);
                    sum.push(&exponents, value.clone())?;
                }
            }
            Ok(sum.finish(&Integers))
        };
        self.probe.sample.iter().map(element).collect()
    }
}

fn monic<'a>(field: &WordField, parts: impl IntoIterator<Item = &'a Image>) -> Vec<Vec<u64>> {
    parts.into_iter().map(|part| part.clone().monic(field).into_parts().1).collect()
}

/// The numbers in the coefficients of each element, over the first of them.
fn rows(probe: &Probe, field: &WordField, coefficients: &[Image]) -> Option<Vec<Vec<u64>>> {
    let mut coefficients = coefficients.iter();
    let row = |terms: &Vec<_>| {
        let row =
            Vec::from_iter(coefficients.by_ref().take(terms.len()).flat_map(Image::coefficients));
        let inverse = field.inverse(row.first().filter(|first| ***first != 0)?);
        Some(row.into_iter().map(|value| field.multiply(value, &inverse)).collect())
    };
    probe.sample.iter().map(row).collect()
}

#[test]
fn a_spoiled_result_is_refused() {
    let (context, space) = (&Context::new().bound_to(&()), &Space::new(2, 4));
    let inputs = eliminant_poly::read::integral("a*x + y - 1, x - b*y", "xyab");
    let algebra = Algebra::new(&eliminant_arith::Coefficients::Rational, false, context);
    let (mut draws, task) =
        (Draws::new(&algebra, &inputs, 0).unwrap(), (space, Wanted::Basis { eliminated: 0 }));
    let sampler = Sampler::new(&inputs, task, &mut draws, context).unwrap().unwrap();
    let field = WordField::new(sampler.prime.into());
    let mut rows =
        Vec::from_iter(sampler.first.iter().map(|row| short_multiple(&field, row).unwrap()));
    assert!(sampler.agrees(&rows, task, &mut draws, context).unwrap());
    rows[1][2] += Integer::from(sampler.prime);
    assert!(!sampler.agrees(&rows, task, &mut draws, context).unwrap());
}
