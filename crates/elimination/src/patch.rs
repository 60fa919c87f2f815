//! Bézier patches as polynomial surfaces.

use eliminant_arith::{Context, Rational, Rationals, Stop};
use eliminant_poly::read::Patch;
use eliminant_poly::{Builder, Layout, Of, Order};

/// The three coordinates of a patch, as polynomials in two parameters.
pub fn bezier(patch: &Patch, context: &Context) -> Result<[Of<Rationals>; 3], Stop> {
    let coordinate = |axis: usize| {
        let values: Vec<Rational> = patch.points.iter().map(|point| point[axis].clone()).collect();
        let rows: Vec<_> =
            values.chunks(patch.columns).map(|row| to_powers(row.to_vec())).collect();
        let mut terms = Builder::new(&Layout::new(2, &Order::GREVLEX));
        for second in 0..patch.columns {
            context.check()?;
            let column = to_powers(rows.iter().map(|row| row[second].clone()).collect());
            column
                .into_iter()
                .zip(0..)
                .try_for_each(|(value, first)| terms.push(&[first, second as u32], value))?;
        }
        Ok::<_, Stop>(terms.finish(&Rationals))
    };
    Ok([coordinate(0)?, coordinate(1)?, coordinate(2)?])
}

/// From Bernstein's basis: the coefficient of tᵏ is a binomial times the k-th forward difference.
fn to_powers(mut values: Vec<Rational>) -> Vec<Rational> {
    let length = values.len();
    for order in 1..length {
        for index in (order..length).rev() {
            values[index] = (&values[index] - &values[index - 1])
                * Rational::from_unsigneds(length - order, order);
        }
    }
    values
}
