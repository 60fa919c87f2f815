//! The one family of traits for coefficients. Algorithms ask for the least that they need.
//!
//! | trait | adds to | what |
//! | --- | --- | --- |
//! | [`Ring`] | | sums and products, with delayed reduction |
//! | [`Field`] | `Ring` | inverses |
//! | [`Numbers`] | `Ring` | reading and printing |
//! | [`LinearAlgebra`] | `Field` | kernels on blocks of rows, for F4 and FGLM |
//! | [`FiniteField`] | `Field` | kernels on dense polynomials, for Euclid's side |
//! | [`PrimeField`] | those three | nothing that must be written; every job takes it |
//!
//! Two more come by themselves: each finite field is a [`Domain`], as Z is, and each prime field
//! is a [`Carrier`], as its narrower forms are.

mod domain;
pub(crate) mod finite;
pub(crate) mod linear;
mod ring;

pub use domain::{Again, Domain, ImageOf};
pub use finite::FiniteField;
pub use linear::{LinearAlgebra, Reducers};
pub use ring::{Field, Numbers, Ring};

use crate::Natural;

/// The integers modulo one prime.
pub trait PrimeField: LinearAlgebra + FiniteField + Numbers {
    /// A form with faster linear algebra, which some primes have.
    type Narrow: Carrier<Field = Self>;

    /// That form, if this prime has it.
    fn narrow(&self) -> Option<Self::Narrow> {
        None
    }

    /// The least non-negative integer that stands for `value`.
    fn representative(&self, value: &Self::Element) -> Natural {
        self.lift(value).and_then(|whole| whole.try_into().ok()).expect("it is a residue")
    }
}

/// An element of the field in a lane of `C`.
pub type Scalar<C> = <<C as Carrier>::Field as Ring>::Element;

/// Carries elements of one or more prime fields, in *lanes*, through linear algebra.
pub trait Carrier: LinearAlgebra {
    /// The field of a lane.
    type Field: PrimeField;
    /// As many copies of a field as cost little more than one.
    type Batch: Carrier<Field = Self::Field>;
    /// The number of lanes.
    const WIDTH: usize = 1;

    /// The field of a lane.
    fn field(&self, lane: usize) -> Self::Field;
    /// Sound copies of the first lane.
    fn batch(&self) -> Self::Batch;
    /// The element with this value in each lane.
    fn pack(&self, value: impl Fn(usize) -> Scalar<Self>) -> Self::Element;
    /// The value in a lane.
    fn unpack(&self, value: &Self::Element, lane: usize) -> Scalar<Self>;

    /// Whether no division by zero has spoiled a lane.
    fn is_sound(&self, _lane: usize) -> bool {
        true
    }
}

impl<F: PrimeField> Carrier for F {
    type Field = F;
    type Batch = F;

    fn field(&self, _: usize) -> F {
        self.clone()
    }

    fn batch(&self) -> F {
        self.clone()
    }

    fn pack(&self, value: impl Fn(usize) -> F::Element) -> F::Element {
        value(0)
    }

    fn unpack(&self, value: &F::Element, _: usize) -> F::Element {
        value.clone()
    }
}
