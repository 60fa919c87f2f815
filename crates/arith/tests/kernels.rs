//! Every field's kernels, on every set of instructions, against plain ring arithmetic.

use eliminant_arith::big::traits::Pow;
use eliminant_arith::simd::{Instructions, pascal};
use eliminant_arith::{
    BigField, BinaryField, Context, Integer, LinearAlgebra, MontgomeryField, Natural, Numbers,
    PrimeLanes, Random, Reducers, SmallField, WordField,
};

/// 1717986917 is near 2³²/2.5, where folding leaves the least room.
const SMALL_PRIMES: [u32; 8] = [2, 3, 251, 32003, 1073741827, 1717986917, 2147483629, 2147483647];

fn check_kernels<F: LinearAlgebra>(field: &F, mut draw: impl FnMut() -> F::Element) {
    let mut random = Random::with_seed(1);
    let mut vector = |length: usize| (0..length).map(|_| draw()).collect::<Vec<_>>();
    for _ in 0..40 {
        let (count, length, width) =
            (random.usize(1..30), random.usize(1..150), random.usize(1..6));
        let rows: Vec<_> = (0..count).map(|_| vector(length + 1)).collect();
        let rows: Vec<&[F::Element]> = rows.iter().map(Vec::as_slice).collect();
        let lanes = width * F::ROWS_PER_CELL;
        let multipliers = vector(count * lanes);
        let expected = |position: usize, multiplier: &dyn Fn(usize) -> usize| {
            (0..count).fold(F::Element::default(), |sum, row| {
                field.subtract(
                    &sum,
                    &field.multiply(&rows[row][position], &multipliers[multiplier(row)]),
                )
            })
        };

        let (mut dots, factors) = (vector(count), vector(length + 1));
        field.dots(&rows, &factors, &mut dots);
        for (row, dot) in rows.iter().zip(dots) {
            let products =
                row.iter().zip(&factors).map(|(left, right)| field.multiply(left, right));
            assert_eq!(
                dot,
                products.fold(F::Element::default(), |sum, next| field.add(&sum, &next))
            );
        }

        let columns: Vec<u32> = (0..length as u32).map(|position| 7 + 2 * position).collect();
        let reducers = Reducers {
            columns: &columns,
            first_column: 7,
            rows: &rows,
            offset: 1,
            multipliers: &multipliers,
        };
        let (mut block, mut helper) = (vec![F::Cell::default(); 2 * length * width], Vec::new());
        field.scatter(&mut block, width, &reducers);
        helper.clone_from(&block);
        field.absorb(&mut block, &mut helper);
        let mut values = vec![F::Element::default(); 2 * length * lanes];
        field.drain(&mut block, &mut values);
        for (position, lane) in
            (0..length).flat_map(|position| (0..lanes).map(move |lane| (position, lane)))
        {
            let once = expected(position + 1, &|row| row * lanes + lane);
            assert_eq!(values[2 * position * lanes + lane], field.add(&once, &once));
        }

        let mut sums = vec![F::Sum::default(); 2 * length];
        field.scatter_row(&mut sums, &Reducers { multipliers: &multipliers[..count], ..reducers });
        for position in 0..length {
            assert_eq!(field.take(&mut sums[2 * position]), expected(position + 1, &|row| row));
        }

        let before: Vec<_> = (0..lanes.min(7)).map(|_| vector(length)).collect();
        let mut after = before.clone();
        let mut targets: Vec<_> = after.iter_mut().map(Vec::as_mut_slice).collect();
        field.combine(&mut targets, &rows, &multipliers[..before.len() * count]);
        for (target, position) in
            (0..before.len()).flat_map(|t| (0..length).map(move |position| (t, position)))
        {
            let change = expected(position, &|row| target * count + row);
            assert_eq!(after[target][position], field.add(&before[target][position], &change));
        }
    }
}

/// With random entries, and with the entries that make the largest sums of either sign.
fn check_field<F: LinearAlgebra>(field: &F, extreme: F::Element) {
    let mut random = Random::with_seed(2);
    check_kernels(field, || field.random(&mut random));
    check_kernels(field, || extreme.clone());
    let opposite = field.negate(&extreme);
    let mut calls = 0;
    check_kernels(field, || {
        calls += 1;
        if calls / 500 % 2 == 0 { extreme.clone() } else { opposite.clone() }
    });
}

#[test]
fn small_fields() {
    for instructions in Instructions::available() {
        for prime in SMALL_PRIMES {
            check_field(&SmallField::with_instructions(prime, instructions), (prime / 2) as i32);
        }
    }
}

#[test]
fn lanes() {
    for instructions in Instructions::available() {
        let field = PrimeLanes::with_instructions(SMALL_PRIMES, instructions);
        check_field(&field, SMALL_PRIMES.map(|prime| (prime / 2) as i32));
    }
}

#[test]
fn word_and_big_fields() {
    for instructions in Instructions::available() {
        for prime in [2, 2147483659, (1 << 50) - 27, (1 << 63) - 25, GOLDILOCKS, u64::MAX - 58] {
            check_field(&WordField::with_instructions(prime, instructions), prime - 1);
        }
    }
    let prime = Natural::from(u128::MAX - 158);
    check_field(&BigField::new(prime.clone()), prime - Natural::from(1u32));
}

const GOLDILOCKS: u64 = u64::MAX - (1 << 32) + 2;

/// Primes of each number of words, at both ends of it.
fn long_primes() -> impl Iterator<Item = Natural> {
    let sizes = [
        (64, 13),
        (128, -159),
        (128, 51),
        (192, -237),
        (255, -19),
        (256, -189),
        (320, -197),
        (384, -317),
    ];
    sizes.into_iter().map(|(bits, offset)| {
        (Integer::from(2).pow(bits) + Integer::from(offset)).try_into().unwrap()
    })
}

#[test]
fn montgomery_fields() {
    for instructions in Instructions::available() {
        for prime in long_primes() {
            let field = MontgomeryField::with_instructions(&prime, instructions).unwrap();
            let mut random = Random::with_seed(2);
            // Sums are largest where the stored form is, which random elements seldom reach.
            let largest = (0..500)
                .map(|_| field.random(&mut random))
                .max_by_key(|words| words.iter().rev().copied().collect::<Vec<_>>());
            check_field(&field, largest.unwrap());
        }
    }
}

#[test]
fn bits() {
    check_field(&BinaryField, 1);
}

fn check_against_integers(field: &(impl LinearAlgebra + Numbers)) {
    let representative = |value: &_| Natural::try_from(field.lift(value).unwrap()).unwrap();
    let (mut random, prime) = (Random::with_seed(3), field.characteristic());
    for _ in 0..300 {
        let (left, right) = (field.random(&mut random), field.random(&mut random));
        let (a, b) = (representative(&left), representative(&right));
        assert_eq!(representative(&field.multiply(&left, &right)), &a * &b % &prime);
        assert_eq!(representative(&field.add(&left, &right)), (&a + &b) % &prime);
        assert_eq!(field.integer(&-Integer::from(&a * &prime + &b)), field.negate(&right));
        assert!(
            field.is_zero(&left) || field.multiply(&left, &field.inverse(&left)) == field.one()
        );
    }
}

#[test]
fn fields_agree_with_integers() {
    for prime in SMALL_PRIMES {
        check_against_integers(&SmallField::new(prime));
        check_against_integers(&WordField::new(prime.into()));
    }
    check_against_integers(&WordField::new((1 << 63) - 25));
    check_against_integers(&WordField::new(GOLDILOCKS));
    check_against_integers(&WordField::new(u64::MAX - 58));
    long_primes().for_each(|prime| check_against_integers(&MontgomeryField::new(&prime).unwrap()));
    check_against_integers(&BigField::new(Natural::from(u64::MAX - 58)));
}

#[test]
fn halving_is_within_its_bound_of_exact_sums() {
    let mut random = Random::with_seed(2);
    for (instructions, _) in Instructions::available().into_iter().cycle().zip(0..60) {
        let (count, bits, is_extreme) = (random.usize(1..100), random.u32(..200), random.bool());
        let draw = |_| {
            if is_extreme {
                (Integer::from(1) << bits) - Integer::from(1)
            } else {
                (Integer::from(random.i64(..)) << bits) + Integer::from(random.i8(..))
            }
        };
        let mut sums: Vec<Integer> = (0..count).map(draw).collect();
        let [left, right] = pascal::halves(instructions, &sums, &Context::new()).unwrap();
        for round in 0..count {
            for (found, sum) in
                [(&left[round], &sums[0]), (&right[count - 1 - round], &sums[count - 1 - round])]
            {
                assert!((0..count).contains(&usize::try_from(&((sum >> round) - found)).unwrap()));
            }
            sums = sums.windows(2).map(|pair| &pair[0] + &pair[1]).collect();
        }
    }
}
