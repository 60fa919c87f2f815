//! Bernstein coefficients in pairs of doubles, after Dekker, "A floating-point technique for extending
//! the available precision". They serve where the terms cancel, at a small part of the exact cost.

use eliminant_arith::big::height;
use eliminant_arith::big::traits::Abs;
use eliminant_arith::simd::{Instructions, LANES};
use eliminant_arith::{Integer, Integers};
use eliminant_euclid::univariate::powers;

use super::bernstein::{Sides, dense};
use crate::Whole;

/// The error of a coefficient for each unit of the lengths. No number here exceeds one, each
/// operation errs by under 2⁻¹⁰³, and a unit takes fewer than ten of them.
pub const ERROR: f64 = 1.0 / (1u128 << 98) as f64;
const BITS: u64 = 124;

/// A double, and what it lacks.
type Pair = [f64; 2];

/// A fraction of at most one.
fn pair(above: &Integer, below: &Integer) -> Pair {
    let fixed = i128::try_from(&((above << BITS) / below)).expect("it is at most one");
    let high = fixed as f64;
    [high, (fixed - high as i128) as f64].map(|part| part / (1u128 << BITS) as f64)
}

/// Two parts whose products with other such parts are exact.
#[inline(always)]
fn halves(value: f64) -> Pair {
    let spread = value * 134_217_729.0;
    let high = spread - (spread - value);
    [high, value - high]
}

/// `sum + left * right`.
#[inline(always)]
fn add_product(sum: Pair, left: Pair, right: Pair) -> Pair {
    let (product, [a, b], [c, d]) = (left[0] * right[0], halves(left[0]), halves(right[0]));
    let lost =
        (((a * c - product) + a * d + b * c) + b * d) + (left[0] * right[1] + left[1] * right[0]);
    let high = sum[0] + product;
    let taken = high - sum[0];
    let low = ((sum[0] - (high - taken)) + (product - taken)) + (sum[1] + lost);
    let rounded = high + low;
    [rounded, low - (rounded - high)]
}

/// For each coefficient, the mean products as in the doubles.
fn power_means(length: usize, [low, high]: [Pair; 2]) -> Vec<Vec<Pair>> {
    let (zero, one) = ([0.0; 2], [1.0, 0.0]);
    let share = |count: usize| {
        Vec::from_iter((0..=count).map(|part| pair(&part.into(), &count.max(1).into())))
    };
    let shares = Vec::from_iter((0..length).map(share));
    let extended = |means: &[Pair], end: Pair| -> Vec<Pair> {
        let (count, shares) = (means.len(), &shares[means.len()]);
        let mean = |power: usize| {
            let own =
                add_product(zero, shares[count - power], means.get(power).copied().unwrap_or(zero));
            add_product(own, shares[power], add_product(zero, end, means[power - 1]))
        };
        [one].into_iter().chain((1..=count).map(mean)).collect()
    };
    let highs = std::iter::successors(Some(vec![one]), |means| {
        (means.len() < length).then(|| extended(means, high))
    });
    highs.map(|means| (means.len()..length).fold(means, |means, _| extended(&means, low))).collect()
}

/// The coefficients, each off by its own rounding and by [`ERROR`] for each unit of the lengths.
pub fn coefficients(polynomial: &Whole, sides: Sides) -> Vec<f64> {
    let (mut scaled, mut ends) = (polynomial.coefficients().to_vec(), Vec::new());
    for (axis, (length, [start, width, below])) in sides.iter().enumerate() {
        let both = [start.clone(), start + width];
        let reach = (&both[0]).abs().max((&both[1]).abs());
        let (aboves, belows) =
            (powers(&Integers, &reach, *length), powers(&Integers, below, *length));
        let factors = Vec::from_iter(
            aboves.iter().zip(belows.iter().rev()).map(|(above, below)| above * below),
        );
        scaled
            .iter_mut()
            .zip(polynomial.exponents_of(axis))
            .for_each(|(value, power)| *value *= &factors[power as usize]);
        ends.push(both.map(|end| pair(&end, &reach)));
    }
    let (bits, unit) = (height([&scaled.iter().map(Abs::abs).sum()]), Integer::from(1) << BITS);
    let mut tensor = dense(
        polynomial,
        sides,
        scaled.into_iter().map(|value| pair(&((value << BITS) >> bits), &unit)),
    );
    for (&(length, _), ends) in sides.iter().zip(ends) {
        let (means, stride) = (power_means(length, ends), tensor.len() / length);
        let block = |power: usize, first: usize| {
            [0, 1].map(|part| {
                std::array::from_fn(|lane| {
                    means.get(first + lane).map_or(0.0, |row| row[power][part])
                })
            })
        };
        let blocks: Vec<Vec<[[f64; LANES]; 2]>> = (0..length)
            .step_by(LANES)
            .map(|first| (0..length).map(|power| block(power, first)).collect())
            .collect();
        let mut next = Vec::with_capacity(tensor.len() + LANES);
        // As in the doubles, the first axis becomes the last.
        Instructions::best().vectorize(
            #[inline(always)]
            || {
                for rest in 0..stride {
                    for columns in &blocks {
                        let (mut highs, mut lows) = ([0.0; LANES], [0.0; LANES]);
                        for power in 0..length {
                            let (value, [high, low]) =
                                (tensor[rest + power * stride], &columns[power]);
                            if value[0] == 0.0 {
                                continue;
                            }
                            for lane in 0..LANES {
                                [highs[lane], lows[lane]] = add_product(
                                    [highs[lane], lows[lane]],
                                    value,
                                    [high[lane], low[lane]],
                                );
                            }
                        }
                        next.extend((0..LANES).map(|lane| [highs[lane], lows[lane]]));
                    }
                    next.truncate((rest + 1) * length);
                }
            },
        );
        tensor = next;
    }
    tensor.into_iter().map(|value| value[0]).collect()
}

#[test]
fn pairs_keep_what_doubles_lose() {
    let polynomial = &eliminant_poly::read::integral("(3x - 2y - 1)^9", "xy")[0];
    let side = |start: i32| (10, [start.into(), 1.into(), 100.into()]);
    let sides = &[side(100), side(99)];
    let exact =
        super::bernstein::exact(polynomial, sides, &eliminant_arith::Context::new()).unwrap();
    let [exact, found] = [exact, coefficients(polynomial, sides)].map(|all| {
        let size = super::kernels::extremes(&all)[1];
        Vec::from_iter(all.iter().map(|value| value / size))
    });
    assert!(exact.iter().zip(found).all(|(exact, found)| (exact - found).abs() < 1e-9));
}
