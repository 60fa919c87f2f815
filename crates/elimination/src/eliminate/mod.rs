//! The elimination ideal, and the choice of the way to it.

mod frame;
mod generic;
mod graph;
pub mod interpolate;
mod lines;
mod problem;
mod resultant;
mod slices;

use eliminant_arith::{Coefficients, Context, Event, Integers, Ring, Status, both, by_field};
use eliminant_groebner::{Basis, Error, Options, lacking_first};
use eliminant_poly::{BlockOrder, Of, Order};
use frame::Frame;
use graph::Graph;
use problem::Problem;
pub use slices::Slices;

use crate::journal::Journal;
use crate::prs;

/// How variables are eliminated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Whichever is expected to be fastest.
    Auto,
    /// A basis in a block order, with this change of order.
    Basis(eliminant_groebner::Method),
    /// Sasaki's remainder sequences, and then a basis.
    Prs,
    /// A resultant, for one variable and two polynomials.
    Resultant,
    /// Interpolation, for an ideal with one generator.
    Interpolation,
}

/// Finds a basis in place of the exact engine. It must check one that is whole, with no variable
/// eliminated; it is asked for a part only where substitution checks that.
pub type Finder<'a, D> =
    &'a (dyn Fn(&[Of<D>], &Options) -> Result<Basis<<D as Ring>::Element>, Error> + Sync);

/// How to eliminate.
pub struct Request<'a, D: Ring> {
    /// The method.
    pub method: Method,
    /// Whether the result must be proved.
    pub certify: bool,
    /// The source of the basis for [`Method::Basis`], if it is not the exact engine.
    pub finder: Option<Finder<'a, D>>,
}

/// The result of an elimination; `None` if the method does not apply.
type Outcome<D> = Result<Option<Basis<<D as Ring>::Element>>, Error>;

/// The reduced grevlex basis of the members of an ideal that lack the variables `eliminated`, as
/// polynomials in the other variables. The journal has the names of all.
#[inline(never)]
pub fn eliminate<D: Slices>(
    domain: &D,
    inputs: &[Of<D>],
    eliminated: &[usize],
    request: Request<D>,
    journal: &mut Journal<D::Element>,
    context: &Context,
) -> Outcome<D> {
    framed(domain, (inputs, eliminated), None, request, journal, context)
}

/// The reduced grevlex basis of the relations among `fractions`, which has a variable for each.
/// The journal has the names of the parameters, and then of those variables; it gets no polynomials.
#[inline(never)]
pub fn implicitize<D: Slices>(
    domain: &D,
    fractions: &[[Of<D>; 2]],
    request: Request<D>,
    journal: &mut Journal<D::Element>,
    context: &Context,
) -> Outcome<D> {
    let graph = Graph::new(domain, fractions, context)?;
    let (inputs, mut inner) = (graph.ideal()?, Journal::new(&journal.names));
    inner.names.insert(graph.parameters(), "1/denominator".to_owned());
    let eliminated: Vec<usize> = (0..=graph.parameters()).collect();
    let outcome = framed(domain, (&inputs, &eliminated), Some(graph), request, &mut inner, context);
    inner.steps.into_iter().for_each(|step| journal.note(step.text));
    outcome
}

fn framed<'a, D: Slices>(
    domain: &'a D,
    (inputs, eliminated): (&[Of<D>], &[usize]),
    graph: Option<Graph<'a, D>>,
    request: Request<D>,
    journal: &mut Journal<D::Element>,
    context: &'a Context,
) -> Outcome<D> {
    let deflates = !matches!(request.method, Method::Prs | Method::Basis(_));
    let frame = Frame::new(inputs, eliminated, journal.names.len(), deflates);
    let mut inner = frame.journal(&journal.names);
    let inputs = frame.enter(inputs)?;
    let graph = match graph {
        None => Graph::recognize(domain, &inputs, frame.eliminated, context)?,
        known => known,
    };
    let (eliminated, variables) = (frame.eliminated, inner.names.len());
    let problem =
        Problem { inputs_are_a_graph: graph.is_some(), inputs, eliminated, variables, context };
    let mut ways = Ways { domain, problem, graph, certify: request.certify, journal: &mut inner };
    let found = match request.method {
        Method::Auto => Some(ways.automatic()?),
        Method::Basis(method) => Some(match request.finder {
            Some(finder) => ways.by_finder(finder, method)?,
            None => ways.by_basis(method)?,
        }),
        Method::Prs => Some(ways.by_remainders()?),
        Method::Resultant => ways.by_resultant()?,
        Method::Interpolation => ways.by_interpolation(false)?,
    };
    frame.copy_steps(inner, journal)?;
    Ok(found.map(|(elements, status)| frame.leave(&elements, status)).transpose()?)
}

/// The basis in the variables that are kept.
type Found<D> = (Vec<Of<D>>, Status);

struct Ways<'a, 'b, D: Slices> {
    domain: &'a D,
    problem: Problem<'a, D>,
    /// Present if the inputs give each kept variable as a function of the others.
    graph: Option<Graph<'a, D>>,
    certify: bool,
    journal: &'b mut Journal<D::Element>,
}

impl<D: Slices> Ways<'_, '_, D> {
    fn automatic(&mut self) -> Result<Found<D>, Error> {
        if let Some(found) = self.by_resultant()? {
            return Ok(found);
        }
        let (method, Problem { inputs, context, .. }) =
            (eliminant_groebner::Method::Auto, &self.problem);
        if let Some(basis) = self.domain.quick_proof(inputs, &self.options(method), context)? {
            return self.of_basis(basis);
        }
        if self.graph.as_ref().is_some_and(Graph::is_dominant) {
            self.journal.note("the Jacobian has full rank, so there is no relation");
            return Ok((Vec::new(), Status::Proved));
        }
        if !self.certify && self.graph.is_none() && self.domain.is_dominant(&self.problem)? {
            self.journal.note("there are solutions over random points, so there is no relation");
            return Ok((Vec::new(), Status::Probable));
        }
        // With one variable left there is one line, and FGLM is the same work.
        let found = if self.problem.kept().len() > 1 { self.by_interpolation(true)? } else { None };
        found.map_or_else(|| self.by_basis(method), Ok)
    }

    fn options(&self, method: eliminant_groebner::Method) -> Options {
        let Problem { eliminated, variables, .. } = self.problem;
        let order = match eliminated {
            0 => Order::GREVLEX,
            _ => Order::blocks([(BlockOrder::Grevlex, eliminated)], BlockOrder::Grevlex),
        };
        Options { variables, order, method, certify: self.certify, eliminated, budget: None }
    }

    fn by_basis(&mut self, method: eliminant_groebner::Method) -> Result<Found<D>, Error> {
        let Problem { inputs, context, .. } = &self.problem;
        self.of_basis(self.domain.basis(inputs, &self.options(method), context)?)
    }

    fn by_finder(
        &mut self,
        finder: Finder<D>,
        method: eliminant_groebner::Method,
    ) -> Result<Found<D>, Error> {
        let Problem { ref inputs, eliminated, .. } = self.problem;
        // In finite precision each round costs digits, and this order has the fewest.
        let options = Options {
            order: Order::eliminating(eliminated),
            eliminated: if self.graph.is_some() { eliminated } else { 0 },
            ..self.options(method)
        };
        let (elements, summary) = finder(inputs, &options)?.split();
        self.of_basis(summary.with_elements(lacking_first(elements, eliminated)))
    }

    fn by_remainders(&mut self) -> Result<Found<D>, Error> {
        let (options, Problem { inputs, context, .. }) =
            (self.options(eliminant_groebner::Method::Auto), &self.problem);
        let basis = prs::basis(self.domain, inputs, &options, self.journal, context)?;
        self.checked(basis)
    }

    fn of_basis(&mut self, basis: Basis<D::Element>) -> Result<Found<D>, Error> {
        self.journal.note(format!(
            "F4 in a block order; elements that lack the variables: {}",
            basis.elements.len()
        ));
        self.checked(basis)
    }

    fn checked(&mut self, basis: Basis<D::Element>) -> Result<Found<D>, Error> {
        let elements = basis.elements.iter().map(|element| self.problem.projected(element));
        let failure = || {
            eliminant_arith::Stop::GaveUp(
                "gave up: the equations failed their check; try another seed".to_owned(),
            )
        };
        Ok(self
            .substituted((elements.collect::<Result<_, _>>()?, basis.status))?
            .ok_or_else(failure)?)
    }

    /// For a graph, checks the basis by substitution, which can also prove it. `None` if it fails.
    fn substituted(&mut self, (elements, status): Found<D>) -> Result<Option<Found<D>>, Error> {
        let Some(graph) = &self.graph else { return Ok(Some((elements, status))) };
        self.problem.context.report(Event::Stage("checking by substitution"));
        let (vanish, whole) =
            both(|| graph.satisfies(&elements), || graph.needs_no_more_than(&elements));
        if !vanish? {
            return Ok(None);
        }
        self.journal.note("checked by substitution");
        Ok(Some((elements, if whole? { Status::Proved } else { status })))
    }

    /// A generator of a graph counts only with a proof, since nothing else has tested it.
    fn of_generator(
        &mut self,
        generator: Of<D>,
        status: Status,
    ) -> Result<Option<Found<D>>, Error> {
        let found = self.substituted((vec![generator], status))?;
        Ok(found.filter(|found| found.1 == Status::Proved || self.graph.is_none()))
    }

    fn by_resultant(&mut self) -> Result<Option<Found<D>>, Error> {
        let candidate = match &self.graph {
            Some(graph) => graph.plane_curve()?.map(|curve| (curve, Status::Probable)),
            None => resultant::eliminant(self.domain, &self.problem)?
                .map(|found| (found, Status::Proved)),
        };
        let Some((generator, status)) = candidate else { return Ok(None) };
        self.journal.note(format!("a resultant gives one generator, of {} terms", generator.len()));
        self.of_generator(generator, status)
    }

    /// If `racing`, F4 first gets a share of the work that the interpolation would take.
    fn by_interpolation(&mut self, racing: bool) -> Result<Option<Found<D>>, Error> {
        let (options, Problem { inputs, eliminated, context, .. }) =
            (self.options(eliminant_groebner::Method::Auto), &self.problem);
        if inputs.len() != eliminated + 1
            || self.problem.kept().is_empty()
            || self.certify && self.graph.is_none()
        {
            return Ok(None);
        }
        let (mut basis, mut lines) = (None, 0);
        let mut worth = |count: usize, work: u64| {
            lines = count;
            if racing {
                basis = self.domain.basis_within(inputs, &options, work, context)?;
            }
            Ok(basis.is_none())
        };
        let generator = self.domain.interpolate(&self.problem, &mut worth)?;
        match (basis, generator) {
            (Some(basis), _) => self.of_basis(basis).map(Some),
            (_, None) => Ok(None),
            (_, Some(generator)) => {
                let (degree, terms) = (generator.degree(), generator.len());
                self.journal.note(format!("interpolation on {lines} lines gives one generator, of degree {degree} and {terms} terms"));
                self.of_generator(self.problem.projected(&generator)?, Status::Probable)
            }
        }
    }
}

/// Has the methods compiled here, once for each field. Later crates share these copies.
#[doc(hidden)]
#[inline(never)]
pub fn compiled(coefficients: &Coefficients) -> [*const (); 3] {
    fn of<D: Slices>(_: &D) -> [*const (); 3] {
        [eliminate::<D> as _, implicitize::<D> as _, prs::basis::<D> as _]
    }
    by_field!(coefficients, of(&Integers), |field| of(field))
}
