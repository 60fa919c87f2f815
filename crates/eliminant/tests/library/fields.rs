//! Extensions, long primes and GF(2).

use eliminant::{
    Context, Eliminate, Groebner, Order, Polynomial, Reader, Solve, System, discriminant, factor,
    gcd, resultant, squarefree,
};

use crate::random::{Source, read};

const LONG_PRIME: &str = "170141183460469231731687303715884105727";
/// Each way that the work can take: number fields, words, subfields of tables and of towers, and
/// fields that work in place.
const FIELDS: [(&str, &str); 12] = [
    ("0", "a^2+1"),
    ("0", "3a^3-a-1"),
    ("0", "a^5-a-1"),
    ("0", "2a-3"),
    ("7", "a-3"),
    ("2", "a^2+a+1"),
    ("2", "a^8+a^4+a^3+a+1"),
    ("2", "a^23+a^5+1"),
    ("3", "a^3+2a+1"),
    ("32003", "a^2+1"),
    ("1031", "a^5-2"),
    (LONG_PRIME, "a^2+1"),
];

fn over((prime, minimal): (&str, &str), text: &str) -> System {
    let reader = Reader::new().variables(["x,y,z"]).modulus(prime).extension(minimal);
    reader.read(text, &Context::new()).unwrap()
}

fn are_associates(left: &Polynomial, right: &Polynomial) -> bool {
    let divides = |left: &Polynomial, right| left.divide(right, &Context::new()).unwrap().is_some();
    divides(left, right) && divides(right, left)
}

#[test]
fn planted_factors_and_divisors_are_found() {
    let (mut source, context) = (Source::new(1), &Context::new());
    for field in FIELDS {
        // A monic polynomial of degree one in some variable is irreducible.
        let [first, second] = [(); 2].map(|()| source.sparse(&["y", "z", "a"], 2));
        let parts =
            [format!("(x + a y^3 + {first})"), format!("(x + z^3 + {second})"), "(y + a)".into()];
        let [f, g, h] = &parts;
        let system =
            over(field, &format!("{f}, {g}, {h}, (a + 2) {f} {g}^2 {h}^2, {g} {h}^3 z, {g} {h}^2"));
        let [f, g, h, product, other, common] = system.polynomials() else { panic!() };
        let found = factor(product, context).unwrap();
        assert_eq!(found.factors.len(), 3, "{field:?}");
        for (part, power) in [(f, 1), (g, 2), (h, 2)] {
            assert!(found.factors.iter().any(|own| own.1 == power && are_associates(&own.0, part)));
        }
        let unit = found.algebraic_unit.map_or(found.unit.to_string(), |unit| unit.to_string());
        let text =
            found.factors.iter().fold(unit, |text, (own, power)| format!("{text}*({own})^{power}"));
        assert_eq!(over(field, &text).polynomials()[0], *product);
        assert_eq!(squarefree(product, context).unwrap().factors.len(), 2);
        let pair = System::new(system.ring(), [product.clone(), other.clone()]).unwrap();
        assert!(are_associates(&gcd(&pair, context).unwrap().divisor, common), "{field:?}");
    }
}

#[test]
fn factors_are_those_of_the_field_and_of_no_larger_one() {
    for (field, text, count) in [
        (("0", "a^2+1"), "x^4 + 1", 2),
        (("0", "a^4+1"), "(x^4 + 1) (y^4 + 1)", 8),
        (("0", "a^2-2"), "x^2 + y^2", 1),
        (("0", "a^3-2"), "x^3 - 2 y^3", 2),
        (("0", "a^2+a+1"), "x^3 + y^3 + z^3 - 3 x y z", 3),
        (("0", "a^4-10a^2+1"), "(x^2 - 2) (x^2 - 3) (x^2 - 6) (x^2 - 5)", 7),
        (("2", "a^2+a+1"), "x^16 + x", 10),
        (("2", "a^8+a^4+a^3+a+1"), "x^255 + 1", 255),
        (("2", "a^3+a+1"), "x^2 + x y + y^2", 1),
        (("3", "a^2+1"), "x^3 + a y^3", 1),
        ((LONG_PRIME, "a^2+1"), "x^2 + y^2", 2),
    ] {
        let found = factor(&over(field, text).polynomials()[0], &Context::new()).unwrap();
        assert_eq!(found.factors.len(), count, "{text} over {field:?}");
    }
}

#[test]
fn bases_elimination_and_resultants_agree_over_extensions() {
    let context = &Context::new();
    for field in FIELDS {
        let system = over(field, "x^2 + a y + z, x y + a x + 1");
        let [left, right] = system.polynomials() else { panic!() };
        let shadow = Eliminate::new().run(&system, &["x"], context).unwrap();
        let expected = resultant(left, right, "x", context).unwrap();
        let found =
            system.ring().polynomial(&shadow.polynomials()[0].to_string(), context).unwrap();
        assert!(shadow.polynomials().len() == 1 && are_associates(&found, &expected), "{field:?}");
        assert_eq!(
            discriminant(left, "x", context).unwrap(),
            over(field, "-4 (a y + z)").polynomials()[0]
        );
        for order in [Order::GREVLEX, Order::LEX] {
            let basis = Groebner::new().order(order).run(&system, context).unwrap();
            let size = basis.size(context).unwrap();
            assert_eq!((size.dimension(), size.degree().to_u64()), (Some(1), Some(3)));
            assert!(basis.reduce(&expected, context).unwrap().is_zero());
            let row = basis.cofactors_of(&expected, context).unwrap();
            let [first, second] = [(0, left), (1, right)]
                .map(|(side, input)| row[side].multiply(input, context).unwrap());
            assert_eq!(first.add(&second, context).unwrap(), expected);
        }
    }
}

#[test]
fn bits_give_as_many_solutions_as_trying_all_points() {
    let (mut source, context, names) = (Source::new(2), &Context::new(), ["v", "w", "x", "y", "z"]);
    for order in [Order::GREVLEX, Order::LEX, Order::GRLEX].iter().cycle().take(90) {
        let own = (0..1 + source.below(4)).map(|_| source.sparse(&names, 3));
        let text =
            own.chain(names.map(|name| format!("{name}^2 + {name}"))).collect::<Vec<_>>().join(",");
        let system = read(&text, "v,w,x,y,z", 2);
        let is_zero = |point: &u32| {
            system.polynomials().iter().all(|polynomial| {
                let is_one = |exponents: &[u32]| {
                    (0..5).all(|index| exponents[index] == 0 || point >> index & 1 == 1)
                };
                polynomial.terms().filter(|term| is_one(&term.1)).count() % 2 == 0
            })
        };
        let basis = Groebner::new().order(order.clone()).run(&system, context).unwrap();
        assert_eq!(
            basis.size(context).unwrap().degree().to_u64(),
            Some((0..32).filter(is_zero).count() as u64),
            "{text}"
        );
    }
}

#[test]
fn multiplicities_modulo_any_prime_are_the_planted_ones() {
    for prime in ["2", "3", "5", "32003", "18446744069414584321", LONG_PRIME] {
        let text = "x^3 (x - 1)^2, (y - x)^2 (y - x - 1)";
        let system = Reader::new().modulus(prime).read(text, &Context::new()).unwrap();
        let found = Solve::new().run(&system, &Context::new()).unwrap();
        let at_one = if prime == "2" { [2, 4] } else { [4, 2] };
        assert_eq!(found.multiplicities, [[6, 3], at_one].concat(), "{prime}");
    }
}

#[test]
fn described_points_are_those_that_trying_all_finds() {
    for prime in [2u64, 5, 11, 13] {
        let system = read("(x^2 + y^3 - z) (x - 1), (x^2 + y^3 - z) (y z - 2)", "x,y,z", prime);
        let found = Solve::new().describe(true).run(&system, &Context::new()).unwrap().residues;
        let all = (0..prime.pow(3))
            .map(|index| [index / prime / prime, index / prime % prime, index % prime]);
        let expected = all.filter(|&[x, y, z]| {
            (x * x + y * y * y) % prime == z || x == 1 && y * z % prime == 2 % prime
        });
        let found = found.iter().map(|point| [0, 1, 2].map(|index| point[index].to_u64().unwrap()));
        assert!(found.eq(expected), "{prime}");
    }
}

#[test]
fn planes_without_a_good_line_are_factored_modulo_tiny_primes() {
    let (mut source, context) = (Source::new(3), &Context::new());
    for prime in [2, 2, 3].into_iter().cycle().take(60) {
        // Eisenstein's criterion at y holds for each part.
        let parts = [9, 12].map(|degree| {
            format!("(x^{degree} + y + y^2*({}))", source.dense(&["x", "y"], degree - 2))
        });
        let system = read(&format!("{}, {}", parts.concat(), parts.join(",")), "x,y", prime);
        let (whole, parts) = system.polynomials().split_first().unwrap();
        let found = factor(whole, context).unwrap().factors;
        assert!(
            found.len() == 2
                && parts.iter().all(|part| found.iter().any(|own| are_associates(&own.0, part)))
        );
    }
}
