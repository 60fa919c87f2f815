//! All complex roots, by the iteration of Aberth, "Iteration methods for finding all zeros of a
//! polynomial simultaneously", from the starting points of Bini, "Numerical computation of
//! polynomial zeros by means of Aberth's method".
//!
//! The disk around any z with radius n·|f(z)/f′(z)| holds a root. So n such disks that do not meet
//! hold one each, however their centres were found.

use std::ops::{Add, Div, Mul, Neg, Sub};

use eliminant_arith::{
    Ball, Balls, Context, Disk, Field, Integer, Integers, Powers, Rational, Ring, Scaled, Share,
    Stop, confirm,
};

use super::check::are_all_roots;
use crate::univariate::{derivative, reversed};

/// The searches for one result, each with twice the bits of the last.
const ATTEMPTS: u32 = 4;
/// Doubles serve while the sizes of the coefficients are within this many bits of each other.
const DOUBLE_RANGE: i64 = 300;

/// A double, or one with an exponent of its own.
trait Real:
    Copy
    + PartialOrd
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    fn of(value: Scaled) -> Self;
    fn scaled(self) -> Scaled;
}

impl Real for f64 {
    fn of(value: Scaled) -> Self {
        value.to_f64()
    }

    fn scaled(self) -> Scaled {
        self.into()
    }
}

impl Real for Scaled {
    fn of(value: Scaled) -> Self {
        value
    }

    fn scaled(self) -> Scaled {
        self
    }
}

#[derive(Clone, Copy)]
struct Complex<R = Scaled>(R, R);

impl<R: Real> Complex<R> {
    fn real(value: f64) -> Self {
        Self(value.into(), 0.0.into())
    }

    fn norm(self) -> R {
        self.0 * self.0 + self.1 * self.1
    }

    fn abs(self) -> Scaled {
        Complex(self.0.scaled(), self.1.scaled()).norm().sqrt()
    }

    fn inverse(self) -> Self {
        let factor = R::from(1.0) / self.norm();
        Self(self.0 * factor, -self.1 * factor)
    }
}

impl<R: Real> Add for Complex<R> {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<R: Real> Sub for Complex<R> {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl<R: Real> Mul for Complex<R> {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

fn rough(point: &Ball) -> Complex {
    let [real, imaginary] = point.parts();
    Complex(real, imaginary)
}

#[derive(Clone)]
struct Guess {
    /// It has no radius.
    point: Ball,
    near: Complex,
    /// The bits that it is evaluated with.
    precision: u64,
    /// The radius of a disk around it that holds a root.
    radius: Scaled,
}

impl Guess {
    fn new(point: Ball, precision: u64) -> Self {
        let point = point.with_radius(Scaled::ZERO);
        Self { near: rough(&point), point, precision, radius: Scaled::new(1.0, 1 << 40) }
    }

    /// `self` less `other`, to a small relative error.
    fn less(&self, other: &Self) -> Complex {
        let gap = self.near - other.near;
        let is_clear = gap.0.exponent().max(gap.1.exponent()) > self.point.size().exponent() - 30;
        let balls = Balls(self.precision.max(other.precision) + 64);
        if is_clear { gap } else { rough(&balls.subtract(&self.point, &other.point)) }
    }

    /// Newton's step, a certain radius, and whether the value is lost in rounding.
    fn newton(&self, both: &[Vec<Ball>; 2]) -> (Ball, Scaled, bool) {
        let (count, balls) = (both[0].len(), Balls(self.precision));
        let powers = Powers::new(&self.point, 2 * count, self.precision);
        let [value, slope] = both.each_ref().map(|own| powers.evaluate(own));
        let is_noise = value.size() < value.radius() * 16.0.into();
        if slope.may_be_zero() {
            let nudge = self.point.size() * Scaled::new(1.0, -(self.precision as i64) / 2);
            return (Ball::point([nudge; 2]), Scaled::new(1.0, 1 << 40), true);
        }
        let radius = Scaled::from(count as f64) * value.reach() / (slope.size() - slope.radius());
        let [value, slope] = [value, slope].map(|own| own.with_radius(Scaled::ZERO));
        (balls.multiply(&value, &balls.inverse(&slope)), radius, is_noise)
    }
}

/// Points on circles whose radii are the slopes of the upper hull of the coefficients' sizes.
fn starting_points(sizes: &[Scaled]) -> Vec<Complex> {
    let mut hull: Vec<(f64, f64)> = Vec::new();
    for next in sizes
        .iter()
        .enumerate()
        .filter(|(_, size)| **size != Scaled::ZERO)
        .map(|(degree, size)| (degree as f64, size.log2()))
    {
        while matches!(hull[..], [.., a, b] if (b.1 - a.1) * (next.0 - a.0) <= (next.1 - a.1) * (b.0 - a.0))
        {
            hull.pop();
        }
        hull.push(next);
    }
    let circle = |edge: &[(f64, f64)]| {
        let (count, offset) = (edge[1].0 - edge[0].0, 0.7 + edge[0].0 * 2.4);
        let radius = Scaled::exp2((edge[0].1 - edge[1].1) / count);
        let angles = (0..count as usize)
            .map(move |index| std::f64::consts::TAU * index as f64 / count + offset);
        angles.map(move |angle| Complex(radius * angle.cos().into(), radius * angle.sin().into()))
    };
    hull.windows(2).flat_map(circle).collect()
}

/// Aberth's iteration in 53 bits, as far as they carry. Outside the unit circle it evaluates the reverse
/// polynomial, so that no power overflows.
fn settle_roughly<R: Real>(
    coefficients: &[Scaled],
    starts: Vec<Complex>,
    context: &Context,
) -> Result<Vec<Complex>, Stop> {
    let terms: Vec<[R; 2]> = coefficients.iter().map(|own| [*own, own.abs()].map(R::of)).collect();
    let (backwards, degree) = (reversed(&terms), Complex::real(terms.len() as f64 - 1.0));
    let mut points: Vec<_> =
        starts.into_iter().map(|own| Complex(R::of(own.0), R::of(own.1))).collect();
    let (mut active, zero) = (Vec::from_iter(0..points.len()), Complex::real(0.0));
    for _ in 0..200 {
        let mut still = Vec::new();
        for index in active {
            context.check()?;
            let (point, is_outside) = (points[index], points[index].norm() > 1.0.into());
            let (place, terms) =
                if is_outside { (point.inverse(), &backwards) } else { (point, &terms) };
            let size = R::of(place.abs());
            let (value, slope, reach) =
                terms.iter().rfold((zero, zero, zero.0), |(value, slope, reach), next| {
                    (
                        value * place + Complex(next[0], zero.0),
                        slope * place + value,
                        reach * size + next[1],
                    )
                });
            if value.abs() > reach.scaled() * (1e-15 * terms.len() as f64).into() {
                let others = points[..index].iter().chain(&points[index + 1..]);
                let repulsion = others.fold(zero, |sum, &other| sum + (point - other).inverse());
                let ratio = slope * value.inverse();
                let ratio = if is_outside { place * (degree - place * ratio) } else { ratio };
                let step = (ratio - repulsion).inverse();
                points[index] =
                    if step.norm() < point.norm() * 1e12.into() { point - step } else { point };
                still.push(index);
            }
        }
        active = still;
    }
    Ok(points.into_iter().map(|own| Complex(own.0.scaled(), own.1.scaled())).collect())
}

fn first_guesses(polynomial: &[Integer], context: &Context) -> Result<Vec<Guess>, Stop> {
    let exponents = polynomial
        .iter()
        .filter(|own| **own != 0u32)
        .map(|own| Scaled::from_integer(own, 0).exponent());
    let (least, most) = (exponents.clone().min().unwrap_or(0), exponents.max().unwrap_or(0));
    let coefficients: Vec<_> =
        polynomial.iter().map(|value| Scaled::from_integer(value, -most)).collect();
    let mut points = starting_points(&coefficients);
    points.extend((polynomial[0] == 0u32).then_some(Complex::real(0.0)));
    let settle =
        if most - least <= DOUBLE_RANGE { settle_roughly::<f64> } else { settle_roughly::<Scaled> };
    Ok(settle(&coefficients, points, context)?
        .into_iter()
        .map(|own| Guess::new(Ball::point([own.0, own.1]), 120))
        .collect())
}

/// The roots of a square-free polynomial, each alone in a disk whose radius is at most 2^−`bits` of
/// the centre. A disk has a real centre and a real root, or it does not meet the real line.
pub fn complex_roots(
    polynomial: &[Integer],
    bits: u64,
    context: &Context,
) -> Result<Vec<Disk>, Stop> {
    refine_complex(polynomial, &[], bits, context)
}

/// The same, from an earlier result if there is one.
pub fn refine_complex(
    polynomial: &[Integer],
    earlier: &[Disk],
    bits: u64,
    context: &Context,
) -> Result<Vec<Disk>, Stop> {
    for attempt in 0..ATTEMPTS {
        let guesses = match attempt == 0 && !earlier.is_empty() {
            true => {
                earlier.iter().map(|disk| Guess::new(Balls(bits).around(disk), bits + 64)).collect()
            }
            false => first_guesses(polynomial, context)?,
        };
        let disks = search(polynomial, guesses, bits << attempt, context)?;
        if are_all_roots(polynomial, &disks, context)? {
            return Ok(disks);
        }
    }
    confirm(false, "the complex roots").map(|()| Vec::new())
}

fn search(
    polynomial: &[Integer],
    mut guesses: Vec<Guess>,
    bits: u64,
    context: &Context,
) -> Result<Vec<Disk>, Stop> {
    let both = [polynomial, &derivative(&Integers, polynomial)].map(Powers::exact);
    let mut active: Vec<usize> = (0..guesses.len()).collect();
    while !active.is_empty() {
        let steps =
            active.iter().share(4, |&index| context.check().map(|()| guesses[index].newton(&both)));
        let steps = steps.collect::<Result<Vec<_>, Stop>>()?;
        active.iter().zip(&steps).for_each(|(&index, step)| guesses[index].radius = step.1);
        let mut still = Vec::new();
        for (index, (step, radius, is_noise)) in active.into_iter().zip(steps) {
            context.check()?;
            if radius <= guesses[index].point.size() * Scaled::new(0.1, -(bits as i64))
                && is_alone(&guesses, index)
            {
                continue;
            }
            still.push(index);
            // Aberth's step is Newton's over 1 − newton·repulsion; the small difference is rough.
            let (mut repulsion, mut is_stuck) = (Complex::real(0.0), false);
            for gap in gaps(&guesses, index) {
                is_stuck |= gap.0 == Scaled::ZERO && gap.1 == Scaled::ZERO;
                repulsion = repulsion + gap.inverse();
            }
            let (guess, newton) = (&guesses[index], rough(&step));
            let (pull, precision) = (newton * repulsion, guess.precision << u32::from(is_noise));
            let mut extra = newton * pull * (Complex::real(1.0) - pull).inverse();
            if is_stuck || extra.abs() >= newton.abs() * 1e9.into() {
                // Equal guesses would stay so.
                let size =
                    guess.point.size() * Scaled::new(f64::from(is_stuck), -(precision as i64) / 2);
                extra = Complex(size * 0.3.into(), size * 0.4.into());
            }
            let balls = Balls(precision);
            let step = balls.add(&step, &Ball::point([extra.0, extra.1]));
            guesses[index] =
                Guess { radius, ..Guess::new(balls.subtract(&guess.point, &step), precision) };
        }
        // Another may have come near one that has stopped.
        let crowded =
            || (0..guesses.len()).share(64, |index| (!is_alone(&guesses, index)).then_some(index));
        active = if still.is_empty() { crowded().flatten().collect() } else { still };
    }
    Ok(guesses.into_iter().map(disk).collect())
}

fn gaps(guesses: &[Guess], index: usize) -> impl Iterator<Item = Complex> {
    guesses[..index]
        .iter()
        .chain(&guesses[index + 1..])
        .map(move |other| guesses[index].less(other))
}

/// A disk this small keeps clear of any other such disk, even when moved to the real line.
fn is_alone(guesses: &[Guess], index: usize) -> bool {
    let reach = guesses[index].radius.exponent() + 5;
    gaps(guesses, index).all(|gap| gap.0.exponent().max(gap.1.exponent()) >= reach)
}

/// A disk that is symmetric about the real line and has one root has a real root.
fn disk(guess: Guess) -> Disk {
    let is_real = guess.near.1.abs() <= guess.radius * 2.0.into();
    let [radius, _] =
        Ball::point([guess.radius * if is_real { 3.1 } else { 1.01 }.into(), Scaled::ZERO])
            .centre();
    let [real, imaginary] = guess.point.centre();
    Disk { centre: [real, if is_real { Rational::default() } else { imaginary }], radius }
}
