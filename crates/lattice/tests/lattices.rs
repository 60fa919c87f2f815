//! Reduction against rational Gram–Schmidt, and closest vectors against brute force.

use eliminant_arith::big::traits::{Abs, Pow};
use eliminant_arith::{Context, Integer, Random, Rational};
use eliminant_lattice::{
    Rows, babai, closest, dot, is_reduced, recognize, reduce, span_of_short_vectors,
};

/// The squared lengths of the b*, and whether the basis is reduced.
fn gram_schmidt(rows: &Rows) -> (Vec<Rational>, bool) {
    let (mut norms, mut mus, mut reduced) =
        (Vec::<Rational>::new(), Vec::<Vec<Rational>>::new(), true);
    for row in rows {
        let mut own: Vec<Rational> = Vec::new();
        let less = |product: Integer, left: &[Rational], right: &[Rational]| {
            Rational::from(product)
                - left
                    .iter()
                    .zip(right)
                    .zip(&norms)
                    .map(|((a, b), norm)| a * b * norm)
                    .sum::<Rational>()
        };
        for (index, mu) in mus.iter().enumerate() {
            own.push(less(dot(row, &rows[index]), &own, mu) / &norms[index]);
        }
        let norm = less(dot(row, row), &own, &own);
        reduced &= own.iter().all(|mu| mu.abs() <= Rational::from_signeds(51, 100));
        reduced &= own
            .last()
            .zip(norms.last())
            .is_none_or(|(mu, last)| norm >= (Rational::from_signeds(99, 100) - mu * mu) * last);
        norms.push(norm);
        mus.push(own);
    }
    (norms, reduced)
}

fn number(random: &mut Random, bits: u64) -> Integer {
    (0..bits.div_ceil(8)).fold(Integer::from(random.i8(..)), |value, _| {
        (value << 8u32) + Integer::from(random.u8(..))
    }) >> 8u32
}

fn knapsack(random: &mut Random, rank: usize, bits: u64) -> Rows {
    (0..rank)
        .map(|row| {
            (0..rank)
                .map(|column| Integer::from(u8::from(row == column)))
                .chain([number(random, bits)])
                .collect()
        })
        .collect()
}

#[test]
fn reduced_bases_are_reduced_and_of_the_same_lattice() {
    let (mut random, context) = (Random::with_seed(1), Context::new());
    let mut lattices: Vec<Rows> = [(1, 8), (5, 16), (20, 200), (12, 3000)]
        .map(|(rank, bits)| knapsack(&mut random, rank, bits))
        .into();
    // Rows of very different lengths, which the leading bits cannot reduce.
    lattices.push(
        (1..9).map(|row| (0..9).map(|_| number(&mut random, 1 << row)).collect()).rev().collect(),
    );
    lattices.push((0..10).map(|_| (0..10).map(|_| number(&mut random, 48)).collect()).collect());
    for rows in lattices {
        let (before, was_reduced) = gram_schmidt(&rows);
        assert_eq!(is_reduced(&rows, &context), Ok(was_reduced));
        let doubled: Vec<Integer> = rows[0]
            .iter()
            .zip(&rows[rows.len() - 1])
            .map(|(a, b)| a * Integer::from(3) - b)
            .collect();
        for generators in [rows.clone(), [vec![doubled], rows.clone()].concat()] {
            let basis = reduce(generators, &context).unwrap();
            let (after, reduced) = gram_schmidt(&basis);
            assert!(
                reduced
                    && after.iter().product::<Rational>() == before.iter().product::<Rational>()
            );
            assert!(rows.iter().all(|row| babai(&basis, row, &context).unwrap() == *row));
            let bound = dot(&basis[0], &basis[0]);
            let kept = span_of_short_vectors(&basis, &bound, &context).unwrap();
            assert!(kept >= 1 && after[kept..].iter().all(|norm| *norm > bound));
        }
    }
}

#[test]
fn closest_vectors_beat_all_small_combinations() {
    let (mut random, context, mut improved) = (Random::with_seed(2), Context::new(), 0);
    for _ in 0..60 {
        let basis = reduce(
            (0..4).map(|_| (0..5).map(|_| number(&mut random, 8)).collect()).collect(),
            &context,
        )
        .unwrap();
        let target: Vec<Integer> = (0..5).map(|_| number(&mut random, 16)).collect();
        let distance = |vector: &[Integer]| {
            vector.iter().zip(&target).map(|(a, b)| (a - b).pow(2)).sum::<Integer>()
        };
        let (near, best) = (
            babai(&basis, &target, &context).unwrap(),
            closest(&basis, &target, &context).unwrap(),
        );
        let neighbour = |code: i32| {
            let step = |row: usize| Integer::from(code / 5i32.pow(row as u32) % 5 - 2);
            (0..5)
                .map(|column| {
                    (0..4).map(|row| step(row) * &basis[row][column]).sum::<Integer>()
                        + &near[column]
                })
                .collect::<Vec<_>>()
        };
        assert_eq!(Some(distance(&best)), (0..625).map(|code| distance(&neighbour(code))).min());
        improved += usize::from(distance(&best) < distance(&near));
    }
    assert!(improved > 0);
}

#[test]
fn digits_give_a_polynomial_only_if_there_is_one() {
    let found = |digits: &str| {
        let (whole, places) = digits.split_once('.').unwrap();
        let unit = Rational::from(10).pow(-(places.len() as i64));
        let value = Rational::from([whole, places].concat().parse::<Integer>().unwrap()) * &unit;
        let polynomial = recognize(&value, &unit, 8, &Context::new()).unwrap()?;
        let sign = if *polynomial.last()? < 0 { -1 } else { 1 };
        Some(
            polynomial.iter().map(|value| sign * i64::try_from(value).unwrap()).collect::<Vec<_>>(),
        )
    };
    assert_eq!(found("0.142857142857"), Some(vec![-1, 7]));
    assert_eq!(found("-1.2599210498948732"), Some(vec![2, 0, 0, 1]));
    assert_eq!(found("3.14626436994197234233"), Some(vec![1, 0, -10, 0, 1]));
    assert_eq!(found("3.14159265358979323846264338327950288"), None);
}

#[test]
fn short_vectors_are_the_shortest_primitive_ones() {
    let basis: Vec<Vec<Integer>> =
        [[5, 1, 0], [-2, 6, 1], [1, -2, 7]].map(|row| row.map(Integer::from).to_vec()).to_vec();
    let norm = |vector: &Vec<Integer>| eliminant_lattice::dot(vector, vector);
    let factors =
        (0..11 * 11 * 11 / 2).map(|code| [code / 121 - 5, code / 11 % 11 - 5, code % 11 - 5]);
    let primitive = factors.filter(|factors| {
        (2..=5).all(|divisor| factors.iter().any(|factor| factor % divisor != 0))
    });
    let combined = |factors: [i32; 3]| {
        (0..3)
            .map(|column| (0..3).map(|row| &basis[row][column] * Integer::from(factors[row])).sum())
            .collect()
    };
    let mut expected: Vec<_> = primitive.map(|factors| norm(&combined(factors))).collect();
    expected.sort();
    let found = eliminant_lattice::short_vectors(&basis, 30, &Context::new()).unwrap();
    assert_eq!(found.iter().map(norm).collect::<Vec<_>>(), expected[..30]);
}
