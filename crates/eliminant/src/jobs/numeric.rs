//! The methods that compute in finite precision.

use eliminant_arith::big::traits::Abs;
use eliminant_arith::{Ball, Integers, Rational, Rationals};
use eliminant_euclid::Euclid;
use eliminant_euclid::roots::Disk;
use eliminant_numeric::Adjoined;

use crate::jobs::factor::factorization;
use crate::jobs::gcd::gcd_by;
use crate::jobs::groebner::options_for;
use crate::values::decimal::Place;
use crate::values::exact::Exact;
use crate::values::polynomial::{bound, require_ring};
use crate::{
    AbsoluteFactorization, Context, Error, Factorization, Gcd, Number, Order, Polynomial, Ring,
    System,
};

/// Lichtblau's methods over Q: Gröbner bases on numbers that carry their error, and exact GCDs and
/// factors from them. For exact bases, see [`crate::Method::Numeric`].
///
/// ```
/// use eliminant::{Context, Numeric, Order};
///
/// let system = "3x^2 = y, 7y^2 = 1".parse()?;
/// let basis = Numeric::new().precision(8).approximate_basis(&system, &Order::LEX, &Context::new())?;
/// assert!(format!("{:#}", basis.real[0]).starts_with("y^2-0.142857"));
/// assert!((6..=8).contains(&basis.digits));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Numeric {
    pub(crate) digits: Option<u32>,
}

/// A reduced Gröbner basis in finite precision. That it has the right terms is probable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ApproximateBasis {
    /// The real parts of the monic elements, by ascending leading monomial. `{:#}` shows decimals.
    pub real: Vec<Polynomial>,
    /// Their imaginary parts.
    pub imaginary: Vec<Polynomial>,
    /// The precision that is left: no coefficient is off by more than twice 10 to the minus this,
    /// relative to its magnitude.
    pub digits: u32,
}

impl Numeric {
    /// Lets the precision rise until it is enough.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fixes the precision, in decimal digits. With too few, the work ends in [`crate::Stop::GaveUp`].
    #[must_use]
    pub fn precision(self, digits: u32) -> Self {
        Self { digits: Some(digits) }
    }

    pub(crate) fn engine<'a>(
        self,
        ring: &Ring,
        context: &'a Context,
    ) -> Result<eliminant_numeric::Numeric<'a>, Error> {
        ring.coefficients()?;
        match (ring.modulus(), self.digits) {
            (Some(prime), _) => Err(Error::Invalid(format!(
                "the method numeric works over Q, and not modulo {prime}"
            ))),
            (_, Some(0)) => {
                Err(Error::Invalid("the precision must be at least one digit".to_owned()))
            }
            (_, digits) => Ok(eliminant_numeric::Numeric { digits, context }),
        }
    }

    /// Fails if a precision is set for a method that has none.
    pub(crate) fn require_unused(self) -> Result<(), Error> {
        self.digits.map_or(Ok(()), |_| {
            Err(Error::Invalid("a precision needs the method numeric".to_owned()))
        })
    }

    /// The same as [`crate::gcd`].
    pub fn gcd(self, system: &System, context: &Context) -> Result<Gcd, Error> {
        let context = &bound(context, system.polynomials());
        let engine = self.engine(system.ring(), context)?;
        context.run(|| {
            gcd_by(&Integers, system, context, |inputs| {
                engine.gcd(&inputs.iter().map(|&input| input.clone()).collect::<Vec<_>>())
            })
        })
    }

    /// The same as [`crate::factor`].
    pub fn factor(
        self,
        polynomial: &Polynomial,
        context: &Context,
    ) -> Result<Factorization, Error> {
        let context = &bound(context, [polynomial]);
        let engine = self.engine(polynomial.ring(), context)?;
        context.run(|| factorization(&Integers, polynomial, context, |terms| engine.factor(terms)))
    }

    /// The same as [`crate::factor_absolute`].
    pub fn factor_absolute(
        self,
        polynomial: &Polynomial,
        context: &Context,
    ) -> Result<AbsoluteFactorization, Error> {
        let context = &bound(context, [polynomial]);
        let engine = self.engine(polynomial.ring(), context)?;
        AbsoluteFactorization::of(
            polynomial.ring(),
            self.factor(polynomial, context)?,
            Some(&engine),
            context,
        )
    }

    /// The basis on real numbers. An automatic precision leaves at least 15 digits.
    pub fn approximate_basis(
        self,
        system: &System,
        order: &Order,
        context: &Context,
    ) -> Result<ApproximateBasis, Error> {
        self.approximate(system, system.ring(), order, None, context)
    }

    /// The basis on complex numbers. The last variable of the system stands for the root of `minimal`
    /// that is nearest to a point, given by its real and imaginary parts. The result lacks it.
    pub fn approximate_basis_at(
        self,
        system: &System,
        order: &Order,
        minimal: &Polynomial,
        near: [Number; 2],
        context: &Context,
    ) -> Result<ApproximateBasis, Error> {
        let context = &bound(context, [minimal]);
        let ring = system.ring();
        self.engine(ring, context)?;
        require_ring(ring, minimal)?;
        let (terms, last) = (
            minimal.in_order(&Order::GREVLEX)?.integral(),
            ring.variables().len().saturating_sub(1),
        );
        let is_in_last =
            !terms.is_constant() && terms.degrees()[..last].iter().all(|&degree| degree == 0);
        if !is_in_last
            || !matches!(
                context.run(|| Euclid::new(&Integers, context).factor(&terms))?.factors[..],
                [(_, 1)]
            )
        {
            return Err(Error::Invalid(format!(
                "{minimal} is not an irreducible polynomial in the last variable"
            )));
        }
        let distance = |disk: &Disk| {
            disk.centre
                .iter()
                .zip(&near)
                .map(|(part, near)| (part - &near.0) * (part - &near.0))
                .sum::<Rational>()
        };
        let choose = |disks: &[Disk]| {
            (0..disks.len()).min_by_key(|&index| distance(&disks[index])).expect("there is a root")
        };
        let number = Adjoined { minimal: &terms.primitive().to_dense(last), choose: &choose };
        self.approximate(system, &ring.with_variables(0..last), order, Some(&number), context)
    }

    fn approximate(
        self,
        system: &System,
        ring: &Ring,
        order: &Order,
        number: Option<&Adjoined>,
        context: &Context,
    ) -> Result<ApproximateBasis, Error> {
        system.ring().coefficients()?;
        let context = &bound(context, system.polynomials());
        let (engine, options, inputs) =
            (self.engine(ring, context)?, options_for(ring, order)?, Integers.import_all(system)?);
        let basis = context.run(|| engine.approximate_basis(&inputs, &options, number))?;
        let digits = basis.digits as u32;
        let rounded = |ball: &Ball, part: usize| {
            let centre = ball.centre();
            Place::of(&(&centre[0]).abs().max((&centre[1]).abs()), digits + 1).round(&centre[part])
        };
        let parts = |part: usize| {
            let element = |element: &eliminant_poly::Polynomial<Ball>| {
                ring.wrap(element.map(|ball| rounded(ball, part)).without_zeros(&Rationals))
            };
            basis.elements.iter().map(element).collect()
        };
        Ok(ApproximateBasis { real: parts(0), imaginary: parts(1), digits })
    }
}
