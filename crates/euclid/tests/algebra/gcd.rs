//! Greatest common divisors.

use eliminant_arith::{Context, Integers, Random, WordField};
use eliminant_euclid::{Euclid, Euclidean, Method};

use crate::{over_every_domain, product, random, read};

/// a and a·b + 1 are coprime, so the planted divisor is the greatest.
fn planted<D: Euclidean>(domain: &D) {
    let (mut source, context) = (Random::with_seed(1), Context::new().bound_to(&()));
    for round in 0..32 {
        let variables = 1 + round % 4;
        let [common, first, other] = [(); 3].map(|()| {
            let terms = source.usize(1..7);
            random(domain, &mut source, variables, terms, [12, 5, 3, 3][variables - 1])
        });
        if common.is_empty() {
            continue;
        }
        let second = product(domain, &[&first, &other]).add(&read(domain, "1"), domain);
        let inputs =
            [&first, &second, &other].map(|cofactor| product(domain, &[&common, cofactor]));
        for (method, count) in
            [(Method::Auto, 2), (Method::Dense, 2), (Method::Sparse, 2), (Method::Auto, 3)]
        {
            let mut euclid = Euclid::new(domain, &context).with_method(method);
            let (divisor, cofactors) = euclid.gcd(&inputs.each_ref()[..count]).unwrap();
            assert_eq!(divisor, euclid.gcd(&[&common]).unwrap().0, "round {round} by {method:?}");
            assert!(
                cofactors
                    .iter()
                    .zip(&inputs)
                    .all(|(cofactor, input)| product(domain, &[&divisor, cofactor]) == *input)
            );
        }
    }
}

#[test]
fn planted_divisors_are_found_by_every_method() {
    over_every_domain!(planted);
}

fn check<D: Euclidean>(domain: &D, left: &str, right: &str, expected: &str) {
    let found = Euclid::new(domain, &Context::new().bound_to(&()))
        .gcd(&[&read(domain, left), &read(domain, right)])
        .unwrap();
    assert_eq!(found.0, read(domain, expected), "{left} and {right}");
}

#[test]
fn cheap_exits() {
    for (left, right, expected) in [
        ("0", "0", "0"),
        ("-2x", "0", "2x"),
        ("4x^2 y", "-6x y^3", "2x y"),
        ("x+y", "z+1", "1"),
        ("(x+y)(z+1)", "(x+y)(w+1)", "x+y"),
        ("x^3000000-1", "x^2000000-1", "x^1000000-1"),
        ("(x+y)^2", "-(x+y)^5", "(x+y)^2"),
    ] {
        check(&Integers, left, right, expected);
    }
}

#[test]
fn large_dense_inputs_go_through_transforms() {
    check(&Integers, "(2x+y+1)^40 (x-3y+2)^41", "(2x+y+1)^42 (x+y+5)^40", "(2x+y+1)^40");
    check(&WordField::new(32003), "(x+y+z+1)^9 (x-y+2z)^9", "(x+y+z+1)^10 (z+5)^8", "(x+y+z+1)^9");
}

/// The total degree of the GCD was overestimated, and the grid of a cofactor was then too small.
#[test]
fn cofactors_without_constant_terms() {
    check(
        &Integers,
        "(x y + z + 1)^3 (x^2 + y z)",
        "(x y + z + 1)^3 (y^2 + x z + x^3)",
        "(x y + z + 1)^3",
    );
}

/// A variable that a cofactor lacks was set to one, where a leading coefficient vanished.
#[test]
fn a_variable_that_the_cofactor_lacks() {
    let common = "(x y z w - 2x y w + y z w + 2x y + 2x w - y w + 2z w - 2x - 2y + 1)^2";
    check(
        &Integers,
        &format!("{common} (x y z w + 2x z^2 - 1)^2"),
        &format!("{common} (2x + w) y z"),
        common,
    );
}

/// From a public bug report against Diofant.
#[test]
fn a_small_prime_with_gaps_in_the_exponents() {
    let common = "(11 + x^7 y^14 + z^7 x^14 + y^7)^2";
    check(
        &WordField::new(17),
        &format!("{common} (3 y^7 z + x + 11)"),
        &format!("{common} (x^7 + z^2 + y)"),
        common,
    );
}
