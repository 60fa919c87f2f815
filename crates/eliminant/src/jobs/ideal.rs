//! Operations on ideals, and their components.

use eliminant_ideals::{Chart, Ideals, is_whole};
use eliminant_parametric::{Algebra, Outcome, Poly};

use crate::values::algebra::{exported, imported, with_algebra};
use crate::values::polynomial::require_ring;
use crate::{
    Basis, Context, Error, Fraction, Order, Parametric, Polynomial, Ring, Size, Solution, Status,
    System,
};

type Work<'a, T> = &'a (dyn Fn(Ideals, &[Poly]) -> Result<T, Error> + Sync);
type Operation = fn(Ideals, &[Poly], &[Poly]) -> Outcome<Vec<Poly>>;

/// The ideal that a system generates.
///
/// ```
/// use eliminant::{Context, Ideal};
///
/// let found = Ideal::new(&"x*z, y*z".parse()?).decompose(&Context::new())?;
/// assert_eq!(found.components[0].basis[0].to_string(), "z");
/// assert_eq!(found.components[1].size.dimension(), Some(1));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ideal {
    system: System,
    certify: bool,
}

/// A part of the solutions that is irreducible over the field of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Component {
    /// The reduced grevlex basis of its prime ideal.
    pub basis: Vec<Polynomial>,
    /// Its dimension and degree.
    pub size: Size,
    /// From [`Ideal::decompose_primary`], the basis of a primary ideal for that prime.
    pub primary: Option<Vec<Polynomial>>,
    /// Whether it lies inside another component.
    pub is_embedded: bool,
    /// From [`crate::Solve::describe`], if all other variables are fractions in some free ones: the
    /// name and the value of each other. They give almost all points of the component.
    pub formulas: Option<Vec<(String, Fraction)>>,
    /// From [`crate::Solve::describe`] over Q, the points of a component of dimension zero.
    pub points: Vec<Solution>,
}

/// The components of an ideal, by falling dimension and with embedded ones last.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// There are none if there is no solution.
    pub components: Vec<Component>,
    /// How far this can be trusted.
    pub status: Status,
}

/// Whether a polynomial vanishes at all solutions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vanishing {
    /// The answer; with parameters, for almost all their values.
    pub holds: bool,
    /// If it holds, then at all values at which none of these irreducible polynomials vanishes.
    pub unless: Vec<Polynomial>,
    /// Whether it holds just because there is no solution.
    pub is_vacuous: bool,
    /// How far this can be trusted.
    pub status: Status,
}

impl Component {
    pub(crate) fn of(ideals: Ideals, ring: &Ring, prime: Vec<Poly>) -> Result<Self, Error> {
        let size = Size::of(ideals.algebra.size(&prime, ideals.variables)?);
        Ok(Self {
            basis: exported(ring, prime),
            size,
            primary: None,
            is_embedded: false,
            formulas: None,
            points: Vec::new(),
        })
    }

    /// The formulas of a prime, if a choice of free variables is found that leaves one solution.
    pub(crate) fn formulas(
        ideals: Ideals,
        ring: &Ring,
        prime: &[Poly],
    ) -> Result<Option<Vec<(String, Fraction)>>, Error> {
        let Some((chart, 1)) = Chart::simplest(ideals, prime, None)? else { return Ok(None) };
        let (algebra, mut found) = (ideals.algebra, Vec::new());
        let basis = chart.outward(&chart.space.basis(algebra, &chart.inward(prime)?, 0)?)?;
        for (element, &variable) in basis.iter().rev().zip(&chart.sequence) {
            let rest = element.substitute(variable, &0.into(), &eliminant_arith::Integers);
            let value = Fraction::of(
                algebra,
                ring,
                &[algebra.scaled(&rest, -1), element.leading_in(variable)],
                true,
            )?;
            found.push((ring.variables()[variable].clone(), value));
        }
        Ok(Some(found))
    }
}

impl Ideal {
    /// The ideal of these polynomials, over Q or a prime field.
    pub fn new(system: &System) -> Self {
        Self { system: system.clone(), certify: false }
    }

    /// Asks for [`Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    fn run<T: Send>(&self, context: &Context, work: Work<T>) -> Result<T, Error> {
        with_algebra(&self.system, self.certify, context, &|algebra, inputs| {
            let ideals = Ideals { algebra, variables: self.system.ring().variables().len() };
            work(ideals, inputs)
        })
    }

    /// The basis that `work` makes of this ideal and the generators of `other`.
    fn with(&self, other: &System, context: &Context, work: Operation) -> Result<Basis, Error> {
        other.polynomials().iter().try_for_each(|own| require_ring(self.system.ring(), own))?;
        self.run(context, &|ideals, ideal| {
            let result = work(ideals, ideal, &imported(other)?)?;
            Basis::of_elements(self.system.ring(), result, ideals.algebra.status())
        })
    }

    /// The ideal without the solutions at which all of `by` vanish: the polynomials whose products
    /// with some power of each of them lie in it.
    pub fn saturate(&self, by: &System, context: &Context) -> Result<Basis, Error> {
        self.with(by, context, |ideals, ideal, by| ideals.saturation(&ideals.of(ideal)?, by))
    }

    /// The polynomials whose products with each of `by` lie in the ideal.
    pub fn quotient(&self, by: &System, context: &Context) -> Result<Basis, Error> {
        self.with(by, context, |ideals, ideal, by| ideals.quotient(&ideals.of(ideal)?, by))
    }

    /// The intersection with the ideal of `other`, whose solutions are those of either.
    pub fn intersect(&self, other: &System, context: &Context) -> Result<Basis, Error> {
        self.with(other, context, |ideals, ideal, other| {
            ideals.intersection(&ideals.of(ideal)?, &ideals.of(other)?)
        })
    }

    /// All polynomials that vanish on the solutions.
    pub fn radical(&self, context: &Context) -> Result<Basis, Error> {
        self.with(&self.system, context, |ideals, ideal, _| ideals.radical(ideal))
    }

    /// The minimal primes.
    pub fn decompose(&self, context: &Context) -> Result<Decomposition, Error> {
        self.run(context, &|ideals, ideal| {
            let components = ideals
                .primes(ideal)?
                .into_iter()
                .map(|prime| Component::of(ideals, self.system.ring(), prime));
            Ok(Decomposition {
                components: components.collect::<Result<_, _>>()?,
                status: ideals.algebra.status(),
            })
        })
    }

    /// A shortest primary decomposition.
    pub fn decompose_primary(&self, context: &Context) -> Result<Decomposition, Error> {
        let ring = self.system.ring();
        self.run(context, &|ideals, ideal| {
            let component = |own: eliminant_ideals::Primary| {
                let (primary, is_embedded) = (Some(exported(ring, own.primary)), own.is_embedded);
                Ok(Component { primary, is_embedded, ..Component::of(ideals, ring, own.prime)? })
            };
            let components = ideals.primary(ideal)?.into_iter().map(component);
            Ok(Decomposition {
                components: components.collect::<Result<_, Error>>()?,
                status: ideals.algebra.status(),
            })
        })
    }

    /// Whether a polynomial vanishes at all complex solutions, and so lies in the radical.
    pub fn vanishes(&self, polynomial: &Polynomial, context: &Context) -> Result<Vanishing, Error> {
        let target = &imported(&System::new(self.system.ring(), [polynomial.clone()])?)?[0];
        self.run(context, &|ideals, ideal| {
            let ideal = &ideals.of(ideal)?;
            let holds = ideals.algebra.vanishes_on(target, ideal)?;
            Ok(Vanishing {
                holds,
                unless: Vec::new(),
                is_vacuous: is_whole(ideal),
                status: ideals.algebra.status(),
            })
        })
    }
}

impl Parametric {
    /// Whether a polynomial vanishes at all solutions for almost all values, and which may be exceptions.
    pub fn vanishes(&self, polynomial: &Polynomial, context: &Context) -> Result<Vanishing, Error> {
        let (ring, space) = (self.ring(), self.space(&Order::GREVLEX)?);
        let target = &polynomial.embedded(ring, &Order::GREVLEX)?.integral();
        let exceptions = |algebra: &Algebra, inputs: &[Poly]| {
            let ideals = Ideals { algebra, variables: space.variables + 1 };
            let (inverted, mut unless) = (algebra.with_inverse(inputs, target)?, None);
            let wider = eliminant_parametric::Space::new(space.unknowns + 1, ideals.variables);
            // Where it fails for almost all values, one point shows that, and no elimination is needed.
            if wider.size(algebra, &inverted)?.0.dimension.is_none() {
                let image = ideals.eliminated(&inverted, &Vec::from_iter(0..wider.unknowns))?;
                let lists = image
                    .iter()
                    .map(|own| algebra.distinct_factors([own]))
                    .collect::<Result<Vec<_>, _>>()?;
                unless =
                    lists.into_iter().min_by_key(|own| own.iter().map(Poly::degree).sum::<u64>());
            }
            let lowered =
                |own: &Poly| eliminant_parametric::moved(own, space.variables, &|at| at - 1);
            Ok(Vanishing {
                holds: unless.is_some(),
                unless: exported(
                    ring,
                    unless.iter().flatten().map(lowered).collect::<Result<_, _>>()?,
                ),
                is_vacuous: space.size(algebra, inputs)?.0.dimension.is_none(),
                status: algebra.status(),
            })
        };
        self.run(context, &exceptions)
    }
}
