//! Arithmetic modulo a fixed polynomial.

use eliminant_arith::big::traits::SignificantBits;
use eliminant_arith::convolution::wrapped;
use eliminant_arith::{Context, FiniteField, Natural, Stop};

use super::{Dense, divide, monic, resized, reversed, series_quotient, subtract, trimmed};

/// Up to this degree, a table of the remainders of powers beats transforms.
const TABLE_UP_TO: usize = 40;

enum Reduction<F: FiniteField> {
    /// The remainders of xⁿ, xⁿ⁺¹, …
    Table(Vec<Dense<F>>),
    /// The reciprocal series, for products twice as long as the modulus, and the modulus.
    Spectra(F::Spectrum, F::Spectrum),
}

/// A polynomial of positive degree, prepared for many divisions.
pub struct Modulus<'a, F: FiniteField> {
    field: &'a F,
    polynomial: Dense<F>,
    reduction: Reduction<F>,
}

impl<'a, F: FiniteField> Modulus<'a, F> {
    /// Prepares `polynomial`.
    pub fn new(field: &'a F, polynomial: &[F::Element]) -> Self {
        let (polynomial, degree) = (monic(field, polynomial.to_vec()), polynomial.len() - 1);
        let reduction = if degree <= TABLE_UP_TO && size_of::<F::Element>() <= 8 {
            let mut rows = vec![
                polynomial[..degree].iter().map(|value| field.negate(value)).collect::<Vec<_>>(),
            ];
            for index in 1..degree {
                let mut row = rows[index - 1].clone();
                row.rotate_right(1);
                let top = std::mem::take(&mut row[0]);
                field.add_combination(&mut row, &[&rows[0]], &[top]);
                rows.push(row);
            }
            Reduction::Table(rows)
        } else {
            let reciprocal = series_quotient(field, &[field.one()], &reversed(&polynomial), degree);
            let long = field.spectrum(&reversed(&reciprocal), field.cyclic_length(2 * degree));
            Reduction::Spectra(long, field.spectrum(&polynomial, field.cyclic_length(degree)))
        };
        Self { field, polynomial, reduction }
    }

    /// The degree.
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// The remainder.
    pub fn reduce(&self, mut values: Dense<F>) -> Dense<F> {
        let (field, degree) = (self.field, self.degree());
        if values.len() <= degree {
            return trimmed(values);
        }
        match &self.reduction {
            _ if values.len() > 2 * degree || values.len() == degree + 1 => {
                divide(field, &values, &self.polynomial).1
            }
            Reduction::Table(rows) => {
                let (low, high) = values.split_at_mut(degree);
                field.add_combination(
                    low,
                    &rows.iter().map(Vec::as_slice).collect::<Vec<_>>()[..high.len()],
                    high,
                );
                trimmed(resized(values, degree))
            }
            Reduction::Spectra(reciprocal, polynomial) => {
                let (long, short) = (field.cyclic_length(2 * degree), field.cyclic_length(degree));
                let product = field
                    .cyclic_sum(&[(&field.spectrum(&values[degree..], long), reciprocal)], long);
                let quotient = field.spectrum(&product[degree - 1..values.len() - 1], short);
                subtract(
                    field,
                    wrapped(field, &values, short),
                    &field.cyclic_sum(&[(&quotient, polynomial)], short),
                )
            }
        }
    }

    /// The remainder of a product.
    pub fn multiply(&self, left: &[F::Element], right: &[F::Element]) -> Dense<F> {
        self.reduce(self.field.convolve(left, right))
    }

    /// The remainder of a power.
    pub fn power(
        &self,
        base: &[F::Element],
        exponent: &Natural,
        context: &Context,
    ) -> Result<Dense<F>, Stop> {
        let mut result = vec![self.field.one()];
        for bit in (0..exponent.significant_bits()).rev() {
            context.check()?;
            result = self.multiply(&result, &result);
            if exponent.as_limbs_asc()[bit as usize / 64] >> (bit % 64) & 1 == 1 {
                result = self.multiply(&result, base);
            }
        }
        Ok(result)
    }

    /// Prepares to substitute `inner` into about `uses` polynomials, by the method of Brent and
    /// Kung, "Fast algorithms for manipulating formal power series".
    pub fn substitution(
        &self,
        inner: &[F::Element],
        uses: usize,
        context: &Context,
    ) -> Result<Substitution<'_, F>, Stop> {
        /// The table stays within this many coefficients.
        const TABLE_SIZE: usize = 1 << 22;
        let degree = self.degree();
        let count =
            (degree * uses).isqrt().min(degree).min(degree.isqrt().max(TABLE_SIZE / degree)).max(1);
        let (mut powers, mut step) = (Vec::new(), vec![self.field.one()]);
        for _ in 0..count {
            context.check()?;
            let next = self.multiply(&step, inner);
            powers.push(resized(std::mem::replace(&mut step, next), degree));
        }
        Ok(Substitution { modulus: self, powers, step })
    }
}

pub struct Substitution<'a, F: FiniteField> {
    modulus: &'a Modulus<'a, F>,
    powers: Vec<Dense<F>>,
    /// The next power after those.
    step: Dense<F>,
}

impl<F: FiniteField> Substitution<'_, F> {
    pub fn apply(&self, outer: &[F::Element], context: &Context) -> Result<Dense<F>, Stop> {
        let (modulus, powers) =
            (self.modulus, self.powers.iter().map(Vec::as_slice).collect::<Vec<_>>());
        outer.chunks(powers.len()).try_rfold(Vec::new(), |sum, part| {
            context.check()?;
            let mut sum = resized(modulus.multiply(&sum, &self.step), modulus.degree());
            modulus.field.add_combination(&mut sum, &powers[..part.len()], part);
            Ok(trimmed(sum))
        })
    }
}
