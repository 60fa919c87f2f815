//! Dense evaluation and interpolation, with exactly as many points as unknown coefficients.
//!
//! The exponents within some partial degrees and a total degree form a lower set. The point of
//! (i, j, …) is (s·qⁱ, t·rʲ, …). Newton's interpolation goes one variable at a time on any lower
//! set, and on a geometric progression each of its two steps is one product of series: see Bostan
//! and Schost, "Polynomial evaluation and interpolation on special sets of points".

use eliminant_arith::{Context, FiniteField, Random, Stop};
use rayon::prelude::*;

use super::random_unit;
use super::shape::{Axis, Plan, Shape};
use crate::univariate::{Dense, inverses, powers, series_product};

/// Lines up to this long are transformed in place, without transforms.
const SHORT_LINE: usize = 24;

/// The constants of Newton's interpolation on one axis. With uᵢ = (q − 1)…(qⁱ − 1), values become
/// Newton coefficients by a product with `kernel`, and those become coefficients by its transpose.
struct Progression<C> {
    points: Vec<C>,
    kernel: Vec<C>,
    /// 1/uᵢ before, uᵢ/q^(i(i−1)/2) between, and 1/(uᵢ·sⁱ) after.
    scales: [Vec<C>; 3],
}

impl<C: Clone> Progression<C> {
    fn new<F: FiniteField<Element = C>>(
        field: &F,
        length: usize,
        random: &mut Random,
    ) -> Option<Self> {
        let (start, steps) =
            (random_unit(field, random), powers(field, &random_unit(field, random), length));
        let running = |factors: &mut dyn Iterator<Item = C>| {
            let products = factors.scan(field.one(), |all, next| {
                Some(std::mem::replace(all, field.multiply(all, &next)))
            });
            products.collect::<Vec<C>>()
        };
        let gaps = steps
            .iter()
            .cycle()
            .skip(1)
            .take(length)
            .map(|step| field.subtract(step, &field.one()));
        let (mut between, triangular) =
            (running(&mut { gaps }), running(&mut steps.iter().cloned()));
        let before = inverses(field, &between)?;
        let (mut kernel, mut after) =
            (before.clone(), powers(field, &field.inverse(&start), length));
        field.cross(&mut kernel, &triangular, None);
        kernel.iter_mut().skip(1).step_by(2).for_each(|value| *value = field.negate(value));
        field.cross(&mut between, &inverses(field, &triangular)?, None);
        field.cross(&mut after, &before, None);
        Some(Self {
            points: crate::univariate::scaled(field, &steps, start),
            kernel,
            scales: [before, between, after],
        })
    }
}

/// A shape with its points in a field.
pub struct Grid<'a, F: FiniteField> {
    field: &'a F,
    shape: &'a Shape,
    progressions: Vec<Progression<F::Element>>,
}

impl<'a, F: FiniteField> Grid<'a, F> {
    /// Random points; `None` if they are not distinct, as happens in a small field.
    pub fn new(field: &'a F, shape: &'a Shape, random: &mut Random) -> Option<Self> {
        let progressions =
            shape.axes.iter().map(|axis| Progression::new(field, axis.length, random));
        Some(Self { field, shape, progressions: progressions.collect::<Option<_>>()? })
    }

    /// The coordinates of a point, which are zero off the axes.
    pub fn point(&self, index: usize) -> Dense<F> {
        let exponents = self.shape.exponents(index);
        let mut point = vec![F::Element::default(); exponents.len()];
        for (&Axis { variable, .. }, progression) in self.shape.axes.iter().zip(&self.progressions)
        {
            point[variable] = progression.points[exponents[variable] as usize].clone();
        }
        point
    }

    /// For each power of the main variable, the values of its coefficient at all points.
    pub fn evaluate(
        &self,
        plan: &Plan,
        coefficients: Dense<F>,
        context: &Context,
    ) -> Result<Vec<Dense<F>>, Stop> {
        let (field, mut rows, mut width) = (self.field, coefficients, 1);
        for ((axis, progression), members) in
            self.shape.axes.iter().zip(&self.progressions).zip(&plan.levels)
        {
            let most = members.iter().map(|member| member.2 as usize).max().unwrap_or(0);
            context.reserve(most * axis.length * size_of::<F::Element>())?;
            let mut table = vec![vec![field.one(); axis.length]];
            for exponent in 0..most {
                table.push(table[exponent].clone());
                field.cross(&mut table[exponent + 1], &progression.points, None);
            }
            (rows, width) = self.evaluate_axis(axis, &table, members, (&rows, width), context)?;
        }
        let mut values = vec![
            vec![F::Element::default(); width];
            plan.powers.iter().max().map_or(0, |most| most + 1)
        ];
        for (&power, row) in plan.powers.iter().zip(rows.chunks(width)) {
            field.add_combination(&mut values[power], &[row], &[field.one()]);
        }
        Ok(values)
    }

    /// Gives one more variable its values. `table` has the powers of its points.
    fn evaluate_axis(
        &self,
        axis: &Axis,
        table: &[Dense<F>],
        members: &[(u32, u32, u32)],
        (rows, width): (&[F::Element], usize),
        context: &Context,
    ) -> Result<(Dense<F>, usize), Stop> {
        let (field, total) = (self.field, axis.starts.len() - 2);
        // For each exponent: the runs of earlier points of one degree, and where each goes.
        let (mut moves, mut next_width) = (vec![Vec::new(); axis.length], 0);
        for (degree, exponent) in (0..=total)
            .flat_map(|degree| axis.exponents_in(degree).map(move |exponent| (degree, exponent)))
        {
            let run = axis.starts[degree - exponent]..axis.starts[degree - exponent + 1];
            moves[exponent].push((run.clone(), next_width));
            next_width += run.len();
        }
        let groups: Vec<_> = members.chunk_by(|left, right| left.0 == right.0).collect();
        context.reserve(groups.len() * next_width * size_of::<F::Element>())?;
        let mut next = vec![F::Element::default(); groups.len() * next_width];
        let work = next.par_chunks_mut(next_width).zip(groups).with_min_len(1 + 4096 / next_width);
        work.try_for_each_init(
            Default::default,
            |(sources, factors, sums): &mut (Vec<_>, Vec<_>, Vec<_>), (out, group)| {
                context.check()?;
                sources.clear();
                if width == 1 {
                    factors.clear();
                    sources.extend(group.iter().map(|member| &table[member.2 as usize][..]));
                    factors.extend(group.iter().map(|member| rows[member.1 as usize].clone()));
                    field.add_combination(out, sources, factors);
                    return Ok(());
                }
                sources
                    .extend(group.iter().map(|member| &rows[member.1 as usize * width..][..width]));
                for (exponent, moves) in moves.iter().enumerate() {
                    factors.clear();
                    factors.extend(
                        group.iter().map(|member| table[member.2 as usize][exponent].clone()),
                    );
                    sums.clear();
                    sums.resize(axis.starts[total - exponent + 1], F::Element::default());
                    field.add_combination(sums, sources, factors);
                    for (run, place) in moves {
                        out[*place..][..run.len()].clone_from_slice(&sums[run.clone()]);
                    }
                }
                Ok::<(), Stop>(())
            },
        )?;
        Ok((next, next_width))
    }

    /// Replaces the values at the points by the coefficients of their monomials.
    pub fn interpolate(&self, values: &mut [F::Element], context: &Context) -> Result<(), Stop> {
        let (field, mut line) = (self.field, Vec::new());
        for is_second in [false, true] {
            for (axis, Progression { kernel, scales, .. }) in
                self.shape.axes.iter().zip(&self.progressions)
            {
                context.check()?;
                let (points, starts) = &axis.lines;
                for points in starts
                    .windows(2)
                    .map(|ends| &points[ends[0]..ends[1]])
                    .filter(|points| points.len() > 1)
                {
                    line.clear();
                    let scaled = points.iter().zip(&scales[usize::from(is_second)]);
                    line.extend(
                        scaled
                            .map(|(&point, scale)| field.multiply(&values[point as usize], scale)),
                    );
                    if is_second {
                        line.reverse();
                    }
                    self.multiply_line(&mut line, kernel);
                    if is_second {
                        line.reverse();
                        line.iter_mut()
                            .zip(&scales[2])
                            .for_each(|(value, scale)| *value = field.multiply(value, scale));
                    }
                    points
                        .iter()
                        .zip(line.drain(..))
                        .for_each(|(&point, value)| values[point as usize] = value);
                }
            }
        }
        Ok(())
    }

    fn multiply_line(&self, line: &mut Dense<F>, kernel: &[F::Element]) {
        if line.len() > SHORT_LINE {
            *line = series_product(self.field, line, kernel, line.len());
            return;
        }
        let mut sum = F::Sum::default();
        for index in (1..line.len()).rev() {
            line[..=index]
                .iter()
                .rev()
                .zip(kernel)
                .for_each(|(value, factor)| self.field.accumulate(&mut sum, value, factor));
            line[index] = self.field.take(&mut sum);
        }
    }
}
