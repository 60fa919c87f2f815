//! The exponents within some partial degrees and a total degree, which index the points of a grid.

use std::sync::Arc;

use eliminant_arith::{Arrange, Context, Stop};
use eliminant_poly::{Layout, MonomialTable, Polynomial};
use rayon::prelude::*;

/// The most points of a grid.
const MOST_POINTS: f64 = 1e8;

/// A lower set of exponents, which does not depend on the field.
pub struct Shape {
    layout: Arc<Layout>,
    monomials: Vec<u64>,
    pub(super) axes: Vec<Axis>,
    /// The points, by descending monomial.
    descending: Vec<u32>,
}

pub(super) struct Axis {
    pub(super) variable: usize,
    pub(super) length: usize,
    /// The points in the earlier variables ascend in degree; this has where each degree starts.
    pub(super) starts: Vec<usize>,
    /// The points of each line along this axis, in order, and where each line starts.
    pub(super) lines: (Vec<u32>, Vec<usize>),
}

impl Shape {
    /// The number of exponents within these degrees.
    pub fn count(degrees: &[u32], total: u64) -> f64 {
        let total = total.min(degrees.iter().map(|&degree| u64::from(degree)).sum()) as usize;
        if total > 1 << 20 {
            return degrees.iter().map(|&degree| f64::from(degree) + 1.0).product();
        }
        // How many there are up to each degree.
        let mut counts = vec![1.0; total + 1];
        for degree in degrees.iter().filter(|&&degree| degree > 0).map(|&degree| degree as usize) {
            (degree + 1..=total)
                .rev()
                .for_each(|index| counts[index] -= counts[index - degree - 1]);
            (1..=total).for_each(|index| counts[index] += counts[index - 1]);
        }
        counts[total]
    }

    /// The exponents within these degrees, as monomials of `layout` or a wider one. The `variables`
    /// get an axis each; one of degree zero has a single point.
    pub fn new(
        layout: &Arc<Layout>,
        mut variables: Vec<usize>,
        (degrees, total): (&[u32], u64),
        context: &Context,
    ) -> Result<Self, Stop> {
        let count = Self::count(degrees, total);
        if count > MOST_POINTS {
            return Err(Stop::Size(format!(
                "{count:.1e} points pass the limit of {MOST_POINTS:e} for a dense method"
            )));
        }
        let total = total.min(degrees.iter().map(|&degree| u64::from(degree)).sum()) as usize;
        let layout = layout.holding(total as u64)?;
        let size = layout.words();
        context.reserve(count as usize * 8 * (size + degrees.len()))?;

        variables.arrange_by_key(|&variable| std::cmp::Reverse(degrees[variable]));
        let (mut monomials, mut starts, mut axes) = (vec![0; size], vec![1; total + 2], Vec::new());
        starts[0] = 0;
        for variable in variables {
            let length = (degrees[variable] as usize).min(total) + 1;
            let (mut next, mut next_starts) = (Vec::new(), vec![0]);
            let axis = Axis { variable, length, starts, lines: Default::default() };
            for degree in 0..=total {
                for exponent in axis.exponents_in(degree) {
                    for monomial in monomials[axis.starts[degree - exponent] * size
                        ..axis.starts[degree - exponent + 1] * size]
                        .chunks(size)
                    {
                        next.extend_from_slice(monomial);
                        let end = next.len();
                        assert!(layout.raise(&mut next[end - size..], variable, exponent as u32));
                    }
                }
                next_starts.push(next.len() / size);
            }
            (monomials, starts) = (next, next_starts);
            axes.push(axis);
        }
        axes.par_iter_mut().for_each(|axis| axis.lines = lines(&layout, &monomials, axis.variable));
        Ok(Self { descending: layout.descending(&monomials), layout, monomials, axes })
    }

    /// The number of points.
    pub fn points(&self) -> usize {
        self.descending.len()
    }

    pub(super) fn exponents(&self, point: usize) -> Vec<u32> {
        self.layout.exponents(&self.monomials[point * self.layout.words()..])
    }

    /// The polynomial with a coefficient for each point, some of them zero.
    pub fn polynomial<R: eliminant_arith::Ring>(
        &self,
        ring: &R,
        values: &mut [R::Element],
    ) -> Polynomial<R::Element> {
        let (size, mut monomials, mut coefficients) = (self.layout.words(), Vec::new(), Vec::new());
        for point in self.descending.iter().map(|&point| point as usize) {
            if !ring.is_zero(&values[point]) {
                monomials.extend_from_slice(&self.monomials[point * size..][..size]);
                coefficients.push(std::mem::take(&mut values[point]));
            }
        }
        Polynomial::from_parts(&self.layout, monomials, coefficients)
    }

    /// Prepares to evaluate the coefficients of the powers of `main`. Variables that are neither
    /// that one nor on an axis are set to one.
    pub fn plan<C>(&self, polynomial: &Polynomial<C>, main: usize) -> Plan {
        let (layout, mut words) = (polynomial.layout(), polynomial.words().to_vec());
        let mut levels = Vec::new();
        for axis in &self.axes {
            let (mut table, mut members) = (MonomialTable::new(layout.words()), Vec::new());
            for (monomial, row) in words.chunks_mut(layout.words()).zip(0..) {
                let exponent = layout.remove(monomial, axis.variable);
                members.push((table.insert(monomial), row, exponent));
            }
            members.sort_unstable_by_key(|member| member.0);
            levels.push(members);
            words = table.words().to_vec();
        }
        Plan {
            levels,
            powers: words
                .chunks(layout.words())
                .map(|monomial| layout.exponent(monomial, main) as usize)
                .collect(),
        }
    }
}

impl Axis {
    /// The exponents of this variable in points of one degree.
    pub(super) fn exponents_in(&self, degree: usize) -> std::ops::Range<usize> {
        let reached =
            self.starts.partition_point(|start| start < &self.starts[self.starts.len() - 1]) - 1;
        degree.saturating_sub(reached)..self.length.min(degree + 1)
    }
}

fn lines(layout: &Layout, monomials: &[u64], variable: usize) -> (Vec<u32>, Vec<usize>) {
    let (mut table, mut rest) = (MonomialTable::new(layout.words()), vec![0; layout.words()]);
    let place = |monomial: &[u64]| {
        rest.copy_from_slice(monomial);
        let exponent = layout.remove(&mut rest, variable);
        (table.insert(&rest) as usize, exponent as usize)
    };
    let places: Vec<(usize, usize)> = monomials.chunks(layout.words()).map(place).collect();
    let mut starts = vec![0; table.len() + 1];
    places.iter().for_each(|(line, _)| starts[line + 1] += 1);
    (0..table.len()).for_each(|line| starts[line + 1] += starts[line]);
    let mut points = vec![0; places.len()];
    places
        .iter()
        .zip(0..)
        .for_each(|((line, exponent), point)| points[starts[*line] + exponent] = point);
    (points, starts)
}

/// How the terms of a polynomial merge as one variable after another gets its values.
pub struct Plan {
    /// For each axis: the new row, the old row and the exponent, by new row.
    pub(super) levels: Vec<Vec<(u32, u32, u32)>>,
    /// The power of the main variable in each last row.
    pub(super) powers: Vec<usize>,
}
