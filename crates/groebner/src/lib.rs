//! Gröbner bases modulo primes and over Q, normal forms, and dimension.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod bases;
mod check;
mod combination;
mod divisors;
mod f4;
mod fglm;
mod halt;
mod hilbert;
mod linear;
mod matrix;
pub mod modular;
mod normal_form;
mod quotient;
pub mod rational;
mod route;
mod shapes;
mod signature;
mod weights;

pub use bases::{Bases, cofactors, compiled, packed};
pub use halt::Error;
pub use hilbert::Size;
pub use quotient::{Image, Staircase};
pub use route::{Basis, Method, Options, lacking_first};
