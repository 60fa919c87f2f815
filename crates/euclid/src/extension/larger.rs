//! The move to a larger field, when a small one runs out of good points.

use eliminant_arith::{FiniteField, Ring};

use super::{Extension, LEAST_OWN_GROUND, MOST_DEGREE};
use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt};

/// From this prime on, the usual ground has a low degree itself.
const TINY_BELOW: u64 = 17;

type Restrict<'a, D> = &'a dyn Fn(&Of<Extension>) -> Result<Of<D>, Halt>;

impl<D: Euclidean> Euclid<'_, D> {
    /// The prime, if the domain is a prime field that is small enough to have an [`Extension`].
    pub(crate) fn extensible(&mut self) -> Option<u64> {
        let prime = self.domain.small_characteristic()?;
        (self.domain.image_field(&mut self.random).prime_power().1 == 1).then_some(prime.into())
    }

    /// Runs `work` in ever larger extensions of a small prime field. It gets the polynomials there,
    /// and the way back. Products cost in proportion to the degree of a field, so work that needs just
    /// one good point starts in a tiny one.
    pub(crate) fn in_extensions<T>(
        &mut self,
        polynomials: &[&Of<D>],
        needs_one_point: bool,
        work: impl Fn(&mut Euclid<Extension>, &[Of<Extension>], Restrict<D>) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let prime = self.extensible().ok_or(Halt::Unlucky)?;
        let degrees = (1..=MOST_DEGREE).skip(usize::from(prime >= LEAST_OWN_GROUND));
        let tiny = (needs_one_point && prime < TINY_BELOW).then_some(None);
        for degree in tiny.into_iter().chain(degrees.map(Some)) {
            let field = match degree {
                None => Extension::over(prime, if prime == 2 { 4 } else { 2 }),
                Some(degree) => {
                    Extension::ground(prime).extended(degree, &mut self.random, self.context)?
                }
            };
            let lift =
                |value: &D::Element| field.integer(&self.domain.lift(value).unwrap_or_default());
            let lifted: Vec<_> =
                polynomials.iter().map(|polynomial| polynomial.map(lift)).collect();
            let restrict = |polynomial: &Of<Extension>| {
                let values = polynomial.coefficients().iter();
                let values = values.map(|value| Some(self.domain.integer(&field.lift(value)?)));
                Ok(polynomial
                    .with_coefficients(values.collect::<Option<_>>().ok_or(Halt::Unlucky)?))
            };
            let mut larger = Euclid::new(&field, self.context).with_method(self.method);
            larger.random = self.random.fork();
            match work(&mut larger, &lifted, &restrict) {
                Err(Halt::Unlucky) => {}
                result => return result,
            }
        }
        Err(Halt::Unlucky)
    }
}
