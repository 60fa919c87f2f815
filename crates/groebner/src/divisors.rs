//! Finds the leading monomials that divide a given monomial.
//!
//! The variables fall into *bands*, in each of which the exponents that matter have few
//! combinations. For each combination, a bit set holds the candidates that it allows. The divisors
//! are the intersection of one set for each band, so a query rules out 256 candidates with a few
//! vector operations.

use std::sync::Arc;

use eliminant_poly::Layout;

use crate::shapes::{Element, Shapes};

const CHUNK: usize = 256;
/// Exponents from this one on share a set, and a test of the monomials tells them apart.
const TOP_LEVEL: u32 = 48;
/// A band has at most this many sets, and no more than there are candidates to repay them.
const MOST_SETS: u32 = 128;

type Set = [u64; CHUNK / 64];

/// An exponent, as a digit in the number of a set.
struct Digit {
    word: usize,
    shift: u32,
    /// A higher exponent excludes no candidate.
    most: u32,
    weight: u32,
}

struct Band {
    digits: Vec<Digit>,
    first: u32,
    sets: u32,
}

impl Band {
    #[inline(always)]
    fn set(&self, monomial: &[u64], mask: u64) -> u32 {
        let digit = |own: &Digit| {
            ((monomial[own.word] >> own.shift & mask) as u32).min(own.most) * own.weight
        };
        self.first + self.digits.iter().map(digit).sum::<u32>()
    }
}

pub struct Divisors {
    layout: Arc<Layout>,
    candidates: Vec<Element>,
    leads: Vec<u64>,
    bands: Vec<Band>,
    sets_per_chunk: usize,
    sets: Vec<Set>,
}

impl Divisors {
    /// An index of `candidates`; a search tries them in this sequence.
    pub fn new(shapes: &Shapes, candidates: Vec<Element>) -> Self {
        let (layout, mask) = (&shapes.layout, (1 << shapes.layout.bits()) - 1);
        let mut greatest = vec![0; layout.words()];
        for &candidate in &candidates {
            for (index, (most, &word)) in
                greatest.iter_mut().zip(shapes.lead(candidate)).enumerate()
            {
                *most += layout.excess(index, word, *most);
            }
        }
        let (mut bands, room) = (Vec::<Band>::new(), MOST_SETS.min(candidates.len() as u32));
        for (word, &fields) in greatest.iter().enumerate() {
            for shift in
                (0..64).step_by(layout.bits() as usize).filter(|shift| fields >> shift & mask > 0)
            {
                let most = ((fields >> shift & mask) as u32).min(TOP_LEVEL);
                if bands.last().is_none_or(|band| band.sets * (most + 1) > room) {
                    let first = bands.last().map_or(0, |band| band.first + band.sets);
                    bands.push(Band { digits: Vec::new(), first, sets: 1 });
                }
                let band = bands.last_mut().expect("there is one now");
                band.digits.push(Digit { word, shift, most, weight: band.sets });
                band.sets *= most + 1;
            }
        }
        let sets_per_chunk = bands.last().map_or(0, |band| band.first + band.sets) as usize;
        let mut sets = vec![Set::default(); sets_per_chunk * candidates.len().div_ceil(CHUNK)];
        for (sets, chunk) in sets.chunks_mut(sets_per_chunk.max(1)).zip(candidates.chunks(CHUNK)) {
            for band in &bands {
                for (bit, &candidate) in chunk.iter().enumerate() {
                    sets[band.set(shapes.lead(candidate), mask) as usize][bit / 64] |=
                        1 << (bit % 64);
                }
                for &Digit { most, weight, .. } in &band.digits {
                    let own = &mut sets[band.first as usize..][..band.sets as usize];
                    for run in own.chunks_exact_mut((weight * (most + 1)) as usize) {
                        for place in weight as usize..run.len() {
                            run[place] = std::array::from_fn(|word| {
                                run[place][word] | run[place - weight as usize][word]
                            });
                        }
                    }
                }
            }
        }
        let leads =
            candidates.iter().flat_map(|&candidate| shapes.lead(candidate)).copied().collect();
        Self { layout: layout.clone(), candidates, leads, bands, sets_per_chunk, sets }
    }

    /// The first candidate that divides `monomial` and that `accept` takes.
    #[inline]
    pub fn find(
        &self,
        monomial: &[u64],
        scratch: &mut Vec<u32>,
        accept: impl FnMut(Element) -> bool,
    ) -> Option<Element> {
        self.find_from(0, monomial, scratch, accept)
    }

    /// The same, but it may pass over the candidates before the one with the index `start`.
    #[inline(never)]
    pub fn find_from(
        &self,
        start: usize,
        monomial: &[u64],
        scratch: &mut Vec<u32>,
        mut accept: impl FnMut(Element) -> bool,
    ) -> Option<Element> {
        let (layout, size) = (&self.layout, monomial.len());
        scratch.resize(self.bands.len(), 0);
        for (set, band) in scratch.iter_mut().zip(&self.bands) {
            *set = band.set(monomial, (1 << layout.bits()) - 1);
        }
        for (index, chunk) in self.candidates.chunks(CHUNK).enumerate().skip(start / CHUNK) {
            let sets = &self.sets[index * self.sets_per_chunk..][..self.sets_per_chunk];
            let common = scratch.iter().fold([u64::MAX; CHUNK / 64], |common, &set| {
                std::array::from_fn(|word| common[word] & sets[set as usize][word])
            });
            if common.iter().fold(0, |bits, word| bits | word) == 0 {
                continue;
            }
            for (word, mut bits) in common.into_iter().enumerate() {
                while bits != 0 {
                    let place = 64 * word + bits.trailing_zeros() as usize;
                    let &candidate = chunk.get(place)?;
                    let lead = &self.leads[(index * CHUNK + place) * size..][..size];
                    if layout.divides(lead, monomial) && accept(candidate) {
                        return Some(candidate);
                    }
                    bits &= bits - 1;
                }
            }
        }
        None
    }
}
