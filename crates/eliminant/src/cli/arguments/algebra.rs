//! The arguments of the commands on polynomials over a field, and on numbers.

use std::path::PathBuf;

use crate::cli::failure::Failure;
use crate::{Number, Numeric, Order};
use clap::{Args, ValueEnum};

use super::Common;

/// Which names are parameters.
#[derive(Args)]
pub struct Roles {
    /// These names are parameters, and results hold for almost all their values
    #[arg(long, value_name = "A,B")]
    pub params: Vec<String>,
    /// These names are the unknowns, and all others are parameters
    #[arg(long = "for", value_name = "X,Y")]
    pub unknowns: Vec<String>,
}

impl Roles {
    pub fn are_given(&self) -> bool {
        !self.params.is_empty() || !self.unknowns.is_empty()
    }
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub roles: Roles,
    /// With parameters, say what holds at each of their values, the special ones too
    #[arg(long)]
    pub cases: bool,
    /// Significant digits
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: u32,
    /// All solutions, and not the real ones alone
    #[arg(long)]
    pub complex: bool,
    /// For infinitely many solutions, give the components and real samples, or all modulo a prime
    #[arg(long)]
    pub describe: bool,
    /// For infinitely many solutions, stop at the first real sample
    #[arg(long)]
    pub any: bool,
    /// Give angles in degrees
    #[arg(long)]
    pub degrees: bool,
    /// Count the real solutions in each region of the parameters; for two, -o draws a png or svg
    #[arg(long, conflicts_with = "cases")]
    pub classify: bool,
    /// The window of that picture: one range for both parameters, or one for each
    #[arg(long, value_name = "LOW:HIGH", value_delimiter = ',', value_parser = super::plot::range, allow_hyphen_values = true, requires = "classify")]
    pub range: Vec<[Number; 2]>,
    /// Also show the solutions exactly, and in square roots where they suffice
    #[arg(long)]
    pub exact: bool,
    /// Leave the exact form out of JSON, since it can cost far more than the points
    #[arg(long, conflicts_with = "exact")]
    pub points_only: bool,
    /// The route; numeric follows paths and proves each point. The points do not depend on it
    #[arg(long, default_value = "auto", value_parser = ["auto", "exact", "numeric"])]
    pub method: String,
    /// Prove the result, which can take many times longer
    #[arg(long)]
    pub certify: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Eliminate {
    #[command(flatten)]
    pub roles: Roles,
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
    #[arg(long, value_name = "FILE", conflicts_with_all = ["polynomials", "file", "vars", "modulus", "extension"])]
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
    pub roles: Roles,
    /// With parameters, give a basis for each of their values, the special ones too
    #[arg(long)]
    pub cases: bool,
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
    #[command(flatten)]
    pub roles: Roles,
    /// The polynomial to reduce
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    pub poly: String,
    /// Say instead whether it vanishes at all solutions
    #[arg(long, conflicts_with = "cofactors")]
    pub radical: bool,
    #[command(flatten)]
    pub basis: BasisOptions,
    /// Also write the polynomial, less its remainder, in terms of the inputs
    #[arg(long)]
    pub cofactors: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Optimize {
    /// The expression to optimize. The input is the constraints, if there are any
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    pub objective: String,
    /// Significant digits
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    pub digits: u32,
    /// Give angles in degrees
    #[arg(long)]
    pub degrees: bool,
    #[command(flatten)]
    pub input: Certified,
}

/// The options of a command that has no other of its own.
#[derive(Args)]
pub struct Certified {
    /// Prove the result, which can take many times longer
    #[arg(long)]
    pub certify: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct By {
    /// The generators of the second ideal
    #[arg(long, value_name = "F,G", allow_hyphen_values = true)]
    pub by: String,
    #[command(flatten)]
    pub input: Certified,
}

#[derive(Args)]
pub struct Intersect {
    /// The generators of the second ideal
    #[arg(long, value_name = "F,G", allow_hyphen_values = true)]
    pub with: String,
    #[command(flatten)]
    pub input: Certified,
}

#[derive(Args)]
pub struct Decompose {
    /// Give a shortest primary decomposition, with the embedded components
    #[arg(long)]
    pub primary: bool,
    #[command(flatten)]
    pub input: Certified,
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

impl EuclidMethod {
    /// The numeric engine, if it is asked for.
    pub fn numeric(&self) -> Result<Option<Numeric>, Failure> {
        match (self.method == "numeric", self.precision) {
            (false, Some(_)) => {
                Err(Failure::bad_input("a precision needs the method numeric".to_owned()))
            }
            (is_wanted, _) => Ok(is_wanted
                .then(|| self.precision.into_iter().fold(Numeric::new(), Numeric::precision))),
        }
    }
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

impl From<Method> for crate::Method {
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
