use serde_json::json;

use crate::{fails, json, run};

const CUBICS: &str = "32x^3 + 76x^2 + 22x + 15, 10x^3 + 53x^2 + 59x + 40";

#[test]
fn json_has_both_kinds_of_tolerance() {
    let result = json(&["approx-gcd", "--base", "10"], CUBICS);
    assert_eq!(
        (&result["gcd"], &result["tolerance"], &result["digits"]),
        (&json!("4*x+5"), &json!("20"), &json!([1]))
    );
    assert_eq!(result["perturbations"], json!(["20*x^2-10*x", "-10*x^3+10"]));
    assert_eq!(result["norms"], json!({"max": "20", "euclidean_squared": "500"}));
    assert_eq!(result["digitwise_norms"], json!({"max": "2", "euclidean_squared": "5"}));
    assert_eq!(json(&["approx-gcd"], CUBICS)["candidates"].as_array().unwrap().len(), 3);
}

#[test]
fn text_is_the_divisor_for_the_next_command() {
    let (_, text, _) = run(&["approx-gcd", "0.5x^2 - 0.125", "2x - 1"], "");
    assert!(text.contains("\nx-0.5\n"), "{text}");
    assert_eq!(json(&["solve"], &text)["real"][0]["point"], json!(["1/2"]));
    let (_, text, _) = run(&["approx-gcd", "--digits", "1"], CUBICS);
    assert!(text.contains("# f1, x^2: [7]6 -> [5]6\n"), "{text}");
}

#[test]
fn finding_nothing_says_what_was_searched() {
    let far = "1000003x^2 + 17, 999983x^2 - 500009x + 700001";
    fails(
        &["approx-gcd", "--tolerance", "1"],
        far,
        1,
        &["degrees 2 down to 1", "up to 1", "may still exist"],
    );
    fails(&["approx-gcd", "--degree", "3"], far, 1, &["degree 2, below 3"]);
}

#[test]
fn large_lattices_and_senseless_options_are_refused() {
    fails(&["approx-gcd", "x^2000 + 1", "x^1999 + 3"], "", 3, &["limit of 1500"]);
    fails(
        &["approx-gcd", "--digits", "400", "--method", "digitwise"],
        CUBICS,
        3,
        &["rank", "limit of 1000"],
    );
    fails(&["approx-gcd", "--digits", "4000000000"], CUBICS, 3, &["limit"]);
    fails(&["approx-gcd", "--base", "1"], CUBICS, 2, &["base 1"]);
    fails(&["approx-gcd", "--tolerance", "-1"], CUBICS, 2, &["negative"]);
    fails(&["approx-gcd", "--mod", "7"], CUBICS, 2, &["modulo a prime"]);
    fails(&["approx-gcd", "--digits", "1", "x + 0.5", "x"], "", 2, &["whole coefficients"]);
    fails(&["approx-gcd", "x"], "", 2, &["two polynomials"]);
    fails(&["approx-gcd", "--content", "x", "x y + x"], "", 2, &["two different powers"]);
}
