//! Systems with parameters.

use eliminant_parametric::{self as parametric, Poly, Space, moved};
use eliminant_poly::{BlockOrder, Layout};

use crate::jobs::groebner::options_for;
use crate::values::algebra::{Work, exported, with_algebra};
use crate::{Context, Error, Fraction, Model, Order, Polynomial, Ring, Size, Status, System};

/// A system some of whose variables are parameters.
///
/// Results are in a ring with the unknowns first. Except for [`Self::cases`], they hold for almost
/// all values of the parameters.
///
/// ```
/// use eliminant::{Context, Parametric};
///
/// let system = Parametric::new(&"a*x + y = 1, x = b*y".parse()?, &["a", "b"])?;
/// let found = system.solve(&Context::new())?;
/// assert_eq!(found.parts[0].values[0].to_string(), "b/(a*b+1)");
/// assert_eq!(found.assumes[0].to_string(), "a*b+1");
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parametric {
    pub(crate) model: Model,
    pub(crate) certify: bool,
}

/// The reduced basis over the fractions in the parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenericBasis {
    /// The ring, with the unknowns that remain and then the parameters.
    pub ring: Ring,
    /// The elements, each cleared of denominators and primitive.
    pub polynomials: Vec<Polynomial>,
    /// The dimension and degree for almost all values.
    pub size: Size,
    /// The irreducible polynomials that were divided by. Other values may be special too.
    pub assumes: Vec<Polynomial>,
    /// How far this can be trusted.
    pub status: Status,
}

/// A normal form over the fractions in the parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GenericRemainder {
    /// The normal form times the denominator.
    pub numerator: Polynomial,
    /// A polynomial in the parameters.
    pub denominator: Polynomial,
    /// As in [`GenericBasis`].
    pub assumes: Vec<Polynomial>,
    /// How far this can be trusted.
    pub status: Status,
}

/// Values of the parameters, and what holds at each of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// All of these vanish.
    pub zero: Vec<Polynomial>,
    /// One of these does not.
    pub nonzero: Vec<Fraction>,
    /// A Gröbner basis, none of whose leading coefficients vanishes.
    pub basis: Vec<Polynomial>,
    /// The dimension and, in a graded order, the degree.
    pub size: Size,
    /// If there is one solution and it is simple, the value of each unknown.
    pub values: Vec<Fraction>,
}

/// Disjoint cases that cover all values of the parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cases {
    /// The first holds for almost all values. None is empty over the algebraic closure.
    pub cases: Vec<Case>,
    /// How far this can be trusted.
    pub status: Status,
}

impl Parametric {
    /// The system with these parameters. The other variables are its unknowns.
    pub fn new(system: &System, parameters: &[impl AsRef<str>]) -> Result<Self, Error> {
        Ok(Self::of_model(Model::from(system.clone()).with_parameters(parameters)?))
    }

    /// The system with these unknowns, from the greatest down. The other variables are parameters.
    pub fn solving_for(system: &System, unknowns: &[impl AsRef<str>]) -> Result<Self, Error> {
        Ok(Self::of_model(Model::from(system.clone()).solving_for(unknowns)?))
    }

    /// A model with the parameters that it has been given. Unless it is a system, only
    /// [`Self::solve`] and [`Self::classify`] take it.
    pub fn of_model(model: Model) -> Self {
        Self { model, certify: false }
    }

    /// Asks for [`Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// The ring of the results.
    pub fn ring(&self) -> &Ring {
        self.model.ring()
    }

    /// The names of the unknowns.
    pub fn unknowns(&self) -> &[String] {
        self.model.unknowns()
    }

    /// The names of the parameters.
    pub fn parameters(&self) -> &[String] {
        self.model.parameters()
    }

    pub(crate) fn space(&self, order: &Order) -> Result<Space, Error> {
        if self.model.as_system().is_none() {
            return Err(Error::Invalid(
                "bases and cases need polynomial equations alone".to_owned(),
            ));
        }
        options_for(&self.ring().with_variables(0..self.unknowns().len()), order)?;
        Ok(Space {
            order: order.clone(),
            ..Space::new(self.unknowns().len(), self.ring().variables().len())
        })
    }

    pub(crate) fn run<T: Send>(&self, context: &Context, work: Work<T>) -> Result<T, Error> {
        with_algebra(&self.model.system, self.certify, context, work)
    }

    /// The reduced basis in an order of the unknowns.
    pub fn groebner(&self, order: &Order, context: &Context) -> Result<GenericBasis, Error> {
        let space = &self.space(order)?;
        self.run(context, &|algebra, inputs| {
            let basis = space.basis(algebra, inputs, 0)?;
            let size = match order.is_graded(self.unknowns().len()) {
                true => space.size_for(algebra, space.leads(&basis)?)?.0,
                false => space.size(algebra, inputs)?.0,
            };
            Ok(GenericBasis {
                ring: self.ring().clone(),
                assumes: exported(self.ring(), space.divisors(algebra, inputs, &basis)?),
                polynomials: in_space(self.ring(), space, &basis)?,
                size: Size::of(size),
                status: algebra.status(),
            })
        })
    }

    /// The reduced grevlex basis of the consequences that lack some unknowns.
    pub fn eliminate(
        &self,
        names: &[impl AsRef<str>],
        context: &Context,
    ) -> Result<GenericBasis, Error> {
        let mut gone = names
            .iter()
            .map(|name| self.ring().index_of(name.as_ref()))
            .collect::<Result<Vec<_>, _>>()?;
        gone.sort_unstable();
        gone.dedup();
        if let Some(&place) = gone.last().filter(|&&place| place >= self.unknowns().len()) {
            let name = &self.ring().variables()[place];
            return Err(Error::Invalid(format!(
                "`{name}` is a parameter, and cannot be eliminated"
            )));
        }
        let (count, variables) = (gone.len(), self.ring().variables().len());
        let kept = (0..self.unknowns().len()).filter(|at| !gone.contains(at));
        let first = Self {
            model: self.model.arranged(
                gone.iter().copied().chain(kept).collect(),
                (self.unknowns().len()..variables).collect(),
            )?,
            ..*self
        };
        let order = Order::blocks(
            (0 < count && count < self.unknowns().len()).then_some((BlockOrder::Grevlex, count)),
            BlockOrder::Grevlex,
        );
        let (space, ring) = (&first.space(&order)?, first.ring().with_variables(count..variables));
        let rest = &Space::new(self.unknowns().len() - count, variables - count);
        first.run(context, &|algebra, inputs| {
            let lowered = |list: Vec<Poly>| {
                list.iter()
                    .map(|own| moved(own, rest.variables, &|at| at - count))
                    .collect::<Result<Vec<_>, _>>()
            };
            let basis = space.basis(algebra, inputs, count)?;
            let (assumes, basis) =
                (lowered(space.divisors(algebra, inputs, &basis)?)?, lowered(basis)?);
            Ok(GenericBasis {
                assumes: exported(&ring, assumes),
                polynomials: in_space(&ring, rest, &basis)?,
                size: Size::of(rest.size_for(algebra, rest.leads(&basis)?)?.0),
                ring: ring.clone(),
                status: algebra.status(),
            })
        })
    }

    /// The normal form of a polynomial in the variables of the system.
    pub fn reduce(
        &self,
        polynomial: &Polynomial,
        order: &Order,
        context: &Context,
    ) -> Result<GenericRemainder, Error> {
        let (ring, space) = (self.ring(), &self.space(order)?);
        let target = polynomial.embedded(ring, &Order::GREVLEX)?;
        let (target, scale) = match ring.modulus() {
            Some(_) => (target.integral(), 1u32.into()),
            None => target.rational().clear_denominators(),
        };
        self.run(context, &|algebra, inputs| {
            let basis = space.basis(algebra, inputs, 0)?;
            let [above, below] =
                space.remainders(algebra, &basis, std::slice::from_ref(&target))?.remove(0);
            let [above, below] =
                algebra.cancelled([above, algebra.scaled(&below, scale.clone())])?;
            Ok(GenericRemainder {
                numerator: in_space(ring, space, &[above])?.remove(0),
                denominator: ring.image_of(below),
                assumes: exported(ring, space.divisors(algebra, inputs, &basis)?),
                status: algebra.status(),
            })
        })
    }

    /// A basis in an order of the unknowns for every value of the parameters.
    pub fn cases(&self, order: &Order, context: &Context) -> Result<Cases, Error> {
        let (ring, space) = (self.ring(), &self.space(order)?);
        self.run(context, &|algebra, inputs| {
            let one = algebra.constant(space.variables, 1);
            let case = |own: parametric::Case| {
                let (size, _) = space.size_for(algebra, space.leads(&own.basis)?)?;
                let some_of =
                    if own.some_of.is_empty() { std::slice::from_ref(&one) } else { &own.some_of };
                let condition = |extra: &Poly| {
                    let factors =
                        own.none_of.iter().cloned().chain(algebra.distinct_factors([extra])?);
                    Ok(Fraction {
                        unit: 1.into(),
                        factors: factors.map(|factor| (ring.image_of(factor), 1)).collect(),
                    })
                };
                let value = |element: &Poly| {
                    let mut terms = space.terms(element)?.into_iter().map(|term| term.1);
                    let [lead, rest] =
                        [(); 2].map(|()| terms.next().unwrap_or_else(|| one.slice(0..0)));
                    Fraction::of(algebra, ring, &[algebra.scaled(&rest, -1), lead], true)
                };
                let is_single = size.dimension == Some(0) && size.degree == 1u32;
                Ok(Case {
                    nonzero: some_of.iter().map(condition).collect::<Result<_, Error>>()?,
                    values: own
                        .basis
                        .iter()
                        .rev()
                        .filter(|_| is_single)
                        .map(value)
                        .collect::<Result<_, _>>()?,
                    basis: in_space(ring, space, &own.basis)?,
                    zero: exported(ring, own.zero),
                    size: Size::of(size),
                })
            };
            let cases = parametric::cases(algebra, inputs, space)?.into_iter().map(case);
            Ok(Cases { cases: cases.collect::<Result<_, Error>>()?, status: algebra.status() })
        })
    }
}

/// The polynomials with their terms in the order of the unknowns.
fn in_space(ring: &Ring, space: &Space, polynomials: &[Poly]) -> Result<Vec<Polynomial>, Error> {
    let layout = &Layout::new(space.variables, &space.block_order());
    polynomials.iter().map(|own| Ok(ring.image_of(own.in_layout(layout)?))).collect()
}
