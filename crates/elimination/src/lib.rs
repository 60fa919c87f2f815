//! The bridge between Euclid and Buchberger: eliminating and implicitizing.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

pub mod compose;
mod eliminate;
mod ground;
mod journal;
pub mod krylov;
mod patch;
pub mod prs;

pub use eliminate::interpolate::Interpolation;
pub use eliminate::{Finder, Method, Request, Slices, compiled, eliminate, implicitize};
pub use ground::{Ground, is_quick_to_prove};
pub use journal::{Journal, Step};
pub use patch::bezier;
