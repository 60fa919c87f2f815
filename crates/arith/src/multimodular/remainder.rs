//! Chinese remaindering of single entries, over the sound lanes of all batches.

use super::Batch;
use crate::simd::Pack;
use crate::{Crt, Integer, Natural, Ring};

pub struct Remainders<'a> {
    batches: &'a [Batch],
    crt: Crt,
}

/// An integer, times the weights of the remaindering, modulo the primes of each batch.
pub struct Factor(Vec<Pack>);

impl<'a> Remainders<'a> {
    pub fn new(batches: &'a [Batch]) -> Self {
        let primes = batches.iter().flat_map(|batch| {
            batch.lanes.sound_lanes().map(|lane| u64::from(batch.lanes.prime(lane)))
        });
        Self { batches, crt: Crt::new(primes.collect()) }
    }

    /// The number of primes.
    pub fn len(&self) -> usize {
        self.crt.primes().len()
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Natural {
        self.crt.modulus()
    }

    pub fn length_of(&self, vector: usize) -> usize {
        self.batches[0].vectors[vector].len()
    }

    pub fn factor(&self, value: &Natural) -> Factor {
        let mut residues = self.crt.weights_times(value).into_iter();
        let packs = self.batches.iter().map(|batch| {
            let mut pack = Pack::default();
            for (lane, residue) in batch.lanes.sound_lanes().zip(&mut residues) {
                pack[lane] = batch.lanes.signed(lane, residue as u32);
            }
            pack
        });
        Factor(packs.collect())
    }

    /// The integer nearest to zero that is congruent to `factor` times an entry.
    pub fn entry(&self, vector: usize, index: usize, factor: &Factor) -> Integer {
        let mut weighted = Vec::with_capacity(self.len());
        for (Batch { lanes, vectors }, factor) in self.batches.iter().zip(&factor.0) {
            let product = lanes.multiply(&vectors[vector][index], factor);
            for lane in lanes.sound_lanes() {
                weighted.push(u64::from(lanes.unsigned(lane, product[lane])));
            }
        }
        self.crt.combine_weighted(&weighted)
    }
}
