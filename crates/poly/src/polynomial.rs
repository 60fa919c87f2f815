//! Sparse polynomials: their storage, and the changes that touch monomials alone.

use std::borrow::Cow;
use std::hash::Hash;
use std::sync::Arc;

use eliminant_arith::{Ring, Stop};

use crate::{Layout, Order};

/// Writes the new exponents of a term, given its old ones.
pub type Change<'a> = &'a dyn Fn(&[u32], &mut [u32]);

/// Terms in descending order, with coefficients of type `C` that are not zero.
///
/// The ring of the coefficients is not stored: operations take it as an argument.
#[derive(Clone, Debug)]
pub struct Polynomial<C> {
    layout: Arc<Layout>,
    monomials: Vec<u64>,
    coefficients: Vec<C>,
}

impl<C> Polynomial<C> {
    /// The zero polynomial.
    pub fn zero(layout: &Arc<Layout>) -> Self {
        Self::from_parts(layout, Vec::new(), Vec::new())
    }

    /// A constant, which may be zero.
    pub fn constant<R: Ring<Element = C>>(ring: &R, layout: &Arc<Layout>, value: C) -> Self {
        if ring.is_zero(&value) {
            return Self::zero(layout);
        }
        Self::from_parts(layout, vec![0; layout.words()], vec![value])
    }

    /// The polynomial with these packed monomials, which must descend strictly.
    pub fn from_parts(layout: &Arc<Layout>, monomials: Vec<u64>, coefficients: Vec<C>) -> Self {
        assert_eq!(monomials.len(), coefficients.len() * layout.words());
        let descends = |left: &&[u64], right: &&[u64]| layout.compare(left, right).is_gt();
        debug_assert!(monomials.chunks(layout.words()).is_sorted_by(descends));
        Self { layout: layout.clone(), monomials, coefficients }
    }

    /// The packed monomials and the coefficients.
    pub fn into_parts(self) -> (Vec<u64>, Vec<C>) {
        (self.monomials, self.coefficients)
    }

    /// How the monomials are packed.
    #[inline]
    pub fn layout(&self) -> &Arc<Layout> {
        &self.layout
    }

    /// The number of terms.
    #[inline]
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether this is the zero polynomial.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.monomials.iter().all(|&word| word == 0)
    }

    /// The words of all monomials.
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.monomials
    }

    /// The monomial of a term; term 0 leads.
    #[inline]
    pub fn monomial(&self, term: usize) -> &[u64] {
        &self.monomials[term * self.layout.words()..][..self.layout.words()]
    }

    /// The monomials, from the leading one down.
    #[inline]
    pub fn monomials(&self) -> std::slice::ChunksExact<'_, u64> {
        self.monomials.chunks_exact(self.layout.words())
    }

    /// The coefficients, from the leading one down.
    #[inline]
    pub fn coefficients(&self) -> &[C] {
        &self.coefficients
    }

    /// The coefficients, which must stay non-zero.
    pub fn coefficients_mut(&mut self) -> &mut [C] {
        &mut self.coefficients
    }

    /// The terms, from the leading one down.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u64], &C)> + ExactSizeIterator {
        self.monomials().zip(&self.coefficients)
    }

    /// The total degree; 0 for the zero polynomial.
    #[inline(never)]
    pub fn degree(&self) -> u64 {
        self.monomials().map(|monomial| self.layout.degree(monomial)).max().unwrap_or(0)
    }

    /// The degree in each variable.
    #[inline(never)]
    pub fn degrees(&self) -> Vec<u32> {
        let mut greatest = vec![0; self.layout.words()];
        for monomial in self.monomials() {
            for (index, (most, &word)) in greatest.iter_mut().zip(monomial).enumerate() {
                *most += self.layout.excess(index, word, *most);
            }
        }
        self.layout.exponents(&greatest)
    }

    /// Whether all terms have one degree.
    pub fn is_homogeneous(&self) -> bool {
        let mut degrees = self.monomials().map(|monomial| self.layout.degree(monomial));
        degrees.next().is_none_or(|first| degrees.all(|degree| degree == first))
    }

    /// The same monomials with other coefficients. Zeros are kept, so that images of one
    /// polynomial modulo different primes stay aligned.
    pub fn map<D>(&self, image: impl FnMut(&C) -> D) -> Polynomial<D> {
        self.with_coefficients(self.coefficients.iter().map(image).collect())
    }

    /// [`Self::map`], without a copy of the monomials.
    pub fn into_map<D>(self, image: impl FnMut(&C) -> D) -> Polynomial<D> {
        let coefficients = self.coefficients.iter().map(image).collect();
        Polynomial { layout: self.layout, monomials: self.monomials, coefficients }
    }

    /// The same monomials with the given coefficients.
    pub fn with_coefficients<D>(&self, coefficients: Vec<D>) -> Polynomial<D> {
        assert_eq!(coefficients.len(), self.len());
        Polynomial { layout: self.layout.clone(), monomials: self.monomials.clone(), coefficients }
    }

    /// Drops the terms that are zero.
    #[must_use]
    #[inline(never)]
    pub fn without_zeros<R: Ring<Element = C>>(mut self, ring: &R) -> Self {
        let (size, mut kept) = (self.layout.words(), 0);
        for term in 0..self.len() {
            if !ring.is_zero(&self.coefficients[term]) {
                if kept != term {
                    self.coefficients.swap(kept, term);
                    self.monomials.copy_within(term * size..(term + 1) * size, kept * size);
                }
                kept += 1;
            }
        }
        self.coefficients.truncate(kept);
        self.monomials.truncate(kept * size);
        self
    }
}

impl<C: Clone> Polynomial<C> {
    /// The terms in `range`.
    pub fn slice(&self, range: std::ops::Range<usize>) -> Self {
        let size = self.layout.words();
        let monomials = self.monomials[range.start * size..range.end * size].to_vec();
        Self::from_parts(&self.layout, monomials, self.coefficients[range].to_vec())
    }

    /// Moves to `layout`, or a wider one if need be. `change` writes each term's new exponents
    /// from its old ones, and must give different terms different results.
    pub fn rearranged(
        &self,
        layout: &Arc<Layout>,
        change: impl Fn(&[u32], &mut [u32]),
    ) -> Result<Self, Stop> {
        self.moved(layout, &change)
    }

    #[inline(never)]
    fn moved(&self, layout: &Arc<Layout>, change: Change) -> Result<Self, Stop> {
        let size = layout.words();
        let mut words = vec![0; self.len() * size];
        let (mut old, mut new) = (vec![0; self.layout.variables()], vec![0; layout.variables()]);
        for (monomial, packed) in self.monomials().zip(words.chunks_exact_mut(size)) {
            self.layout.unpack(monomial, &mut old);
            change(&old, &mut new);
            if !layout.pack(&new, packed) {
                return self.moved(&layout.widened()?, change);
            }
        }
        if words.chunks(size).is_sorted_by(|left, right| layout.compare(left, right).is_gt()) {
            return Ok(Self::from_parts(layout, words, self.coefficients.clone()));
        }
        let order = layout.descending(&words);
        let monomials = order.iter().flat_map(|&term| &words[term as usize * size..][..size]);
        let coefficients = order.iter().map(|&term| self.coefficients[term as usize].clone());
        Ok(Self::from_parts(layout, monomials.copied().collect(), coefficients.collect()))
    }

    /// Moves to `layout`, or a wider one, keeping the variables that both have. Further variables
    /// get exponent 0; dropping one sets it to 1, which must not make two terms alike.
    #[inline(never)]
    pub fn in_layout(&self, layout: &Arc<Layout>) -> Result<Self, Stop> {
        if self.layout == *layout {
            return Ok(self.clone());
        }
        let shared = layout.variables().min(self.layout.variables());
        self.rearranged(layout, |old, new| new[..shared].copy_from_slice(&old[..shared]))
    }

    /// The same polynomial in a layout that differs at most by being wider.
    #[inline(never)]
    pub fn widened_to(&self, layout: &Arc<Layout>) -> Cow<'_, Self> {
        debug_assert!(self.layout.bits() <= layout.bits());
        if self.layout.bits() == layout.bits() {
            return Cow::Borrowed(self);
        }
        Cow::Owned(self.in_layout(layout).expect("a wider layout holds the same monomials"))
    }

    /// Fills every term up to the degree with the last variable of `layout`, which is new.
    #[inline(never)]
    pub fn homogenized(&self, layout: &Arc<Layout>) -> Result<Self, Stop> {
        let degree = u32::try_from(self.degree()).map_err(|_| crate::degree_limit())?;
        self.rearranged(layout, |old, new| {
            new[..old.len()].copy_from_slice(old);
            new[old.len()] = degree - old.iter().sum::<u32>();
        })
    }

    /// Gives all polynomials the widest of their layouts, or `least` if that is wider.
    pub fn unify<'a>(
        least: &Arc<Layout>,
        polynomials: impl IntoIterator<Item = &'a mut Self>,
    ) -> Arc<Layout>
    where
        C: 'a,
    {
        let polynomials: Vec<_> = polynomials.into_iter().collect();
        let widest =
            polynomials.iter().fold(least, |most, p| Layout::wider(most, &p.layout)).clone();
        for polynomial in polynomials {
            if let Cow::Owned(wider) = polynomial.widened_to(&widest) {
                *polynomial = wider;
            }
        }
        widest
    }

    /// The polynomials in `variables` variables under `order`; see [`Self::in_layout`].
    #[inline(never)]
    pub fn all_in_order(
        polynomials: &[Self],
        variables: usize,
        order: &Order,
    ) -> Result<Vec<Self>, Stop> {
        let layout = Layout::new(variables, order);
        polynomials.iter().map(|polynomial| polynomial.in_layout(&layout)).collect()
    }
}

impl<C: Hash> Polynomial<C> {
    /// What [`eliminant_arith::Context::bound_to`] needs to tell it from others.
    pub fn fingerprint(&self) -> impl Hash {
        (self.layout.variables(), self.layout.bits(), &self.monomials, &self.coefficients)
    }
}

impl<C: Clone + PartialEq> PartialEq for Polynomial<C> {
    /// Polynomials under different orders are never equal.
    fn eq(&self, other: &Self) -> bool {
        let alike = self.layout.order() == other.layout.order()
            && self.layout.variables() == other.layout.variables();
        alike && self.coefficients == other.coefficients && {
            let layout = Layout::wider(&self.layout, &other.layout);
            self.widened_to(layout).monomials == other.widened_to(layout).monomials
        }
    }
}
