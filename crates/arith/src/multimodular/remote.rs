//! Batches of primes that other processes compute.
//!
//! A *job* is a text from which any process can prepare the images. An answer holds, for each batch,
//! which lanes are sound, all values and a checksum, as little-endian words. The driver checks what it
//! recovers against its own witness, so a faulty answer costs time and never correctness.

use rayon::prelude::*;

use super::{Batch, Witness};
use crate::simd::{LANES, Pack};
use crate::{Context, PrimeLanes, Stop};

/// The primes of one batch.
pub type Lanes = [u32; LANES];

/// Runs tasks somewhere else.
pub trait Workers: Send + Sync {
    /// The number of tasks that are worth running at once.
    fn count(&self) -> usize;

    /// What [`answer`] gives for each task, in their sequence.
    fn run(&self, job: &str, tasks: Vec<Vec<Lanes>>) -> Result<Vec<Vec<u8>>, Stop>;
}

/// With a damaged value, or another batch's, no number of primes would be enough.
fn checksum(primes: &Lanes, bytes: &[u8]) -> [u8; 8] {
    let words = bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes);
    let mix = |sum: u64, word: u32| {
        (sum.rotate_left(23) ^ u64::from(word)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    primes.iter().copied().chain(words).fold(0, mix).to_le_bytes()
}

/// The images for one task. They are `None` for a batch that is lost as a whole.
pub fn answer<E: From<Stop> + Send>(
    task: &[Lanes],
    context: &Context,
    images: impl Fn(&PrimeLanes) -> Result<Option<Vec<Vec<Pack>>>, E> + Sync,
) -> Result<Vec<u8>, E> {
    let batches = task.par_iter().map(|&primes| {
        context.check()?;
        let lanes = PrimeLanes::new(primes);
        let Some(vectors) = images(&lanes)? else { return Ok(None) };
        let mut sound = Pack::default();
        lanes.sound_lanes().for_each(|lane| sound[lane] = 1);
        let values = [sound].into_iter().chain(vectors.into_iter().flatten()).flatten();
        let mut bytes: Vec<u8> = values.flat_map(i32::to_le_bytes).collect();
        bytes.extend(checksum(&primes, &bytes));
        Ok(Some(bytes))
    });
    Ok(batches.collect::<Result<Option<Vec<_>>, E>>()?.unwrap_or_default().concat())
}

/// The batches of one wave; `None` if one is lost or damaged, or does not have the shape of the witness.
pub(super) fn wave(
    workers: &dyn Workers,
    job: &str,
    primes: &[Lanes],
    witness: &Witness,
) -> Result<Option<Vec<Batch>>, Stop> {
    let tasks = primes.chunks(primes.len().div_ceil(workers.count()));
    let answers = workers.run(job, tasks.clone().map(<[Lanes]>::to_vec).collect())?;
    let size = size_of::<Pack>() * (1 + witness.vectors.iter().map(Vec::len).sum::<usize>())
        + size_of::<u64>();
    if !answers.iter().map(Vec::len).eq(tasks.map(|task| task.len() * size)) {
        return Ok(None);
    }
    let batch = |(bytes, &primes): (&[u8], &Lanes)| {
        let (bytes, _) =
            bytes.split_last_chunk().filter(|(bytes, sum)| checksum(&primes, bytes) == **sum)?;
        let (lanes, words) = (PrimeLanes::new(primes), bytes.as_chunks().0.as_chunks::<LANES>().0);
        let mut packs = words.iter().map(|pack| pack.map(i32::from_le_bytes));
        lanes.require_nonzero(&packs.next()?);
        let vectors = witness.vectors.iter().map(|own| packs.by_ref().take(own.len()).collect());
        lanes.sound_lanes().next().map(|_| Batch { lanes, vectors: vectors.collect() })
    };
    Ok(answers.iter().flat_map(|answer| answer.chunks(size)).zip(primes).map(batch).collect())
}
