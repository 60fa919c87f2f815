//! The factors of xⁿ ± 1, which split into very many modulo every prime but are known.

use eliminant_arith::{Context, Integer, Stop};

/// The cyclotomic factors, if the polynomial is xⁿ − 1 or xⁿ + 1.
pub fn factors(
    polynomial: &[Integer],
    context: &Context,
) -> Result<Option<Vec<Vec<Integer>>>, Stop> {
    let [low, middle @ .., high] = polynomial else { return Ok(None) };
    if *high != 1u32 || *low.unsigned_abs_ref() != 1u32 || middle.iter().any(|value| *value != 0u32)
    {
        return Ok(None);
    }
    let (degree, is_sum) = (polynomial.len() - 1, *low > 0);
    let period = if is_sum { 2 * degree } else { degree };
    let orders =
        (1..=period).filter(|order| period % order == 0 && !(is_sum && degree % order == 0));
    orders.map(|order| cyclotomic(order, context)).collect::<Result<_, _>>().map(Some)
}

/// Φₙ is the product of (1 − x^(n/d))^μ(d) over the square-free divisors d, up to sign.
fn cyclotomic(order: usize, context: &Context) -> Result<Vec<Integer>, Stop> {
    let (mut binomials, mut rest, mut degree) = (vec![(order, true)], order, order);
    for prime in 2..=order {
        if rest % prime == 0 {
            while rest % prime == 0 {
                rest /= prime;
            }
            degree = degree / prime * (prime - 1);
            binomials.extend(
                binomials.clone().into_iter().map(|(step, multiplies)| (step / prime, !multiplies)),
            );
        }
    }
    let mut series = vec![Integer::default(); degree + 1];
    series[0] = Integer::from(1);
    for (step, multiplies) in binomials {
        context.check()?;
        for count in step..=degree {
            let index = if multiplies { degree + step - count } else { count };
            let (lower, upper) = series.split_at_mut(index);
            if multiplies {
                upper[0] -= &lower[index - step]
            } else {
                upper[0] += &lower[index - step]
            }
        }
    }
    Ok(series)
}
