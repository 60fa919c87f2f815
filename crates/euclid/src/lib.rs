//! Euclid's side: exact division, GCDs, resultants, factors and roots.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod check;
mod division;
mod domain;
mod domains;
mod engine;
mod entry;
mod extension;
mod factor;
mod gcd;
pub mod interpolation;
mod resultant;
pub mod roots;
pub mod univariate;

pub use domain::{Euclidean, Of};
pub use engine::{Euclid, Method};
pub use entry::compiled;
pub use extension::Extension;
pub use factor::Factorization;
pub use resultant::Remainder;
