//! The zeros near a point, by Newton's method in doubles. It serves looks alone.

use eliminant_arith::big::height;
use eliminant_arith::{Integer, Integers, Scaled, Stop};
use eliminant_elimination::compose::{Polynomials, compose};
use eliminant_poly::Builder;

use super::{Drawing, Vector, dot, moved};
use crate::Whole;
use crate::decide::components;

const MOST_STEPS: usize = 8;
/// A change of sign is looked for in this many half cells, and then located by this many halvings.
const REACH: i32 = 4;
const HALVINGS: usize = 12;

/// Exponents and coefficients, in coordinates that run from −1 to 1 over the window.
type Terms = Vec<([usize; 3], f64)>;

pub struct Surface {
    components: Vec<Vec<Terms>>,
    /// Half the cells along each axis.
    halves: Vector,
    degree: usize,
}

impl Surface {
    pub fn new(drawing: &Drawing) -> Result<Self, Stop> {
        let system: Vec<_> =
            drawing.system.iter().filter(|polynomial| !polynomial.is_empty()).cloned().collect();
        let context =
            drawing.context.bound_to(&Vec::from_iter(system.iter().map(Whole::fingerprint)));
        let parts = if system.is_empty() { Vec::new() } else { components(&system, &context)? };
        let centred = parts
            .iter()
            .map(|part| part.iter().map(|polynomial| centred(polynomial, drawing)).collect());
        let degree = system.iter().flat_map(Whole::degrees).max().unwrap_or(0) as usize;
        Ok(Self {
            components: centred.collect::<Result<_, _>>()?,
            halves: drawing.counts().map(|count| count / 2.0),
            degree,
        })
    }

    /// The way from a near zero to a point, in cells; `None` if no step can be taken.
    pub fn offset(&self, point: Vector) -> Option<Vector> {
        let mut last = self.step(point)?;
        let mut offset = last;
        let is_quick = |step: Vector| 100.0 * dot(step, step) < dot(last, last);
        if !self.step(moved(point, -1.0, offset)).is_none_or(is_quick)
            && let Some(offset) = self.offset_by_signs(point)
        {
            return Some(offset);
        }
        // One step is nearly exact on a smooth piece, but only part of the way to a multiple zero.
        for _ in 0..MOST_STEPS {
            let Some(step) = self
                .step(moved(point, -1.0, offset))
                .filter(|&step| dot(step, step) < dot(last, last))
            else {
                break;
            };
            (offset, last) = (moved(offset, 1.0, step), step);
            if dot(step, step) < 0.001 {
                break;
            }
        }
        Some(offset)
    }

    /// Where the gradient vanishes, the steps point anywhere, but signs still show the surface.
    fn offset_by_signs(&self, point: Vector) -> Option<Vector> {
        let crossings = (0..3).filter_map(|axis| Some((axis, self.crossing(point, axis)?)));
        let (axis, height) =
            crossings.min_by(|left, right| left.1.abs().total_cmp(&right.1.abs()))?;
        let mut normal = [1.0; 3];
        for other in (0..3).filter(|&other| other != axis) {
            let beside = |shift| self.crossing(moved(point, shift, along(other)), axis);
            normal[other] = (beside(-0.25)? - beside(0.25)?) / 0.5;
        }
        Some(moved([0.0; 3], -height / dot(normal, normal), normal))
    }

    /// How far along an axis the nearest change of sign is.
    fn crossing(&self, point: Vector, axis: usize) -> Option<f64> {
        let sign = |distance: f64| {
            let powers = self.powers(moved(point, distance, along(axis)));
            let term = |(exponents, value): &([usize; 3], f64)| {
                (0..3).fold(*value, |product, axis| product * powers[exponents[axis]][axis])
            };
            let sheets = self.components.iter().filter(|equations| equations.len() == 1);
            sheets.filter(|equations| equations[0].iter().map(term).sum::<f64>() < 0.0).count() % 2
        };
        let (first, mut steps) = (sign(0.0), (1..=REACH).flat_map(|step| [step, -step]));
        let step = steps.find(|&step| sign(f64::from(step) / 2.0) != first)?;
        let mut ends = [step - step.signum(), step].map(|step| f64::from(step) / 2.0);
        for _ in 0..HALVINGS {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(sign(middle) != first)] = middle;
        }
        Some(ends[0].midpoint(ends[1]))
    }

    fn powers(&self, point: Vector) -> Vec<Vector> {
        let mut powers = vec![[1.0; 3]; self.degree + 1];
        for exponent in 1..powers.len() {
            powers[exponent] = std::array::from_fn(|axis| {
                powers[exponent - 1][axis] * (point[axis] / self.halves[axis] - 1.0)
            });
        }
        powers
    }

    fn step(&self, point: Vector) -> Option<Vector> {
        let powers = self.powers(point);
        let step = |terms: &Terms| {
            let (mut value, mut slope) = (0.0, [0.0; 3]);
            for &(exponents, coefficient) in terms {
                let [x, y, z] = [0, 1, 2].map(|axis| powers[exponents[axis]][axis]);
                let [dx, dy, dz] = [0, 1, 2].map(|axis| {
                    exponents[axis] as f64 * powers[exponents[axis].saturating_sub(1)][axis]
                });
                (value, slope) = (
                    value + coefficient * x * y * z,
                    moved(slope, coefficient, [dx * y * z, x * dy * z, x * y * dz]),
                );
            }
            (value, std::array::from_fn(|axis| slope[axis] / self.halves[axis]))
        };
        let offsets = self.components.iter().map(|equations| {
            // Gram and Schmidt give the least step that meets all the tangent planes.
            let (mut offset, mut normals) = ([0.0; 3], Vec::<Vector>::new());
            for (value, slope) in equations.iter().map(step) {
                let normal = normals.iter().fold(slope, |rest, &normal| {
                    moved(rest, -dot(rest, normal) / dot(normal, normal), normal)
                });
                if normals.is_empty() || dot(normal, normal) > 0.05 * dot(slope, slope) {
                    offset =
                        moved(offset, (value - dot(slope, offset)) / dot(normal, normal), normal);
                    normals.extend((equations.len() > 1).then_some(normal));
                }
            }
            offset
        });
        offsets
            .filter(|&offset| dot(offset, offset).is_normal())
            .min_by(|&left, &right| dot(left, left).total_cmp(&dot(right, right)))
    }
}

fn along(axis: usize) -> Vector {
    std::array::from_fn(|other| f64::from(other == axis))
}

fn centred(polynomial: &Whole, drawing: &Drawing) -> Result<Terms, Stop> {
    let (layout, mut scaled, mut values) = (polynomial.layout(), polynomial.clone(), Vec::new());
    for (index, axis) in drawing.axes.iter().enumerate() {
        let [start, width, below] = crate::Axis { cells: 2, ..axis.clone() }.stretch(1, 1, 0);
        let degree = polynomial.degree_in(index) as usize;
        let powers = eliminant_euclid::univariate::powers(&Integers, &below, degree + 1);
        for (value, exponent) in
            scaled.coefficients_mut().iter_mut().zip(polynomial.exponents_of(index))
        {
            *value *= &powers[degree - exponent as usize];
        }
        let mut line = Builder::new(layout);
        line.push_powers(&[(index, 1)], width)?;
        line.push_powers(&[], start)?;
        values.push(line.finish(&Integers));
    }
    let moved = compose(&Polynomials(&Integers, layout, drawing.context), &scaled, &values)?;
    let exponent = -(height(moved.coefficients()) as i64);
    let term = |(monomial, value): (&[u64], &Integer)| {
        let exponents = moved.layout().exponents(monomial);
        (
            std::array::from_fn(|axis| exponents.get(axis).map_or(0, |&power| power as usize)),
            Scaled::from_integer(value, exponent).to_f64(),
        )
    };
    Ok(moved.terms().map(term).collect())
}

#[test]
fn a_surface_keeps_its_normal_where_its_gradient_vanishes() {
    // x³ = z³ is the plane x = z, on which the gradient vanishes along the second axis.
    let terms = vec![([3, 0, 0], 1.0), ([0, 0, 3], -1.0)];
    let surface = Surface { components: vec![vec![terms]], halves: [8.0; 3], degree: 3 };
    let offset = surface.offset([8.4, 8.0, 8.01]).unwrap();
    assert!((offset[0] - 0.195).abs() < 0.01 && (offset[2] + 0.195).abs() < 0.01, "{offset:?}");
}
