//! Sparse remainder sequences, with the coefficients of their two generators.
//!
//! A step cancels one leading term with the least multipliers, so a power that does not occur costs
//! nothing. Each remainder is divided by the content that its two coefficients share; for the last
//! one this is Theorem 1.

use eliminant_arith::{Arrange, Stop};
use eliminant_euclid::Remainder;
use eliminant_poly::{Of, Polynomial};

use super::Bridge;
use crate::ground::Ground;

pub struct Sequence<C> {
    /// The two inputs, and the remainders down to the last that is not zero.
    pub elements: Vec<Remainder<C>>,
    /// What the last remainder was divided by.
    pub content: Polynomial<C>,
}

impl<C> Sequence<C> {
    pub fn last(&self) -> &Remainder<C> {
        self.elements.last().expect("the inputs are there")
    }
}

impl<D: Ground> Bridge<'_, D> {
    /// `first * left + second * right`.
    pub(super) fn combination(
        &mut self,
        [first, second]: &[Of<D>; 2],
        [left, right]: [&Of<D>; 2],
    ) -> Result<Of<D>, Stop> {
        if let Some(allowance) = &mut self.allowance {
            let words = |polynomial: &Of<D>| {
                polynomial.len() as f64
                    * (1.0 + self.domain.height(polynomial.coefficients()) as f64 / 256.0)
            };
            *allowance -= words(first) * words(left) + words(second) * words(right);
            if *allowance < 0.0 {
                return Err(Stop::GaveUp(String::new()));
            }
        }
        Ok(self.multiply(first, left)?.add(&self.multiply(second, right)?, self.domain))
    }

    /// The sequence of two polynomials that are not zero.
    pub(super) fn sequence(
        &mut self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Sequence<D::Element>, Stop> {
        let (zero, one) = (
            Polynomial::zero(left.layout()),
            Polynomial::constant(self.domain, left.layout(), self.domain.one()),
        );
        let mut elements = vec![
            Remainder { polynomial: left.clone(), cofactors: [one.clone(), zero.clone()] },
            Remainder { polynomial: right.clone(), cofactors: [zero, one.clone()] },
        ];
        elements
            .arrange_by_key(|element| std::cmp::Reverse(element.polynomial.degree_in(variable)));
        let mut content = one;
        while let [.., dividend, divisor] = &elements[..]
            && let degree @ 1.. = divisor.polynomial.degree_in(variable)
        {
            let mut rest = dividend.clone();
            while rest.polynomial.degree_in(variable) >= degree {
                rest = self.without_leading_term(&rest, divisor, variable)?;
            }
            if rest.polynomial.is_empty() {
                break;
            }
            let parts: Vec<_> = rest
                .cofactors
                .iter()
                .flat_map(|cofactor| cofactor.coefficients_in(variable, |_| true).into_values())
                .collect();
            content = self.gcd(&parts)?;
            for part in rest.cofactors.iter_mut().chain([&mut rest.polynomial]) {
                *part = self.euclid.quotient(part, &content)?;
            }
            elements.push(rest);
        }
        Ok(Sequence { elements, content })
    }

    fn without_leading_term(
        &mut self,
        high: &Remainder<D::Element>,
        low: &Remainder<D::Element>,
        variable: usize,
    ) -> Result<Remainder<D::Element>, Stop> {
        self.context.check()?;
        let pair = [&high.polynomial, &low.polynomial];
        let [own, other]: [Of<D>; 2] = self
            .euclid
            .gcd(&pair.map(|side| side.leading_in(variable)).each_ref())?
            .1
            .try_into()
            .expect("there are two");
        let gap = pair[0].degree_in(variable) - pair[1].degree_in(variable);
        let factors =
            [other, self.shifted(own.map(|value| self.domain.negate(value)), variable, gap)?];
        let mut cofactor =
            |side: usize| self.combination(&factors, [&high.cofactors[side], &low.cofactors[side]]);
        Ok(Remainder {
            cofactors: [cofactor(0)?, cofactor(1)?],
            polynomial: self.combination(&factors, pair)?,
        })
    }

    /// The polynomial times a power of a variable.
    pub(super) fn shifted(
        &self,
        polynomial: Of<D>,
        variable: usize,
        exponent: u32,
    ) -> Result<Of<D>, Stop> {
        polynomial.rearranged(polynomial.layout(), |old, new| {
            new.copy_from_slice(old);
            new[variable] += exponent;
        })
    }
}
