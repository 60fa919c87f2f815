//! Polynomials with x² = x whose coefficients are subsets of a finite set. They are one polynomial
//! over GF(2) for each element of that set, its *component*.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use eliminant_arith::big::traits::Parity;
use eliminant_arith::{Arrange, Context, Integer, Natural, Numbers, Ring, Stop, confirm};
use eliminant_poly::{BlockOrder, Builder, Layout, Order, Polynomial};
use rayon::prelude::*;

use crate::binary::{self, Method, Terms};
use crate::check::is_basis;

/// Element i is bit i − 1.
pub type Set = u128;
/// The greatest universe.
pub const MOST_ELEMENTS: u32 = Set::BITS;

/// The subsets of 1 to this number, with symmetric difference and intersection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sets(pub u32);

impl Ring for Sets {
    type Element = Set;
    type Sum = Set;

    fn accumulate(&self, sum: &mut Set, left: &Set, right: &Set) {
        *sum ^= left & right;
    }

    fn take(&self, sum: &mut Set) -> Set {
        std::mem::take(sum)
    }

    fn integer(&self, value: &Integer) -> Set {
        if value.odd() { Set::MAX >> (MOST_ELEMENTS - self.0) } else { 0 }
    }

    fn add(&self, left: &Set, right: &Set) -> Set {
        left ^ right
    }

    fn negate(&self, value: &Set) -> Set {
        *value
    }

    fn multiply(&self, left: &Set, right: &Set) -> Set {
        left & right
    }
}

impl Numbers for Sets {
    fn characteristic(&self) -> Natural {
        2u32.into()
    }

    fn write_magnitude(&self, value: &Set, out: &mut Vec<u8>) {
        if *value == self.one() {
            return out.push(b'1');
        }
        let elements: Vec<_> = self.elements(*value).map(|element| element.to_string()).collect();
        write!(out, "{{{}}}", elements.join(",")).expect("a vector takes every write");
    }

    fn bits(&self, _value: &Set) -> u64 {
        self.0.into()
    }
}

/// The variables of a monomial, in ascending order.
pub fn variables_of(layout: &Layout, monomial: &[u64]) -> Vec<u32> {
    layout
        .exponents(monomial)
        .into_iter()
        .zip(0..)
        .filter(|(exponent, _)| *exponent > 0)
        .map(|(_, variable)| variable)
        .collect()
}

/// The layout of this many variables under a plain order.
pub fn layout(variables: usize, order: BlockOrder) -> Arc<Layout> {
    Layout::new(variables, &Order::blocks([], order))
}

impl Sets {
    /// The elements of a set, from 1.
    pub fn elements(self, set: Set) -> impl Iterator<Item = u32> {
        (1..=self.0).filter(move |element| set >> (element - 1) & 1 == 1)
    }

    /// The sum of terms, whose variables are distinct.
    pub fn polynomial(
        self,
        layout: &Arc<Layout>,
        terms: impl IntoIterator<Item = (Set, impl AsRef<[u32]>)>,
    ) -> Result<Polynomial<Set>, Stop> {
        let (mut sum, mut powers) = (Builder::new(layout), Vec::new());
        for (set, variables) in terms {
            powers.clear();
            powers.extend(variables.as_ref().iter().map(|&variable| (variable as usize, 1)));
            sum.push_powers(&powers, set)?;
        }
        Ok(sum.finish(&self))
    }

    /// For each element, the components of all the polynomials.
    pub fn components(self, polynomials: &[Polynomial<Set>]) -> Vec<Vec<Terms>> {
        let mut all = vec![vec![Terms::new(); polynomials.len()]; self.0 as usize];
        for (index, polynomial) in polynomials.iter().enumerate() {
            for (monomial, &set) in polynomial.terms() {
                let variables = variables_of(polynomial.layout(), monomial);
                self.elements(set)
                    .for_each(|element| all[element as usize - 1][index].push(variables.clone()));
            }
        }
        all
    }

    /// The basis by the componentwise method of Theorem 11, by ascending leading monomial. If it is
    /// `stratified`, elements with the same one are added up, which makes it unique.
    pub fn basis(
        self,
        inputs: &[Polynomial<Set>],
        (variables, order): (usize, BlockOrder),
        method: Method,
        stratified: bool,
        context: &Context,
    ) -> Result<Vec<Polynomial<Set>>, Stop> {
        // Equal components share their work.
        let mut distinct = BTreeMap::<Vec<Terms>, Set>::new();
        self.components(inputs)
            .into_iter()
            .enumerate()
            .for_each(|(bit, system)| *distinct.entry(system).or_default() |= 1 << bit);
        let bases = distinct.par_iter().map(|(system, &set)| {
            let basis = binary::basis(system, order, method, context)?;
            confirm(is_basis(&basis, system, variables), "the basis").map(|()| (set, basis))
        });
        let bases = bases.collect::<Result<Vec<_>, Stop>>()?;
        let mut strata = BTreeMap::<_, Vec<(Set, &Terms)>>::new();
        for (set, element) in
            bases.iter().flat_map(|(set, basis)| basis.iter().map(move |element| (*set, element)))
        {
            let parts = if stratified {
                vec![set]
            } else {
                self.elements(set).map(|element| 1 << (element - 1)).collect()
            };
            parts.into_iter().for_each(|set| {
                strata
                    .entry((&element[0], if stratified { 0 } else { set }))
                    .or_default()
                    .push((set, element))
            });
        }
        let least = layout(variables, order);
        let sums = strata.into_par_iter().map(|(_, parts)| {
            self.polynomial(
                &least,
                parts.iter().flat_map(|&(set, terms)| terms.iter().map(move |term| (set, term))),
            )
        });
        let mut basis = sums.collect::<Result<Vec<_>, _>>()?;
        let layout = Polynomial::unify(&least, &mut basis);
        basis.arrange_by(|left, right| layout.compare(left.monomial(0), right.monomial(0)));
        Ok(basis)
    }

    /// The quotients and then the remainder, by the division of Theorem 4. All are in one order.
    pub fn divide(
        self,
        dividend: &Polynomial<Set>,
        divisors: &[Polynomial<Set>],
        context: &Context,
    ) -> Result<Vec<Polynomial<Set>>, Stop> {
        let layout = &dividend.layout().holding(dividend.layout().variables() as u64)?;
        let expanded = |polynomial: &Polynomial<Set>| -> Vec<_> {
            polynomial
                .terms()
                .map(|(monomial, &set)| (set, variables_of(polynomial.layout(), monomial)))
                .collect()
        };
        // With the reversed fields flipped, the words of a monomial compare as it does.
        let key = |variables: &[u32]| {
            let mut words = vec![0; layout.words()];
            assert!(
                variables.iter().all(|&variable| layout.raise(&mut words, variable as usize, 1)),
                "the layout holds all variables at once"
            );
            words.iter().zip(layout.reversed()).map(|(word, flip)| word ^ flip).collect::<Vec<_>>()
        };
        let divisors: Vec<_> = divisors.iter().map(expanded).collect();
        let mut rest: BTreeMap<_, _> =
            expanded(dividend).into_iter().map(|term| (key(&term.1), term)).collect();
        let mut results = vec![Vec::new(); divisors.len() + 1];
        while let Some((_, (set, lead))) =
            rest.last_key_value().map(|(key, term)| (key, term.clone()))
        {
            context.check()?;
            let fits = |terms: &Vec<(Set, Vec<u32>)>| {
                terms.first().is_some_and(|(own, variables)| {
                    own & set != 0 && variables.iter().all(|variable| lead.contains(variable))
                })
            };
            let Some(index) = divisors.iter().position(fits) else {
                results[divisors.len()]
                    .extend(rest.pop_last().map(|(_, term)| term).filter(|term| term.0 != 0));
                continue;
            };
            let multiplier: Vec<u32> = lead
                .iter()
                .copied()
                .filter(|variable| !divisors[index][0].1.contains(variable))
                .collect();
            for (own, variables) in &divisors[index] {
                let mut product = [&multiplier[..], variables].concat();
                product.sort_unstable();
                product.dedup();
                rest.entry(key(&product)).or_insert((0, product)).0 ^= own & set;
            }
            results[index].push((set, multiplier));
        }
        results.into_iter().map(|terms| self.polynomial(dividend.layout(), terms)).collect()
    }
}
