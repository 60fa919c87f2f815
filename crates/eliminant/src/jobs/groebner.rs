//! Gröbner bases, and what they answer.

use std::fmt;

use eliminant_arith::big::traits::One;
use eliminant_arith::{Integers, Natural, by_field};
use eliminant_elimination::{Ground, Journal, prs};
use eliminant_groebner::{Bases, Options, cofactors, rational};

use crate::values::exact::{Exact, exactly};
use crate::values::extension::{Extension, flat_system};
use crate::values::polynomial::{Stored, bound, require_ring, sparse_in};
use crate::{Context, Error, Method, Number, Numeric, Order, Polynomial, Ring, Status, System};

/// A request for a reduced Gröbner basis.
#[derive(Clone, Debug, Default)]
pub struct Groebner {
    options: Options,
    method: Method,
    numeric: Numeric,
}

impl Groebner {
    /// Asks for the grevlex basis, by the fastest method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the monomial order.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { options: Options { order, ..self.options }, ..self }
    }

    /// Sets the method. The basis does not depend on it.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Fixes the digits of [`Method::Numeric`]. With too few, the work ends in [`crate::Stop::GaveUp`].
    #[must_use]
    pub fn precision(self, digits: u32) -> Self {
        Self { numeric: self.numeric.precision(digits), ..self }
    }

    /// Asks for [`Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { options: Options { certify, ..self.options }, ..self }
    }

    /// Computes the basis of the ideal that `system` generates.
    pub fn run(&self, system: &System, context: &Context) -> Result<Basis, Error> {
        let (ring, inputs) = (system.ring(), system.polynomials());
        let context = &bound(context, inputs);
        let method = match self.method.of_engine()? {
            eliminant_elimination::Method::Basis(method) => method,
            eliminant_elimination::Method::Auto | eliminant_elimination::Method::Prs => {
                eliminant_groebner::Method::Auto
            }
            _ => return Err(Error::Invalid(format!("the method {} only eliminates", self.method))),
        };
        let (order, certify) = (&self.options.order, self.options.certify);
        let options = Options { method, certify, ..options_for(ring, order)? };
        if ring.extension().is_some() {
            let flat = self
                .clone()
                .order(ring.flat_order(order))
                .run(&flat_system(ring, inputs)?, context)?;
            return flat.gathered(ring, system, order);
        }
        if self.method == Method::Numeric {
            let (engine, inputs) =
                (self.numeric.engine(ring, context)?, Integers.import_all(system)?);
            return Ok(Basis::new(system, order, context.run(|| engine.basis(&inputs, &options))?));
        }
        self.numeric.require_unused()?;
        if self.method == Method::Prs {
            return exactly!(ring, context, |domain| {
                let mut journal = Journal::new(ring.variables());
                let basis = prs::basis(
                    domain,
                    &domain.import_all(system)?,
                    &options,
                    &mut journal,
                    context,
                )?;
                Ok(Basis {
                    order: order.clone(),
                    ..Basis::exported(domain, ring, system, basis, journal)
                })
            });
        }
        exactly!(ring, context, |domain| {
            let basis =
                domain.basis_with_quick_proof(&domain.import_all(system)?, &options, context)?;
            Ok(Basis::new(system, order, basis))
        })
    }
}

pub(crate) fn options_for(ring: &Ring, order: &Order) -> Result<Options, Error> {
    let variables = ring.variables().len();
    if !order.fits(variables) {
        return Err(Error::Invalid(format!(
            "the blocks of the order {order} do not fit {variables} variables"
        )));
    }
    Ok(Options { variables, order: order.clone(), ..Options::default() })
}

/// A reduced Gröbner basis.
#[derive(Clone, Debug)]
pub struct Basis {
    ring: Ring,
    steps: Vec<Step>,
    /// The inputs, whose ring has further variables after an elimination.
    system: System,
    order: Order,
    polynomials: Vec<Polynomial>,
    /// The engine's result, less its elements.
    summary: eliminant_groebner::Basis<()>,
}

impl Basis {
    /// The grevlex basis with these elements, which are also its inputs.
    pub(crate) fn of_elements(
        ring: &Ring,
        elements: Vec<eliminant_parametric::Poly>,
        status: Status,
    ) -> Result<Self, Error> {
        let (elements, summary) =
            eliminant_groebner::Basis::graded(elements, ring.variables().len(), status).split();
        let polynomials = crate::values::algebra::exported(ring, elements);
        let system = System::new(ring, polynomials.clone())?;
        Ok(Self {
            ring: ring.clone(),
            steps: Vec::new(),
            system,
            order: Order::GREVLEX,
            polynomials,
            summary,
        })
    }

    fn new<C: Stored>(system: &System, order: &Order, basis: eliminant_groebner::Basis<C>) -> Self {
        let (elements, summary) = basis.split();
        let polynomials = system.ring().wrap_all(elements);
        Self {
            ring: system.ring().clone(),
            steps: Vec::new(),
            system: system.clone(),
            order: order.clone(),
            polynomials,
            summary,
        }
    }

    /// A grevlex basis in `ring` that comes from `system`, in whose ring the journal is.
    pub(crate) fn exported<D: Exact>(
        domain: &D,
        ring: &Ring,
        system: &System,
        basis: eliminant_groebner::Basis<D::Element>,
        journal: Journal<D::Element>,
    ) -> Self {
        let (elements, summary) = basis.split();
        let polynomials =
            elements.into_iter().map(|terms| domain.export(ring, terms, &Natural::ONE)).collect();
        let steps = journal.steps.into_iter().map(|step| Step {
            text: step.text,
            polynomial: step
                .polynomial
                .map(|terms| domain.export(system.ring(), terms, &Natural::ONE)),
        });
        Self {
            ring: ring.clone(),
            steps: steps.collect(),
            system: system.clone(),
            order: Order::GREVLEX,
            polynomials,
            summary,
        }
    }

    /// The basis in `ring` that this one, of its flat ring and in the flat form of `order`, stands
    /// for. The minimal polynomial becomes zero, and no other element leads with the generator.
    pub(crate) fn gathered(
        self,
        ring: &Ring,
        system: &System,
        order: &Order,
    ) -> Result<Self, Error> {
        let elements = self.polynomials.iter().map(|element| ring.gathered(element, order));
        let mut polynomials = elements.collect::<Result<Vec<_>, _>>()?;
        polynomials.retain(|element| !element.is_zero());
        Ok(Self {
            ring: ring.clone(),
            system: system.clone(),
            order: order.clone(),
            polynomials,
            ..self
        })
    }

    /// These steps come before its own.
    pub(crate) fn after(self, earlier: &Self) -> Self {
        let mut summary = self.summary;
        summary.status = summary.status.and(earlier.status());
        Self { steps: [&earlier.steps[..], &self.steps].concat(), summary, ..self }
    }

    /// The ring of the elements.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The stages of an elimination or of [`Method::Prs`], for people to read.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The elements, by ascending leading monomial: monic modulo a prime, and over Q with coprime
    /// integer coefficients, the leading one positive; over a number field that one is rational. The zero ideal has none.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// The monomial order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// How far the basis, and all that is derived from it, can be trusted.
    pub fn status(&self) -> Status {
        self.summary.status
    }

    /// The dimension and degree of the set of solutions, over the algebraic closure.
    pub fn size(&self, context: &Context) -> Result<Size, Error> {
        let mut size = context.run(|| self.summary.size(context))?;
        // The flat ring has a copy of the solutions for each conjugate of the generator.
        size.degree /= Natural::from(self.ring.adjoined().map_or(1, Extension::degree));
        Ok(Size::of(size))
    }

    /// The normal form of `polynomial`, which is zero exactly if it lies in the ideal.
    pub fn reduce(&self, polynomial: &Polynomial, context: &Context) -> Result<Polynomial, Error> {
        require_ring(&self.ring, polynomial)?;
        normal_form(&self.polynomials, &self.order, polynomial, context)
    }

    /// A row for each element, with an entry for each input: the element is the sum of the
    /// entries times the inputs. The sums are checked by expanding them. The entries are in the ring
    /// of the inputs; an implicit form counts as its own input.
    pub fn cofactors(&self, context: &Context) -> Result<Vec<Vec<Polynomial>>, Error> {
        self.express(&self.polynomials, context)
    }

    /// One row as in [`Self::cofactors`], for `polynomial` less its normal form.
    pub fn cofactors_of(
        &self,
        polynomial: &Polynomial,
        context: &Context,
    ) -> Result<Vec<Polynomial>, Error> {
        let member = polynomial.subtract(&self.reduce(polynomial, context)?, context)?;
        Ok(self.express(&[member], context)?.remove(0))
    }

    fn express(
        &self,
        members: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Vec<Polynomial>>, Error> {
        let (ring, inputs) = (self.system.ring(), self.system.polynomials());
        let members = members.iter().map(|member| member.embedded(ring, &self.order));
        combinations(ring, inputs, &members.collect::<Result<Vec<_>, _>>()?, &self.order, context)
    }
}

/// For each member, in `order`, its factors for the inputs.
fn combinations(
    ring: &Ring,
    inputs: &[Polynomial],
    members: &[Polynomial],
    order: &Order,
    context: &Context,
) -> Result<Vec<Vec<Polynomial>>, Error> {
    if ring.extension().is_some() {
        let (flat, members) =
            (flat_system(ring, inputs)?, Vec::from_iter(members.iter().map(Polynomial::flat)));
        let rows = combinations(
            flat.ring(),
            flat.polynomials(),
            &members,
            &ring.flat_order(order),
            context,
        )?;
        let gathered = |row: &Vec<Polynomial>| {
            row[..inputs.len()].iter().map(|entry| Ok(ring.gathered(entry, order)?)).collect()
        };
        return rows.iter().map(gathered).collect();
    }
    let context = &bound(context, inputs.iter().chain(members));
    let over_q = |list: &[Polynomial]| list.iter().map(Polynomial::rational).collect::<Vec<_>>();
    Ok(by_field!(
        ring.ground(),
        {
            let rows = rational::cofactors(&over_q(inputs), &over_q(members), context)?;
            rows.into_iter().map(|row| ring.wrap_all(row)).collect()
        },
        |field| {
            let rows =
                cofactors(field, &sparse_in(inputs, order)?, &sparse_in(members, order)?, context)?;
            rows.into_iter().map(|row| ring.wrap_all(row)).collect()
        }
    ))
}

/// The normal form of `polynomial` by the elements of a [`Basis`] in `order`.
pub fn normal_form(
    basis: &[Polynomial],
    order: &Order,
    polynomial: &Polynomial,
    context: &Context,
) -> Result<Polynomial, Error> {
    let (ring, target) = (polynomial.ring(), [polynomial.in_order(order)?]);
    basis.iter().try_for_each(|element| require_ring(ring, element))?;
    if ring.extension().is_some() {
        let (basis, flat_order) = (flat_system(ring, basis)?, ring.flat_order(order));
        let flat = normal_form(basis.polynomials(), &flat_order, &polynomial.flat(), context)?;
        return Ok(ring.gathered(&flat, order)?);
    }
    Ok(by_field!(
        ring.ground(),
        {
            let basis = basis.iter().map(|element| Ok(element.in_order(order)?.integral()));
            let basis = basis.collect::<Result<Vec<_>, Error>>()?;
            ring.wrap(rational::normal_forms(&basis, &[target[0].rational()], context)?.remove(0))
        },
        |field| {
            let (basis, target) = (sparse_in(basis, order)?, sparse_in(&target, order)?);
            ring.wrap(field.remainders(&basis, &target, context)?.remove(0))
        }
    ))
}

/// A stage of a computation. Its wording may change between releases.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// What happened.
    pub text: String,
    /// The polynomial that it found or removed.
    pub polynomial: Option<Polynomial>,
}

impl fmt::Display for Step {
    /// A long polynomial shows only its size.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_TERMS: usize = 24;
        match &self.polynomial {
            None => formatter.write_str(&self.text),
            Some(short) if short.term_count() <= MOST_TERMS => {
                write!(formatter, "{}: {short}", self.text)
            }
            Some(long) => write!(formatter, "{}: {} terms", self.text, long.term_count()),
        }
    }
}

/// The size of a set of solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    dimension: Option<usize>,
    degree: Number,
}

impl Size {
    pub(crate) fn of(size: eliminant_groebner::Size) -> Self {
        Self { dimension: size.dimension, degree: Number(size.degree.into()) }
    }

    /// The dimension; `None` if there is no solution.
    pub fn dimension(&self) -> Option<usize> {
        self.dimension
    }

    /// The number of solutions with multiplicity. In positive dimension, it is their number on a
    /// generic affine space of complementary dimension.
    pub fn degree(&self) -> &Number {
        &self.degree
    }
}
