//! Bases and normal forms in one form of a field.

use eliminant_arith::{Context, LinearAlgebra};
use eliminant_poly::Polynomial;

use crate::f4::Trace;
use crate::halt::{Error, Halt};
use crate::normal_form;
use crate::route::{Basis, Options, Runner};

/// The reduced basis of `inputs`, with monic elements.
#[inline(never)]
pub fn basis<F: LinearAlgebra>(
    field: &F,
    inputs: &[Polynomial<F::Element>],
    options: &Options,
    context: &Context,
) -> Result<Basis<F::Element>, Error> {
    let inputs: Vec<_> = inputs.iter().filter(|input| !input.is_empty()).cloned().collect();
    context.run(|| {
        let mut runner = Runner::new(field, options, context);
        (runner.manner.exact, runner.is_final) = (options.certify, true);
        runner.basis(&inputs, options).map_err(Halt::into_error)
    })
}

/// A recorded computation of a basis, to be repeated on other coefficients or in other fields.
pub struct Lesson {
    traces: Vec<Trace>,
    options: Options,
}

impl Lesson {
    /// The basis of `inputs`, and its record. No input is empty, but terms may be zero.
    pub fn learn<F: LinearAlgebra>(
        field: &F,
        inputs: &[Polynomial<F::Element>],
        options: &Options,
        context: &Context,
    ) -> Result<(Basis<F::Element>, Self), Error> {
        let mut runner = Runner::new(field, options, context);
        runner.manner.learn = true;
        let basis = runner.basis(inputs, options).map_err(Halt::into_error)?;
        Ok((basis, Self { traces: runner.traces, options: options.clone() }))
    }

    /// [`Self::learn`], and the basis of the witness. `None` if it goes another way in any round,
    /// those included that the record leaves out.
    #[expect(clippy::type_complexity)]
    pub fn learn_witnessed<F: LinearAlgebra>(
        [(field, inputs), witness]: [(&F, &[Polynomial<F::Element>]); 2],
        options: &Options,
        context: &Context,
    ) -> Result<Option<([Basis<F::Element>; 2], Self)>, Error> {
        let run = || {
            let mut runner = Runner::new(field, options, context);
            (runner.manner.learn, runner.witness) = (true, Some(witness));
            let basis = runner.basis(inputs, options)?;
            let silent = context.silent();
            let mut second = Runner::replaying(witness.0, &runner.traces, &silent);
            second.witnessed = runner.witnessed;
            let bases = [basis, second.basis(witness.1, options)?];
            Ok((bases, Self { traces: runner.traces, options: options.clone() }))
        };
        match run() {
            Err(Halt::Diverged) => Ok(None),
            result => result.map(Some).map_err(Halt::into_error),
        }
    }

    /// The basis of inputs with the same monomials, in elements with the same monomials. `None` if
    /// the computation goes another way, so that these inputs or the recorded ones are special.
    pub fn replay<F: LinearAlgebra>(
        &self,
        field: &F,
        inputs: &[Polynomial<F::Element>],
        context: &Context,
    ) -> Result<Option<Basis<F::Element>>, Error> {
        match Runner::replaying(field, &self.traces, context).basis(inputs, &self.options) {
            Err(Halt::Diverged) => Ok(None),
            result => result.map(Some).map_err(Halt::into_error),
        }
    }

    /// The work of a replay, in the unit of [`Options::budget`].
    pub fn work(&self) -> u64 {
        self.traces.iter().map(Trace::work).sum()
    }
}

/// The normal forms of `targets`, which are in the order of the monic `basis`.
#[inline(never)]
pub fn normal_forms<F: LinearAlgebra>(
    field: &F,
    basis: &[Polynomial<F::Element>],
    targets: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Polynomial<F::Element>>, Error> {
    context.run(|| normal_form::modular(field, basis, targets, context).map_err(Halt::into_error))
}
