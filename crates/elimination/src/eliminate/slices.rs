//! The methods that cut a system with random lines and planes, over Z and over the prime fields.

use eliminant_arith::{Carrier, Domain, Integers, PrimeField, SmallField, WordField};
use eliminant_groebner::{Error, rational};
use eliminant_poly::Of;

use super::generic;
use super::interpolate::{self, Worth};
use super::problem::Problem;
use crate::ground::Ground;

/// Coefficients that every method of elimination takes: Z, or any prime field.
pub trait Slices<I = <Self as Domain>::Image>: Ground {
    /// See [`interpolate::modular`].
    #[doc(hidden)]
    fn interpolate(&self, problem: &Problem<Self>, worth: Worth)
    -> Result<Option<Of<Self>>, Error>;

    /// See [`generic::is_dominant`].
    #[doc(hidden)]
    fn is_dominant(&self, problem: &Problem<Self>) -> Result<bool, Error>;
}

impl Slices<WordField> for Integers {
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

impl<F: PrimeField> Slices<F> for F {
    fn interpolate(&self, problem: &Problem<F>, worth: Worth) -> Result<Option<Of<F>>, Error> {
        match self.narrow() {
            Some(narrow) => interpolate::modular(&narrow, problem, worth),
            None => interpolate::modular(self, problem, worth),
        }
    }

    fn is_dominant(&self, problem: &Problem<F>) -> Result<bool, Error> {
        match self.narrow() {
            Some(narrow) => generic::is_dominant(&narrow, problem),
            None => generic::is_dominant(self, problem),
        }
    }
}
