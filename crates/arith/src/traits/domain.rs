//! What exact algorithms need from their coefficients: Z, or a finite field.
//!
//! The hard work is always done in a finite field, the *image*. A field is its own image. Z has
//! one for each prime, and recovers its results from enough of them.

use std::hash::Hash;

use super::{FiniteField, Ring};
use crate::{Context, Random, Stop};

/// An element of the image of `D`.
pub type ImageOf<D> = <<D as Domain>::Image as Ring>::Element;

/// Computes a flat list of coefficients in another image, if it can.
pub type Again<'a, D> = &'a (
        dyn Fn(&<D as Domain>::Image, &mut Random) -> Result<Option<Vec<ImageOf<D>>>, Stop> + Sync
    );

/// Z or a finite field.
///
/// A later crate with one algorithm for Z and one for all fields gives its trait the image as a
/// parameter, `trait Job<I = <Self as Domain>::Image>`. That shows the compiler that the two
/// implementations do not overlap.
pub trait Domain: Ring<Element: Eq + Hash> + Clone {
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
    ) -> Result<Option<Vec<Self::Element>>, Stop>;
    /// The bits of the longest coefficient, where they grow.
    fn height(&self, values: &[Self::Element]) -> u64;
    /// Division by `divisor`, which gives `None` where it is not exact.
    fn divider(&self, divisor: Self::Element) -> impl Fn(Self::Element) -> Option<Self::Element>;
    /// What to divide coefficients by to make them primitive and the first one positive, or one.
    fn content(&self, values: &[Self::Element]) -> Self::Element;
    /// The greatest common divisor of two non-zero elements: positive, or one.
    fn common_divisor(&self, left: &Self::Element, right: &Self::Element) -> Self::Element;
    /// A random element; of about `bits` bits, where there is a choice.
    fn point(&self, bits: u32, random: &mut Random) -> Self::Element;
    /// The root of an element whose order is the characteristic.
    fn characteristic_root(&self, value: &Self::Element) -> Self::Element;
}

impl<F: FiniteField> Domain for F {
    type Image = F;

    fn small_characteristic(&self) -> Option<u32> {
        u32::try_from(&self.prime_power().0).ok()
    }

    fn image_field(&self, _: &mut Random) -> F {
        self.clone()
    }

    fn image(&self, _: &F, value: &F::Element) -> F::Element {
        value.clone()
    }

    fn recover(
        &self,
        (_, first): (&F, Vec<F::Element>),
        _: u64,
        _: &mut Random,
        _: &Context,
        _: Again<F>,
    ) -> Result<Option<Vec<F::Element>>, Stop> {
        Ok(Some(first))
    }

    fn height(&self, _: &[F::Element]) -> u64 {
        0
    }

    fn divider(&self, divisor: F::Element) -> impl Fn(F::Element) -> Option<F::Element> {
        let inverse = self.inverse(&divisor);
        move |value| Some(self.multiply(&value, &inverse))
    }

    fn content(&self, values: &[F::Element]) -> F::Element {
        values.first().cloned().unwrap_or_default()
    }

    fn common_divisor(&self, _: &F::Element, _: &F::Element) -> F::Element {
        self.one()
    }

    fn point(&self, _: u32, random: &mut Random) -> F::Element {
        self.sample(random)
    }

    fn characteristic_root(&self, value: &F::Element) -> F::Element {
        let (prime, degree) = self.prime_power();
        let exponent = u64::try_from(&prime).expect("the characteristic divides an exponent");
        (1..degree).fold(value.clone(), |power, _| self.power(&power, exponent))
    }
}
