//! The shortest linear recurrence that some growing sequences share, after Massey, "Shift-register
//! synthesis and BCH decoding", and Schmidt and Sidorenko, "Multi-sequence linear shift-register
//! synthesis: the varying length case".
//!
//! One sequence shows a recurrence of order d after 2d terms; m generic ones after d + d/m.

use eliminant_arith::FiniteField;

use super::Dense;

/// The polynomial before a change of degree, the term that it failed on, and 1 over its error.
type Failure<C> = (Vec<C>, usize, C);

/// The state of the Berlekamp–Massey algorithm.
#[derive(Clone)]
pub struct Recurrence<F: FiniteField> {
    /// The monic characteristic polynomial of the terms seen.
    current: Dense<F>,
    /// One for each sequence that has changed the degree.
    previous: Vec<Option<Failure<F::Element>>>,
    seen: usize,
}

impl<F: FiniteField> Recurrence<F> {
    /// The recurrence of no terms.
    pub fn new(field: &F) -> Self {
        Self { current: vec![field.one()], previous: Vec::new(), seen: 0 }
    }

    /// Takes in the terms of `sequences`, which have one length, that are new.
    pub fn extend(&mut self, field: &F, sequences: &[Dense<F>]) {
        self.previous.resize(sequences.len(), None);
        for index in self.seen..sequences[0].len() {
            for (sequence, previous) in sequences.iter().zip(&mut self.previous) {
                let degree = self.current.len() - 1;
                let Some(start) = index.checked_sub(degree) else { break };
                let error = field.dot(&self.current, &sequence[start..]);
                if field.is_zero(&error) {
                    continue;
                }
                let needed = previous
                    .as_ref()
                    .map_or(index + 1, |(earlier, failed, _)| index - failed + earlier.len() - 1);
                let old = (needed > degree).then(|| self.current.clone());
                if old.is_some() {
                    self.current.splice(0..0, vec![F::Element::default(); needed - degree]);
                }
                if let Some((earlier, failed, inverse)) = previous {
                    let end = self.current.len() - (index - *failed);
                    let factor = field.negate(&field.multiply(&error, inverse));
                    field.add_combination(
                        &mut self.current[end - earlier.len()..end],
                        &[earlier],
                        &[factor],
                    );
                }
                if let Some(old) = old {
                    *previous = Some((old, index, field.inverse(&error)));
                }
            }
        }
        self.seen = sequences[0].len();
    }

    /// The characteristic polynomial, once two further terms of each sequence have confirmed it.
    pub fn settled(&self) -> Option<&[F::Element]> {
        let needed = Self::terms(self.current.len() - 1, self.previous.len().max(1));
        (self.seen >= needed).then_some(&self.current)
    }

    /// The terms that settle a recurrence of this order, in each of so many generic sequences.
    pub fn terms(order: usize, sequences: usize) -> usize {
        order + order.div_ceil(sequences) + 2
    }
}
