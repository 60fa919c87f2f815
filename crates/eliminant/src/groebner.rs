//! Gröbner bases, and what they answer.

use eliminant_groebner::{Options, modular, rational};

use crate::polynomial::{Stored, require_ring, sparse_in};
use crate::ring::by_domain;
use crate::{Context, Error, Method, Number, Order, Polynomial, Status, System};

/// A request for a reduced Gröbner basis.
#[derive(Clone, Debug, Default)]
pub struct Groebner {
    options: Options,
}

impl Groebner {
    /// Asks for the grevlex basis, by the fastest method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the monomial order.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { options: Options { order, ..self.options } }
    }

    /// Sets the method. The basis does not depend on it.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { options: Options { method, ..self.options } }
    }

    /// Asks for [`Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { options: Options { certify, ..self.options } }
    }

    /// Computes the basis of the ideal that `system` generates.
    pub fn run(&self, system: &System, context: &Context) -> Result<Basis, Error> {
        let (ring, inputs) = (system.ring(), system.polynomials());
        let options = Options { variables: ring.variables().len(), ..self.options.clone() };
        let Options { order, variables, .. } = &options;
        if !order.fits(*variables) {
            return Err(Error::Invalid(format!(
                "the blocks of the order {order} do not fit {variables} variables"
            )));
        }
        Ok(by_domain!(
            ring,
            {
                let inputs: Vec<_> = inputs.iter().map(Polynomial::integral).collect();
                Basis::new(system, order, rational::basis(&inputs, &options, context)?)
            },
            field => {
                let inputs = sparse_in(inputs, &Order::GREVLEX)?;
                Basis::new(system, order, modular::basis(field, &inputs, &options, context)?)
            }
        ))
    }
}

/// A reduced Gröbner basis.
#[derive(Clone, Debug)]
pub struct Basis {
    system: System,
    order: Order,
    polynomials: Vec<Polynomial>,
    /// The engine's result, less its elements.
    summary: eliminant_groebner::Basis<()>,
}

impl Basis {
    fn new<C: Stored>(system: &System, order: &Order, basis: eliminant_groebner::Basis<C>) -> Self {
        let (elements, summary) = basis.split();
        let polynomials = system.ring().wrap_all(elements);
        Self { system: system.clone(), order: order.clone(), polynomials, summary }
    }

    /// The elements, by ascending leading monomial: monic modulo a prime, and over Q with coprime
    /// integer coefficients, the leading one positive. The zero ideal has none.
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
        let size = context.run(|| self.summary.size(context))?;
        Ok(Size { dimension: size.dimension, degree: Number(size.degree.into()) })
    }

    /// The normal form of `polynomial`, which is zero exactly if it lies in the ideal.
    pub fn reduce(&self, polynomial: &Polynomial, context: &Context) -> Result<Polynomial, Error> {
        let (ring, order) = (self.system.ring(), &self.order);
        require_ring(ring, polynomial)?;
        let target = [polynomial.in_order(order)?];
        Ok(by_domain!(
            ring,
            {
                let basis: Vec<_> = self.polynomials.iter().map(Polynomial::integral).collect();
                ring.wrap(rational::normal_forms(&basis, &[target[0].rational()], context)?.remove(0))
            },
            field => {
                let (basis, target) = (sparse_in(&self.polynomials, order)?, sparse_in(&target, order)?);
                ring.wrap(modular::normal_forms(field, &basis, &target, context)?.remove(0))
            }
        ))
    }

    /// A row for each element, with an entry for each input: the element is the sum of the
    /// entries times the inputs. The sums are checked by expanding them.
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
        Ok(self.express(&[member.in_order(&self.order)?], context)?.remove(0))
    }

    fn express(
        &self,
        members: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Vec<Polynomial>>, Error> {
        let (ring, inputs) = (self.system.ring(), self.system.polynomials());
        Ok(by_domain!(
            ring,
            {
                let over_q = |list: &[Polynomial]| list.iter().map(Polynomial::rational).collect::<Vec<_>>();
                let rows = rational::cofactors(&over_q(inputs), &over_q(members), context)?;
                rows.into_iter().map(|row| ring.wrap_all(row)).collect()
            },
            field => {
                let (inputs, members) = (sparse_in(inputs, &self.order)?, sparse_in(members, &self.order)?);
                let rows = modular::cofactors(field, &inputs, &members, context)?;
                rows.into_iter().map(|row| ring.wrap_all(row)).collect()
            }
        ))
    }
}

/// The size of a set of solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    dimension: Option<usize>,
    degree: Number,
}

impl Size {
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
