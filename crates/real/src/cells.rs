//! A rational point in each connected part of what remains of space without some hypersurfaces.
//!
//! These are the open cells of a cylindrical decomposition. They need only leading coefficients,
//! discriminants and resultants: Strzeboński, "Solving systems of strict polynomial inequalities".

use std::ops::ControlFlow;

use eliminant_arith::big::simplest_between;
use eliminant_arith::big::traits::{Floor, One};
use eliminant_arith::{Arrange, Event, Integer, Rational, Share, Stop};
use eliminant_euclid::roots::{Interval, isolate, refine, sign_at};
use eliminant_parametric::{Algebra, Outcome, Poly};

use crate::points::{Condition, fixed};

/// Past this degree of a resultant, the work would not end in reasonable time.
const MOST_DEGREE: u64 = 20_000;

/// A real algebraic number.
#[derive(Clone, Debug)]
pub struct Root {
    /// A square-free polynomial.
    pub polynomial: Vec<Integer>,
    /// It has no other root of that.
    pub interval: Interval,
}

impl Root {
    pub fn refine(&mut self, bits: u64, algebra: &Algebra) -> Outcome<()> {
        self.interval = refine(&self.polynomial, &self.interval, bits, algebra.context)?;
        Ok(())
    }

    /// Refines a root of an irreducible polynomial, to the number itself if that is rational.
    pub fn settle(&mut self, bits: u64, algebra: &Algebra) -> Outcome<()> {
        let [constant, slope] = &self.polynomial[..] else { return self.refine(bits, algebra) };
        let exact = Rational::from_integers(-constant, slope.clone());
        self.interval = Interval { low: exact.clone(), high: exact };
        Ok(())
    }
}

/// The real roots of polynomials that are square-free and coprime, ascending, with gaps between them.
pub fn roots(algebra: &Algebra, polynomials: Vec<Vec<Integer>>) -> Outcome<Vec<Root>> {
    let mut all = Vec::new();
    for polynomial in polynomials.into_iter().filter(|own| own.len() > 1) {
        let own = isolate(&polynomial, algebra.context)?.into_iter();
        all.extend(own.map(|interval| Root { polynomial: polynomial.clone(), interval }));
    }
    let (mut bits, mut close) = (6, Vec::from_iter(0..all.len()));
    while !close.is_empty() {
        algebra.spend(1)?;
        close.into_iter().try_for_each(|at| all[at].refine(bits, algebra))?;
        all.arrange_by(|left, right| left.interval.low.cmp(&right.interval.low));
        let meeting =
            (1..all.len()).filter(|&at| all[at - 1].interval.high >= all[at].interval.low);
        (close, bits) = (meeting.flat_map(|at| [at - 1, at]).collect(), 2 * bits);
    }
    Ok(all)
}

/// A simple fraction before, between and after the roots.
pub fn between(roots: &[Root]) -> Vec<Rational> {
    let gap = |at: usize| {
        let (low, high) = (
            at.checked_sub(1).map(|at| &roots[at].interval.high),
            roots.get(at).map(|own| &own.interval.low),
        );
        let zero = || Rational::from(0);
        match (low, high) {
            (None, None) => zero(),
            (Some(low), None) => Rational::from(low.floor() + Integer::ONE).max(zero()),
            (None, Some(high)) => Rational::from(-(-high).floor() - Integer::ONE).min(zero()),
            (Some(low), Some(high)) => {
                let margin = (high - low) >> 4u32;
                simplest_between(&(low + &margin), &(high - margin))
            }
        }
    };
    (0..=roots.len()).map(gap).collect()
}

/// Sees a point, with zero for the variables that are not free, and says whether to go on.
pub type Visit<'a> = &'a mut dyn FnMut(&[Rational]) -> Outcome<ControlFlow<()>>;

/// For each free variable in turn, the irreducible polynomials in it and the earlier ones.
pub struct Cells<'a> {
    algebra: &'a Algebra<'a>,
    pub levels: Vec<(usize, Vec<Poly>)>,
}

impl<'a> Cells<'a> {
    /// The cells off `border`, which is in the `free` variables. With `is_last_first`, the last of
    /// those is fixed first.
    pub fn new(
        algebra: &'a Algebra<'a>,
        border: &[Poly],
        free: &[usize],
        is_last_first: bool,
    ) -> Outcome<Self> {
        algebra.context.report(Event::Stage("projecting"));
        let (mut open, mut rest, mut levels) =
            (free.to_vec(), algebra.distinct_factors(border)?, Vec::new());
        while !open.is_empty() {
            // After Brown, the variable of least degree and in the fewest terms goes first.
            let cost = |&place: &usize| {
                let degrees = rest.iter().map(|own| u64::from(own.degree_in(open[place])));
                let terms = rest
                    .iter()
                    .flat_map(|own| own.exponents_of(open[place]))
                    .filter(|&own| own > 0);
                (degrees.clone().sum::<u64>(), degrees.max(), terms.count())
            };
            let choices = 0..open.len() - usize::from(is_last_first && open.len() > 1);
            let variable = open.remove(choices.min_by_key(cost).unwrap_or(0));
            let (own, mut lower): (Vec<_>, Vec<_>) =
                rest.into_iter().partition(|own| own.degree_in(variable) > 0);
            if !open.is_empty() {
                let pairs = Vec::from_iter(
                    (0..own.len()).flat_map(|high| (0..=high).map(move |low| (low, high))),
                );
                let crossing = |(index, &(low, high)): (usize, &(usize, usize))| {
                    algebra.context.report_advance(index as u64, pairs.len() as u64);
                    let other = if low == high {
                        &algebra.derivative(&own[low], variable)
                    } else {
                        &own[high]
                    };
                    let degree = own[low].degree() * other.degree();
                    if degree > MOST_DEGREE {
                        return Err(Stop::GaveUp(format!("undecided: a projection of degree {degree} passes the limit of {MOST_DEGREE}")).into());
                    }
                    let resultant = algebra.resultant(&own[low], other, variable)?;
                    Ok(Vec::from_iter(algebra.factors(&resultant)?.into_iter().map(|own| own.0)))
                };
                // The resultant with the derivative has the leading coefficient for a factor.
                for factor in pairs
                    .iter()
                    .enumerate()
                    .share(1, crossing)
                    .collect::<Outcome<Vec<_>>>()?
                    .concat()
                {
                    if !lower.contains(&factor) {
                        lower.push(factor);
                    }
                }
            }
            levels.insert(0, (variable, own));
            rest = lower;
        }
        Ok(Self { algebra, levels })
    }

    /// The roots on the first axis.
    pub fn first_roots(&self) -> Outcome<Vec<Root>> {
        let (variable, polynomials) = &self.levels[0];
        roots(self.algebra, polynomials.iter().map(|own| own.to_dense(*variable)).collect())
    }

    /// Visits a point of each cell, but skips cells in which the free variables fail a condition.
    /// With `first`, only the cells over that value of the first variable are visited.
    pub fn visit(
        &self,
        variables: usize,
        conditions: &[Condition],
        first: Option<&Rational>,
        visit: Visit,
    ) -> Outcome<ControlFlow<()>> {
        self.lift(&self.levels, (conditions, first), &mut vec![Rational::from(0); variables], visit)
    }

    fn lift(
        &self,
        levels: &[(usize, Vec<Poly>)],
        (conditions, given): (&[Condition], Option<&Rational>),
        point: &mut [Rational],
        visit: Visit,
    ) -> Outcome<ControlFlow<()>> {
        let Some(((variable, own), higher)) = levels.split_first() else { return visit(point) };
        let values = match given {
            Some(value) => vec![value.clone()],
            None => between(&roots(
                self.algebra,
                own.iter().map(|own| own.to_dense(*variable)).collect(),
            )?),
        };
        let is_last = |own: &Poly| {
            own.degree() == u64::from(own.degree_in(*variable))
                && own.degrees().iter().filter(|&&own| own > 0).count() <= 1
        };
        let (decided, others): (Vec<_>, Vec<_>) =
            conditions.iter().partition(|own| is_last(&own.polynomial));
        let decided = Vec::from_iter(
            decided.into_iter().map(|own| (own, own.polynomial.to_dense(*variable))),
        );
        for (index, value) in values.iter().enumerate() {
            self.algebra.spend(1)?;
            if levels.len() == self.levels.len() {
                self.algebra.context.report_advance(index as u64, values.len() as u64);
            }
            if !decided.iter().all(|(own, dense)| own.admits(sign_at(dense, value))) {
                continue;
            }
            let fix = |own: &Poly| fixed(own, *variable, value);
            let level = |(at, own): &(usize, Vec<Poly>)| {
                Ok((*at, own.iter().map(fix).collect::<Outcome<_>>()?))
            };
            let higher = higher.iter().map(level).collect::<Outcome<Vec<_>>>()?;
            let conditions = others
                .iter()
                .map(|own| Ok(own.on(fix(&own.polynomial)?)))
                .collect::<Outcome<Vec<_>>>()?;
            point[*variable] = value.clone();
            if self.lift(&higher, (&conditions, None), point, visit)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
