//! Gröbner bases in finite precision, and exact results from them, after Lichtblau, "Exact
//! computation using approximate Gröbner bases".
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

pub mod absolute;
mod ball;
mod basis;
mod columns;
mod factor;
mod gcd;
mod guarded;
mod hensel;
mod precision;
mod rationals;
mod section;

pub use ball::Ball;
pub use basis::{Adjoined, ApproximateBasis};
pub use precision::Numeric;

/// A polynomial over Z.
type Whole = eliminant_poly::Polynomial<eliminant_arith::Integer>;
