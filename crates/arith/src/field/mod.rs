//! Prime fields, in three sizes, and several small ones side by side.

mod big;
mod lanes;
mod small;
mod word;
mod word_rows;

pub use big::BigField;
pub use lanes::PrimeLanes;
pub use small::SmallField;
pub use word::WordField;

use crate::{LinearAlgebra, Natural, Numbers};

/// The integers modulo one prime.
pub trait PrimeField: LinearAlgebra + Numbers + Clone {
    /// The least non-negative integer that stands for `value`.
    fn representative(&self, value: &Self::Element) -> Natural;
}
