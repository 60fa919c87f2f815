//! A sample on each connected part of a real set, after Lazard and Rouillier, "Solving parametric
//! polynomial systems".
//!
//! Off a border in its free variables, a prime component is a covering on whose sheets no condition
//! changes sign. So the points over the open cells meet every part that has a smooth point at which
//! all conditions are strict. Any other part lies in a smaller stratum: where the component is
//! singular, or where a condition is zero.

use std::ops::ControlFlow::{self, Break, Continue};

use eliminant_arith::{Event, Rational};
use eliminant_ideals::{Chart, Ideal};
use eliminant_parametric::{Outcome, Poly, moved};
use eliminant_solve::{Point, Route};

use crate::cells::Cells;
use crate::points::{Condition, Problem, exact_side, fixed};

/// Simple points to try before the work of a projection, where any sample will do.
const GUESSES: u64 = 24;

/// Real points that meet the conditions.
pub struct Samples {
    /// At least one on each connected part, unless the search stopped at the first.
    pub points: Vec<Point>,
    /// Whether they are known to be all.
    pub are_all: bool,
}

/// A prime, with the conditions that are not zero throughout it.
pub(crate) struct Stratum {
    pub prime: Ideal,
    pub conditions: Vec<Condition>,
    pub dimension: usize,
}

/// What to do after a stratum.
pub(crate) enum Next {
    Descend,
    /// Its smaller strata are of no use.
    Skip,
    Stop,
}

impl Problem<'_> {
    /// The stratum of a prime; `None` if a strict condition is zero on it.
    pub(crate) fn stratum(&self, prime: Ideal) -> Outcome<Option<Stratum>> {
        let polynomials = Vec::from_iter(self.conditions.iter().map(|own| own.polynomial.clone()));
        let mut conditions = Vec::new();
        for (condition, rest) in
            self.conditions.iter().zip(self.algebra.remainders(&prime, &polynomials)?)
        {
            match rest.is_empty() {
                true if condition.is_strict => return Ok(None),
                true => {}
                false => conditions.push(condition.clone()),
            }
        }
        Ok(Some(Stratum { dimension: self.ideals().dimension(&prime)?, prime, conditions }))
    }

    /// Shows `visit` each stratum once, the larger before those inside it.
    pub(crate) fn strata(
        &self,
        equations: &[Poly],
        visit: &mut dyn FnMut(&Stratum) -> Outcome<Next>,
    ) -> Outcome<()> {
        let (ideals, mut seen) = (self.ideals(), Vec::new());
        let strict = self.conditions.iter().filter(|own| own.is_strict).map(|own| &own.polynomial);
        let (nonzero, mut waiting) = (
            self.algebra.distinct_factors(strict)?,
            std::collections::VecDeque::from([equations.to_vec()]),
        );
        while let Some(generators) = waiting.pop_front() {
            for prime in ideals.primes_outside(&generators, &nonzero)? {
                if seen.contains(&prime) {
                    continue;
                }
                seen.push(prime.clone());
                let Some(stratum) = self.stratum(prime)? else { continue };
                match visit(&stratum)? {
                    Next::Stop => return Ok(()),
                    Next::Descend if stratum.dimension > 0 => {}
                    _ => continue,
                }
                let loose = stratum.conditions.iter().filter(|own| !own.is_strict);
                waiting.extend(loose.map(|own| {
                    [&stratum.prime[..], std::slice::from_ref(&own.polynomial)].concat()
                }));
                if !stratum.prime.is_empty() {
                    let minors = self.minors(&stratum, &Vec::from_iter(0..self.variables))?;
                    waiting.push_back([stratum.prime, minors].concat());
                }
            }
        }
        Ok(())
    }

    /// Some of the largest minors of the Jacobian in these variables, not all zero on the prime.
    /// Bareiss's elimination leaves those that border the last pivot but one.
    fn minors(&self, stratum: &Stratum, columns: &[usize]) -> Outcome<Vec<Poly>> {
        let algebra = self.algebra;
        let row =
            |own: &Poly| Vec::from_iter(columns.iter().map(|&at| algebra.derivative(own, at)));
        let (mut rows, mut previous) =
            (Vec::from_iter(stratum.prime.iter().map(row)), algebra.constant(self.variables, 1));
        for _ in 1..self.variables - stratum.dimension {
            let (entries, width) = (rows.concat(), rows[0].len());
            let rests = algebra.remainders(&stratum.prime, &entries)?;
            let usable = (0..entries.len()).filter(|&at| !rests[at].is_empty());
            let Some(at) = usable.min_by_key(|&at| (entries[at].degree(), entries[at].len()))
            else {
                break;
            };
            let mut top = rows.remove(at / width);
            let pivot = top.remove(at % width);
            for row in &mut rows {
                let lead = row.remove(at % width);
                for (entry, above) in row.iter_mut().zip(&top) {
                    let minor = algebra.subtract(
                        &algebra.multiply(entry, &pivot)?,
                        &algebra.multiply(&lead, above)?,
                    );
                    *entry = if minor.is_empty() {
                        minor
                    } else {
                        algebra.quotient(&minor, &previous)?
                    };
                }
            }
            previous = pivot;
        }
        Ok(rows.concat())
    }

    /// The hypersurface in the free variables of a chart that is in the image of some solutions.
    pub(crate) fn image(&self, chart: &Chart, generators: &[Poly]) -> Outcome<Poly> {
        let image =
            self.ideals().eliminated(generators, &chart.sequence[..chart.space.unknowns])?;
        Ok(if image.is_empty() {
            self.algebra.constant(self.variables, 1)
        } else {
            self.algebra.gcd(&image)?.0
        })
    }

    /// Polynomials in the free variables, off which the stratum is a covering and no condition is zero.
    pub(crate) fn border(&self, stratum: &Stratum, chart: &Chart) -> Outcome<Vec<Poly>> {
        let (algebra, bound) = (self.algebra, &chart.sequence[..chart.space.unknowns]);
        let conditions =
            algebra.distinct_factors(stratum.conditions.iter().map(|own| &own.polynomial))?;
        let (mut border, mixed): (Vec<_>, Vec<_>) =
            conditions.into_iter().partition(|own| bound.iter().all(|&at| own.degree_in(at) == 0));
        if let ([only], [variable]) = (&stratum.prime[..], bound) {
            for other in mixed.iter().chain([&algebra.derivative(only, *variable)]) {
                border.push(algebra.resultant(only, other, *variable)?);
            }
            border.push(only.leading_in(*variable));
        } else if !bound.is_empty() {
            let basis = chart.space.basis(algebra, &chart.inward(&stratum.prime)?, 0)?;
            border.extend(chart.leading_factors(&basis)?);
            let is_branched = chart.space.leads(&basis)?.iter().any(|lead| lead.degree() > 1);
            let branching = is_branched.then(|| self.minors(stratum, bound)).transpose()?;
            for more in mixed.into_iter().map(|own| vec![own]).chain(branching) {
                border.push(self.image(chart, &[&stratum.prime[..], &more].concat())?);
            }
        }
        Ok(border)
    }

    /// The points of `equations` that meet the conditions, at which the free variables have these values.
    pub(crate) fn fibre(
        &self,
        equations: &[Poly],
        chart: &Chart,
        values: &[Rational],
    ) -> Outcome<Option<Vec<Point>>> {
        let (bound, free) = chart.sequence.split_at(chart.space.unknowns);
        let special = |own: &Poly| {
            let rest =
                free.iter().try_fold(own.clone(), |own, &at| fixed(&own, at, &values[at]))?;
            moved(&rest, bound.len(), &|at| bound.iter().position(|&own| own == at).unwrap_or(0))
        };
        let conditions = &self
            .conditions
            .iter()
            .map(|own| Ok(own.on(special(&own.polynomial)?)))
            .collect::<Outcome<Vec<_>>>()?;
        let sign = |own: &Poly| {
            own.coefficients()
                .first()
                .map_or(std::cmp::Ordering::Equal, |value| value.cmp(&0.into()))
        };
        if conditions
            .iter()
            .any(|own| own.polynomial.is_constant() && !own.admits(sign(&own.polynomial)))
        {
            return Ok(Some(Vec::new()));
        }
        let mut points = vec![Point { coordinates: Vec::new(), is_real: true, multiplicity: 1 }];
        if !bound.is_empty() {
            let equations = equations.iter().map(special).collect::<Outcome<Vec<_>>>()?;
            let solved;
            (solved, points) = Problem { variables: bound.len(), conditions, ..*self }
                .points(&equations, Route::Exact)?;
            if solved.size.dimension.is_some_and(|dimension| dimension > 0) {
                return Ok(None);
            }
        }
        let whole = |point: Point| {
            let side = |at| {
                bound
                    .iter()
                    .position(|&own| own == at)
                    .map_or_else(|| exact_side(&values[at]), |own| point.coordinates[own].clone())
            };
            Point {
                coordinates: (0..self.variables).map(side).collect(),
                is_real: true,
                multiplicity: 1,
            }
        };
        Ok(Some(points.into_iter().map(whole).collect()))
    }

    /// The points of a stratum over one cell.
    pub(crate) fn over(
        &self,
        stratum: &Stratum,
        chart: &Chart,
        values: &[Rational],
    ) -> Outcome<Vec<Point>> {
        let own = Problem { conditions: &stratum.conditions, ..*self };
        Ok(own.fibre(&stratum.prime, chart, values)?.unwrap_or_default())
    }

    /// Samples of the real solutions of `equations` that meet the conditions. With `is_one_enough`
    /// the search stops at the first.
    pub fn samples(&self, equations: &[Poly], is_one_enough: bool) -> Outcome<Samples> {
        let (algebra, mut found) = (self.algebra, Samples { points: Vec::new(), are_all: true });
        self.strata(equations, &mut |stratum| {
            let before = found.points.len();
            let mut take = |points: Vec<Point>| -> Outcome<ControlFlow<()>> {
                found.points.extend(points);
                Ok(if is_one_enough && !found.points.is_empty() { Break(()) } else { Continue(()) })
            };
            let mut flow = Continue(());
            if stratum.dimension == 0 {
                flow = take(
                    Problem { conditions: &stratum.conditions, ..*self }
                        .points(&stratum.prime, Route::Auto)?
                        .1,
                )?;
            } else if let Some((chart, _)) = Chart::simplest(self.ideals(), &stratum.prime, None)? {
                let mut random = algebra.context.unseeded_random(0);
                for guess in (0..GUESSES << (4 * usize::from(stratum.prime.is_empty())))
                    .filter(|_| is_one_enough)
                {
                    let reach = guess.min(12) as i64;
                    let value = |_| {
                        Rational::from_signeds(
                            random.i64(-reach..=reach),
                            random.i64(1..=1 + reach / 2),
                        )
                    };
                    flow = take(self.over(
                        stratum,
                        &chart,
                        &Vec::from_iter((0..self.variables).map(value)),
                    )?)?;
                    if flow.is_break() {
                        break;
                    }
                }
                if flow.is_continue() {
                    let cells = Cells::new(
                        algebra,
                        &self.border(stratum, &chart)?,
                        &chart.sequence[chart.space.unknowns..],
                        false,
                    )?;
                    algebra.context.report(Event::Stage("sampling the cells"));
                    flow =
                        cells.visit(self.variables, &stratum.conditions, None, &mut |values| {
                            take(self.over(stratum, &chart, values)?)
                        })?;
                }
            }
            found.are_all &=
                flow.is_continue() && (stratum.dimension == 0 || found.points.len() == before);
            Ok(if flow.is_break() { Next::Stop } else { Next::Descend })
        })?;
        found.points.truncate(if is_one_enough { 1 } else { usize::MAX });
        Ok(found)
    }
}
