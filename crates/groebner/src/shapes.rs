//! The monomials of the polynomials in a computation, without their coefficients.
//!
//! Polynomials that come out of one matrix have nearly the same monomials. They form a *family*:
//! the monomials below the leading ones are stored once, as its *support*, and each member's
//! *tail* has a coefficient, possibly zero, for every monomial of the support. A multiple of the
//! support is then hashed once for all members, and their rows are eliminated as a dense block.

use std::sync::Arc;

use eliminant_poly::{Layout, Polynomial};

use crate::halt::Halt;

/// The index of a polynomial, in [`Shapes`] and in the list of tails that goes with it.
pub type Element = u32;

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub family: u32,
    /// The tail is zero before this position of the support.
    pub start: u32,
}

#[derive(Debug)]
pub struct Shapes {
    pub layout: Arc<Layout>,
    supports: Vec<Vec<u64>>,
    members: Vec<u32>,
    shapes: Vec<Shape>,
    leads: Vec<u64>,
    /// The elements that have not been released.
    kept: Vec<Element>,
}

impl Shapes {
    pub fn new(layout: &Arc<Layout>) -> Self {
        Self {
            layout: layout.clone(),
            supports: Vec::new(),
            members: Vec::new(),
            shapes: Vec::new(),
            leads: Vec::new(),
            kept: Vec::new(),
        }
    }

    pub fn len(&self) -> Element {
        self.shapes.len() as Element
    }

    #[inline]
    pub fn shape(&self, element: Element) -> Shape {
        self.shapes[element as usize]
    }

    #[inline]
    pub fn lead(&self, element: Element) -> &[u64] {
        let size = self.layout.words();
        &self.leads[element as usize * size..][..size]
    }

    #[inline]
    pub fn support(&self, family: u32) -> &[u64] {
        &self.supports[family as usize]
    }

    /// Whether a family has more than one member.
    #[inline]
    pub fn is_shared(&self, family: u32) -> bool {
        self.members[family as usize] > 1
    }

    pub fn add_family(&mut self, support: Vec<u64>) -> u32 {
        self.supports.push(support);
        self.members.push(0);
        self.supports.len() as u32 - 1
    }

    pub fn add(&mut self, lead: &[u64], shape: Shape) -> Element {
        self.leads.extend_from_slice(lead);
        self.kept.push(self.len());
        self.shapes.push(shape);
        self.members[shape.family as usize] += 1;
        self.len() - 1
    }

    /// Adds a polynomial whose tail is its terms from `first` on: 1 for a reducer, and 0 for a
    /// polynomial that is only ever reduced.
    pub fn add_polynomial<C: Clone>(
        &mut self,
        polynomial: &Polynomial<C>,
        first: usize,
    ) -> Element {
        let polynomial = polynomial.widened_to(&self.layout);
        let support = &polynomial.words()[first * self.layout.words()..];
        let family = match self.supports.last() {
            Some(last) if last == support => self.supports.len() as u32 - 1,
            _ => self.add_family(support.to_vec()),
        };
        let one = vec![0; self.layout.words()];
        self.add(polynomial.monomials().next().unwrap_or(&one), Shape { family, start: 0 })
    }

    /// Keeps the elements in use and their supports, and lists those that go.
    pub fn release(&mut self, in_use: impl Iterator<Item = Element>) -> Vec<Element> {
        let mut needed = vec![false; self.shapes.len()];
        in_use.for_each(|element| needed[element as usize] = true);
        let released: Vec<Element> =
            self.kept.extract_if(.., |element| !needed[*element as usize]).collect();
        for &element in &released {
            let family = self.shapes[element as usize].family as usize;
            self.members[family] -= 1;
            if self.members[family] == 0 {
                self.supports[family] = Vec::new();
            }
        }
        released
    }
}

/// Runs `work` in the widest layout of `polynomials`, and in wider ones while it overflows.
pub fn widening<'a, C: 'a, T>(
    polynomials: impl IntoIterator<Item = &'a Polynomial<C>>,
    mut work: impl FnMut(&Arc<Layout>) -> Result<T, Halt>,
) -> Result<T, Halt> {
    let layouts = polynomials.into_iter().map(Polynomial::layout);
    let mut layout = layouts.reduce(Layout::wider).expect("there is a polynomial").clone();
    loop {
        match work(&layout) {
            Err(Halt::Overflow) => layout = layout.widened()?,
            result => return result,
        }
    }
}
