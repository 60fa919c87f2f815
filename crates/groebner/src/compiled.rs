//! The fields that F4 is compiled for.
//!
//! Other crates reach the generic engine through this trait alone, so each copy of it is made once
//! and here. That halves the time of a build.

use eliminant_arith::{BigField, Context, LinearAlgebra, PrimeLanes, SmallField, WordField};
use eliminant_poly::Of;

use crate::halt::Halt;
use crate::normal_form;
use crate::route::{Basis, Options, Runner};

/// A field with Gröbner bases. One from another crate takes the provided methods.
pub trait Modular: LinearAlgebra + Sized {
    #[doc(hidden)]
    fn run(
        runner: &mut Runner<Self>,
        inputs: &[Of<Self>],
        options: &Options,
    ) -> Result<Basis<Self::Element>, Halt> {
        runner.basis(inputs, options)
    }

    #[doc(hidden)]
    fn remainders(
        &self,
        basis: &[Of<Self>],
        targets: &[Of<Self>],
        context: &Context,
    ) -> Result<Vec<Of<Self>>, Halt> {
        normal_form::modular(self, basis, targets, context)
    }

    /// Sees the coefficients that a round of a replay made. False ends the replay as one that
    /// left its trace.
    fn accepts(&self, _rows: &[Vec<Self::Element>]) -> bool {
        true
    }
}

macro_rules! compile {
    ($($field:ty),*) => {$(
        impl Modular for $field {
            #[inline(never)]
            fn run(runner: &mut Runner<Self>, inputs: &[Of<Self>], options: &Options) -> Result<Basis<Self::Element>, Halt> {
                runner.basis(inputs, options)
            }

            #[inline(never)]
            fn remainders(&self, basis: &[Of<Self>], targets: &[Of<Self>], context: &Context) -> Result<Vec<Of<Self>>, Halt> {
                normal_form::modular(self, basis, targets, context)
            }
        }
    )*};
}
compile!(SmallField, PrimeLanes, WordField, BigField);
