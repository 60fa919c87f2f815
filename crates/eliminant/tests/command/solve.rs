use serde_json::json;

use crate::{fails, json, run};

#[test]
fn json_has_boxes_multiplicities_and_the_representation() {
    let result = json(&["solve", "(x-1)^2*(x^2+1)", "2y = x", "--complex", "--digits", "3"], "");
    assert_eq!(
        result["real"],
        json!([{"point": ["1", "1/2"], "box": [["1", "1"], ["1/2", "1/2"]], "multiplicity": 2}])
    );
    assert_eq!(result["complex"][2]["point"], json!(["0.00 + 1.00*I", "0.000 + 0.500*I"]));
    assert_eq!(result["representation"]["minimal"], "8*t^3-4*t^2+2*t-1");
    assert_eq!((&result["degree"], &result["status"]), (&json!(4), &json!("proved")));
}

#[test]
fn infinitely_many_solutions_are_not_an_empty_list() {
    let result = json(&["solve", "x y = 1"], "");
    assert_eq!((&result["real"], &result["free"]), (&json!(null), &json!(["y"])));
    assert_eq!(json(&["solve", "x y = 1", "--mod", "5"], "")["solutions"], json!(null));
    assert_eq!(json(&["solve", "x", "x - 1"], "")["real"], json!([]));
}

#[test]
fn rounding_up_to_a_power_of_ten_keeps_the_number_of_digits() {
    assert_eq!(
        run(&["solve", "-q", "x^2 = 0.999999e-14", "--digits", "3"], "").1,
        " x\n-1.00e-7\n 1.00e-7\n"
    );
    assert_eq!(run(&["roots", "-q", "x^3 = 999.99", "--digits", "3"], "").1, "10.0\n");
}

#[test]
fn limits_and_senseless_options_are_refused() {
    fails(&["solve", "x^1000 - 2", "y^1000 - 3"], "", 3, &["1000000 solutions", "32768"]);
    fails(&["solve", "x", "--complex", "--mod", "3"], "", 2, &["over Q"]);
    fails(&["solve", "x", "--method", "numeric", "--mod", "3"], "", 2, &["over Q"]);
    fails(&["solve", "x", "--digits", "99999999"], "", 3, &["digits"]);
}

#[test]
fn only_points_leave_out_the_representation() {
    let whole = json(&["solve", "x^2 = 2", "y^3 = x", "--method", "numeric"], "");
    let points = json(&["solve", "x^2 = 2", "y^3 = x", "--points-only"], "");
    assert_eq!(whole["representation"]["minimal"], "t^6-2");
    assert_eq!((&points["representation"], &points["real"]), (&json!(null), &whole["real"]));
    assert_eq!(whole["existence"], "proved");
}

#[test]
fn a_sparse_polynomial_of_high_degree_has_its_roots_between_powers_of_two() {
    assert_eq!(
        run(&["roots", "-q", "x^5000 - 3x + 1", "--digits", "5"], "").1,
        "0.33333\n1.0001\n"
    );
}
