//! A basis over Q from its images modulo primes.
//!
//! One prime teaches the trace, which is replayed on eight primes at a time. A replay cannot see
//! a row that vanished by accident while the trace was learned, so a second prime, the witness,
//! goes through every row of its first run. The result must agree with it in every term. It can be wrong
//! only if both primes are unlucky, and in the same way.

use std::fmt::Display;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use eliminant_arith::multimodular::{self, Witness};
use eliminant_arith::simd::Pack;
use eliminant_arith::{
    Context, Event, Integer, PrimeLanes, Primes, Ring, SmallField, Status, Stop,
};
use eliminant_poly::{Job, Of, Polynomial};

use crate::halt::{Error, Halt};
use crate::modular::Lesson;
use crate::route::{Basis, Method, Options};

/// A random prime is unlucky about once in a thousand runs, mostly because a term vanishes.
const ATTEMPTS: usize = 20;
/// One prime reconstructs integers up to this size with the usual margin, and then no replay is needed.
const TINY: i32 = 8;
/// A proof on a budget cannot afford numbers that take more batches of primes.
const BUDGETED_BATCHES: usize = 2;

pub fn basis(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Basis<Integer>, Error> {
    retry(context, || attempt(inputs, options, primes, context))
}

/// Repeats an attempt while its primes turn out to be unlucky.
pub fn retry<T>(
    context: &Context,
    mut attempt: impl FnMut() -> Result<T, Halt>,
) -> Result<T, Error> {
    for _ in 0..ATTEMPTS {
        match attempt() {
            Err(Halt::Diverged) => context.report(Event::Stage("an unlucky prime; starting again")),
            result => return result.map_err(Halt::into_error),
        }
    }
    Err(Stop::GaveUp(format!("gave up: the primes disagreed in {ATTEMPTS} attempts")).into())
}

/// The inputs in `ring`, with the terms that vanish there.
pub fn images<R: Ring>(inputs: &[Polynomial<Integer>], ring: &R) -> Vec<Of<R>> {
    inputs.iter().map(|input| input.image(ring)).collect()
}

/// The coefficients of `basis`, if it has the monomials of `shapes`.
fn coefficients<C>(basis: Basis<C>, shapes: &Basis<()>) -> Result<Vec<Vec<C>>, Halt> {
    let same = |left: &Polynomial<C>, right: &Polynomial<()>| {
        left.layout() == right.layout() && left.words() == right.words()
    };
    let agree = basis.graded_leads == shapes.graded_leads
        && basis.elements.len() == shapes.elements.len()
        && basis.elements.iter().zip(&shapes.elements).all(|(left, right)| same(left, right));
    if !agree {
        return Err(Halt::Diverged);
    }
    Ok(basis.elements.into_iter().map(|element| element.into_parts().1).collect())
}

/// What the teacher's prime showed, from which the images modulo other primes follow.
pub struct Replay {
    inputs: Vec<Polynomial<Integer>>,
    lesson: Lesson,
    shapes: Basis<()>,
    /// The coefficients, if all are tiny integers.
    tiny: Option<Vec<Vec<i32>>>,
}

impl Replay {
    /// The kind of its job.
    pub const KIND: &str = "basis";

    fn new(inputs: Vec<Polynomial<Integer>>, basis: Basis<i32>, lesson: Lesson) -> Self {
        let Basis { elements, graded_leads, variables, .. } = basis;
        let is_tiny =
            elements.iter().flat_map(Polynomial::coefficients).all(|value| value.abs() <= TINY);
        let tiny =
            is_tiny.then(|| elements.iter().map(|own| own.coefficients().to_vec()).collect());
        let elements = elements.into_iter().map(|element| element.into_map(|_| ())).collect();
        let shapes = Basis { elements, graded_leads, variables, status: Status::Probable };
        Self { inputs, lesson, shapes, tiny }
    }

    /// The job by which another process learns the same. Vectors of polynomials and weighted
    /// orders have no text.
    fn job(&self, options: &Options, teacher: u32) -> Option<String> {
        let Options { variables, order, method, eliminated, .. } = options;
        let is_plain = self.inputs.iter().all(|input| !input.layout().has_component())
            && order.to_string().parse().as_ref() == Ok(order);
        let words: [&dyn Display; 4] = [order, &(*method as usize), eliminated, &teacher];
        is_plain.then(|| Job::write(Self::KIND, &words, *variables, &self.inputs))
    }

    /// Learns what the process that wrote `job` did.
    pub fn of_job(mut job: Job, context: &Context) -> Result<Self, Error> {
        let options = Options {
            variables: job.variables,
            order: job.word()?,
            method: job.choice(&[Method::Auto, Method::F4, Method::Fglm, Method::Direct])?,
            eliminated: job.word()?,
            ..Options::default()
        };
        let teacher = &SmallField::new(job.word()?);
        let (basis, lesson) =
            Lesson::learn(teacher, &images(&job.inputs, teacher), &options, context)?;
        Ok(Self::new(job.inputs, basis, lesson))
    }

    /// The coefficients of the basis; `None` if the computation goes another way.
    pub fn images(
        &self,
        lanes: &PrimeLanes,
        context: &Context,
    ) -> Result<Option<Vec<Vec<Pack>>>, Error> {
        let replayed = self.lesson.replay(lanes, &images(&self.inputs, lanes), context)?;
        Ok(replayed.and_then(|basis| coefficients(basis, &self.shapes).ok()))
    }
}

fn attempt(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Basis<Integer>, Halt> {
    let (teacher, field) = (primes.draw(), SmallField::new(primes.draw()));
    let silent = context.silent();
    let first = &SmallField::new(teacher);
    let both = [(first, &images(inputs, first)[..]), (&field, &images(inputs, &field))];
    let learned = Lesson::learn_witnessed(both, options, context).map_err(Halt::Error)?;
    let ([basis, witnessed], lesson) = learned.ok_or(Halt::Diverged)?;
    let replay = Replay::new(inputs.to_vec(), basis, lesson);
    let witness = Witness { vectors: coefficients(witnessed, &replay.shapes)?, field };
    if replay.tiny.as_ref() == Some(&witness.vectors) {
        let (shapes, summary) = replay.shapes.split();
        let whole = |(shape, values): (&Polynomial<()>, Vec<i32>)| {
            shape.with_coefficients(values.into_iter().map(Integer::from).collect())
        };
        return Ok(summary.with_elements(shapes.iter().zip(witness.vectors).map(whole).collect()));
    }
    context.report(Event::Stage("lifting to Q"));
    let (is_budgeted, batches) = (options.certify && options.budget.is_some(), AtomicUsize::new(0));
    let job = || if is_budgeted { None } else { replay.job(options, teacher) };
    let lifted = multimodular::lift_shared(
        &witness,
        primes,
        context,
        (replay.lesson.work(), job),
        |lanes| {
            if is_budgeted && batches.fetch_add(1, Relaxed) >= BUDGETED_BATCHES {
                return Err(Halt::Error(Error::OverBudget));
            }
            replay.images(lanes, &silent).map_err(Halt::Error)?.ok_or(Halt::Diverged)
        },
    )?;
    let Basis { elements, graded_leads, variables, status } = replay.shapes;
    let elements = elements.into_iter().zip(lifted.ok_or(Halt::Diverged)?);
    // The images are monic, so the numerators are the primitive multiple.
    let elements =
        elements.map(|(shape, vector)| shape.with_coefficients(vector.numerators)).collect();
    Ok(Basis { elements, graded_leads, variables, status })
}

/// `retry` for an attempt that gives `None` when it is unlucky.
pub fn until_lucky<T>(
    context: &Context,
    mut attempt: impl FnMut() -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    retry(context, || attempt().map_err(Halt::Error)?.ok_or(Halt::Diverged))
}
