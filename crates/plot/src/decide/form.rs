//! A polynomial on a box, by its Bernstein coefficients in doubles with a bound on their error.
//!
//! The coefficients enclose the values. Those on a part of the box are means of them, so errors only
//! add up. When too few bits are left, the form is made anew. On a small box a polynomial is nearly
//! one of low degree, so a form may be made much shorter, and what it drops counts as error.

use std::cmp::Ordering;

use eliminant_arith::{Arrange, Context, Integer, Integers, Stop};
use eliminant_euclid::univariate::powers;

use super::bernstein;
use super::kernels::{Matrix, bends, extremes, outside};
use super::mask::{Mask, PARTS, POINTS};
use super::terms::Terms;
use crate::{Axis, Whole};

/// A form has at most this many coefficients, and this degree in each variable.
const MOST_COEFFICIENTS: usize = 1 << 17;
const MOST_DEGREE: u32 = 200;
/// A form with fewer coefficients is quick enough to make exactly.
const TAYLOR_FROM: usize = 200;
/// The lengths to which the axes of a form may be cut.
const SHORTER: [usize; 4] = [12, 8, 6, 4];
/// Cuts pay for a polynomial with this many coefficients.
const LONG_FROM: usize = 500;
/// What a cut must leave beyond the bits that a region wants, since its parts need them.
const SPARE_BITS: i32 = 14;
/// With under one term in this many coefficients, intervals on the terms pay.
const SPARSE_FROM: usize = 150;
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
        (12 + 10 * self.level.max(0)).min(34)
    }
}

pub struct Form {
    values: Vec<f64>,
    error: f64,
    range: [f64; 2],
    /// The place of its lengths among those of the equation.
    shape: usize,
}

impl Form {
    fn new(values: Vec<f64>, error: f64, shape: usize) -> Self {
        Self { range: extremes(&values), values, error, shape }
    }

    fn size(&self) -> f64 {
        self.range[1].max(-self.range[0])
    }

    /// Whether it has the bits to go on with in this region.
    pub fn suits(&self, region: Region) -> bool {
        !self.may_vanish() || self.size() >= self.error * 2f64.powi(region.wanted_bits())
    }

    pub fn may_vanish(&self) -> bool {
        self.range[0] <= self.error && self.range[1] >= -self.error
    }
}

/// What the values at the points of a region prove.
pub struct Survey {
    /// The positive points and the negative ones.
    pub points: [Mask; 2],
    /// The parts that are positive throughout, and those that are negative.
    pub parts: [Mask; 2],
}

/// What an axis needs for a polynomial of some degree.
struct Tables {
    length: usize,
    parts: Vec<Matrix>,
    points: Matrix,
    /// From the powers of a variable that runs from −1 to 1.
    centred: Matrix,
    /// From the length of the shape before this one, and back.
    changes: [Matrix; 2],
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

fn tables(lengths: &[usize], longer: &[usize]) -> Vec<Tables> {
    let count = lengths.iter().product();
    let mut stride = count;
    let axis = |(&length, &longer): (&usize, &usize)| {
        stride /= length;
        let matrix = |rows: usize, row: &dyn Fn(usize) -> Vec<f64>| {
            Matrix::new(&Vec::from_iter((0..rows).map(row)))
        };
        let part = |part| matrix(length, &|index| blossom(length - 1, index, [part, part + 1]));
        Tables {
            length,
            parts: (0..PARTS).map(part).collect(),
            points: matrix(POINTS, &|point| blossom(length - 1, 0, [point; 2])),
            centred: Matrix::new(&bernstein::power_means(length, [-1.0, 1.0])),
            changes: [bernstein::lowering, bernstein::raising]
                .map(|rows| Matrix::new(&rows(length, longer))),
            stride,
            starts: (0..count).map(|at| f64::from(at / stride % length + 2 < length)).collect(),
        }
    };
    lengths.iter().zip(longer).map(axis).collect()
}

/// A polynomial on a grid.
pub struct Equation<'a> {
    polynomial: &'a Whole,
    axes: &'a [Axis],
    /// The tables of each axis: for the whole degrees first, then for ever shorter cuts.
    shapes: Vec<Vec<Tables>>,
    /// For each axis, the [`Axis::stretch`] of its first cell.
    units: Vec<[Integer; 3]>,
    /// The terms, descending in lex, with the denominators of those multiplied out.
    scaled: Vec<([u32; 3], Integer)>,
    context: &'a Context,
}

impl<'a> Equation<'a> {
    pub fn new(
        polynomial: &'a Whole,
        axes: &'a [Axis],
        context: &'a Context,
    ) -> Result<Self, Stop> {
        let degrees = polynomial.degrees();
        admit(polynomial)?;
        let cut = |most: usize| {
            Vec::from_iter(degrees.iter().map(|&degree| most.min(degree as usize + 1)))
        };
        let count = |lengths: &[usize]| lengths.iter().product::<usize>();
        let mut lengths = vec![cut(usize::MAX)];
        for own in SHORTER.map(cut) {
            if count(&lengths[0]) >= LONG_FROM
                && 2 * count(&own) <= count(&lengths[lengths.len() - 1])
            {
                lengths.push(own);
            }
        }
        let shapes =
            (0..lengths.len()).map(|at| tables(&lengths[at], &lengths[at.max(1) - 1])).collect();
        let units: Vec<_> = axes.iter().map(|axis| axis.stretch(0, 1, 0)).collect();
        let mut scaled = polynomial.coefficients().to_vec();
        for (axis, ([_, _, below], &degree)) in units.iter().zip(&degrees).enumerate() {
            let powers = powers(&Integers, below, degree as usize + 1);
            scaled
                .iter_mut()
                .zip(polynomial.exponents_of(axis))
                .for_each(|(value, exponent)| *value *= &powers[(degree - exponent) as usize]);
        }
        let layout = polynomial.layout();
        let exponents = |monomial| {
            std::array::from_fn(
                |axis| if axis < axes.len() { layout.exponent(monomial, axis) } else { 0 },
            )
        };
        let mut scaled = Vec::from_iter(polynomial.monomials().map(exponents).zip(scaled));
        scaled.arrange_by(|left: &([u32; 3], _), right| right.0.cmp(&left.0));
        Ok(Self { polynomial, axes, shapes, units, scaled, context })
    }

    /// The exact sign at a corner of the grid.
    pub fn sign_at(&self, corner: [i64; 3]) -> Ordering {
        let coordinates = self
            .units
            .iter()
            .zip(corner)
            .map(|([start, step, _], index)| start + step * Integer::from(index));
        let coordinates = Vec::from_iter(coordinates);
        // Horner's rule in each variable, on terms in lex, multiplies by short numbers alone.
        let (mut sums, mut reached) = (vec![Integer::default(); coordinates.len() + 1], [0; 3]);
        let end = ([0; 3], Integer::default());
        for (exponents, value) in self.scaled.iter().chain([&end]) {
            let first = (0..coordinates.len())
                .find(|&axis| exponents[axis] != reached[axis])
                .unwrap_or(coordinates.len());
            let first = if std::ptr::eq(value, &end.1) { 0 } else { first };
            for axis in (first..coordinates.len()).rev() {
                let inner = std::mem::take(&mut sums[axis + 1]);
                sums[axis] += inner;
                let lowest = if axis == first { exponents[axis] } else { 0 };
                (lowest..reached[axis]).for_each(|_| sums[axis] *= &coordinates[axis]);
            }
            sums[coordinates.len()] += value;
            reached = *exponents;
        }
        sums[0].cmp(&Integer::default())
    }

    /// The form of a positive multiple on a region, made anew.
    pub fn form(&self, region: Region) -> Result<Form, Stop> {
        let sides = self.sides(region);
        if region.level > 0 {
            let form = Form::new(
                bernstein::approximate(self.polynomial, &sides),
                2.0 * self.rounding(),
                0,
            );
            if form.suits(region) {
                return Ok(form);
            }
        }
        if self.shapes[0][0].starts.len() >= TAYLOR_FROM {
            let taylor = bernstein::taylor(self.polynomial, &sides, self.context)?;
            let values =
                self.shapes[0].iter().fold(taylor, |own, tables| tables.centred.apply(&own));
            let form = Form::new(values, 2.0 * self.rounding(), 0);
            if form.suits(region) {
                return Ok(form);
            }
        }
        let form = Form::new(bernstein::exact(self.polynomial, &sides, self.context)?, 0.0, 0);
        // Each has its exact sign, which can rule out a zero however small the least of them is.
        Ok(Form { error: if form.may_vanish() { self.rounded(&form) } else { 0.0 }, ..form })
    }

    /// Cuts a form for as long as that leaves bits to spare. The error is measured: raised again, the
    /// short form differs from the long one by a form, whose coefficients bound it.
    pub fn shorten(&self, form: &mut Form, region: Region) {
        let allowed = form.size() * 2f64.powi(-region.wanted_bits() - SPARE_BITS);
        while let Some(shape) = self.shapes.get(form.shape + 1).filter(|_| region.level <= 1) {
            let change = |values: &[f64], way: usize| {
                let first = shape[0].changes[way].apply(values);
                shape[1..].iter().fold(first, |own, tables| tables.changes[way].apply(&own))
            };
            let mut short = Form::new(change(&form.values, 0), 0.0, form.shape + 1);
            let mut rest = change(&short.values, 1);
            rest.iter_mut().zip(&form.values).for_each(|(own, long)| *own -= long);
            let dropped = Form::new(rest, 0.0, form.shape).size();
            if dropped > allowed.max(2.0 * form.error) {
                return;
            }
            short.error =
                form.error + dropped + (short.size() + form.error + dropped) * self.rounding();
            *form = short;
        }
    }

    fn sides(&self, region: Region) -> Vec<(usize, [Integer; 3])> {
        let sides = self.shapes[0].iter().zip(self.axes).zip(region.origin);
        sides
            .map(|((tables, axis), index)| {
                (tables.length, axis.stretch(index, PARTS as u32, region.level))
            })
            .collect()
    }

    fn rounding(&self) -> f64 {
        self.shapes[0].iter().map(|tables| tables.length + 1).sum::<usize>() as f64 * ROUNDING
    }

    /// The error after a mean has been taken along each axis.
    fn rounded(&self, form: &Form) -> f64 {
        form.error + (form.size() + form.error) * self.rounding()
    }

    /// Cuts down the first axis that is still whole, unless no zero is left. The axes rotate, and are
    /// in order again after the last.
    pub fn narrowed(&self, form: &Form, axis: usize, part: usize) -> Option<Form> {
        let Tables { length, parts, .. } = &self.shapes[form.shape][axis];
        let error = form.error + (form.size() + form.error) * (length + 1) as f64 * ROUNDING;
        Some(Form::new(parts[part].apply(&form.values), error, form.shape)).filter(Form::may_vanish)
    }

    /// On a part of width h, the polynomial lies below the interpolant of its corners by at most
    /// h²/8 times its second derivative along each axis, and likewise above.
    pub fn survey(&self, form: &Form, region: Region) -> Survey {
        let shape = &self.shapes[form.shape];
        let first = shape[0].points.apply(&form.values);
        let (values, error) = (
            shape[1..].iter().fold(first, |tensor, tables| tables.points.apply(&tensor)),
            self.rounded(form),
        );
        let mut margins = [-error, error];
        for Tables { length, stride, starts, .. } in shape.iter().filter(|tables| tables.length > 2)
        {
            let ([least, greatest], scale) = (
                bends(&form.values, *stride, starts),
                ((length - 1) * (length - 2)) as f64 / (8 * PARTS * PARTS) as f64,
            );
            margins[0] += (least.min(0.0) - 5.0 * error) * scale;
            margins[1] += (greatest.max(0.0) + 5.0 * error) * scale;
        }
        let parts = outside(&values, margins.map(|margin| margin * (1.0 + 8.0 * ROUNDING)));
        let mut parts = parts.map(|mask| mask.spanned(self.axes.len()));
        if form.values.len() > SPARSE_FROM * self.polynomial.len() {
            let rest = Mask::parts(self.axes.len()) & !parts[0] & !parts[1];
            let more = Terms::new(self.polynomial, &self.sides(region)).signs(
                self.polynomial,
                rest,
                2.0 * self.rounding(),
            );
            parts = [0, 1].map(|sign| parts[sign] | more[sign]);
        }
        Survey { points: outside(&values, [-error, error]), parts }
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

#[test]
fn short_forms_enclose_a_polynomial_whose_terms_cancel() {
    let polynomial = &eliminant_poly::read::integral("(3x - 2y - 1)^3 (x + y + 9)^21", "xy")[0];
    let axes = [(); 2].map(|()| Axis { low: 0.into(), high: 2.into(), cells: 200 });
    let context = Context::new();
    let equation = Equation::new(polynomial, &axes, &context).unwrap();
    let region = Region { origin: [100, 99, 0], level: 0 };
    let mut form = equation.form(region).unwrap();
    equation.shorten(&mut form, region);
    assert!(form.values.len() <= 64 && form.suits(region));
    let exact = bernstein::exact(polynomial, &equation.sides(region), &context).unwrap();
    let [found, exact] = [form, Form::new(exact, 0.0, 0)].map(|form| {
        let shape = equation.shapes[form.shape].iter();
        let values = shape.fold(form.values, |own, tables| tables.points.apply(&own));
        let size = extremes(&values)[1];
        (Vec::from_iter(values.iter().map(|value| value / size)), form.error / size)
    });
    assert!(found.1 < 1e-9);
    assert!(found.0.iter().zip(exact.0).all(|(own, exact)| (own - exact).abs() <= 2.0 * found.1));
}
