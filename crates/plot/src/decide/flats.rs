//! The zeros on the lines and planes of the grid, in exact arithmetic.
//!
//! If a closed cell meets the zeros, take a side of it of least dimension that does: a corner, an
//! edge, a face or the cell itself. A whole component of the zeros on that line, plane or space then
//! lies inside this side. So one point of each bounded component of each such *flat* decides.

use eliminant_arith::big::numerator;
use eliminant_arith::{Context, Integer, Integers, Rational, Stop};
use eliminant_euclid::roots::{Interval, isolate, refine, sign_at};
use eliminant_euclid::univariate::powers;
use eliminant_groebner::Error;
use eliminant_poly::{Builder, Layout, Order};

use super::components::{common_factor, radical};
use super::samples::Sampler;
use crate::{Axis, Cell, Whole};

/// For each axis, the index of the grid line that fixes it, if any.
pub type Flat = [Option<u16>; 3];

/// The flats through the sides of a cell in which the axes of the set `free` vary.
pub fn through(cell: Cell, free: u32, dimension: usize) -> impl Iterator<Item = Flat> {
    let corners = (0..1u32 << dimension).filter(move |corner| corner & free == 0);
    corners.map(move |corner| {
        std::array::from_fn(|axis| {
            (axis < dimension && free >> axis & 1 == 0)
                .then(|| cell[axis] + (corner >> axis & 1) as u16)
        })
    })
}

/// A multiple of the polynomial with some values for its variables, in the others.
pub fn restricted(polynomial: &Whole, values: &[Option<Rational>]) -> Result<Whole, Stop> {
    let mut coefficients = polynomial.coefficients().to_vec();
    for (variable, value) in
        values.iter().enumerate().filter_map(|(variable, value)| Some((variable, value.as_ref()?)))
    {
        let degree = polynomial.degree_in(variable) as usize;
        let [above, below] = [numerator(value), value.denominator_ref().into()]
            .map(|base: Integer| powers(&Integers, &base, degree + 1));
        for (coefficient, exponent) in
            coefficients.iter_mut().zip(polynomial.exponents_of(variable))
        {
            *coefficient *= &above[exponent as usize] * &below[degree - exponent as usize];
        }
    }
    let free: Vec<_> = (0..values.len()).filter(|&variable| values[variable].is_none()).collect();
    let mut terms = Builder::new(&Layout::new(free.len(), &Order::GREVLEX));
    for (monomial, coefficient) in polynomial.monomials().zip(coefficients) {
        terms.push(
            &free
                .iter()
                .map(|&variable| polynomial.layout().exponent(monomial, variable))
                .collect::<Vec<_>>(),
            coefficient,
        )?;
    }
    Ok(terms.finish(&Integers).primitive())
}

/// The square-free polynomial of the common roots of a system in one variable; empty if all are.
pub fn on_a_line(system: &[Whole], context: &Context) -> Result<Vec<Integer>, Stop> {
    let common = common_factor(system, context)?.0;
    Ok(if common.is_empty() { Vec::new() } else { radical(&common, context)?.to_dense(0) })
}

/// Zeros on a flat.
pub struct Zeros {
    /// The [`Axis::position`] of each along the axes that vary, which are `None` if it holds a line.
    points: Vec<[Option<i64>; 3]>,
    /// Whether each bounded component has one.
    pub is_complete: bool,
}

impl Zeros {
    pub fn on(
        flat: Flat,
        system: &[Whole],
        axes: &[Axis],
        limit: u64,
        context: &Context,
    ) -> Result<Self, Error> {
        let values: Vec<_> = axes
            .iter()
            .zip(flat)
            .map(|(axis, index)| index.map(|index| axis.line(index)))
            .collect();
        let system = system
            .iter()
            .map(|polynomial| restricted(polynomial, &values))
            .collect::<Result<Vec<_>, _>>()?;
        let free: Vec<_> = (0..axes.len()).filter(|&axis| flat[axis].is_none()).collect();
        let placed = |positions: Vec<i64>| {
            std::array::from_fn(|axis| {
                free.iter().position(|&free| free == axis).map(|index| positions[index])
            })
        };
        if let [axis] = free[..] {
            let line = on_a_line(&system, context)?;
            if line.is_empty() {
                return Ok(Self { points: vec![[None; 3]], is_complete: true });
            }
            let points = isolate(&line, context)?
                .into_iter()
                .map(|root| Ok(placed(vec![root_position(&line, root, &axes[axis], context)?])));
            return Ok(Self { points: points.collect::<Result<_, Stop>>()?, is_complete: true });
        }
        let (mut sampler, mut points) = (Sampler::new(true, limit, context), Vec::new());
        sampler.add(system)?;
        for representation in &sampler.found {
            // A coordinate on a grid line is rational, and comes out exact once there are enough bits.
            for bits in (6..).map(|doublings| 1 << doublings) {
                let positions =
                    representation.points(bits, false, context)?.into_iter().map(|point| {
                        let sides = point.coordinates.iter().zip(&free);
                        sides
                            .map(|([side, _], &axis)| position(side, &axes[axis]))
                            .collect::<Option<_>>()
                            .map(placed)
                    });
                if let Some(found) = positions.collect::<Option<Vec<_>>>() {
                    points.extend(found);
                    break;
                }
            }
        }
        Ok(Self { points, is_complete: sampler.is_complete })
    }

    /// Whether one of them is in a cell that has a side on the flat.
    pub fn meet(&self, cell: Cell) -> bool {
        let is_within = |(position, index): (&Option<i64>, u16)| {
            position.is_none_or(|position| (0..=2).contains(&(position - 2 * i64::from(index))))
        };
        self.points.iter().any(|point| point.iter().zip(cell).all(is_within))
    }
}

fn position(interval: &Interval, axis: &Axis) -> Option<i64> {
    Some(axis.position(&interval.low)).filter(|&low| low == axis.position(&interval.high))
}

fn root_position(
    polynomial: &[Integer],
    mut root: Interval,
    axis: &Axis,
    context: &Context,
) -> Result<i64, Stop> {
    for bits in (5..).map(|doublings| 1 << doublings) {
        let [low, high] = [&root.low, &root.high].map(|end| axis.position(end));
        let line = (low + 1) / 2;
        if low == high {
            return Ok(low);
        } else if sign_at(polynomial, &axis.line(line as u16)).is_eq() {
            return Ok(2 * line);
        }
        root = refine(polynomial, &root, bits, context)?;
    }
    unreachable!("the root is on a line or off it")
}
