//! The values that the parser builds: numbers, products and sums.
//!
//! A product keeps its number and its powers of variables apart from factors in brackets, so a
//! plain term costs no polynomial arithmetic.

use std::sync::Arc;

use eliminant_arith::big::numerator;
use eliminant_arith::big::traits::{Pow, SignificantBits};
use eliminant_arith::{Context, Field, Integer, Natural, Numbers, Rational, Stop};

use super::error::{Fault, quoted};
use super::lexer::{Kind, Token};
use super::limits;
use crate::{Builder, Layout, Polynomial};

/// The ring that a text is read into.
pub struct Target<'a, F> {
    pub field: &'a F,
    pub layout: &'a Arc<Layout>,
    pub context: &'a Context,
    /// Whether a polynomial may divide.
    pub has_fractions: bool,
}

pub enum Operand<C> {
    Number(C),
    Power {
        variable: usize,
        exponent: u32,
    },
    Sum(Polynomial<C>),
    /// A numerator and a denominator that is not zero.
    Fraction(Box<[Polynomial<C>; 2]>),
}

/// Why an operation has no result; the parser adds the place.
pub enum Refusal {
    Invalid(String),
    Stop(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl Refusal {
    pub fn at(self, offset: usize) -> Fault {
        match self {
            Self::Invalid(message) => Fault::syntax(offset, message),
            Self::Stop(stop) => Fault::stop(offset, stop),
        }
    }
}

/// The terms read so far, and the product that is being read.
pub struct Sum<C> {
    terms: Builder<C>,
    pub negative: bool,
    coefficient: Option<C>,
    powers: Vec<(usize, u32)>,
    brackets: Option<Polynomial<C>>,
    /// The denominator of the product, and the sum of the earlier ones that had one.
    below: Option<Polynomial<C>>,
    fractions: Option<Box<[Polynomial<C>; 2]>>,
}

impl<F: Field + Numbers> Target<'_, F> {
    pub fn empty_sum(&self) -> Sum<F::Element> {
        let terms = Builder::new(self.layout);
        Sum {
            terms,
            negative: false,
            coefficient: None,
            powers: Vec::new(),
            brackets: None,
            below: None,
            fractions: None,
        }
    }

    #[inline]
    pub fn number(&self, token: &Token) -> Result<F::Element, Fault> {
        if token.kind == Kind::Integer {
            return Ok(self.field.integer(&digits(token.text).into()));
        }
        let value = decimal(token.text).map_err(|stop| Fault::stop(token.offset, stop))?;
        let denominator = self.field.integer(&Integer::from(value.denominator_ref()));
        if self.field.is_zero(&denominator) {
            let (number, prime) = (quoted(token.text), self.field.characteristic());
            return Err(token.fault(format!("the denominator of {number} is zero modulo {prime}")));
        }
        let numerator = self.field.integer(&numerator(&value));
        Ok(self.field.multiply(&numerator, &self.field.inverse(&denominator)))
    }

    #[inline]
    pub fn raise(
        &self,
        base: Operand<F::Element>,
        exponent: i64,
    ) -> Result<Operand<F::Element>, Refusal> {
        let size = exponent.unsigned_abs() as u32;
        match base {
            _ if exponent < 0 && (self.has_fractions || matches!(base, Operand::Number(_))) => {
                self.raise(self.invert(base)?, -exponent)
            }
            Operand::Number(value) => {
                if F::GROWS {
                    limits::number((self.field.bits(&value) as f64 - 1.0) * f64::from(size))?;
                }
                Ok(Operand::Number(self.field.power(&value, size.into())))
            }
            _ if exponent < 0 => {
                Err(Refusal::Invalid("a negative exponent gives no polynomial".into()))
            }
            Operand::Power { variable, .. } => Ok(Operand::Power { variable, exponent: size }),
            Operand::Sum(sum) => Ok(Operand::Sum(self.power(&sum, size)?)),
            Operand::Fraction(parts) => {
                Ok(fraction(self.power(&parts[0], size)?, self.power(&parts[1], size)?))
            }
        }
    }

    fn power(
        &self,
        base: &Polynomial<F::Element>,
        exponent: u32,
    ) -> Result<Polynomial<F::Element>, Stop> {
        limits::power(self.field, base, exponent)?;
        base.power(exponent, self.field, self.context)
    }

    pub fn invert(&self, operand: Operand<F::Element>) -> Result<Operand<F::Element>, Refusal> {
        match operand {
            Operand::Number(value) if !self.field.is_zero(&value) => {
                Ok(Operand::Number(self.field.inverse(&value)))
            }
            Operand::Number(_) => Err(Refusal::Invalid(match self.field.characteristic() {
                zero if zero == 0u32 => "division by zero".into(),
                prime => format!("division by a number that is zero modulo {prime}"),
            })),
            _ if self.has_fractions => {
                let [numerator, denominator] = self.parts(operand)?;
                Ok(fraction(denominator, numerator))
            }
            _ => Err(Refusal::Invalid(
                "division by a variable gives no polynomial; `solve` reads it, and elsewhere write u*d = 1 and u for 1/d".into(),
            )),
        }
    }

    /// Multiplies the current product of `sum` by `operand`.
    #[inline]
    pub fn absorb(
        &self,
        sum: &mut Sum<F::Element>,
        operand: Operand<F::Element>,
    ) -> Result<(), Stop> {
        match operand {
            Operand::Power { variable, exponent } => sum.powers.push((variable, exponent)),
            Operand::Number(mut value) => {
                if let Some(earlier) = &sum.coefficient {
                    limits::number((self.field.bits(earlier) + self.field.bits(&value)) as f64)?;
                    value = self.field.multiply(earlier, &value);
                }
                sum.coefficient = Some(value);
            }
            Operand::Sum(factor) => self.multiply_into(&mut sum.brackets, factor)?,
            Operand::Fraction(parts) => {
                let [numerator, denominator] = *parts;
                self.multiply_into(&mut sum.brackets, numerator)?;
                self.multiply_into(&mut sum.below, denominator)?;
            }
        }
        Ok(())
    }

    fn multiply_into(
        &self,
        product: &mut Option<Polynomial<F::Element>>,
        factor: Polynomial<F::Element>,
    ) -> Result<(), Stop> {
        *product = Some(match product.take() {
            Some(earlier) => self.multiply(&earlier, &factor)?,
            None => factor,
        });
        Ok(())
    }

    fn add_fractions(
        &self,
        left: &[Polynomial<F::Element>; 2],
        [above, below]: [Polynomial<F::Element>; 2],
    ) -> Result<[Polynomial<F::Element>; 2], Stop> {
        if left[1] == below {
            return Ok([left[0].add(&above, self.field), below]);
        }
        let above =
            self.multiply(&left[0], &below)?.add(&self.multiply(&above, &left[1])?, self.field);
        Ok([above, self.multiply(&left[1], &below)?])
    }

    fn multiply(
        &self,
        left: &Polynomial<F::Element>,
        right: &Polynomial<F::Element>,
    ) -> Result<Polynomial<F::Element>, Stop> {
        limits::product(self.field, left, right)?;
        left.multiply(right, self.field, self.context)
    }

    /// Adds the current product to `sum`, and starts a new one.
    #[inline]
    pub fn end_term(&self, sum: &mut Sum<F::Element>) -> Result<(), Stop> {
        let mut coefficient = sum.coefficient.take().unwrap_or_else(|| self.field.one());
        if std::mem::take(&mut sum.negative) {
            coefficient = self.field.negate(&coefficient);
        }
        if let Some(brackets) = sum.brackets.take() {
            let mut term = Builder::new(self.layout);
            term.push_powers(&sum.powers, coefficient)?;
            let product = self.multiply(&brackets, &term.finish(self.field))?;
            match (sum.below.take(), &mut sum.fractions) {
                (None, _) => sum.terms.append(product),
                (Some(below), Some(earlier)) => {
                    **earlier = self.add_fractions(earlier, [product, below])?
                }
                (Some(below), none) => *none = Some(Box::new([product, below])),
            }
        } else {
            sum.terms.push_powers(&sum.powers, coefficient)?;
        }
        sum.powers.clear();
        Ok(())
    }

    /// The value of a sum. If it is zero, it is a number.
    pub fn finish(&self, mut sum: Sum<F::Element>) -> Result<Operand<F::Element>, Stop> {
        self.end_term(&mut sum)?;
        let mut terms = sum.terms.finish(self.field);
        if let Some(fractions) = sum.fractions {
            let [above, below] =
                self.add_fractions(&fractions, self.parts(Operand::Sum(terms))?)?;
            if !above.is_empty() {
                return Ok(fraction(above, below));
            }
            terms = above;
        }
        if terms.is_constant() {
            return Ok(Operand::Number(terms.into_parts().1.pop().unwrap_or_default()));
        }
        Ok(Operand::Sum(terms))
    }

    /// The numerator and the denominator.
    pub fn parts(&self, operand: Operand<F::Element>) -> Result<[Polynomial<F::Element>; 2], Stop> {
        let constant = |value| Polynomial::constant(self.field, self.layout, value);
        let numerator = match operand {
            Operand::Number(value) => constant(value),
            Operand::Power { variable, exponent } => {
                let mut term = Builder::new(self.layout);
                term.push_powers(&[(variable, exponent)], self.field.one())?;
                term.finish(self.field)
            }
            Operand::Sum(sum) => sum,
            Operand::Fraction(parts) => return Ok(*parts),
        };
        Ok([numerator, constant(self.field.one())])
    }
}

fn fraction<C>(numerator: Polynomial<C>, denominator: Polynomial<C>) -> Operand<C> {
    Operand::Fraction(Box::new([numerator, denominator]))
}

#[inline]
fn digits(text: &str) -> Natural {
    text.parse::<u64>().map_or_else(|_| text.parse().expect("these are digits"), Natural::from)
}

/// The exact value of a number with a point or a power of ten.
pub fn decimal(text: &str) -> Result<Rational, Stop> {
    let (mantissa, scale) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mantissa = digits(&[whole, fraction].concat());
    let scale = scale.parse::<f64>().expect("these are digits") - fraction.len() as f64;
    limits::number(mantissa.significant_bits() as f64 + scale.abs() * std::f64::consts::LOG2_10)?;
    Ok(Rational::from(mantissa) * Rational::from(10).pow(scale as i64))
}
