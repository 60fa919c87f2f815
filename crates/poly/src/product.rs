//! The choice among the three ways to multiply and divide: by transforms, in an array, or by a heap.

use eliminant_arith::{Context, Ring, ShortIntegers, Stop};

use crate::kronecker::Substitution;
use crate::{Of, Polynomial, array, heap};

/// A coefficient by transforms costs about as much as this many products in an array.
const PRODUCTS_PER_COEFFICIENT: usize = 64;
/// The same, for coefficients of several words, whose single products are far slower.
const LONG_PRODUCTS_PER_COEFFICIENT: usize = 6;
/// A product on the heap costs about as much as looking at this many places of an array.
const PLACES_PER_PRODUCT: usize = 4;
/// Fewer products than this do not repay any preparation.
const FEW_PRODUCTS: usize = 256;

/// A way to multiply or divide.
#[derive(Debug)]
pub enum Way {
    /// As one dense polynomial in a single variable.
    Transform(Substitution),
    /// Term by term, into an array.
    Array(Substitution),
    /// Term by term, in order.
    Heap,
}

impl Way {
    /// The cheapest for this many products of terms, some of them from `sample`, with a result of
    /// the given degrees.
    #[inline(never)]
    pub fn choose<R: Ring>(
        ring: &R,
        sample: &Of<R>,
        products: usize,
        degrees: impl FnOnce() -> Vec<u32>,
    ) -> Self {
        let is_long = sample.coefficients().iter().take(8).any(|value| ring.is_long(value));
        let worth = if is_long { LONG_PRODUCTS_PER_COEFFICIENT } else { PRODUCTS_PER_COEFFICIENT };
        match (products > FEW_PRODUCTS).then(|| Substitution::new(degrees())).flatten() {
            Some(dense) if R::FAST_CONVOLUTION && worth * dense.length() < products => {
                Self::Transform(dense)
            }
            Some(dense) if dense.length() / PLACES_PER_PRODUCT < products => Self::Array(dense),
            _ => Self::Heap,
        }
    }

    /// The product of two polynomials that are not zero, in one layout that holds it.
    #[inline(never)]
    pub fn multiply<R: Ring>(
        &self,
        ring: &R,
        short: &Of<R>,
        long: &Of<R>,
        context: &Context,
    ) -> Result<Of<R>, Stop> {
        if let Self::Transform(dense) = self {
            context.reserve(8 * dense.length() * size_of::<R::Element>())?;
            return dense.unpack(
                ring.convolve(&dense.pack(short), &dense.pack(long)),
                short.layout(),
                ring,
            );
        }
        match shortened(ring, short).and_then(|short| Some((short, shortened(ring, long)?))) {
            Some(((short, first), (long, second)))
                if first + second + short.len().ilog2() < 126 =>
            {
                Ok(lengthened(ring, self.by_terms(&ShortIntegers, &short, &long, context)?))
            }
            _ => self.by_terms(ring, short, long, context),
        }
    }

    fn by_terms<R: Ring>(
        &self,
        ring: &R,
        short: &Of<R>,
        long: &Of<R>,
        context: &Context,
    ) -> Result<Of<R>, Stop> {
        match self {
            Self::Array(dense) => array::multiply(ring, dense, short, long, context),
            _ => heap::multiply(ring, short, long, context),
        }
    }

    /// The quotient term by term, if it is exact and within the degrees `room`. Both polynomials
    /// are in one layout, and `divider` prepares the division by a coefficient.
    pub fn divide<R: Ring, D: Fn(R::Element) -> Option<R::Element>>(
        &self,
        ring: &R,
        (dividend, divisor): (&Of<R>, &Of<R>),
        room: &[u32],
        divider: impl FnOnce(R::Element) -> D,
        context: &Context,
    ) -> Result<Option<Of<R>>, Stop> {
        if let Some(((divisor, bits), (dividend, _))) =
            shortened(ring, divisor).and_then(|short| Some((short, shortened(ring, dividend)?)))
        {
            let (most, outgrown) = (
                63.min(124u32.saturating_sub(bits + divisor.len().ilog2())),
                std::cell::Cell::new(false),
            );
            let outgrown = &outgrown;
            let divider = |lead: i128| {
                move |value: i128| {
                    let quotient = value / lead;
                    outgrown.set(quotient.unsigned_abs() >> most != 0);
                    (quotient * lead == value && !outgrown.get()).then_some(quotient)
                }
            };
            let quotient =
                self.divide_terms(&ShortIntegers, (&dividend, &divisor), room, divider, context)?;
            if !outgrown.get() {
                return Ok(quotient.map(|quotient| lengthened(ring, quotient)));
            }
        }
        self.divide_terms(ring, (dividend, divisor), room, divider, context)
    }

    fn divide_terms<R: Ring, D: Fn(R::Element) -> Option<R::Element>>(
        &self,
        ring: &R,
        pair: (&Of<R>, &Of<R>),
        room: &[u32],
        divider: impl FnOnce(R::Element) -> D,
        context: &Context,
    ) -> Result<Option<Of<R>>, Stop> {
        match self {
            Self::Heap => {
                heap::divide(ring, pair, room, &divider(pair.1.coefficients()[0].clone()), context)
            }
            Self::Array(dense) | Self::Transform(dense) => {
                array::divide(ring, (dense, room), pair, divider, context)
            }
        }
    }
}

/// The polynomial on machine integers, if its coefficients are such, and the bits of the longest.
fn shortened<R: Ring>(ring: &R, polynomial: &Of<R>) -> Option<(Polynomial<i128>, u32)> {
    let values: Vec<i128> = polynomial
        .coefficients()
        .iter()
        .map(|value| ring.to_short(value).map(i128::from))
        .collect::<Option<_>>()?;
    let bits =
        u128::BITS - values.iter().fold(0, |all, value| all | value.unsigned_abs()).leading_zeros();
    Some((polynomial.with_coefficients(values), bits))
}

fn lengthened<R: Ring>(ring: &R, polynomial: Polynomial<i128>) -> Of<R> {
    let (layout, (monomials, values)) = (polynomial.layout().clone(), polynomial.into_parts());
    let whole =
        |value: i128| ring.integer(&i64::try_from(value).map_or_else(|_| value.into(), Into::into));
    Polynomial::from_parts(&layout, monomials, values.into_iter().map(whole).collect())
}
