//! Substitutes values for the variables of a polynomial, by Horner's rule in each.

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_arith::{Arrange, Context, FiniteField, Ring, Share, Stop};
use eliminant_euclid::univariate::{Dense, Modulus, add_multiple};
use eliminant_poly::{Layout, Of, Order, Polynomial};

/// A part with fewer terms stays on one thread.
const PARALLEL_TERMS: usize = 64;

/// A ring of values over the coefficients `C`.
pub trait Algebra<C>: Sync {
    /// An element of the ring.
    type Value: Clone + Send + Sync;

    /// Its zero.
    fn zero(&self) -> Self::Value;
    /// Its one.
    fn one(&self) -> Self::Value;
    /// `sum + factor * value`, where no factor means one.
    fn add(&self, sum: Self::Value, factor: Option<&C>, value: &Self::Value) -> Self::Value;
    /// The product.
    fn multiply(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop>;
}

/// Polynomials with this layout or a wider one.
pub struct Polynomials<'a, R>(pub &'a R, pub &'a Arc<Layout>, pub &'a Context);

impl<R: Ring> Algebra<R::Element> for Polynomials<'_, R> {
    type Value = Of<R>;

    fn zero(&self) -> Of<R> {
        Polynomial::zero(self.1)
    }

    fn one(&self) -> Of<R> {
        Polynomial::constant(self.0, self.1, self.0.one())
    }

    fn add(&self, sum: Of<R>, factor: Option<&R::Element>, value: &Of<R>) -> Of<R> {
        match factor {
            Some(factor) => sum.add(&value.map(|entry| self.0.multiply(entry, factor)), self.0),
            None => sum.add(value, self.0),
        }
    }

    fn multiply(&self, left: &Of<R>, right: &Of<R>) -> Result<Of<R>, Stop> {
        self.2.check()?;
        left.multiply(right, self.0, self.2)
    }
}

/// The remainders by a polynomial in one variable.
pub struct Residues<'a, F: FiniteField>(pub &'a F, pub Modulus<'a, F>, pub &'a Context);

impl<F: FiniteField> Algebra<F::Element> for Residues<'_, F> {
    type Value = Dense<F>;

    fn zero(&self) -> Dense<F> {
        Vec::new()
    }

    fn one(&self) -> Dense<F> {
        vec![self.0.one()]
    }

    fn add(&self, sum: Dense<F>, factor: Option<&F::Element>, value: &Dense<F>) -> Dense<F> {
        add_multiple(self.0, sum, factor.cloned().unwrap_or_else(|| self.0.one()), value)
    }

    fn multiply(&self, left: &Dense<F>, right: &Dense<F>) -> Result<Dense<F>, Stop> {
        self.2.check().map(|()| self.1.multiply(left, right))
    }
}

/// The value of `polynomial`, which has at least one variable, with one of `values` for each.
pub fn compose<C: Clone + Default + Sync, A: Algebra<C>>(
    algebra: &A,
    polynomial: &Polynomial<C>,
    values: &[A::Value],
) -> Result<A::Value, Stop> {
    let polynomial = &polynomial.in_layout(&Layout::new(values.len(), &Order::LEX))?;
    let mut horner = Horner { algebra, polynomial, values, powers: BTreeMap::new() };
    let last = values.len() - 1;
    let mut exponents: Vec<u32> = polynomial.exponents_of(last).collect();
    exponents.arrange();
    exponents.dedup();
    let (mut power, mut reached) = (algebra.one(), 0);
    for exponent in exponents {
        (power, reached) = (horner.raised(power, last, exponent - reached)?, exponent);
        horner.powers.insert(exponent, power.clone());
    }
    horner.sum(&(0..polynomial.len()).collect::<Vec<_>>(), 0)
}

struct Horner<'a, C, A: Algebra<C>> {
    algebra: &'a A,
    polynomial: &'a Polynomial<C>,
    values: &'a [A::Value],
    /// The powers of the last value, which leave only sums for the innermost level.
    powers: BTreeMap<u32, A::Value>,
}

impl<C: Sync, A: Algebra<C>> Horner<'_, C, A> {
    /// `factor` times a power of the value of a variable.
    fn raised(
        &self,
        mut factor: A::Value,
        variable: usize,
        exponent: u32,
    ) -> Result<A::Value, Stop> {
        let mut square = std::borrow::Cow::Borrowed(&self.values[variable]);
        for bit in 0..u32::BITS - exponent.leading_zeros() {
            if bit > 0 {
                square = std::borrow::Cow::Owned(self.algebra.multiply(&square, &square)?);
            }
            if exponent >> bit & 1 == 1 {
                factor = self.algebra.multiply(&factor, &square)?;
            }
        }
        Ok(factor)
    }

    /// The sum of terms that agree in the variables before `variable`, without those.
    fn sum(&self, terms: &[usize], variable: usize) -> Result<A::Value, Stop> {
        let Self { algebra, polynomial, .. } = *self;
        let exponent =
            |term: usize| polynomial.layout().exponent(polynomial.monomial(term), variable);
        if variable + 1 == self.values.len() {
            return Ok(terms.iter().rfold(algebra.zero(), |sum, &term| {
                algebra.add(
                    sum,
                    Some(&polynomial.coefficients()[term]),
                    &self.powers[&exponent(term)],
                )
            }));
        }
        let groups: Vec<_> =
            terms.chunk_by(|&left, &right| exponent(left) == exponent(right)).collect();
        let share = if terms.len() < PARALLEL_TERMS { terms.len() + 1 } else { 1 };
        let parts = groups.iter().share(share, |group| self.sum(group, variable + 1));
        let mut sum = algebra.zero();
        for (index, part) in parts.collect::<Result<Vec<_>, _>>()?.into_iter().enumerate() {
            let next = groups.get(index + 1).map_or(0, |group| exponent(group[0]));
            sum = self.raised(
                algebra.add(part, None, &sum),
                variable,
                exponent(groups[index][0]) - next,
            )?;
        }
        Ok(sum)
    }
}
