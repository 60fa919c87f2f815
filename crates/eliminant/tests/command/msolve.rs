//! The stand-in, against what msolve 0.10.1 writes. Its readers skip white space.

use assert_cmd::Command;

fn written(flags: &str, input: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eliminant"));
    let output = command
        .args(["msolve", "-f", "-"])
        .args(flags.split_whitespace())
        .write_stdin(input)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    text.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace).collect()
}

#[test]
fn the_formats_are_those_of_msolve() {
    let (rational, modular) = ("x,y\n0\nx^2-2,\n3*y-x-1\n", "x,y\n101\nx^2-4,\n3*y-x-1\n");
    for (flags, input, expected) in [
        (
            "-P 2",
            rational,
            "[0,[0,2,2,['x','y'],[0,1],[1,[[2,[-1,-6,9]],[1,[-6,18]],[[[0,[-12]],1]]]]]]:",
        ),
        ("-g 2", rational, "[x-3*y+1,9*y^2-6*y-1]:"),
        ("-g 1", rational, "[x,y^2]:"),
        ("-e 1 -g 2 -l 44 -t 2", rational, "[9*y^2-6*y-1]:"),
        ("", modular, "[0,[101,2,2,['x','y'],[0,1],[1,[[2,[67,33,1]],[0,[1]],[[[1,[1,98]]]]]]]]:"),
        ("-g 2", modular, "[1*x^1+98*y^1+1,1*y^2+33*y^1+67]:"),
        ("-e 1 -g 2", modular, "[1*y^2+33*y^1+67,1*x^1+98*y^1+1]:"),
        ("", "x,y\n0\n2*x-1,\ny+3\n", "[0,[1,[[[1/2^1,1/2^1],[-3,-3]]]]]:"),
        ("", "x,y\n0\nx*y-1\n", "[1,2,-1,[]]:"),
        ("", "x,y\n0\nx,x-1\n", "[-1]:"),
    ] {
        assert_eq!(written(flags, input), expected, "{flags} on {input}");
    }
}

#[test]
fn another_flag_is_refused_by_name() {
    assert!(written("-S", "x\n0\nx\n").contains("unexpectedargument'-S'"));
}
