//! Kronecker's substitution: a dense polynomial in several variables as one in a single variable.

use std::sync::Arc;

use eliminant_arith::{Ring, Stop};

use crate::{Builder, Layout, Polynomial};

/// A coefficient of a dense product costs about as much as this many products on the heap.
const PRODUCTS_PER_COEFFICIENT: usize = 24;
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

    /// For the product of two polynomials.
    pub fn for_product<C>(left: &Polynomial<C>, right: &Polynomial<C>) -> Option<Self> {
        Self::new(left.degrees().into_iter().zip(right.degrees()).map(|(left, right)| left + right))
    }

    /// The number of coefficients.
    pub fn length(&self) -> usize {
        self.radices.iter().product()
    }

    /// Whether it is faster than the heap, for factors with these numbers of terms.
    pub fn beats<R: Ring>(&self, left: usize, right: usize) -> bool {
        R::FAST_CONVOLUTION && PRODUCTS_PER_COEFFICIENT * self.length() < left.saturating_mul(right)
    }

    /// The coefficients, up to the last that is not zero.
    pub fn pack<C: Clone + Default>(&self, polynomial: &Polynomial<C>) -> Vec<C> {
        let layout = polynomial.layout();
        let index = |monomial: &[u64]| {
            let digits = self.radices.iter().enumerate();
            digits.fold(0, |index, (variable, radix)| {
                index * radix + layout.exponent(monomial, variable) as usize
            })
        };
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
        for (mut index, value) in
            dense.into_iter().enumerate().rev().filter(|(_, value)| !ring.is_zero(value))
        {
            for (exponent, radix) in exponents.iter_mut().zip(&self.radices).rev() {
                (*exponent, index) = ((index % radix) as u32, index / radix);
            }
            terms.push(&exponents, value)?;
        }
        Ok(terms.finish(ring))
    }
}
