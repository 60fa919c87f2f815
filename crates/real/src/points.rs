//! The points of a finite set that meet conditions, each decided exactly.

use std::cmp::Ordering;

use eliminant_arith::big::numerator;
use eliminant_arith::big::traits::{Abs, Pow};
use eliminant_arith::{Integer, Integers, Rational};
use eliminant_euclid::roots::Interval;
use eliminant_ideals::Ideals;
use eliminant_parametric::{Algebra, Outcome, Poly, moved};
use eliminant_poly::Builder;
use eliminant_solve::{Point, Request, Route, Solved, rational};

/// A polynomial that is positive or, unless it is strict, zero.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The polynomial.
    pub polynomial: Poly,
    /// Whether zero fails.
    pub is_strict: bool,
}

impl Condition {
    pub(crate) fn admits(&self, sign: Ordering) -> bool {
        sign.is_gt() || sign.is_eq() && !self.is_strict
    }

    /// The same kind of condition on another polynomial.
    pub fn on(&self, polynomial: Poly) -> Self {
        Self { polynomial, is_strict: self.is_strict }
    }
}

/// Conditions on real points in so many variables over Q.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The field, which is Q.
    pub algebra: &'a Algebra<'a>,
    /// The number of variables.
    pub variables: usize,
    /// All of these must hold.
    pub conditions: &'a [Condition],
    /// The sides of a box are at most 2^−`bits` of their coordinates.
    pub bits: u64,
}

/// A positive multiple of the polynomial, with a number in place of a variable.
pub(crate) fn fixed(polynomial: &Poly, variable: usize, value: &Rational) -> Outcome<Poly> {
    let degree = polynomial.degree_in(variable);
    if degree == 0 {
        return Ok(polynomial.clone());
    }
    let (above, below) = (numerator(value), Integer::from(value.denominator_ref()));
    let mut sum = Builder::new(polynomial.layout());
    for (power, own) in polynomial.coefficients_in(variable, |_| true) {
        let factor = (&above).pow(power.into()) * (&below).pow((degree - power).into());
        sum.append(own.scale(&factor, &Integers));
    }
    Ok(sum.finish(&Integers))
}

/// The sign that a polynomial has throughout a box, if interval arithmetic shows one.
fn sign_on(polynomial: &Poly, point: &Point) -> Option<Ordering> {
    let (mut middle, mut radius) = (Rational::from(0), Rational::from(0));
    for (monomial, value) in polynomial.terms() {
        let (mut own, mut most) = (Rational::from(value), Rational::from(value.abs()));
        let exponents = polynomial.layout().exponents(monomial);
        for ([side, _], exponent) in point.coordinates.iter().zip(exponents).filter(|own| own.1 > 0)
        {
            own *= ((&side.low + &side.high) >> 1u32).pow(u64::from(exponent));
            most *= (&side.low).abs().max((&side.high).abs()).pow(u64::from(exponent));
        }
        radius += most - (&own).abs();
        middle += own;
    }
    (radius == 0u32 || (&middle).abs() > radius).then(|| middle.cmp(&0.into()))
}

pub(crate) fn exact_side(value: &Rational) -> [Interval; 2] {
    [value.clone(), 0.into()].map(|own| Interval { low: own.clone(), high: own })
}

impl<'a> Problem<'a> {
    pub(crate) fn ideals(&self) -> Ideals<'a> {
        Ideals { algebra: self.algebra, variables: self.variables }
    }

    /// The size of the complex solutions and, if they are finitely many, the real ones that meet the
    /// conditions.
    pub fn points(&self, equations: &[Poly], route: Route) -> Outcome<(Solved, Vec<Point>)> {
        let algebra = self.algebra;
        algebra.spend(30)?;
        let request = Request {
            route,
            bits: self.bits,
            complex: false,
            certify: algebra.certify,
            representation: false,
        };
        let quiet = algebra.context.silent();
        let context = if route == Route::Exact { &quiet } else { algebra.context };
        let (solved, mut points) = rational(equations, self.variables, request, context)?;
        let verdict = |own: &Condition, point: &Point| {
            sign_on(&own.polynomial, point).map(|sign| own.admits(sign))
        };
        points.retain(|point| self.conditions.iter().all(|own| verdict(own, point) != Some(false)));
        let is_open = |own: &&Condition| points.iter().any(|point| verdict(own, point).is_none());
        let open = Vec::from_iter(self.conditions.iter().filter(is_open));
        if open.is_empty() {
            algebra.note(solved.status);
            return Ok((solved, points));
        }
        // As one more coordinate, a value is either exactly zero or bounded away from zero.
        let variables = self.variables + open.len();
        let wider = |own: &Poly| moved(own, variables, &|at| at + open.len());
        let named = |(at, own): (usize, &&Condition)| {
            Ok(algebra.subtract(&algebra.monomial(variables, at, 1)?, &wider(&own.polynomial)?))
        };
        let all = equations
            .iter()
            .map(wider)
            .chain(open.iter().enumerate().map(named))
            .collect::<Outcome<Vec<_>>>()?;
        let condition =
            |own: &Condition| match open.iter().position(|other| std::ptr::eq(*other, own)) {
                Some(at) => Ok(own.on(algebra.monomial(variables, at, 1)?)),
                None => Ok(own.on(wider(&own.polynomial)?)),
            };
        let conditions = &self.conditions.iter().map(condition).collect::<Outcome<Vec<_>>>()?;
        let (wide, mut points) = Problem { variables, conditions, ..*self }.points(&all, route)?;
        points.iter_mut().for_each(|point| drop(point.coordinates.drain(..open.len())));
        Ok((Solved { status: wide.status, existence: wide.existence, ..solved }, points))
    }
}
