//! Over Q.

use eliminant_arith::{Context, Integer, Primes, Random, Rationals, SmallField, Status};
use eliminant_groebner::{Method, Options, modular, rational};
use eliminant_poly::Polynomial;

use crate::oracle;
use crate::systems::{self, ORDERS, options, read, read_integral};

fn expected(text: &str, options: &Options) -> Vec<Polynomial<Integer>> {
    let basis = oracle::basis(&Rationals, &read(&Rationals, text, options));
    basis.iter().map(|element| element.clear_denominators().0).collect()
}

#[test]
fn random_systems_agree_with_buchberger() {
    let (mut random, context) = (Random::with_seed(2), Context::new().bound_to(&()));
    for order in ORDERS.iter().cycle().take(150) {
        let (text, options) = (
            systems::random(&mut random, 2 + usize::from(order.len() < 8 && *order != "lex")),
            options(3, order),
        );
        let (inputs, expected) = (read_integral(&text, &options), expected(&text, &options));
        for (method, certify) in [(Method::Auto, false), (Method::F4, false), (Method::Auto, true)]
        {
            let basis =
                rational::basis(&inputs, &Options { method, certify, ..options.clone() }, &context)
                    .unwrap();
            assert_eq!(basis.elements, expected, "{text} in {order}");
            assert!(!certify || basis.status == Status::Proved);
        }
        let monic: Vec<_> =
            expected.iter().map(|element| element.to_rational().monic(&Rationals)).collect();
        let targets = read(&Rationals, &(systems::random(&mut random, 4) + "/7"), &options);
        let remainders: Vec<_> =
            targets.iter().map(|p| oracle::remainder(&Rationals, p.clone(), &monic)).collect();
        assert_eq!(rational::normal_forms(&expected, &targets, &context).unwrap(), remainders);
        let inputs = read(&Rationals, &(text + "/5"), &options);
        let monic = oracle::basis(&Rationals, &inputs);
        for (row, element) in
            rational::cofactors(&inputs, &monic, &context).unwrap().iter().zip(&monic)
        {
            let products =
                row.iter().zip(&inputs).map(|(a, f)| a.multiply(f, &Rationals, &context).unwrap());
            assert_eq!(products.reduce(|sum, p| sum.add(&p, &Rationals)).unwrap(), *element);
        }
    }
}

#[test]
fn larger_lifts_reduce_to_the_modular_basis_and_can_be_proved() {
    let (field, context) = (SmallField::new(1000003), Context::new().bound_to(&()));
    for (text, variables, order) in [
        (systems::katsura(6), 7, "grevlex"),
        (systems::cyclic(6), 6, "lex"),
        (systems::noon(5), 5, "grlex"),
    ] {
        let options = options(variables, order);
        let inputs = read_integral(&text, &options);
        let basis = rational::basis(&inputs, &options, &context).unwrap();
        let images: Vec<_> = basis
            .elements
            .iter()
            .map(|p| p.image(&field).without_zeros(&field).monic(&field))
            .collect();
        assert!(
            images
                == modular::basis(&field, &read(&field, &text, &options), &options, &context)
                    .unwrap()
                    .elements
        );
        let proved =
            rational::basis(&inputs, &Options { certify: true, ..options }, &context).unwrap();
        assert!(proved.elements == basis.elements);
        assert_eq!((basis.status, proved.status), (Status::Probable, Status::Proved));
    }
}

const UNLUCKY: [u32; 2] = [2147483647, 2147483629];

/// Modulo the unlucky primes: a row vanishes, a leading term does, a lower term does, and two
/// solutions merge.
const TRAPS: [&str; 4] = [
    "x0 + x1, x0 + (P + 1) x1",
    "P x0^2 + x1, x0 x1 + 1",
    "x0^2 + P x1 + 1, x1^2 + x0",
    "x0^2 - 1, (x0 - 1 - P)(x0 + 1), x1^2 - x0",
];

fn basis_starting_with(
    trap: &str,
    first: &[u32],
    options: &Options,
) -> [Vec<Polynomial<Integer>>; 2] {
    let text = trap.replace('P', "(2147483647*2147483629)");
    let mut primes = Primes::new(Random::with_seed(3)).starting_with(first);
    let basis = rational::basis_with_primes(
        &read_integral(&text, options),
        options,
        &mut primes,
        &Context::new().bound_to(&()),
    );
    [basis.unwrap().elements, expected(&text, options)]
}

#[test]
fn an_unlucky_teacher_witness_or_lane_changes_nothing() {
    let lucky = [1073741827, 1073741831];
    for trap in TRAPS {
        for order in ["grevlex", "lex"] {
            for first in [&UNLUCKY[..1], &[lucky[0], UNLUCKY[0]], &[lucky, UNLUCKY].concat()] {
                let [found, expected] = basis_starting_with(trap, first, &options(2, order));
                assert_eq!(found, expected, "{trap} in {order} on {first:?}");
            }
        }
    }
}

#[test]
fn the_proof_catches_what_two_unlucky_primes_agree_on() {
    let [found, expected] = basis_starting_with(TRAPS[0], &UNLUCKY, &options(2, "grevlex"));
    assert_ne!(found, expected, "the trap must fool the unproved lift, or this test shows nothing");
    // The last has no solution modulo the primes, and {1} passes every check but the homogeneous one.
    for trap in TRAPS.into_iter().chain(["P x0 - 1, x1 - x0"]) {
        let [found, expected] = basis_starting_with(
            trap,
            &UNLUCKY,
            &Options { certify: true, ..options(2, "grevlex") },
        );
        assert_eq!(found, expected, "{trap}");
    }
}

#[test]
fn shortcuts_for_differences_and_tiny_numbers_agree_with_buchberger() {
    for text in [
        "x0 x1 - x2^2, x0^3 - x1, x1^2 x2",
        "x0 x1 + x2^2, x0^3 + x1, x1^2 x2 + 1",
        "x0 - 2x1, x1 - 3x2, x2^2 - 1",
        "x0 - 2x1, x1 - 5x2, x2^2 - 1",
    ] {
        let options = options(3, "lex");
        let found = rational::basis(
            &read_integral(text, &options),
            &options,
            &Context::new().bound_to(&()),
        );
        let monic: Vec<_> =
            found.unwrap().elements.iter().map(|own| own.to_rational().monic(&Rationals)).collect();
        assert_eq!(monic, oracle::basis(&Rationals, &read(&Rationals, text, &options)), "{text}");
    }
}
