//! The bridge between Euclid and Buchberger: eliminating, implicitizing and solving.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

pub mod compose;
mod eliminate;
mod fields;
mod ground;
mod journal;
mod krylov;
mod patch;
pub mod prs;
pub mod solve;

pub use eliminate::interpolate::Interpolation;
pub use eliminate::{Finder, Method, Request, eliminate, implicitize};
pub use fields::{Carrier, Prime};
pub use ground::Ground;
pub use journal::{Journal, Step};
pub use patch::bezier;

/// Reads polynomials over Z in one-letter variables.
#[cfg(test)]
fn read(text: &str, variables: &str) -> Vec<eliminant_poly::Polynomial<eliminant_arith::Integer>> {
    let names: Vec<_> = variables.chars().map(String::from).collect();
    let layout = eliminant_poly::Layout::new(names.len(), &Default::default());
    let list = eliminant_poly::read::Source::plain(text).polynomials(
        &eliminant_arith::Rationals,
        &names,
        &layout,
        &Default::default(),
    );
    list.unwrap().iter().map(|polynomial| polynomial.clear_denominators().0).collect()
}
