//! Files, pipes, limits and signals.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::{fails, run};

/// Cyclic-11, which no test machine finishes.
fn endless() -> String {
    let product = |start: usize, length| {
        (0..length).map(|k| format!("x{} ", (start + k) % 11)).collect::<String>()
    };
    let sum =
        |length| (0..11).map(|start| product(start, length)).collect::<Vec<_>>().join("+") + ",";
    (1..11).map(sum).collect::<String>() + &product(0, 11) + "-1"
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eliminant"));
    command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[test]
fn a_file_is_replaced_whole_or_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("basis.txt");
    let name = path.to_str().unwrap();
    fs::write(&path, "old").unwrap();
    fails(
        &["groebner", "-o", name, "--timeout", "0.2"],
        &endless(),
        3,
        &["time limit", "--timeout"],
    );
    fails(&["groebner", "-o", name, "--max-memory", "24M"], &endless(), 3, &["memory limit", "24"]);
    fails(&["groebner", "-o", name], "x+", 2, &[]);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(run(&["groebner", "-q", "-o", name], "2x"), (0, String::new(), String::new()));
    assert_eq!(fs::read_to_string(&path).unwrap(), "# vars: x\nx\n");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn an_unwritable_path_is_refused_before_the_work() {
    fails(
        &["groebner", "-o", "absent/basis.txt", &endless()],
        "",
        2,
        &["cannot write absent/basis.txt"],
    );
}

#[test]
fn the_time_limit_holds_while_input_is_awaited() {
    let mut child =
        command(&["groebner", "--timeout", "0.1"]).stdin(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&["groebner", "(x+y+z+1)^40"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(unix)]
#[test]
fn an_interrupt_says_so() {
    // A background job ignores the signal, and so would the command. A handler is not inherited.
    ctrlc::set_handler(|| std::process::exit(130)).unwrap();
    let mut child = command(&["groebner", "-v", "--timeout=60", &endless()]).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("degree")));
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(lines.last().unwrap(), "error: interrupted");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_leading_minus_is_a_polynomial_unless_it_is_an_option() {
    let (status, out, _) =
        run(&["groebner", "-v+1", "-f*2", "-q", "-o-2", "-3z", "--vars", "f,o,v,z"], "");
    assert_eq!((status, out.as_str()), (0, "# vars: f, o, v, z\nz,\nv-1,\no+2,\nf\n"));
}

#[test]
fn utf16_from_windows_is_read() {
    let bytes: Vec<u8> = "\u{feff}2x²\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(run(&["groebner", "-q"], bytes).1, "# vars: x\nx^2\n");
}

#[test]
fn completions_know_the_options() {
    assert!(run(&["completions", "bash"], "").1.contains("--max-memory"));
}
