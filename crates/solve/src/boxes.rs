//! From a representation over Q to a box around each solution.
//!
//! The precision of a root rises until the coordinates are accurate. A coordinate that is zero
//! never gets there, so one that looks like a simple fraction is tested exactly, by a GCD.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use eliminant_arith::big::traits::{One, SignificantBits};
use eliminant_arith::big::{numerator, simplest_between};
use eliminant_arith::{
    Ball, Balls, Context, Disk, Event, Field, Integer, Integers, Powers, Rational, Ring, Share,
    Stop, both, confirm,
};
use eliminant_euclid::roots::{self, Interval};
use eliminant_euclid::{Euclid, univariate};
use eliminant_poly::{Layout, Of, Order, Polynomial};

use crate::check::{any_meet, are_solutions};
use crate::point::{Coordinate, Point};
use crate::solved::{Representation, Solved};

/// Coordinates get at least this many bits, which shows fractions of about 50 bits in each part.
const LEAST_BITS: u64 = 128;
/// A fraction is tested if it is this many bits nearer than chance would have it.
const SURPRISE_BITS: u64 = 24;

fn exactly(value: Rational) -> Interval {
    Interval { low: value.clone(), high: value }
}

fn sides(value: &Ball, bits: u64) -> Coordinate {
    value.sides(bits).map(|[low, high]| Interval { low, high })
}

/// The leading bits that are certainly right; none of a value that may be zero.
fn accuracy(value: &Ball) -> f64 {
    if value.may_be_zero() { 0.0 } else { value.accuracy() - 1.0 }
}

fn exact_coordinate(value: Rational) -> Coordinate {
    [value, Rational::default()].map(exactly)
}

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

impl Solved {
    /// Over Q, the real solutions of `inputs` or all, in boxes whose sides are at most 2^−`bits` of
    /// their coordinates.
    pub fn boxes(
        &self,
        inputs: &[Of<Integers>],
        bits: u64,
        complex: bool,
        context: &Context,
    ) -> Result<Vec<Point>, Stop> {
        let (Some(representation), Some(degree)) = (&self.representation, self.count()?) else {
            return Ok(Vec::new());
        };
        let points = representation.points(bits, complex, context)?;
        confirm(are_solutions(inputs, &points, (degree as u64, complex), context)?, "the solutions")
            .map(|()| points)
    }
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
        context.report(Event::Stage("isolating the solutions"));
        let parts = self
            .parts
            .iter()
            .map(|(polynomial, multiplicity)| Part::new(self, polynomial, *multiplicity, context));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        context.report(Event::Stage("finding their coordinates"));
        loop {
            let mut points = Vec::new();
            for part in &parts {
                points.append(
                    &mut part
                        .real
                        .iter()
                        .share(1, |root| part.real_point(root, bits))
                        .collect::<Result<_, _>>()?,
                );
                if complex && part.real.len() + 1 < part.polynomial.len() {
                    points.extend(part.other_points(bits)?);
                }
            }
            if !any_meet(&points) {
                return Ok(points);
            }
            bits *= 2;
        }
    }

    /// The solution at a rational root.
    fn exact_coordinates(&self, root: &Rational) -> Vec<Coordinate> {
        let (above, below) = (numerator(root), Integer::from(root.denominator_ref()));
        let scales = univariate::powers(&Integers, &below, self.minimal.len());
        let value = |polynomial: &Vec<Integer>| {
            let terms = polynomial.iter().zip(scales.iter().rev());
            terms.rfold(Integer::default(), |sum, (value, scale)| sum * &above + value * scale)
        };
        let denominator = value(&self.denominator);
        self.numerators
            .iter()
            .map(|values| {
                exact_coordinate(Rational::from_integers_ref(&value(values), &denominator))
            })
            .collect()
    }
}

/// The factor of a part on which a coordinate has some value, and the rest.
type Split = Arc<[Vec<Integer>; 2]>;

/// The solutions of one multiplicity.
struct Part<'a> {
    whole: &'a Representation,
    polynomial: &'a [Integer],
    multiplicity: u32,
    /// The real roots; a rational one is a single point.
    real: Vec<Interval>,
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
        Ok(Self { whole, polynomial, multiplicity, real, splits: Mutex::default(), context })
    }

    fn real_point(&self, root: &Interval, bits: u64) -> Result<Point, Stop> {
        let (mut root, mut precision, zero) =
            (root.clone(), bits.max(LEAST_BITS) + 64, Rational::default());
        let mut coordinates = loop {
            root = roots::refine(self.polynomial, &root, precision, self.context)?;
            if root.low == root.high {
                break self.whole.exact_coordinates(&root.low);
            }
            let disk =
                Disk { centre: [root.low.clone(), zero.clone()], radius: &root.high - &root.low };
            let ball = Balls(precision).around(&disk);
            match self.coordinates(&ball, precision, bits)? {
                Ok(coordinates) => break coordinates,
                Err(more) => precision += more,
            }
        };
        coordinates.iter_mut().for_each(|[_, imaginary]| *imaginary = exactly(zero.clone()));
        Ok(Point { coordinates, is_real: true, multiplicity: self.multiplicity })
    }

    /// The solutions that are not real, which come in conjugate pairs.
    fn other_points(&self, bits: u64) -> Result<Vec<Point>, Stop> {
        let mut precision = bits.max(LEAST_BITS) + 64;
        loop {
            let disks = roots::complex_roots(self.polynomial, precision, self.context)?;
            let upper = disks.iter().filter(|disk| disk.centre[1] > 0u32);
            let found = upper
                .share(1, |disk| self.coordinates(&Balls(precision).around(disk), precision, bits));
            let found = found.collect::<Result<Vec<_>, Stop>>()?;
            if let Some(more) = found.iter().filter_map(|result| result.as_ref().err()).max() {
                precision += more;
                continue;
            }
            let mirrored = |[real, Interval { low, high }]: &Coordinate| {
                [real.clone(), Interval { low: -high, high: -low }]
            };
            let pairs = found
                .into_iter()
                .flatten()
                .flat_map(|coordinates| [coordinates.iter().map(mirrored).collect(), coordinates]);
            return Ok(pairs
                .map(|coordinates| Point {
                    coordinates,
                    is_real: false,
                    multiplicity: self.multiplicity,
                })
                .collect());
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
        let wanted = bits.max(LEAST_BITS) + 5;
        let lacking = |value: &Ball, wanted: u64| match accuracy(value) {
            ..=2.0 => Some(precision),
            accuracy => (accuracy < wanted as f64).then(|| wanted - accuracy as u64 + 32),
        };
        let powers = Powers::new(ball, self.whole.minimal.len(), precision);
        let denominator = powers.evaluate(&self.whole.denominator);
        if let Some(more) = lacking(&denominator, wanted + 16) {
            return Ok(Err(more));
        }
        let (balls, mut coordinates) = (Balls(wanted + 32), Vec::new());
        let inverse = balls.inverse(&denominator);
        for (variable, values) in self.whole.numerators.iter().enumerate() {
            let value = balls.multiply(&powers.evaluate(values), &inverse);
            if let Some(fraction) = suspect(&value, wanted) {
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
            // The ends of a side are three units apart, and a unit is up to four times the radius.
            coordinates.push(sides(&value, bits + 5));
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
        let split =
            Arc::new(common_part(self.polynomial, univariate::trimmed(difference), self.context)?);
        splits().insert(key, split.clone());
        Ok(split)
    }
}

/// The fraction that a value seems to be.
fn suspect(value: &Ball, bits: u64) -> Option<Rational> {
    let [real, imaginary] = sides(value, bits);
    if imaginary.low > 0u32 || imaginary.high < 0u32 {
        return None;
    }
    let simplest = simplest_between(&real.low, &real.high);
    let chance = (real.high - real.low)
        << (2 * simplest.denominator_ref().significant_bits() + SURPRISE_BITS);
    (simplest == 0u32 || chance < Rational::ONE).then_some(simplest)
}
