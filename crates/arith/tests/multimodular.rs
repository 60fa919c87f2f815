//! Primes, Chinese remaindering and the multi-modular driver.

use eliminant_arith::big::traits::{One, Pow};
use eliminant_arith::big::{numerator, residue};
use eliminant_arith::multimodular::{Witness, lift, lift_shared};
use eliminant_arith::{
    Context, Crt, Field, Integer, Natural, PrimeLanes, Primes, Random, Rational, SmallField, Stop,
    is_prime,
};

#[test]
fn primes_are_told_from_pseudoprimes() {
    let mersenne = |exponent: u64| (Natural::ONE << exponent) - Natural::ONE;
    assert!([2, 31, 61, 89, 521].map(mersenne).iter().all(is_prime));
    assert!(![0, 1, 11, 67, 523].map(mersenne).iter().any(is_prime));
    // A strong pseudoprime to the first thirteen prime bases.
    assert!(!is_prime(&"3317044064679887385961981".parse().unwrap()));
}

#[test]
fn remaindering_recovers_the_whole_range() {
    let mut source = Primes::new(Random::with_seed(1));
    let large = vec![(1 << 63) - 25, (1 << 61) - 1, 2];
    let lists = [1, 2, 7, 97, 400].map(|count| (0..count).map(|_| source.draw().into()).collect());
    for primes in lists.into_iter().chain([large]) {
        let crt = Crt::new(primes);
        let most = Integer::from((crt.modulus() - Natural::ONE) >> 1u32);
        for value in [Integer::from(0), Integer::from(-1), &most / Integer::from(3), -&most, most] {
            let residues: Vec<u64> =
                crt.primes().iter().map(|&prime| residue(&value, prime)).collect();
            assert_eq!(crt.combine(&residues), value);
        }
    }
}

fn images<F: Field>(field: &F, vectors: &[Vec<Rational>]) -> Vec<Vec<F::Element>> {
    let image = |value: &Rational| {
        let below = field.inverse(&field.integer(&value.denominator_ref().into()));
        field.multiply(&field.integer(&numerator(value)), &below)
    };
    vectors.iter().map(|vector| vector.iter().map(image).collect()).collect()
}

fn lifted(
    vectors: &[Vec<Rational>],
    witnessed: &[Vec<Rational>],
    first: &[u32],
) -> Option<Vec<Vec<Rational>>> {
    let field = SmallField::new(1073741827);
    let witness = Witness { vectors: images(&field, witnessed), field };
    let mut primes = Primes::new(Random::with_seed(2)).starting_with(first);
    let compute = |lanes: &PrimeLanes| Ok::<_, Stop>(images(lanes, vectors));
    let results = lift(&witness, &mut primes, &Context::new(), compute).unwrap()?;
    let results = results.into_iter().map(|vector| {
        let below = Rational::from(vector.denominator);
        vector.numerators.into_iter().map(|value| Rational::from(value) / &below).collect()
    });
    Some(results.collect())
}

#[test]
fn vectors_of_any_height_are_recovered() {
    let mut random = Random::with_seed(3);
    let mut number = |most: u64| Rational::from(random.i64(2..1000)).pow(random.u64(0..most));
    let vectors: Vec<Vec<Rational>> = [1, 5, 300, 2, 40]
        .map(|most| {
            (0..6).map(|index| Rational::from(index - 3) * number(most) / number(most)).collect()
        })
        .into();
    assert_eq!(lifted(&vectors, &vectors, &[]), Some(vectors));
}

#[test]
fn a_lane_that_divides_by_zero_is_left_out() {
    let vectors = vec![vec![Rational::from_signeds(5, 2147483647i64), Rational::from(7)]];
    assert_eq!(lifted(&vectors, &vectors, &[2147483629, 2147483647]), Some(vectors));
}

#[test]
fn a_witness_that_disagrees_ends_the_lift() {
    assert_eq!(lifted(&[vec![Rational::from(3)]], &[vec![Rational::from(4)]], &[]), None);
}

#[test]
fn a_shared_denominator_takes_fewer_primes_and_related_entries_do_no_harm() {
    let (below, field) = (Rational::from(3).pow(2000u64), SmallField::new(1073741827));
    let entry = |index: u64| (Rational::from(2 + index).pow(9999u64) % &below) / &below;
    let batches = |vector: Vec<Rational>, work: u64| {
        let (vectors, count) = (&[vector], &std::sync::Mutex::new(0));
        let witness = Witness { vectors: images(&field, vectors), field: field.clone() };
        let (mut primes, context) =
            (Primes::new(Random::with_seed(2)), Context::new().with_threads(1));
        let compute = |lanes: &PrimeLanes| {
            *count.lock().unwrap() += 1;
            Ok::<_, Stop>(images(lanes, vectors))
        };
        let found =
            context.run(|| lift_shared(&witness, &mut primes, &context, (work, || None), compute));
        assert_eq!(Rational::from(&found.unwrap().unwrap()[0].denominator), below);
        *count.lock().unwrap()
    };
    let (free, related) =
        (|| (0..40).map(entry).collect(), (0..40).map(|index| entry(0) * Rational::from(index)));
    let plain = batches(free(), 0);
    assert!(3 * batches(free(), u64::MAX) < 2 * plain);
    assert!(batches(related.collect(), u64::MAX) <= plain);
}
