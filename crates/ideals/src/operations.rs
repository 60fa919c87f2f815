//! Sums, eliminations, saturations, intersections and quotients.

use eliminant_arith::{Arrange, Coefficients, Primes, Status};
use eliminant_groebner::{Basis, Options};
use eliminant_parametric::{Algebra, Outcome, Poly, moved};
use eliminant_poly::Order;

/// An ideal, by its reduced grevlex basis. So equal ideals are equal lists.
pub type Ideal = Vec<Poly>;

/// Whether an ideal has no solution.
pub fn is_whole(ideal: &[Poly]) -> bool {
    ideal.first().is_some_and(Poly::is_constant)
}

/// The ideals in so many variables.
#[derive(Clone, Copy)]
pub struct Ideals<'a> {
    /// The field.
    pub algebra: &'a Algebra<'a>,
    /// The number of variables.
    pub variables: usize,
}

impl Ideals<'_> {
    /// The ideal that some polynomials generate.
    pub fn of(&self, generators: &[Poly]) -> Outcome<Ideal> {
        self.algebra.basis(generators, self.variables)
    }

    /// The ideal with more generators.
    pub fn sum(&self, ideal: &[Poly], more: &[Poly]) -> Outcome<Ideal> {
        self.of(&[ideal, more].concat())
    }

    /// The ideal without solutions.
    pub fn whole(&self) -> Ideal {
        vec![self.algebra.constant(self.variables, 1)]
    }

    /// The dimension of an ideal that has solutions.
    pub fn dimension(&self, ideal: &[Poly]) -> Outcome<usize> {
        Ok(self.algebra.size(ideal, self.variables)?.dimension.unwrap_or(0))
    }

    /// As many variables as the dimension, on which the ideal sets no condition.
    pub fn free_variables(&self, ideal: &[Poly]) -> Outcome<Vec<usize>> {
        let leads = ideal.iter().map(|element| element.slice(0..1)).collect();
        Ok(Basis::graded(leads, self.variables, self.algebra.status())
            .free_variables(self.algebra.context)?)
    }

    /// The members of the ideal of `generators` that lack their first `count` variables, after
    /// which they have those of these ideals.
    pub fn lacking_first(&self, generators: &[Poly], count: usize) -> Outcome<Ideal> {
        if count == 0 {
            return self.of(generators);
        }
        let order = if self.variables == 0 { Order::GREVLEX } else { Order::eliminating(count) };
        let options = Options {
            variables: self.variables + count,
            order,
            eliminated: count,
            ..Options::default()
        };
        let mut elements = self.algebra.basis_by(generators, &options)?.elements;
        elements.retain(|element| element.degrees()[..count].iter().all(|&degree| degree == 0));
        elements.iter().map(|element| moved(element, self.variables, &|at| at - count)).collect()
    }

    /// The members that lack the variables in `gone`.
    pub fn eliminated(&self, generators: &[Poly], gone: &[usize]) -> Outcome<Ideal> {
        let count = gone.len();
        let place = |at| gone.iter().position(|&own| own == at).unwrap_or(count + at);
        let shifted = generators.iter().map(|own| moved(own, self.variables + count, &place));
        self.lacking_first(&shifted.collect::<Outcome<Vec<_>>>()?, count)
    }

    /// The ideal without the solutions at which `divisor` vanishes, closed again.
    pub fn saturated(&self, ideal: &[Poly], divisor: &Poly) -> Outcome<Ideal> {
        let rest = self.algebra.remainders(ideal, std::slice::from_ref(divisor))?.remove(0);
        if rest.is_empty() {
            return Ok(self.whole());
        }
        let occurs = |at| ideal.iter().any(|element| element.degree_in(at) > 0);
        let shares_none =
            divisor.degrees().iter().enumerate().all(|(at, &own)| own == 0 || !occurs(at));
        // A leading monomial that shares no variable with those of the basis divides no zero.
        let lead = rest.slice(0..1).degrees();
        let is_apart = |own: &Poly| {
            own.slice(0..1).degrees().iter().zip(&lead).all(|(a, b)| *a == 0 || *b == 0)
        };
        if shares_none || ideal.iter().all(is_apart) {
            return Ok(ideal.to_vec());
        }
        let simpler = if rest.len() < divisor.len() { &rest } else { divisor };
        self.lacking_first(&self.algebra.with_inverse(ideal, simpler)?, 1)
    }

    /// Over Q and without a proof at stake, whether saturating by `divisor` changes nothing modulo a prime.
    pub(crate) fn seems_regular(&self, ideal: &[Poly], divisor: &Poly) -> Outcome<bool> {
        let (algebra, context) = (self.algebra, self.algebra.context);
        if algebra.prime().is_some() || algebra.certify || algebra.status() == Status::Proved {
            return Ok(false);
        }
        let numbers = ideal.iter().chain([divisor]).map(|own| &own.coefficients()[0]);
        let field =
            &Coefficients::new(&Primes::new(context.random(0)).avoiding(numbers).draw().into());
        let algebra = &algebra.guessing().over(field);
        let image = |own: &Poly| algebra.normalized(algebra.reduced(own.clone()));
        let images = Vec::from_iter(ideal.iter().map(image));
        Ok(Ideals { algebra, ..*self }.saturated(&images, &image(divisor))? == images)
    }

    /// [`Self::saturated`] by the product of `divisors`.
    pub fn saturated_by_each(&self, ideal: &[Poly], divisors: &[Poly]) -> Outcome<Ideal> {
        divisors.iter().try_fold(ideal.to_vec(), |ideal, divisor| self.saturated(&ideal, divisor))
    }

    /// The ideal without the solutions at which all `generators` vanish, closed again.
    pub fn saturation(&self, ideal: &[Poly], generators: &[Poly]) -> Outcome<Ideal> {
        let mut result = self.whole();
        for generator in generators {
            if result != ideal {
                result = self.intersection(&result, &self.saturated(ideal, generator)?)?;
            }
        }
        Ok(result)
    }

    /// The intersection.
    pub fn intersection(&self, left: &[Poly], right: &[Poly]) -> Outcome<Ideal> {
        let (algebra, variables) = (self.algebra, self.variables + 1);
        for (small, large) in [(left, right), (right, left)] {
            if algebra.contains(large, small)? {
                return Ok(small.to_vec());
            }
        }
        let switch = algebra.monomial(variables, 0, 1)?;
        let opposite = algebra.subtract(&switch, &algebra.constant(variables, 1));
        let sides =
            left.iter().map(|own| (own, &switch)).chain(right.iter().map(|own| (own, &opposite)));
        let products =
            sides.map(|(own, by)| algebra.multiply(&moved(own, variables, &|at| at + 1)?, by));
        self.lacking_first(&products.collect::<Outcome<Vec<_>>>()?, 1)
    }

    /// The intersection of any number.
    pub fn intersection_of(&self, ideals: &[Ideal]) -> Outcome<Ideal> {
        match ideals {
            [] => Ok(self.whole()),
            [only] => Ok(only.clone()),
            _ => {
                let (left, right) = ideals.split_at(ideals.len() / 2);
                self.intersection(&self.intersection_of(left)?, &self.intersection_of(right)?)
            }
        }
    }

    /// The polynomials whose products with all `generators` lie in the ideal.
    pub fn quotient(&self, ideal: &[Poly], generators: &[Poly]) -> Outcome<Ideal> {
        let (algebra, mut result) = (self.algebra, self.whole());
        let mut rests = algebra.remainders(ideal, generators)?;
        rests.arrange_by_key(|rest| (rest.degree(), rest.len()));
        for rest in rests.into_iter().filter(|rest| !rest.is_empty()) {
            let rest = algebra.normalized(rest);
            let products = result
                .iter()
                .map(|own| algebra.multiply(own, &rest))
                .collect::<Outcome<Vec<_>>>()?;
            if algebra.contains(ideal, &products)? {
                continue;
            }
            let common = self.intersection(&self.of(&products)?, ideal)?;
            result = self.of(&common
                .iter()
                .map(|own| algebra.quotient(own, &rest))
                .collect::<Outcome<Vec<_>>>()?)?;
        }
        Ok(result)
    }

    /// A key that orders ideals in the same way on every run.
    pub(crate) fn key(&self, ideal: &[Poly]) -> impl Ord + use<> {
        let terms = |own: &Poly| {
            let term = |(monomial, value): (_, &eliminant_arith::Integer)| {
                (std::cmp::Reverse(own.layout().exponents(monomial)), value.clone())
            };
            Vec::from_iter(own.terms().map(term))
        };
        Vec::from_iter(ideal.iter().map(terms))
    }
}
