//! Dense arithmetic in one variable, at sizes on both sides of each threshold.

use eliminant_arith::{Context, FiniteField, Random, Ring, WordField};
use eliminant_euclid::univariate::{
    Modulus, PointTree, Recurrence, add_multiple, divide, evaluate, extended_gcd,
    factor_squarefree, gcd, monic, product, split_roots,
};

fn random(field: &WordField, source: &mut Random, degree: usize) -> Vec<u64> {
    (0..degree).map(|_| field.sample(source)).chain([field.prime() - 1]).collect()
}

#[test]
fn division_and_euclid_satisfy_their_identities() {
    let (mut source, context) = (Random::with_seed(5), Context::new().bound_to(&()));
    for field in [2, 3, 32003, (1 << 61) - 1].map(WordField::new) {
        for (common, first, second) in
            [(0, 5, 5), (3, 40, 1), (60, 100, 128), (1, 900, 899), (500, 1700, 1000)]
        {
            let common = random(&field, &mut source, common);
            let [left, right] = [first, second]
                .map(|degree| field.convolve(&common, &random(&field, &mut source, degree)));
            let (quotient, remainder) = divide(&field, &left, &right);
            assert!(remainder.len() < right.len());
            assert_eq!(
                add_multiple(&field, field.convolve(&quotient, &right), 1, &remainder),
                left
            );
            let square = field.convolve(&remainder, &remainder);
            assert_eq!(
                Modulus::new(&field, &right).reduce(square.clone()),
                divide(&field, &square, &right).1
            );
            // A common divisor that is a combination of the two is the greatest.
            let [divisor, s, t] = extended_gcd(&field, &left, &right, &context).unwrap();
            assert_eq!(
                add_multiple(&field, field.convolve(&s, &left), 1, &field.convolve(&t, &right)),
                divisor
            );
            assert!([&left, &right].iter().all(|side| divide(&field, side, &divisor).1.is_empty()));
            assert_eq!(gcd(&field, &right, &left, &context).unwrap(), divisor);
        }
    }
}

#[test]
fn values_sums_and_recurrences_give_their_polynomial_back() {
    let (field, mut source, context) =
        (WordField::new((1 << 31) - 1), Random::with_seed(6), Context::new().bound_to(&()));
    for count in [1, 9, 130, 700] {
        let (mut points, polynomial) =
            (random(&field, &mut source, count - 1), random(&field, &mut source, count - 1));
        points.sort_unstable();
        let tree = PointTree::new(&field, &points);
        let values = tree.evaluate(&polynomial);
        assert!(
            values
                .iter()
                .zip(&points)
                .all(|(value, point)| *value == evaluate(&field, &polynomial, point))
        );
        assert_eq!(tree.interpolate(&values), Some(polynomial.clone()));

        let (mut sums, mut recurrence) = (vec![0; 2 * count + 2], Recurrence::new(&field));
        field.power_sums(&mut polynomial.clone(), &points, &mut sums);
        assert_eq!(tree.solve_sums(&sums), Some(polynomial));
        recurrence.extend(&field, &[sums[..count].to_vec()]);
        assert!(recurrence.settled().is_none());
        recurrence.extend(&field, std::slice::from_ref(&sums));
        let mut roots = split_roots(&field, recurrence.settled().unwrap(), &mut source, &context)
            .unwrap()
            .unwrap();
        roots.sort_unstable();
        assert_eq!(roots, points);
        sums[count] = field.add(&sums[count], &1);
        assert_eq!(tree.solve_sums(&sums), None);
    }
}

/// x^(qⁿ) − x is the product of all irreducible polynomials whose degree divides n.
#[test]
fn all_irreducible_polynomials_of_a_degree_are_found() {
    for (prime, degree, count) in [(2u64, 9, 60), (3, 6, 130), (7, 3, 119), (257, 1, 257)] {
        let field = WordField::new(prime);
        let mut polynomial = vec![0; prime.pow(degree) as usize + 1];
        (polynomial[1], polynomial[prime.pow(degree) as usize]) = (prime - 1, 1);
        let factors = factor_squarefree(
            &field,
            &polynomial,
            &mut Random::with_seed(7),
            &Context::new().bound_to(&()),
        )
        .unwrap();
        assert_eq!(factors.len(), count);
        assert_eq!(
            monic(&field, product(&field, &factors.iter().map(Vec::as_slice).collect::<Vec<_>>())),
            polynomial
        );
    }
}

#[test]
fn several_sequences_show_their_recurrence_sooner() {
    let (field, mut source) = (WordField::new(32003), Random::with_seed(5));
    for (order, count) in [(1, 3), (7, 2), (40, 8), (41, 8)] {
        let points: Vec<u64> = (1..=order as u64).collect();
        let sequence = |_| {
            let mut sums = vec![0; Recurrence::<WordField>::terms(order, count)];
            let mut weights: Vec<u64> = points.iter().map(|_| field.sample(&mut source)).collect();
            field.power_sums(&mut weights, &points, &mut sums);
            sums
        };
        let mut recurrence = Recurrence::new(&field);
        recurrence.extend(&field, &(0..count).map(sequence).collect::<Vec<_>>());
        let found = recurrence.settled().unwrap();
        assert!(
            found.len() == order + 1
                && points.iter().all(|point| evaluate(&field, found, point) == 0)
        );
    }
}
