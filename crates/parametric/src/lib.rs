//! Systems whose coefficients depend on parameters: bases and solutions for almost all values, and
//! the cases for all values. In every polynomial here the unknowns come first.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod algebra;
mod cases;
mod formulas;
mod interpolate;
mod solve;
mod space;

pub use algebra::{Algebra, Outcome, Poly, moved};
pub use cases::{Case, cases};
pub use formulas::{MOST_ROOTS, Part, parts};
pub use interpolate::Sampler;
pub use solve::{Representation, Solved, solve};
pub use space::Space;

#[cfg(test)]
mod tests;
