//! A GCD, or a cofactor if that is smaller, from its images: on a grid after Brown, "On Euclid's
//! algorithm and the computation of polynomial greatest common divisors", or sparsely after Hu and
//! Monagan, "A fast parallel sparse polynomial GCD algorithm".

use eliminant_arith::{Random, Ring, Stop, both};
use eliminant_poly::Polynomial;

use super::images::{Degrees, Images};
use super::{Bounds, Split};
use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt, Method};
use crate::interpolation::{self, Grid, Shape, interpolate_known, random_point};
use crate::univariate::{self, leading};

/// Inputs that fill one in this many places of their degrees are dense.
const DENSE_FROM: f64 = 24.0;

/// Which target it is, and the target up to its content.
type Candidate<D> = Result<Option<(usize, Of<D>)>, Stop>;

struct Problem<'a, D: Euclidean> {
    /// The two inputs and γ.
    inputs: [&'a Of<D>; 3],
    main: usize,
    degrees: Degrees,
    /// For each target, bounds on its degrees in the other variables and on their sum.
    bounds: [(Vec<u32>, u64); 3],
    /// A bound on the bits of a target's coefficients.
    bits: u64,
}

impl<D: Euclidean> Euclid<'_, D> {
    pub(super) fn split_univariate(
        &mut self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Option<Split<D>>, Halt> {
        let (domain, context) = (self.domain, self.context);
        let dense = [left.to_dense(variable), right.to_dense(variable)];
        let gamma = domain.common_divisor(leading(&dense[0]), leading(&dense[1]));
        let (field, mut random) = (domain.image_field(&mut self.random), self.random.fork());
        let image = |field: &D::Image, _: &mut Random| {
            let [left, right] = dense.each_ref().map(|side| self.dense_image(field, side));
            if field.is_zero(leading(&left)) || field.is_zero(leading(&right)) {
                return Ok(None);
            }
            Ok(Some(univariate::scaled(
                field,
                &univariate::gcd(field, &left, &right, context)?,
                domain.image(field, &gamma),
            )))
        };
        let Some(first) = image(&field, &mut random)? else { return Ok(None) };
        if first.len() == 1 {
            return Ok(Some([self.one(left), left.clone(), right.clone()]));
        }
        let bits = 2 * domain.height(&dense[0]) + 2 * dense[0].len() as u64;
        let Some(divisor) = domain.recover((&field, first), bits, &mut random, context, &image)?
        else {
            return Ok(None);
        };
        let divisor =
            self.normalized(Polynomial::from_dense(domain, left.layout(), variable, divisor)?);
        self.with_cofactors(divisor, [left, right], None).map_err(Halt::Stop)
    }

    /// The divisor with its cofactors, if it is one. One cofactor may be known.
    fn with_cofactors(
        &self,
        divisor: Of<D>,
        pair: [&Of<D>; 2],
        known: Option<(usize, Of<D>)>,
    ) -> Result<Option<Split<D>>, Stop> {
        let mut cofactors = [None, None];
        known.into_iter().for_each(|(side, cofactor)| cofactors[side] = Some(cofactor));
        let [left, right] = cofactors;
        let cofactor = |known: Option<Of<D>>, side| {
            known.map_or_else(|| self.divide(side, &divisor), |known| Ok(Some(known)))
        };
        let (left, right) = both(|| cofactor(left, pair[0]), || cofactor(right, pair[1]));
        Ok(left?.zip(right?).map(|(left, right)| [divisor, left, right]))
    }

    pub(super) fn split_modular(
        &mut self,
        pair: [&Of<D>; 2],
        degrees: &[Vec<u32>; 2],
        bounds: &Bounds,
        attempt: u32,
    ) -> Result<Option<Split<D>>, Halt> {
        let main = main_variable(pair, degrees, bounds);
        let [gamma, _, _] = self.split(&pair[0].leading_in(main), &pair[1].leading_in(main))?;
        let problem = self.problem([pair[0], pair[1], &gamma], degrees, bounds, main);
        let sizes = problem.bounds.each_ref().map(|(degrees, total)| Shape::count(degrees, *total));
        let target = (0..3)
            .min_by(|&left, &right| sizes[left].total_cmp(&sizes[right]))
            .expect("there are three");
        let terms = pair[0].len().min(pair[1].len()) as f64;
        let is_dense = match self.method {
            // Sparse interpolation needs a far larger field, so it does not get every attempt.
            Method::Auto => {
                sizes[target] <= if attempt < 3 { 200.0 + 8.0 * terms.sqrt() } else { 1e4 }
                    || (0..2).all(|side| {
                        Shape::count(&degrees[side], pair[side].degree())
                            <= DENSE_FROM * pair[side].len() as f64
                    })
            }
            method => method == Method::Dense,
        };
        let candidate =
            if is_dense { self.on_grid(&problem, target)? } else { self.sparsely(&problem)? };
        let Some((target, candidate)) = candidate.filter(|(_, candidate)| !candidate.is_empty())
        else {
            return Ok(None);
        };
        let [_, candidate] = self.split_content(candidate, main)?;
        let (divisor, known) = match target.checked_sub(1) {
            None => (candidate, None),
            Some(side) => {
                let Some(quotient) = self.divide(pair[side], &candidate)? else { return Ok(None) };
                let [content, divisor] = self.split_content(quotient, main)?;
                (divisor, Some((side, self.multiply(&candidate, &content)?)))
            }
        };
        let reached = divisor.degrees();
        if reached[main] != bounds.degrees[main] {
            return Ok(None);
        }
        let Some([divisor, left, right]) = self.with_cofactors(divisor, pair, known)? else {
            return Ok(None);
        };
        if reached == bounds.degrees {
            return Ok(Some(self.renormalized([divisor, left, right])));
        }
        let [content, left, right] = self.split_without(&left, &right, main)?;
        Ok(Some(self.renormalized([self.multiply(&divisor, &content)?, left, right])))
    }

    fn problem<'p>(
        &self,
        inputs: [&'p Of<D>; 3],
        degrees: &[Vec<u32>; 2],
        bounds: &Bounds,
        main: usize,
    ) -> Problem<'p, D> {
        let (spare, totals) = (inputs[2].degrees(), inputs.map(Polynomial::degree));
        let bound = |target: usize| {
            let partial = (0..spare.len()).map(|variable| {
                let (left, right, divisor) =
                    (degrees[0][variable], degrees[1][variable], bounds.degrees[variable]);
                match target {
                    _ if variable == main => 0,
                    0 => (divisor + spare[variable]).min(left).min(right),
                    _ => degrees[target - 1][variable]
                        .saturating_sub(divisor.saturating_sub(spare[variable])),
                }
            });
            let total = match target {
                0 => (bounds.total[1] + totals[2]).min(totals[0]).min(totals[1]),
                _ => totals[target - 1].saturating_sub(bounds.total[0].saturating_sub(totals[2])),
            };
            (partial.collect(), total)
        };
        let heights = inputs.iter().map(|input| self.domain.height(input.coefficients()));
        let bits = heights.sum::<u64>()
            + 2 * degrees.iter().flatten().map(|&degree| u64::from(degree)).sum::<u64>();
        let degrees = Degrees {
            inputs: [0, 1].map(|side| degrees[side][main] as usize),
            divisor: bounds.degrees[main] as usize,
        };
        Problem { inputs, main, degrees, bounds: [0, 1, 2].map(bound), bits }
    }

    fn on_grid(&mut self, problem: &Problem<D>, target: usize) -> Candidate<D> {
        let (domain, context, layout) = (self.domain, self.context, problem.inputs[0].layout());
        // A variable that the target lacks needs a random value too, or every image could be bad.
        let degrees = problem.inputs[0].degrees();
        let variables = (0..degrees.len())
            .filter(|&variable| degrees[variable] > 0 && variable != problem.main);
        let shape = Shape::new(
            layout,
            variables.collect(),
            (&problem.bounds[target].0, problem.bounds[target].1),
            context,
        )?;
        let plans = problem.inputs.map(|input| shape.plan(input, problem.main));
        let (field, mut random) = (domain.image_field(&mut self.random), self.random.fork());
        let image = |field: &D::Image, random: &mut Random| {
            let Some(grid) = Grid::new(field, &shape, random) else { return Ok(None) };
            let inputs = [0, 1, 2].map(|index| {
                (&plans[index], self.dense_image(field, problem.inputs[index].coefficients()))
            });
            problem.degrees.on_grid(field, &grid, inputs, target, context)
        };
        let Some(first) = image(&field, &mut random)? else { return Ok(None) };
        let Some(mut values) =
            domain.recover((&field, first), problem.bits, &mut random, context, &image)?
        else {
            return Ok(None);
        };
        let coefficients = (0..)
            .zip(values.chunks_mut(shape.points()).map(|values| shape.polynomial(domain, values)));
        Ok(Some((
            target,
            Polynomial::from_coefficients(domain, layout, problem.main, coefficients)?,
        )))
    }

    fn sparsely(&mut self, problem: &Problem<D>) -> Candidate<D> {
        let (domain, context, layout) = (self.domain, self.context, problem.inputs[0].layout());
        let (field, mut random) = (domain.image_field(&mut self.random), self.random.fork());
        let &Problem { main, degrees, .. } = problem;
        let inputs = |field: &D::Image| problem.inputs.map(|input| self.image(field, input));
        let most = |variable: usize| {
            problem.bounds.iter().map(|bound| bound.0[variable]).max().unwrap_or(0)
        };
        let most: Vec<u32> = (0..layout.variables()).map(most).collect();
        let (source, targets) = (
            Images { field: &field, inputs: inputs(&field), main, degrees, context },
            degrees.targets(),
        );
        let found = interpolation::interpolate(
            &field,
            &source,
            &targets,
            (layout, &most),
            &mut random,
            context,
        )?;
        let Some((target, supports)) = found else { return Ok(None) };
        let again = |field: &D::Image, random: &mut Random| {
            let source = Images { field, inputs: inputs(field), main, degrees, context };
            interpolate_known(
                field,
                &source,
                &targets[target],
                &supports,
                &random_point(field, most.len(), &[main], random),
            )
        };
        let first = supports.iter().flat_map(Polynomial::coefficients).cloned().collect();
        let Some(values) =
            domain.recover((&field, first), problem.bits, &mut random, context, &again)?
        else {
            return Ok(None);
        };
        let mut values = values.into_iter();
        let coefficients = supports.iter().map(|support| {
            support.with_coefficients(values.by_ref().take(support.len()).collect())
        });
        Ok(Some((
            target,
            Polynomial::from_coefficients(domain, layout, main, (0..).zip(coefficients))?,
        )))
    }
}

/// Few terms in a leading coefficient keep γ small, and a high degree spreads the unknown terms.
fn main_variable<C: Clone + Default>(
    pair: [&Polynomial<C>; 2],
    degrees: &[Vec<u32>; 2],
    bounds: &Bounds,
) -> usize {
    let cost = |variable: usize| {
        let leading_terms = |side: usize| {
            pair[side]
                .exponents_of(variable)
                .filter(|&exponent| exponent == degrees[side][variable])
                .count()
        };
        (
            leading_terms(0).min(leading_terms(1)),
            degrees[0][variable] > 500,
            std::cmp::Reverse(bounds.degrees[variable].min(40)),
            degrees[0][variable],
        )
    };
    (0..bounds.degrees.len())
        .filter(|&variable| bounds.degrees[variable] > 0)
        .min_by_key(|&variable| cost(variable))
        .expect("there is one")
}
