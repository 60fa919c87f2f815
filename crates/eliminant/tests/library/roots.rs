//! Roots that are planted where searches go wrong.

use eliminant::{
    Context, Eliminate, Method, Numeric, Reader, Solve, Status, Stop, System, complex_roots,
    factor, real_roots,
};
use eliminant_arith::Random;

/// A product of at most so many clusters on several scales, with its numbers of distinct real and other roots.
fn planted(random: &mut Random, most: i32) -> (String, usize, usize) {
    let (mut factors, mut real, mut other) = (Vec::new(), 0, 0);
    for centre in
        (0..random.i32(1..=most)).map(|index| 7 * index + random.i32(-3..4)).collect::<Vec<_>>()
    {
        let (mut base, mut scale) =
            (format!("x - ({centre})/{}", if centre > 3 { 1 } else { random.u8(1..4) }), 0);
        for _ in 0..random.usize(2..5) {
            // Each root is off the last ones by a step that is smaller than all before.
            scale += random.u32(3..40);
            let step = format!("{}e-{scale}", random.u8(1..30));
            let (own, counts) = match random.u8(..5) {
                0 | 1 => (format!("({base} + {step})"), (1, 0)),
                2 => (format!("(({base})^2 - {}e-{})", random.u8(2..30), 2 * scale), (2, 0)),
                3 => (format!("(({base})^2 + ({step})^2)"), (0, 2)),
                _ => (format!("((({base})^2 + 1)^2 + ({step})^2)"), (0, 4)),
            };
            factors.push(if random.u8(..8) == 0 { own + "^2" } else { own });
            (real, other) = (real + counts.0, other + counts.1);
            if random.bool() {
                scale += 3;
                base += &format!(" - 1e-{scale}");
            }
        }
    }
    (factors.concat(), real, other)
}

fn check(text: &str, real: usize, other: usize, solves: bool) {
    let (system, context): (System, _) = (text.parse().unwrap(), &Context::new().with_threads(1));
    let roots = complex_roots(&system.polynomials()[0], 6, context)
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    let found = roots.iter().filter(|root| root.imaginary == 0.into()).count();
    assert_eq!((found, roots.len() - found), (real, other), "{text}");
    assert_eq!(real_roots(&system.polynomials()[0], 6, context).unwrap().len(), real, "{text}");
    if solves {
        let solutions = Solve::new().complex(true).certify(true).run(&system, context).unwrap();
        let found = solutions.points.iter().filter(|point| point.is_real).count();
        assert_eq!(
            (found, solutions.points.len() - found, solutions.status),
            (real, other, Status::Proved),
            "{text}"
        );
    }
}

fn check_planted(seeds: std::ops::Range<u64>, most: i32, solves: fn(u64) -> bool) {
    for seed in seeds {
        let (text, real, other) = planted(&mut Random::with_seed(seed), most);
        check(&text, real, other, solves(seed));
    }
}

#[test]
fn a_guess_that_stopped_gets_no_second_root_in_its_disk() {
    check("((x+2)^2+1e-74)*(x+2+19e-32)", 1, 2, true);
    check("((x+5)^2+1e-142)*(x+5+1e-65)", 1, 2, true);
}

#[test]
fn planted_clusters_are_counted() {
    check_planted(0..60, 2, |seed| seed % 4 == 0);
}

#[test]
#[ignore = "takes many minutes"]
fn a_hundred_thousand_planted_clusters_are_counted() {
    check_planted(0..100_000, 1, |seed| seed % 100 == 0);
}

#[test]
fn an_input_cannot_hold_the_points_of_another() {
    // These two values were once the random points of every system.
    let text = "(u-1471041158)*(u-386329677), x^5+y^4*z+w^3*u+1, y^5+z^3*w*x+x*u+2, z^5+w^4*x+y^2+3*u, w^5+x^4*y+z*y+u";
    let (context, reader) = (&Context::new(), Reader::new().modulus(2147483647));
    let basis = Eliminate::new()
        .run(&reader.read(text, context).unwrap(), &["x", "y", "z", "w"], context)
        .unwrap();
    assert_eq!(
        basis.polynomials(),
        reader.read("(u-1471041158)*(u-386329677)", context).unwrap().polynomials()
    );
    let first = |input: &str| context.bound_to(input).random(0).u64(..);
    assert!(first("a") == first("a") && first("a") != first("b"));
}

#[test]
fn an_interpolated_eliminant_is_lifted_against_a_second_prime() {
    let (system, context) =
        ("x^2 + u y - 3, y^2 + v x - 5, x y - u - v".parse().unwrap(), &Context::new());
    let stages = std::sync::Arc::new(std::sync::atomic::AtomicUsize::new(0));
    let seen = stages.clone();
    let counting = context.clone().with_observer(move |event| {
        let is_plan = matches!(event, eliminant::Event::Stage("interpolating the eliminant"));
        seen.fetch_add(is_plan.into(), std::sync::atomic::Ordering::Relaxed);
    });
    let basis = |method, context| {
        Eliminate::new().method(method).run(&system, &["x", "y"], context).unwrap()
    };
    assert_eq!(
        basis(Method::Interpolation, &counting).polynomials(),
        basis(Method::F4, context).polynomials()
    );
    assert_eq!(stages.load(std::sync::atomic::Ordering::Relaxed), 2);
}

#[test]
fn numeric_factors_in_one_variable_need_their_digits() {
    let context = &Context::new();
    for text in [
        "(x^3 - 2)(7x^4 + x + 1)(x - 3)^2 x",
        "x^24 - 1",
        "(x^4 - 10x^2 + 1)(x^2 - 2)(x^2 - 3)(x^2 + 1e40)",
    ] {
        let system: System = text.parse().unwrap();
        let polynomial = &system.polynomials()[0];
        assert_eq!(Numeric::new().factor(polynomial, context), factor(polynomial, context));
        let starved = Numeric::new().precision(1).factor(polynomial, context);
        assert!(matches!(starved.unwrap_err().stop(), Some(Stop::GaveUp(_))));
    }
}
