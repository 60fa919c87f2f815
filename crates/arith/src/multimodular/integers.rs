//! The driver for results over Z, whose images come one prime at a time.

use std::collections::HashSet;

use rayon::prelude::*;

use crate::big::traits::SignificantBits;
use crate::convolution::fourier::random_prime;
use crate::{Context, Crt, Integer, Random, Stop, WordField};

/// A guess must leave this many bits of the modulus unused.
const MARGIN_BITS: u64 = 12;
/// Half of the Fourier primes, which keeps drawing new ones quick.
const MOST_PRIMES: usize = 60_000;

/// When the primes are enough.
#[derive(Clone, Copy, Debug)]
pub enum Height {
    /// The entries have at most this many bits, so the result is certain.
    Proved(u64),
    /// Stop once the entries look small; the caller checks them. The true ones have at most this
    /// many bits, and there is no result if they still look large by then.
    Guessed(u64),
}

/// Recovers a vector of integers from `image`, which is called with distinct Fourier primes and a
/// generator of its own. `first` is an image that is known already.
///
/// There is no result if `image` gives none, or one of another length.
pub fn lift_integers<E: From<Stop> + Send>(
    first: Option<(u64, Vec<u64>)>,
    height: Height,
    random: &mut Random,
    context: &Context,
    image: impl Fn(&WordField, &mut Random) -> Result<Option<Vec<u64>>, E> + Sync,
) -> Result<Option<Vec<Integer>>, E> {
    let (mut primes, mut images): (Vec<u64>, Vec<Vec<u64>>) = first.into_iter().unzip();
    let mut used: HashSet<u64> = primes.iter().copied().collect();
    let (Height::Proved(bits) | Height::Guessed(bits)) = height;
    let most = (bits + MARGIN_BITS + 1).div_ceil(49) as usize;
    let mut wanted =
        if let Height::Proved(_) = height { (bits as usize + 1).div_ceil(49) } else { 1 };
    loop {
        if wanted > MOST_PRIMES {
            let bits = 49 * MOST_PRIMES;
            return Err(Stop::Size(format!(
                "the result passes the limit of {bits} bits in a coefficient"
            ))
            .into());
        }
        let fresh = std::iter::repeat_with(|| (random_prime(random), random.u64(..)));
        let wave: Vec<_> =
            fresh.filter(|(prime, _)| used.insert(*prime)).take(wanted - primes.len()).collect();
        let found = wave.par_iter().map(|&(prime, seed)| {
            context.check()?;
            image(&WordField::new(prime), &mut Random::with_seed(seed))
        });
        let Some(found) = found.collect::<Result<Option<Vec<_>>, E>>()? else { return Ok(None) };
        images.extend(found);
        primes.extend(wave.iter().map(|(prime, _)| prime));
        if images.iter().any(|image| image.len() != images[0].len()) {
            return Ok(None);
        }
        let margin = if let Height::Proved(_) = height { 0 } else { MARGIN_BITS };
        match combine(&Crt::new(primes.clone()), &images, margin, context)? {
            None if primes.len() < most => {
                wanted = (wanted + rayon::current_num_threads().max(wanted / 6)).min(most)
            }
            result => return Ok(result),
        }
    }
}

/// The entries, unless one comes within `margin` bits of the modulus.
fn combine(
    crt: &Crt,
    images: &[Vec<u64>],
    margin: u64,
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    let (length, room) = (images[0].len(), crt.modulus().significant_bits() - margin);
    let entry = |residues: &mut Vec<u64>, index: usize| {
        context.check()?;
        residues.clear();
        residues.extend(images.iter().map(|image| image[index]));
        Ok(Some(crt.combine(residues)).filter(|value| value.significant_bits() <= room))
    };
    // A few entries from all over show most failures at once.
    for index in (0..length).step_by(length / 5 + 1).filter(|_| margin > 0) {
        if entry(&mut Vec::new(), index)?.is_none() {
            return Ok(None);
        }
    }
    (0..length)
        .into_par_iter()
        .with_min_len(1 + 1024 / images.len())
        .map_init(Vec::new, entry)
        .collect()
}
