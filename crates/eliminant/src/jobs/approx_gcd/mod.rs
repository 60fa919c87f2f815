//! GCDs of polynomials with errors.

mod marks;

use eliminant_approx_gcd::{self as engine, Digits, Findings, Request, digitwise};
use eliminant_arith::big::traits::{Abs, Floor, SignificantBits};
use eliminant_arith::{Integer, Rational};
use eliminant_poly::Polynomial as Sparse;

use crate::values::polynomial::bound;
use crate::{Context, Error, Lattice, Method, Number, Order, Polynomial, Stop, System};

/// The bits of the value of a wrong digit.
const MOST_DIGIT_BITS: u64 = 1 << 20;

/// A request for polynomials near the given ones that share a factor.
///
/// It finds the highest degree that it can within the allowed errors, and for that degree the
/// smallest errors that it can. With no bound on the errors it finds a candidate for each degree.
/// Finding nothing is [`Stop::GaveUp`], and does not show that nothing exists.
#[derive(Clone, Debug, Default)]
pub struct ApproximateGcd {
    tolerance: Option<Number>,
    base: Option<Number>,
    digits: Vec<u32>,
    degree: Option<u64>,
    method: Method,
    real: bool,
}

fn invalid<T>(cause: impl Into<String>) -> Result<T, Error> {
    Err(Error::Invalid(cause.into()))
}

impl ApproximateGcd {
    /// Sets no bound, and asks for the fast method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the greatest change to a coefficient.
    #[must_use]
    pub fn tolerance(self, tolerance: Number) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Allows errors only in these digits of a base, from 0 for the lowest. With no positions, the
    /// search finds them.
    #[must_use]
    pub fn digits(self, base: Number, positions: impl IntoIterator<Item = u32>) -> Self {
        Self { base: Some(base), digits: positions.into_iter().collect(), ..self }
    }

    /// Sets the total degree of the divisor.
    #[must_use]
    pub fn degree(self, degree: u64) -> Self {
        Self { degree: Some(degree), ..self }
    }

    /// Sets the method: [`Method::Auto`] or [`Method::Digitwise`]. Here the answer can depend on it.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Allows decimal results for whole inputs. A fraction in the inputs or the tolerance does so too.
    #[must_use]
    pub fn real(self, real: bool) -> Self {
        Self { real, ..self }
    }

    /// Searches for a common divisor of two or more polynomials.
    pub fn run(&self, system: &System, context: &Context) -> Result<Approximations, Error> {
        let (inputs, request) = (self.inputs(system.polynomials(), 2)?, self.request()?);
        let context = &bound(context, system.polynomials());
        context.run(|| {
            let found = match self.whole(&inputs) {
                Ok(whole) => rational(engine::over_integers(&whole, &request, context)?),
                Err(_) if request.digits.is_none() && !request.digitwise => engine::over_reals(
                    &inputs,
                    self.tolerance.as_ref().map(|tolerance| &tolerance.0),
                    self.degree,
                    context,
                )?,
                Err(error) => return Err(error),
            };
            self.export(found, system.polynomials(), &request)
        })
    }

    /// Writes one polynomial as a product plus a perturbation, with a divisor that lacks `variables`.
    pub fn content(
        &self,
        polynomial: &Polynomial,
        variables: &[impl AsRef<str>],
        context: &Context,
    ) -> Result<Approximations, Error> {
        let (given, request) = (std::slice::from_ref(polynomial), self.request()?);
        let whole = self.whole(&self.inputs(given, 1)?)?;
        let variables = variables
            .iter()
            .map(|name| polynomial.ring().index_of(name.as_ref()))
            .collect::<Result<Vec<_>, _>>()?;
        let context = &bound(context, [polynomial]);
        context.run(|| match engine::content(&whole[0], &variables, &request, context)? {
            Some(found) => self.export(rational(found), given, &request),
            None => invalid("a content needs at least two different powers of its variables"),
        })
    }

    /// Nagasaka's lattice L for the degree and digits that were set; without digits, the plain one.
    /// `weights` are those of the trusted digits and of the wrong ones.
    ///
    /// Its rows start with the coefficients of the first cofactor and of minus the others, each by
    /// ascending monomials in lex.
    pub fn cofactor_lattice(&self, system: &System, weights: [i64; 2]) -> Result<Lattice, Error> {
        self.lattice(system, None, weights)
    }

    /// His lattice H for these cofactors. Its rows start with 1 and minus the divisor's coefficients.
    pub fn divisor_lattice(
        &self,
        system: &System,
        cofactors: &[Polynomial],
        weights: [i64; 2],
    ) -> Result<Lattice, Error> {
        let cofactors = System::new(system.ring(), cofactors.iter().cloned())?;
        if cofactors.polynomials().len() != system.polynomials().len() {
            return invalid("each polynomial needs one cofactor");
        }
        self.lattice(system, Some(&self.whole(&self.inputs(cofactors.polynomials(), 2)?)?), weights)
    }

    fn lattice(
        &self,
        system: &System,
        cofactors: Option<&[Sparse<Integer>]>,
        weights: [i64; 2],
    ) -> Result<Lattice, Error> {
        let inputs = self.whole(&self.inputs(system.polynomials(), 2)?)?;
        let Some(degree) =
            self.degree.filter(|&degree| inputs.iter().all(|input| degree <= input.degree()))
        else {
            return invalid("a lattice needs a degree, which no polynomial may be below");
        };
        let (digits, weights) = (self.request()?.digits, weights.map(Integer::from));
        match digitwise::lattice(&inputs, cofactors, degree, digits.as_ref(), weights.each_ref())? {
            Some(rows) => Ok(Lattice::of_rows(rows)),
            None => invalid(format!("the cofactors do not fit a divisor of degree {degree}")),
        }
    }

    fn inputs(
        &self,
        polynomials: &[Polynomial],
        least: usize,
    ) -> Result<Vec<Sparse<Rational>>, Error> {
        if polynomials.len() < least {
            return invalid(
                "an approximate GCD needs at least two polynomials; one alone has a content",
            );
        } else if polynomials[0].ring().modulus().is_some() {
            return invalid("errors have no size modulo a prime");
        } else if let Some(index) = polynomials.iter().position(Polynomial::is_zero) {
            return invalid(format!("polynomial {} is zero; leave it out", index + 1));
        }
        polynomials[0].ring().coefficients()?;
        polynomials.iter().map(|input| Ok(input.in_order(&Order::GREVLEX)?.rational())).collect()
    }

    fn whole(&self, inputs: &[Sparse<Rational>]) -> Result<Vec<Sparse<Integer>>, Error> {
        let is_real = self.real
            || self
                .tolerance
                .as_ref()
                .is_some_and(|tolerance| *tolerance.0.denominator_ref() != 1u32);
        let whole = inputs
            .iter()
            .map(|input| input.clone().into_integral().ok())
            .collect::<Option<Vec<_>>>();
        whole.filter(|_| !is_real).map_or_else(|| invalid("digits, contents and the method digitwise need whole coefficients and a whole tolerance"), Ok)
    }

    fn request(&self) -> Result<Request, Error> {
        if !matches!(self.method, Method::Auto | Method::Digitwise) {
            return invalid(format!("the method {} finds no approximate GCD", self.method));
        } else if self.tolerance.as_ref().is_some_and(|tolerance| tolerance.0 < 0u32) {
            return invalid("the tolerance is negative");
        } else if self.degree == Some(0) {
            return invalid("the degree must be at least 1");
        }
        let digits = self.base.as_ref().map(|base| {
            let Some(base) = Integer::try_from(&base.0).ok().filter(|base| *base > 1) else {
                return invalid(format!("the base {base} is not an integer above 1"));
            };
            let positions: Vec<u32> =
                std::collections::BTreeSet::from_iter(self.digits.iter().copied())
                    .into_iter()
                    .collect();
            if positions
                .last()
                .map_or(1, |&highest| u64::from(highest) + 1)
                .saturating_mul(base.significant_bits() - 1)
                > MOST_DIGIT_BITS
            {
                return Err(Stop::Size(format!(
                    "a wrong digit lies past the limit of {MOST_DIGIT_BITS} bits"
                ))
                .into());
            }
            Ok(Digits { base, positions })
        });
        let tolerance = self.tolerance.as_ref().map(|tolerance| (&tolerance.0).floor());
        Ok(Request {
            tolerance,
            digits: digits.transpose()?,
            degree: self.degree,
            digitwise: self.method == Method::Digitwise,
            few_terms: false,
        })
    }

    fn export(
        &self,
        found: Findings<Rational>,
        inputs: &[Polynomial],
        request: &Request,
    ) -> Result<Approximations, Error> {
        let candidates: Vec<_> = found
            .candidates
            .into_iter()
            .map(|candidate| Approximation::new(candidate, inputs, request.digits.as_ref()))
            .collect();
        match candidates.get(found.best).cloned() {
            Some(best) => Ok(Approximations { best, candidates }),
            None => Err(Stop::GaveUp(self.searched(found.degrees, request)).into()),
        }
    }

    fn searched(&self, [lowest, highest]: [u64; 2], request: &Request) -> String {
        if lowest > highest {
            return format!(
                "no common factor found: a polynomial has degree {highest}, below {lowest}"
            );
        }
        let degrees = if lowest == highest {
            format!("degree {lowest}")
        } else {
            format!("degrees {highest} down to {lowest}")
        };
        let tolerance = self.tolerance.as_ref().map_or(
            if self.base.is_some() { "" } else { " of any size" }.to_owned(),
            |tolerance| format!(" up to {tolerance:#}"),
        );
        let digits = request.digits.as_ref().map_or(String::new(), |Digits { base, positions }| {
            match &positions[..] {
                [] => format!(" in a few digits of base {base}"),
                _ => format!(" in digits {positions:?} of base {base}"),
            }
        });
        format!(
            "no common factor found; searched {degrees} with errors{tolerance}{digits}, by the method {}. One may still exist",
            self.method
        )
    }
}

fn rational(found: Findings<Integer>) -> Findings<Rational> {
    let all = |list: Vec<Sparse<Integer>>| list.iter().map(Sparse::to_rational).collect();
    let candidates = found.candidates.into_iter().map(
        |engine::Approximation { divisor, cofactors, perturbations }| engine::Approximation {
            divisor: divisor.to_rational(),
            cofactors: all(cofactors),
            perturbations: all(perturbations),
        },
    );
    Findings { candidates: candidates.collect(), best: found.best, degrees: found.degrees }
}

/// What a search found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Approximations {
    /// The answer; of several candidates, the one that explains the inputs best.
    pub best: Approximation,
    /// By descending degree. There is only that one if the errors were bounded.
    pub candidates: Vec<Approximation>,
}

/// Each input is exactly its cofactor times the divisor, plus its perturbation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approximation {
    /// For whole inputs it is primitive. For others, its first sizeable coefficient is one.
    pub divisor: Polynomial,
    /// The total degree of the divisor.
    pub degree: u64,
    /// One for each input.
    pub cofactors: Vec<Polynomial>,
    /// One for each input.
    pub perturbations: Vec<Polynomial>,
    /// The size of the perturbations.
    pub tolerance: Norms,
    /// If a base was given, the wrong digits: those that were set, or else those that were found.
    pub digits: Vec<u32>,
    /// If a base was given, the size of the changes to single digits.
    pub digitwise: Option<Norms>,
    pub(crate) inputs: Vec<Polynomial>,
    pub(crate) base: Option<Integer>,
}

impl Approximation {
    fn new(
        found: engine::Approximation<Rational>,
        inputs: &[Polynomial],
        digits: Option<&Digits>,
    ) -> Self {
        let whole = |values: &[Rational]| values.iter().map(Floor::floor).collect::<Vec<Integer>>();
        let digits = digits.map(|digits| match &digits.positions[..] {
            [] => Digits::of(&digits.base, &whole(&found.changes().cloned().collect::<Vec<_>>())),
            _ => digits.clone(),
        });
        let digitwise = digits.as_ref().map(|digits| {
            let split = |terms: &Sparse<Rational>| {
                whole(terms.coefficients())
                    .iter()
                    .flat_map(|change| digits.split(change))
                    .flatten()
                    .map(Rational::from)
                    .collect()
            };
            Norms::of(found.perturbations.iter().map(split))
        });
        let (ring, (base, digits)) =
            (inputs[0].ring(), digits.map(|digits| (digits.base, digits.positions)).unzip());
        Self {
            tolerance: Norms::of(
                found.perturbations.iter().map(|terms| terms.coefficients().to_vec()),
            ),
            degree: found.divisor.degree(),
            divisor: ring.wrap(found.divisor),
            cofactors: ring.wrap_all(found.cofactors),
            perturbations: ring.wrap_all(found.perturbations),
            digits: digits.unwrap_or_default(),
            digitwise,
            inputs: inputs.to_vec(),
            base,
        }
    }
}

/// The greatest norms of some vectors, one for each input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Norms {
    /// The max norm.
    pub max: Number,
    /// The square of the Euclidean norm.
    pub euclidean_squared: Number,
}

impl Norms {
    fn of(vectors: impl Iterator<Item = Vec<Rational>>) -> Self {
        let (mut max, mut squared) = (Rational::default(), Rational::default());
        for vector in vectors {
            max = vector.iter().map(Abs::abs).fold(max, Ord::max);
            squared = squared.max(vector.iter().map(|value| value * value).sum());
        }
        Self { max: Number(max), euclidean_squared: Number(squared) }
    }
}
