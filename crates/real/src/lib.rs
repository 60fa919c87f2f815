//! Real solutions under conditions: points, samples of infinite sets, optima, and counts by region.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod angle;
mod cells;
mod classify;
mod optimum;
mod points;
mod strata;

pub use angle::angle;
pub use classify::{Classification, count_at};
pub use optimum::Optimum;
pub use points::{Condition, Problem};
pub use strata::Samples;

#[cfg(test)]
mod tests;
