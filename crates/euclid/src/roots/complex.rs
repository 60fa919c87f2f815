//! All complex roots, by the iteration of Aberth, "Iteration methods for finding all zeros of a
//! polynomial simultaneously", from the starting points of Bini, "Numerical computation of
//! polynomial zeros by means of Aberth's method".
//!
//! The disk around any z with radius n·|f(z)/f′(z)| holds a root. So n such disks that do not meet
//! hold one each, however their centres were found.

use std::ops::{Add, Mul, Sub};

use eliminant_arith::big::traits::SignificantBits;
use eliminant_arith::{Context, Disk, Dyadic, Integer, Rational, Scaled, Stop, confirm};
use rayon::prelude::*;

use super::check::are_all_roots;

/// The searches for one result, each with twice the bits of the last.
const ATTEMPTS: u32 = 4;

#[derive(Clone, Copy)]
struct Complex(Scaled, Scaled);

impl Complex {
    const ZERO: Self = Self(Scaled::ZERO, Scaled::ZERO);

    fn abs(self) -> Scaled {
        (self.0 * self.0 + self.1 * self.1).sqrt()
    }

    fn inverse(self) -> Self {
        let norm = self.0 * self.0 + self.1 * self.1;
        Self(self.0 / norm, -self.1 / norm)
    }
}

impl Add for Complex {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Complex {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul for Complex {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0 - self.1 * other.1, self.0 * other.1 + self.1 * other.0)
    }
}

/// An exact point.
type Point = [Dyadic; 2];

fn rough(point: &Point) -> Complex {
    Complex(point[0].scaled(), point[1].scaled())
}

fn exact(value: Complex) -> Point {
    let shift = if value.abs() == Scaled::ZERO { 0 } else { 60 - value.abs().log2() as i64 };
    [value.0, value.1].map(|part| Dyadic { mantissa: part.round(shift), exponent: -shift })
}

fn difference(left: &Point, right: &Point) -> Point {
    [left[0].subtract(&right[0]), left[1].subtract(&right[1])]
}

#[derive(Clone)]
struct Guess {
    point: Point,
    near: Complex,
    /// The bits that it is evaluated with.
    precision: u64,
    /// The radius of a disk around it that holds a root.
    radius: Scaled,
}

impl Guess {
    /// `self` less `other`, to a small relative error.
    fn less(&self, other: &Self) -> Complex {
        let gap = self.near - other.near;
        let is_clear =
            gap.0.abs() + gap.1.abs() > (self.near.0.abs() + self.near.1.abs()) * 1e-9.into();
        if is_clear { gap } else { rough(&difference(&self.point, &other.point)) }
    }

    /// Newton's step, exactly enough for its precision, a certain radius, and whether the value
    /// is lost in rounding.
    fn newton(&self, polynomial: &[Integer], sizes: &[Scaled]) -> (Point, Scaled, bool) {
        let (size, count, precision) = (
            self.near.abs() * 1.000001.into(),
            Scaled::from(polynomial.len() as f64),
            self.precision,
        );
        let (mut value, mut slope) = (Point::default(), Point::default());
        let (mut value_reach, mut slope_reach) = (Scaled::ZERO, Scaled::ZERO);
        let horner = |[a, b]: &Point, [c, d]: [&Dyadic; 2]| {
            let [x, y] = &self.point;
            let real = c.subtract(&b.multiply(y).subtract(&a.multiply(x)));
            let imaginary =
                d.subtract(&Dyadic::default().subtract(&a.multiply(y)).subtract(&b.multiply(x)));
            [real.truncated(precision), imaginary.truncated(precision)]
        };
        for (coefficient, &magnitude) in polynomial.iter().zip(sizes).rev() {
            slope = horner(&slope, [&value[0], &value[1]]);
            value = horner(
                &value,
                [&Dyadic { mantissa: coefficient.clone(), exponent: 0 }, &Dyadic::default()],
            );
            (slope_reach, value_reach) =
                (slope_reach * size + value_reach, value_reach * size + magnitude);
        }
        // Each step errs by a relative 2^(1 − precision), which the usual bound for Horner's rule sums.
        let doubt = Scaled::new(8.0, -(precision as i64)) * count;
        let (above, below) =
            (rough(&value).abs() + doubt * value_reach, rough(&slope).abs() - doubt * slope_reach);
        let radius = count * above / if below > doubt * slope_reach { below } else { Scaled::ZERO };
        let ([a, b], [c, d]) = (&value, &slope);
        let negated = |value: Dyadic| Dyadic::default().subtract(&value);
        let norm = c.multiply(c).subtract(&negated(d.multiply(d)));
        let parts = [
            a.multiply(c).subtract(&negated(b.multiply(d))),
            b.multiply(c).subtract(&a.multiply(d)),
        ];
        let step = if norm.mantissa == 0u32 {
            exact(Complex(size * 1e-3.into(), size * 1e-3.into()))
        } else {
            parts.map(|part| part.divide(&norm, precision))
        };
        (step, radius, above < doubt * value_reach * 16.0.into())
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

/// Aberth's iteration in 53 bits, as far as they carry.
fn settle_roughly(
    polynomial: &[Integer],
    points: &mut [Complex],
    context: &Context,
) -> Result<(), Stop> {
    let coefficients: Vec<Scaled> =
        polynomial.iter().map(|value| Scaled::from_integer(value, 0)).collect();
    let mut active: Vec<usize> = (0..points.len()).collect();
    for _ in 0..200 {
        let mut still = Vec::new();
        for index in active {
            context.check()?;
            let (point, size) = (points[index], points[index].abs());
            let (value, slope, reach) = coefficients.iter().rfold(
                (Complex::ZERO, Complex::ZERO, Scaled::ZERO),
                |(value, slope, reach), &next| {
                    (
                        value * point + Complex(next, Scaled::ZERO),
                        slope * point + value,
                        reach * size + next.abs(),
                    )
                },
            );
            if value.abs() > reach * (1e-15 * coefficients.len() as f64).into() {
                let others = points.iter().enumerate().filter(|(other, _)| *other != index);
                let repulsion =
                    others.fold(Complex::ZERO, |sum, (_, &other)| sum + (point - other).inverse());
                let step = (slope * value.inverse() - repulsion).inverse();
                points[index] = if step.abs() < size * 1e6.into() { point - step } else { point };
                still.push(index);
            }
        }
        active = still;
    }
    Ok(())
}

/// The roots of a square-free polynomial, each alone in a disk whose radius is at most 2^−`bits` of
/// the centre. A disk has a real centre and a real root, or it does not meet the real line.
pub fn complex_roots(
    polynomial: &[Integer],
    bits: u64,
    context: &Context,
) -> Result<Vec<Disk>, Stop> {
    for attempt in 0..ATTEMPTS {
        let disks = search(polynomial, bits << attempt, context)?;
        if are_all_roots(polynomial, &disks, context)? {
            return Ok(disks);
        }
    }
    confirm(false, "the complex roots").map(|()| Vec::new())
}

fn search(polynomial: &[Integer], bits: u64, context: &Context) -> Result<Vec<Disk>, Stop> {
    let sizes: Vec<Scaled> =
        polynomial.iter().map(|value| Scaled::from_integer(value, 0).abs()).collect();
    let mut points = starting_points(&sizes);
    points.extend((polynomial[0] == 0u32).then_some(Complex::ZERO));
    settle_roughly(polynomial, &mut points, context)?;
    let guess = |near: Complex| Guess {
        point: exact(near),
        near: rough(&exact(near)),
        precision: 128,
        radius: Scaled::new(1.0, 1 << 40),
    };
    let mut guesses: Vec<Guess> = points.into_iter().map(guess).collect();
    let mut active: Vec<usize> = (0..guesses.len()).collect();
    while !active.is_empty() {
        let steps = active
            .par_iter()
            .map(|&index| context.check().map(|()| guesses[index].newton(polynomial, &sizes)));
        let steps = steps.collect::<Result<Vec<_>, Stop>>()?;
        active.iter().zip(&steps).for_each(|(&index, step)| guesses[index].radius = step.1);
        let mut still = Vec::new();
        for (index, (step, radius, is_noise)) in active.into_iter().zip(steps) {
            context.check()?;
            let gaps: Vec<Complex> = (0..guesses.len())
                .filter(|&other| other != index)
                .map(|other| guesses[index].less(&guesses[other]))
                .collect();
            let guess = &mut guesses[index];
            // A disk this small keeps clear of any other such disk, even when moved to the real line.
            let is_alone = gaps.iter().all(|gap| gap.abs() > radius * 16.0.into());
            if is_alone && radius <= guess.near.abs() * Scaled::new(0.1, -(bits as i64)) {
                continue;
            }
            still.push(index);
            guess.precision *= if is_noise { 2 } else { 1 };
            // Aberth's step is Newton's over 1 − newton·repulsion; the small difference is rough.
            let (newton, repulsion) =
                (rough(&step), gaps.iter().fold(Complex::ZERO, |sum, gap| sum + gap.inverse()));
            let pull = newton * repulsion;
            let extra = newton * pull * (Complex(1.0.into(), Scaled::ZERO) - pull).inverse();
            let moved = if extra.abs() < newton.abs() * 1e9.into() {
                difference(&difference(&guess.point, &step), &exact(extra))
            } else {
                difference(&guess.point, &step)
            };
            // Equal guesses would stay so.
            let is_stuck = gaps.iter().any(|gap| gap.abs() == Scaled::ZERO);
            let size =
                guess.near.abs() * Scaled::new(f64::from(is_stuck), -(guess.precision as i64) / 2);
            let moved = difference(&moved, &exact(Complex(size * 0.3.into(), size * 0.4.into())));
            guess.point = on_one_scale(moved, guess.precision);
            guess.near = rough(&guess.point);
        }
        active = if still.is_empty() { crowded(&guesses) } else { still };
    }
    Ok(guesses.into_iter().map(disk).collect())
}

/// The guesses that another has come near since they stopped.
fn crowded(guesses: &[Guess]) -> Vec<usize> {
    let is_crowded = |&index: &usize| {
        let (guess, mut others) =
            (&guesses[index], guesses[..index].iter().chain(&guesses[index + 1..]));
        others.any(|other| guess.less(other).abs() <= guess.radius * 16.0.into())
    };
    (0..guesses.len()).into_par_iter().filter(is_crowded).collect()
}

/// Keeps `precision` bits of the larger part, and as many places of the other.
fn on_one_scale(point: Point, precision: u64) -> Point {
    let top = |part: &Dyadic| {
        (part.mantissa != 0u32).then(|| part.exponent + part.mantissa.significant_bits() as i64)
    };
    let exponent = point.iter().filter_map(top).max().unwrap_or(0) - precision as i64;
    point.map(|part| Dyadic { mantissa: part.mantissa << (part.exponent - exponent), exponent })
}

/// A disk that is symmetric about the real line and has one root has a real root.
fn disk(guess: Guess) -> Disk {
    let is_real = guess.near.1.abs() <= guess.radius * 2.0.into();
    let rational = |part: &Dyadic| Rational::from(&part.mantissa) << part.exponent;
    let radius = rational(
        &exact(Complex(guess.radius * if is_real { 3.1 } else { 1.01 }.into(), Scaled::ZERO))[0],
    );
    Disk {
        centre: [
            rational(&guess.point[0]),
            if is_real { Rational::default() } else { rational(&guess.point[1]) },
        ],
        radius,
    }
}
