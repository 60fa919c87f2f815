//! Greatest common divisors: the cheap exits, then images in one variable, and division to decide.
//!
//! An image at a point that keeps a degree bounds the degree of the GCD from above. A common
//! divisor that reaches those bounds is therefore the greatest, however it was found.

mod images;
mod modular;

use eliminant_arith::{Arrange, FiniteField, Ring, Stop};
use eliminant_poly::Polynomial;

use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt, dense_degree};
use crate::interpolation::{monomial_values, random_point};
use crate::univariate::{self, trimmed};

/// A divisor and the two cofactors.
pub type Split<D> = [Of<D>; 3];

/// Upper bounds on the degrees of a GCD.
pub struct Bounds {
    pub degrees: Vec<u32>,
    /// The least and the most that the total degree can probably be.
    pub total: [u64; 2],
}

impl<D: Euclidean> Euclid<'_, D> {
    pub(crate) fn gcd_with_cofactors(
        &mut self,
        polynomials: &[&Of<D>],
    ) -> Result<(Of<D>, Vec<Of<D>>), Halt> {
        if let [left, right] = polynomials {
            let [divisor, left, right] = self.split(left, right)?;
            return Ok((divisor, vec![left, right]));
        }
        let divisor = self.gcd_of(polynomials.to_vec())?;
        let cofactor = |polynomial: &&Of<D>| {
            if divisor.is_empty() {
                Ok(divisor.clone())
            } else {
                self.quotient(polynomial, &divisor)
            }
        };
        let cofactors = polynomials.iter().map(cofactor).collect::<Result<_, Stop>>()?;
        Ok((divisor, cofactors))
    }

    /// The GCD of one or more polynomials. The short ones go first, since they often end it.
    pub(crate) fn gcd_of(&mut self, mut polynomials: Vec<&Of<D>>) -> Result<Of<D>, Halt> {
        polynomials.arrange_by_key(|polynomial| polynomial.len());
        let mut divisor = Polynomial::zero(polynomials[0].layout());
        for polynomial in polynomials {
            if divisor == self.one(&divisor) {
                break;
            }
            if divisor.len() <= 1 || self.divide(polynomial, &divisor)?.is_none() {
                [divisor, _, _] = self.split(&divisor, polynomial)?;
            }
        }
        Ok(divisor)
    }

    /// The GCD of the coefficients of the powers of a variable, and the quotient by it.
    pub(crate) fn split_content(
        &mut self,
        polynomial: Of<D>,
        variable: usize,
    ) -> Result<[Of<D>; 2], Halt> {
        let content =
            self.gcd_of(polynomial.coefficients_in(variable, |_| true).values().collect())?;
        let rest = if content.is_constant() {
            self.over(polynomial, &content.coefficients()[0])
        } else {
            self.quotient(&polynomial, &content)?
        };
        Ok([content, rest])
    }

    /// The GCD of two polynomials, and their cofactors. It is the same in every larger field, so a
    /// small one moves there for this step alone.
    #[inline(never)]
    pub(crate) fn split(&mut self, left: &Of<D>, right: &Of<D>) -> Result<Split<D>, Halt> {
        match self.split_here(left, right) {
            Err(Halt::Unlucky) => {
                self.in_extensions(&[left, right], false, |larger, lifted, restrict| {
                    let [divisor, left, right] = larger.split_here(&lifted[0], &lifted[1])?;
                    Ok([restrict(&divisor)?, restrict(&left)?, restrict(&right)?])
                })
            }
            result => result,
        }
    }

    #[inline(never)]
    fn split_here(&mut self, left: &Of<D>, right: &Of<D>) -> Result<Split<D>, Halt> {
        if left.is_empty() || right.is_empty() {
            let whole = left.add(right, self.domain);
            let Some(lead) = whole.coefficients().first() else {
                return Ok([whole.clone(), whole.clone(), whole]);
            };
            let unit = self.domain.divider(self.domain.common_divisor(lead, lead))(lead.clone())
                .expect("it divides");
            let cofactor = |side: &Of<D>| {
                if side.is_empty() { side.clone() } else { self.constant(side, unit.clone()) }
            };
            return Ok([self.over(whole, &unit), cofactor(left), cofactor(right)]);
        }
        let layout = eliminant_poly::Layout::wider(left.layout(), right.layout());
        let (left, right) = (left.widened_to(layout), right.widened_to(layout));
        let ((left_term, left), (right_term, right)) =
            (self.split_term(&left), self.split_term(&right));
        let mut least = left_term.words().to_vec();
        layout.keep_common(&mut least, right_term.words());
        let number =
            self.domain.common_divisor(&left_term.coefficients()[0], &right_term.coefficients()[0]);
        let common = Polynomial::from_parts(layout, least, vec![number]);
        let terms = [
            common.clone(),
            self.quotient(&left_term, &common)?,
            self.quotient(&right_term, &common)?,
        ];
        let mut parts = self.split_primitive(&left, &right)?;
        for (part, term) in parts.iter_mut().zip(terms).filter(|(_, term)| *term != self.one(term))
        {
            *part = self.multiply(part, &term)?;
        }
        Ok(parts)
    }

    /// The same, for normalized polynomials that no variable divides.
    fn split_primitive(&mut self, left: &Of<D>, right: &Of<D>) -> Result<Split<D>, Halt> {
        let one = self.one(left);
        if left.is_constant() || right.is_constant() {
            return Ok([one, left.clone(), right.clone()]);
        }
        if left == right {
            return Ok([left.clone(), one.clone(), one]);
        }
        let degrees = [left.degrees(), right.degrees()];
        let variables: Vec<usize> = (0..degrees[0].len())
            .filter(|&index| degrees[0][index] + degrees[1][index] > 0)
            .collect();
        if let Some(&variable) =
            variables.iter().find(|&&index| degrees[0][index].min(degrees[1][index]) == 0)
        {
            return self.split_without(left, right, variable);
        }
        if let Some(parts) = self.split_deflated(left, right, &variables)? {
            return Ok(parts);
        }
        degrees.iter().flatten().try_for_each(|&degree| dense_degree(degree).map(drop))?;
        if let [variable] = variables[..] {
            return self.retry(|this, _| this.split_univariate(left, right, variable));
        }
        self.retry(|this, attempt| {
            let Some(bounds) = this.bounds([left, right], &degrees)? else { return Ok(None) };
            if bounds.degrees.iter().all(|&degree| degree == 0) {
                return Ok(Some([one.clone(), left.clone(), right.clone()]));
            }
            if let Some(&variable) = variables.iter().find(|&&index| bounds.degrees[index] == 0) {
                return this.split_without(left, right, variable).map(Some);
            }
            if bounds.degrees == degrees[0] {
                return Ok(this
                    .divide(right, left)?
                    .map(|quotient| [left.clone(), one.clone(), quotient]));
            }
            if bounds.degrees == degrees[1] {
                return Ok(this
                    .divide(left, right)?
                    .map(|quotient| [right.clone(), quotient, one.clone()]));
            }
            this.split_modular([left, right], &degrees, &bounds, attempt)
        })
    }

    /// A GCD that lacks a variable divides the coefficients of all its powers.
    fn split_without(
        &mut self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Split<D>, Halt> {
        let parts = [left, right].map(|side| side.coefficients_in(variable, |_| true));
        let divisor = self.gcd_of(parts.iter().flat_map(|part| part.values()).collect())?;
        let (left, right) = (self.quotient(left, &divisor)?, self.quotient(right, &divisor)?);
        Ok([divisor, left, right])
    }

    /// Where all exponents of a variable share a factor, the GCD's do too.
    fn split_deflated(
        &mut self,
        left: &Of<D>,
        right: &Of<D>,
        variables: &[usize],
    ) -> Result<Option<Split<D>>, Halt> {
        let mut strides = vec![1; left.layout().variables()];
        for &variable in variables {
            strides[variable] =
                stride(left.exponents_of(variable).chain(right.exponents_of(variable)));
        }
        if strides.iter().all(|&stride| stride == 1) {
            return Ok(None);
        }
        let rescale = |polynomial: &Of<D>, scale: fn(u32, u32) -> u32| {
            polynomial.rearranged(left.layout(), |old, new| {
                new.iter_mut()
                    .zip(old)
                    .zip(&strides)
                    .for_each(|((new, &old), &stride)| *new = scale(old, stride));
            })
        };
        let parts = self.split(
            &rescale(left, |old, stride| old / stride)?,
            &rescale(right, |old, stride| old / stride)?,
        )?;
        let [divisor, left, right] = parts.map(|part| rescale(&part, |old, stride| old * stride));
        Ok(Some(self.renormalized([divisor?, left?, right?])))
    }

    /// Normalizes the divisor, and adjusts the cofactors.
    fn renormalized(&self, [divisor, left, right]: Split<D>) -> Split<D> {
        let unit = self.domain.content(divisor.coefficients());
        if unit == self.domain.one() {
            return [divisor, left, right];
        }
        [self.over(divisor, &unit), left.scale(&unit, self.domain), right.scale(&unit, self.domain)]
    }

    /// Multiplying a variable by its value, and not replacing it, gives all images in one pass.
    fn bounds(
        &mut self,
        pair: [&Of<D>; 2],
        degrees: &[Vec<u32>; 2],
    ) -> Result<Option<Bounds>, Stop> {
        let field = self.domain.image_field(&mut self.random);
        let point = random_point(&field, degrees[0].len(), &[], &mut self.random);
        let terms = pair.map(|polynomial| self.term_values(&field, polynomial, &point));
        let mut bounds = Vec::new();
        for (variable, (&first, &second)) in degrees[0].iter().zip(&degrees[1]).enumerate() {
            let [left, right] =
                [0, 1].map(|side| collect(&field, pair[side].exponents_of(variable), &terms[side]));
            if left.len() <= first as usize && right.len() <= second as usize {
                return Ok(None);
            }
            bounds.push(univariate::gcd(&field, &left, &right, self.context)?.len() as u32 - 1);
        }
        let mut total = [0, bounds.iter().map(|&degree| u64::from(degree)).sum()];
        if total[1] > 0
            && pair
                .iter()
                .all(|side| dense_degree(side.degree().try_into().unwrap_or(u32::MAX)).is_ok())
        {
            let [left, right] = [0, 1].map(|side| {
                let degrees = pair[side]
                    .monomials()
                    .map(|monomial| pair[side].layout().degree(monomial) as u32);
                collect(&field, degrees, &terms[side])
            });
            // On a line through the origin, cofactors without constant terms share a power too.
            let divisor = univariate::gcd(&field, &left, &right, self.context)?;
            let (degree, zeros) = (
                divisor.len().saturating_sub(1),
                divisor.iter().take_while(|value| field.is_zero(value)).count(),
            );
            total = [(degree - zeros) as u64, total[1].min(degree as u64)];
        }
        Ok(Some(Bounds { degrees: bounds, total }))
    }

    /// The value of each term at a point.
    pub(crate) fn term_values(
        &self,
        field: &D::Image,
        polynomial: &Of<D>,
        point: &[<D::Image as Ring>::Element],
    ) -> Vec<<D::Image as Ring>::Element> {
        let mut values = monomial_values(field, polynomial, point);
        field.cross(&mut values, &self.dense_image(field, polynomial.coefficients()), None);
        values
    }

    pub(crate) fn dense_image(
        &self,
        field: &D::Image,
        values: &[D::Element],
    ) -> Vec<<D::Image as Ring>::Element> {
        values.iter().map(|value| self.domain.image(field, value)).collect()
    }
}

/// The greatest common divisor of exponents; 0 if all are.
pub fn stride(mut exponents: impl Iterator<Item = u32>) -> u32 {
    use eliminant_arith::big::traits::Gcd;
    exponents
        .try_fold(0, |stride: u32, exponent| {
            Some(stride.gcd(exponent)).filter(|&stride| stride != 1)
        })
        .unwrap_or(1)
}

/// The dense polynomial that has each value at its exponent.
pub fn collect<F: FiniteField>(
    field: &F,
    exponents: impl Iterator<Item = u32>,
    values: &[F::Element],
) -> Vec<F::Element> {
    let mut sums = Vec::new();
    for (exponent, value) in exponents.map(|exponent| exponent as usize).zip(values) {
        if exponent >= sums.len() {
            sums.resize(exponent + 1, F::Element::default());
        }
        sums[exponent] = field.add(&sums[exponent], value);
    }
    trimmed(sums)
}
