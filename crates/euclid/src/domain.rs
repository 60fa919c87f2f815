//! The dense algorithms in which Z and the finite fields differ.

pub use eliminant_arith::ImageOf;
use eliminant_arith::{Context, Domain, Random, Stop};
pub use eliminant_poly::Of;

use crate::univariate::Dense;

/// A domain with Euclid's algorithms: Z, or any finite field.
pub trait Euclidean<I = <Self as Domain>::Image>: Domain {
    /// The quotient of dense polynomials, if it is exact.
    fn divide_dense(
        &self,
        dividend: &[Self::Element],
        divisor: &[Self::Element],
        context: &Context,
    ) -> Result<Option<Dense<Self>>, Stop>;

    /// The irreducible factors, up to constants, of a square-free dense polynomial.
    fn factor_dense(
        &self,
        polynomial: Dense<Self>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Dense<Self>>, Stop>;

    /// The resultant of polynomials of positive degree, from a grid; `None` if the points are too few.
    fn dense_resultant(
        &self,
        pair: [&Of<Self>; 2],
        variable: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Of<Self>>, Stop>;
}
