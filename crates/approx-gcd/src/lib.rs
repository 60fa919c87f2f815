//! Greatest common divisors of polynomials with errors. The problem over Z is that of Nagasaka,
//! "Approximate polynomial GCD over integers with digits-wise lattice".
//!
//! Lattices and floating point only propose a divisor and cofactors. The perturbations are then
//! what exact arithmetic leaves over, and only they decide.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod content;
mod decimal;
mod digits;
pub mod digitwise;
mod direction;
mod errors;
mod exact;
mod fast;
mod frame;
mod judge;
mod kernel;
mod matrix;
mod nearest;
mod newton;
mod plan;
mod search;
mod squares;

pub use content::content;
pub use decimal::over_reals;
pub use digits::Digits;
use eliminant_arith::{Context, Ring, Stop};
use eliminant_poly::{Of, Polynomial};
pub use judge::Request;
pub use search::over_integers;

/// Each input is its cofactor times the divisor, plus its perturbation.
#[derive(Clone, Debug)]
pub struct Approximation<C> {
    /// The common divisor.
    pub divisor: Polynomial<C>,
    /// One for each input.
    pub cofactors: Vec<Polynomial<C>>,
    /// One for each input.
    pub perturbations: Vec<Polynomial<C>>,
}

impl<C: Clone + Default> Approximation<C> {
    fn new<R: Ring<Element = C>>(
        ring: &R,
        inputs: &[Of<R>],
        divisor: Of<R>,
        cofactors: Vec<Of<R>>,
        context: &Context,
    ) -> Result<Self, Stop> {
        let rest = |(input, cofactor): (&Of<R>, &Of<R>)| {
            Ok(input.subtract(&cofactor.multiply(&divisor, ring, context)?, ring))
        };
        let perturbations = inputs.iter().zip(&cofactors).map(rest).collect::<Result<_, Stop>>()?;
        Ok(Self { divisor, cofactors, perturbations })
    }

    /// The changes to all coefficients that have one.
    pub fn changes(&self) -> impl Iterator<Item = &C> + Clone {
        self.perturbations.iter().flat_map(Polynomial::coefficients)
    }
}

/// What a search found.
#[derive(Clone, Debug)]
pub struct Findings<C> {
    /// By descending degree. If the errors are bounded, there is at most one.
    pub candidates: Vec<Approximation<C>>,
    /// The index of the one that explains the inputs best.
    pub best: usize,
    /// The lowest and the highest degree that were searched.
    pub degrees: [u64; 2],
}
