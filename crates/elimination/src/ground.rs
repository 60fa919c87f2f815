//! Z and the prime fields, with both Euclid's and Buchberger's algorithms on them.

use eliminant_arith::{BigField, Context, Integers, Numbers, SmallField, WordField};
use eliminant_euclid::Resultants;
use eliminant_groebner::{Basis, Error, Options, modular, rational};
use eliminant_poly::{Of, Polynomial};

use crate::eliminate::{Problem, Worth, generic, interpolate};
use crate::fields::{Carrier, Scalar};

/// A proof comes unasked if each of its runs of F4 stays within this work, about 1 ms.
const QUICK_WORK: u64 = 1_000_000;
/// Longer coefficients make the exact part of a proof slow.
const QUICK_HEIGHT: u64 = 128;

/// The coefficients of an elimination. Z stands for Q, so results hold up to constant factors.
pub trait Ground: Resultants + Numbers {
    /// The reduced basis, with primitive or monic elements.
    fn basis(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        context: &Context,
    ) -> Result<Basis<Self::Element>, Error>;

    /// Multiples of the remainders of `targets` by primitive or monic `reducers`, all in one order.
    fn reduce(
        &self,
        reducers: &[Of<Self>],
        targets: &[Of<Self>],
        context: &Context,
    ) -> Result<Vec<Of<Self>>, Error>;

    /// See [`interpolate::modular`].
    #[doc(hidden)]
    fn interpolate(&self, problem: &Problem<Self>, worth: Worth)
    -> Result<Option<Of<Self>>, Error>;

    /// See [`generic::is_dominant`].
    #[doc(hidden)]
    fn is_dominant(&self, problem: &Problem<Self>) -> Result<bool, Error>;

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

pub fn is_quick_to_prove<D: Ground>(domain: &D, inputs: &[Of<D>]) -> bool {
    inputs.iter().all(|input| domain.height(input.coefficients()) <= QUICK_HEIGHT)
}

impl Ground for Integers {
    fn basis(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        context: &Context,
    ) -> Result<Basis<Self::Element>, Error> {
        rational::basis(inputs, options, context)
    }

    fn reduce(
        &self,
        reducers: &[Of<Self>],
        targets: &[Of<Self>],
        context: &Context,
    ) -> Result<Vec<Of<Self>>, Error> {
        rational::primitive_normal_forms(reducers, targets, context)
    }

    fn interpolate(
        &self,
        problem: &Problem<Self>,
        worth: Worth,
    ) -> Result<Option<Of<Self>>, Error> {
        interpolate::rational(problem, worth)
    }

    fn is_dominant(&self, problem: &Problem<Self>) -> Result<bool, Error> {
        let mut primes = rational::primes_for(&problem.inputs, problem.context);
        let mut modulo_a_prime = || {
            let field = SmallField::new(primes.draw());
            generic::is_dominant(&field, &problem.image(&field.field(0)))
        };
        Ok(modulo_a_prime()? && modulo_a_prime()?)
    }
}

/// The polynomials, with the same values in every lane.
pub fn packed<F: Carrier>(field: &F, polynomials: &[Polynomial<Scalar<F>>]) -> Vec<Of<F>> {
    polynomials
        .iter()
        .map(|polynomial| polynomial.map(|value| field.pack(|_| value.clone())))
        .collect()
}

fn unpacked<F: Carrier>(field: &F, polynomials: Vec<Of<F>>) -> Vec<Polynomial<Scalar<F>>> {
    polynomials
        .into_iter()
        .map(|polynomial| polynomial.map(|value| field.unpack(value, 0)))
        .collect()
}

/// Implements the trait for a field. `$fastest` evaluates a body with a name bound to the same
/// field in the form that has the fastest linear algebra.
macro_rules! prime_ground {
    ($field:ty, $fastest:ident) => {
        impl Ground for $field {
            fn basis(&self, inputs: &[Of<Self>], options: &Options, context: &Context) -> Result<Basis<Self::Element>, Error> {
                $fastest!(self, field => {
                    let basis = modular::basis(field, &packed(field, inputs), options, context)?;
                    let (elements, summary) = basis.split();
                    Ok(summary.with_elements(unpacked(field, elements)))
                })
            }

            fn reduce(&self, reducers: &[Of<Self>], targets: &[Of<Self>], context: &Context) -> Result<Vec<Of<Self>>, Error> {
                $fastest!(self, field => {
                    let (reducers, targets) = (packed(field, reducers), packed(field, targets));
                    Ok(unpacked(field, modular::normal_forms(field, &reducers, &targets, context)?))
                })
            }

            fn interpolate(&self, problem: &Problem<Self>, worth: Worth) -> Result<Option<Of<Self>>, Error> {
                $fastest!(self, field => interpolate::modular(field, problem, worth))
            }

            fn is_dominant(&self, problem: &Problem<Self>) -> Result<bool, Error> {
                $fastest!(self, field => generic::is_dominant(field, problem))
            }
        }
    };
}

macro_rules! itself {
    ($own:expr, $field:ident => $body:expr) => {{
        let $field = $own;
        $body
    }};
}

macro_rules! small_if_possible {
    ($own:expr, $field:ident => $body:expr) => {
        match i32::try_from($own.prime()) {
            Ok(prime) => itself!(&SmallField::new(prime as u32), $field => $body),
            Err(_) => itself!($own, $field => $body),
        }
    };
}

prime_ground!(WordField, small_if_possible);
prime_ground!(BigField, itself);
