//! Finds the leading monomials that divide a given monomial.
//!
//! For each variable and exponent, a bit set holds the candidates with at most that exponent.
//! The divisors are the intersection of one set for each variable, so a query rules out 256
//! candidates with a few vector operations.

use crate::shapes::{Element, Shapes};

const CHUNK: usize = 256;
/// Exponents from this one on share a set, and a test of the monomials tells them apart.
const TOP_LEVEL: u32 = 48;

type Set = [u64; CHUNK / 64];

pub struct Divisors<'a> {
    shapes: &'a Shapes,
    candidates: Vec<Element>,
    /// For each variable that occurs: the variable, its first set in a chunk, and its number of
    /// sets. A higher exponent excludes no candidate.
    variables: Vec<(usize, u32, u32)>,
    sets_per_chunk: usize,
    sets: Vec<Set>,
}

impl<'a> Divisors<'a> {
    /// An index of `candidates`; a search tries them in this sequence.
    pub fn new(shapes: &'a Shapes, candidates: Vec<Element>) -> Self {
        let layout = &shapes.layout;
        let mut greatest = vec![0; layout.words()];
        for &candidate in &candidates {
            for (index, (most, &word)) in
                greatest.iter_mut().zip(shapes.lead(candidate)).enumerate()
            {
                *most += layout.excess(index, word, *most);
            }
        }
        let (mut variables, mut total) = (Vec::new(), 0);
        for (variable, most) in layout.exponents(&greatest).into_iter().enumerate() {
            if most > 0 {
                variables.push((variable, total, most.min(TOP_LEVEL)));
                total += most.min(TOP_LEVEL);
            }
        }
        let sets_per_chunk = total as usize;
        let mut sets = vec![Set::default(); sets_per_chunk * candidates.len().div_ceil(CHUNK)];
        for (sets, chunk) in sets.chunks_mut(sets_per_chunk.max(1)).zip(candidates.chunks(CHUNK)) {
            for &(variable, first, count) in &variables {
                let sets = &mut sets[first as usize..][..count as usize];
                for (bit, &candidate) in chunk.iter().enumerate() {
                    let exponent = layout.exponent(shapes.lead(candidate), variable);
                    if let Some(set) = sets.get_mut(exponent as usize) {
                        set[bit / 64] |= 1 << (bit % 64);
                    }
                }
                for level in 1..sets.len() {
                    sets[level] =
                        std::array::from_fn(|word| sets[level][word] | sets[level - 1][word]);
                }
            }
        }
        Self { shapes, candidates, variables, sets_per_chunk, sets }
    }

    /// The first candidate that divides `monomial` and that `accept` takes.
    #[inline]
    pub fn find(
        &self,
        monomial: &[u64],
        scratch: &mut Vec<u32>,
        mut accept: impl FnMut(Element) -> bool,
    ) -> Option<Element> {
        let layout = &self.shapes.layout;
        scratch.resize(self.variables.len(), 0);
        let mut length = 0;
        for &(variable, first, count) in &self.variables {
            let exponent = layout.exponent(monomial, variable);
            scratch[length] = first + exponent;
            length += usize::from(exponent < count);
        }
        for (index, chunk) in self.candidates.chunks(CHUNK).enumerate() {
            let sets = &self.sets[index * self.sets_per_chunk..][..self.sets_per_chunk];
            let common = scratch[..length].iter().fold([u64::MAX; CHUNK / 64], |common, &set| {
                std::array::from_fn(|word| common[word] & sets[set as usize][word])
            });
            for (word, mut bits) in common.into_iter().enumerate() {
                while bits != 0 {
                    let &candidate = chunk.get(64 * word + bits.trailing_zeros() as usize)?;
                    if layout.divides(self.shapes.lead(candidate), monomial) && accept(candidate) {
                        return Some(candidate);
                    }
                    bits &= bits - 1;
                }
            }
        }
        None
    }
}
