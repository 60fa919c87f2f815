//! The fields, one to a file, and the one place that chooses among them.

mod adjoined;
mod big;
mod binary;
mod lanes;
mod montgomery;
mod rational;
mod small;
mod word;
mod word_rows;

pub use adjoined::Adjoined;
pub use big::BigField;
pub use binary::BinaryField;
pub use lanes::PrimeLanes;
pub use montgomery::MontgomeryField;
pub use rational::{Integers, Rationals};
pub use small::SmallField;
pub use word::WordField;

use crate::Natural;

/// Q or a prime field, as an input asks for it.
#[derive(Clone, Debug)]
pub enum Coefficients {
    /// Q.
    Rational,
    /// A prime below 2⁶⁴.
    Word(WordField),
    /// A prime of up to 384 bits.
    Montgomery(MontgomeryField),
    /// Any other prime.
    Big(BigField),
}

impl Coefficients {
    /// The fastest form of the field with this characteristic, which is 0 or a prime.
    pub fn new(characteristic: &Natural) -> Self {
        match u64::try_from(characteristic) {
            Ok(0) => Self::Rational,
            Ok(prime) => Self::Word(WordField::new(prime)),
            _ => MontgomeryField::new(characteristic)
                .map_or_else(|| Self::Big(BigField::new(characteristic.clone())), Self::Montgomery),
        }
    }
}

/// Evaluates the first body over Q, or the second with `$field` bound to the prime field.
#[macro_export]
macro_rules! by_field {
    ($coefficients:expr, $rational:expr, |$field:ident| $modular:expr) => {
        match $coefficients {
            $crate::Coefficients::Rational => $rational,
            $crate::Coefficients::Word($field) => $modular,
            $crate::Coefficients::Montgomery($field) => $modular,
            $crate::Coefficients::Big($field) => $modular,
        }
    };
}
