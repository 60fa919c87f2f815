//! Sylvester's determinant by minors, each computed once. Nothing is divided, and one side of every
//! product is a coefficient of the input, so sparse input of low degree does not swell.

use std::collections::BTreeMap;

use eliminant_arith::{Arrange, Stop};
use eliminant_poly::Polynomial;

use crate::domain::{Euclidean, Of};
use crate::engine::Euclid;

/// A set of columns.
type Columns = u128;

const MOST_MINORS: f64 = 1000.0;

/// Whether few minors are alive at a time. With a linear side, remainders do not swell either.
pub fn are_few([left, right]: [u32; 2]) -> bool {
    let (low, high) = (left.min(right), left.max(right));
    let minors =
        || (0..low.min(high / 2)).map(|index| f64::from(high - index) / f64::from(index + 1));
    low > 1 && low + high < Columns::BITS && minors().product::<f64>() <= MOST_MINORS
}

impl<D: Euclidean> Euclid<'_, D> {
    pub(super) fn resultant_by_minors(
        &self,
        pair: [&Of<D>; 2],
        variable: usize,
    ) -> Result<Of<D>, Stop> {
        let degrees = pair.map(|side| side.degree_in(variable));
        let entries = pair.map(|side| side.coefficients_in(variable, |_| true));
        // Rows go by their first column, so that the columns before it must all be taken.
        let mut rows: Vec<(u32, usize)> = (0..2)
            .flat_map(|side| (0..degrees[1 - side]).map(move |start| (start, side)))
            .collect();
        rows.arrange();
        let swaps: u32 = (0..degrees[1]).map(|start| start.min(degrees[0])).sum();
        let sign =
            if swaps % 2 == 1 { self.domain.negate(&self.domain.one()) } else { self.domain.one() };
        let mut minors = BTreeMap::<Columns, _>::new();
        minors.insert(0, self.constant(pair[0], sign));
        let zero = || Polynomial::zero(pair[0].layout());
        for (index, &(start, side)) in rows.iter().enumerate() {
            let closed = rows.get(index + 1).map_or(0, |next| next.0);
            for (taken, minor) in std::mem::take(&mut minors) {
                self.context.check()?;
                for (power, entry) in &entries[side] {
                    let column = start + degrees[side] - power;
                    let larger = taken | 1 << column;
                    if larger == taken || larger.trailing_ones() < closed {
                        continue;
                    }
                    let term = self.multiply(&minor, entry)?;
                    let sum = minors.entry(larger).or_insert_with(zero);
                    *sum = if (taken >> column).count_ones() % 2 == 1 {
                        sum.subtract(&term, self.domain)
                    } else {
                        sum.add(&term, self.domain)
                    };
                }
            }
        }
        Ok(minors.into_values().next().unwrap_or_else(zero))
    }
}

#[cfg(test)]
mod tests {
    use eliminant_arith::{Context, Integer, Integers, Random};
    use eliminant_poly::{Builder, Layout, Order};

    use super::*;

    #[test]
    fn minors_agree_with_remainders() {
        let (mut random, context) = (Random::with_seed(1), Context::new().bound_to(&()));
        let (euclid, layout) = (Euclid::new(&Integers, &context), Layout::new(3, &Order::GREVLEX));
        for degrees in (1..=5).flat_map(|left| (1..=5).map(move |right| [left, right])) {
            let [left, right] = degrees.map(|degree| {
                let mut terms = Builder::new(&layout);
                for power in [degree, random.u32(..degree), random.u32(..degree), 0] {
                    let powers = [(0, power), (1, random.u32(..3)), (2, random.u32(..2))];
                    terms.push_powers(&powers, Integer::from(random.u32(1..99))).unwrap();
                }
                terms.finish(&Integers)
            });
            assert_eq!(
                euclid.resultant_by_minors([&left, &right], 0).unwrap(),
                euclid.resultant_by_remainders(&left, &right, 0).unwrap(),
                "{degrees:?}"
            );
        }
    }
}
