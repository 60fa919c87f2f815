//! `groebner` and `reduce`.

use serde_json::json;

use crate::{fails, json, run};

#[test]
fn json_has_the_documented_keys() {
    assert_eq!(
        json(&["groebner", "x^2+y^2=1", "-x+2y", "--order", "lex", "--certify", "--cofactors"], ""),
        json!({"vars": ["x", "y"], "mod": null, "status": "proved", "order": "lex", "dimension": 0, "degree": 2,
            "basis": ["5*y^2-1", "x-2*y"], "cofactors": [["1", "x+2*y"], ["0", "-1"]]})
    );
    assert_eq!(
        json(&["reduce", "--poly", "-x^3/2", "--mod", "7", "--cofactors"], "x^2-2"),
        json!({"vars": ["x"], "mod": "7", "status": "proved", "order": "grevlex", "member": false,
            "remainder": "6*x", "cofactors": ["3*x"]})
    );
}

#[test]
fn the_zero_and_unit_ideals() {
    for field in ["0", "5"] {
        for order in ["grevlex", "lex"] {
            let result =
                |text| json(&["groebner", "--cofactors", "--mod", field, "--order", order], text);
            for (text, basis, dimension, degree) in [
                ("0", json!([]), 0, 1),
                ("x-x, 0*y", json!([]), 2, 1),
                ("2, 3", json!(["1"]), -1, 0),
                ("x y, 0, x y-1", json!(["1"]), -1, 0),
            ] {
                let result = result(text);
                assert_eq!(
                    (&result["basis"], &result["dimension"], &result["degree"]),
                    (&basis, &json!(dimension), &json!(degree))
                );
            }
        }
    }
    assert_eq!(json(&["reduce", "--poly", "x/2", "--cofactors"], "0")["remainder"], "1/2*x");
}

#[test]
fn a_degree_may_pass_64_bits() {
    let (_, out, _) = run(&["groebner", "--json", "a^1000000000, b^1000000000, c^1000000000"], "");
    assert!(out.contains(&format!("\"degree\": 1{},", "0".repeat(27))), "{out}");
}

#[test]
fn text_carries_its_ring_to_the_next_command() {
    let first = ["groebner", "--vars", "z,y,x", "--mod", "11", "--cofactors", "y^2-x", "x*y-3"];
    let (text, direct) = (run(&first, "").1, json(&first, ""));
    let again = json(&["groebner"], &text);
    assert!(["vars", "mod", "basis"].iter().all(|key| again[key] == direct[key]), "{text}");
    assert_eq!(json(&["reduce", "--poly", "w*y^3"], &text)["remainder"], "3*w");
}

/// Inputs from public bug reports against msolve, SymPy and Groebner.jl.
#[test]
fn inputs_that_other_systems_got_wrong() {
    assert_eq!(json(&["groebner"], "2*x+3*y-x")["basis"], json!(["x+3*y"]));
    assert_eq!(
        json(&["groebner"], "x,y,z\n257\n0,\nx^2+y^2+z^2,\nx+y+z,\nx+y*z")["basis"],
        json!(["x+y+z", "y*z+256*y+256*z", "y^2+z^2+y+z", "z^3+y+z"])
    );
    assert_eq!(
        json(&["groebner", "--order", "lex", "--mod", "2"], "x^2+1, x*y, y*z+1")["basis"],
        json!(["1"])
    );
    assert_eq!(
        json(
            &["groebner", "--order", "lex"],
            "0.144*x*y+0.018*x^2+0.05*x-1.577\n0.072*y^2+0.036*x*y+0.05*y-1.423"
        )["basis"][0],
        "15552*y^4+14400*y^3-88868*y^2-2024929"
    );
}

#[test]
fn bad_input_names_its_source() {
    fails(&["groebner", "x", "y+(1"], "", 2, &["argument 2, line 1, column 3", "y+(1\n    ^"]);
    fails(&["groebner"], "x\n1/y", 2, &["standard input, line 2, column 3"]);
    fails(&["reduce", "--poly", "z", "--vars", "x"], "x", 2, &["--poly", "`z`"]);
    fails(&["reduce", "--poly", "x,y"], "x", 2, &["one polynomial"]);
    fails(&["groebner", "-f", "absent.txt"], "", 2, &["absent.txt"]);
    fails(&["groebner", "Cargo.toml"], "", 2, &["write -f Cargo.toml"]);
    fails(&["groebner", "--mod", "91"], "x", 2, &["91", "not prime"]);
    fails(&["groebner", "--mod", "256"], "x", 2, &["modulus 2 and an extension of degree 8"]);
    fails(&["groebner", "--vars", "x,2"], "x", 2, &["list of variables"]);
    fails(&["groebner", "--order", "lex:3,lex"], "x+y", 2, &["2 variables"]);
    fails(&["groebner", "--method", "fglm"], "x+y", 2, &["dimension 1"]);
    fails(&["groebner"], "(a+b+c+d+e+f+1)^9999", 3, &["column 16", "limit"]);
}
