//! Finite precision against exact arithmetic, and absolute factors against their norms.

use std::sync::{Arc, Mutex};

use eliminant::{
    AbsoluteFactorization, Context, Eliminate, Error, Event, Groebner, Method, Numeric, Order,
    Polynomial, Status, Stop, System, factor, factor_absolute, gcd, resultant,
};

use crate::random::{Source, read};

fn one(text: &str, variables: &str) -> Polynomial {
    read(text, variables, 0).polynomials()[0].clone()
}

/// The factors of Examples 2 to 4, and Example 5.
fn papers() -> Vec<String> {
    let system = read(include_str!("lichtblau.txt"), "x,y", 0);
    system.polynomials().iter().map(|polynomial| format!("({polynomial})")).collect()
}

/// Checks that unit and norms give the input, and counts the factors.
fn counted(input: &Polynomial, found: &AbsoluteFactorization) -> usize {
    let (context, mut product) = (Context::new(), found.unit.to_string());
    for class in &found.factors {
        let norm = match &class.minimal {
            None => class.factor.to_string(),
            Some(minimal) => {
                assert_eq!(factor(minimal, &context).unwrap().factors.len(), 1);
                let degree =
                    class.factor.terms().map(|(_, exponents)| exponents[exponents.len() - 1]).max();
                let norm = resultant(minimal, &class.factor, found.generator(), &context).unwrap();
                format!("({norm})/{}^{}", minimal.terms().next().unwrap().0, degree.unwrap())
            }
        };
        product += &format!("*({norm})^{}", class.multiplicity);
    }
    assert_eq!(&input.ring().polynomial(&product, &context).unwrap(), input);
    found.factors.iter().map(|class| class.conjugates()).sum()
}

#[test]
fn the_papers_examples() {
    let (context, numeric, parts) = (Context::new(), Numeric::new(), papers());
    let cofactor = Source::new(0).dense(&["x", "y"], 7);
    let pair = read(&format!("{0}{1}, {0}({cofactor})", parts[0], parts[1]), "x,y", 0);
    let found = numeric.gcd(&pair, &context).unwrap();
    assert_eq!(found.divisor, one(&format!("-{}", parts[0]), "x,y"));
    for product in [parts[..2].concat(), parts[2..4].concat()].map(|text| one(&text, "x,y")) {
        let found = numeric.factor(&product, &context).unwrap();
        assert_eq!((found.factors.len(), Ok(found)), (2, factor(&product, &context)));
    }
    let fifth = one(&parts[4], "x,y");
    let found = numeric.factor_absolute(&fifth, &context).unwrap();
    assert_eq!(found.factors[0].minimal.as_ref().unwrap().to_string(), "a^3+a+1");
    assert_eq!((counted(&fifth, &found), Ok(found)), (3, factor_absolute(&fifth, &context)));
}

#[test]
fn bases_agree_with_the_exact_engine() {
    let (context, mut source, names) = (Context::new(), Source::new(1), ["x", "y", "z"]);
    for round in 0..90 {
        let texts: Vec<_> = (0..2 + round % 2).map(|_| source.product(&names)).collect();
        let system = read(&texts.join(","), "x,y,z", 0);
        let request =
            Groebner::new().order([Order::GREVLEX, Order::LEX, Order::GRLEX][round % 3].clone());
        let [exact, numeric] = [Method::Auto, Method::Numeric]
            .map(|method| request.clone().method(method).run(&system, &context).unwrap());
        assert_eq!(
            (exact.polynomials(), exact.size(&context)),
            (numeric.polynomials(), numeric.size(&context)),
            "{texts:?}"
        );
        let [exact, numeric] = [Method::Auto, Method::Numeric].map(|method| {
            Eliminate::new()
                .method(method)
                .certify(round % 4 == 0)
                .run(&system, &names[..round % 4], &context)
                .unwrap()
        });
        assert_eq!(exact.polynomials(), numeric.polynomials(), "{texts:?}");
        assert!(round % 4 > 0 || numeric.status() == Status::Proved);
    }
}

#[test]
fn a_surface_is_proved_by_substitution() {
    let (context, mut source) = (Context::new(), Source::new(2));
    let text =
        ["x", "y", "z"].map(|name| format!("{name} = {}", source.dense(&["s", "t"], 2))).join(",");
    let [exact, numeric] = [Method::Auto, Method::Numeric].map(|method| {
        Eliminate::new().method(method).implicitize(&text.parse().unwrap(), &context).unwrap()
    });
    assert_eq!((numeric.polynomials(), numeric.status()), (exact.polynomials(), Status::Proved));
}

#[test]
fn gcds_and_factors_agree_with_the_exact_engine() {
    let (context, numeric, mut source) = (Context::new(), Numeric::new(), Source::new(3));
    for round in 0..80 {
        let names = &["x", "y", "z", "w"][..1 + round % 4];
        let [common, left, right] = [(); 3].map(|()| source.product(names));
        let system = read(&format!("{common}*{left}/3, 2*{common}*{right}, 0"), "x,y,z,w", 0);
        assert_eq!(numeric.gcd(&system, &context), gcd(&system, &context), "{system:?}");
        let first = &system.polynomials()[0];
        assert_eq!(numeric.factor(first, &context), factor(first, &context), "{first}");
    }
}

#[test]
fn special_lines_need_no_recombination() {
    // The first factor splits on each line y = b with a small b.
    let input = one("(x^2 - 1 - y(y^2 - 1)(y^2 - 4)) (x^3 + y + 7)", "x,y");
    assert_eq!(Numeric::new().factor(&input, &Context::new()), factor(&input, &Context::new()));
}

#[test]
fn each_failure_of_a_low_precision_is_named_and_cured() {
    let basis = |text: &str, digits: Option<u32>, context: &Context| {
        let request = Groebner::new().method(Method::Numeric);
        digits.into_iter().fold(request, Groebner::precision).run(&text.parse().unwrap(), context)
    };
    let mut source = Source::new(4);
    let dense = [(); 3].map(|()| source.dense(&["x", "y", "z"], 3)).join(",");
    for (text, digits, cause) in [
        (&dense[..], 3, "ran out"),
        ("x^2 + y, x^2 + (1 + 1/10^30) y + 1", 20, "wrong skeleton"),
        ("1234567891234567 x - 9876543219876541 y, y^2 - 1", 20, "too few digits"),
    ] {
        let Err(Error::Stopped(Stop::GaveUp(message))) = basis(text, Some(digits), &Context::new())
        else {
            panic!("{text}")
        };
        assert!(message.contains(cause), "{message}");
        let exact = Groebner::new().run(&text.parse().unwrap(), &Context::new()).unwrap();
        assert_eq!(basis(text, None, &Context::new()).unwrap().polynomials(), exact.polynomials());
    }
}

#[test]
fn no_fixed_precision_gives_a_wrong_answer() {
    let (context, parts) = (Context::new(), papers());
    let (product, fifth) =
        (one("(3x^2 - 17x y + 5y + 11)(7x^3 + y^2 - 13x + 2)", "x,y"), one(&parts[4], "x,y"));
    let (expected, absolute) = (factor(&product, &context), factor_absolute(&fifth, &context));
    let mut successes = Vec::new();
    for digits in (1..12).chain((12..200).step_by(17)) {
        let numeric = Numeric::new().precision(digits);
        let (found, split) =
            (numeric.factor(&product, &context), numeric.factor_absolute(&fifth, &context));
        assert!(found == expected || matches!(found, Err(Error::Stopped(Stop::GaveUp(_)))));
        assert!(split == absolute || matches!(split, Err(Error::Stopped(Stop::GaveUp(_)))));
        successes.push([found.is_ok(), split.is_ok()]);
    }
    assert_eq!([successes[0], successes[successes.len() - 1]], [[false; 2], [true; 2]]);
}

#[test]
fn the_observer_sees_the_precision_rise() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let context = Context::new().with_observer({
        let seen = seen.clone();
        move |event| {
            seen.lock().unwrap().extend(if let Event::Precision { lost, left, .. } = event {
                Some((*lost, *left))
            } else {
                None
            })
        }
    });
    let mut source = Source::new(5);
    let system: System =
        [(); 3].map(|()| source.dense(&["x", "y", "z"], 3)).join(",").parse().unwrap();
    Groebner::new().order(Order::LEX).method(Method::Numeric).run(&system, &context).unwrap();
    let seen = seen.lock().unwrap();
    assert!(
        seen.iter().any(|(lost, _)| *lost > 0) && seen.iter().any(|(_, left)| *left > seen[0].1)
    );
}

#[test]
fn a_complex_basis_has_the_digits_that_it_claims() {
    let (context, system) =
        (Context::new(), read("3x^2 + y = i, x y = 1 + i, i^2 + 1", "x,y,i", 0));
    let numeric = Numeric::new().precision(30);
    let basis = numeric
        .approximate_basis_at(
            &system,
            &Order::LEX,
            &system.polynomials()[2],
            [0.into(), (-1).into()],
            &context,
        )
        .unwrap();
    assert!((25..=30).contains(&basis.digits));
    // With i = −√−1, y³ − i·y² + 3(1 + i)² is y³ + √−1·y² − 6√−1.
    let text = |polynomial: &Polynomial| format!("{polynomial:#}");
    assert_eq!([&basis.real[0], &basis.imaginary[0]].map(text), ["y^3", "y^2-6"]);
    assert!(text(&basis.real[1]).starts_with("x+0.16666666666666666666666"), "{:#}", basis.real[1]);
    let reducible = one("i^2 - 1", "x,y,i");
    assert!(
        numeric
            .approximate_basis_at(&system, &Order::LEX, &reducible, [0.into(), 0.into()], &context)
            .is_err()
    );
}

#[test]
fn planted_conjugates_come_back_alike_by_both_methods() {
    let fields =
        ["a^2 + 1", "a^3 - 2", "a^4 - 10a^2 + 1", "3a^2 - a + 7", "a^5 - a - 1", "a^4 + 1"];
    let mut source = Source::new(6);
    for round in 0..36 {
        let (context, minimal) = (Context::new().with_seed(round as u64), fields[round % 6]);
        let names = &["x", "y", "z"][..2 + round / 6 % 2];
        let part = |source: &mut Source| {
            if round < 24 {
                source.dense(names, 1 + round / 12)
            } else {
                source.sparse(names, 2) + "+x*y+x+1"
            }
        };
        let text = format!(
            "{minimal}, {} + a*({} + y) + a^2*({})",
            part(&mut source),
            part(&mut source),
            part(&mut source)
        );
        let system = read(&text, "x,y,z,a", 0);
        let norm =
            resultant(&system.polynomials()[0], &system.polynomials()[1], "a", &context).unwrap();
        let input = one(&format!("({norm}) * (x - y)^2 / 5"), "x,y,z");
        let found = factor_absolute(&input, &context).unwrap();
        assert!(counted(&input, &found) > [2, 3, 4, 2, 5, 4][round % 6], "{text}");
        assert_eq!(Numeric::new().factor_absolute(&input, &Context::new()), Ok(found), "{text}");
    }
}

#[test]
fn absolute_factors_of_special_shapes() {
    for (text, count) in [
        ("0", 0),
        ("-3/4", 0),
        ("(x^2 + 1) x", 3),
        ("2x^3 - 3", 3),
        ("x^100 - x - 1", 100),
        ("5x^3 + x y^2 - 7y^3", 3),
        ("x^2 y^2 - 2z^4", 2),
        ("x^2 + y^2 + z^2", 1),
        ("x^4 + y^4 - 1", 1),
        ("(x + y + z + 1)^6 - 2", 6),
        ("(x^2 + y^2)^2 (x^3 + y^3 + z^3 - 3x y z)", 5),
        ("(x^20 y^7 + z^9 a + 3)^2 + 7(x a^30 - y z)^2", 2),
        ("((x + y^2)^2 + 2 - 3x^2 y^2)^2 - 8(x + y^2)^2", 4),
    ] {
        let input = one(text, "x,y,z,a");
        let found = factor_absolute(&input, &Context::new()).unwrap();
        assert_eq!((counted(&input, &found), found.generator()), (count, "a0"), "{text}");
    }
}
