//! Factors in one variable over Z: modulo a prime, lifted, and recombined by a lattice.

use eliminant_arith::big::traits::{DivExact, DivisibleBy, Gcd, SignificantBits};
use eliminant_arith::big::{height, residue};
use eliminant_arith::{
    Arrange, BigField, Context, Integer, Integers, Natural, Random, Ring, Share, Stop, WordField,
    is_prime,
};

use super::bivariate::borrowed;
use super::cyclotomic;
use super::hensel::Lifting;
use super::knapsack::{Knapsack, coefficient_bits, sizes};
use crate::domain::Euclidean;
use crate::gcd::stride;
use crate::univariate::images;
use crate::univariate::{
    derivative, distinct_degrees, equal_degree, is_squarefree, leading, monic, product, resized,
    reversed, scaled, series_product, series_quotient,
};

/// The primes whose factorizations are compared.
const PRIMES_TRIED: usize = 3;
/// A condition with fewer bits is not worth a reduction.
const LEAST_ROOM: u64 = 8;

type Dense = Vec<Integer>;
/// A prime field, and the factors over it.
type Local = (WordField, Vec<Vec<u64>>);

fn primitive(polynomial: Dense) -> Dense {
    let content = Integer::from_sign_and_abs(
        *leading(&polynomial) > 0,
        eliminant_arith::big::content(&polynomial),
    );
    polynomial.into_iter().map(|value| value.div_exact(&content)).collect()
}

/// Eisenstein's criterion at the small primes, for a primitive polynomial or its reverse.
fn is_eisenstein(polynomial: &[Integer]) -> bool {
    let last = polynomial.len() - 1;
    [(&polynomial[..last], 0), (&polynomial[1..], last)].into_iter().any(|(others, end)| {
        let common = Integer::from(eliminant_arith::big::content(others));
        let holds = |prime: u64| {
            residue(&common, prime) == 0 && residue(&polynomial[end], prime * prime) != 0
        };
        common != 1u32 && (2..1000).any(|prime| holds(prime) && is_prime(&prime.into()))
    })
}

/// The primitive irreducible factors of a square-free polynomial of positive degree.
pub fn over_integers(
    polynomial: Dense,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Dense>, Stop> {
    let mut polynomial = primitive(polynomial);
    if polynomial.len() == 2 || is_eisenstein(&polynomial) {
        return Ok(vec![polynomial]);
    } else if polynomial[0] == 0u32 {
        let variable = vec![polynomial.remove(0), Integer::from(1)];
        return Ok([vec![variable], over_integers(polynomial, random, context)?].concat());
    } else if let Some(factors) = cyclotomic::factors(&polynomial, context)? {
        return Ok(factors.into_iter().map(primitive).collect());
    }
    // A polynomial in a power of x splits cheaply as one in that power first.
    let step =
        stride((0..polynomial.len() as u32).filter(|&degree| polynomial[degree as usize] != 0u32))
            as usize;
    let Some(step) = (2..=step).find(|prime| step.is_multiple_of(*prime)) else {
        return by_lifting(&polynomial, random, context);
    };
    let mut factors = Vec::new();
    for part in over_integers(polynomial.into_iter().step_by(step).collect(), random, context)? {
        let mut inflated = vec![Integer::default(); (part.len() - 1) * step + 1];
        inflated.iter_mut().step_by(step).zip(part).for_each(|(place, value)| *place = value);
        factors.extend(by_lifting(&inflated, random, context)?);
    }
    Ok(factors)
}

/// A prime with few factors, and those; `None` if their degrees show that there is only one.
fn local_factors(
    polynomial: &[Integer],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Local>, Stop> {
    let (degree, mut tried) = (polynomial.len() - 1, Vec::new());
    let mut possible = vec![true; degree + 1];
    for prime in (3u64..).filter(|&prime| is_prime(&prime.into())).skip(degree.ilog2() as usize) {
        let field = WordField::new(prime);
        let image = images(&field, polynomial);
        if *leading(&image) == 0 || !is_squarefree(&field, &image, context)? {
            continue;
        }
        let parts = distinct_degrees(&field, &monic(&field, image), context)?;
        let degrees =
            parts.iter().flat_map(|part| vec![part.degree; (part.product.len() - 1) / part.degree]);
        let (mut sums, mut count) = (vec![false; degree + 1], 0);
        sums[0] = true;
        for step in degrees {
            (step..=degree).rev().for_each(|sum| sums[sum] |= sums[sum - step]);
            count += 1;
        }
        possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
        if !possible[1..degree].contains(&true) {
            return Ok(None);
        }
        tried.push((count, field, parts));
        if tried.len() == PRIMES_TRIED || count <= 2 * degree.ilog2() && degree > 100 {
            break;
        }
    }
    let (_, field, parts) =
        tried.into_iter().min_by_key(|trial| trial.0).expect("a prime was tried");
    let factors = parts.into_iter().map(|part| equal_degree(&field, part, random, context));
    let mut factors = factors.collect::<Result<Vec<_>, Stop>>()?.concat();
    factors.arrange_by_key(Vec::len);
    Ok(Some((field, factors)))
}

fn by_lifting(
    polynomial: &[Integer],
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Dense>, Stop> {
    let Some((field, factors)) = local_factors(polynomial, random, context)? else {
        return Ok(vec![polynomial.to_vec()]);
    };
    let (mut lifting, mut knapsack) =
        (Lifting::new(polynomial, &field, &factors, context)?, Knapsack::new(factors.len()));
    let (degree, sizes) = (polynomial.len() - 1, sizes(polynomial));
    let least = coefficient_bits(&sizes, 0).min(coefficient_bits(&sizes, degree.saturating_sub(2)));
    // Factors seldom have longer coefficients than this, even times the leading one.
    let likely =
        (height(polynomial) / 2 + leading(polynomial).significant_bits() / 2) as f64 + 16.0;
    let mut bits = least.max(0.0) + (knapsack.appetite() + 2 * factors.len() as u64) as f64;
    for round in 0.. {
        lifting.reach((bits / (field.prime() as f64).log2()).ceil() as u64, context)?;
        let (ring, mut tested) = (lifting.ring(), 0);
        let mut settle = |knapsack: &Knapsack| match knapsack.partition() {
            Some(groups) if std::mem::replace(&mut tested, groups.len()) != groups.len() => {
                true_factors(polynomial, &lifting, &groups, context)
            }
            _ => Ok(None),
        };
        if let Some(factors) = settle(&knapsack)? {
            return Ok(factors);
        }
        let (columns, mut idle) =
            (conditions(polynomial, &lifting, &sizes, (8 + factors.len()) << round.min(20)), 0);
        for (mut room, mut values) in columns {
            while room >= LEAST_ROOM {
                let taken = room.min(knapsack.appetite());
                if !knapsack.add(&values, ring.modulus(), taken, context)? {
                    idle += 1;
                    break;
                }
                if let Some(factors) = settle(&knapsack)? {
                    return Ok(factors);
                }
                values.iter_mut().for_each(|value| *value = (&*value << taken) % ring.modulus());
                room -= taken;
            }
        }
        bits = if idle > 0 && tested > 0 && bits < likely {
            likely.max(1.2 * bits)
        } else {
            2.0 * bits
        };
    }
    unreachable!("the rounds do not end")
}

/// For up to `count` coefficients at each end of f·g′/g: by how many bits the modulus exceeds their
/// bound, and their values for each local factor g. The best come first.
fn conditions(
    polynomial: &[Integer],
    lifting: &Lifting,
    sizes: &[f64],
    count: usize,
) -> Vec<(u64, Vec<Natural>)> {
    let (ring, (whole, factors), degree) =
        (lifting.ring(), lifting.factors(), polynomial.len() - 1);
    let (lead, bits) =
        (ring.integer(leading(polynomial)), ring.modulus().significant_bits() as f64 - 1.0);
    let room = |index: usize| (index, (bits - coefficient_bits(sizes, index)) as u64);
    let ends = (0..degree - 1).filter(|&index| index < count || index + count >= degree);
    let wanted: Vec<_> = ends.map(room).filter(|&(_, room)| room >= LEAST_ROOM).collect();
    // Each end is a quotient of short series; at the low end, only if the divisor starts with a unit.
    let has_low_end = (&whole[0]).gcd(ring.modulus()) == 1u32;
    let (low, high) =
        wanted.split_at(wanted.partition_point(|&(index, _)| has_low_end && 2 * index < degree));
    let lengths =
        [low.last().map_or(0, |last| last.0 + 1), high.first().map_or(0, |first| degree - first.0)];
    let scaled_ends = [whole[..lengths[0]].to_vec(), reversed(&whole[degree + 1 - lengths[1]..])]
        .map(|end| scaled(&ring, &end, lead.clone()));
    let ends = factors.iter().share(1, |factor| {
        let slope = resized(derivative(&ring, factor), factor.len() - 1);
        let sides = [[slope.clone(), factor.to_vec()], [reversed(&slope), reversed(factor)]];
        [0, 1].map(|end| match (lengths[end], &sides[end]) {
            (0, _) => Vec::new(),
            (length, [slope, factor]) => series_quotient(
                &ring,
                &series_product(&ring, &scaled_ends[end], slope, length),
                factor,
                length,
            ),
        })
    });
    let ends: Vec<[Vec<Natural>; 2]> = ends.collect();
    let column =
        |end: usize, place: usize| ends.iter().map(|own| own[end][place].clone()).collect();
    let low = low.iter().map(|&(index, room)| (room, column(0, index)));
    let high = high.iter().map(|&(index, room)| (room, column(1, degree - 1 - index)));
    let mut columns: Vec<_> = low.chain(high).collect();
    columns.arrange_by_key(|column| std::cmp::Reverse(column.0));
    columns
}

/// The products of the groups, if they divide the polynomial. The largest is what is left.
fn true_factors(
    polynomial: &[Integer],
    lifting: &Lifting,
    groups: &[Vec<usize>],
    context: &Context,
) -> Result<Option<Vec<Dense>>, Stop> {
    let (ring, local): (BigField, _) = (lifting.ring(), lifting.factors().1);
    let mut groups: Vec<Vec<&[Natural]>> =
        groups.iter().map(|group| group.iter().map(|&index| local[index]).collect()).collect();
    groups.arrange_by_key(|group| group.iter().map(|factor| factor.len() - 1).sum::<usize>());
    let (lead, half) = (ring.integer(leading(polynomial)), ring.modulus() >> 1u32);
    let signed = |value: &Natural| match ring.multiply(value, &lead) {
        value if value > half => -Integer::from(ring.modulus() - value),
        value => Integer::from(value),
    };
    let mut factors = Vec::new();
    for group in &groups[..groups.len() - 1] {
        let constant =
            signed(&group.iter().fold(ring.one(), |all, factor| ring.multiply(&all, &factor[0])));
        if !(&polynomial[0] * leading(polynomial)).divisible_by(&constant)
            || *leading(polynomial).unsigned_abs_ref() > half
        {
            return Ok(None);
        }
        factors.push(primitive(product(&ring, group).iter().map(signed).collect()));
    }
    let found = product(&Integers, &borrowed(&factors));
    Ok(Integers
        .divide_dense(polynomial, &found, context)?
        .map(|rest| [factors, vec![rest]].concat()))
}
