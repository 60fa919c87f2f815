//! What the bridge stands on: coefficients with both Euclid's and Buchberger's algorithms.

use eliminant_arith::{Context, Status};
use eliminant_euclid::Euclidean;
use eliminant_groebner::{Bases, Basis, Error, Options};
use eliminant_poly::Of;

/// A proof comes unasked if each of its runs of F4 stays within this work, about 1 ms.
const QUICK_WORK: u64 = 1_000_000;
/// A larger basis is never within that work.
const QUICK_TERMS: usize = 1000;
/// Longer coefficients make the exact part of a proof slow.
const QUICK_HEIGHT: u64 = 128;

/// Z or a prime field. Each has this by itself.
pub trait Ground: Euclidean + Bases {
    /// The basis, unless a run of F4 takes more than `budget`.
    fn basis_within(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        budget: u64,
        context: &Context,
    ) -> Result<Option<Basis<Self::Element>>, Error> {
        match self.basis(inputs, &Options { budget: Some(budget), ..options.clone() }, context) {
            Err(Error::OverBudget) => Ok(None),
            result => result.map(Some),
        }
    }

    /// The basis, with a proof if it is small and that takes next to no time.
    fn basis_with_quick_proof(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        context: &Context,
    ) -> Result<Basis<Self::Element>, Error> {
        let basis = self.basis(inputs, options, context)?;
        let terms: usize = basis.elements.iter().map(Of::<Self>::len).sum();
        if basis.status == Status::Proved || terms > QUICK_TERMS {
            return Ok(basis);
        }
        Ok(self.quick_proof(inputs, options, context)?.unwrap_or(basis))
    }

    /// The proved basis, if it takes next to no time.
    fn quick_proof(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        context: &Context,
    ) -> Result<Option<Basis<Self::Element>>, Error> {
        if !is_quick_to_prove(self, inputs) {
            return Ok(None);
        }
        self.basis_within(
            inputs,
            &Options { certify: true, ..options.clone() },
            QUICK_WORK,
            &context.silent(),
        )
    }
}

impl<D: Euclidean + Bases> Ground for D {}

/// Whether the coefficients are short enough for [`Ground::quick_proof`].
pub fn is_quick_to_prove<D: Ground>(domain: &D, inputs: &[Of<D>]) -> bool {
    inputs.iter().all(|input| domain.height(input.coefficients()) <= QUICK_HEIGHT)
}
