//! Collects terms in any sequence into a polynomial.

use std::sync::Arc;

use eliminant_arith::{Ring, Stop};

use crate::{Layout, Polynomial};

/// A sum of terms that are neither sorted nor combined yet. Its layout widens as needed.
#[derive(Debug)]
pub struct Builder<C> {
    layout: Arc<Layout>,
    monomials: Vec<u64>,
    coefficients: Vec<C>,
}

impl<C: Clone + Default> Builder<C> {
    /// An empty sum.
    pub fn new(layout: &Arc<Layout>) -> Self {
        Self { layout: layout.clone(), monomials: Vec::new(), coefficients: Vec::new() }
    }

    /// Adds the term with one exponent for each variable.
    pub fn push(&mut self, exponents: &[u32], coefficient: C) -> Result<(), Stop> {
        self.push_with(coefficient, |layout, monomial| layout.pack(exponents, monomial))
    }

    /// Adds the term whose monomial is the product of `(variable, exponent)` powers.
    pub fn push_powers(&mut self, powers: &[(usize, u32)], coefficient: C) -> Result<(), Stop> {
        self.push_with(coefficient, |layout, monomial| {
            powers.iter().all(|&(variable, exponent)| layout.raise(monomial, variable, exponent))
        })
    }

    /// Adds the term whose monomial is one of `layout` times `(variable, exponent)` powers.
    pub fn push_multiple(
        &mut self,
        layout: &Layout,
        monomial: &[u64],
        powers: &[(usize, u32)],
        coefficient: C,
    ) -> Result<(), Stop> {
        self.push_with(coefficient, |own, out| {
            let fits = if own.bits() == layout.bits() {
                out.copy_from_slice(monomial);
                true
            } else {
                own.pack(&layout.exponents(monomial), out)
            };
            fits && powers.iter().all(|&(variable, exponent)| own.raise(out, variable, exponent))
        })
    }

    /// Adds all terms of a polynomial in the same variables and order.
    pub fn append(&mut self, polynomial: Polynomial<C>) {
        if polynomial.layout().bits() > self.layout.bits() {
            self.move_to(polynomial.layout().clone());
        }
        let (monomials, coefficients) = if polynomial.layout().bits() < self.layout.bits() {
            polynomial.widened_to(&self.layout).into_owned().into_parts()
        } else {
            polynomial.into_parts()
        };
        self.monomials.extend(monomials);
        self.coefficients.extend(coefficients);
    }

    #[inline]
    fn push_with(
        &mut self,
        coefficient: C,
        pack: impl Fn(&Layout, &mut [u64]) -> bool,
    ) -> Result<(), Stop> {
        loop {
            let start = self.monomials.len();
            self.monomials.resize(start + self.layout.words(), 0);
            if pack(&self.layout, &mut self.monomials[start..]) {
                self.coefficients.push(coefficient);
                return Ok(());
            }
            self.monomials.truncate(start);
            self.move_to(self.layout.widened()?);
        }
    }

    fn move_to(&mut self, wider: Arc<Layout>) {
        let mut monomials = vec![0; self.coefficients.len() * wider.words()];
        let mut exponents = vec![0; wider.variables()];
        let old = self.monomials.chunks_exact(self.layout.words());
        for (old, new) in old.zip(monomials.chunks_exact_mut(wider.words())) {
            self.layout.unpack(old, &mut exponents);
            assert!(wider.pack(&exponents, new));
        }
        (self.layout, self.monomials) = (wider, monomials);
    }

    /// The sum. This takes linear time if the terms came in descending order.
    #[inline(never)]
    pub fn finish<R: Ring<Element = C>>(self, ring: &R) -> Polynomial<C> {
        let Self { layout, mut monomials, mut coefficients } = self;
        let size = layout.words();
        if !monomials.chunks(size).is_sorted_by(|left, right| layout.compare(left, right).is_gt()) {
            let (mut words, mut sums) = (Vec::new(), Vec::<C>::new());
            for term in layout.descending(&monomials) {
                let monomial = &monomials[term as usize * size..][..size];
                let coefficient = std::mem::take(&mut coefficients[term as usize]);
                match sums.last_mut() {
                    Some(sum) if words.ends_with(monomial) => *sum = ring.add(sum, &coefficient),
                    _ => {
                        words.extend_from_slice(monomial);
                        sums.push(coefficient);
                    }
                }
            }
            (monomials, coefficients) = (words, sums);
        }
        monomials.shrink_to_fit();
        coefficients.shrink_to_fit();
        Polynomial::from_parts(&layout, monomials, coefficients).without_zeros(ring)
    }
}
