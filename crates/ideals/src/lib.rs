//! Operations on ideals, and their components.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod chart;
mod operations;
mod primary;
mod primes;

pub use chart::Chart;
pub use operations::{Ideal, Ideals, is_whole};
pub use primary::Primary;

#[cfg(test)]
mod tests;
