use eliminant_arith::{Coefficients, Context, Rational};
use eliminant_euclid::roots::Interval;
use eliminant_parametric::{Algebra, Poly};
use eliminant_poly::read::integral;
use eliminant_solve::Route;

use crate::*;

/// The conditions are positive or, if they start with `=`, also zero.
fn with<T>(
    names: &str,
    equations: &str,
    conditions: &[&str],
    work: impl FnOnce(Problem, &[Poly]) -> T,
) -> T {
    let context = &Context::new().bound_to(&());
    let condition = |own: &&str| Condition {
        polynomial: integral(own.trim_start_matches('='), names).remove(0),
        is_strict: !own.starts_with('='),
    };
    let (algebra, conditions) = (
        &Algebra::new(&Coefficients::Rational, false, context),
        &Vec::from_iter(conditions.iter().map(condition)),
    );
    work(
        Problem { algebra, variables: names.len(), conditions, bits: 60 },
        &integral(equations, names),
    )
}

#[test]
fn signs_are_exact_at_zero_and_next_to_it_by_both_routes() {
    for route in [Route::Exact, Route::Numeric] {
        let count = |condition| {
            with("xy", "x^2 - 2, y^2 - 8", &["x", "y", condition], |own, all| {
                own.points(all, route).unwrap().1.len()
            })
        };
        assert_eq!(
            ["y - 2x", "=y - 2x", "y - 2x + 1/10^80", "=y - 2x - 1/10^80"].map(count),
            [0, 1, 1, 0]
        );
    }
}

#[test]
fn planted_tiny_parts_get_samples() {
    let samples = |names, equations, conditions| {
        with(names, equations, conditions, |own, all| own.samples(all, false).unwrap())
    };
    let (far, speck) = (Rational::from(999), "((x - 1000)^2 + (y - 1/3)^2)");
    for text in [format!("(x^2 + y^2 - 1)*{speck}"), format!("(x^2 + y^2 - 1)*({speck} - 1/10^40)")]
    {
        let found = with("xy", &text, &[], |own, all| own.samples(all, false).unwrap());
        assert!(!found.are_all && found.points.iter().any(|own| own.coordinates[0][0].low > far));
    }
    // The handle of Whitney's umbrella, and the one point where a sphere touches a plane.
    assert!(!samples("xyz", "x^2 - y^2*z", &["-z"]).points.is_empty());
    let touching = samples("xyz", "x^2 + y^2 + z^2 - 3, x + y + z - 3", &[]);
    assert!(touching.are_all && touching.points.len() == 1);
    assert!(samples("xy", "0", &["3*x^2*y^2 - x^4*y^2 - x^2*y^4 - 1"]).points.is_empty());
}

#[test]
fn optima_are_told_apart() {
    let least = |equations, conditions| {
        with("xyw", equations, conditions, |own, all| own.least(all).unwrap())
    };
    assert!(
        matches!(least("w - (x*y - 1)^2 - x^2", &[]), Optimum::Least(value, None) if value.high == 0)
    );
    assert!(
        matches!(least("w - x, y^2 - x^3", &[]), Optimum::Least(value, Some(_)) if value.high == 0)
    );
    assert!(
        matches!(least("w - x - y", &["=1 - x^2 - y^2"]), Optimum::Least(value, Some(_)) if value.high < -1.414 && value.low > -1.415)
    );
    assert!(matches!(least("w - x - y", &["1 - x^2 - y^2"]), Optimum::Least(_, None)));
    assert!(matches!(least("w - x*y", &[]), Optimum::Unbounded));
    assert!(matches!(least("w - x", &["-x^2 - y^2"]), Optimum::Infeasible));
}

#[test]
fn a_border_has_crossings_and_escapes_to_infinity() {
    let found =
        with("xa", "(a*x - 1)*(x - 4a)", &[], |own, all| own.classify(all, 1).unwrap().unwrap());
    assert_eq!(
        Vec::from_iter(found.ends.iter().map(|end| end.low.to_string())),
        ["-1/2", "0", "1/2"]
    );
    assert!(found.regions.iter().all(|region| region.1 == 2));
}

#[test]
fn angles_enclose_those_of_doubles() {
    let exact = |value: Rational| Interval { low: value.clone(), high: value };
    for step in -40..=40 {
        let (slope, near) = (Rational::from_signeds(step, 7), 2.0 * (f64::from(step) / 7.0).atan());
        let scale = Rational::from(1) + &slope * &slope;
        let found = angle(
            &exact((Rational::from(2) - &scale) / &scale),
            &exact((slope << 1u32) / scale),
            false,
            100,
        );
        assert!(
            found.low < near + 1e-15
                && found.high > near - 1e-15
                && (found.high - found.low) << 95u32 < 1
        );
    }
}
