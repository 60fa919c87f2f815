//! A small generator for the field of a factor, and a multiple of the factor with small coefficients.
//!
//! As in Cohen and Diaz y Diaz, "A polynomial reduction algorithm", the generator is a short vector of
//! an order. That order needs no factoring of a discriminant here: by Gauss's lemma, a combination of
//! the factor's coefficients times a combination of the cofactor's is an algebraic integer.
//!
//! A number is held as its values at all roots. Nothing here depends on the seed.

use eliminant_arith::big::traits::{Abs, DivExact, One, SignificantBits};
use eliminant_arith::big::{content, height};
use eliminant_arith::{Arrange, Context, Field, Integer, Integers, Random, Ring, Scaled, Stop};
use eliminant_euclid::roots::complex_roots;
use eliminant_euclid::univariate::{evaluate, leading, powers};
use eliminant_lattice::{Rows, dot, reduce_roughly};

use super::relations::Conjugates;
use crate::hensel::Monic;
use eliminant_arith::{Ball, BallSum, Balls};

/// Random members beyond the rank, after which they span nearly the whole of their module.
const SPARE_MEMBERS: usize = 8;
/// The coefficients by which the multiples of the factor are compared.
const SAMPLES: usize = 8;
/// The short multipliers that are compared.
const MULTIPLIERS: usize = 5;
/// Up to this degree, sums of short vectors are cheap enough to be tried as generators too.
const LOW_DEGREE: usize = 4;
/// With exact input only close roots need a second attempt, and each has twice the precision.
const ATTEMPTS: u32 = 4;

type Values = Vec<Ball>;

/// A factor whose coefficients are polynomials in a root of `minimal`.
pub struct Presented {
    pub minimal: Vec<Integer>,
    pub coefficients: Rows,
}

impl Presented {
    pub fn bits(&self) -> u64 {
        bits_of(self.coefficients.iter().flatten().chain(&self.minimal))
    }
}

fn bits_of<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> u64 {
    numbers
        .into_iter()
        .map(|number| number.significant_bits() + 2 * u64::from(*number != 0u32))
        .sum()
}

/// The roots of a square-free polynomial q. An algebraic integer times q′ is a polynomial with whole
/// coefficients in the root, which are its *coordinates*.
struct Roots {
    balls: Balls,
    powers: Vec<Values>,
    /// For each root, q over t less that root.
    quotients: Vec<Values>,
    /// The values of 1/q′.
    weights: Values,
}

impl Roots {
    fn new(balls: Balls, polynomial: &[Integer], roots: &[Ball]) -> Self {
        let image: Values = polynomial.iter().map(|value| balls.integer(value)).collect();
        let quotient = |root: &Ball| {
            let [_, quotient] =
                Monic::new(&balls, &[balls.negate(root), balls.one()]).divide(image.clone());
            quotient
        };
        let quotients: Vec<Values> = roots.iter().map(quotient).collect();
        let weights = roots
            .iter()
            .zip(&quotients)
            .map(|(root, quotient)| balls.inverse(&evaluate(&balls, quotient, root)))
            .collect();
        Self {
            balls,
            powers: roots.iter().map(|root| powers(&balls, root, roots.len())).collect(),
            quotients,
            weights,
        }
    }

    fn sum<'a>(&self, pairs: impl Iterator<Item = (&'a Ball, &'a Ball)>) -> Ball {
        let mut sum = BallSum::default();
        pairs.for_each(|(left, right)| self.balls.accumulate(&mut sum, left, right));
        self.balls.take(&mut sum)
    }

    fn times(&self, left: &[Ball], right: &[Ball]) -> Values {
        left.iter().zip(right).map(|(left, right)| self.balls.multiply(left, right)).collect()
    }

    fn constant(&self, value: Ball) -> Values {
        vec![value; self.weights.len()]
    }

    fn norm(&self, values: &[Ball]) -> Ball {
        values.iter().fold(self.balls.one(), |product, value| self.balls.multiply(&product, value))
    }

    fn values(&self, coordinates: &[Integer]) -> Values {
        let coordinates: Values =
            coordinates.iter().map(|value| self.balls.integer(value)).collect();
        let sums: Values =
            self.powers.iter().map(|powers| self.sum(powers.iter().zip(&coordinates))).collect();
        self.times(&sums, &self.weights)
    }

    fn coordinates(&self, values: &[Ball]) -> Option<Vec<Integer>> {
        let coordinate = |power: usize| {
            self.sum(values.iter().zip(self.quotients.iter().map(|quotient| &quotient[power])))
                .integer()
        };
        (0..values.len()).map(coordinate).collect()
    }

    /// A reduced basis of the module of some algebraic integers, with the values at each root
    /// scaled by 2 to its shift.
    fn reduced(
        &self,
        members: &[Values],
        shifts: &[i64],
        context: &Context,
    ) -> Result<Option<Vec<Values>>, Stop> {
        let Some(rows) = members.iter().map(|member| self.coordinates(member)).collect() else {
            return Ok(None);
        };
        let mut rows = reduce_roughly(rows, context)?;
        rows.retain(|row| height(row) > 0);
        let values: Vec<_> = rows.iter().map(|row| self.values(row)).collect();
        // The values must outweigh the coordinates, which only record the steps.
        let largest =
            values.iter().flatten().map(|value| value.size().exponent()).fold(0, i64::max);
        let shift = height(rows.iter().flatten()) as i64 + largest + 24;
        for (row, values) in rows.iter_mut().zip(values) {
            row.extend(
                values.iter().zip(shifts).flat_map(|(value, own)| value.rounded(shift + own)),
            );
        }
        Ok(Some(
            reduce_roughly(rows, context)?
                .iter()
                .map(|row| self.values(&row[..shifts.len()]))
                .collect(),
        ))
    }

    /// The monic polynomial with these roots, if they are distinct.
    fn polynomial_of(&self, values: &[Ball]) -> Option<Vec<Integer>> {
        let balls = &self.balls;
        if values[1..].iter().any(|value| balls.subtract(value, &values[0]).may_be_zero()) {
            return None;
        }
        let product = values.iter().fold(vec![balls.one()], |product, value| {
            balls.convolve(&product, &[balls.negate(value), balls.one()])
        });
        product.iter().map(Ball::integer).collect()
    }

    /// Generators among the basis, or else among its combinations; the shortest polynomials first.
    fn generators(&self, basis: &[Values]) -> Vec<(Vec<Integer>, Values)> {
        let (count, mut random) = (basis.len(), Random::with_seed(0));
        let unit =
            |index: usize| (0..count).map(|other| i64::from(other == index)).collect::<Vec<_>>();
        let mut factors: Vec<_> = (0..count).map(unit).collect();
        for (first, second) in (1..count)
            .flat_map(|first| (0..first).map(move |second| (first, second)))
            .filter(|_| count <= LOW_DEGREE)
        {
            factors.extend([1, -1].map(|sign| {
                unit(first)
                    .into_iter()
                    .zip(unit(second))
                    .map(|(first, second)| first + sign * second)
                    .collect()
            }));
        }
        for step in 0..4 * count {
            let candidates = factors.iter().filter_map(|factors| {
                let factors: Values =
                    factors.iter().map(|&factor| self.balls.integer(&factor.into())).collect();
                let values: Values = (0..count)
                    .map(|root| self.sum(basis.iter().map(|member| &member[root]).zip(&factors)))
                    .collect();
                Some(self.signed(self.polynomial_of(&values)?, values))
            });
            let mut candidates: Vec<_> = candidates.collect();
            if !candidates.is_empty() {
                candidates.arrange_by_key(|(polynomial, _)| {
                    (bits_of(polynomial), polynomial.iter().rev().map(Abs::abs).collect::<Vec<_>>())
                });
                return candidates;
            }
            factors.iter_mut().for_each(|factors| {
                factors[random.usize(..count.min(step + 3))] += if random.bool() { 1 } else { -1 }
            });
        }
        Vec::new()
    }

    /// Of a number and its opposite, the one whose polynomial starts with more plus signs.
    fn signed(&self, mut polynomial: Vec<Integer>, values: Values) -> (Vec<Integer>, Values) {
        let first = polynomial.iter().rev().skip(1).step_by(2).find(|value| **value != 0u32);
        if first.is_none_or(|value| *value > 0) {
            return (polynomial, values);
        }
        polynomial.iter_mut().rev().skip(1).step_by(2).for_each(|value| *value = -&*value);
        (polynomial, values.iter().map(|value| self.balls.negate(value)).collect())
    }
}

/// The factor in a small generator; `None` if the coefficients are not those of a factor.
pub fn present(conjugates: &Conjugates, context: &Context) -> Result<Option<Presented>, Stop> {
    let Conjugates { minimal, numerators, .. } = conjugates;
    if !crate::factor::is_separable(
        &eliminant_arith::Domain::image_field(&Integers, &mut context.random(1)),
        minimal,
        context,
    )? {
        return Ok(None);
    }
    let bits =
        5 * height(numerators.iter().flatten().chain(minimal)) + 24 * minimal.len() as u64 + 64;
    for attempt in 0..ATTEMPTS {
        let balls = Balls(bits << attempt);
        let roots: Values = complex_roots(minimal, balls.0, context)?
            .iter()
            .map(|disk| balls.around(disk))
            .collect();
        if let Some(presented) = at_roots(conjugates, &Roots::new(balls, minimal, &roots), context)?
        {
            return Ok(Some(presented));
        }
    }
    Ok(None)
}

fn at_roots(
    Conjugates { minimal, lead, numerators }: &Conjugates,
    roots: &Roots,
    context: &Context,
) -> Result<Option<Presented>, Stop> {
    let (balls, count, mut random) = (&roots.balls, minimal.len() - 1, Random::with_seed(0));
    let scale = roots.constant(balls.inverse(&balls.integer(&lead.div_exact(leading(minimal)))));
    let coefficient = |numerator: &[Integer]| roots.times(&roots.values(numerator), &scale);
    let columns: Rows =
        (0..count).map(|power| numerators.iter().map(|row| row[power].clone()).collect()).collect();
    let reach = 1 + (2 * count / numerators.len()) as i64;
    let combinations = std::iter::repeat_with(|| {
        let factors: Vec<Integer> =
            numerators.iter().map(|_| random.i64(-reach..=reach).into()).collect();
        columns.iter().map(|column| dot(column, &factors)).collect::<Vec<_>>()
    });
    let own: Vec<Values> = combinations
        .filter(|sum| height(sum) > 0)
        .take(count + SPARE_MEMBERS)
        .map(|sum| coefficient(&sum))
        .collect();
    // The product of a combination over all other conjugates is one of the cofactor's.
    let complement = |values: &Values| {
        let norm = balls.multiply(&roots.norm(values), &balls.integer(lead));
        values.iter().map(|value| balls.multiply(&norm, &balls.inverse(value))).collect()
    };
    let complements: Vec<Values> = own.iter().map(complement).collect();
    let mut integers = vec![roots.constant(balls.one())];
    integers.extend(
        own.iter().cycle().skip(1).zip(&complements).map(|(left, right)| roots.times(left, right)),
    );
    integers.extend(
        (0..count - 1)
            .map(|power| roots.quotients.iter().map(|quotient| quotient[power].clone()).collect()),
    );
    let size = |root: usize| {
        own.iter().fold(Scaled::ZERO, |sum, values| sum + values[root].size()).exponent()
    };
    let Some(order) =
        roots.reduced(&integers, &vec![0; count], context)?.filter(|order| order.len() == count)
    else {
        return Ok(None);
    };
    let Some(multipliers) =
        roots.reduced(&complements, &(0..count).map(size).collect::<Vec<_>>(), context)?
    else {
        return Ok(None);
    };
    // The first two make the leading coefficient rational, and the last one.
    let last = complement(&coefficient(&numerators[numerators.len() - 1]));
    let scales = [roots.constant(balls.integer(lead)), last]
        .into_iter()
        .chain(multipliers.into_iter().take(MULTIPLIERS));
    let scales: Vec<_> = scales.map(|multiplier| roots.times(&multiplier, &scale)).collect();
    let mut all: Vec<_> =
        numerators.iter().take(SAMPLES).map(|numerator| roots.values(numerator)).collect();
    let mut best: Option<(u64, Powers, &Values)> = None;
    for (polynomial, generator) in
        roots.generators(&order).into_iter().take(if count <= LOW_DEGREE { count } else { 1 })
    {
        let Some(powers) = Powers::new(*balls, polynomial, &generator) else { return Ok(None) };
        let sizes =
            scales.iter().filter_map(|scale| Some((powers.written(&all, scale)?.bits(), scale)));
        if let Some((bits, scale)) = sizes
            .min_by_key(|(bits, _)| *bits)
            .filter(|(bits, _)| best.as_ref().is_none_or(|best| *bits < best.0))
        {
            best = Some((bits, powers, scale));
        }
    }
    all.extend(numerators.iter().skip(SAMPLES).map(|numerator| roots.values(numerator)));
    Ok(best.and_then(|(_, powers, scale)| powers.written(&all, scale)))
}

/// The plain powers of a generator, as a basis of the field.
struct Powers {
    minimal: Vec<Integer>,
    roots: Roots,
    /// The discriminant over the derivative, which is whole and turns coordinates into powers.
    conversion: Values,
}

impl Powers {
    fn new(balls: Balls, minimal: Vec<Integer>, generator: &[Ball]) -> Option<Self> {
        let roots = Roots::new(balls, &minimal, generator);
        let discriminant = balls.inverse(&roots.norm(&roots.weights)).integer()?.abs();
        let conversion = roots.times(&roots.weights, &roots.constant(balls.integer(&discriminant)));
        Some(Self { minimal, roots, conversion })
    }

    /// A primitive multiple of numbers that `scale` makes algebraic integers.
    fn written(&self, numbers: &[Values], scale: &[Ball]) -> Option<Presented> {
        let (roots, scale) = (&self.roots, self.roots.times(scale, &self.conversion));
        let mut coefficients: Rows = numbers
            .iter()
            .map(|values| roots.coordinates(&roots.times(values, &scale)))
            .collect::<Option<_>>()?;
        let common = Integer::from(content(coefficients.iter().flatten())).max(Integer::ONE);
        coefficients.iter_mut().flatten().for_each(|value| *value = (&*value).div_exact(&common));
        Some(Presented { minimal: self.minimal.clone(), coefficients })
    }
}
