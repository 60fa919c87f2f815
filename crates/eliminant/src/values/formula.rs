//! Solutions as formulas.

use std::fmt;

use eliminant_arith::{Integer, Rational};
use eliminant_parametric::{self as parametric, Algebra, MOST_ROOTS, Poly, moved};

use crate::{Error, Number, Polynomial, Ring};

/// A number times powers of polynomials. It prints as a fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fraction {
    /// The number.
    pub unit: Number,
    /// Each polynomial with its exponent, which is negative in the denominator.
    pub factors: Vec<(Polynomial, i64)>,
}

impl Fraction {
    /// The quotient of polynomials of `ring`, with irreducible factors if it is to be `factored`.
    pub(crate) fn of(
        algebra: &Algebra,
        ring: &Ring,
        sides: &[Poly; 2],
        factored: bool,
    ) -> Result<Self, Error> {
        if sides[0].is_empty() {
            return Ok(Self { unit: 0.into(), factors: Vec::new() });
        }
        let (mut factors, variables) = (Vec::new(), ring.variables().len());
        let mut unit = |side: &Poly, sign: i64| {
            let own = match factored || side.is_constant() {
                true => algebra.factors(side)?,
                false => vec![(algebra.normalized(side.clone()), 1)],
            };
            let mut lead = side.coefficients()[0].clone();
            for (factor, power) in own {
                (0..power).for_each(|_| lead /= &factor.coefficients()[0]);
                factors.push((ring.image_of(factor), sign * i64::from(power)));
            }
            Ok::<_, Error>(algebra.constant(variables, lead))
        };
        let units = algebra.cancelled([unit(&sides[0], 1)?, unit(&sides[1], -1)?])?;
        let [above, below]: [Integer; 2] = units.map(|own| own.coefficients()[0].clone());
        Ok(Self { unit: Number(Rational::from_integers(above, below)), factors })
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (above, below) = self.unit.0.to_numerator_and_denominator();
        let side = |number: String, sign: i64| {
            let own = self.factors.iter().filter(|factor| factor.1.signum() == sign);
            let texts = own.map(|(factor, power)| {
                let is_bare = factor.term_count() == 1
                    || self.factors.len() == 1 && *power == 1 && self.unit == 1.into();
                let base = if is_bare { factor.to_string() } else { format!("({factor})") };
                if power.abs() > 1 { format!("{base}^{}", power.abs()) } else { base }
            });
            Vec::from_iter((number != "1").then_some(number).into_iter().chain(texts))
        };
        let (above, below) = (side(above.to_string(), 1), side(below.to_string(), -1));
        let sign = if self.unit.0 < 0u32 { "-" } else { "" };
        write!(out, "{sign}{}", if above.is_empty() { "1".to_owned() } else { above.join("*") })?;
        match &below[..] {
            [] => Ok(()),
            [one] if one.starts_with('(') || !one.contains('*') => write!(out, "/{one}"),
            _ => write!(out, "/({})", below.join("*")),
        }
    }
}

/// Solutions that are conjugate: they belong to one irreducible polynomial.
///
/// Its polynomials are in a ring of some helpers and then the parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The number of its solutions.
    pub degree: u32,
    /// The names of the helpers; none for a single solution.
    pub helpers: Vec<String>,
    /// Where square roots suffice, the square of each helper. Each choice of signs gives a solution.
    pub radicands: Vec<Fraction>,
    /// Otherwise a polynomial in the one helper, each root of which gives a solution.
    pub minimal: Option<Polynomial>,
    /// The value of each unknown.
    pub values: Vec<Fraction>,
    /// In a model, only those count that are real and make each of these positive or, unless its
    /// flag says that it is strict, zero.
    pub conditions: Vec<(Fraction, bool)>,
}

impl Part {
    /// The part of a system in `ring`, whose first variables are its unknowns.
    pub(crate) fn of(
        algebra: &Algebra,
        ring: &Ring,
        part: &parametric::Part,
    ) -> Result<Self, Error> {
        let helpers = match part.minimal {
            Some(_) => ring.new_names('t', 1),
            None => ring.new_names('r', part.radicands.len()),
        };
        let ring = &ring.renamed([&helpers[..], &ring.variables()[part.values.len()..]].concat());
        let place = |at: usize| {
            at.checked_sub(MOST_ROOTS).map_or(at, |parameter| helpers.len() + parameter)
        };
        let (variables, factored) = (ring.variables().len(), part.minimal.is_none());
        let own = |polynomial: &Poly| moved(polynomial, variables, &place);
        let fraction = |[above, below]: &[Poly; 2]| {
            Fraction::of(algebra, ring, &[own(above)?, own(below)?], factored)
        };
        let radicand = |above: &Poly| {
            Fraction::of(algebra, ring, &[own(above)?, algebra.constant(variables, 1)], true)
        };
        Ok(Self {
            degree: part.degree,
            radicands: part.radicands.iter().map(radicand).collect::<Result<_, _>>()?,
            minimal: part.minimal.as_ref().map(own).transpose()?.map(|own| ring.image_of(own)),
            values: part.values.iter().map(fraction).collect::<Result<_, _>>()?,
            helpers,
            conditions: Vec::new(),
        })
    }

    /// The part with the values in `columns`. Its first values are those of conditions with this
    /// `strictness`. `None` if one of them is a number that fails.
    pub(crate) fn restricted(
        self,
        columns: &[usize],
        strictness: impl Iterator<Item = bool>,
    ) -> Option<Self> {
        let all = self.values.iter().cloned().zip(strictness);
        let (numbers, conditions): (Vec<_>, _) = all.partition(|own| own.0.factors.is_empty());
        let holds = |(own, is_strict): &(Fraction, bool)| {
            own.unit.0 > 0u32 || own.unit.0 == 0u32 && !is_strict
        };
        let values = columns.iter().map(|&at| self.values[at].clone()).collect();
        numbers.iter().all(holds).then_some(Self { values, conditions, ..self })
    }
}
