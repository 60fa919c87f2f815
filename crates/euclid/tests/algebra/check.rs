//! The final checks, on answers that are spoiled.

use eliminant_arith::{Context, Integers, WordField};
use eliminant_euclid::{Euclid, Euclidean, Factorization};

use crate::read;

fn refuses_wrong_products<D: Euclidean>(domain: &D) {
    let (context, read) = (Context::new().bound_to(&()), |text: &str| read(domain, text));
    let (euclid, inputs) = (Euclid::new(domain, &context), ["x^2 - y^2", "x^2 + x y"].map(read));
    let is_gcd = |divisor, cofactors: [&str; 2]| {
        euclid.is_gcd(&inputs.each_ref(), &read(divisor), &cofactors.map(read)).unwrap()
    };
    assert!(is_gcd("x + y", ["x - y", "x"]) && !is_gcd("x + y", ["x - y", "y"]));
    let is_factored = |factors: [(&str, u32); 2]| {
        let factors = factors.map(|(factor, multiplicity)| (read(factor), multiplicity)).to_vec();
        euclid
            .is_factorization(&read("x^3 (y + 1)"), &Factorization { unit: domain.one(), factors })
    };
    assert!(is_factored([("x", 3), ("y + 1", 1)]) && !is_factored([("x", 2), ("y + 1", 1)]));
}

#[test]
fn spoiled_gcds_factors_and_resultants_are_refused() {
    refuses_wrong_products(&Integers);
    refuses_wrong_products(&WordField::new(2));
    let (context, read) = (Context::new().bound_to(&()), |text| read(&Integers, text));
    let (euclid, pair) = (Euclid::new(&Integers, &context), ["x^2 - y", "x^3 - x y"].map(read));
    assert!(!euclid.is_gcd(&pair.each_ref(), &read("1"), &pair).unwrap());
    let pair = ["x^2 - y", "x - 2"].map(read);
    let holds = |resultant| euclid.is_resultant(pair.each_ref(), 0, &read(resultant)).unwrap();
    assert!(holds("4 - y") && !holds("y - 4"));
}
