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

use eliminant_arith::{Coefficients, Field, Integers, Numbers, Rationals, by_field};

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

/// Has reading, printing and products compiled here, once for each field. Later crates share them.
#[doc(hidden)]
#[inline(never)]
pub fn compiled(coefficients: &Coefficients) -> [*const (); 5] {
    fn of<F: Field + Numbers>(_: &F) -> [*const (); 5] {
        [
            read::Source::polynomials::<F> as _,
            read::Source::assignments::<F> as _,
            Printer::write::<F> as _,
            Of::<F>::in_layout as _,
            Of::<Integers>::power::<Integers> as _,
        ]
    }
    by_field!(coefficients, of(&Rationals), |field| of(field))
}
