//! From powers to the Bernstein coefficients on a box, up to a positive factor: quickly in doubles,
//! which suffices unless the terms cancel; from the Taylor coefficients at the centre; or exactly.

use eliminant_arith::big::height;
use eliminant_arith::big::traits::AddMulAssign;
use eliminant_arith::{Context, Integer, Integers, Scaled, Stop};
use eliminant_euclid::univariate::powers;

use super::kernels::Matrix;
use super::terms::Terms;
use crate::Whole;

/// The lengths of a tensor whose last axis is the fastest, with an [`crate::Axis::stretch`] for each.
pub type Sides<'a> = &'a [(usize, [Integer; 3])];

fn dense<C: Clone + Default>(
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
pub fn power_means(length: usize, [low, high]: [f64; 2]) -> Vec<Vec<f64>> {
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

/// The same polynomial with more coefficients. Each is a mean, with three roundings for each degree.
pub fn raising(short: usize, long: usize) -> Vec<Vec<f64>> {
    let unit = |row| Vec::from_iter((0..short).map(|column| f64::from(row == column)));
    (short..long).fold(Vec::from_iter((0..short).map(unit)), |rows, degree| {
        let row = |index: usize| {
            let [lower, own] = [index.max(1) - 1, index.min(degree - 1)].map(|at| &rows[at]);
            let [left, right] = [index, degree - index].map(|share| share as f64 / degree as f64);
            Vec::from_iter(lower.iter().zip(own).map(|(lower, own)| left * lower + right * own))
        };
        (0..=degree).map(row).collect()
    })
}

/// The inverse of [`raising`] by least squares. It only proposes, so its errors need no bound.
pub fn lowering(short: usize, long: usize) -> Vec<Vec<f64>> {
    let (raising, mut basis) = (raising(short, long), Vec::<Vec<f64>>::new());
    if short == long {
        return raising;
    }
    let dot = |left: &[f64], right: &[f64]| (0..long).map(|at| left[at] * right[at]).sum::<f64>();
    for column in 0..short {
        // An orthonormal image, followed by its preimage. A second pass removes the rounding.
        let unit = (0..short).map(|row| f64::from(row == column));
        let mut own = Vec::from_iter(raising.iter().map(|row| row[column]).chain(unit));
        for other in basis.iter().chain(&basis) {
            let share = dot(&own, other);
            own.iter_mut().zip(other).for_each(|(value, other)| *value -= share * other);
        }
        let norm = dot(&own, &own).sqrt();
        basis.push(own.iter().map(|value| value / norm).collect());
    }
    let entry = |row: usize, at: usize| basis.iter().map(|own| own[long + row] * own[at]).sum();
    (0..short).map(|row| (0..long).map(|at| entry(row, at)).collect()).collect()
}

/// The coefficients around the centre, in variables from −1 to 1, with magnitudes that add up to one.
/// The terms cancel in exact arithmetic, so each is right to a few roundings for each unit of the lengths.
pub fn taylor(polynomial: &Whole, sides: Sides, context: &Context) -> Result<Vec<f64>, Stop> {
    let mut exact = dense(polynomial, sides, polynomial.coefficients().iter().cloned());
    let (mut scales, mut stride) = (vec![Scaled::from(1.0)], exact.len());
    for &(length, [ref start, ref width, ref below]) in sides {
        let (centre, belows) = ((start << 1) + width, powers(&Integers, &(below << 1), length));
        stride /= length;
        each_line(&mut exact, length, stride, context, |line| move_to(line, &centre, &belows))?;
        let widths = powers(&Integers, width, length);
        let widths = Vec::from_iter(widths.iter().map(|width| Scaled::from_integer(width, 0)));
        scales = scales.iter().flat_map(|&own| widths.iter().map(move |&by| own * by)).collect();
    }
    let places = exact.iter().zip(scales).enumerate().filter(|(_, (value, _))| **value != 0u32);
    let terms = Vec::from_iter(
        places.map(|(index, (value, scale))| (index, Scaled::from_integer(value, 0) * scale)),
    );
    let size = terms.iter().fold(Scaled::ZERO, |sum, (_, term)| sum + term.abs());
    let mut tensor = vec![0.0; exact.len()];
    terms.into_iter().for_each(|(index, term)| tensor[index] = (term / size).to_f64());
    Ok(tensor)
}

/// The coefficients, each right to a few roundings for each unit of the lengths.
pub fn exact(polynomial: &Whole, sides: Sides, context: &Context) -> Result<Vec<f64>, Stop> {
    let mut exact = dense(polynomial, sides, polynomial.coefficients().iter().cloned());
    let (mut binomials, mut stride) = (vec![1.0], exact.len());
    for &(length, [ref start, ref width, ref below]) in sides {
        let (widths, belows) = (powers(&Integers, width, length), powers(&Integers, below, length));
        stride /= length;
        each_line(&mut exact, length, stride, context, |line| {
            move_to(line, start, &belows);
            line.iter_mut().zip(&widths).for_each(|(value, width)| *value *= width);
            // Reversed and shifted by one, these are the coefficients times binomials.
            line.reverse();
            shift(line, |sum, next| *sum += next);
            line.reverse();
        })?;
        let row = |first: f64| {
            (0..length).scan(first, move |next, power| {
                let own = *next;
                *next = own * (length - 1 - power) as f64 / (power + 1) as f64;
                Some(own)
            })
        };
        binomials = binomials.into_iter().flat_map(row).collect();
    }
    let exponent = -(height(&exact) as i64);
    Ok(exact
        .iter()
        .zip(binomials)
        .map(|(value, binomial)| (Scaled::from_integer(value, exponent) / binomial.into()).to_f64())
        .collect())
}

/// Changes each line along an axis, unless it is zero.
fn each_line(
    tensor: &mut [Integer],
    length: usize,
    stride: usize,
    context: &Context,
    change: impl Fn(&mut [Integer]),
) -> Result<(), Stop> {
    let mut line = vec![Integer::default(); length];
    for slab in tensor.chunks_mut(length * stride) {
        for first in 0..stride {
            if slab[first..].iter().step_by(stride).all(|value| *value == 0u32) {
                continue;
            }
            context.check()?;
            let mut exchange = |line: &mut [Integer]| {
                let own = slab[first..].iter_mut().step_by(stride);
                own.zip(line).for_each(|(left, right)| std::mem::swap(left, right));
            };
            exchange(&mut line);
            change(&mut line);
            exchange(&mut line);
        }
    }
    Ok(())
}

/// Substitutes (t + `point`)/b for t and clears the denominator, given the powers of b.
fn move_to(line: &mut [Integer], point: &Integer, belows: &[Integer]) {
    let terms = line.iter_mut().zip(belows.iter().rev()).filter(|(value, _)| **value != 0u32);
    terms.for_each(|(value, below)| *value *= below);
    shift(line, |sum, next| sum.add_mul_assign(next, point));
}

/// Substitutes t + a for t, where `add` adds a times a number.
fn shift(line: &mut [Integer], add: impl Fn(&mut Integer, &Integer)) {
    let degree = line.iter().rposition(|value| *value != 0u32).unwrap_or(0);
    for index in (0..degree).flat_map(|done| (done..degree).rev()) {
        let (low, high) = line.split_at_mut(index + 1);
        add(&mut low[index], &high[0]);
    }
}
