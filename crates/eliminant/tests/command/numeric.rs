//! `--method numeric`, `--precision` and `factor --absolute`.

use serde_json::json as object;

use crate::{fails, json, run};

#[test]
fn absolute_factors_have_one_shape() {
    let found = json(&["factor", "--absolute"], "-2x (x^2 + y^2)^3");
    assert_eq!(
        (&found["vars"], &found["generator"], &found["unit"]),
        (&object!(["x", "y"]), &object!("a"), &object!("-2"))
    );
    let factors = object!([
        {"factor": "x", "minpoly": null, "multiplicity": 1},
        {"factor": "x-y*a", "minpoly": "a^2+1", "multiplicity": 3},
    ]);
    assert_eq!(found["factors"], factors);
}

#[test]
fn verbose_shows_what_each_stage_lost() {
    let (status, _, log) =
        run(&["factor", "--method", "numeric", "-v"], "(x^2 + 3x y - 5)(x^3 - 7y^2 + x + 2)");
    assert!(status == 0 && log.contains("digits left") && log.contains(" lost"), "{log}");
}

#[test]
fn misuse_is_refused() {
    fails(
        &["groebner", "--method", "numeric", "--precision", "5"],
        "1234567x - 7654321",
        1,
        &["5 digits", "too few"],
    );
    fails(&["groebner", "--method", "numeric", "--precision", "2000000"], "x", 3, &["limit"]);
    fails(
        &["gcd", "--method", "numeric"],
        "a^40 b^40 c^40 d^40 e^40 + 1, a + 1",
        3,
        &["dense", "limit"],
    );
    for command in [&["groebner"][..], &["eliminate", "-e", "x"], &["gcd"], &["factor"]] {
        fails(&[command, &["--method", "numeric", "--mod", "7"]].concat(), "x - y", 2, &["over Q"]);
        fails(
            &[command, &["--precision", "50"]].concat(),
            "x - y",
            2,
            &["needs the method numeric"],
        );
    }
    fails(&["factor", "--absolute", "--mod", "7"], "x - y", 2, &["over Q"]);
}
