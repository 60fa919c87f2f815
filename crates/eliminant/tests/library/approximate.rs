//! The examples of Nagasaka's paper, and planted divisors of many shapes.

use eliminant::{
    ApproximateGcd, Approximation, Context, Error, Lattice, Method, Number, Stop, System, gcd,
};

use crate::random::Source;

const CUBICS: &str = "32x^3 + 76x^2 + 22x + 15, 10x^3 + 53x^2 + 59x + 40";

fn number(text: &str) -> Number {
    text.parse().unwrap()
}

/// The answer, after checking its identity.
fn best(request: &ApproximateGcd, text: &str) -> Approximation {
    let (system, context) = (text.parse::<System>().unwrap(), &Context::new());
    let found =
        request.run(&system, context).unwrap_or_else(|error| panic!("{text}: {error}")).best;
    for ((input, cofactor), perturbation) in
        system.polynomials().iter().zip(&found.cofactors).zip(&found.perturbations)
    {
        assert_eq!(
            &cofactor
                .multiply(&found.divisor, context)
                .unwrap()
                .add(perturbation, context)
                .unwrap(),
            input
        );
        assert!(perturbation.terms().all(|(value, _)| value <= found.tolerance.max));
    }
    found
}

/// Inputs with a common divisor and errors, and a check that it is the one found.
struct Planted {
    text: String,
    divisor: String,
}

impl Planted {
    fn new(
        seed: u64,
        (names, count): (&[&str], usize),
        degrees: [usize; 2],
        bits: [u32; 2],
        error: impl Fn(&mut Source) -> String,
    ) -> Self {
        let mut source = Source::new(seed);
        let divisor = source.filled(names, degrees[0], &|source| source.number(bits[0]));
        let inputs = (0..count).map(|_| {
            let cofactor = source.filled(names, degrees[1], &|source| source.number(bits[1]));
            format!(
                "({cofactor})*({divisor})+{}",
                source.filled(names, degrees[0] + degrees[1], &error)
            )
        });
        Self { text: inputs.collect::<Vec<_>>().join(","), divisor }
    }

    fn is_found(&self, found: &Approximation) -> bool {
        let pair = format!("{}, {}", self.divisor, found.divisor).parse().unwrap();
        gcd(&pair, &Context::new())
            .unwrap()
            .cofactors
            .iter()
            .all(|rest| rest.terms().all(|(_, powers)| powers.iter().all(|&power| power == 0)))
    }
}

#[test]
fn both_methods_solve_the_examples_of_the_paper() {
    let within = |tolerance: i64| ApproximateGcd::new().tolerance(tolerance.into());
    let digits = |base: i64, positions: &[u32]| {
        ApproximateGcd::new().digits(base.into(), positions.to_vec())
    };
    let examples = [
        (
            "1530x^2 y^2-3601x^2 y+2109x^2-171x y^2+3506x y-3703x-699y^2+94y+1561, 2755x^2 y^2-5851x^2 y+3110x^2-5118x y^2+5296x y+351x+2275y^2-1098y-3822",
            within(2),
            "34*x*y-37*x-25*y+39",
            None,
        ),
        ("20x^2+18x-27, 29x^2+61x+19", within(2), "4*x+7", None),
        (CUBICS, digits(10, &[1]).tolerance(20.into()), "4*x+5", Some(5)),
        (
            "-302260x^4-174933528x^3+45943440x^2+231047900996x-143756712, 526407460x^4+303589900698x^3-690875197x^2-323202349x+205289",
            digits(1000, &[1]),
            "889*x^2+512701*x-319",
            Some(41),
        ),
        // The paper has 38 for Example 4.
        (
            "15336x^2-3651x y-11673x-1271y^2+11618y-15979, 23184x^2-15094x y+53046x+2425y^2-19493y+26112",
            digits(4, &[2, 3]),
            "72*x-31*y+51",
            Some(31),
        ),
        (
            "23112x^2-6999x y-6117x-1271y^2+11730y-15963, 2304x^2-6104x y+38432x+2201y^2-19493y+26224, -3744x^2+24724x y+6060x-9951y^2+12700y+6139",
            digits(16, &[1]),
            "72*x-31*y+51",
            Some(65),
        ),
    ];
    for ((text, request, divisor, squared), method) in
        examples.iter().flat_map(|example| [(example, Method::Auto), (example, Method::Digitwise)])
    {
        let found = best(&request.clone().method(method), text);
        assert_eq!(found.divisor.to_string(), *divisor, "{method}");
        assert_eq!(found.digitwise.map(|norms| norms.euclidean_squared), squared.map(Number::from));
    }
}

#[test]
fn the_lattices_are_those_printed_in_the_paper() {
    let (system, request) =
        ("20x^2+18x-27, 29x^2+61x+19".parse::<System>().unwrap(), ApproximateGcd::new().degree(1));
    let first = "1 0 0 0 19 61 29 0; 0 1 0 0 0 19 61 29; 0 0 1 0 -27 18 20 0; 0 0 0 1 0 -27 18 20";
    assert_eq!(request.cofactor_lattice(&system, [1, 1]), first.parse());
    let cofactors = "5x-4, 7x+3".parse::<System>().unwrap();
    let second = "1 0 0 -27 18 20 19 61 29; 0 1 0 -4 5 0 3 7 0; 0 0 1 0 -4 5 0 3 7";
    assert_eq!(
        request.divisor_lattice(&system, cofactors.polynomials(), [1, 1]),
        second.parse::<Lattice>()
    );

    let rows = request
        .digits(10.into(), [1])
        .cofactor_lattice(&CUBICS.parse().unwrap(), [100, 1])
        .unwrap()
        .rows();
    assert_eq!((rows.len(), rows[0].len()), (12, 18));
    assert_eq!(rows[0][6..14], [4, 0, 5, 900, 5, 300, 1, 0].map(Number::from));
    assert_eq!(rows[6][5..9], [0, -1, 1000, 0].map(Number::from));
}

#[test]
fn pairs_like_those_of_table_1_are_solved_with_any_knowledge() {
    let mut found = [0; 4];
    for seed in 0..60 {
        let (digit, degrees) = (seed as u32 % 5, [1 + seed as usize % 3, 1 + seed as usize % 2]);
        let planted = Planted::new(seed, (&["x", "y"], 2), degrees, [7, 7], |source| {
            format!("{}*10^{digit}", source.below(19) as i64 - 9)
        });
        let told = ApproximateGcd::new().digits(10.into(), [digit]);
        let requests = [
            told.clone(),
            ApproximateGcd::new().digits(10.into(), []),
            told.clone().degree(degrees[0] as u64),
            told.degree(degrees[0] as u64).method(Method::Digitwise),
        ];
        for (count, request) in found.iter_mut().zip(requests).take(if seed < 12 { 4 } else { 3 }) {
            let answer = request.run(&planted.text.parse().unwrap(), &Context::new());
            *count += usize::from(answer.is_ok_and(|answer| {
                planted.is_found(&answer.best) && answer.best.digits == [digit]
            }));
        }
    }
    assert!(found[..3].iter().all(|&count| count >= 59) && found[3] >= 10, "{found:?}");
}

#[test]
fn any_base_any_digits_and_any_number_of_inputs_and_variables() {
    let cases: [(&[&str], _, _, _, _, &[u32]); 7] = [
        (&["x"], 2, [30, 30], [256, 256], ("2^64", 64), &[3]),
        (&["x"], 2, [4, 4], [200, 200], ("2^32", 32), &[0, 1]),
        (&["x"], 2, [3, 3], [200, 200], ("2^32", 32), &[2, 4]),
        (&["x"], 40, [2, 3], [30, 30], ("2^20+7", 20), &[1]),
        (&["x", "y"], 3, [1, 2], [40, 40], ("6^9", 20), &[2]),
        (&["x", "y", "z"], 2, [2, 1], [20, 20], ("3", 1), &[5, 6, 9]),
        // The errors dwarf the coefficients.
        (&["x", "y"], 2, [2, 2], [20, 20], ("2^64", 64), &[1]),
    ];
    for (seed, (names, count, degrees, bits, (base, width), digits)) in
        cases.into_iter().enumerate()
    {
        let error = |source: &mut Source| {
            digits
                .iter()
                .map(|digit| format!("{}*({base})^{digit}", source.number(width)))
                .collect::<Vec<_>>()
                .join("+")
        };
        let planted = Planted::new(seed as u64, (names, count), degrees, bits, error);
        for positions in [digits, &[]] {
            let found = best(
                &ApproximateGcd::new().digits(number(base), positions.to_vec()),
                &planted.text,
            );
            assert!(planted.is_found(&found), "{seed} {positions:?}");
            assert!(found.digits == digits || width == 1, "{seed} {:?}", found.digits);
        }
    }
}

#[test]
fn errors_that_fill_their_digits_are_not_lost_to_least_squares() {
    for (seed, digits) in (0..12).zip([&[0][..], &[0, 4]].into_iter().cycle()) {
        let error = |source: &mut Source| {
            digits
                .iter()
                .map(|digit| format!("{}*2^{}", source.number(32), 32 * digit))
                .collect::<Vec<_>>()
                .join("+")
        };
        let planted = Planted::new(seed, (&["x"], 2), [2, 2], [130, 20], error);
        assert_eq!(
            best(&ApproximateGcd::new().digits(number("2^32"), digits.to_vec()), &planted.text)
                .degree,
            2
        );
    }
}

#[test]
fn a_loose_tolerance_or_none_still_gives_the_nearest() {
    for seed in 0..10 {
        let planted = Planted::new(seed, (&["x", "y"], 2), [1, 2], [8, 8], |source| {
            source.small().to_string()
        });
        for request in [ApproximateGcd::new().tolerance(300.into()), ApproximateGcd::new()] {
            assert!(planted.is_found(&best(&request, &planted.text)), "{seed} {request:?}");
        }
        let all =
            ApproximateGcd::new().run(&planted.text.parse().unwrap(), &Context::new()).unwrap();
        assert!(all.candidates.iter().map(|candidate| candidate.degree).eq([3, 2, 1]));
    }
}

#[test]
fn a_wanted_degree_can_be_that_of_a_factor() {
    let text = "(101x-37)(53x^2+71)(97x+89)+1, (101x-37)(53x^2+71)(61x-83)-x";
    let request = ApproximateGcd::new().tolerance(1.into());
    assert_eq!(best(&request, text).degree, 3);
    assert_eq!(best(&request.clone().degree(1), text).divisor.to_string(), "101*x-37");
    assert_eq!(best(&request.degree(2), text).divisor.to_string(), "53*x^2+71");
}

#[test]
fn a_content_leaves_few_terms() {
    let paper = "(286y^2-54821y-3907787)x^2+(203830y^2+11276643y+35293)x-17930y^2-990865y+54765";
    let plain = ApproximateGcd::new();
    let cases = [
        (paper, plain.clone(), "500*x*y"),
        (paper, plain.clone().digits(10.into(), [2]).method(Method::Digitwise), "500*x*y"),
        ("(a+2b-3)(x^2+a x+b^2 x^3-5+b)+1000a x+7x^5", plain, "7*x^5+1000*a*x"),
    ];
    for (text, request, rest) in cases {
        let found = request.content(
            &text.parse::<System>().unwrap().polynomials()[0],
            &["x"],
            &Context::new(),
        );
        assert_eq!(found.unwrap().best.perturbations[0].to_string(), rest);
    }
}

#[test]
fn products_rounded_to_doubles_give_back_their_factor() {
    let (divisor, mut source) = ([0.5490673726445683, 0.15991109487875477], Source::new(1));
    let product = |()| {
        let cofactor: Vec<f64> = (0..9)
            .map(|power| if power % 8 == 0 { 0.0 } else { source.below(1 << 30) as f64 / 1e9 })
            .collect();
        let terms = cofactor.windows(2).zip(0..).map(|(pair, power)| {
            format!("{:?}*x^{power}", pair[0] * divisor[1] + pair[1] * divisor[0])
        });
        terms.collect::<Vec<_>>().join("+")
    };
    let text = [(); 2].map(product).join(",");
    for request in [ApproximateGcd::new(), ApproximateGcd::new().tolerance(number("1e-12"))] {
        let found = best(&request, &text);
        assert!(
            format!("{:#}", found.divisor).starts_with("x+3.433578971245"),
            "{:#}",
            found.divisor
        );
        assert!(found.tolerance.max < number("2e-16"));
    }
}

#[test]
fn decimals_keep_a_tolerance_that_their_errors_keep() {
    for seed in 0..8 {
        let planted =
            Planted::new(seed, (&["x", "y"], 3), [3, 1], [40, 40], |source| source.number(50));
        let text = planted
            .text
            .split(',')
            .map(|input| format!("({input})/10^24"))
            .collect::<Vec<_>>()
            .join(",");
        assert_eq!(best(&ApproximateGcd::new().tolerance(number("2^50/10^24")), &text).degree, 3);
    }
}

#[test]
fn a_change_to_a_trusted_digit_is_no_answer() {
    for method in [Method::Auto, Method::Digitwise] {
        let request = ApproximateGcd::new().method(method).digits(1000.into(), [0, 2]);
        let text = |error| {
            format!("(9182736455463729x+2718281828459045)(3141592653589793x-1414213562373095)+{error}, (9182736455463729x+2718281828459045)(1732050807568877x+5772156649015329)").parse().unwrap()
        };
        assert!(request.run(&text("5000003"), &Context::new()).is_ok());
        let refused = request.run(&text("5400003"), &Context::new());
        assert!(matches!(refused, Err(Error::Stopped(Stop::GaveUp(_)))), "{refused:?}");
    }
}
