//! The command, as its users meet it.
#![cfg(feature = "cli")]

mod approximate;
mod boolean;
mod documentation;
mod eliminate;
mod euclid;
mod fields;
mod groebner;
mod msolve;
mod numeric;
mod plot;
mod process;
mod solve;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

/// The exit status, standard output and standard error.
fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let output =
        cargo_bin_cmd!("eliminant").args(arguments).write_stdin(input.as_ref()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn json(arguments: &[&str], input: &str) -> Value {
    let (status, out, error) = run(&[arguments, &["--json"]].concat(), input);
    assert_eq!((status, error.as_str()), (0, ""), "{arguments:?}");
    serde_json::from_str(&out).unwrap()
}

/// Asserts the status, and that the message holds each of `parts`.
fn fails(arguments: &[&str], input: &str, expected: i32, parts: &[&str]) {
    let (status, out, error) = run(arguments, input);
    assert_eq!((status, out.as_str()), (expected, ""), "{arguments:?}: {error}");
    assert!(parts.iter().all(|part| error.contains(part)), "{arguments:?}: {error}");
}
