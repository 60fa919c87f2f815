//! Bases by signatures, for sparse systems on which F4 builds large matrices for rows that vanish.
//!
//! Rows are reduced one at a time, by ascending signature, and the criteria foresee nearly all that
//! would vanish. After Gao, Volny and Wang, "A new framework for computing Gröbner bases", and
//! Roune and Stillman, "Practical Gröbner basis computation". There are no dense kernels here, and
//! the basis on the way is not minimal, so a run gives up as soon as it measures that either hurts.

mod elements;
mod factors;
mod program;
mod reduction;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;
use std::sync::Arc;
use std::time::Instant;

use eliminant_arith::{Arrange, Context, Event, LinearAlgebra, Round};
use eliminant_poly::{Layout, Polynomial};

pub use program::Program;

use crate::halt::Halt;
use crate::shapes::{Element, widening};
use elements::Elements;
use factors::Factors;
use program::{Arithmetic, Values};
use reduction::Reduction;

/// From this many uses of each reducer on, the blocks of F4 do better.
const MOST_USES: u64 = 6;
/// The most elements for each one of the minimal basis.
const MOST_REDUNDANCY: u64 = 3;
/// The most pairs of elements for each term of a reducer. Beyond that they cost more than the rows.
const MOST_PAIRS: u64 = 8;
/// The first few elements tell nothing.
const GRACE: u64 = 48;

/// A reduced basis in ascending order, and the record of its run.
pub type Found<C> = (Vec<Polynomial<C>>, Program);

/// The basis of `inputs` in a graded order, unless the run gives up. Only a run
/// that `learns` has a record.
pub fn run<F: LinearAlgebra>(
    field: &F,
    inputs: &[Polynomial<F::Element>],
    learns: bool,
    budget: Option<u64>,
    context: &Context,
) -> Result<Option<Found<F::Element>>, Halt> {
    context.report(Event::Stage("signatures"));
    widening(inputs, |layout| {
        let mut values = Values::new(field, inputs);
        let words = inputs.iter().map(|input| input.widened_to(layout).words().to_vec()).collect();
        let mut search = Search::new(layout, words, &mut values, learns, context);
        search.reduction.budget = budget.unwrap_or(u64::MAX);
        let program = search.run(context)?;
        Ok(program.map(|program| (values.into_basis(&program.basis), program)))
    })
}

struct Search<'a> {
    layout: &'a Arc<Layout>,
    elements: Elements,
    reduction: Reduction<'a>,
    /// Multiples to reduce: the signature, in words that compare as they are, and the element.
    queue: BinaryHeap<Reverse<(Vec<u64>, Element)>>,
    /// For each element, the support of its leading monomial, and its factors.
    supports: Vec<u128>,
    factors: Vec<Factors>,
    /// For each input, the elements with its signatures, and the signatures of rows that vanished.
    descendants: Vec<Vec<Element>>,
    syzygies: Vec<Vec<u64>>,
    /// The minimal basis so far.
    live: Vec<Element>,
}

impl<'a> Search<'a> {
    fn new(
        layout: &'a Arc<Layout>,
        inputs: Vec<Vec<u64>>,
        row: &'a mut dyn Arithmetic,
        learns: bool,
        context: &'a Context,
    ) -> Self {
        let count = inputs.len();
        let mut search = Self {
            layout,
            elements: Elements::new(layout, inputs),
            reduction: Reduction::new(row, layout.words(), learns, context),
            queue: BinaryHeap::new(),
            factors: (0..count).map(|_| Default::default()).collect(),
            supports: vec![0; count],
            descendants: vec![Vec::new(); count],
            syzygies: vec![Vec::new(); count],
            live: Vec::new(),
        };
        for input in 0..count as Element {
            let key = flipped(layout, search.elements.signature(input).to_vec());
            search.queue.push(Reverse((key, input)));
        }
        search
    }

    fn run(mut self, context: &Context) -> Result<Option<Program>, Halt> {
        let (layout, size) = (self.layout, self.layout.words());
        let is_homogeneous = (0..self.elements.inputs).all(|input| {
            let degree = layout.degree(self.elements.shapes.lead(input));
            self.elements.shapes.support(input).chunks(size).all(|own| layout.degree(own) == degree)
        });
        while let Some(Reverse((next, _))) = self.queue.peek() {
            let (started, hashed, mut round) =
                (Instant::now(), self.reduction.hashed, Round::default());
            round.degree = layout.degree(&flipped(layout, next.clone()));
            self.elements.index();
            if is_homogeneous {
                self.reduction.forget(size);
            }
            while let Some((signature, element)) = self.next_of_degree(round.degree) {
                let words = signature[..size].iter().zip(self.elements.signature(element));
                let factor: Vec<u64> = words.map(|(high, low)| high - low).collect();
                let words = self.reduction.reduce(
                    &mut self.elements,
                    (element, &factor),
                    Some(&signature),
                )?;
                if words.is_empty() {
                    self.syzygies[signature[size] as usize].extend_from_slice(&signature[..size]);
                    round.zero += 1;
                } else {
                    self.add(&signature, words)?;
                    round.new += 1;
                }
                if !self.queue.is_empty() && self.is_losing() {
                    context.report(Event::Stage("back to F4"));
                    return Ok(None);
                }
            }
            (round.selected, round.waiting) = (round.new + round.zero, self.queue.len());
            (round.rows, round.columns) = self.reduction.size();
            (round.entries, round.time) =
                ((self.reduction.hashed - hashed) as usize, started.elapsed());
            if round.selected > 0 {
                context.report(Event::Round(round));
            }
        }
        self.finish().map(Some)
    }

    /// The next signature that needs a reduction, with its element, while they have this degree.
    fn next_of_degree(&mut self, degree: u64) -> Option<(Vec<u64>, Element)> {
        loop {
            let Reverse((key, element)) = self.queue.pop()?;
            let signature = flipped(self.layout, key);
            if self.layout.degree(&signature) != degree {
                self.queue.push(Reverse((flipped(self.layout, signature), element)));
                return None;
            } else if !self.is_needless(&signature, element) {
                return Some((signature, element));
            }
        }
    }

    fn is_losing(&self) -> bool {
        let Reduction { hashed, multiplied, .. } = self.reduction;
        let count = u64::from(self.elements.shapes.len() - self.elements.inputs);
        let excess = count.saturating_sub(GRACE);
        multiplied > MOST_USES * hashed + GRACE * GRACE * GRACE
            || excess > MOST_REDUNDANCY * self.live.len() as u64
            || excess * excess > MOST_PAIRS * hashed
    }

    /// Whether the signature is a multiple of that of a syzygy, or another element has a multiple
    /// with this signature and a lesser leading monomial.
    fn is_needless(&mut self, signature: &[u64], element: Element) -> bool {
        let (layout, size, elements) = (self.layout, self.layout.words(), &mut self.elements);
        let (monomial, input) = (&signature[..size], signature[size] as usize);
        if self.syzygies[input].chunks_exact(size).any(|known| layout.divides(known, monomial)) {
            return true;
        }
        let mut factor = vec![0; size];
        self.descendants[input].iter().rev().any(|&ancestor| {
            let own = elements.signature(ancestor);
            if !layout.divides(own, monomial) {
                return false;
            }
            (0..size).for_each(|word| factor[word] = monomial[word] - own[word]);
            // Of f·g − g·f, the side with the greater ratio gives the signature.
            elements.ratio(ancestor) > elements.ratio(element)
                || elements
                    .divisor(&factor, (0, None))
                    .is_some_and(|other| elements.ratio(other) < elements.ratio(ancestor))
        })
    }

    fn add(&mut self, signature: &[u64], words: Vec<u64>) -> Result<(), Halt> {
        let (layout, size) = (self.layout, self.layout.words());
        let is_minimal = self.elements.divisor(&words[..size], (0, None)).is_none();
        let new = self.elements.add(signature, words);
        let (shapes, lead) = (&self.elements.shapes, self.elements.shapes.lead(new));
        self.descendants[signature[size] as usize].push(new);
        self.supports.push(layout.support(lead));
        self.factors.push(Factors::default());
        let divides =
            |low: Element, high: Element| layout.divides(shapes.lead(low), shapes.lead(high));
        if is_minimal {
            if layout.degree(lead) < layout.degree(signature) {
                self.live.retain(|&other| !divides(new, other));
            }
            self.live.push(new);
        }
        if layout.degree(lead) == 0 {
            self.queue.clear();
            return Ok(());
        }
        match size {
            1 => self.pair::<1>(new),
            2 => self.pair::<2>(new),
            _ => self.pair::<0>(new),
        }
    }

    /// Queues of each pair with `new` the side with the greater signature. `N` is the number of
    /// words, or 0 for any.
    fn pair<const N: usize>(&mut self, new: Element) -> Result<(), Halt> {
        let (layout, elements): (&Layout, _) = (self.layout, &self.elements);
        let size = if N == 0 { layout.words() } else { N };
        let (lead, ratio) = (&elements.shapes.lead(new)[..size], &elements.ratio(new)[..=size]);
        let (mut factor, mut found, mut words) = (vec![0; size], Vec::new(), Vec::new());
        let factor = &mut factor[..size];
        for old in elements.inputs..new {
            let (other, order) =
                (&elements.shapes.lead(old)[..size], elements.ratio(old)[..=size].cmp(ratio));
            let (element, high, low) =
                select_unpredictable(order.is_gt(), (old, other, lead), (new, lead, other));
            let (own, theirs) = (self.supports[new as usize], self.supports[old as usize]);
            let lacking = select_unpredictable(order.is_gt(), own & !theirs, theirs & !own);
            // Coprime leading monomials give a trivial syzygy.
            if lacking & self.factors[element as usize].variables != 0 || own & theirs == 0 {
                continue;
            }
            (0..size).for_each(|word| factor[word] = layout.excess(word, low[word], high[word]));
            if order.is_ne() && self.factors[element as usize].insert(layout, factor) {
                found.push(element);
                words.extend_from_slice(factor);
            }
        }
        factor.fill(0);
        let one = factor;
        for (element, factor) in found.into_iter().zip(words.chunks(size)) {
            if !self.factors[element as usize].keeps(layout, factor) {
                continue;
            }
            let mut product = vec![0; size + 1];
            let fits = layout.lcm(factor, one, &mut product[..size]);
            product
                .iter_mut()
                .zip(elements.signature(element))
                .for_each(|(out, word)| *out += word);
            if !fits || layout.overflowed(&product[..size]) {
                return Err(Halt::Overflow);
            }
            self.queue.push(Reverse((flipped(layout, product), element)));
        }
        Ok(())
    }

    /// Reduces the tails of the minimal basis.
    fn finish(mut self) -> Result<Program, Halt> {
        let (layout, shapes) = (self.layout, &self.elements.shapes);
        self.live.arrange_by(|&left, &right| layout.compare(shapes.lead(left), shapes.lead(right)));
        self.elements.index();
        let one = vec![0; layout.words()];
        for element in self.live {
            let words = self.reduction.reduce(&mut self.elements, (element, &one), None)?;
            let units = vec![(); words.len() / one.len()];
            self.reduction.program.basis.push(Polynomial::from_parts(layout, words, units));
        }
        Ok(self.reduction.program)
    }
}

/// Turns a signature into words that compare as they are, or back.
fn flipped(layout: &Layout, mut signature: Vec<u64>) -> Vec<u64> {
    signature.iter_mut().zip(layout.reversed()).for_each(|(word, reversed)| *word ^= reversed);
    signature
}

#[cfg(test)]
mod tests;
