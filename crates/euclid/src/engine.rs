//! The state that Euclid's algorithms share.

use eliminant_arith::{Context, Random, Stop};
use eliminant_poly::Polynomial;

use crate::domain::{Euclidean, Of};

/// Polynomials are held dense in one variable up to this degree.
const DENSE_DEGREE_LIMIT: u32 = 1 << 24;

/// How images are combined, for GCDs and resultants. The answer does not depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// By estimated cost.
    #[default]
    Auto,
    /// Interpolation on a grid.
    Dense,
    /// Sparse interpolation for a GCD, and subresultants for a resultant.
    Sparse,
}

/// [`Stop`], or the news that all attempts failed, which a larger field may cure.
pub enum Halt {
    Stop(Stop),
    Unlucky,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Halt {
    /// Where no larger field is left to try.
    pub fn into_stop(self) -> Stop {
        match self {
            Self::Stop(stop) => stop,
            Self::Unlucky => {
                Stop::GaveUp("gave up: no choice of points worked; try another seed".to_owned())
            }
        }
    }
}

/// Checks that a degree can be held dense.
pub fn dense_degree(degree: u32) -> Result<usize, Stop> {
    if degree > DENSE_DEGREE_LIMIT {
        return Err(Stop::Size(format!(
            "degree {degree} in one variable passes the limit of {DENSE_DEGREE_LIMIT}"
        )));
    }
    Ok(degree as usize)
}

/// Algorithms on polynomials over one domain, all in the same variables and order.
pub struct Euclid<'a, D> {
    pub(crate) domain: &'a D,
    pub(crate) context: &'a Context,
    pub(crate) method: Method,
    pub(crate) random: Random,
}

impl<'a, D: Euclidean> Euclid<'a, D> {
    /// Works over `domain`. Call it inside [`Context::run`] to use that context's threads.
    pub fn new(domain: &'a D, context: &'a Context) -> Self {
        Self { domain, context, method: Method::Auto, random: context.random(0) }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Repeats a random attempt until it succeeds. Where a larger field is at hand, it does so only
    /// a few times; in the largest ones a failure is rare, and many in a row mean a fault.
    pub(crate) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self, u32) -> Result<Option<T>, Halt>,
    ) -> Result<T, Halt> {
        for count in 0..if self.domain.small_characteristic().is_some() { 6 } else { 24 } {
            self.context.check()?;
            if let Some(result) = attempt(self, count)? {
                return Ok(result);
            }
        }
        Err(Halt::Unlucky)
    }

    pub(crate) fn constant(&self, like: &Of<D>, value: D::Element) -> Of<D> {
        Polynomial::constant(self.domain, like.layout(), value)
    }

    pub(crate) fn one(&self, like: &Of<D>) -> Of<D> {
        self.constant(like, self.domain.one())
    }

    pub(crate) fn multiply(&self, left: &Of<D>, right: &Of<D>) -> Result<Of<D>, Stop> {
        left.multiply(right, self.domain, self.context)
    }

    /// The polynomial in the image field, with zero terms kept.
    pub(crate) fn image(&self, field: &D::Image, polynomial: &Of<D>) -> Of<D::Image> {
        polynomial.map(|value| self.domain.image(field, value))
    }
}
