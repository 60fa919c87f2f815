//! The number of real solutions in each region of the parameters, which are the last variables.

use std::ops::ControlFlow::Continue;

use eliminant_arith::{Event, Rational, Stop};
use eliminant_euclid::roots::Interval;
use eliminant_ideals::Chart;
use eliminant_parametric::{Outcome, Poly};

use crate::cells::Cells;
use crate::points::Problem;

/// Regions of the parameters, on each of which the number of real solutions is constant.
pub struct Classification {
    /// Irreducible polynomials in the parameters, whose zeros part the regions.
    pub border: Vec<Poly>,
    /// At least one point of each region, with its number of distinct solutions.
    pub regions: Vec<(Vec<Rational>, usize)>,
    /// With one parameter, the points of the border, which lie between the regions.
    pub ends: Vec<Interval>,
}

/// The number of distinct real solutions at these values of the last variables; `None` if the
/// complex ones are infinitely many.
pub fn count_at(
    problem: &Problem,
    equations: &[Poly],
    values: &[Rational],
) -> Outcome<Option<usize>> {
    let unknowns = problem.variables - values.len();
    let chart = Chart::new(problem.ideals(), &Vec::from_iter(unknowns..problem.variables));
    let point = [&vec![Rational::from(0); unknowns], values].concat();
    Ok(Problem { bits: 24, ..*problem }
        .fibre(equations, &chart, &point)?
        .map(|points| points.len()))
}

impl Problem<'_> {
    /// Classifies by so many last variables. `None` if almost all their values have infinitely many
    /// complex solutions.
    pub fn classify(
        &self,
        equations: &[Poly],
        parameters: usize,
    ) -> Outcome<Option<Classification>> {
        let (algebra, ideals, unknowns) =
            (self.algebra, self.ideals(), self.variables - parameters);
        let free = Vec::from_iter(unknowns..self.variables);
        let (chart, mut border, mut coverings) =
            (Chart::new(ideals, &free), Vec::new(), Vec::<Vec<Poly>>::new());
        for prime in ideals.primes(equations)? {
            let image = ideals.eliminated(&prime, &Vec::from_iter(0..unknowns))?;
            // A component over a smaller set of values makes those special.
            if let Some(simplest) = image.into_iter().next() {
                border.push(simplest);
                continue;
            }
            if ideals.dimension(&prime)? > parameters {
                return Ok(None);
            }
            let Some(stratum) = self.stratum(prime)? else { continue };
            border.extend(self.border(&stratum, &chart)?);
            for other in &coverings {
                let crossing = ideals.eliminated(
                    &[&other[..], &stratum.prime].concat(),
                    &Vec::from_iter(0..unknowns),
                )?;
                border.extend(crossing.into_iter().next());
            }
            coverings.push(stratum.prime);
        }
        let (border, mut regions) = (algebra.distinct_factors(&border)?, Vec::new());
        let cells = Cells::new(algebra, &border, &free, false)?;
        algebra.context.report(Event::Stage("counting in the cells"));
        let _ = cells.visit(self.variables, &[], None, &mut |point| {
            let unexpected =
                || Stop::GaveUp("gave up: a value off the border is special".to_owned());
            let count = count_at(self, equations, &point[unknowns..])?.ok_or_else(unexpected)?;
            regions.push((point[unknowns..].to_vec(), count));
            Ok(Continue(()))
        })?;
        let mut ends = if parameters == 1 { cells.first_roots()? } else { Vec::new() };
        for end in &mut ends {
            end.settle(self.bits, algebra)?;
        }
        Ok(Some(Classification {
            border,
            regions,
            ends: ends.into_iter().map(|end| end.interval).collect(),
        }))
    }
}
