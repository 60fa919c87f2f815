//! A first grouping of the factors at a point, from a few rows of their lifts. After Sasaki's
//! zero-sum relations, "Approximate multivariate polynomial factorization based on zero-sum relations".
//!
//! For a true factor g, f·g′/g has a lower total degree than f. If f has nearly its total degree in
//! x alone, the highest powers of x there come with low powers of y only, and that is linear in the
//! members of g.

use eliminant_arith::{Context, FiniteField, Stop};

use super::bivariate::{Rows, column, lift};
use crate::univariate::{Dense, derivative, resized, series_product, subtract};

/// The lift is to at most this share of the rows, so that it costs little where it shows nothing.
const SHARE: usize = 4;

/// Equations with an entry for each factor, which the members of every true factor satisfy. There
/// are none if they would take many rows.
pub fn equations<F: FiniteField>(
    field: &F,
    rows: &Rows<F>,
    factors: &[Dense<F>],
    context: &Context,
) -> Result<Option<Rows<F>>, Stop> {
    let reach = |(index, row): (usize, &Dense<F>)| {
        row.iter().rposition(|value| !field.is_zero(value)).map(|degree| index + degree)
    };
    let degree = rows[0].len() - 1;
    let slack = rows.iter().enumerate().filter_map(reach).fold(degree, usize::max) - degree;
    // Modulo 2, half of the power sums repeat others.
    let depth = (6 + 2 * factors.len().isqrt()).min(degree);
    let length = slack + depth + 4;
    if SHARE * length > rows.len() {
        return Ok(None);
    }
    let Some(lifted) = lift(field, rows[..length].to_vec(), factors, context)? else {
        return Ok(None);
    };
    // The series in y of the highest powers of x, from the top down.
    let top = |rows: &[Dense<F>]| -> Rows<F> {
        (0..rows[0].len()).rev().take(depth).map(|index| column(rows, index)).collect()
    };
    let (whole, mut entries) = (top(&rows[..length]), Vec::new());
    for factor in &lifted {
        context.check()?;
        let slopes = factor.iter().map(|row| resized(derivative(field, row), row.len() - 1));
        let (own, slopes) = (top(factor), top(&slopes.collect::<Vec<_>>()));
        // The opposite of the quotient, by long division; the factor is monic.
        let mut quotient: Rows<F> = Vec::new();
        for step in 0..depth {
            let products = slopes.iter().zip(whole[..=step].iter().rev());
            let next = products.chain(own[1..].iter().zip(quotient.iter().rev())).fold(
                Vec::new(),
                |rest, (left, right)| {
                    subtract(field, rest, &series_product(field, left, right, length))
                },
            );
            quotient.push(resized(next, length));
        }
        let excess = (1..depth).flat_map(|step| quotient[step][slack + step + 1..].to_vec());
        entries.push(excess.collect::<Dense<F>>());
    }
    Ok(Some((0..entries[0].len()).map(|index| column(&entries, index)).collect()))
}
