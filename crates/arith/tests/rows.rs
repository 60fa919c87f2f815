//! Rows, transforms and dense products, on every set of instructions, against scalar arithmetic.

use eliminant_arith::big::residue;
use eliminant_arith::big::traits::Pow;
use eliminant_arith::convolution::fourier::random_prime;
use eliminant_arith::convolution::{karatsuba, schoolbook, wrapped};
use eliminant_arith::multimodular::{Height, lift_integers};
use eliminant_arith::simd::Instructions;
use eliminant_arith::{
    Context, FiniteField, Integer, Integers, MontgomeryField, Natural, Random, Ring, Stop,
    WordField,
};

/// Each field with random entries, and with the largest ones.
fn for_fields(check: impl Fn(&WordField, &mut dyn FnMut(usize) -> Vec<u64>)) {
    let mut random = Random::with_seed(1);
    for instructions in Instructions::available() {
        for prime in [
            2,
            65521,
            (1 << 31) - 1,
            (1 << 50) - 27,
            random_prime(&mut random),
            (1 << 63) - 25,
            u64::MAX - 58,
        ] {
            let field = WordField::with_instructions(prime, instructions);
            check(&field, &mut |length| (0..length).map(|_| field.sample(&mut random)).collect());
            check(&field, &mut |length| vec![prime - 1; length]);
            check(&field, &mut |length| vec![prime / 2; length]);
        }
    }
}

#[test]
fn row_operations() {
    for_fields(|field, draw| {
        let dot = |left: &[u64], right: &[u64]| {
            left.iter().zip(right).fold(0, |sum, (a, b)| field.add(&sum, &field.multiply(a, b)))
        };
        for length in [0, 1, 7, 8, 19, 33, 150] {
            let (rows, factors) = ((0..20).map(|_| draw(length)).collect::<Vec<_>>(), draw(20));
            assert_eq!(field.dot(&rows[0], &rows[1]), dot(&rows[0], &rows[1]));

            let (mut sums, mut crossed) = (rows[0].clone(), rows[0].clone());
            field.add_combination(
                &mut sums,
                &rows.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                &factors,
            );
            field.cross(&mut crossed, &rows[1], Some([&rows[2], &rows[3]]));
            for index in 0..length {
                let column: Vec<u64> = rows.iter().map(|row| row[index]).collect();
                assert_eq!(sums[index], field.add(&column[0], &dot(&column, &factors)));
                assert_eq!(
                    crossed[index],
                    dot(&[column[0], column[2]], &[column[1], field.negate(&column[3])])
                );
            }

            let (mut values, mut sums) = (rows[0].clone(), vec![0; 70]);
            field.power_sums(&mut values, &rows[1], &mut sums);
            let powers = |exponent| {
                rows[1].iter().map(|ratio| field.power(ratio, exponent)).collect::<Vec<_>>()
            };
            assert!(
                (0..70).all(|exponent| sums[exponent] == dot(&rows[0], &powers(exponent as u64)))
            );
            assert!(
                values
                    .iter()
                    .zip(&rows[0])
                    .zip(powers(70))
                    .all(|((new, old), power)| *new == field.multiply(old, &power))
            );
        }
    });
}

#[test]
fn transforms_give_the_schoolbook_product() {
    for_fields(|field, draw| {
        for (short, long) in [(1, 9), (17, 40), (70, 70), (130, 140), (60, 900), (1030, 1100)] {
            let (left, right) = (draw(short), draw(long));
            let product = schoolbook(field, &left, &right);
            assert_eq!(field.convolve(&left, &right), product);
            assert_eq!(karatsuba(field, &left, &right), product);
            let length = field.cyclic_length(short);
            let (first, second) = (field.spectrum(&left, length), field.spectrum(&right, length));
            let times_twenty: Vec<u64> = wrapped(field, &product, length)
                .iter()
                .map(|value| field.multiply(value, &(20 % field.prime())))
                .collect();
            assert_eq!(field.cyclic_sum(&[(&first, &second); 20], length), times_twenty);
        }
    });
}

#[test]
fn long_primes_have_the_same_products() {
    let mut random = Random::with_seed(4);
    for instructions in Instructions::available() {
        for (bits, less) in [(127u64, 1u32), (255, 19), (384, 317)] {
            let prime = Natural::from(2u32).pow(bits) - Natural::from(less);
            let field = &MontgomeryField::with_instructions(&prime, instructions).unwrap();
            for (short, long) in [(1, 9), (17, 40), (130, 140), (60, 500)] {
                let [left, right] = [short, long]
                    .map(|length| Vec::from_iter((0..length).map(|_| field.sample(&mut random))));
                let (product, length) =
                    (schoolbook(field, &left, &right), field.cyclic_length(short));
                assert_eq!(field.convolve(&left, &right), product);
                let pair = (&field.spectrum(&left, length), &field.spectrum(&right, length));
                assert_eq!(field.cyclic_sum(&[pair], length), wrapped(field, &product, length));
                let mut sums = vec![Default::default(); long];
                field.add_combination(&mut sums, &[&right], &left[..1]);
                assert_eq!(sums, schoolbook(field, &left[..1], &right));
                let reversed: Vec<_> = left.iter().rev().copied().collect();
                assert_eq!(field.dot(&reversed, &right), product[short - 1]);
            }
        }
    }
}

fn integers(random: &mut Random, length: usize, most: u64) -> Vec<Integer> {
    (0..length)
        .map(|_| {
            Integer::from(random.i64(-3..4)).pow(random.u64(1..most))
                + Integer::from(random.i64(-1..2))
        })
        .collect()
}

#[test]
fn kronecker_gives_the_plain_product_over_the_integers() {
    let mut random = Random::with_seed(2);
    for (length, most) in [(3, 900), (7, 2), (40, 45), (300, 5), (90, 700)] {
        let (left, right) =
            (integers(&mut random, length, most), integers(&mut random, length + 9, most));
        let plain = |degree: usize| {
            (0..=degree)
                .filter_map(|index| Some(left.get(index)? * right.get(degree - index)?))
                .sum()
        };
        let expected: Vec<Integer> = (0..2 * length + 8).map(plain).collect();
        assert_eq!(Integers.convolve(&left, &right), expected);
        assert_eq!(schoolbook(&Integers, &left, &right), expected);
    }
}

#[test]
fn integers_come_back_from_their_images() {
    let (mut random, context) = (Random::with_seed(3), Context::new());
    let values = integers(&mut random, 30, 3000);
    let image = |field: &WordField, _: &mut Random| {
        assert!(values.iter().all(|value| field.integer(value) == residue(value, field.prime())));
        Ok::<_, Stop>(Some(values.iter().map(|value| field.integer(value)).collect()))
    };
    for height in [Height::Proved(4800), Height::Guessed(100_000)] {
        assert_eq!(
            lift_integers(None, height, &mut random, &context, image),
            Ok(Some(values.clone()))
        );
    }
    assert_eq!(lift_integers(None, Height::Guessed(500), &mut random, &context, image), Ok(None));
}
