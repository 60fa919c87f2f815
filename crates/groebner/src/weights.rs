//! Weights of the variables under which a basis is graded: no term outweighs its leading one.

use eliminant_arith::Stop;
use eliminant_poly::{Layout, Order, Polynomial};

use crate::hilbert::leads;

/// Heavier elements would leave the work too little room below the limit on degrees.
const MOST_WEIGHT: u128 = 1 << 20;

#[derive(Clone)]
pub struct Weights(Vec<u32>);

impl Weights {
    /// For an order that is lex in so many first variables, and graded in the others. `None` if
    /// they are too large.
    pub fn of<C>(basis: &[Polynomial<C>], lex: usize) -> Option<Self> {
        let mut weights = vec![1u32; basis[0].layout().variables()];
        let (mut lead, mut term) = (weights.clone(), weights.clone());
        for variable in (0..lex).rev() {
            for element in basis {
                element.layout().unpack(element.monomial(0), &mut lead);
                if lead[variable] == 0 {
                    continue;
                }
                for monomial in element.monomials() {
                    element.layout().unpack(monomial, &mut term);
                    if term[..variable] == lead[..variable] && term[variable] < lead[variable] {
                        let later =
                            |own: &[u32]| weight(&own[variable + 1..], &weights[variable + 1..]);
                        let excess = later(&term).saturating_sub(later(&lead));
                        let least = excess.div_ceil((lead[variable] - term[variable]).into());
                        weights[variable] =
                            weights[variable].max(least.try_into().unwrap_or(u32::MAX));
                    }
                }
            }
        }
        let is_light = |lead: &Vec<u32>| weight(lead, &weights) <= MOST_WEIGHT;
        (lex == 0 || leads(basis).iter().all(is_light)).then_some(Self(weights))
    }

    /// With each variable raised to its weight, which makes weight and degree the same.
    pub fn applied<C: Clone>(&self, basis: &[Polynomial<C>]) -> Result<Vec<Polynomial<C>>, Stop> {
        let change = |old: &[u32], new: &mut [u32]| {
            (0..new.len()).for_each(|index| new[index] = old[index] * self.0[index]);
        };
        basis.iter().map(|element| element.rearranged(element.layout(), change)).collect()
    }

    /// The reverse, which also sets further variables to one.
    pub fn removed<C: Clone>(
        &self,
        basis: &[Polynomial<C>],
        order: &Order,
    ) -> Result<Vec<Polynomial<C>>, Stop> {
        let layout = Layout::new(self.0.len(), order);
        let change = |old: &[u32], new: &mut [u32]| {
            (0..new.len()).for_each(|index| new[index] = old[index] / self.0[index]);
        };
        basis.iter().map(|element| element.rearranged(&layout, change)).collect()
    }
}

fn weight(exponents: &[u32], weights: &[u32]) -> u128 {
    exponents
        .iter()
        .zip(weights)
        .map(|(&exponent, &weight)| u128::from(exponent) * u128::from(weight))
        .sum()
}
