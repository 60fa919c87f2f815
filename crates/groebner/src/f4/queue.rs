//! What goes into the next round.
//!
//! A round takes pairs of the least degree, but not always all. Where the degree falls, the first
//! few pairs give elements that make most others needless. So a fall sets the size of a round back,
//! and each full round without one lets it grow.

use super::pairs::{PairList, Pairs};
use crate::divisors::Divisors;
use crate::hilbert::Deficit;
use crate::shapes::{Element, Shapes};

/// The size of a round after a fall. From 64 to 256, cyclic-8 and identifiability systems do equally
/// well, and two to four times better than with whole degrees.
const LEAST_PAIRS: usize = 128;

/// A round rebuilds most reducers of the last one, and takes a pair for this many to repay that.
const REDUCERS_PER_PAIR: usize = 32;

pub struct Queue {
    /// Inputs enter as rows in the round of their degree. The next one is last.
    inputs: Vec<(u64, Element)>,
    most: usize,
}

impl Queue {
    pub fn new(shapes: &Shapes, inputs: Vec<Element>) -> Self {
        let mut inputs: Vec<_> = inputs
            .into_iter()
            .map(|input| (shapes.layout.degree(shapes.lead(input)), input))
            .collect();
        inputs.sort_unstable_by(|left, right| right.cmp(left));
        Self { inputs, most: LEAST_PAIRS }
    }

    pub fn inputs(&self) -> impl Iterator<Item = Element> {
        self.inputs.iter().map(|input| input.1)
    }

    /// A degree, with pairs and inputs of it. A known Hilbert series skips the complete degrees.
    pub fn select(
        &mut self,
        pairs: &mut Pairs,
        shapes: &Shapes,
        divisors: &Divisors,
        deficit: Option<&Deficit>,
    ) -> Option<(u64, PairList, Vec<Element>)> {
        if pairs.is_unit(shapes) {
            return None;
        }
        loop {
            let next_input = self.inputs.last().map(|input| input.0);
            let degree = pairs.least_degree().into_iter().chain(next_input).min()?;
            let taken = pairs.take(
                degree,
                if deficit.is_some() { usize::MAX } else { self.most },
                shapes,
                divisors,
            );
            let later = self.inputs.partition_point(|input| input.0 > degree);
            let inputs: Vec<_> = self.inputs.drain(later..).rev().map(|input| input.1).collect();
            match deficit {
                Some(deficit) if deficit.first()?.0 > degree => {}
                _ if taken.len() + inputs.len() == 0 => {}
                _ => return Some((degree, taken, inputs)),
            }
        }
    }

    /// Learns from a round with so many pairs and reducers.
    pub fn note(&mut self, pairs: usize, reducers: usize, has_fallen: bool) {
        if has_fallen {
            self.most = LEAST_PAIRS.max(reducers / REDUCERS_PER_PAIR);
        } else if pairs >= self.most {
            self.most += self.most / 2;
        }
    }
}
