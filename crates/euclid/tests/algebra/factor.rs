//! Factors and square-free parts.

use eliminant_arith::{Context, Integers, Random, WordField};
use eliminant_euclid::{Euclid, Euclidean, Factorization, Of};

use crate::{over_every_domain, product, random, read};

/// The factors, after checking that they give the polynomial back.
fn factors<D: Euclidean>(domain: &D, polynomial: &Of<D>) -> Vec<(Of<D>, u32)> {
    let context = Context::new().bound_to(&());
    let expand = |found: &Factorization<D::Element>| {
        let powers = found
            .factors
            .iter()
            .flat_map(|(factor, multiplicity)| vec![factor; *multiplicity as usize]);
        product(domain, &powers.collect::<Vec<_>>()).scale(&found.unit, domain)
    };
    let (found, parts) = (
        Euclid::new(domain, &context).factor(polynomial).unwrap(),
        Euclid::new(domain, &context).squarefree(polynomial).unwrap(),
    );
    assert!(expand(&found) == *polynomial && expand(&parts) == *polynomial);
    for (part, multiplicity) in &parts.factors {
        let same =
            found.factors.iter().filter(|factor| factor.1 == *multiplicity).map(|factor| &factor.0);
        assert_eq!(product(domain, &same.collect::<Vec<_>>()), *part);
    }
    found.factors
}

/// The factors of a product are those of its parts together.
fn planted<D: Euclidean>(domain: &D) {
    let mut source = Random::with_seed(2);
    for round in 0..24 {
        let variables = 1 + round % 4;
        let [first, second, third] = [(); 3].map(|()| {
            let terms = source.usize(2..6);
            random(domain, &mut source, variables, terms, [14, 4, 3, 2][variables - 1])
        });
        let parts = [&first, &second, &third, &third];
        let parts = &parts[..3 + round % 3 / 2];
        let listed = |polynomial: &Of<D>| {
            factors(domain, polynomial)
                .into_iter()
                .flat_map(|(factor, count)| vec![factor; count as usize])
        };
        let mut found: Vec<_> = listed(&product(domain, parts)).collect();
        for factor in parts
            .iter()
            .flat_map(|part| listed(part))
            .filter(|_| parts.iter().all(|part| !part.is_empty()))
        {
            found.remove(
                found
                    .iter()
                    .position(|other| *other == factor)
                    .unwrap_or_else(|| panic!("round {round}")),
            );
        }
        assert!(found.is_empty(), "round {round}");
    }
}

#[test]
fn planted_factors_are_found() {
    over_every_domain!(planted);
}

/// The total degree and the multiplicity of each factor.
fn shape<D: Euclidean>(domain: &D, text: &str) -> Vec<(u64, u32)> {
    let mut shape: Vec<_> = factors(domain, &read(domain, text))
        .iter()
        .map(|(factor, count)| (factor.degree(), *count))
        .collect();
    shape.sort_unstable();
    shape
}

#[test]
fn known_factorizations() {
    assert_eq!(shape(&Integers, "-12"), []);
    assert_eq!(shape(&Integers, "6x^30000 + 1"), [(30000, 1)]);
    assert_eq!(shape(&Integers, "x^4 + 4"), [(2, 1), (2, 1)]);
    assert_eq!(shape(&Integers, "x^4 + 4y^4"), [(2, 1), (2, 1)]);
    assert_eq!(shape(&Integers, "x^3 + y^3 + z^3 - 3x y z"), [(1, 1), (2, 1)]);
    assert_eq!(
        shape(&Integers, "123 (57y^3 + w^5)^3 (x^2 + x + 1)^2 (x + y z)^2"),
        [(2, 2), (2, 2), (5, 3)]
    );
    assert_eq!(
        shape(&Integers, "(6(y+z) x^2 + y)(4 (y+z)^2 (y-z) x^2 + x + 1)(9 z x^3 + 2)"),
        [(3, 1), (4, 1), (5, 1)]
    );
    // √y + √z has this minimal polynomial, which splits at every point of a finite field.
    assert_eq!(shape(&WordField::new(32003), "(x^2 - y - z)^2 - 4y z"), [(4, 1)]);
    assert_eq!(
        shape(&WordField::new(2), "x^16 - x"),
        [(1, 1), (1, 1), (2, 1), (4, 1), (4, 1), (4, 1)]
    );
    assert_eq!(
        shape(&WordField::new(3), "(x^3 + y)^3 (y^3 + x + z^3)^4 (x + 1)^9"),
        [(1, 9), (3, 3), (3, 4)]
    );
    // Irreducible, but a product of conjugates in the extension that has enough points.
    assert_eq!(
        shape(
            &WordField::new(2),
            "((x y + x + 1)^2 + (x y + x + 1)(y^2 + x) + (y^2 + x)^2)(x^2 y^2 + x^2 y + y + x^3)"
        ),
        [(4, 1), (4, 1)]
    );
}

/// The lifted factors are series with long gaps, and the conditions that join them lay in one.
#[test]
fn an_additive_polynomial_with_gaps() {
    assert_eq!(shape(&WordField::new(5), "(x + 2y)(x^5 + y^25 + y)"), [(1, 1), (25, 1)]);
}

/// Both factors have the same image at every point but zero.
#[test]
fn a_plane_with_no_good_point() {
    assert_eq!(shape(&WordField::new(2), "(x^3 + x y + 1)(x^3 + x y^2 + y^5)"), [(3, 1), (5, 1)]);
    assert_eq!(shape(&WordField::new(3), "(x^2 + y)(x^2 + y^3)"), [(2, 1), (3, 1)]);
}

/// Modulo a small prime, some coefficient of a long factor vanishes at every point.
#[test]
fn coefficients_that_vanish_at_the_point() {
    assert_eq!(
        shape(&WordField::new(5), "(x^3 + (y^4 - 1) x + y)(x^2 + (y^5 - y) x + y^3 + 2)"),
        [(5, 1), (6, 1)]
    );
}

/// Setting a variable of a form to one can change its leading coefficient.
#[test]
fn a_form_whose_leading_term_moves() {
    assert_eq!(
        shape(&Integers, "(x^3 z - y^2 z^2 + 2 y^4 - x^2 y z)(x^2 z^2 - 5 y z^3 + x y^3 - y^4)"),
        [(4, 1), (4, 1)]
    );
}

#[test]
fn many_local_factors_cause_no_blow_up() {
    let context = Context::new().bound_to(&());
    let mut euclid = Euclid::new(&Integers, &context);
    // The Swinnerton-Dyer polynomial of degree 64 has at least 32 factors modulo every prime.
    let mut polynomial = read(&Integers, "x");
    for prime in [2, 3, 5, 7, 11, 13] {
        let shifted = polynomial.to_dense(0).iter().rfold(read(&Integers, "0"), |sum, value| {
            product(&Integers, &[&sum, &read(&Integers, "x + y")])
                .add(&read(&Integers, &value.to_string()), &Integers)
        });
        polynomial =
            euclid.resultant(&shifted, &read(&Integers, &format!("y^2 - {prime}")), 1).unwrap();
    }
    assert_eq!(factors(&Integers, &polynomial).len(), 1);
    assert_eq!(
        factors(
            &Integers,
            &product(
                &Integers,
                &[&polynomial, &read(&Integers, "x^4 - 10x^2 + 1"), &read(&Integers, "3x + 1")]
            )
        )
        .len(),
        3
    );
    assert_eq!(shape(&Integers, "x^2520 - 1").len(), 48);
    assert_eq!(shape(&Integers, "x^105 + 1").len(), 8);
    assert_eq!(shape(&Integers, "(x^120 - 1)(x + 2)").len(), 17);
}
