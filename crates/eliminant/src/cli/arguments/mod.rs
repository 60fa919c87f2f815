//! The command line.

mod algebra;
mod boolean;
mod msolve;
mod plot;

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

pub use algebra::*;
pub use boolean::*;
pub use msolve::*;
pub use plot::*;

use crate::cli::failure::Failure;

/// Put before a polynomial that starts with `-`, to hide it from the parser of options. No real
/// argument can contain this character.
const SHIELD: &str = "\0";

/// Exact answers about polynomials.
#[derive(Parser)]
#[command(
    name = "eliminant",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  eliminant solve 'x^2 + y^2 = 1' 'x = 2y'
  eliminant eliminate -e t 'x = t^2' 'y = t^3'
  eliminant groebner -f system.ms --json -o basis.json
  eliminant factor 'x^3 + y^3 + z^3 - 3 x y z'
  eliminant plot 'y^2 = x^2 (x - 1)'

Exit status: 0 an answer, 1 gave up, 2 bad input, 3 a limit, 130 interrupted."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find every real solution of a system, or those modulo a prime
    #[command(after_help = "\
Examples:
  eliminant solve 'x^2 + y^2 = 1' 'y = x^3' --digits 30
  eliminant solve 'sqrt(x + 2) = x/y' 'x y = 2' 'y > 0'
  eliminant solve 'a x^2 + b x + c = 0' --for x
  eliminant solve -f system.ms --complex --json
  eliminant solve 'x^3 = 1' --mod 7")]
    Solve(Solve),
    /// Find the least value of an expression under constraints
    #[command(after_help = "Example:\n  eliminant minimize --objective 'x + y' 'x^2 + y^2 <= 1'")]
    Minimize(Optimize),
    /// Find the greatest value of an expression under constraints
    #[command(
        after_help = "Example:\n  eliminant maximize --objective 'x y z' 'x y + y z + z x = 12' 'x > 0, y > 0, z > 0'"
    )]
    Maximize(Optimize),
    /// Find all consequences of a system that lack some variables
    #[command(after_help = "\
Examples:
  eliminant eliminate -e t 'x = t^2' 'y = t^3' --cofactors
  eliminant eliminate -e x,y -f system.txt --method prs --explain")]
    Eliminate(Eliminate),
    /// Find the equations of a parametrized curve or surface
    #[command(after_help = "\
Examples:
  eliminant implicitize 'x = (1 - t^2)/(1 + t^2)' 'y = 2t/(1 + t^2)'
  eliminant implicitize --patches teapot.bpt -o teapot.txt")]
    Implicitize(Implicitize),
    /// Compute a reduced Gröbner basis, with its dimension and degree
    #[command(after_help = "\
Examples:
  eliminant groebner 'x^2 + y^2 = 1' 'x = 2y' --order lex --certify
  eliminant groebner -f system.ms --mod 32003 -v
  eliminant groebner 'x = t^2, y = t^3' --vars t,x,y --order lex:1,grevlex")]
    Groebner(Groebner),
    /// Find the normal form of a polynomial, which is 0 if it lies in the ideal
    #[command(after_help = "\
Examples:
  eliminant reduce --poly 'x^4' 'x^2 - y' 'y^2 - 2'
  eliminant reduce --poly 'x^3 - 1' 'x y = 1' 'y^2 = x' --cofactors")]
    Reduce(Reduce),
    /// Split the solutions into irreducible components
    #[command(
        after_help = "Examples:\n  eliminant decompose 'x z, y z'\n  eliminant decompose 'x^2, x y' --primary"
    )]
    Decompose(Decompose),
    /// Find all polynomials that vanish on the solutions
    #[command(after_help = "Example:\n  eliminant radical 'x^2, x y'")]
    Radical(Certified),
    /// Remove the solutions at which some polynomials vanish
    #[command(after_help = "Example:\n  eliminant saturate 'x z, y z' --by z")]
    Saturate(By),
    /// Divide one ideal by another
    #[command(after_help = "Example:\n  eliminant quotient 'x^2, x y' --by x")]
    Quotient(By),
    /// Intersect two ideals, which unites their solutions
    #[command(after_help = "Example:\n  eliminant intersect 'x, y' --with z")]
    Intersect(Intersect),
    /// Find the greatest common divisor of any number of polynomials
    #[command(after_help = "\
Examples:
  eliminant gcd 'x^2 - y^2' 'x^3 - y^3' --cofactors
  eliminant gcd -f list.txt --mod 2")]
    Gcd(Gcd),
    /// Find the common factor of polynomials whose coefficients have errors
    #[command(after_help = "\
Examples:
  eliminant approx-gcd '20x^2 + 18x - 27' '29x^2 + 61x + 19' --tolerance 2
  eliminant approx-gcd -f pair.txt --base 2^32 --digits 1
  eliminant approx-gcd 'x^2 - 2' 'x^2 - 2.4142x + 1.4142'")]
    ApproxGcd(ApproxGcd),
    /// Factor a polynomial over Q, modulo a prime, or over an extension of either
    #[command(after_help = "\
Examples:
  eliminant factor 'x^3 + y^3 + z^3 - 3 x y z'
  eliminant factor 'x^2 - 2 y^4' --absolute
  eliminant factor 'x^2 + y^2' --extension 'i^2 + 1'
  eliminant factor 'x^15 - 1' --mod 2")]
    Factor(Factor),
    /// Eliminate one variable from two polynomials
    #[command(after_help = "Example:\n  eliminant resultant --var t 'x - t^2' 'y - t^3'")]
    Resultant(InVariable),
    /// Find the condition for a repeated root
    #[command(after_help = "Example:\n  eliminant discriminant --var x 'x^3 + p x + q'")]
    Discriminant(InVariable),
    /// Plot a curve or a surface, and miss none of its points
    #[command(after_help = "\
The extension of -o picks the format: png, svg or html, and in space png, html, stl, obj or 3mf.

Examples:
  eliminant plot 'y^2 = x^2 (x - 1)'
  eliminant plot '(x^2 + y^2 + z^2 + 3)^2 = 16 (x^2 + y^2)' --range=-4:4 --grid 256 -o torus.png
  eliminant plot 'x^2 + y^2 + z^2 = 4' '(x - 1)^2 + y^2 = 1' -o viviani.html")]
    Plot(Plot),
    /// Work with polynomials in which x^2 = x, over GF(2) or over sets
    #[command(subcommand)]
    Boolean(Boolean),
    /// Solve, rate and count puzzles of Sudoku type
    #[command(subcommand)]
    Puzzle(Puzzle),
    /// Find the certified roots of a polynomial in one variable
    #[command(after_help = "\
Examples:
  eliminant roots 'x^5 - 4x + 2' --digits 30
  eliminant roots 'x^5 - 4x + 2' --complex --json")]
    Roots(Roots),
    /// Reduce a lattice basis; the input is rows of integers
    #[command(after_help = "\
Examples:
  eliminant lll '1 0 1345' '0 1 35'
  eliminant lll -f basis.txt --closest '10 20 30'")]
    Lll(Lll),
    /// Guess the minimal polynomial of a number; the input is its digits
    #[command(after_help = "Example:\n  eliminant recognize 3.14626436994197234233")]
    Recognize(Recognize),
    /// Stand in for msolve, with its flags and its formats
    #[command(
        after_help = "The program does this too when it is called by the name msolve.\n\nExample:\n  eliminant msolve -f system.ms -g 2"
    )]
    Msolve(Msolve),
    /// Print the completion script of a shell
    #[command(after_help = "Example:\n  source <(eliminant completions bash)")]
    Completions { shell: Shell },
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// The input, usually polynomials or equations; without any or -f, standard input is read
    #[arg(value_name = "INPUT", value_parser = unshielded, help_heading = "Input")]
    pub polynomials: Vec<String>,
    /// Read the input from a file, or from standard input for -
    #[arg(short, long, help_heading = "Input")]
    pub file: Option<PathBuf>,
    /// The variables, from the greatest down [default: in natural order]
    #[arg(long, value_name = "X,Y,Z")]
    pub vars: Option<String>,
    /// Work modulo this prime [default: over Q]
    #[arg(long = "mod", value_name = "P", allow_hyphen_values = true)]
    pub modulus: Option<String>,
    /// Adjoin a root of this irreducible polynomial, such as 'a^2 - 2', to the field
    #[arg(long, value_name = "POLYNOMIAL", allow_hyphen_values = true)]
    pub extension: Option<String>,
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
    /// Write the result to a file, whole or not at all
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=1024))]
    pub threads: Option<u16>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub timeout: Option<Duration>,
    /// Stop at this much memory, such as 500M or 8G
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub max_memory: Option<u64>,
    /// Show stages and a table of rounds on standard error
    #[arg(short, long, action = clap::ArgAction::Count)]
    pub verbose: u8,
    /// Leave out progress and the summary line
    #[arg(short, long, conflicts_with = "verbose")]
    pub quiet: bool,
}

impl Arguments {
    pub fn of(mut arguments: Vec<OsString>) -> Self {
        if arguments
            .first()
            .and_then(|name| Path::new(name).file_stem())
            .is_some_and(|name| name == "msolve")
        {
            arguments.splice(..1, ["eliminant".into(), "msolve".into()]);
        }
        let matches = grouped(Self::command()).get_matches_from(shield_polynomials(arguments));
        Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit())
    }
}

/// The commands by job.
const GROUPS: [(&str, &str); 7] = [
    ("Solving", "solve minimize maximize roots"),
    ("Eliminating", "eliminate implicitize resultant discriminant"),
    ("Ideals", "groebner reduce decompose radical saturate quotient intersect"),
    ("Factors", "factor gcd approx-gcd"),
    ("Pictures", "plot"),
    ("Boolean systems and lattices", "boolean puzzle lll recognize"),
    ("Other programs", "msolve completions"),
];

fn grouped(root: clap::Command) -> clap::Command {
    let line = |name: &str| {
        let about = root.find_subcommand(name).and_then(clap::Command::get_about);
        format!("  {name:<14}{}\n", about.map(ToString::to_string).unwrap_or_default())
    };
    let group = |(title, names): (&str, &str)| {
        format!("{title}:\n{}\n", String::from_iter(names.split(' ').map(line)))
    };
    let list = GROUPS.map(group).concat();
    root.help_template(format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n{list}Options:\n{{options}}{{after-help}}"
    ))
}

#[test]
fn each_command_is_in_one_group() {
    let mut listed = Vec::from_iter(GROUPS.iter().flat_map(|group| group.1.split(' ')));
    let root = Arguments::command();
    let mut all = Vec::from_iter(root.get_subcommands().map(clap::Command::get_name));
    listed.sort_unstable();
    all.sort_unstable();
    assert_eq!(listed, all);
}

/// Shields each argument that starts with one `-` and is neither an option nor the value of one.
fn shield_polynomials(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let root = Arguments::command();
    let (mut command, mut first) = (&root, 1);
    while let Some(inner) = arguments.get(first).and_then(|name| command.find_subcommand(name)) {
        (command, first) = (inner, first + 1);
    }
    if command.has_subcommands() || command.get_name() == "msolve" {
        return arguments;
    }
    let takes_value =
        |option: &clap::Arg| option.get_action().takes_values() && !option.is_require_equals_set();
    let short = |letter| command.get_arguments().find(|option| option.get_short() == Some(letter));
    let mut is_value = false;
    for argument in arguments.iter_mut().skip(first) {
        let text = argument.to_str().unwrap_or_default();
        if std::mem::take(&mut is_value) {
            continue;
        }
        if let Some(name) = text.strip_prefix("--") {
            let mut options = command.get_arguments();
            is_value = options.any(|option| option.get_long() == Some(name) && takes_value(option));
        } else if let Some(letters) = text.strip_prefix('-').filter(|letters| !letters.is_empty()) {
            let is_flag =
                |letter| letter == 'h' || short(letter).is_some_and(|option| !takes_value(option));
            let mut rest = letters.trim_start_matches(is_flag).chars();
            match (rest.next().map(short), rest.as_str()) {
                (None, _) => {}
                (Some(Some(_)), "") => is_value = true,
                (Some(Some(_)), value) if is_path(value) => {}
                _ => *argument = [SHIELD, text].concat().into(),
            }
        }
    }
    arguments
}

/// Whether the text has a dot before a letter, as file names do and polynomials do not.
fn is_path(text: &str) -> bool {
    text.split('.').skip(1).any(|part| part.starts_with(|c: char| c.is_alphabetic() || c == '/'))
}

fn unshielded(text: &str) -> Result<String, std::convert::Infallible> {
    Ok(text.trim_start_matches(SHIELD).to_owned())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let value = text.trim_end_matches('s').parse().ok().filter(|&value: &f64| value > 0.0);
    let duration = value.map(|value| Duration::try_from_secs_f64(value).unwrap_or(Duration::MAX));
    duration.ok_or("expected a positive number of seconds")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let digits = text.trim_end_matches(char::is_alphabetic);
    let unit = text[digits.len()..].to_lowercase();
    let unit = unit.strip_suffix("ib").or(unit.strip_suffix('b')).unwrap_or(&unit);
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == unit);
    match (digits.trim().parse::<f64>(), power) {
        (Ok(value), Some(power)) if value > 0.0 => Ok((value * 1024f64.powi(power as i32)) as u64),
        _ => Err("expected a size such as 500M or 8G"),
    }
}

pub fn write_completions(shell: Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "eliminant", &mut script);
    std::io::stdout().write_all(&script).map_err(|error| Failure::writing("standard output", error))
}
