//! The command line.

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use eliminant::{Number, Order};

use crate::failure::Failure;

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
  eliminant solve -f system.ms --complex --json
  eliminant solve 'x^3 = 1' --mod 7")]
    Solve(Solve),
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
    /// Factor a polynomial over Q, over the algebraic numbers or modulo a prime
    #[command(after_help = "\
Examples:
  eliminant factor 'x^3 + y^3 + z^3 - 3 x y z'
  eliminant factor 'x^2 - 2 y^4' --absolute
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
    /// Print the completion script of a shell
    #[command(after_help = "Example:\n  source <(eliminant completions bash)")]
    Completions { shell: Shell },
}

#[derive(Args)]
pub struct Solve {
    /// Significant digits
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: u32,
    /// All solutions, and not the real ones alone
    #[arg(long)]
    pub complex: bool,
    /// Also show the solutions as functions of a root of one polynomial; JSON always has that
    #[arg(long)]
    pub exact: bool,
    /// Prove the result, which can take many times longer
    #[arg(long)]
    pub certify: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Eliminate {
    /// The variables to remove
    #[arg(short, long, value_name = "X,Y", required = true)]
    pub eliminate: Vec<String>,
    /// Also write each element in terms of the inputs
    #[arg(long)]
    pub cofactors: bool,
    #[command(flatten)]
    pub options: EliminationOptions,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Implicitize {
    /// Take the Bézier patches of a file in Newell's format or in BPT
    #[arg(long, value_name = "FILE", conflicts_with_all = ["polynomials", "file", "vars", "modulus"])]
    pub patches: Option<PathBuf>,
    /// Take only this one of them, counted from 1
    #[arg(long, value_name = "N", requires = "patches")]
    pub patch: Option<usize>,
    #[command(flatten)]
    pub options: EliminationOptions,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct EliminationOptions {
    /// The algorithm; the answer does not depend on it
    #[arg(long, default_value = "auto")]
    pub method: Method,
    /// The working digits of --method numeric [default: as many as it takes]
    #[arg(long, value_name = "DIGITS", value_parser = clap::value_parser!(u32).range(1..))]
    pub precision: Option<u32>,
    /// Show the stages, their sizes, and each extraneous factor removed
    #[arg(long)]
    pub explain: bool,
    /// Prove the result, which can take many times longer
    #[arg(long)]
    pub certify: bool,
}

#[derive(Args)]
pub struct Groebner {
    #[command(flatten)]
    pub basis: BasisOptions,
    /// Also write each element in terms of the inputs
    #[arg(long)]
    pub cofactors: bool,
    /// Show the stages of --method prs, their sizes, and each extraneous factor removed
    #[arg(long)]
    pub explain: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Reduce {
    /// The polynomial to reduce
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    pub poly: String,
    #[command(flatten)]
    pub basis: BasisOptions,
    /// Also write the polynomial, less its remainder, in terms of the inputs
    #[arg(long)]
    pub cofactors: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Gcd {
    /// Also show each input over the divisor; JSON always has them
    #[arg(long)]
    pub cofactors: bool,
    #[command(flatten)]
    pub method: EuclidMethod,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ApproxGcd {
    /// The greatest change to a coefficient
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    pub tolerance: Option<Number>,
    /// The errors are in a few digits of this base; without --digits, they are searched for
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    pub base: Option<Number>,
    /// The wrong digits, from 0 for the lowest; the base is 10 unless given
    #[arg(long, value_name = "2,3", value_delimiter = ',')]
    pub digits: Vec<u32>,
    /// The total degree of the factor [default: the highest that is found]
    #[arg(long, value_name = "D")]
    pub degree: Option<u64>,
    /// Write one polynomial as a product plus a few terms, with a factor that lacks these variables
    #[arg(long, value_name = "X")]
    pub content: Vec<String>,
    /// Allow decimal results for whole coefficients
    #[arg(long)]
    pub real: bool,
    /// The algorithm; digitwise is Nagasaka's, and far slower
    #[arg(long, default_value = "auto", value_parser = ["auto", "digitwise"])]
    pub method: String,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Factor {
    /// Only separate the factors by multiplicity
    #[arg(long)]
    pub squarefree: bool,
    /// Factor over the algebraic numbers, and show one factor of each class of conjugates
    #[arg(long, conflicts_with = "squarefree")]
    pub absolute: bool,
    #[command(flatten)]
    pub method: EuclidMethod,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct InVariable {
    /// The variable; it may be left out if there is only one
    #[arg(long, value_name = "X")]
    pub var: Option<String>,
    #[command(flatten)]
    pub automatic: Automatic,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Plot {
    /// The window, for all axes or for each [default: one that shows the interesting points]
    #[arg(long, value_name = "A:B,C:D", value_delimiter = ',', value_parser = range, allow_hyphen_values = true)]
    pub range: Vec<[Number; 2]>,
    /// The cells along all axes or along each [default: 512 in a plane, 128 in space, 96 as text]
    #[arg(long, value_name = "N,M", value_delimiter = ',')]
    pub grid: Vec<u32>,
    /// The rule by which a cell is marked
    #[arg(long, default_value = "faithful")]
    pub character: Character,
    /// List the indices of the cells
    #[arg(long)]
    pub cells: bool,
    /// The text above the picture [default: the equations, if they are short]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub title: Option<String>,
    /// Round off the picture or the mesh in space; points and curves stay visible
    #[arg(long)]
    pub smooth: bool,
    /// The direction of the eye in degrees, around and above [default: -56,24]
    #[arg(long, value_name = "A,B", value_parser = angles, allow_hyphen_values = true)]
    pub view: Option<[f64; 2]>,
    /// Write each layer to a PNG of its own: -o a.png gives a-000.png and so on
    #[arg(long, conflicts_with = "smooth")]
    pub slices: bool,
    /// Leave a cell undecided rather than solve a system whose degrees multiply to more
    #[arg(long, value_name = "N", default_value_t = 2500)]
    pub exact_limit: u64,
    #[command(flatten)]
    pub automatic: Automatic,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Character {
    /// The cell has a zero
    Faithful,
    /// Its boundary has a zero
    Boundary,
    /// Enclosures of its values cannot rule out a zero
    Interval,
    /// Its corners differ in sign, or one is a zero
    Sign,
}

impl From<Character> for eliminant::Character {
    fn from(character: Character) -> Self {
        match character {
            Character::Faithful => Self::Faithful,
            Character::Boundary => Self::Boundary,
            Character::Interval => Self::Interval,
            Character::Sign => Self::Sign,
        }
    }
}

#[derive(Args)]
pub struct Roots {
    /// Significant digits
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: u32,
    /// All roots, and not the real ones alone
    #[arg(long)]
    pub complex: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Lll {
    /// Find a lattice vector closest to this one
    #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
    pub closest: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Recognize {
    /// The highest degree to try
    #[arg(long, value_name = "D", default_value_t = 32)]
    pub degree: usize,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct EuclidMethod {
    /// The algorithm; numeric takes Gröbner bases in finite precision, over Q only
    #[arg(long, default_value = "auto", value_parser = ["auto", "numeric"])]
    pub method: String,
    /// The working digits of --method numeric [default: as many as it takes]
    #[arg(long, value_name = "DIGITS", value_parser = clap::value_parser!(u32).range(1..))]
    pub precision: Option<u32>,
}

/// For commands whose algorithm is always chosen by estimated cost.
#[derive(Args)]
pub struct Automatic {
    /// The algorithm
    #[arg(long, default_value = "auto", value_parser = ["auto"])]
    method: String,
}

#[derive(Args)]
pub struct BasisOptions {
    /// grevlex, grlex, lex, or blocks such as lex:2,grevlex
    #[arg(long, default_value = "grevlex")]
    pub order: Order,
    /// The algorithm; the answer does not depend on it
    #[arg(long, default_value = "auto")]
    pub method: Method,
    /// The working digits of --method numeric [default: as many as it takes]
    #[arg(long, value_name = "DIGITS", value_parser = clap::value_parser!(u32).range(1..))]
    pub precision: Option<u32>,
    /// Prove the result, which can take many times longer
    #[arg(long)]
    pub certify: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    /// Whichever is expected to be fastest
    Auto,
    /// F4 alone; the order changes by a run driven by the Hilbert series
    F4,
    /// F4 in grevlex, then FGLM; needs finitely many solutions
    Fglm,
    /// Sasaki's remainder sequences, then F4 from what they found
    Prs,
    /// F4 in finite precision, then exact recovery; over Q only
    Numeric,
    /// For eliminating one variable from two polynomials
    Resultant,
    /// For an elimination ideal with one generator
    Interpolation,
}

impl From<Method> for eliminant::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::F4 => Self::F4,
            Method::Fglm => Self::Fglm,
            Method::Prs => Self::Prs,
            Method::Numeric => Self::Numeric,
            Method::Resultant => Self::Resultant,
            Method::Interpolation => Self::Interpolation,
        }
    }
}

#[derive(Args)]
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
    pub fn from_environment() -> Self {
        Self::parse_from(shield_polynomials(std::env::args_os().collect()))
    }
}

/// Shields each argument that starts with one `-` and is neither an option nor the value of one.
fn shield_polynomials(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let root = Arguments::command();
    let Some(command) = arguments.get(1).and_then(|name| root.find_subcommand(name)) else {
        return arguments;
    };
    let takes_value = |option: &clap::Arg| option.get_action().takes_values();
    let short = |letter| command.get_arguments().find(|option| option.get_short() == Some(letter));
    let mut is_value = false;
    for argument in &mut arguments[2..] {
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

fn range(text: &str) -> Result<[Number; 2], String> {
    let (low, high) = text.split_once(':').ok_or("expected two ends with a colon, such as -2:2")?;
    let end = |text: &str| text.parse().map_err(|_| format!("`{text}` is no rational number"));
    Ok([end(low)?, end(high)?])
}

fn angles(text: &str) -> Result<[f64; 2], &'static str> {
    let angles = text.split_once(',').and_then(|(around, above)| {
        Some([around.trim().parse().ok()?, above.trim().parse().ok()?])
    });
    angles.ok_or("expected two angles, such as -56,24")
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
