//! A window that shows what is interesting. It is a matter of taste, so nothing here is proved.
//!
//! The singular and extreme points, and those on the axes, give a first box. If the zeros stay
//! within a few times that, the window holds them all.

use eliminant_arith::big::traits::{Abs, Floor, FloorLogBase, One, Pow};
use eliminant_arith::{Context, Rational};
use eliminant_euclid::roots::{isolate, refine};
use eliminant_groebner::Error;

use super::flats::{on_a_line, restricted};
use super::samples::Sampler;
use super::{Character, cells, components};
use crate::{Axis, Whole};

/// Systems with up to this many solutions take well under a second.
const QUICK_SOLUTIONS: u64 = 250;
/// The cells to a side of the coarse plots that look for the extent.
const PROBE_CELLS: u32 = 48;
/// With more coefficients than this, a quarter of those cells must do.
const LARGE_FORM: u64 = 3000;
/// Axes get one scale unless their extents differ by more than this factor.
const MOST_STRETCH: u32 = 5;

type Point = Vec<Rational>;

/// The ends of a range for each variable.
pub fn window(
    system: &[Whole],
    dimension: usize,
    context: &Context,
) -> Result<Vec<[Rational; 2]>, Error> {
    let system: Vec<_> =
        system.iter().filter(|polynomial| !polynomial.is_empty()).cloned().collect();
    system.iter().try_for_each(super::form::admit)?;
    let (context, mut points) = (&context.silent(), Vec::new());
    for part in if system.is_empty() { Vec::new() } else { components(&system, context)? } {
        let before = points.len();
        points.extend(landmarks(&part, dimension, context)?);
        for offset in [0, 1, -1] {
            if offset == 0 || points.len() == before {
                for free in 0..dimension {
                    points.extend(crossings(
                        &part,
                        &vec![offset.into(); dimension],
                        free,
                        context,
                    )?);
                }
            }
        }
    }
    if points.is_empty() {
        points.push(vec![Rational::default(); dimension]);
    }
    let first = framed(&points, Rational::ONE);
    let size =
        |own: &Whole| own.degrees().iter().map(|&degree| u64::from(degree) + 1).product::<u64>();
    let is_large = system.iter().any(|own| size(own) > LARGE_FORM);
    let probe = if is_large { PROBE_CELLS / 4 } else { PROBE_CELLS };
    for factor in [2u32, 5, 16] {
        let axes = framed(&first, factor.into());
        let axes: Vec<_> = (0..dimension)
            .map(|axis| Axis {
                low: axes[0][axis].clone(),
                high: axes[1][axis].clone(),
                cells: probe,
            })
            .collect();
        let found = cells(&system, &axes, Character::Interval, 0, context)?.marked;
        let ends = |axis: usize| {
            Some([
                found.iter().map(|cell| cell[axis]).min()?,
                found.iter().map(|cell| cell[axis]).max()? + 1,
            ])
        };
        let ends: Option<Vec<_>> = (0..dimension)
            .map(|axis| ends(axis).filter(|&[low, high]| low > 0 && u32::from(high) < probe))
            .collect();
        if let Some(ends) = ends.filter(|ends| ends.iter().any(|[low, high]| high - low > 2)) {
            let corners = [0, 1].map(|side| {
                axes.iter().zip(&ends).map(|(axis, ends)| axis.line(ends[side])).collect()
            });
            return Ok(rounded(framed(&corners, Rational::from_signeds(21, 20))));
        }
    }
    // A side that is short may owe that to a small oval, while a branch leaves at the far ends.
    let mut corners = framed(&first, Rational::from(2)).to_vec();
    let widths: Point = corners[1].iter().zip(&corners[0]).map(|(high, low)| high - low).collect();
    let widest = (0..dimension).max_by_key(|&axis| &widths[axis]).expect("there is an axis");
    for (free, side) in (0..dimension)
        .filter(|&axis| widths[axis] < widths[widest])
        .flat_map(|axis| [(axis, 0), (axis, 1)])
    {
        let mut point = points[0].clone();
        point[widest] = corners[side][widest].clone();
        corners.extend(crossings(&system, &point, free, context)?);
    }
    Ok(rounded(framed(&corners, Rational::ONE)))
}

/// The samples with each variable first in turn.
fn landmarks(system: &[Whole], dimension: usize, context: &Context) -> Result<Vec<Point>, Error> {
    let mut points = Vec::new();
    for first in 0..dimension {
        let mut sampler = Sampler::new(false, QUICK_SOLUTIONS, context);
        let swapped = system.iter().map(|polynomial| {
            polynomial.rearranged(polynomial.layout(), |old, new| {
                new.copy_from_slice(old);
                new.swap(0, first);
            })
        });
        sampler.add(swapped.collect::<Result<_, _>>()?)?;
        for representation in sampler.found {
            for point in representation.points(32, false, context)? {
                let mut point: Point =
                    point.coordinates.into_iter().map(|[side, _]| side.low).collect();
                point.swap(0, first);
                points.push(point);
            }
        }
    }
    Ok(points)
}

/// The zeros on the parallel to an axis through a point.
fn crossings(
    system: &[Whole],
    point: &[Rational],
    free: usize,
    context: &Context,
) -> Result<Vec<Point>, Error> {
    let values: Vec<_> =
        (0..point.len()).map(|axis| (axis != free).then(|| point[axis].clone())).collect();
    let line = on_a_line(
        &system
            .iter()
            .map(|polynomial| restricted(polynomial, &values))
            .collect::<Result<Vec<_>, _>>()?,
        context,
    )?;
    let roots = if line.is_empty() { Vec::new() } else { isolate(&line, context)? };
    let at = |root: Rational| {
        values.iter().map(|value| value.as_ref().unwrap_or(&root).clone()).collect()
    };
    roots.iter().map(|root| Ok(at(refine(&line, root, 64, context)?.low))).collect()
}

/// The low and the high corner of a box around the points, enlarged by a factor.
fn framed(points: &[Point], factor: Rational) -> [Point; 2] {
    let ends = |axis: usize| {
        [
            points.iter().map(|point| &point[axis]).min(),
            points.iter().map(|point| &point[axis]).max(),
        ]
        .map(|end| end.expect("there is a point"))
    };
    let (centres, mut radii): (Point, Point) = (0..points[0].len())
        .map(ends)
        .map(|[low, high]| ((low + high) >> 1u32, (high - low) >> 1u32))
        .unzip();
    // Approximations of one point differ a little.
    radii
        .iter_mut()
        .zip(&centres)
        .filter(|(radius, centre)| **radius < centre.abs() >> 30u32)
        .for_each(|(radius, _)| *radius = 0.into());
    let widest =
        radii.iter().max().filter(|radius| **radius > 0u32).cloned().unwrap_or(Rational::ONE);
    let radius = |own: &Rational| {
        if *own == 0u32 || own * Rational::from(MOST_STRETCH) >= widest {
            &widest * &factor
        } else {
            own * &factor
        }
    };
    [-1, 1].map(|sign| {
        centres
            .iter()
            .zip(&radii)
            .map(|(centre, own)| centre + radius(own) * Rational::from(sign))
            .collect()
    })
}

/// Ranges with short decimals that hold the box. Equal widths stay equal.
fn rounded([low, high]: [Point; 2]) -> Vec<[Rational; 2]> {
    let range = |(low, high): (Rational, Rational)| {
        let (centre, radius) = ((&low + &high) >> 1u32, (high - low) >> 1u32);
        let power = Rational::from(10).pow((&radius).floor_log_base(10u64));
        let unit =
            &power / Rational::from(if radius < &power * Rational::from(3) { 10 } else { 2 });
        let centre = Rational::from((centre / &unit + (Rational::ONE >> 1u32)).floor()) * &unit;
        let radius = Rational::from((radius / &unit).floor()) * &unit + unit;
        [&centre - &radius, centre + radius]
    };
    low.into_iter().zip(high).map(range).collect()
}
