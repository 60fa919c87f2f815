//! The infimum of the last variable on a real set.
//!
//! On each stratum, the values of that variable are whole intervals between the roots of a
//! projection. The infimum is the least end of an interval that has a point.

use std::ops::ControlFlow::{Break, Continue};

use eliminant_arith::big::numerator;
use eliminant_arith::{Integer, Integers, Rational};
use eliminant_euclid::roots::Interval;
use eliminant_ideals::Chart;
use eliminant_parametric::{Outcome, Poly};
use eliminant_solve::Point;

use crate::cells::{Cells, Root, between, roots};
use crate::points::{Condition, Problem};
use crate::strata::{Next, Stratum};

/// The result of minimizing.
pub enum Optimum {
    /// No point meets the constraints.
    Infeasible,
    /// The values have no lower bound.
    Unbounded,
    /// The infimum, and a point that attains it if there is one.
    Least(Interval, Option<Point>),
}

/// The least value so far, and a point with it if one is known.
type Best = Option<(Root, Option<Point>)>;

impl Problem<'_> {
    /// Whether `left` is less than `right`. Their polynomials are irreducible and normalized.
    fn is_less(&self, left: &Root, right: &Root) -> Outcome<bool> {
        let (mut left, mut right, mut bits) = (left.clone(), right.clone(), 16);
        if left.polynomial == right.polynomial {
            let all = roots(self.algebra, vec![left.polynomial.clone()])?;
            let mut index = |own: &mut Root| loop {
                let meets = |at: &usize| {
                    all[*at].interval.low <= own.interval.high
                        && own.interval.low <= all[*at].interval.high
                };
                if let [only] = Vec::from_iter((0..all.len()).filter(meets))[..] {
                    return Outcome::Ok(only);
                }
                bits *= 2;
                own.refine(bits, self.algebra)?;
            };
            return Ok(index(&mut left)? < index(&mut right)?);
        }
        while left.interval.low <= right.interval.high && right.interval.low <= left.interval.high {
            bits *= 2;
            left.refine(bits, self.algebra).and_then(|()| right.refine(bits, self.algebra))?;
        }
        Ok(left.interval.low < right.interval.low)
    }

    fn improves(&self, value: &Root, best: &Best) -> Outcome<bool> {
        best.as_ref().map_or(Ok(true), |best| self.is_less(value, &best.0))
    }

    /// A point at which the last variable has this value.
    fn attaining(&self, equations: &[Poly], value: &Root) -> Outcome<Option<Point>> {
        let layout = self.algebra.constant(self.variables, 0).layout().clone();
        let in_last = |dense| Poly::from_dense(&Integers, &layout, self.variables - 1, dense);
        let mut conditions = self.conditions.to_vec();
        let Interval { low, high } = &value.interval;
        for (end, sign) in [(low, 1), (high, -1)].into_iter().filter(|_| value.polynomial.len() > 2)
        {
            let sides = [-numerator(end), Integer::from(Rational::denominator_ref(end))];
            let polynomial = in_last(sides.map(|own| own * Integer::from(sign)).to_vec())?;
            conditions.push(Condition { polynomial, is_strict: true });
        }
        let equations = [equations, &[in_last(value.polynomial.clone())?]].concat();
        Ok(Problem { conditions: &conditions, ..*self }.samples(&equations, true)?.points.pop())
    }

    /// Lowers `best` by a stratum on which the last variable is constant.
    fn level(&self, stratum: &Stratum, best: &mut Best) -> Outcome<()> {
        let last = self.variables - 1;
        let minimal = self.ideals().eliminated(&stratum.prime, &Vec::from_iter(0..last))?;
        for value in roots(self.algebra, minimal.iter().map(|own| own.to_dense(last)).collect())? {
            if !self.improves(&value, best)? {
                break;
            }
            if let Some(point) = self.attaining(&stratum.prime, &value)? {
                *best = Some((value, Some(point)));
            }
        }
        Ok(())
    }

    /// Lowers `best` by the open part of a stratum. False if that has no lower bound.
    fn sweep(&self, stratum: &Stratum, chart: &Chart, best: &mut Best) -> Outcome<bool> {
        let free = &chart.sequence[chart.space.unknowns..];
        let cells = Cells::new(self.algebra, &self.border(stratum, chart)?, free, true)?;
        let ends = cells.first_roots()?;
        for (index, value) in between(&ends).iter().enumerate() {
            let start = index.checked_sub(1).map(|at| &ends[at]);
            if !start.map_or(Ok(true), |start| self.improves(start, best))? {
                break;
            }
            let look = &mut |values: &[Rational]| {
                Ok(if self.over(stratum, chart, values)?.is_empty() {
                    Continue(())
                } else {
                    Break(())
                })
            };
            if cells.visit(self.variables, &stratum.conditions, Some(value), look)?.is_break() {
                *best = start.map(|start| (start.clone(), None));
                return Ok(best.is_some());
            }
        }
        Ok(true)
    }

    /// The infimum of the last variable where `equations` and the conditions hold.
    pub fn least(&self, equations: &[Poly]) -> Outcome<Optimum> {
        let (mut best, mut is_bounded) = (None, true);
        self.strata(equations, &mut |stratum| {
            let Some((chart, _)) =
                Chart::simplest(self.ideals(), &stratum.prime, Some(self.variables - 1))?
            else {
                return self.level(stratum, &mut best).map(|()| Next::Skip);
            };
            is_bounded = self.sweep(stratum, &chart, &mut best)?;
            Ok(if is_bounded { Next::Descend } else { Next::Stop })
        })?;
        let Some((mut value, point)) = best else {
            return Ok(if is_bounded { Optimum::Infeasible } else { Optimum::Unbounded });
        };
        let point = if point.is_some() { point } else { self.attaining(equations, &value)? };
        value.settle(self.bits, self.algebra)?;
        Ok(Optimum::Least(value.interval, point))
    }
}
