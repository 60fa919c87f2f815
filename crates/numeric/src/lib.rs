//! Gröbner bases in finite precision, and exact results from them, after Lichtblau, "Exact
//! computation using approximate Gröbner bases".
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

pub mod absolute;
mod basis;
mod factor;
mod gcd;
mod guarded;
mod hensel;
mod precision;
mod rationals;
mod section;
mod univariate;

pub use basis::{Adjoined, ApproximateBasis};
pub use precision::Numeric;

/// A polynomial over Z.
type Whole = eliminant_poly::Polynomial<eliminant_arith::Integer>;
