//! What is asked for, and the choice among the candidates of one degree.

use eliminant_arith::Integer;

use crate::digits::Digits;
use crate::errors::{CONVINCING_BITS, Errors, bits, largest, length};
use crate::frame::Frame;

/// What to search for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The greatest change to a coefficient.
    pub tolerance: Option<Integer>,
    /// The digits that may be wrong; without positions, they are to be found.
    pub digits: Option<Digits>,
    /// The degree of the divisor.
    pub degree: Option<u64>,
    /// Use the paper's lattices.
    pub digitwise: bool,
    /// Prefer few changes to small ones.
    pub few_terms: bool,
}

impl Request {
    pub(crate) fn errors(&self) -> Errors {
        let errors = Errors::within(self.tolerance.clone());
        match &self.digits {
            None => errors,
            Some(digits) if digits.positions.is_empty() => {
                Errors { base: Some(digits.base.clone()), ..errors }
            }
            Some(digits) => errors.in_digits(digits),
        }
    }
}

pub(crate) struct Answer {
    pub divisor: Vec<Integer>,
    pub cofactors: Vec<Integer>,
    /// The greatest change, and the length of all.
    pub size: (Integer, f64),
    /// The bits by which it is shorter than the inputs.
    pub surplus: f64,
}

/// Keeps the best allowed answer of one degree.
pub(crate) struct Judge {
    pub errors: Errors,
    /// Only the first candidate of each kind is to be tried.
    pub is_hurried: bool,
    /// The base-2 logarithm of a length that the errors need not pass.
    pub enough: f64,
    /// The answer that is shortest to write wins, and not the nearest. Where any digits may be
    /// wrong, a change to many low ones is small but explains nothing.
    pub prefers_short: bool,
    pub best: Option<Answer>,
}

impl Judge {
    pub fn offer(&mut self, frame: &Frame, divisor: Vec<Integer>, cofactors: Vec<Integer>) {
        let inputs = 0..frame.inputs();
        let changes =
            frame.by_cofactors(&cofactors).residual(frame.values(inputs.clone()), &divisor);
        let is_used =
            |input: usize| cofactors[frame.unknowns(input)].iter().any(|value| *value != 0u32);
        if !frame.has_degree(&divisor)
            || !inputs.clone().all(is_used)
            || !changes.iter().all(|change| self.errors.allows(change))
        {
            return;
        }
        let saved = inputs.map(|input| {
            bits(frame.values(input..input + 1)) - bits(&cofactors[frame.unknowns(input)])
        });
        let surplus = saved.sum::<f64>() - bits(&divisor) - self.errors.bits(&changes);
        let answer = Answer {
            divisor,
            cofactors,
            size: (largest(&changes), length(&changes).log2()),
            surplus,
        };
        let is_better = |best: &Answer| {
            if self.prefers_short { surplus > best.surplus } else { answer.size < best.size }
        };
        if (surplus > 0.0 || self.errors.base.is_none()) && self.best.as_ref().is_none_or(is_better)
        {
            self.best = Some(answer);
        }
    }

    pub fn has_answer(&self) -> bool {
        self.best.is_some()
    }

    /// Whether a candidate with this rank in its lattice may have a lattice in its second stage.
    pub fn is_thorough(&self, index: usize) -> bool {
        index < if self.errors.scattered.is_some() { 1 } else { 3 } && !self.is_hurried
    }

    /// With wrong digits far apart, each further candidate would cost a large lattice.
    pub fn is_convinced(&self) -> bool {
        let is_enough = self.errors.scattered.is_some() && self.errors.base.is_none();
        self.best.as_ref().is_some_and(|best| {
            is_enough || best.surplus >= CONVINCING_BITS && best.size.1 <= self.enough
        })
    }
}
