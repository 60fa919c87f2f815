use serde_json::json;

use crate::{fails, json, run};

#[test]
fn a_pipeline_keeps_the_extension() {
    let (_, text, error) =
        run(&["gcd", "--extension", "I^2 + 1", "x^4 - y^4", "(x^2 + y^2) / I"], "");
    let result = json(&["factor"], &text);
    assert_eq!(
        (&result["extension"], &result["vars"], error.as_str()),
        (&json!("I^2+1"), &json!(["x", "y"]), "")
    );
    assert_eq!(result["factors"][1]["factor"], "x+I*y");
}

#[test]
fn wrong_extensions_are_refused_with_their_cause() {
    for (minimal, status, part) in [
        ("a^2 - 4", 2, "factor a-2"),
        ("(a^2 + 1)^2", 2, "factor a^2+1"),
        ("a b - 1", 2, "one name"),
        ("3", 2, "one name"),
        ("a - a", 2, "constant"),
        ("a^2 +", 2, "in the extension"),
        ("a^100000 - 2", 3, "1024"),
    ] {
        fails(&["factor", "x", "--extension", minimal], "", status, &[part]);
    }
    fails(&["factor", "x", "--extension", "a^2 + 1", "--mod", "5"], "", 2, &["modulo 5", "a+2"]);
    fails(&["factor", "x / (a^2 - 2)", "--extension", "a^2 - 2"], "", 2, &["zero"]);
}

#[test]
fn other_jobs_refuse_an_extension() {
    let jobs = [
        "solve",
        "roots",
        "plot",
        "implicitize",
        "approx-gcd x",
        "boolean groebner",
        "factor --absolute",
        "gcd --method numeric",
    ];
    for job in jobs {
        let arguments: Vec<_> = job.split(' ').chain(["x = a"]).collect();
        fails(
            &[&arguments[..], &["--extension", "a^2 - 2"]].concat(),
            "",
            2,
            &["over an extension"],
        );
    }
}

#[test]
fn points_modulo_a_prime_have_multiplicities_or_a_limit() {
    assert_eq!(json(&["solve", "x^2 (x - 1)", "--mod", "7"], "")["multiplicities"], json!([2, 1]));
    assert_eq!(
        json(&["solve", "x y = 1", "--mod", "3", "--describe"], "")["solutions"],
        json!([["1", "1"], ["2", "2"]])
    );
    fails(&["solve", "x y = 1", "--mod", "1000003", "--describe"], "", 3, &["65536"]);
}
