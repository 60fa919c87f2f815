use serde_json::json;

use crate::{fails, json, run};

/// A flat square, and the saddle z = x·y.
const BPT: &str = "2\n1 1\n0 0 -.5\n0 1 -.5\n1 0 -.5\n1 1 -5e-1\n1 2\n0 0 0\n0 0.5 0\n0 1 0\n1 0 0\n1 0.5 0.5\n1 1 1\n";
const PATCHES: [&str; 3] = ["implicitize", "--patches", "-"];

#[test]
fn an_elimination_is_input_for_solving() {
    let (_, shadow, _) =
        run(&["eliminate", "-e", "y", "x^2 + y^2 = 25", "x y = 12", "--explain"], "");
    assert_eq!(run(&["solve", "-q"], shadow).1, " x\n-4\n-3\n 3\n 4\n");
    let result = json(&["eliminate", "-e", "t", "x = t^2", "y = t^3", "--cofactors"], "");
    assert_eq!((&result["vars"], &result["eliminated"]), (&json!(["x", "y"]), &json!(["t"])));
    assert_eq!(result["cofactors"], json!([["t^4+t^2*x+x^2", "-t^3-y"]]));
}

#[test]
fn both_formats_of_patches_are_read() {
    assert_eq!(json(&PATCHES, BPT)["patches"], json!([["2*z+1"], ["x*y-z"]]));
    assert_eq!(json(&["groebner"], &run(&PATCHES, BPT).1)["basis"], json!(["2*z+1", "2*x*y+1"]));
    let padded = BPT.replace(' ', ",").replace('\n', ",,\r\n,,,\r\n");
    assert_eq!(json(&PATCHES, &padded), json(&PATCHES, BPT));
    let vertices =
        (0..16).map(|index| format!("{},{},{}\n", index / 4, index % 4, u8::from(index == 15)));
    let numbers: Vec<_> = (1..=16).map(|number| number.to_string()).collect();
    let newell = format!("1\n{}\n16\n{}", numbers.join(","), vertices.collect::<String>());
    assert_eq!(json(&PATCHES, &newell)["basis"], json!(["x^3*y^3-729*z"]));
    fails(&PATCHES, &newell.replace("15,16", "15,17"), 2, &["line 2, column 37", "from 1 to 16"]);
}

#[test]
fn faulty_patches_are_refused_with_their_place() {
    fails(&PATCHES, &BPT.replace("1 0.5 0.5", "1 0,5 0,5"), 2, &["line 12", "3 coordinates"]);
    fails(&PATCHES, &BPT.replace("0 1 -.5", "0 1-.5"), 2, &["line 4, column 4"]);
    fails(&PATCHES, &BPT.replacen('2', "1", 1), 2, &["line 7", "the end of the input"]);
    fails(&PATCHES, &BPT.replacen('2', "4000000000", 1), 2, &["line 14", "degrees"]);
    fails(&[&PATCHES[..], &["--patch", "0"]].concat(), BPT, 2, &["from 1 to 2"]);
}

#[test]
fn faulty_parametrizations_and_variables_are_refused() {
    fails(&["implicitize"], "x = t\ny = 1/(t/t - 1)", 2, &["line 2, column 7", "division by zero"]);
    fails(&["implicitize", "x = t", "x = t^2"], "", 2, &["argument 2", "twice"]);
    fails(&["implicitize", "x = y", "y = t"], "", 2, &["`y` is both"]);
    fails(&["implicitize", "t, t^2"], "", 2, &["expected a coordinate"]);
    fails(&["eliminate", "-e", "t", "x = 1/t"], "", 2, &["division by a variable"]);
    fails(&["eliminate", "-e", "q", "x - y"], "", 2, &["`q` is not among"]);
    fails(&["eliminate", "-e", "", "x - y"], "", 2, &["no variable"]);
    fails(&["groebner", "x", "--method", "resultant"], "", 2, &["only eliminates"]);
}
