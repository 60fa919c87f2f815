use eliminant_arith::{Coefficients, Context, Random};
use eliminant_parametric::Algebra;
use eliminant_poly::read::integral;

use crate::*;

fn over(prime: u32, work: impl FnOnce(Ideals, &dyn Fn(&str) -> Ideal)) {
    let (field, context) = (&Coefficients::new(&prime.into()), &Context::new().bound_to(&()));
    let ideals = Ideals { algebra: &Algebra::new(field, false, context), variables: 4 };
    let read = |text: &str| {
        Vec::from_iter(integral(text, "xyzw").into_iter().map(|own| ideals.algebra.reduced(own)))
    };
    work(ideals, &|text| ideals.of(&read(text)).unwrap());
}

#[test]
fn planted_primes_come_back() {
    // None contains another, and each is prime over every field.
    let planted = [
        "x - y^2, z - y^3",
        "x*y - z*w - 1",
        "x - 1, y, z, w - 1",
        "y - 1, z - w^2, x",
        "y^2 + y - x^3, z - 1, w",
    ];
    for (seed, prime) in (0..16).zip([0, 2, 3, 32003].into_iter().cycle()) {
        over(prime, |ideals, read| {
            let primes = Random::with_seed(seed).choose_multiple(planted.map(read), 3);
            let whole = ideals.intersection_of(&primes).unwrap();
            let found = ideals.primes(&whole).unwrap();
            assert!(
                found.len() == 3 && primes.iter().all(|own| found.contains(own)),
                "seed {seed}"
            );
            let squares =
                Vec::from_iter(whole.iter().map(|own| ideals.algebra.power(own, 2).unwrap()));
            assert_eq!(ideals.radical(&squares).unwrap(), whole, "seed {seed}");
        });
    }
}

#[test]
fn conjugate_points_part_only_by_a_mixed_form() {
    over(0, |ideals, read| {
        let found = ideals.primes(&read("x^2 - 2*w, y^2 - 2*w, z")).unwrap();
        assert!(found.len() == 2 && found.contains(&read("x - y, y^2 - 2*w, z")));
        assert_eq!(ideals.primes(&read("x^2 - 2, y^2 - 3, z^2 - 6, w")).unwrap().len(), 2);
    });
}

#[test]
fn inseparable_polynomials_hide_no_nilpotent() {
    over(2, |ideals, read| {
        let curve = "z^3 + w^3 + z*w + 1";
        let found = ideals.primes(&read(&format!("x^2 + {curve}, y^2 + {curve}"))).unwrap();
        assert_eq!(found, [read(&format!("x + y, y^2 + {curve}"))]);
        let chart = Chart::new(ideals, &[2, 3]);
        assert_eq!(chart.primes(&read("x^2 - z, y^2 - w")).unwrap(), [read("x^2 - z, y^2 - w")]);
    });
}

#[test]
fn primary_components_intersect_to_the_ideal() {
    for prime in [0, 2] {
        over(prime, |ideals, read| {
            let ideal = read("x^2*(z - 1), x*y*(z - 1), x*w^2*(z - 1)^2");
            let found = ideals.primary(&ideal).unwrap();
            let all = Vec::from_iter(found.iter().map(|own| own.primary.clone()));
            assert_eq!(ideals.intersection_of(&all).unwrap(), ideal);
            assert!(found.iter().any(|own| own.is_embedded));
            for (index, own) in found.iter().enumerate() {
                assert_eq!(ideals.radical(&own.primary).unwrap(), own.prime);
                assert_ne!(
                    ideals.intersection_of(&[&all[..index], &all[index + 1..]].concat()).unwrap(),
                    ideal
                );
            }
        });
    }
}

#[test]
fn a_quotient_removes_one_layer_and_a_saturation_all() {
    over(0, |ideals, read| {
        let (ideal, origin) = (read("x^3, x*y^2"), read("x, y"));
        assert_eq!(ideals.quotient(&ideal, &origin).unwrap(), read("x^3, x^2*y, x*y^2"));
        assert_eq!(ideals.saturation(&ideal, &origin).unwrap(), read("x"));
    });
}

#[test]
fn spoiled_components_are_refused() {
    over(0, |ideals, read| {
        let holds = |all: &[&str]| {
            ideals
                .are_apart(&read("x*y"), &Vec::from_iter(all.iter().map(|own| read(own))))
                .unwrap()
        };
        assert!(holds(&["x", "y"]));
        assert!(
            !holds(&["x", "z"])
                && !holds(&["x", "y", "x, z"])
                && !holds(&[])
                && !holds(&["x", "1"])
        );
    });
}
