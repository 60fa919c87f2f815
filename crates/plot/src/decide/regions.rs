//! Which cells meet a set that has inequalities.
//!
//! In a cell that has no zero of a condition, one value gives its sign. A cell that has a common
//! zero of the equations and of all other conditions meets the set, if those allow zero. Any other
//! cell is cut up, which parts zero sets that only come near, and in the end left to a judge.

use std::collections::BTreeMap;

use eliminant_arith::big::numerator;
use eliminant_arith::big::traits::{Abs, Pow};
use eliminant_arith::{Context, Integer, Rational, Share};
use eliminant_groebner::Error;

use super::{Cells, Character, cells, everything};
use crate::{Axis, Cell, Whole};

/// A cell is cut into this many along each axis, at most `DEPTH` times.
const CUTS: u32 = 4;
const DEPTH: u32 = 3;
/// A cell with more open parts than this has a stretch that cutting will not settle.
const MOST_OPEN: usize = 6;

/// The points at which all equations are zero, and all conditions positive or, unless they are strict, zero.
pub struct Region<'a> {
    /// The equations.
    pub equations: &'a [Whole],
    /// Each condition, and whether it is strict.
    pub conditions: &'a [(Whole, bool)],
    /// As for [`cells`].
    pub limit: u64,
    /// The last resort.
    pub judge: Judge<'a>,
}

/// Whether the set meets a box, given as axes of one cell; `None` if that is not found out.
pub type Judge<'a> = &'a (dyn Fn(&[Axis]) -> Result<Option<bool>, Error> + Sync);

fn middle(axis: &Axis, index: u16) -> Rational {
    (axis.line(index) + axis.line(index + 1)) >> 1u32
}

/// The value at the middle of a cell, and a bound on how far other values in it are from that.
fn value(polynomial: &Whole, axes: &[Axis], cell: Cell) -> [Rational; 2] {
    let point = Vec::from_iter(axes.iter().zip(cell).map(|(axis, index)| middle(axis, index)));
    let (mut sum, mut radius) = (Rational::from(0), Rational::from(0));
    for (monomial, coefficient) in polynomial.terms() {
        let (mut own, mut most) = (Rational::from(coefficient), Rational::from(coefficient.abs()));
        for ((at, axis), exponent) in
            point.iter().zip(axes).zip(polynomial.layout().exponents(monomial))
        {
            own *= at.pow(u64::from(exponent));
            most *= (at.abs() + (axis.step() >> 1u32)).pow(u64::from(exponent));
        }
        radius += most - (&own).abs();
        sum += own;
    }
    [sum, radius]
}

/// Whether a polynomial is positive at the middle of a cell. It is [`value`] in integers.
fn is_positive(
    polynomial: &Whole,
    degrees: &[u32],
    middles: &[Vec<[Integer; 2]>],
    cell: Cell,
) -> bool {
    let term = |(monomial, coefficient): (&[u64], &Integer)| {
        (0..middles.len()).fold(coefficient.clone(), |term, axis| {
            let ([above, below], power) = (
                &middles[axis][usize::from(cell[axis])],
                polynomial.layout().exponent(monomial, axis),
            );
            term * above.pow(power.into()) * below.pow((degrees[axis] - power).into())
        })
    };
    polynomial.terms().map(term).sum::<Integer>() > 0
}

fn inside(axes: &[Axis], cell: Cell, cells: u32) -> Vec<Axis> {
    axes.iter()
        .zip(cell)
        .map(|(axis, index)| Axis { low: axis.line(index), high: axis.line(index + 1), cells })
        .collect()
}

impl Region<'_> {
    /// The cells that meet the set, in ascending order.
    pub fn cells(&self, axes: &[Axis], context: &Context) -> Result<Cells, Error> {
        let (mut found, quiet) = (self.sorted(axes, context)?, &context.silent());
        let open = std::mem::take(&mut found.undecided);
        let verdict = |&cell: &Cell| match self.meets(&inside(axes, cell, CUTS), DEPTH, quiet)? {
            None => (self.judge)(&inside(axes, cell, 1)),
            known => Ok(known),
        };
        for (verdict, cell) in open.iter().share(1, verdict).zip(&open) {
            match verdict? {
                Some(meets) => found.marked.extend(meets.then_some(cell)),
                None => found.undecided.push(*cell),
            }
        }
        found.sort();
        Ok(found)
    }

    fn meets(&self, axes: &[Axis], depth: u32, context: &Context) -> Result<Option<bool>, Error> {
        let found = self.sorted(axes, context)?;
        if !found.marked.is_empty() || found.undecided.is_empty() {
            return Ok(Some(!found.marked.is_empty()));
        }
        if depth == 1 || found.undecided.len() > MOST_OPEN << (2 * (axes.len() - 2)) {
            return Ok(None);
        }
        for cell in found.undecided {
            match self.meets(&inside(axes, cell, CUTS), depth - 1, context)? {
                Some(false) => {}
                other => return Ok(other),
            }
        }
        Ok(Some(false))
    }

    /// The cells that are seen to meet the set without a cut, and those that are not seen to miss it.
    fn sorted(&self, axes: &[Axis], context: &Context) -> Result<Cells, Error> {
        let zeros =
            |system: &[Whole]| cells(system, axes, Character::Faithful, self.limit, context);
        let has = |list: &[Cell], cell: &Cell| list.binary_search(cell).is_ok();
        let base =
            if self.equations.is_empty() { everything(axes)? } else { zeros(self.equations)? };
        let borders = self
            .conditions
            .iter()
            .map(|own| zeros(std::slice::from_ref(&own.0)))
            .collect::<Result<Vec<_>, _>>()?;
        let fraction = |own: Rational| [numerator(&own), own.denominator_ref().into()];
        let middles = Vec::from_iter(
            axes.iter()
                .map(|axis| (0..axis.cells as u16).map(|at| fraction(middle(axis, at))).collect()),
        );
        let degrees = Vec::from_iter(self.conditions.iter().map(|own| own.0.degrees()));
        let (mut found, mut common) = (Cells::default(), BTreeMap::<Vec<usize>, Cells>::new());
        // For each condition, the last cell without a zero of it, and its sign there.
        let mut last: Vec<Option<(Cell, bool)>> = vec![None; borders.len()];
        for (index, &cell) in base.marked.iter().chain(&base.undecided).enumerate() {
            if index % 4096 == 0 {
                context.check()?;
            }
            let (mut active, mut fails, mut is_inside) =
                (Vec::new(), false, self.equations.is_empty());
            for (at, ((polynomial, is_strict), border)) in
                self.conditions.iter().zip(&borders).enumerate()
            {
                if has(&border.marked, &cell) || has(&border.undecided, &cell) {
                    let is_above = (is_inside || *is_strict)
                        && is_positive(polynomial, &degrees[at], &middles, cell);
                    if *is_strict && !is_above {
                        let [own, radius] = value(polynomial, axes, cell);
                        fails |= own + radius <= 0u32;
                    }
                    is_inside &= is_above;
                    active.push(at);
                    continue;
                }
                let touches = |own: &(Cell, bool)| {
                    own.0.iter().zip(cell).all(|(own, at)| own.abs_diff(at) <= 1)
                };
                let sign = last[at].filter(touches).map_or_else(
                    || is_positive(polynomial, &degrees[at], &middles, cell),
                    |own| own.1,
                );
                (last[at], fails) = (Some((cell, sign)), fails || !sign);
            }
            if fails {
                continue;
            }
            let mut meets = is_inside || active.is_empty() && index < base.marked.len();
            if !meets && !active.is_empty() && active.iter().all(|&at| !self.conditions[at].1) {
                if !common.contains_key(&active) {
                    let system = self
                        .equations
                        .iter()
                        .chain(active.iter().map(|&at| &self.conditions[at].0));
                    common.insert(active.clone(), zeros(&Vec::from_iter(system.cloned()))?);
                }
                meets = has(&common[&active].marked, &cell);
            }
            if meets { &mut found.marked } else { &mut found.undecided }.push(cell);
        }
        Ok(found)
    }
}

/// The cells of a plane that are not in `border`, by connected parts.
pub fn parts_off(border: &Cells, axes: &[Axis]) -> Result<Vec<Vec<Cell>>, Error> {
    let (all, rows) = (everything(axes)?.marked, axes[1].cells as usize);
    let place = |cell: &Cell| usize::from(cell[0]) * rows + usize::from(cell[1]);
    let (mut is_taken, mut parts) = (vec![false; all.len()], Vec::new());
    border.marked.iter().chain(&border.undecided).for_each(|cell| is_taken[place(cell)] = true);
    for start in &all {
        let (mut part, mut waiting) = (Vec::new(), vec![*start]);
        while let Some(cell @ [i, j, _]) = waiting.pop() {
            if u32::from(i) < axes[0].cells
                && usize::from(j) < rows
                && !std::mem::replace(&mut is_taken[place(&cell)], true)
            {
                part.push(cell);
                waiting.extend([
                    [i + 1, j, 0],
                    [i.wrapping_sub(1), j, 0],
                    [i, j + 1, 0],
                    [i, j.wrapping_sub(1), 0],
                ]);
            }
        }
        parts.extend((!part.is_empty()).then_some(part));
    }
    Ok(parts)
}
