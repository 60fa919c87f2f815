//! Dense polynomials in one variable: the coefficients from the constant one up. Results end in a
//! coefficient that is not zero, and arguments must unless they are said to be series.

mod factor;
mod gcd;
mod modulus;
mod points;
mod recurrence;

use eliminant_arith::{FiniteField, Integer, Ring, WordField};

pub use factor::{distinct_degrees, equal_degree, factor_squarefree, roots, split_roots};
pub use gcd::{extended_gcd, gcd, is_squarefree, resultant};
pub use modulus::Modulus;
pub use points::{PointTree, inverses, powers};
pub use recurrence::Recurrence;

/// A dense polynomial over the ring `R`.
pub type Dense<R> = Vec<<R as Ring>::Element>;

/// Up to this length of the quotient or the divisor, long division beats Newton's iteration.
const LONG_DIVISION_UP_TO: usize = 48;

/// Drops leading zeros.
pub fn trimmed<C: Default + PartialEq>(mut values: Vec<C>) -> Vec<C> {
    while values.pop_if(|last| *last == C::default()).is_some() {}
    values
}

/// The first `length` coefficients, with zeros if there are fewer.
pub fn resized<C: Clone + Default>(mut values: Vec<C>, length: usize) -> Vec<C> {
    values.resize(length, C::default());
    values
}

/// The coefficients in reverse.
pub fn reversed<C: Clone>(values: &[C]) -> Vec<C> {
    values.iter().rev().cloned().collect()
}

/// The leading coefficient of a polynomial that is not zero.
pub fn leading<C>(values: &[C]) -> &C {
    values.last().expect("the polynomial is not zero")
}

/// `left + factor * right`.
pub fn add_multiple<F: FiniteField>(
    field: &F,
    left: Dense<F>,
    factor: F::Element,
    right: &[F::Element],
) -> Dense<F> {
    let length = left.len().max(right.len());
    let mut sum = resized(left, length);
    field.add_combination(&mut sum[..right.len()], &[right], &[factor]);
    trimmed(sum)
}

/// `left - right`.
pub fn subtract<R: Ring>(ring: &R, left: Dense<R>, right: &[R::Element]) -> Dense<R> {
    let length = left.len().max(right.len());
    let mut rest = resized(left, length);
    rest.iter_mut().zip(right).for_each(|(rest, value)| *rest = ring.subtract(rest, value));
    trimmed(rest)
}

/// `factor * values`, with the same length.
pub fn scaled<F: FiniteField>(field: &F, values: &[F::Element], factor: F::Element) -> Dense<F> {
    let mut product = vec![F::Element::default(); values.len()];
    field.add_combination(&mut product, &[values], &[factor]);
    product
}

/// The multiple with leading coefficient one; zero stays zero.
pub fn monic<F: FiniteField>(field: &F, values: Dense<F>) -> Dense<F> {
    match values.last() {
        Some(last) if *last != field.one() => scaled(field, &values, field.inverse(last)),
        _ => values,
    }
}

/// The product of all the factors.
pub fn product<R: Ring>(ring: &R, factors: &[&[R::Element]]) -> Dense<R> {
    match factors {
        [] => vec![ring.one()],
        [only] => only.to_vec(),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            ring.convolve(&product(ring, left), &product(ring, right))
        }
    }
}

/// The derivative.
pub fn derivative<R: Ring>(ring: &R, values: &[R::Element]) -> Dense<R> {
    let terms = values.iter().enumerate().skip(1);
    trimmed(
        terms
            .map(|(degree, value)| ring.multiply(value, &ring.integer(&Integer::from(degree))))
            .collect(),
    )
}

/// The value at a point.
pub fn evaluate<R: Ring>(ring: &R, values: &[R::Element], point: &R::Element) -> R::Element {
    values
        .iter()
        .rfold(R::Element::default(), |sum, value| ring.add(&ring.multiply(&sum, point), value))
}

/// The first `length` coefficients of the product of two series.
pub fn series_product<R: Ring>(
    ring: &R,
    left: &[R::Element],
    right: &[R::Element],
    length: usize,
) -> Dense<R> {
    resized(
        ring.convolve(&left[..length.min(left.len())], &right[..length.min(right.len())]),
        length,
    )
}

/// The first `length` coefficients of the quotient of two series; the divisor starts with a unit.
pub fn series_quotient<F: FiniteField>(
    field: &F,
    dividend: &[F::Element],
    divisor: &[F::Element],
    length: usize,
) -> Dense<F> {
    let divisor = &divisor[..length.clamp(1, divisor.len())];
    if divisor.len() <= LONG_DIVISION_UP_TO {
        let inverse =
            if divisor[0] == field.one() { field.one() } else { field.inverse(&divisor[0]) };
        let (backwards, mut quotient) = (reversed(&divisor[1..]), Vec::with_capacity(length));
        for index in 0..length {
            let count = index.min(backwards.len());
            let known =
                field.dot(&quotient[index - count..], &backwards[backwards.len() - count..]);
            let rest = dividend
                .get(index)
                .map_or_else(|| field.negate(&known), |value| field.subtract(value, &known));
            quotient.push(field.multiply(&rest, &inverse));
        }
        return quotient;
    }
    // Karp and Markstein's step: the inverse is needed to half the length only.
    let half = length.div_ceil(2);
    let inverse = series_quotient(field, &[field.one()], divisor, half);
    let mut quotient = match dividend {
        [only] if *only == field.one() => inverse.clone(),
        _ => series_product(field, dividend, &inverse, half),
    };
    let size = field.cyclic_length(length);
    let reached = field
        .cyclic_sum(&[(&field.spectrum(divisor, size), &field.spectrum(&quotient, size))], size);
    let rest = subtract(
        field,
        dividend[half.min(dividend.len())..length.min(dividend.len())].to_vec(),
        &reached[half..length],
    );
    quotient.extend(series_product(field, &rest, &inverse, length - half));
    quotient
}

/// The quotient of a division with remainder.
pub fn quotient<F: FiniteField>(
    field: &F,
    dividend: &[F::Element],
    divisor: &[F::Element],
) -> Dense<F> {
    let Some(length @ 1..) = (dividend.len() + 1).checked_sub(divisor.len()) else {
        return Vec::new();
    };
    let top = |values: &[F::Element]| reversed(&values[values.len().saturating_sub(length)..]);
    let mut quotient = series_quotient(field, &top(dividend), &top(divisor), length);
    quotient.reverse();
    quotient
}

/// The quotient and the remainder.
pub fn divide<F: FiniteField>(
    field: &F,
    dividend: &[F::Element],
    divisor: &[F::Element],
) -> (Dense<F>, Dense<F>) {
    let (quotient, degree) = (quotient(field, dividend, divisor), divisor.len() - 1);
    if quotient.len().min(degree) > LONG_DIVISION_UP_TO {
        let size = field.cyclic_length(degree);
        let product = field.cyclic_sum(
            &[(&field.spectrum(&quotient, size), &field.spectrum(divisor, size))],
            size,
        );
        let remainder =
            subtract(field, eliminant_arith::convolution::wrapped(field, dividend, size), &product);
        return (quotient, remainder);
    }
    let low = dividend[..degree.min(dividend.len())].to_vec();
    let remainder = subtract(field, low, &series_product(field, &quotient, divisor, degree));
    (quotient, remainder)
}

/// The quotient, if there is no remainder.
pub fn divide_exactly<F: FiniteField>(
    field: &F,
    dividend: &[F::Element],
    divisor: &[F::Element],
) -> Option<Dense<F>> {
    let (quotient, remainder) = divide(field, dividend, divisor);
    remainder.is_empty().then_some(quotient)
}

/// The images of dense coefficients.
pub(crate) fn images(field: &WordField, values: &[Integer]) -> Vec<u64> {
    values.iter().map(|value| field.integer(value)).collect()
}
