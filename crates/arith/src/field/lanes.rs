//! Eight small prime fields side by side, so that one vector instruction serves eight primes.
//!
//! An element counts as zero only if it is zero in every lane. A lane in which an inverted
//! element vanishes has left the path of the others: it is marked as failed, and what it holds
//! from then on is meaningless.

use std::array::from_fn;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::big::residue;
use crate::big::traits::ModInverse;
use crate::simd::{Instructions, LANES, Moduli, Pack, Wide};
use crate::{Carrier, Field, Integer, LinearAlgebra, Random, Reducers, Ring, WordField};

/// The product of eight prime fields below 2³¹.
#[derive(Debug)]
pub struct PrimeLanes {
    moduli: Moduli,
    failed: AtomicU8,
}

impl PrimeLanes {
    /// The fields modulo `primes`, on the best instructions of this processor.
    pub fn new(primes: [u32; LANES]) -> Self {
        Self::with_instructions(primes, Instructions::best())
    }

    /// The fields modulo `primes`, on the given instructions.
    pub fn with_instructions(primes: [u32; LANES], instructions: Instructions) -> Self {
        Self { moduli: Moduli::new(primes, instructions), failed: AtomicU8::new(0) }
    }

    /// The prime of a lane.
    pub fn prime(&self, lane: usize) -> u32 {
        self.moduli.prime(lane)
    }

    /// The least non-negative residue of a value in a lane.
    #[inline]
    pub fn unsigned(&self, lane: usize, value: i32) -> u32 {
        self.moduli.unsigned(lane, value)
    }

    /// The value in a lane that stands for a least non-negative residue.
    #[inline]
    pub fn signed(&self, lane: usize, residue: u32) -> i32 {
        self.moduli.balance(lane, residue as i32)
    }

    /// Marks the lanes in which `value` is zero as failed.
    pub fn require_nonzero(&self, value: &Pack) {
        let zeros = (0..LANES).fold(0, |mask, lane| mask | u8::from(value[lane] == 0) << lane);
        self.failed.fetch_or(zeros, Relaxed);
    }

    /// The vectors of each lane, which have these lengths, side by side. A lane without any fails.
    pub fn interleaved(
        &self,
        images: &[Option<Vec<Vec<u64>>>],
        lengths: impl Iterator<Item = usize>,
    ) -> Vec<Vec<Pack>> {
        self.require_nonzero(&self.pack(|lane| images[lane].is_some().into()));
        let entry = |vector: usize, index: usize| {
            self.pack(|lane| images[lane].as_ref().map_or(0, |image| image[vector][index]))
        };
        lengths
            .enumerate()
            .map(|(vector, length)| (0..length).map(|index| entry(vector, index)).collect())
            .collect()
    }

    /// The lanes that have not failed.
    pub fn sound_lanes(&self) -> impl Iterator<Item = usize> + use<> {
        let failed = self.failed.load(Relaxed);
        (0..LANES).filter(move |lane| failed >> lane & 1 == 0)
    }
}

impl Ring for PrimeLanes {
    type Element = Pack;
    type Sum = Wide;

    fn accumulate(&self, sum: &mut Wide, left: &Pack, right: &Pack) {
        self.deposit(std::slice::from_mut(sum), 0, &self.multiply(left, right));
    }

    #[inline]
    fn take(&self, sum: &mut Wide) -> Pack {
        let mut value = [Pack::default()];
        self.moduli.drain(std::slice::from_mut(sum), &mut value);
        value[0]
    }

    fn integer(&self, value: &Integer) -> Pack {
        from_fn(|lane| self.moduli.balance(lane, residue(value, self.prime(lane).into()) as i32))
    }

    #[inline]
    fn one(&self) -> Pack {
        [1; LANES]
    }

    /// Failed lanes have no say, or their garbage would lead the sound ones astray.
    #[inline]
    fn is_zero(&self, value: &Pack) -> bool {
        match self.failed.load(Relaxed) {
            0 => value.iter().fold(0, |bits, lane| bits | lane) == 0,
            _ => self.sound_lanes().all(|lane| value[lane] == 0),
        }
    }

    #[inline]
    fn add(&self, left: &Pack, right: &Pack) -> Pack {
        from_fn(|lane| self.moduli.balance(lane, left[lane] + right[lane]))
    }

    #[inline]
    fn negate(&self, value: &Pack) -> Pack {
        from_fn(|lane| self.moduli.balance(lane, -value[lane]))
    }

    #[inline]
    fn multiply(&self, left: &Pack, right: &Pack) -> Pack {
        let mut product = Pack::default();
        self.add_product(&mut product, left, right);
        product
    }

    #[inline]
    fn add_product(&self, sum: &mut Pack, left: &Pack, right: &Pack) {
        self.moduli.add_product(sum, left, right);
    }
}

impl Field for PrimeLanes {
    fn inverse(&self, value: &Pack) -> Pack {
        self.require_nonzero(value);
        if (1..LANES).all(|lane| self.prime(lane) == self.prime(0)) && !value.contains(&0) {
            // One inversion serves all lanes: each has the product of the others, over that of all.
            let (mut all, mut others) = (*value, self.one());
            for step in (0..LANES.ilog2()).map(|level| 1 << level) {
                let partner = from_fn(|lane| all[lane ^ step]);
                (all, others) = (self.multiply(&all, &partner), self.multiply(&others, &partner));
            }
            if let Some(inverse) = self.moduli.unsigned(0, all[0]).mod_inverse(self.prime(0)) {
                return self.multiply(&others, &[self.moduli.balance(0, inverse as i32); LANES]);
            }
        }
        from_fn(|lane| {
            let value = self.moduli.unsigned(lane, value[lane]).max(1);
            let inverse = value.mod_inverse(self.prime(lane)).expect("the modulus is prime");
            self.moduli.balance(lane, inverse as i32)
        })
    }
}

impl LinearAlgebra for PrimeLanes {
    type Cell = Wide;

    const KERNEL_SPEEDUP: usize = 12;

    fn entropy(&self) -> f64 {
        (0..LANES).map(|lane| f64::from(self.prime(lane)).log2()).fold(f64::MAX, f64::min)
    }

    fn random(&self, random: &mut Random) -> Pack {
        from_fn(|lane| self.moduli.balance(lane, random.u32(..self.prime(lane)) as i32))
    }

    #[inline]
    fn deposit(&self, cells: &mut [Wide], row: usize, value: &Pack) {
        let cell = &mut cells[row];
        (0..LANES).for_each(|lane| cell.deposit(lane, value[lane]));
    }

    #[inline]
    fn drain(&self, cells: &mut [Wide], values: &mut [Pack]) {
        self.moduli.drain(cells, values);
    }

    #[inline]
    fn scatter(&self, block: &mut [Wide], width: usize, reducers: &Reducers<Pack>) {
        self.moduli.scatter(block, width, reducers);
    }

    #[inline]
    fn scatter_row(&self, row: &mut [Wide], reducers: &Reducers<Pack>) {
        self.moduli.scatter(row, 1, reducers);
    }

    fn dots(&self, rows: &[&[Pack]], vector: &[Pack], out: &mut [Pack]) {
        self.moduli.dots(rows, vector, out);
    }

    fn combine(&self, targets: &mut [&mut [Pack]], sources: &[&[Pack]], multipliers: &[Pack]) {
        self.moduli.combine(targets, sources, multipliers);
    }
}

impl Carrier for PrimeLanes {
    type Field = WordField;
    type Batch = Self;
    const WIDTH: usize = LANES;

    fn batch(&self) -> Self {
        Self::new([self.prime(0); LANES])
    }

    fn field(&self, lane: usize) -> WordField {
        WordField::new(self.prime(lane).into())
    }

    #[inline]
    fn pack(&self, value: impl Fn(usize) -> u64) -> Pack {
        std::array::from_fn(|lane| self.signed(lane, value(lane) as u32))
    }

    #[inline]
    fn unpack(&self, value: &Pack, lane: usize) -> u64 {
        self.unsigned(lane, value[lane]).into()
    }

    fn is_sound(&self, lane: usize) -> bool {
        self.sound_lanes().any(|sound| sound == lane)
    }
}
