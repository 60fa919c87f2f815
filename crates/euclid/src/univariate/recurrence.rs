//! The shortest linear recurrence of a growing sequence, after Massey, "Shift-register synthesis
//! and BCH decoding".

use eliminant_arith::FiniteField;

use super::Dense;

/// The state of the Berlekamp–Massey algorithm.
#[derive(Clone)]
pub struct Recurrence<F: FiniteField> {
    /// The monic characteristic polynomial of the terms seen.
    current: Dense<F>,
    /// The one before the last change of degree, the term that it failed on, and 1 over its error.
    previous: (Dense<F>, usize, F::Element),
    seen: usize,
}

impl<F: FiniteField> Recurrence<F> {
    /// The recurrence of no terms.
    pub fn new(field: &F) -> Self {
        Self { current: vec![field.one()], previous: (Vec::new(), 0, field.one()), seen: 0 }
    }

    /// Takes in the terms of `sequence` that are new.
    pub fn extend(&mut self, field: &F, sequence: &[F::Element]) {
        for index in self.seen..sequence.len() {
            let degree = self.current.len() - 1;
            let error = field.dot(&self.current, &sequence[index - degree..]);
            if field.is_zero(&error) {
                continue;
            }
            let old = (2 * degree <= index).then(|| self.current.clone());
            if old.is_some() {
                self.current.splice(0..0, vec![F::Element::default(); index + 1 - 2 * degree]);
            }
            let (earlier, failed, inverse) = &self.previous;
            if !earlier.is_empty() {
                let end = self.current.len() - (index - failed);
                let factor = field.negate(&field.multiply(&error, inverse));
                field.add_combination(
                    &mut self.current[end - earlier.len()..end],
                    &[earlier],
                    &[factor],
                );
            }
            if let Some(old) = old {
                self.previous = (old, index, field.inverse(&error));
            }
        }
        self.seen = sequence.len();
    }

    /// The characteristic polynomial, once two further terms have confirmed it.
    pub fn settled(&self) -> Option<&[F::Element]> {
        (self.seen >= 2 * self.current.len()).then_some(&self.current)
    }
}
