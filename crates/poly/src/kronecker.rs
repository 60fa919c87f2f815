//! Kronecker's substitution: a dense polynomial in several variables as one in a single variable.

use std::sync::Arc;

use eliminant_arith::{Ring, Stop};

use crate::{Builder, Layout, Polynomial};

/// Longer products would need gigabytes.
const LONGEST: usize = 1 << 26;

/// The exponents as digits, with a radix for each variable.
#[derive(Debug)]
pub struct Substitution {
    radices: Vec<usize>,
}

impl Substitution {
    /// For polynomials up to these degrees, unless they would be too long.
    pub fn new(degrees: impl IntoIterator<Item = u32>) -> Option<Self> {
        let radices: Vec<usize> = degrees.into_iter().map(|degree| degree as usize + 1).collect();
        let length = radices.iter().try_fold(1usize, |length, &radix| length.checked_mul(radix))?;
        (length <= LONGEST).then_some(Self { radices })
    }

    /// The number of coefficients.
    pub fn length(&self) -> usize {
        self.radices.iter().product()
    }

    /// The number of values that the last digits take, for as many as stay within `most`, or one.
    pub fn last_digits(&self, most: usize) -> usize {
        let spans = self.radices.iter().rev().scan(1, |span, radix| {
            *span *= radix;
            Some(*span)
        });
        spans.reduce(|kept, span| if span <= most || kept == 1 { span } else { kept }).unwrap_or(1)
    }

    /// The exponent that stands for a monomial.
    #[inline]
    pub fn index(&self, layout: &Layout, monomial: &[u64]) -> usize {
        let digits = self.radices.iter().enumerate();
        digits.fold(0, |index, (variable, radix)| {
            index * radix + layout.exponent(monomial, variable) as usize
        })
    }

    /// Writes the exponents that an index stands for.
    #[inline]
    pub fn exponents(&self, index: usize, out: &mut [u32]) {
        let mut rest = index as u32;
        for (exponent, &radix) in out.iter_mut().zip(&self.radices).rev() {
            (*exponent, rest) = (rest % radix as u32, rest / radix as u32);
        }
    }

    /// The coefficients, up to the last that is not zero.
    pub fn pack<C: Clone + Default>(&self, polynomial: &Polynomial<C>) -> Vec<C> {
        let index = |monomial: &[u64]| self.index(polynomial.layout(), monomial);
        let indices: Vec<usize> = polynomial.monomials().map(index).collect();
        let mut dense = vec![C::default(); indices.iter().max().map_or(0, |last| last + 1)];
        indices
            .into_iter()
            .zip(polynomial.coefficients())
            .for_each(|(index, value)| dense[index] = value.clone());
        dense
    }

    /// The polynomial with these coefficients, in `layout` or a wider one.
    pub fn unpack<R: Ring>(
        &self,
        dense: Vec<R::Element>,
        layout: &Arc<Layout>,
        ring: &R,
    ) -> Result<Polynomial<R::Element>, Stop> {
        let (mut terms, mut exponents) = (Builder::new(layout), vec![0; self.radices.len()]);
        for (index, value) in
            dense.into_iter().enumerate().rev().filter(|(_, value)| !ring.is_zero(value))
        {
            self.exponents(index, &mut exponents);
            terms.push(&exponents, value)?;
        }
        Ok(terms.finish(ring))
    }
}
