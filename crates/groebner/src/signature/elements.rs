//! Elements with their signatures.
//!
//! The signature of m times input i is the product of m and the input's leading monomial, with i to
//! break ties: Schreyer's order. Of two multiples with one leading monomial, that of the element
//! with the lesser *ratio* of signature to leading monomial has the lesser signature.

use std::cmp::Ordering;
use std::sync::Arc;

use eliminant_arith::Arrange;
use eliminant_poly::Layout;

use crate::divisors::Divisors;
use crate::shapes::{Element, Shape, Shapes};

/// Elements whose degree fell are tested one by one until there are this many.
const MOST_FALLEN: usize = 24;

pub struct Elements {
    /// The inputs come first, and reduce nothing. A support has the leading monomial, and then the
    /// others in any sequence.
    pub shapes: Shapes,
    pub inputs: Element,
    /// For each element, the words of a monomial and then the index of an input.
    signatures: Vec<u64>,
    /// In the same form, but such that the words compare as they are.
    ratios: Vec<u64>,
    /// The elements before `indexed`, by ascending ratio.
    divisors: Divisors,
    indexed: Element,
    /// The later ones whose degree is below that of their signature. The others divide no monomial
    /// but their own until the degree rises.
    fallen: Vec<Element>,
    scratch: Vec<u32>,
}

impl Elements {
    pub fn new(layout: &Arc<Layout>, inputs: Vec<Vec<u64>>) -> Self {
        let shapes = Shapes::new(layout);
        let mut elements = Self {
            divisors: Divisors::new(&shapes, Vec::new()),
            shapes,
            inputs: inputs.len() as Element,
            signatures: Vec::new(),
            ratios: Vec::new(),
            indexed: 0,
            fallen: Vec::new(),
            scratch: Vec::new(),
        };
        for (words, index) in inputs.into_iter().zip(0..) {
            elements.add(&[&words[..layout.words()], &[index]].concat(), words);
        }
        elements
    }

    pub fn add(&mut self, signature: &[u64], words: Vec<u64>) -> Element {
        let layout = self.shapes.layout.clone();
        let (size, guards) = (layout.words(), layout.units() << (layout.bits() - 1));
        let lead = words[..size].to_vec();
        let ratio =
            |word: usize| ((signature[word] | guards) - lead[word]) ^ layout.reversed()[word];
        self.ratios.extend((0..size).map(ratio).chain([signature[size]]));
        self.signatures.extend_from_slice(signature);
        let family = self.shapes.add_family(words);
        let element = self.shapes.add(&lead, Shape { family, start: 0 });
        if layout.degree(&lead) < layout.degree(signature) {
            self.fallen.push(element);
        }
        if self.fallen.len() > MOST_FALLEN {
            self.index();
        }
        element
    }

    /// To be called whenever the degree rises.
    pub fn index(&mut self) {
        let mut all: Vec<Element> = (self.inputs..self.shapes.len()).collect();
        all.arrange_by(|&left, &right| self.ratio(left).cmp(self.ratio(right)));
        (self.divisors, self.indexed) = (Divisors::new(&self.shapes, all), self.shapes.len());
        self.fallen.clear();
    }

    /// It changes whenever a monomial may have gained a divisor other than itself.
    pub fn version(&self) -> Element {
        self.fallen.last().map_or(self.indexed, |last| last + 1)
    }

    #[inline]
    pub fn signature(&self, element: Element) -> &[u64] {
        let size = self.shapes.layout.words() + 1;
        &self.signatures[element as usize * size..][..size]
    }

    #[inline]
    pub fn ratio(&self, element: Element) -> &[u64] {
        let size = self.shapes.layout.words() + 1;
        &self.ratios[element as usize * size..][..size]
    }

    /// The divisor of least ratio, given the one that was so at an earlier version, which may be 0.
    #[inline]
    pub fn divisor(
        &mut self,
        monomial: &[u64],
        (version, mut least): (Element, Option<Element>),
    ) -> Option<Element> {
        if version < self.indexed {
            least = self.divisors.find(monomial, &mut self.scratch, |_| true);
        }
        for &element in self.fallen.iter().rev().take_while(|&&element| element >= version) {
            if self.shapes.layout.divides(self.shapes.lead(element), monomial)
                && least.is_none_or(|least| self.ratio(element) < self.ratio(least))
            {
                least = Some(element);
            }
        }
        least
    }

    /// Whether the multiple of an element that leads with `monomial` has a lesser signature.
    #[inline]
    pub fn is_below(&self, element: Element, monomial: &[u64], signature: &[u64]) -> bool {
        let (own, lead) = (self.signature(element), self.shapes.lead(element));
        for (word, reversed) in self.shapes.layout.reversed().iter().enumerate() {
            let product = own[word] + (monomial[word] - lead[word]);
            match (product ^ reversed).cmp(&(signature[word] ^ reversed)) {
                Ordering::Equal => {}
                order => return order.is_lt(),
            }
        }
        own.last() < signature.last()
    }
}
