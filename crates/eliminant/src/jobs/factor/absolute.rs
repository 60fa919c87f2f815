//! Factors over the algebraic numbers.

use eliminant_arith::big::traits::Pow;
use eliminant_numeric::absolute::split;

use crate::values::polynomial::bound;
use crate::{Context, Error, Factorization, Number, Order, Polynomial, Ring, factor};

/// A polynomial as a number times absolutely irreducible factors. It is proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AbsoluteFactorization {
    /// The ring of the factors. Its last variable is new, and is the generator.
    pub ring: Ring,
    /// The number; zero for the zero polynomial.
    pub unit: Number,
    /// One entry for each factor over Q, in the order of [`factor`].
    pub factors: Vec<AbsoluteFactor>,
}

/// A class of conjugate factors: one for each root of `minimal`, with that root for the generator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AbsoluteFactor {
    /// The factor, with coprime whole coefficients.
    pub factor: Polynomial,
    /// The irreducible polynomial of the generator; `None` if the factor is rational.
    pub minimal: Option<Polynomial>,
    /// The multiplicity of each conjugate.
    pub multiplicity: u32,
}

impl AbsoluteFactor {
    /// The number of factors in the class.
    pub fn conjugates(&self) -> usize {
        let leading = self.minimal.as_ref().and_then(|minimal| minimal.terms().next());
        leading.map_or(1, |(_, exponents)| exponents.into_iter().sum::<u32>() as usize)
    }
}

/// The factors of a polynomial over Q that no algebraic number splits further.
pub fn factor_absolute(
    polynomial: &Polynomial,
    context: &Context,
) -> Result<AbsoluteFactorization, Error> {
    polynomial.ring().coefficients()?;
    if let Some(prime) = polynomial.ring().modulus() {
        return Err(Error::Invalid(format!(
            "absolute factors are found over Q, and not modulo {prime}"
        )));
    }
    let context = &bound(context, [polynomial]);
    AbsoluteFactorization::of(polynomial.ring(), factor(polynomial, context)?, None, context)
}

impl AbsoluteFactorization {
    /// The name of the generator.
    pub fn generator(&self) -> &str {
        self.ring.variables().last().expect("the ring has the generator")
    }

    pub(crate) fn of(
        given: &Ring,
        rational: Factorization,
        numeric: Option<&eliminant_numeric::Numeric>,
        context: &Context,
    ) -> Result<Self, Error> {
        let mut result =
            Self { ring: given.with_generator(), unit: rational.unit, factors: Vec::new() };
        for (whole, multiplicity) in rational.factors {
            let (factor, minimal) =
                match context.run(|| split(&whole.integral(), numeric, context))? {
                    None => (whole.embedded(&result.ring, &Order::GREVLEX)?, None),
                    Some(class) => {
                        result.unit.0 *= class.scale.pow(u64::from(multiplicity));
                        (result.ring.wrap(class.factor), Some(result.ring.wrap(class.minimal)))
                    }
                };
            result.factors.push(AbsoluteFactor { factor, minimal, multiplicity });
        }
        Ok(result)
    }
}
