//! Polynomials as text, in the one spelling that every system reads: `3*x^2*y-1/2*y+1`.

use std::ops::Range;
use std::sync::Arc;

use eliminant_arith::Numbers;

use crate::{Layout, MonomialTable, Polynomial};

/// The cache is emptied at this many monomials, so that it stays in the processor's caches.
const CACHED_MONOMIALS: usize = 1 << 15;

/// Writes polynomials. The elements of a basis share most of their monomials, so it keeps the
/// text of those that it has seen.
#[derive(Debug)]
pub struct Printer<'a> {
    names: &'a [String],
    layout: Option<Arc<Layout>>,
    seen: MonomialTable,
    /// Each monomial's text, with a `*` before every factor, ends where the next one starts.
    text: Vec<u8>,
    starts: Vec<usize>,
}

impl<'a> Printer<'a> {
    /// A printer for variables with these names.
    pub fn new(names: &'a [String]) -> Self {
        Self { names, layout: None, seen: MonomialTable::new(1), text: Vec::new(), starts: vec![0] }
    }

    /// The text of a polynomial.
    pub fn text<R: Numbers>(&mut self, ring: &R, polynomial: &Polynomial<R::Element>) -> String {
        let mut out = Vec::new();
        self.write(ring, polynomial, 0..polynomial.len(), &mut out);
        String::from_utf8(out).expect("names and digits are UTF-8")
    }

    /// Appends the part of the polynomial's text that belongs to `terms`.
    #[inline(never)]
    pub fn write<R: Numbers>(
        &mut self,
        ring: &R,
        polynomial: &Polynomial<R::Element>,
        terms: Range<usize>,
        out: &mut Vec<u8>,
    ) {
        if polynomial.is_empty() {
            return out.push(b'0');
        }
        let layout = polynomial.layout();
        if self.layout.as_ref() != Some(layout) {
            self.reset(layout);
        }
        for term in terms {
            let coefficient = &polynomial.coefficients()[term];
            if ring.is_negative(coefficient) {
                out.push(b'-');
            } else if term > 0 {
                out.push(b'+');
            }
            let digits = out.len();
            ring.write_magnitude(coefficient, out);
            match self.factors(layout, polynomial.monomial(term)) {
                [b'*', factors @ ..] if out[digits..] == *b"1" => {
                    out.pop();
                    out.extend_from_slice(factors);
                }
                factors => out.extend_from_slice(factors),
            }
        }
    }

    fn reset(&mut self, layout: &Arc<Layout>) {
        let seen = MonomialTable::new(layout.words());
        *self = Self { layout: Some(layout.clone()), seen, ..Self::new(self.names) };
    }

    #[inline]
    fn factors(&mut self, layout: &Arc<Layout>, monomial: &[u64]) -> &[u8] {
        if self.seen.len() >= CACHED_MONOMIALS {
            self.reset(layout);
        }
        let index = self.seen.insert(monomial) as usize;
        if index + 1 == self.starts.len() {
            for (variable, name) in self.names.iter().enumerate() {
                let exponent = layout.exponent(monomial, variable);
                if exponent > 0 {
                    self.text.push(b'*');
                    self.text.extend_from_slice(name.as_bytes());
                }
                if exponent > 1 {
                    self.text.push(b'^');
                    self.text.extend_from_slice(itoa::Buffer::new().format(exponent).as_bytes());
                }
            }
            self.starts.push(self.text.len());
        }
        &self.text[self.starts[index]..self.starts[index + 1]]
    }
}
