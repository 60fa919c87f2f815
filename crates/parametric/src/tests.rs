use eliminant_arith::{Coefficients, Context, Integer, Integers, Random};
use eliminant_poly::Order;
use eliminant_poly::read::integral;

use crate::interpolate::{Wanted, polynomials};
use crate::solve::by_lex;
use crate::*;

fn over(prime: u32, work: impl FnOnce(&Algebra)) {
    work(&Algebra::new(&Coefficients::new(&prime.into()), false, &Context::new().bound_to(&())));
}

/// Two or three equations in x and y, with a and b in some coefficients.
fn random_system(algebra: &Algebra, seed: u64) -> Vec<Poly> {
    let mut random = Random::with_seed(seed);
    let mut term = || {
        let [unknowns, parameter] =
            [&["1", "x", "y", "x*y", "x^2", "y^2"][..], &["1", "1", "a", "b"]]
                .map(|own| own[random.usize(..own.len())]);
        format!("({})*{unknowns}*{parameter}", random.i64(-9..10) << (40 * (seed % 2)))
    };
    let text = [(); 2].map(|()| [(); 4].map(|()| term()).join("+") + "+x+a").join(",");
    integral(&text, "xyab").into_iter().map(|own| algebra.reduced(own)).collect()
}

#[test]
fn interpolation_agrees_with_a_block_order() {
    for (seed, prime) in (0..24).zip([0, 0, 0, 1_000_003].into_iter().cycle()) {
        over(prime, |algebra| {
            let space = &Space {
                order: if seed % 3 == 0 { Order::LEX } else { Order::GREVLEX },
                ..Space::new(2, 4)
            };
            let inputs = &space.prepared(algebra, &random_system(algebra, seed)).unwrap();
            let minimal = space.minimal(&space.block_basis(algebra, inputs).unwrap()).unwrap();
            let found =
                polynomials(algebra, inputs, space, Wanted::Basis { eliminated: 0 }).unwrap();
            assert_eq!(found, Some(space.interreduced(algebra, &minimal).unwrap()), "seed {seed}");
        });
    }
}

#[test]
fn many_sparse_parameters_give_cramers_rule() {
    over(0, |algebra| {
        let (names, space) = ("xyzabcdefghkpqr", &Space::new(3, 15));
        let inputs =
            integral("a*x + b*y + c*z - p, d*x + e*y + f*z - q, g*x + h*y + k*z - r", names);
        let basis =
            polynomials(algebra, &inputs, space, Wanted::Basis { eliminated: 0 }).unwrap().unwrap();
        let determinant = integral("c*e*g - b*f*g - c*d*h + a*f*h + b*d*k - a*e*k", names);
        assert_eq!(space.divisors(algebra, &inputs, &basis).unwrap(), determinant);
        assert!(
            space
                .remainders(algebra, &basis, &inputs)
                .unwrap()
                .iter()
                .all(|rest| rest[0].is_empty())
        );
    });
}

#[test]
fn both_routes_give_a_representation_that_solves() {
    for seed in 0..8 {
        over(0, |algebra| {
            let (space, inputs) = (&Space::new(2, 4), &random_system(algebra, 2 * seed));
            let Some(found) = solve(&algebra.guessing(), inputs, space, 0).unwrap().representation
            else {
                return;
            };
            let other = by_lex(algebra, inputs, space, 0).unwrap();
            assert!(
                found.solves(algebra, inputs).unwrap() && other.solves(algebra, inputs).unwrap()
            );
            assert_eq!(found.minimal.degree_in(0), other.minimal.degree_in(0));
            let mut spoiled = found;
            spoiled.numerators[0] = algebra.add(&spoiled.numerators[0], &algebra.constant(3, 1));
            assert!(!spoiled.solves(algebra, inputs).unwrap());
        });
    }
}

#[test]
fn nested_roots_are_found_and_spoiled_ones_refused() {
    over(0, |algebra| {
        let inputs = &integral("(x - a)^4 + b*(x - a)^2 + 1", "xab");
        let found = solve(algebra, inputs, &Space::new(1, 3), 0).unwrap().representation.unwrap();
        let mut part = parts(algebra, inputs, &found, true).unwrap().remove(0);
        assert_eq!((part.degree, part.radicands.len()), (4, 2));
        assert!(part.solves(algebra, inputs, (&found.form, &found.minimal)).unwrap());
        part.radicands[1] = algebra.scaled(&part.radicands[1], -1);
        assert!(!part.solves(algebra, inputs, (&found.form, &found.minimal)).unwrap());
    });
}

#[test]
fn at_each_value_one_case_holds_and_has_the_basis() {
    for (seed, prime) in (0..12).zip([0, 3].into_iter().cycle()) {
        over(prime, |algebra| {
            let (space, inputs) = (&Space::new(2, 4), &random_system(algebra, 2 * seed));
            let all = cases(algebra, inputs, space).unwrap();
            for (a, b) in (-1..2).flat_map(|a| (-1..2).map(move |b| (a, b))) {
                let at = |own: &Poly| {
                    algebra.reduced(own.substitute(2, &Integer::from(a), &Integers).substitute(
                        3,
                        &Integer::from(b),
                        &Integers,
                    ))
                };
                let is_zero = |own: &Poly| at(own).is_empty();
                let holds = |own: &&Case| {
                    own.zero.iter().all(is_zero)
                        && !own.none_of.iter().any(is_zero)
                        && (own.some_of.is_empty() || !own.some_of.iter().all(is_zero))
                };
                let [case] = Vec::from_iter(all.iter().filter(holds))[..] else {
                    panic!("seed {seed} at {a}, {b}")
                };
                let [expected, found] = [inputs, &case.basis]
                    .map(|own| algebra.basis(&Vec::from_iter(own.iter().map(at)), 4).unwrap());
                assert_eq!(expected, found);
                assert_eq!(space.leads(&expected).unwrap(), space.leads(&case.basis).unwrap());
            }
        });
    }
}
