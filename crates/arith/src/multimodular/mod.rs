//! The multi-modular driver: recovers vectors of rationals from their images modulo primes.
//!
//! The caller computes images on eight primes at a time, and the driver runs such batches on all
//! threads until each vector can be reconstructed. A vector is accepted only if it agrees with a
//! *witness*, an image modulo a prime that took no part in the reconstruction.
//!
//! Every sound lane must hold the image of one and the same rational result. A caller that
//! follows a recorded computation gets this for free, since it fails a lane whose pivot vanishes.

mod denominator;
mod integers;
mod remainder;
pub mod remote;
mod vector;

use rayon::prelude::*;

pub use integers::{Height, lift_integers};
pub use vector::Fractions;

use crate::big::traits::One;
use crate::simd::{LANES, Pack};
use crate::{Context, Event, Natural, PrimeLanes, Primes, Share, SmallField, Stop};
use remainder::Remainders;

/// A wave adds at least one batch for this many so far, which keeps the attempts few.
const GROWTH_DIVISOR: usize = 10;
/// Reconstruction errs with chance 2⁻²⁴, so this many refusals mean that a prime was unlucky.
const REFUSALS_ALLOWED: usize = 3;

/// The vectors modulo one prime.
#[derive(Debug)]
pub struct Witness {
    /// The field of that prime.
    pub field: SmallField,
    /// The images of the vectors.
    pub vectors: Vec<Vec<i32>>,
}

/// The vectors modulo the primes of a batch.
pub struct Batch {
    /// The primes.
    pub lanes: PrimeLanes,
    /// The images.
    pub vectors: Vec<Vec<Pack>>,
}

/// The product of the primes and, for each vector that they suffice for, integers that are congruent
/// to a denominator times its images. No witness confirms them. `hint` is a guess at the denominators.
pub fn congruent(
    batches: &[Batch],
    hint: &Natural,
    context: &Context,
) -> Result<(Natural, Vec<Option<Fractions>>), Stop> {
    let remainders = Remainders::new(batches);
    let vectors = (0..batches[0].vectors.len())
        .share(1, |index| Fractions::reconstruct(&remainders, index, hint, context));
    Ok((remainders.modulus().clone(), vectors.collect::<Result<_, _>>()?))
}

/// Recovers, in lowest terms, the vectors whose images `images` computes.
///
/// The result is `None` if the witness keeps disagreeing, or if all lanes of a batch fail. Then
/// the witness or what `images` has learned is unlucky, and the caller starts again.
pub fn lift<E: From<Stop> + Send>(
    witness: &Witness,
    primes: &mut Primes,
    context: &Context,
    images: impl Fn(&PrimeLanes) -> Result<Vec<Vec<Pack>>, E> + Sync,
) -> Result<Option<Vec<Fractions>>, E> {
    lift_shared(witness, primes, context, (0, || None), images)
}

/// [`lift`], but the context's workers compute the images, if there are any and `job` gives one.
/// A batch costs about `work` nanoseconds, and as much may go into guesses that save batches.
pub fn lift_shared<E: From<Stop> + Send>(
    witness: &Witness,
    primes: &mut Primes,
    context: &Context,
    (work, job): (u64, impl FnOnce() -> Option<String>),
    images: impl Fn(&PrimeLanes) -> Result<Vec<Vec<Pack>>, E> + Sync,
) -> Result<Option<Vec<Fractions>>, E> {
    let shared = context.workers().and_then(|workers| Some((workers, job()?)));
    let total = witness.vectors.len();
    let mut batches: Vec<Batch> = Vec::new();
    let mut lifted: Vec<Fractions> = Vec::with_capacity(total);
    let (mut refusals, mut credit) = (0, 0u64);
    while lifted.len() < total {
        let least = (batches.len() / GROWTH_DIVISOR).max(1);
        let mut draw = |count: usize| -> Vec<remote::Lanes> {
            (0..count).map(|_| [(); LANES].map(|()| primes.draw())).collect()
        };
        let wave = if let Some((workers, job)) = &shared {
            remote::wave(*workers, job, &draw(least.next_multiple_of(workers.count())), witness)?
        } else {
            // Most small results need one batch, whose own work is spread over the threads.
            let wanted = least.next_multiple_of(rayon::current_num_threads());
            let wave = draw(wanted.min(batches.len().max(1))).into_par_iter().map(|primes| {
                context.check()?;
                let lanes = PrimeLanes::new(primes);
                let vectors = images(&lanes)?;
                Ok(lanes.sound_lanes().next().map(|_| Batch { lanes, vectors }))
            });
            wave.collect::<Result<Option<Vec<Batch>>, E>>()?
        };
        let Some(wave) = wave else { return Ok(None) };
        credit = credit.saturating_add(work.saturating_mul(wave.len() as u64));
        batches.extend(wave);
        let remainders = Remainders::new(&batches);
        refusals += usize::from(!advance(&mut lifted, &remainders, witness, &mut credit, context)?);
        if refusals > REFUSALS_ALLOWED {
            return Ok(None);
        }
        context.report(Event::Lifted { primes: remainders.len(), done: lifted.len(), total });
        for batch in &mut batches {
            batch.vectors[..lifted.len()].fill(Vec::new());
        }
    }
    Ok(Some(lifted))
}

/// Reconstructs further vectors, in order, until one needs more primes. Neighbours tend to share
/// their denominator, so each starts from the last one found. False if the witness refused one.
fn advance(
    lifted: &mut Vec<Fractions>,
    remainders: &Remainders,
    witness: &Witness,
    credit: &mut u64,
    context: &Context,
) -> Result<bool, Stop> {
    let mut group = 1;
    while lifted.len() < witness.vectors.len() {
        let hint = lifted.last().map_or(Natural::ONE, |vector| vector.denominator.clone());
        let range = lifted.len()..witness.vectors.len().min(lifted.len() + group);
        let attempts = range.into_par_iter().map(|index| {
            let vector = Fractions::reconstruct(remainders, index, &hint, context)?;
            Ok(vector
                .map(Fractions::in_lowest_terms)
                .map(|vector| (vector.agrees(&witness.field, &witness.vectors[index]), vector)))
        });
        let before = lifted.len();
        for attempt in attempts.collect::<Result<Vec<_>, Stop>>()? {
            match attempt {
                Some((true, vector)) => lifted.push(vector),
                Some((false, _)) => return Ok(false),
                None if lifted.len() == before => {
                    let Some(rest) = credit.checked_sub(denominator::work(remainders)) else {
                        return Ok(true);
                    };
                    *credit = rest;
                    let Some(guess) = denominator::guess(remainders, before, context)? else {
                        return Ok(true);
                    };
                    let vector = Fractions::reconstruct(remainders, before, &guess, context)?
                        .map(Fractions::in_lowest_terms);
                    match vector
                        .filter(|vector| vector.agrees(&witness.field, &witness.vectors[before]))
                    {
                        Some(vector) => lifted.push(vector),
                        None => return Ok(true),
                    }
                    break;
                }
                None => break,
            }
        }
        let complete = lifted.len() == before + group;
        group = if complete { (2 * group).min(8 * rayon::current_num_threads()) } else { 1 };
    }
    Ok(true)
}
