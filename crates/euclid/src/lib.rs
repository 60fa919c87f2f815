//! Euclid's side: exact division, GCDs, resultants, factors and roots.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod check;
mod division;
mod domain;
mod engine;
mod extension;
mod factor;
mod gcd;
mod integers;
pub mod interpolation;
mod resultant;
pub mod roots;
pub mod univariate;

pub use domain::{Domain, Of};
pub use engine::{Euclid, Method};
pub use factor::Factorization;
pub use resultant::{Remainder, Resultants};
