//! Removing variables from a system, and parameters from a curve or a surface.

use eliminant_arith::Natural;
use eliminant_arith::big::traits::One;
use eliminant_elimination::{Journal, Request};
use eliminant_euclid::Of;

use crate::values::exact::{Exact, exactly, times};
use crate::values::extension::flat_system;
use crate::values::polynomial::bound;
use crate::{
    Basis, Context, Error, Groebner, Method, Numeric, Order, Parametrization, Ring, System,
};

/// A request for an elimination ideal: all consequences of a system that lack some variables.
#[derive(Clone, Debug, Default)]
pub struct Eliminate {
    method: Method,
    certify: bool,
    numeric: Numeric,
}

impl Eliminate {
    /// Asks for the fastest method.
    pub fn new() -> Self {
        Self::default()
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

    /// Asks for [`crate::Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// The reduced grevlex basis of the ideal, in a ring without the named variables.
    pub fn run(
        &self,
        system: &System,
        variables: &[impl AsRef<str>],
        context: &Context,
    ) -> Result<Basis, Error> {
        let ring = system.ring();
        let context = &bound(context, system.polynomials());
        let gone = variables
            .iter()
            .map(|name| ring.index_of(name.as_ref()))
            .collect::<Result<Vec<_>, _>>()?;
        let smaller = ring.with_variables(
            (0..ring.variables().len()).filter(|variable| !gone.contains(variable)),
        );
        if ring.extension().is_some() {
            if matches!(self.method, Method::Resultant | Method::Interpolation) {
                return Err(Error::Invalid(format!(
                    "the method {} does not work over an extension",
                    self.method
                )));
            }
            let flat = self.run(&flat_system(ring, system.polynomials())?, variables, context)?;
            let request = Groebner::new().order(smaller.flat_order(&Order::GREVLEX));
            let request = request.certify(self.certify);
            let ordered =
                request.run(&System::new(flat.ring(), flat.polynomials().to_vec())?, context)?;
            return ordered.after(&flat).gathered(&smaller, system, &Order::GREVLEX);
        }
        exactly!(ring, context, |domain| {
            let mut journal = Journal::new(ring.variables());
            let found = self.with_request(domain, ring, context, |request| {
                Ok(eliminant_elimination::eliminate(
                    domain,
                    &domain.import_all(system)?,
                    &gone,
                    request,
                    &mut journal,
                    context,
                )?)
            })?;
            Ok(Basis::exported(domain, &smaller, system, found, journal))
        })
    }

    /// The reduced grevlex basis of the relations among the coordinates. Its zeros are the least
    /// algebraic set that holds the curve or surface; each element is checked by substitution.
    pub fn implicitize(
        &self,
        parametrization: &Parametrization,
        context: &Context,
    ) -> Result<Basis, Error> {
        let Parametrization { parameters, coordinates, fractions, .. } = parametrization;
        let context = &bound(context, fractions.iter().flatten());
        exactly!(parameters, context, |domain| {
            let fractions = fractions.iter().map(|[above, below]| {
                let ((above, left), (below, right)) = (domain.import(above), domain.import(below));
                [
                    times(domain, above, &right).into_owned(),
                    times(domain, below, &left).into_owned(),
                ]
            });
            let mut journal =
                Journal::new(&[parameters.variables(), coordinates.variables()].concat());
            let found = self.with_request(domain, parameters, context, |request| {
                Ok(eliminant_elimination::implicitize(
                    domain,
                    &fractions.collect::<Vec<_>>(),
                    request,
                    &mut journal,
                    context,
                )?)
            })?;
            let system = System::new(
                coordinates,
                found
                    .elements
                    .iter()
                    .map(|element| domain.export(coordinates, element.clone(), &Natural::ONE)),
            )?;
            Ok(Basis::exported(domain, coordinates, &system, found, journal))
        })
    }

    fn with_request<D: Exact, T>(
        &self,
        domain: &D,
        ring: &Ring,
        context: &Context,
        work: impl FnOnce(Request<D>) -> Result<Option<T>, Error>,
    ) -> Result<T, Error> {
        let engine = match self.method {
            Method::Numeric => Some(self.numeric.engine(ring, context)?),
            _ => self.numeric.require_unused().map(|()| None)?,
        };
        let finder = engine.map(|engine| {
            // There is an engine only over Q, where the domain is Z.
            move |inputs: &[Of<D>], options: &_| {
                let whole =
                    |input: &Of<D>| input.map(|value| domain.lift(value).unwrap_or_default());
                let (elements, summary) =
                    engine.basis(&Vec::from_iter(inputs.iter().map(whole)), options)?.split();
                Ok(summary
                    .with_elements(elements.iter().map(|element| element.image(domain)).collect()))
            }
        });
        let finder = finder.as_ref().map(|finder| finder as _);
        work(Request { method: self.method.of_engine()?, certify: self.certify, finder })?
            .ok_or_else(|| self.unsuited())
    }

    fn unsuited(&self) -> Error {
        let needs = match self.method {
            Method::Resultant => {
                "one variable in two polynomials, with coprime leading coefficients and a square-free resultant"
            }
            _ if self.certify => "a parametrized hypersurface to give a proof",
            _ => {
                "one polynomial more than there are variables to eliminate, a result with one generator, and a field that is not small"
            }
        };
        Error::Invalid(format!("the method {} needs {needs}; `auto` takes any input", self.method))
    }
}
