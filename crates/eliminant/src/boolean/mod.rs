//! Boolean polynomials over the subsets of a finite set, Inoue's algorithm, and puzzles of Sudoku type.
//! All results are proved.
//!
//! ```
//! use eliminant::boolean::{Board, BooleanGroebner, Inoue};
//! use eliminant::{Context, Reader};
//!
//! let context = Context::new();
//! let system = Reader::new().read_boolean(&["x + y + {1,2}, x y, {1} x"], Some(3), &context)?.remove(0);
//! let basis = BooleanGroebner::new().run(&system, &context)?;
//! assert_eq!(basis.polynomials()[0].to_string(), "{1,3}*y+{1}");
//! assert_eq!(Inoue::new().solve(&system, &context)?.solutions, [[2, 1]]);
//!
//! let puzzle = "diagonal5".parse::<Board>()?.read("1..45..........31.5......")?.remove(0);
//! assert_eq!(Inoue::new().solve_puzzle(&puzzle, &context)?.invariant, Some([4, 2, 2]));
//! # Ok::<(), eliminant::Error>(())
//! ```

mod census;
mod inoue;
mod puzzle;
mod system;

pub use census::{Census, Counts};
pub use inoue::{Inoue, Singletons};
pub use puzzle::{Board, Puzzle};
pub use system::{BooleanGroebner, BooleanPolynomial, BooleanSystem};
