//! What the algorithms need from their coefficients: Z, or a finite field.
//!
//! The hard work is always done in a finite field, the *image*. A field is its own image. Z has
//! one for each prime, and recovers its results from enough of them.

use eliminant_arith::{
    BigField, Context, Field, FiniteField, Natural, Random, Ring, Stop, WordField,
};
pub use eliminant_poly::Of;

use crate::engine::{Euclid, compiled_once};
use crate::extension::Extension;
use crate::factor::Factorization;
use crate::univariate::{self, Dense};

/// An element of the image of `D`.
pub type ImageOf<D> = <<D as Domain>::Image as Ring>::Element;

/// Computes a flat list of coefficients in another image, if it can.
pub type Again<'a, D> = &'a (
        dyn Fn(&<D as Domain>::Image, &mut Random) -> Result<Option<Vec<ImageOf<D>>>, Stop> + Sync
    );

pub type Residue<C> = fn(&C) -> u64;

/// Z or a finite field.
pub trait Domain: Ring + Clone {
    /// The finite field that the work is done in.
    type Image: FiniteField;

    /// The characteristic, if it is a prime that an exponent could be a multiple of.
    fn small_characteristic(&self) -> Option<u32>;
    /// A field for images.
    fn image_field(&self, random: &mut Random) -> Self::Image;
    /// The image of a coefficient.
    fn image(&self, field: &Self::Image, value: &Self::Element) -> ImageOf<Self>;
    /// The coefficients with the image `first`, which have at most `bits` bits if they are right.
    /// The caller checks them.
    fn recover(
        &self,
        first: (&Self::Image, Vec<ImageOf<Self>>),
        bits: u64,
        random: &mut Random,
        context: &Context,
        again: Again<Self>,
    ) -> Result<Option<Dense<Self>>, Stop>;
    /// The bits of the longest coefficient, where they grow.
    fn height(&self, values: &[Self::Element]) -> u64;

    /// Division by `divisor`, which gives `None` where it is not exact.
    fn divider(&self, divisor: Self::Element) -> impl Fn(Self::Element) -> Option<Self::Element>;
    /// What to divide coefficients by to make them primitive and the first one positive, or one.
    fn content(&self, values: &[Self::Element]) -> Self::Element;
    /// The greatest common divisor of two non-zero elements: positive, or one.
    fn common_divisor(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    /// The quotient of dense polynomials, if it is exact.
    fn divide_dense(
        &self,
        dividend: &[Self::Element],
        divisor: &[Self::Element],
        context: &Context,
    ) -> Result<Option<Dense<Self>>, Stop>;

    /// A random element; of about `bits` bits, where there is a choice.
    fn point(&self, bits: u32, random: &mut Random) -> Self::Element;
    /// The root of an element whose order is the characteristic.
    fn characteristic_root(&self, value: &Self::Element) -> Self::Element;
    /// The irreducible factors, up to constants, of a square-free dense polynomial.
    fn factor_dense(
        &self,
        polynomial: Dense<Self>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Dense<Self>>, Stop>;

    #[doc(hidden)]
    fn gcd_in(
        euclid: &mut Euclid<Self>,
        polynomials: &[&Of<Self>],
    ) -> Result<(Of<Self>, Vec<Of<Self>>), Stop>;

    #[doc(hidden)]
    fn factors_in(
        euclid: &mut Euclid<Self>,
        polynomial: &Of<Self>,
        fully: bool,
    ) -> Result<Factorization<Self::Element>, Stop>;

    #[doc(hidden)]
    fn divide_in(euclid: &Euclid<Self>, pair: [&Of<Self>; 2]) -> Result<Option<Of<Self>>, Stop>;

    /// For a prime field that can be extended: the prime, and the residue of an element.
    fn extensible(&self) -> Option<(u64, Residue<Self::Element>)> {
        None
    }
}

macro_rules! field_domain {
    ($field:ty, $divide:path { $($extra:item)* }) => {
        impl Domain for $field {
            type Image = Self;

            fn small_characteristic(&self) -> Option<u32> {
                u32::try_from(&self.prime_power().0).ok()
            }

            fn image_field(&self, _: &mut Random) -> Self {
                self.clone()
            }

            fn image(&self, _: &Self, value: &Self::Element) -> Self::Element {
                Clone::clone(value)
            }

            fn recover(&self, first: (&Self, Dense<Self>), _: u64, _: &mut Random, _: &Context, _: Again<Self>) -> Result<Option<Dense<Self>>, Stop> {
                Ok(Some(first.1))
            }

            fn height(&self, _: &[Self::Element]) -> u64 {
                0
            }

            fn divider(&self, divisor: Self::Element) -> impl Fn(Self::Element) -> Option<Self::Element> {
                let inverse = self.inverse(&divisor);
                move |value| Some(self.multiply(&value, &inverse))
            }

            fn content(&self, values: &[Self::Element]) -> Self::Element {
                values.first().cloned().unwrap_or_default()
            }

            fn common_divisor(&self, _: &Self::Element, _: &Self::Element) -> Self::Element {
                self.one()
            }

            fn divide_dense(&self, dividend: &[Self::Element], divisor: &[Self::Element], _: &Context) -> Result<Option<Dense<Self>>, Stop> {
                Ok($divide(self, dividend, divisor))
            }

            fn point(&self, _: u32, random: &mut Random) -> Self::Element {
                self.sample(random)
            }

            fn characteristic_root(&self, value: &Self::Element) -> Self::Element {
                let (prime, degree): (Natural, u64) = self.prime_power();
                let exponent = u64::try_from(&prime).expect("the characteristic divides an exponent");
                (1..degree).fold(Clone::clone(value), |power, _| self.power(&power, exponent))
            }

            fn factor_dense(&self, polynomial: Dense<Self>, random: &mut Random, context: &Context) -> Result<Vec<Dense<Self>>, Stop> {
                univariate::factor_squarefree(self, &univariate::monic(self, polynomial), random, context)
            }

            compiled_once!();

            $($extra)*
        }
    };
}

field_domain!(WordField, univariate::divide_exactly {
    fn extensible(&self) -> Option<(u64, Residue<u64>)> {
        (self.prime() < 1 << 32).then_some((self.prime(), u64::clone))
    }
});
field_domain!(BigField, univariate::divide_exactly {});
field_domain!(Extension, Extension::divide_exactly {});
