//! The shortest linear recurrence that some growing sequences share, after Massey, "Shift-register
//! synthesis and BCH decoding", and Schmidt and Sidorenko, "Multi-sequence linear shift-register
//! synthesis: the varying length case".
//!
//! One sequence shows a recurrence of order d after 2d terms; m generic ones after d + d/m.

use std::sync::Arc;

use eliminant_arith::FiniteField;

use super::Dense;

/// Zeros on both sides of a stored polynomial, so that several can be added in one pass.
const MARGIN: usize = 16;

/// The polynomial before a change of degree.
struct Failure<C> {
    padded: Vec<C>,
    /// The term that it failed on, and its error there in each sequence.
    term: usize,
    errors: Vec<C>,
    /// 1 over the first error that is not zero.
    inverse: C,
}

impl<C> Failure<C> {
    fn len(&self) -> usize {
        self.padded.len() - 2 * MARGIN
    }
}

/// An earlier polynomial, with the factor to add it by.
type Multiple<C> = (Arc<Failure<C>>, C);

/// The state of the Berlekamp–Massey algorithm.
#[derive(Clone)]
pub struct Recurrence<F: FiniteField> {
    /// The monic characteristic polynomial of the terms seen.
    current: Dense<F>,
    /// One for each sequence that has changed the degree.
    previous: Vec<Option<Arc<Failure<F::Element>>>>,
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
        let (mut errors, mut due) = (Vec::new(), Vec::new());
        for term in self.seen..sequences[0].len() {
            let Some(start) = (term + 1).checked_sub(self.current.len()) else { continue };
            errors.clear();
            errors.extend(
                sequences.iter().map(|sequence| field.dot(&self.current, &sequence[start..])),
            );
            for index in 0..sequences.len() {
                if field.is_zero(&errors[index]) || self.current.len() > term + 1 {
                    continue;
                }
                let previous = self.previous[index].clone();
                let needed = previous.as_ref().map_or(term + 2, |own| term - own.term + own.len());
                if needed > self.current.len() {
                    self.correct(field, term, &mut due);
                    let zeros = |count| std::iter::repeat_n(F::Element::default(), count);
                    let padded = zeros(MARGIN)
                        .chain(self.current.iter().cloned())
                        .chain(zeros(MARGIN))
                        .collect();
                    let inverse = field.inverse(&errors[index]);
                    self.previous[index] =
                        Some(Arc::new(Failure { padded, term, errors: errors.clone(), inverse }));
                    self.current.splice(0..0, zeros(needed - self.current.len()));
                }
                if let Some(previous) = previous {
                    let factor = field.negate(&field.multiply(&errors[index], &previous.inverse));
                    for (error, own) in errors.iter_mut().zip(&previous.errors).skip(index + 1) {
                        field.add_product(error, &factor, own);
                    }
                    due.push((previous, factor));
                }
            }
            self.correct(field, term, &mut due);
        }
        self.seen = sequences[0].len();
    }

    /// Adds the multiples of earlier polynomials that are due at a term. Long primes pay for each
    /// pass, and little for each polynomial in it.
    fn correct(&mut self, field: &F, term: usize, due: &mut Vec<Multiple<F::Element>>) {
        let length = self.current.len();
        let span = |own: &Failure<_>| {
            let end = length - (term - own.term);
            (end - own.len(), end)
        };
        let is_near = |left: (usize, usize), right: (usize, usize)| {
            left.0.abs_diff(right.0).max(left.1.abs_diff(right.1)) <= MARGIN / 2
        };
        while let Some(first) = due.first().map(|(own, _)| span(own)) {
            let (near, factors): (Vec<_>, Vec<_>) =
                due.extract_if(.., |(own, _)| is_near(span(own), first)).unzip();
            let (start, end) = near
                .iter()
                .map(|own| span(own))
                .fold(first, |all, own| (all.0.min(own.0), all.1.max(own.1)));
            let sources = near.iter().map(|own| &own.padded[MARGIN + start - span(own).0..]);
            field.add_combination(
                &mut self.current[start..end],
                &Vec::from_iter(sources),
                &factors,
            );
        }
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
