//! Polynomials from their values modulo a prime: on a grid if they are dense, and after Ben-Or and
//! Tiwari if they are sparse. What the first prime shows of their monomials serves the others.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use eliminant_arith::{Context, Random, Ring, Share, Stop, WordField};
use eliminant_euclid::interpolation::{
    BlackBox, Grid, Shape, Values, interpolate, interpolate_known, random_point,
};
use eliminant_euclid::univariate::{PointTree, trimmed};
use eliminant_poly::{Layout, Order, Polynomial};

pub type Point = Vec<u64>;
pub type Image = Polynomial<u64>;
/// The outputs at each of some points; `None` if one of them is special.
pub type Source<'a> = &'a (dyn Fn(&[Point]) -> Values<WordField> + Sync);

/// A grid of up to this many points is not worth a search for sparsity.
pub const SMALL_GRID: f64 = 1500.0;
/// A term costs the sparse method about as much as this many points of a grid.
const SPARSE_COST: f64 = 12.0;
/// No grid has more values, with all its outputs.
const MOST_VALUES: f64 = 4e8;
const POINTS_AT_A_TIME: usize = 4096;

/// Where the terms of some polynomials are.
pub struct Support {
    degrees: Vec<u32>,
    /// A grid, if that is the cheaper way.
    shape: Option<Shape>,
    /// The polynomials modulo the first prime.
    pub first: Vec<Image>,
}

impl Support {
    /// The terms of some polynomials, of which there is at least one.
    pub fn of(first: Vec<Image>) -> Self {
        let greater = |all: Vec<u32>, own: Vec<u32>| {
            all.iter().zip(own).map(|(all, own)| own.max(*all)).collect()
        };
        Self {
            degrees: first.iter().map(Image::degrees).reduce(greater).unwrap_or_default(),
            shape: None,
            first,
        }
    }
}

/// The end of a search for terms.
pub enum Sparse {
    Found(Support),
    TooMany,
    Unlucky,
}

/// Interpolation in one field.
pub struct Interpolator<'a> {
    pub field: &'a WordField,
    pub source: Source<'a>,
    pub random: &'a mut Random,
    pub context: &'a Context,
}

struct Walks<'a> {
    field: &'a WordField,
    source: Source<'a>,
    /// The points that may still be asked for.
    left: AtomicU64,
}

impl BlackBox<WordField> for Walks<'_> {
    fn walk(&self, start: &[u64], ratio: &[u64]) -> impl FnMut(usize) -> Values<WordField> {
        let (mut next, ratio, mut ready) = (start.to_vec(), ratio.to_vec(), Vec::new());
        move |count| {
            // Whole batches keep the lanes full.
            let lacking = count.saturating_sub(ready.len()).next_multiple_of(16);
            if self
                .left
                .fetch_update(Relaxed, Relaxed, |left| left.checked_sub(lacking as u64))
                .is_err()
            {
                self.left.store(0, Relaxed);
                return Ok(None);
            }
            let step = |_| {
                let moved = next.iter().zip(&ratio).map(|(at, by)| self.field.multiply(at, by));
                let moved = moved.collect();
                std::mem::replace(&mut next, moved)
            };
            let Some(values) = (self.source)(&Vec::from_iter((0..lacking).map(step)))? else {
                return Ok(None);
            };
            ready.extend(values);
            Ok(Some(ready.drain(..count).collect()))
        }
    }
}

impl<'a> Interpolator<'a> {
    /// Finds so many `outputs` of at most this `total` degree in so many `variables`.
    pub fn discover(
        &mut self,
        (outputs, variables, total): (usize, usize, u64),
    ) -> Result<Option<Support>, Stop> {
        let Some(degrees) = self.degrees(variables, total as usize)? else { return Ok(None) };
        let count = Shape::count(&degrees, total);
        let is_possible = count * outputs as f64 <= MOST_VALUES && count <= 2e7;
        if count > SMALL_GRID {
            match self.sparse(
                outputs,
                &degrees,
                if is_possible { count / SPARSE_COST } else { f64::MAX },
            )? {
                Sparse::Found(support) => return Ok(Some(support)),
                Sparse::Unlucky => return Ok(None),
                Sparse::TooMany => {}
            }
        }
        let shape = self.shape(&degrees, total)?;
        let Some(first) = self.on_grid(&shape, &degrees, outputs)? else { return Ok(None) };
        let most = first.iter().map(Image::len).max().unwrap_or(0);
        let shape = (most as f64 * SPARSE_COST > count).then_some(shape);
        Ok(Some(Support { degrees, shape, first }))
    }

    /// Finds so many `outputs` of these `degrees` by their terms, from at most so many points.
    pub fn sparse(&mut self, outputs: usize, degrees: &[u32], most: f64) -> Result<Sparse, Stop> {
        let (field, source) = (self.field, &self.pinned(degrees));
        let walks = Walks { field, source, left: (most as u64).into() };
        let (all, bounds) = (0..outputs, (&Layout::new(degrees.len(), &Order::GREVLEX), degrees));
        Ok(match interpolate(field, &walks, &[all], bounds, self.random, self.context)? {
            Some((_, first)) => Sparse::Found(Support::of(first)),
            None if walks.left.load(Relaxed) > 0 => Sparse::Unlucky,
            None => Sparse::TooMany,
        })
    }

    pub fn shape(&self, degrees: &[u32], total: u64) -> Result<Shape, Stop> {
        let axes = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        Shape::new(
            &Layout::new(degrees.len(), &Order::GREVLEX),
            axes,
            (degrees, total),
            self.context,
        )
    }

    /// The same polynomials modulo this prime, if they have the same terms.
    pub fn again(&mut self, support: &Support) -> Result<Option<Vec<Image>>, Stop> {
        let Support { degrees, shape, first } = support;
        if let Some(shape) = shape {
            let is_same =
                |found: &Vec<Image>| found.iter().map(Image::len).eq(first.iter().map(Image::len));
            return Ok(self.on_grid(shape, degrees, first.len())?.filter(is_same));
        }
        let (field, source) = (self.field, &self.pinned(degrees));
        let (walks, all) = (Walks { field, source, left: u64::MAX.into() }, 0..first.len());
        let ratio = random_point(field, degrees.len(), &[], self.random);
        let values = interpolate_known(field, &walks, &all, first, &ratio)?;
        Ok(values.map(|values| {
            let mut values = values.into_iter();
            let fill =
                |own: &Image| own.with_coefficients(values.by_ref().take(own.len()).collect());
            first.iter().map(fill).collect()
        }))
    }

    /// The source with random values for the variables that do not occur, since 0 and 1 are often special.
    fn pinned<'b>(
        &mut self,
        degrees: &'b [u32],
    ) -> impl Fn(&[Point]) -> Values<WordField> + Sync + use<'a, 'b> {
        let (pins, source) =
            (random_point(self.field, degrees.len(), &[], self.random), self.source);
        move |points| {
            let pin = |point: &Point| {
                Vec::from_iter(
                    (0..pins.len()).map(|at| if degrees[at] == 0 { pins[at] } else { point[at] }),
                )
            };
            source(&Vec::from_iter(points.iter().map(pin)))
        }
    }

    /// The greatest degree of an output in each variable, from lines along the axes.
    pub fn degrees(&mut self, variables: usize, total: usize) -> Result<Option<Vec<u32>>, Stop> {
        if variables == 1 || total == 0 {
            return Ok(Some(vec![total as u32; variables]));
        }
        let field = self.field;
        let [base, nodes] =
            [variables, total + 1].map(|count| random_point(field, count, &[], self.random));
        let point = |index: usize| {
            let mut point = base.clone();
            point[index / nodes.len()] = nodes[index % nodes.len()];
            point
        };
        let points = Vec::from_iter((0..variables * nodes.len()).map(point));
        let Some(values) = (self.source)(&points)? else { return Ok(None) };
        let (weights, tree) =
            (random_point(field, values[0].len(), &[], self.random), PointTree::new(field, &nodes));
        let degree = |line: &[Vec<u64>]| {
            let mixed =
                line.iter().map(|own| eliminant_arith::FiniteField::dot(field, own, &weights));
            Some(trimmed(tree.interpolate(&Vec::from_iter(mixed))?).len().saturating_sub(1) as u32)
        };
        Ok(values.chunks(nodes.len()).map(degree).collect())
    }

    pub fn on_grid(
        &mut self,
        shape: &Shape,
        degrees: &[u32],
        outputs: usize,
    ) -> Result<Option<Vec<Image>>, Stop> {
        let (field, context, count) = (self.field, self.context, shape.points());
        context.reserve(8 * outputs * count)?;
        let Some(grid) = Grid::new(field, shape, self.random) else { return Ok(None) };
        let source = self.pinned(degrees);
        let mut columns = Vec::from_iter((0..outputs).map(|_| Vec::with_capacity(count)));
        for start in (0..count).step_by(POINTS_AT_A_TIME) {
            let points =
                (start..count.min(start + POINTS_AT_A_TIME)).map(|index| grid.point(index));
            let Some(rows) = source(&Vec::from_iter(points))? else { return Ok(None) };
            for (index, column) in columns.iter_mut().enumerate() {
                column.extend(rows.iter().map(|row| row[index]));
            }
        }
        let solve = |mut column: Vec<u64>| {
            grid.interpolate(&mut column, context)?;
            Ok(Some(shape.polynomial(field, &mut column)))
        };
        columns.into_iter().share(1 + 2000 / count, solve).collect()
    }
}
