//! A polynomial on a box, by its Bernstein coefficients in doubles with a bound on their error.
//!
//! The coefficients enclose the values. Those on a part of the box are means of them, so errors only
//! add up. When too few bits are left, the form is made anew in exact arithmetic.

use std::cmp::Ordering;

use eliminant_arith::big::height;
use eliminant_arith::big::traits::AddMulAssign;
use eliminant_arith::{Context, Integer, Integers, Scaled, Stop};
use eliminant_euclid::univariate::powers;

use super::kernels::{Matrix, bends, extremes, outside};
use super::mask::{Mask, PARTS, POINTS};
use crate::{Axis, Whole};

/// A form has at most this many coefficients, and this degree in each variable.
const MOST_COEFFICIENTS: usize = 1 << 17;
const MOST_DEGREE: u32 = 200;
/// The relative error of a mean, for each of its terms. Their weights take three roundings for each
/// degree and the sum one more, which is half of this.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A cube of 7^`level` cells to a side, counted in such cubes from the low corner of the grid.
#[derive(Clone, Copy)]
pub struct Region {
    pub origin: [i64; 3],
    pub level: i32,
}

impl Region {
    pub fn part(self, indices: [usize; 3]) -> Self {
        Self {
            origin: std::array::from_fn(|axis| {
                self.origin[axis] * PARTS as i64 + indices[axis] as i64
            }),
            level: self.level - 1,
        }
    }

    /// The bits that a form should have here. Large regions are few, and pass theirs on.
    fn wanted_bits(self) -> i32 {
        (12 + 10 * self.level.max(0)).min(40)
    }
}

pub struct Form {
    values: Vec<f64>,
    error: f64,
    range: [f64; 2],
}

impl Form {
    fn new(values: Vec<f64>, error: f64) -> Self {
        Self { range: extremes(&values), values, error }
    }

    fn size(&self) -> f64 {
        self.range[1].max(-self.range[0])
    }

    pub fn may_vanish(&self) -> bool {
        self.range[0] <= self.error && self.range[1] >= -self.error
    }
}

/// What the values at the points of a region prove.
pub struct Survey {
    /// The positive points and the negative ones.
    pub signs: [Mask; 2],
    /// The parts without a zero.
    pub empty: Mask,
}

/// What an axis needs for a polynomial of some degree.
struct Tables {
    length: usize,
    parts: Vec<Matrix>,
    points: Matrix,
    stride: usize,
    /// One where a second difference along the axis starts, and otherwise zero.
    starts: Vec<f64>,
}

/// Coefficient `index` on the interval between two points, as a mean of those on the whole.
fn blossom(degree: usize, index: usize, points: [usize; 2]) -> Vec<f64> {
    let mut weights = vec![1.0];
    for point in (0..degree).map(|factor| points[usize::from(factor < index)]) {
        let [left, right] = [PARTS - point, point].map(|share| share as f64 / PARTS as f64);
        let shifted = [0.0].iter().chain(&weights);
        weights = weights
            .iter()
            .chain(&[0.0])
            .zip(shifted)
            .map(|(own, lower)| own * left + lower * right)
            .collect();
    }
    weights
}

/// A polynomial on a grid.
pub struct Equation<'a> {
    polynomial: &'a Whole,
    axes: &'a [Axis],
    tables: Vec<Tables>,
    /// For each axis, the [`Axis::stretch`] of its first cell.
    units: Vec<[Integer; 3]>,
    /// The coefficients, with the denominators of those multiplied out.
    scaled: Vec<Integer>,
    context: &'a Context,
}

impl<'a> Equation<'a> {
    pub fn new(
        polynomial: &'a Whole,
        axes: &'a [Axis],
        context: &'a Context,
    ) -> Result<Self, Stop> {
        let degrees = polynomial.degrees();
        let count =
            degrees.iter().fold(1usize, |count, &degree| count.saturating_mul(degree as usize + 1));
        admit(polynomial)?;
        let mut stride = count;
        let tables = degrees.iter().map(|&degree| {
            let (degree, length) = (degree as usize, degree as usize + 1);
            stride /= length;
            let part = |part: usize| {
                Matrix::new(
                    &(0..length)
                        .map(|index| blossom(degree, index, [part, part + 1]))
                        .collect::<Vec<_>>(),
                )
            };
            let points = Matrix::new(
                &(0..POINTS).map(|point| blossom(degree, 0, [point; 2])).collect::<Vec<_>>(),
            );
            let starts =
                (0..count).map(|index| f64::from(index / stride % length + 2 < length)).collect();
            Tables { length, parts: (0..PARTS).map(part).collect(), points, stride, starts }
        });
        let units: Vec<_> = axes.iter().map(|axis| axis.stretch(0, 1, 0)).collect();
        let mut scaled = polynomial.coefficients().to_vec();
        for (axis, ([_, _, below], &degree)) in units.iter().zip(&degrees).enumerate() {
            let powers = powers(&Integers, below, degree as usize + 1);
            scaled
                .iter_mut()
                .zip(polynomial.exponents_of(axis))
                .for_each(|(value, exponent)| *value *= &powers[(degree - exponent) as usize]);
        }
        Ok(Self { polynomial, axes, tables: tables.collect(), units, scaled, context })
    }

    /// The exact sign at a corner of the grid.
    pub fn sign_at(&self, corner: [i64; 3]) -> Ordering {
        let coordinates = self
            .units
            .iter()
            .zip(corner)
            .map(|([start, step, _], index)| start + step * Integer::from(index));
        let powers: Vec<_> = coordinates
            .zip(&self.tables)
            .map(|(value, tables)| powers(&Integers, &value, tables.length))
            .collect();
        let (layout, mut sum) = (self.polynomial.layout(), Integer::default());
        for (monomial, value) in self.polynomial.monomials().zip(&self.scaled) {
            let power = |axis: usize| &powers[axis][layout.exponent(monomial, axis) as usize];
            sum.add_mul_assign(
                value,
                (2..powers.len()).fold(power(0) * power(1), |product, axis| product * power(axis)),
            );
        }
        sum.cmp(&Integer::default())
    }

    /// The form of a positive multiple on a region, right to the last bits.
    pub fn form(&self, region: Region) -> Result<Form, Stop> {
        let (layout, count) = (self.polynomial.layout(), self.tables[0].starts.len());
        let (mut exact, mut binomials) = (vec![Integer::default(); count], vec![1.0; count]);
        for (monomial, value) in self.polynomial.terms() {
            let places = self
                .tables
                .iter()
                .enumerate()
                .map(|(axis, tables)| layout.exponent(monomial, axis) as usize * tables.stride);
            exact[places.sum::<usize>()] = value.clone();
        }
        for ((axis, &Tables { length, stride, .. }), index) in
            self.axes.iter().zip(&self.tables).zip(region.origin)
        {
            let [start, width, below] = axis.stretch(index, PARTS as u32, region.level);
            let (widths, belows) =
                (powers(&Integers, &width, length), powers(&Integers, &below, length));
            for first in (0..count).filter(|first| (first / stride).is_multiple_of(length)) {
                self.context.check()?;
                let mut line: Vec<_> = (0..length)
                    .map(|power| &exact[first + power * stride] * &belows[length - 1 - power])
                    .collect();
                shift(&mut line, &start);
                line.iter_mut().zip(&widths).for_each(|(value, width)| *value *= width);
                // Reversed and shifted by one, these are the coefficients times binomials.
                line.reverse();
                shift(&mut line, &Integer::from(1));
                let mut binomial = 1.0;
                for (power, value) in line.into_iter().rev().enumerate() {
                    exact[first + power * stride] = value;
                    binomials[first + power * stride] *= binomial;
                    binomial = binomial * (length - 1 - power) as f64 / (power + 1) as f64;
                }
            }
        }
        let exponent = -(height(&exact) as i64);
        let values = exact.iter().zip(binomials).map(|(value, binomial)| {
            (Scaled::from_integer(value, exponent) / binomial.into()).to_f64()
        });
        let form = Form::new(values.collect(), 0.0);
        Ok(Form { error: self.rounded(&form), ..form })
    }

    /// The error after a mean has been taken along each axis.
    fn rounded(&self, form: &Form) -> f64 {
        let terms: usize = self.tables.iter().map(|tables| tables.length + 1).sum();
        form.error + (form.size() + form.error) * terms as f64 * ROUNDING
    }

    fn mapped<'m>(form: &Form, mut matrices: impl Iterator<Item = &'m Matrix>) -> Vec<f64> {
        let first = matrices.next().expect("there is an axis").apply(&form.values);
        matrices.fold(first, |tensor, matrix| matrix.apply(&tensor))
    }

    /// The form on one part of `region`, unless the polynomial has no zero there.
    pub fn on_part(
        &self,
        form: &Form,
        region: Region,
        indices: [usize; 3],
    ) -> Result<Option<Form>, Stop> {
        let matrices = self.tables.iter().zip(indices).map(|(tables, index)| &tables.parts[index]);
        let (mut part, region) =
            (Form::new(Self::mapped(form, matrices), self.rounded(form)), region.part(indices));
        if part.may_vanish() && part.size() < part.error * 2f64.powi(region.wanted_bits()) {
            part = self.form(region)?;
        }
        Ok(part.may_vanish().then_some(part))
    }

    /// On a part of width h, the polynomial lies below the interpolant of its corners by at most
    /// h²/8 times its second derivative along each axis, and likewise above.
    pub fn survey(&self, form: &Form) -> Survey {
        let (values, error) = (
            Self::mapped(form, self.tables.iter().map(|tables| &tables.points)),
            self.rounded(form),
        );
        let mut margins = [-error, error];
        for Tables { length, stride, starts, .. } in
            self.tables.iter().filter(|tables| tables.length > 2)
        {
            let ([least, greatest], scale) = (
                bends(&form.values, *stride, starts),
                ((length - 1) * (length - 2)) as f64 / (8 * PARTS * PARTS) as f64,
            );
            margins[0] += (least.min(0.0) - 5.0 * error) * scale;
            margins[1] += (greatest.max(0.0) + 5.0 * error) * scale;
        }
        let [high, low] = outside(&values, margins.map(|margin| margin * (1.0 + 8.0 * ROUNDING)));
        Survey {
            signs: outside(&values, [-error, error]),
            empty: high.spanned(self.axes.len()) | low.spanned(self.axes.len()),
        }
    }
}

/// Refuses a polynomial whose forms would be too large.
pub fn admit(polynomial: &Whole) -> Result<(), Stop> {
    let degrees = polynomial.degrees();
    if degrees.iter().all(|&degree| degree <= MOST_DEGREE)
        && degrees.iter().map(|&degree| degree as usize + 1).product::<usize>() <= MOST_COEFFICIENTS
    {
        return Ok(());
    }
    Err(Stop::Size(format!(
        "the degrees pass the limit for a plot: {MOST_DEGREE} in each variable, and {MOST_COEFFICIENTS} monomials within them"
    )))
}

/// Substitutes t + `offset` for t.
fn shift(line: &mut [Integer], offset: &Integer) {
    let degree = line.iter().rposition(|value| *value != 0u32).unwrap_or(0);
    for index in (0..degree).flat_map(|done| (done..degree).rev()) {
        let (low, high) = line.split_at_mut(index + 1);
        low[index].add_mul_assign(&high[0], offset);
    }
}
