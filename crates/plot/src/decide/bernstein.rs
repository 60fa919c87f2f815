//! From powers to the Bernstein coefficients on a box, up to a positive factor: quickly in doubles,
//! which suffices unless the terms cancel, or exactly.

use eliminant_arith::big::height;
use eliminant_arith::big::traits::AddMulAssign;
use eliminant_arith::{Context, Integer, Integers, Scaled, Stop};
use eliminant_euclid::univariate::powers;

use super::kernels::Matrix;
use super::terms::Terms;
use crate::Whole;

/// The lengths of a tensor whose last axis is the fastest, with an [`crate::Axis::stretch`] for each.
pub type Sides<'a> = &'a [(usize, [Integer; 3])];

pub fn dense<C: Clone + Default>(
    polynomial: &Whole,
    sides: Sides,
    values: impl IntoIterator<Item = C>,
) -> Vec<C> {
    let mut tensor = vec![C::default(); sides.iter().map(|side| side.0).product()];
    for (monomial, value) in polynomial.monomials().zip(values) {
        let places = sides
            .iter()
            .enumerate()
            .map(|(axis, side)| (side.0, polynomial.layout().exponent(monomial, axis) as usize));
        tensor[places.fold(0, |index, (length, exponent)| index * length + exponent)] = value;
    }
    tensor
}

/// The coefficients, each off by under 16 roundings of one for each unit of the lengths.
pub fn approximate(polynomial: &Whole, sides: Sides) -> Vec<f64> {
    let Terms { coefficients, ends } = Terms::new(polynomial, sides);
    sides
        .iter()
        .zip(ends)
        .fold(dense(polynomial, sides, coefficients), |tensor, (&(length, _), ends)| {
            Matrix::new(&power_means(length, ends)).apply(&tensor)
        })
}

/// Coefficient k of the power i is the mean product of i among `length` − 1 arguments, of which k are
/// the high end and the others the low one.
fn power_means(length: usize, [low, high]: [f64; 2]) -> Vec<Vec<f64>> {
    let extended = |means: &[f64], end: f64| -> Vec<f64> {
        let (count, share) = (means.len() as i32, 1.0 / means.len() as f64);
        let inner = means[1..].iter().zip(means).zip(1..).map(|((own, lower), power)| {
            (f64::from(count - power) * own + f64::from(power) * end * lower) * share
        });
        [1.0].into_iter().chain(inner).chain([end * means[means.len() - 1]]).collect()
    };
    let highs =
        std::iter::successors(Some(vec![1.0]), |means| Some(extended(means, high))).take(length);
    highs.map(|means| (means.len()..length).fold(means, |means, _| extended(&means, low))).collect()
}

/// The coefficients, each right to a few roundings for each unit of the lengths.
pub fn exact(polynomial: &Whole, sides: Sides, context: &Context) -> Result<Vec<f64>, Stop> {
    let mut exact = dense(polynomial, sides, polynomial.coefficients().iter().cloned());
    let (mut binomials, mut stride) = (vec![1.0; exact.len()], exact.len());
    for &(length, [ref start, ref width, ref below]) in sides {
        let (widths, belows) = (powers(&Integers, width, length), powers(&Integers, below, length));
        stride /= length;
        for first in (0..exact.len()).filter(|first| (first / stride).is_multiple_of(length)) {
            context.check()?;
            let mut line: Vec<_> = (0..length)
                .map(|power| &exact[first + power * stride] * &belows[length - 1 - power])
                .collect();
            shift(&mut line, |sum, next| sum.add_mul_assign(next, start));
            line.iter_mut().zip(&widths).for_each(|(value, width)| *value *= width);
            // Reversed and shifted by one, these are the coefficients times binomials.
            line.reverse();
            shift(&mut line, |sum, next| *sum += next);
            let mut binomial = 1.0;
            for (power, value) in line.into_iter().rev().enumerate() {
                exact[first + power * stride] = value;
                binomials[first + power * stride] *= binomial;
                binomial = binomial * (length - 1 - power) as f64 / (power + 1) as f64;
            }
        }
    }
    let exponent = -(height(&exact) as i64);
    Ok(exact
        .iter()
        .zip(binomials)
        .map(|(value, binomial)| (Scaled::from_integer(value, exponent) / binomial.into()).to_f64())
        .collect())
}

/// Substitutes t + a for t, where `add` adds a times a number.
fn shift(line: &mut [Integer], add: impl Fn(&mut Integer, &Integer)) {
    let degree = line.iter().rposition(|value| *value != 0u32).unwrap_or(0);
    for index in (0..degree).flat_map(|done| (done..degree).rev()) {
        let (low, high) = line.split_at_mut(index + 1);
        add(&mut low[index], &high[0]);
    }
}
