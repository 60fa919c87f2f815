//! From a representation over Q to a box around each solution.
//!
//! The precision of a root rises until the coordinates are accurate. A coordinate that is zero
//! never gets there, so one that looks like a simple fraction is tested exactly, by a GCD.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use eliminant_arith::big::numerator;
use eliminant_arith::{
    Ball, Balls, Context, Disk, Event, Field, Integer, Integers, Powers, Rational, Ring, Share,
    Stop, both,
};
use eliminant_euclid::roots::{self, Interval};
use eliminant_euclid::{Euclid, univariate};
use eliminant_poly::{Layout, Order, Polynomial};

use crate::check::any_meet;
use crate::point::{
    Coordinate, Point, accurate_bits, exact_coordinate, exactly, lacking, sides, suspect,
    testing_bits,
};
use crate::solved::Representation;

/// The greatest common divisor with another polynomial, and what remains of `polynomial`.
pub fn common_part(
    polynomial: &[Integer],
    other: Vec<Integer>,
    context: &Context,
) -> Result<[Vec<Integer>; 2], Stop> {
    let layout = Layout::new(1, &Order::GREVLEX);
    let sparse = |values| Polynomial::from_dense(&Integers, &layout, 0, values);
    let (divisor, rests) =
        Euclid::new(&Integers, context).gcd(&[&sparse(polynomial.to_vec())?, &sparse(other)?])?;
    Ok([divisor.to_dense(0), rests[0].to_dense(0)])
}

impl Representation {
    /// The real solutions, or all. No two boxes meet, and each side is at most 2^−`bits` of the
    /// magnitude of its coordinate.
    pub fn points(
        &self,
        mut bits: u64,
        complex: bool,
        context: &Context,
    ) -> Result<Vec<Point>, Stop> {
        let parts = self.isolated(context)?;
        loop {
            let points = points_of(&parts, bits, complex)?;
            if !any_meet(&points) {
                return Ok(points);
            }
            bits *= 2;
        }
    }

    /// The same, but boxes may meet.
    pub(crate) fn points_with(
        &self,
        bits: u64,
        complex: bool,
        context: &Context,
    ) -> Result<Vec<Point>, Stop> {
        points_of(&self.isolated(context)?, bits, complex)
    }

    fn isolated<'a>(&'a self, context: &'a Context) -> Result<Vec<Part<'a>>, Stop> {
        context.report(Event::Stage("isolating the solutions"));
        let parts = self
            .parts
            .iter()
            .map(|(polynomial, multiplicity)| Part::new(self, polynomial, *multiplicity, context));
        let parts = parts.collect();
        context.report(Event::Stage("finding their coordinates"));
        parts
    }

    pub(crate) fn rational_points(&self, context: &Context) -> Result<Vec<Vec<Rational>>, Stop> {
        Ok(roots::rational_roots(&self.minimal, context)?
            .iter()
            .map(|root| self.at(root))
            .collect())
    }

    /// The solution at a rational root.
    fn at(&self, root: &Rational) -> Vec<Rational> {
        let (above, below) = (numerator(root), Integer::from(root.denominator_ref()));
        let scales = univariate::powers(&Integers, &below, self.minimal.len());
        let value = |polynomial: &Vec<Integer>| {
            let terms = polynomial.iter().zip(scales.iter().rev());
            terms.rfold(Integer::default(), |sum, (value, scale)| sum * &above + value * scale)
        };
        let denominator = value(&self.denominator);
        self.numerators
            .iter()
            .map(|values| Rational::from_integers_ref(&value(values), &denominator))
            .collect()
    }
}

fn points_of(parts: &[Part], bits: u64, complex: bool) -> Result<Vec<Point>, Stop> {
    let mut points = Vec::new();
    for part in parts {
        for coordinates in part.real.iter().share(1, |root| part.real_point(root, bits)) {
            points.extend(Point::with_conjugate(coordinates?, true, part.multiplicity));
        }
        if complex && part.real.len() + 1 < part.polynomial.len() {
            let pair = |coordinates| Point::with_conjugate(coordinates, false, part.multiplicity);
            points.extend(part.upper_points(bits)?.into_iter().flat_map(pair));
        }
    }
    Ok(points)
}

/// The factor of a part on which a coordinate has some value, and the rest.
type Split = Arc<[Vec<Ball>; 2]>;

/// The solutions of one multiplicity.
struct Part<'a> {
    whole: &'a Representation,
    polynomial: &'a [Integer],
    multiplicity: u32,
    /// The real roots; a rational one is a single point.
    real: Vec<Interval>,
    /// The denominator and the numerators.
    balls: Vec<Vec<Ball>>,
    splits: Mutex<HashMap<(usize, Rational), Split>>,
    context: &'a Context,
}

impl<'a> Part<'a> {
    fn new(
        whole: &'a Representation,
        polynomial: &'a [Integer],
        multiplicity: u32,
        context: &'a Context,
    ) -> Result<Self, Stop> {
        let (real, rational) = both(
            || roots::isolate(polynomial, context),
            || roots::rational_roots(polynomial, context),
        );
        let mut real = real?;
        for root in rational? {
            let index = real.partition_point(|interval| interval.high < root);
            real[index] = exactly(root);
        }
        let balls = [&whole.denominator]
            .into_iter()
            .chain(&whole.numerators)
            .map(|own| Powers::exact(own))
            .collect();
        Ok(Self { whole, polynomial, multiplicity, real, balls, splits: Mutex::default(), context })
    }

    fn real_point(&self, root: &Interval, bits: u64) -> Result<Vec<Coordinate>, Stop> {
        let (mut root, mut precision) = (root.clone(), accurate_bits(bits) + 48);
        loop {
            root = roots::refine(self.polynomial, &root, precision, self.context)?;
            if root.low == root.high {
                return Ok(self.whole.at(&root.low).into_iter().map(exact_coordinate).collect());
            }
            let disk =
                Disk { centre: [root.low.clone(), 0.into()], radius: &root.high - &root.low };
            match self.coordinates(&Balls(precision).around(&disk), precision, bits)? {
                Ok(coordinates) => return Ok(coordinates),
                Err(more) => precision += more,
            }
        }
    }

    /// One of each pair of solutions that are not real.
    fn upper_points(&self, bits: u64) -> Result<Vec<Vec<Coordinate>>, Stop> {
        let (mut precision, mut disks) = (accurate_bits(bits) + 48, Vec::new());
        loop {
            disks = roots::refine_complex(self.polynomial, &disks, precision, self.context)?;
            let upper = disks.iter().filter(|disk| disk.centre[1] > 0u32);
            let found = upper
                .share(1, |disk| self.coordinates(&Balls(precision).around(disk), precision, bits));
            let found = found.collect::<Result<Vec<_>, Stop>>()?;
            match found.iter().filter_map(|result| result.as_ref().err()).max() {
                Some(more) => precision += more,
                None => return Ok(found.into_iter().flatten().collect()),
            }
        }
    }

    /// The coordinates at the root in `ball`, or the bits to add to the precision.
    fn coordinates(
        &self,
        ball: &Ball,
        precision: u64,
        bits: u64,
    ) -> Result<Result<Vec<Coordinate>, u64>, Stop> {
        self.context.check()?;
        let wanted = accurate_bits(bits);
        let lacking = |value: &Ball, wanted: u64| lacking(value, wanted, precision);
        let powers = Powers::new(ball, self.whole.minimal.len() * self.balls.len(), precision);
        let denominator = powers.evaluate(&self.balls[0]);
        if let Some(more) = lacking(&denominator, wanted + 16) {
            return Ok(Err(more));
        }
        let (balls, mut coordinates) = (Balls(wanted + 32), Vec::new());
        let inverse = balls.inverse(&denominator);
        for (variable, values) in self.balls[1..].iter().enumerate() {
            let value = balls.multiply(&powers.evaluate(values), &inverse);
            if let Some(fraction) = suspect(&value, testing_bits(bits)) {
                let [factor, rest] = &*self.split(variable, &fraction)?;
                if !powers.evaluate(rest).may_be_zero() {
                    coordinates.push(exact_coordinate(fraction));
                    continue;
                } else if powers.evaluate(factor).may_be_zero() {
                    return Ok(Err(precision / 2));
                }
            }
            if let Some(more) = lacking(&value, wanted) {
                return Ok(Err(more));
            }
            coordinates.push(sides(&value, bits));
        }
        Ok(Ok(coordinates))
    }

    fn split(&self, variable: usize, value: &Rational) -> Result<Split, Stop> {
        let (splits, key) = (
            || self.splits.lock().unwrap_or_else(PoisonError::into_inner),
            (variable, value.clone()),
        );
        if let Some(split) = splits().get(&key) {
            return Ok(split.clone());
        }
        let times = |values: &[Integer], factor: Integer| -> Vec<Integer> {
            values.iter().map(|value| value * &factor).collect()
        };
        let above = times(&self.whole.numerators[variable], value.denominator_ref().into());
        let difference = univariate::subtract(
            &Integers,
            above,
            &times(&self.whole.denominator, numerator(value)),
        );
        let split = Arc::new(
            common_part(self.polynomial, univariate::trimmed(difference), self.context)?
                .map(|own| Powers::exact(&own)),
        );
        splits().insert(key, split.clone());
        Ok(split)
    }
}
