//! The bridge between Euclid and Buchberger: eliminating, implicitizing and solving.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod compose;
mod eliminate;
mod fields;
mod ground;
mod journal;
mod krylov;
mod patch;
pub mod prs;
pub mod solve;

pub use eliminate::{Method, Request, eliminate, implicitize};
pub use fields::{Carrier, Prime};
pub use ground::Ground;
pub use journal::{Journal, Step};
pub use patch::bezier;
