//! A polynomial seen as one in a single variable.

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_arith::{Integer, Ring, Stop};

use crate::{Builder, Layout, MonomialTable, Polynomial};

impl<C: Clone + Default> Polynomial<C> {
    /// The exponent of `variable` in each term.
    pub fn exponents_of(&self, variable: usize) -> impl Iterator<Item = u32> {
        self.monomials().map(move |monomial| self.layout().exponent(monomial, variable))
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.exponents_of(variable).max().unwrap_or(0)
    }

    /// The coefficients of the powers of `variable` that `wanted` accepts, where they are not zero.
    pub fn coefficients_in(
        &self,
        variable: usize,
        wanted: impl Fn(u32) -> bool,
    ) -> BTreeMap<u32, Self> {
        self.parts_in(variable, &wanted)
    }

    #[inline(never)]
    fn parts_in(&self, variable: usize, wanted: &dyn Fn(u32) -> bool) -> BTreeMap<u32, Self> {
        let (layout, mut parts) = (self.layout(), BTreeMap::<u32, (Vec<u64>, Vec<C>)>::new());
        for (monomial, value) in self.terms() {
            let exponent = layout.exponent(monomial, variable);
            if wanted(exponent) {
                let (words, values) = parts.entry(exponent).or_default();
                words.extend_from_slice(monomial);
                layout.remove(&mut words[values.len() * monomial.len()..], variable);
                values.push(value.clone());
            }
        }
        // Collecting would compile a sort.
        let mut coefficients = BTreeMap::new();
        for (exponent, (words, values)) in parts {
            coefficients.insert(exponent, Self::from_parts(layout, words, values));
        }
        coefficients
    }

    /// The coefficient of the highest power of `variable`.
    #[must_use]
    #[inline(never)]
    pub fn leading_in(&self, variable: usize) -> Self {
        let degree = self.degree_in(variable);
        let leading = self.coefficients_in(variable, |exponent| exponent == degree).pop_last();
        leading.map_or_else(|| self.clone(), |(_, coefficient)| coefficient)
    }

    /// The sum of the coefficients, which lack `variable`, times those powers of it.
    pub fn from_coefficients<R: Ring<Element = C>>(
        ring: &R,
        layout: &Arc<Layout>,
        variable: usize,
        coefficients: impl IntoIterator<Item = (u32, Self)>,
    ) -> Result<Self, Stop> {
        let mut terms = Builder::new(layout);
        for (exponent, coefficient) in coefficients {
            terms.append(coefficient.rearranged(layout, |old, new| {
                new.copy_from_slice(old);
                new[variable] = exponent;
            })?);
        }
        Ok(terms.finish(ring))
    }

    /// The coefficients, from the constant one up, of a polynomial in `variable` alone.
    #[inline(never)]
    pub fn to_dense(&self, variable: usize) -> Vec<C> {
        let mut dense = vec![
            C::default();
            if self.is_empty() { 0 } else { self.degree_in(variable) as usize + 1 }
        ];
        for (exponent, value) in self.exponents_of(variable).zip(self.coefficients()) {
            dense[exponent as usize] = value.clone();
        }
        dense
    }

    /// The inverse of [`Self::to_dense`].
    #[inline(never)]
    pub fn from_dense<R: Ring<Element = C>>(
        ring: &R,
        layout: &Arc<Layout>,
        variable: usize,
        dense: Vec<C>,
    ) -> Result<Self, Stop> {
        let mut terms = Builder::new(layout);
        for (exponent, value) in
            dense.into_iter().enumerate().rev().filter(|(_, value)| !ring.is_zero(value))
        {
            terms.push_powers(&[(variable, exponent as u32)], value)?;
        }
        Ok(terms.finish(ring))
    }

    /// The partial derivative.
    #[must_use]
    #[inline(never)]
    pub fn derivative<R: Ring<Element = C>>(&self, variable: usize, ring: &R) -> Self {
        let (layout, mut words, mut values) = (self.layout(), Vec::new(), Vec::new());
        for (monomial, value) in
            self.terms().filter(|(monomial, _)| layout.exponent(monomial, variable) > 0)
        {
            words.extend_from_slice(monomial);
            let monomial = &mut words[values.len() * monomial.len()..];
            let exponent = layout.remove(monomial, variable);
            assert!(layout.raise(monomial, variable, exponent - 1));
            values.push(ring.multiply(value, &ring.integer(&Integer::from(exponent))));
        }
        Self::from_parts(layout, words, values).without_zeros(ring)
    }

    /// The polynomial with `value` for `variable`.
    #[must_use]
    #[inline(never)]
    pub fn substitute<R: Ring<Element = C>>(&self, variable: usize, value: &C, ring: &R) -> Self {
        let layout = self.layout();
        let (mut table, mut rest) = (MonomialTable::new(layout.words()), vec![0; layout.words()]);
        let (mut sums, mut powers) = (Vec::<R::Sum>::new(), rustc_hash::FxHashMap::default());
        for (monomial, coefficient) in self.terms() {
            rest.copy_from_slice(monomial);
            let exponent = layout.remove(&mut rest, variable);
            let index = table.insert(&rest) as usize;
            sums.resize_with(table.len(), R::Sum::default);
            let power =
                powers.entry(exponent).or_insert_with(|| ring.power(value, exponent.into()));
            ring.accumulate(&mut sums[index], coefficient, power);
        }
        let order = layout.descending(table.words());
        let monomials = order.iter().flat_map(|&index| table.get(index)).copied().collect();
        let values = order.iter().map(|&index| ring.take(&mut sums[index as usize])).collect();
        Self::from_parts(layout, monomials, values).without_zeros(ring)
    }
}
