//! `gcd`, `factor`, `resultant`, `discriminant`, `roots`, `lll` and `recognize`.

use serde_json::json;

use crate::{fails, json, run};

#[test]
fn denominators_go_to_the_divisor_and_the_unit() {
    let found = json(&["gcd", "x^2/2 - 1/2", "2x/3 + 2/3", "0"], "");
    assert_eq!(
        (&found["gcd"], &found["cofactors"]),
        (&json!("1/6*x+1/6"), &json!(["3*x-3", "4", "0"]))
    );
    let found = json(&["factor"], "0.0001*x^2 + 0.0005*x*y + 0.0004*y^2");
    assert_eq!((&found["unit"], &found["status"]), (&json!("1/10000"), &json!("proved")));
    assert_eq!(
        found["factors"],
        json!([{"factor": "x+y", "multiplicity": 1}, {"factor": "x+4*y", "multiplicity": 1}])
    );
    assert_eq!(json(&["resultant", "x/2 - 1", "x^2/3 + 1"], "")["resultant"], "7/12");
    assert_eq!(json(&["discriminant", "x^2/2 + x/3 + 1"], "")["discriminant"], "-17/9");
    assert_eq!(json(&["factor", "0"], "")["unit"], "0");
}

#[test]
fn the_text_of_factors_is_the_input_again() {
    for modulus in ["0", "2", "7", "618970019642690137449562111"] {
        let input = "-3x^2 y (x^12 - y^12)(x + 1)^2";
        let (factors, whole) = (
            run(&["factor", "--mod", modulus, input], "").1,
            json(&["gcd", "--mod", modulus, input], ""),
        );
        assert_eq!(json(&["gcd"], &factors), whole);
    }
}

#[test]
fn roots_come_with_certificates_and_multiplicities() {
    let found = json(&["roots", "--digits", "5", "(3x - 1)^2 (x^2 - 2)(x^2 + 1)"], "");
    let points: Vec<_> = found["real"]
        .as_array()
        .unwrap()
        .iter()
        .map(|root| (root["point"].clone(), root["multiplicity"].clone()))
        .collect();
    assert_eq!(json!(points), json!([["-1.4142", 1], ["1/3", 2], ["1.4142", 1]]));
    assert_eq!(found["real"][1]["interval"], json!(["1/3", "1/3"]));
    assert_eq!(
        run(&["roots", "-q", "--complex", "--digits", "3", "x^3 - 8"], "").1,
        "-1.00 - 1.73*I\n-1.00 + 1.73*I\n2\n"
    );
    assert_eq!(json(&["roots", "7"], "")["real"], json!([]));
}

#[test]
fn every_digit_shown_is_meant() {
    let shown = |text| run(&["roots", "-q", "--complex", "--digits", "3", text], "").1;
    assert_eq!(shown("x^2 - 2*10^40"), "-1.41e20\n1.41e20\n");
    assert_eq!(shown("x^2 + 4*10^-100"), "0.00e-50 - 2.00e-50*I\n0.00e-50 + 2.00e-50*I\n");
    assert_eq!(shown("(x - 2)^2 + 10^-40"), "2.00 - 0.00*I\n2.00 + 0.00*I\n");
}

#[test]
fn lattices_are_read_in_every_usual_form() {
    for text in [
        "1 0 1345\n0 1 35",
        "[[1 0 1345]\n[0 1 35]\n]",
        "[[1, 0,\n1345], [0, +1, 35]]",
        "\u{feff}1,0,1345; 0,1,35\r\n2 -1 2655",
    ] {
        assert_eq!(json(&["lll"], text)["basis"].as_array().unwrap().len(), 2, "{text}");
    }
    assert_eq!(
        json(&["lll", "--closest", "-7 9", "4 0", "0 5"], "")["closest"],
        json!(["-8", "10"])
    );
}

#[test]
fn a_spreadsheet_is_not_misread() {
    fails(&["lll"], "1;1\n-1;2", 2, &["column 2", "semicolon"]);
    fails(&["lll"], "1,1\n#N/A,2", 2, &["line 2", "#N/A"]);
    fails(&["gcd"], "x^2\n#REF!", 2, &["line 2", "#REF!"]);
    fails(&["lll"], "2026-12 5", 2, &["column 5"]);
    assert_eq!(json(&["lll"], "[4; 6] # a column")["basis"].as_array().unwrap().len(), 1);
}

#[test]
fn what_cannot_be_answered_says_why() {
    fails(&["resultant", "x+y"], "", 2, &["two polynomials"]);
    fails(&["resultant", "x+y", "x"], "", 2, &["--var"]);
    fails(&["discriminant", "--var", "t", "x"], "", 2, &["`t`"]);
    fails(&["roots", "x+y"], "", 2, &["one variable"]);
    fails(&["roots", "0"], "", 2, &["zero polynomial"]);
    fails(&["roots", "x", "--mod", "5"], "", 2, &["over Q"]);
    fails(&["lll"], "1 2\n3", 2, &["line 2", "length 1"]);
    fails(&["lll"], "1 2.5", 2, &["column 3", "integer"]);
    fails(&["recognize", "3.14159265358979323846"], "", 1, &["degree up to 32"]);
    fails(&["factor", "x^2000000000 + x + 1"], "", 3, &["limit"]);
}
