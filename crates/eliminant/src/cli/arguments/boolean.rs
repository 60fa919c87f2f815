//! The arguments of `boolean` and `puzzle`.

use std::path::PathBuf;

use crate::Order;
use clap::{Args, Subcommand};

use super::{Automatic, Common};

#[derive(Subcommand)]
pub enum Boolean {
    /// Compute the stratified Boolean Gröbner basis
    #[command(after_help = "\
Examples:
  eliminant boolean groebner 'x(1)*x(2) + x3 + 1' 'x(1) + x3'
  eliminant boolean groebner --universe 3 '{1,3}*x*y + x + {2}'")]
    Groebner(BooleanBasis),
    /// Find the normal form of a polynomial, which is 0 if it lies in the ideal
    #[command(after_help = "Example:\n  eliminant boolean reduce --poly 'x + y' 'x y + 1'")]
    Reduce(BooleanReduce),
    /// Find the solutions over GF(2), or those in which each variable is a set of one element
    #[command(after_help = "\
Examples:
  eliminant boolean solve -f system.anf
  eliminant boolean solve --universe 3 'x + y + z + 1' 'x y' '{1} x' --tree")]
    Solve(BooleanSolve),
}

#[derive(Args)]
pub struct BooleanInput {
    /// Coefficients are subsets of the numbers from 1 to this [default: 1]
    #[arg(long, value_name = "M")]
    pub universe: Option<u32>,
    /// lex, grlex or grevlex
    #[arg(long, default_value = "lex")]
    pub order: Order,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct BooleanBasis {
    /// The algorithm; the answer does not depend on it
    #[arg(long, default_value = "auto", value_parser = ["auto", "f4", "zeros"])]
    pub method: String,
    /// Give the reduced basis in which each element has one component
    #[arg(long)]
    pub reduced: bool,
    #[command(flatten)]
    pub input: BooleanInput,
}

#[derive(Args)]
pub struct BooleanReduce {
    /// The polynomial to reduce
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    pub poly: String,
    /// Divide by the inputs as they are, and show the quotients
    #[arg(long)]
    pub divide: bool,
    #[command(flatten)]
    pub input: BooleanInput,
}

#[derive(Args)]
pub struct BooleanSolve {
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub automatic: Automatic,
    #[command(flatten)]
    pub input: BooleanInput,
}

#[derive(Args)]
pub struct Search {
    /// Stop after this many solutions
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = positive)]
    pub limit: usize,
    /// Show Inoue's tree; --tree=dot writes it for Graphviz
    #[arg(long, value_parser = ["text", "dot"], num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    pub tree: Option<String>,
}

#[derive(Subcommand)]
pub enum Puzzle {
    /// Solve and rate puzzles: one on each line, or grids
    #[command(after_help = "\
Examples:
  eliminant puzzle solve -f sudokus.txt
  eliminant puzzle solve --kind diagonal5 1..45..........31.5...... --tree
  eliminant puzzle solve --size 4 --regions aaab/cabb/ccdb/cddd 1.....2.........")]
    Solve(PuzzleSolve),
    /// Count all puzzles of a board that have one solution, by clues and by invariant
    #[command(after_help = "\
Examples:
  eliminant puzzle census --kind diagonal5
  eliminant puzzle census --kind diagonal6 --shard 1/2 --checkpoint one.json
  eliminant puzzle census --merge one.json two.json")]
    Census(PuzzleCensus),
}

#[derive(Args)]
pub struct Rules {
    /// The board
    #[arg(long, default_value = "sudoku", value_parser = ["sudoku", "4doku", "diagonal5", "diagonal6"])]
    pub kind: String,
    /// Instead, a board of this many digits with rules for rows and columns
    #[arg(long, value_name = "N", conflicts_with = "kind")]
    pub size: Option<usize>,
    /// Add blocks of so many rows and columns
    #[arg(long, value_name = "RxC", value_parser = |text: &str| pair(text, 'x'))]
    pub blocks: Option<[usize; 2]>,
    /// Add the two diagonals
    #[arg(long)]
    pub diagonals: bool,
    /// Add regions, by a letter for each cell, row by row; a dot is a cell of none
    #[arg(long, value_name = "LABELS")]
    pub regions: Vec<String>,
}

#[derive(Args)]
pub struct PuzzleSolve {
    #[command(flatten)]
    pub rules: Rules,
    /// The engine; groebner is the general one, and gives the same trees
    #[arg(long, default_value = "auto", value_parser = ["auto", "groebner"])]
    pub method: String,
    /// Print the ideal instead, as input for `boolean`
    #[arg(long, conflicts_with = "tree")]
    pub ideal: bool,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct PuzzleCensus {
    #[command(flatten)]
    pub rules: Rules,
    /// Count only the puzzles with this many clues
    #[arg(long, value_name = "N")]
    pub clues: Option<usize>,
    /// Do share i of n, from 1
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = |text: &str| pair(text, '/'))]
    pub shard: [usize; 2],
    /// Keep the state in this file, and go on from it if it exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// Add up checkpoints or JSON results, and count nothing
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["Rules", "clues", "shard", "checkpoint"])]
    pub merge: Vec<PathBuf>,
    #[command(flatten)]
    pub automatic: Automatic,
    #[command(flatten)]
    pub common: Common,
}

fn positive(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a positive whole number")
}

fn pair(text: &str, between: char) -> Result<[usize; 2], String> {
    let pair = text
        .split_once(between)
        .and_then(|(first, second)| Some([first.parse().ok()?, second.parse().ok()?]));
    pair.ok_or_else(|| format!("expected two numbers such as 2{between}3"))
}
