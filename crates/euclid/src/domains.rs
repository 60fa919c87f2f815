//! Z and the finite fields as [`Euclidean`] domains.

use eliminant_arith::big::height;
use eliminant_arith::multimodular::{Height, lift_integers};
use eliminant_arith::{
    Context, Domain, FiniteField, Integer, Integers, Random, Ring, Scaled, Stop, WordField,
};

use crate::domain::{Euclidean, Of};
use crate::resultant::Interpolation;
use crate::univariate::{self, Dense, divide_exactly, images, leading, quotient};

impl Euclidean<WordField> for Integers {
    /// The quotient comes from its images, and one product decides.
    fn divide_dense(
        &self,
        dividend: &[Integer],
        divisor: &[Integer],
        context: &Context,
    ) -> Result<Option<Vec<Integer>>, Stop> {
        let Some(length) = (dividend.len() + 1).checked_sub(divisor.len()) else {
            return Ok(dividend.is_empty().then(Vec::new));
        };
        // Mignotte's bound on a factor.
        let bits = height(dividend) + (length + dividend.len().max(1).ilog2() as usize) as u64 + 1;
        let mut random = context.random(dividend.len() as u64);
        for attempt in 0.. {
            let field = self.image_field(&mut random);
            if field.integer(leading(divisor)) == 0 {
                continue;
            }
            let Some(first) =
                divide_exactly(&field, &images(&field, dividend), &images(&field, divisor))
            else {
                break;
            };
            let top = |field: &WordField, values: &[Integer], count| {
                images(field, &values[values.len().saturating_sub(count)..])
            };
            let again = |field: &WordField, _: &mut Random| {
                let divisor = top(field, divisor, length);
                Ok((*leading(&divisor) != 0).then(|| {
                    quotient(field, &top(field, dividend, length + divisor.len() - 1), &divisor)
                }))
            };
            // A guess can stop too soon, so the second attempt goes all the way to the bound.
            let height =
                if attempt == 0 { Height::Guessed(bits) } else { Height::Proved(bits + 49) };
            match lift_integers::<Stop>(
                Some((field.prime(), first)),
                height,
                &mut random,
                context,
                again,
            )? {
                Some(quotient) if self.convolve(&quotient, divisor) == dividend => {
                    return Ok(Some(quotient));
                }
                Some(_) if attempt > 0 => break,
                _ => {}
            }
        }
        Ok(None)
    }

    fn factor_dense(
        &self,
        polynomial: Vec<Integer>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Vec<Integer>>, Stop> {
        crate::factor::over_integers(polynomial, random, context)
    }

    fn dense_resultant(
        &self,
        pair: [&Of<Self>; 2],
        variable: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Of<Self>>, Stop> {
        let plan = Interpolation::new(pair, variable, context)?;
        // Hadamard's bound for polynomial entries: Goldstein and Graham, "A Hadamard-type bound on
        // the coefficients of a determinant of polynomials".
        let row_bits = |side: &Of<Self>| {
            let mut norms = vec![Scaled::ZERO; side.degree_in(variable) as usize + 1];
            for (exponent, value) in side.exponents_of(variable).zip(side.coefficients()) {
                norms[exponent as usize] =
                    norms[exponent as usize] + Scaled::from_integer(value, 0).abs();
            }
            norms.into_iter().fold(Scaled::ZERO, |sum, norm| sum + norm * norm).log2() / 2.0 + 1e-6
        };
        let bits = (0..2)
            .map(|side| row_bits(pair[side]) * f64::from(pair[1 - side].degree_in(variable)))
            .sum::<f64>();
        let image = |field: &_, random: &mut Random| loop {
            if let Some(values) = plan.image(
                field,
                pair.map(|side| images(field, side.coefficients())),
                random,
                context,
            )? {
                break Ok::<_, Stop>(Some(values));
            }
        };
        let values = lift_integers(None, Height::Proved(bits as u64 + 2), random, context, image)?;
        Ok(Some(
            plan.shape.polynomial(
                &Integers,
                &mut values.expect("every image exists, and the bound holds"),
            ),
        ))
    }
}

impl<F: FiniteField> Euclidean<F> for F {
    fn divide_dense(
        &self,
        dividend: &[F::Element],
        divisor: &[F::Element],
        _: &Context,
    ) -> Result<Option<Dense<F>>, Stop> {
        // The checks at the end of work in an extension are on polynomials over the prime field.
        let residues = |values: &[F::Element]| -> Option<Vec<u64>> {
            values.iter().map(|value| u64::try_from(&self.lift(value)?).ok()).collect()
        };
        if let Some(prime) = self.small_characteristic().filter(|_| self.prime_power().1 > 1)
            && let Some((dividend, divisor)) =
                residues(divisor).and_then(|divisor| Some((residues(dividend)?, divisor)))
        {
            let quotient = divide_exactly(&WordField::new(prime.into()), &dividend, &divisor);
            return Ok(quotient.map(|values| {
                values.into_iter().map(|value| self.integer(&value.into())).collect()
            }));
        }
        Ok(divide_exactly(self, dividend, divisor))
    }

    fn factor_dense(
        &self,
        polynomial: Dense<F>,
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Dense<F>>, Stop> {
        univariate::factor_squarefree(self, &univariate::monic(self, polynomial), random, context)
    }

    /// A prime field with too few points borrows the resultant from Z, where the degrees are the same.
    fn dense_resultant(
        &self,
        pair: [&Of<Self>; 2],
        variable: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Of<Self>>, Stop> {
        let plan = Interpolation::new(pair, variable, context)?;
        for _ in 0..8 {
            let values = pair.map(|side| side.coefficients().to_vec());
            if let Some(mut values) = plan.image(self, values, random, context)? {
                return Ok(Some(plan.shape.polynomial(self, &mut values)));
            }
        }
        let lifted = pair.map(|side| {
            let values = side.coefficients().iter().map(|value| self.lift(value));
            Some(side.with_coefficients(values.collect::<Option<_>>()?))
        });
        let [Some(left), Some(right)] = &lifted else { return Ok(None) };
        let whole = Integers.dense_resultant([left, right], variable, random, context)?;
        Ok(whole.map(|whole| whole.image(self).without_zeros(self)))
    }
}
