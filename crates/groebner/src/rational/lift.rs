//! A basis over Q from its images modulo primes.
//!
//! One prime teaches the trace, which is replayed on eight primes at a time. A replay cannot see
//! a row that vanished by accident while the trace was learned, so a second prime, the witness,
//! gets a full run of its own. The result must agree with that run in every term. It can be wrong
//! only if both primes are unlucky, and in the same way.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use eliminant_arith::multimodular::{self, Witness};
use eliminant_arith::{Context, Event, Integer, Primes, Ring, SmallField, Status, Stop};
use eliminant_poly::{Of, Polynomial};

use crate::halt::{Error, Halt};
use crate::modular::Lesson;
use crate::route::{Basis, Options, Runner};

/// A random prime is unlucky about once in a thousand runs, mostly because a term vanishes.
const ATTEMPTS: usize = 20;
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

fn attempt(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Basis<Integer>, Halt> {
    let (teacher, field) = (SmallField::new(primes.draw()), SmallField::new(primes.draw()));
    let silent = context.silent();
    let (learned, witnessed) = rayon::join(
        || Lesson::learn(&teacher, &images(inputs, &teacher), options, context),
        || Runner::new(&field, options, &silent).basis(&images(inputs, &field), options),
    );
    let (Basis { elements, graded_leads, variables, .. }, lesson) = learned.map_err(Halt::Error)?;
    let elements = elements.into_iter().map(|element| element.map(|_| ())).collect();
    let shapes = Basis { elements, graded_leads, variables, status: Status::Probable };
    let witness = Witness { vectors: coefficients(witnessed?, &shapes)?, field };
    context.report(Event::Stage("lifting to Q"));
    let batches = AtomicUsize::new(0);
    let lifted = multimodular::lift(&witness, primes, context, |lanes| {
        if options.certify
            && options.budget.is_some()
            && batches.fetch_add(1, Relaxed) >= BUDGETED_BATCHES
        {
            return Err(Halt::Error(Error::OverBudget));
        }
        let replayed = lesson.replay(lanes, &images(inputs, lanes), &silent);
        coefficients(replayed.map_err(Halt::Error)?.ok_or(Halt::Diverged)?, &shapes)
    })?;
    let Basis { elements, graded_leads, variables, status } = shapes;
    let elements = elements.into_iter().zip(lifted.ok_or(Halt::Diverged)?);
    // The images are monic, so the numerators are the primitive multiple.
    let elements =
        elements.map(|(shape, vector)| shape.with_coefficients(vector.numerators)).collect();
    Ok(Basis { elements, graded_leads, variables, status })
}

/// [`retry`] for an attempt that gives `None` when it is unlucky.
pub fn until_lucky<T>(
    context: &Context,
    mut attempt: impl FnMut() -> Result<Option<T>, Error>,
) -> Result<T, Error> {
    retry(context, || attempt().map_err(Halt::Error)?.ok_or(Halt::Diverged))
}
