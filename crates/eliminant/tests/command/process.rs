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
    signal_hook::flag::register_conditional_default(
        signal_hook::consts::SIGINT,
        std::sync::Arc::new(true.into()),
    )
    .unwrap();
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

#[cfg(target_os = "linux")]
#[test]
fn links_and_descriptors_get_the_result_once() {
    const RESULT: &str = "# vars: x\nx\n";
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let path = |name: &str| folder.path().join(name);
    let write = |name: &str| {
        assert_eq!(run(&["groebner", "-q", "x", "-o", path(name).to_str().unwrap()], "").0, 0)
    };
    std::os::unix::fs::symlink("target", path("dangling")).unwrap();
    for old in ["a", "a text that is longer than the result"] {
        write("dangling");
        assert!(path("dangling").is_symlink());
        assert_eq!(fs::read_to_string(path("target")).unwrap(), RESULT);
        fs::write(path("target"), old).unwrap();
        fs::hard_link(path("target"), path("twin")).unwrap();
        write("twin");
        assert_eq!(fs::read_to_string(path("target")).unwrap(), RESULT);
        fs::remove_file(path("twin")).unwrap();
    }
    let script = r#"{ echo before; "$0" groebner -q x -o /proc/self/fd/1; echo after; } > "$1""#;
    Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_eliminant")])
        .arg(path("log"))
        .status()
        .unwrap();
    assert_eq!(fs::read_to_string(path("log")).unwrap(), format!("before\n{RESULT}after\n"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
}

#[cfg(target_os = "linux")]
#[test]
fn ignored_signals_stay_so_and_the_others_are_handled() {
    let script = r#"trap '' HUP INT; exec "$0" groebner -v --timeout=60 "$1""#;
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_eliminant"), &endless()]).stderr(Stdio::piped());
    let mut child = shell.spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.any(|line| line.starts_with("degree")));
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    assert!(status.lines().any(|line| line.starts_with("SigIgn") && line.ends_with(['3', '7'])));
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert_eq!(lines.last().unwrap(), "error: interrupted");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn a_warning_shows_even_when_quiet() {
    let (status, out, error) = run(&["groebner", "-q", "x", "y - pi"], "");
    assert_eq!((status, out.as_str()), (0, "# vars: pi, x, y\nx,\npi-y\n"));
    assert!(error.starts_with("warning: argument 2, line 1, column 5: `pi`"), "{error}");
    assert!(run(&["groebner", "-v"], "ideal I = x;").2.contains("as Singular"));
}

#[test]
fn the_row_after_a_matrix_is_a_target() {
    assert_eq!(run(&["lll", "-q"], "[[10 0]\n[0 10]]\n[12 29]").1, "10 30\n");
}
