//! Monomials, orders and sparse polynomials, and their text.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod arithmetic;
mod array;
mod builder;
mod heap;
mod job;
mod kronecker;
mod layout;
mod order;
mod polynomial;
mod print;
mod product;
mod rational;
pub mod read;
mod table;
mod variable;

pub use builder::Builder;
pub use job::Job;
pub use kronecker::Substitution;
pub use layout::{Layout, MAX_DEGREE, degree_limit};
pub use order::{BlockOrder, InvalidOrder, Order};
pub use polynomial::{Change, Polynomial};
pub use print::Printer;
pub use product::Way;
pub use table::MonomialTable;

/// A polynomial over the ring `R`.
pub type Of<R> = Polynomial<<R as eliminant_arith::Ring>::Element>;
