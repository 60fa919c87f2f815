//! Euclidean, discriminants and remainder sequences.

use eliminant_arith::{Context, Integers, Random, WordField};
use eliminant_euclid::{Euclid, Euclidean, Method};

use crate::{over_every_domain, product, random, read};

fn methods_agree<D: Euclidean>(domain: &D) {
    let (mut source, context) = (Random::with_seed(3), Context::new().bound_to(&()));
    for round in 0..24 {
        let variables = 1 + round % 3;
        let [left, right, third] = [(); 3].map(|()| {
            let terms = source.usize(1..9);
            random(domain, &mut source, variables, terms, [9, 4, 2][variables - 1])
        });
        let resultant = |method, left, right| {
            Euclid::new(domain, &context).with_method(method).resultant(left, right, 0).unwrap()
        };
        let expected = resultant(Method::Sparse, &left, &right);
        assert_eq!(resultant(Method::Dense, &left, &right), expected, "round {round}");
        let both = product(domain, &[&right, &third]);
        assert_eq!(
            resultant(Method::Auto, &left, &both),
            product(domain, &[&expected, &resultant(Method::Auto, &left, &third)])
        );
        let sequence = Euclid::new(domain, &context).remainder_sequence(&left, &right, 0).unwrap();
        for element in &sequence {
            let [first, second] = &element.cofactors;
            assert_eq!(
                product(domain, &[first, &left]).add(&product(domain, &[second, &right]), domain),
                element.polynomial
            );
        }
        let is_coprime =
            sequence.len() > 1 && sequence.last().unwrap().polynomial.degree_in(0) == 0;
        assert_eq!(is_coprime, !expected.is_empty());
    }
}

#[test]
fn grids_and_remainders_agree_and_are_multiplicative() {
    over_every_domain!(methods_agree);
}

#[test]
fn conventions() {
    let context = Context::new().bound_to(&());
    let mut euclid = Euclid::new(&Integers, &context);
    for (left, right, expected) in [
        ("x - y", "x - z", "y - z"),
        ("x", "x^3 - 7x + 7", "7"),
        ("x^3 - 7x + 7", "x", "-7"),
        ("11y", "x^2 + z", "121y^2"),
        ("x + 1", "0", "0"),
        ("0", "5", "0"),
        ("y", "5", "1"),
    ] {
        assert_eq!(
            euclid.resultant(&read(&Integers, left), &read(&Integers, right), 0).unwrap(),
            read(&Integers, expected)
        );
    }
    for (text, expected) in [
        ("y x^2 + z x + w", "z^2 - 4y w"),
        ("x^3 + y x + z", "-4y^3 - 27z^2"),
        ("y x + 2", "1"),
        ("y", "0"),
    ] {
        assert_eq!(
            euclid.discriminant(&read(&Integers, text), 0).unwrap(),
            read(&Integers, expected)
        );
    }
    // The derivative loses its leading term, but the discriminant is still the image of that over Z.
    let (field, text) = (WordField::new(3), "y x^3 + z x + w");
    let image =
        euclid.discriminant(&read(&Integers, text), 0).unwrap().image(&field).without_zeros(&field);
    assert_eq!(Euclid::new(&field, &context).discriminant(&read(&field, text), 0).unwrap(), image);
}

/// The example of Knuth, "The Art of Computer Programming", section 4.6.1.
#[test]
fn the_classic_subresultant_sequence() {
    let (left, right) =
        (read(&Integers, "x^8+x^6-3x^4-3x^3+8x^2+2x-5"), read(&Integers, "3x^6+5x^4-4x^2-9x+21"));
    let sequence = Euclid::new(&Integers, &Context::new().bound_to(&()))
        .remainder_sequence(&left, &right, 0)
        .unwrap();
    let sizes: Vec<_> = sequence
        .iter()
        .map(|element| element.polynomial.coefficients()[0].unsigned_abs_ref().clone())
        .collect();
    assert_eq!(sizes, [1u32, 3, 15, 65, 9326, 260708]);
}
