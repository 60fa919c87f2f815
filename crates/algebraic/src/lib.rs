//! GCDs and factors over GF(pᵏ) and over number fields.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod checked;
mod finite;
mod flat;
mod modular;
mod norms;

pub use checked::{Ground, factor, gcd, squarefree};
pub use flat::{Over, flattened, gathered, multiply};
