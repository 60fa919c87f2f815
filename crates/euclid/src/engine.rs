//! The entry points, and the move to a larger field when a small one runs out of good points.

use eliminant_arith::{Context, Integer, Random, Ring, Stop};
use eliminant_poly::Polynomial;

use crate::domain::{Domain, Of};
use crate::extension::{Extension, LEAST_OWN_GROUND, MOST_DEGREE};
use crate::factor::Factorization;

/// Polynomials are held dense in one variable up to this degree.
const DENSE_DEGREE_LIMIT: u32 = 1 << 24;

/// How images are combined, for GCDs and resultants. The answer does not depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// By estimated cost.
    #[default]
    Auto,
    /// Interpolation on a grid.
    Dense,
    /// Sparse interpolation for a GCD, and subresultants for a resultant.
    Sparse,
}

/// [`Stop`], or the news that all attempts failed, which a larger field may cure.
pub enum Halt {
    Stop(Stop),
    Unlucky,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// Checks that a degree can be held dense.
pub fn dense_degree(degree: u32) -> Result<usize, Stop> {
    if degree > DENSE_DEGREE_LIMIT {
        return Err(Stop::Size(format!(
            "degree {degree} in one variable passes the limit of {DENSE_DEGREE_LIMIT}"
        )));
    }
    Ok(degree as usize)
}

/// Algorithms on polynomials over one domain, all in the same variables and order.
pub struct Euclid<'a, D> {
    pub(crate) domain: &'a D,
    pub(crate) context: &'a Context,
    pub(crate) method: Method,
    pub(crate) random: Random,
}

/// The entry points of [`Euclid`], as methods of each domain. Other crates call those, and so do
/// not compile the algorithms again.
macro_rules! compiled_once {
    () => {
        #[inline(never)]
        fn gcd_in(
            euclid: &mut $crate::Euclid<Self>,
            polynomials: &[&$crate::Of<Self>],
        ) -> Result<($crate::Of<Self>, Vec<$crate::Of<Self>>), Stop> {
            euclid.gcd_anywhere(polynomials)
        }

        #[inline(never)]
        fn factors_in(
            euclid: &mut $crate::Euclid<Self>,
            polynomial: &$crate::Of<Self>,
            fully: bool,
        ) -> Result<$crate::Factorization<Self::Element>, Stop> {
            if fully {
                euclid.factor_anywhere(polynomial)
            } else {
                euclid.squarefree_anywhere(polynomial)
            }
        }

        #[inline(never)]
        fn divide_in(
            euclid: &$crate::Euclid<Self>,
            [dividend, divisor]: [&$crate::Of<Self>; 2],
        ) -> Result<Option<$crate::Of<Self>>, Stop> {
            euclid.exact_quotient(dividend, divisor)
        }
    };
}
pub(crate) use compiled_once;

impl<'a, D: Domain> Euclid<'a, D> {
    /// Works over `domain`. Call it inside [`Context::run`] to use that context's threads.
    pub fn new(domain: &'a D, context: &'a Context) -> Self {
        Self { domain, context, method: Method::Auto, random: context.random(0) }
    }

    /// Sets the method.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The greatest common divisor and the cofactors. The divisor is monic over a field, and over
    /// Z its leading coefficient is positive. If all are zero, so are divisor and cofactors.
    pub fn gcd(&mut self, polynomials: &[&Of<D>]) -> Result<(Of<D>, Vec<Of<D>>), Stop> {
        D::gcd_in(self, polynomials)
    }

    /// A unit, and coprime square-free parts with their multiplicities.
    pub fn squarefree(&mut self, polynomial: &Of<D>) -> Result<Factorization<D::Element>, Stop> {
        D::factors_in(self, polynomial, false)
    }

    /// A unit, and the irreducible factors with their multiplicities, in no particular order.
    pub fn factor(&mut self, polynomial: &Of<D>) -> Result<Factorization<D::Element>, Stop> {
        D::factors_in(self, polynomial, true)
    }

    /// The quotient by a divisor that is not zero, if it is exact.
    pub fn divide(&self, dividend: &Of<D>, divisor: &Of<D>) -> Result<Option<Of<D>>, Stop> {
        D::divide_in(self, [dividend, divisor])
    }

    pub(crate) fn gcd_anywhere(
        &mut self,
        polynomials: &[&Of<D>],
    ) -> Result<(Of<D>, Vec<Of<D>>), Stop> {
        if let Some(result) = lucky(self.gcd_with_cofactors(polynomials))? {
            return Ok(result);
        }
        self.in_extensions(polynomials, |larger, lifted, restrict| {
            let (divisor, cofactors) = larger.gcd_with_cofactors(lifted)?;
            Ok((restrict(&divisor)?, cofactors.iter().map(restrict).collect::<Result<_, _>>()?))
        })
    }

    pub(crate) fn squarefree_anywhere(
        &mut self,
        polynomial: &Of<D>,
    ) -> Result<Factorization<D::Element>, Stop> {
        let parts = match lucky(self.squarefree_parts(polynomial))? {
            Some(parts) => parts,
            None => self.in_extensions(&[polynomial], |larger, lifted, restrict| {
                let parts = larger.squarefree_parts(lifted[0])?.into_iter();
                parts.map(|(part, multiplicity)| Ok((restrict(&part)?, multiplicity))).collect()
            })?,
        };
        let mut merged = std::collections::BTreeMap::<u32, Of<D>>::new();
        for (part, multiplicity) in parts {
            let earlier = merged.remove(&multiplicity).unwrap_or_else(|| self.one(&part));
            merged.insert(multiplicity, self.multiply(&earlier, &part)?);
        }
        let factors = merged.into_iter().map(|(multiplicity, part)| (part, multiplicity)).collect();
        Ok(Factorization { unit: self.domain.content(polynomial.coefficients()), factors })
    }

    pub(crate) fn factor_anywhere(
        &mut self,
        polynomial: &Of<D>,
    ) -> Result<Factorization<D::Element>, Stop> {
        let factors = match lucky(self.irreducible_factors(polynomial))? {
            Some(factors) => factors,
            None => self.in_extensions(&[polynomial], |larger, lifted, restrict| {
                let factors = larger.irreducible_factors(lifted[0])?;
                let norms = larger.join_conjugates(factors)?.into_iter();
                norms.map(|(norm, multiplicity)| Ok((restrict(&norm)?, multiplicity))).collect()
            })?,
        };
        Ok(Factorization { unit: self.domain.content(polynomial.coefficients()), factors })
    }

    /// Runs `work` in ever larger extensions. It gets the polynomials there, and the way back.
    fn in_extensions<T>(
        &mut self,
        polynomials: &[&Of<D>],
        work: impl Fn(&mut Euclid<Extension>, &[&Of<Extension>], Restrict<D>) -> Result<T, Halt>,
    ) -> Result<T, Stop> {
        let gave_up =
            || Stop::GaveUp("gave up: no choice of points worked; try another seed".to_owned());
        let (prime, residue) = self.domain.extensible().ok_or_else(gave_up)?;
        let ground = Extension::ground(prime, &mut self.random);
        for degree in (1..=MOST_DEGREE).skip(usize::from(prime >= LEAST_OWN_GROUND)) {
            let field = ground.extended(degree, &mut self.random, self.context)?;
            let lift = |value: &D::Element| field.integer(&Integer::from(residue(value)));
            let lifted: Vec<_> =
                polynomials.iter().map(|polynomial| polynomial.map(lift)).collect();

            let restrict = |polynomial: &Of<Extension>| {
                let values = polynomial
                    .coefficients()
                    .iter()
                    .map(|value| Some(self.domain.integer(&field.residue(value)?.into())));
                Ok(polynomial
                    .with_coefficients(values.collect::<Option<_>>().ok_or(Halt::Unlucky)?))
            };
            let mut larger = Euclid::new(&field, self.context).with_method(self.method);
            if let Some(result) =
                lucky(work(&mut larger, &lifted.iter().collect::<Vec<_>>(), &restrict))?
            {
                return Ok(result);
            }
        }
        Err(gave_up())
    }

    /// Repeats a random attempt until it succeeds. Where a larger field is at hand, it does so only
    /// a few times; in the largest ones a failure is rare, and many in a row mean a fault.
    pub(crate) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self, u32) -> Result<Option<T>, Halt>,
    ) -> Result<T, Halt> {
        for count in 0..if self.domain.small_characteristic().is_some() { 6 } else { 24 } {
            self.context.check()?;
            if let Some(result) = attempt(self, count)? {
                return Ok(result);
            }
        }
        Err(Halt::Unlucky)
    }

    pub(crate) fn constant(&self, like: &Of<D>, value: D::Element) -> Of<D> {
        Polynomial::constant(self.domain, like.layout(), value)
    }

    pub(crate) fn one(&self, like: &Of<D>) -> Of<D> {
        self.constant(like, self.domain.one())
    }

    pub(crate) fn multiply(&self, left: &Of<D>, right: &Of<D>) -> Result<Of<D>, Stop> {
        left.multiply(right, self.domain, self.context)
    }

    /// The polynomial in the image field, with zero terms kept.
    pub(crate) fn image(&self, field: &D::Image, polynomial: &Of<D>) -> Of<D::Image> {
        polynomial.map(|value| self.domain.image(field, value))
    }
}

type Restrict<'a, D> = &'a dyn Fn(&Of<Extension>) -> Result<Of<D>, Halt>;

fn lucky<T>(result: Result<T, Halt>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Unlucky) => Ok(None),
        Err(Halt::Stop(stop)) => Err(stop),
    }
}
