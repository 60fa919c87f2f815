//! The way to a basis in a given order, over any field.
//!
//! F4 is fast in graded orders only. For another order it finds the grevlex basis first, which
//! then changes order by FGLM or by a second, homogeneous run that knows its Hilbert series.
//! The choices depend on monomials alone, so a replay makes the same ones as the traced run.

use std::borrow::Cow;

use eliminant_arith::{Arrange, Context, Event, LinearAlgebra, Status, confirm};
use eliminant_poly::{BlockOrder, Layout, Order, Polynomial};

use crate::f4::{self, Manner, Task, Trace, Witness};
use crate::halt::{Error, Halt};
use crate::hilbert::{Series, Size, free_variables, heads, leads};
use crate::weights::Weights;
use crate::{check, fglm};

/// FGLM takes milliseconds up to this many solutions, whatever the basis looks like.
const FGLM_ALWAYS: usize = 512;
/// FGLM needs 8 GiB for this many solutions.
const FGLM_LIMIT: usize = 1 << 15;

/// How a basis in an order that is not graded is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// Whichever is expected to be fastest.
    #[default]
    Auto,
    /// F4 alone: the order changes by a homogeneous run, driven by the Hilbert series.
    F4,
    /// F4 in grevlex, then FGLM. The solutions must be finitely many.
    Fglm,
    /// One run of F4 in the order itself, for inputs that are close to a basis in it. Only a
    /// graded order then gives the right degree in positive dimension.
    Direct,
}

/// What basis to compute.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The number of variables.
    pub variables: usize,
    /// The order of the basis.
    pub order: Order,
    /// The method.
    pub method: Method,
    /// Whether the result must be proved.
    pub certify: bool,
    /// Only the elements that lack this many first variables are wanted. The order must rank a
    /// monomial with one of them above all without.
    pub eliminated: usize,
    /// A run of F4 ends in [`Error::OverBudget`] past this much work, in roughly nanoseconds.
    pub budget: Option<u64>,
}

/// A reduced Gröbner basis.
#[derive(Clone, Debug)]
pub struct Basis<C> {
    /// The elements, by ascending leading monomial.
    pub elements: Vec<Polynomial<C>>,
    /// The leading monomials of a basis that gives dimension and degree.
    pub(crate) graded_leads: Vec<Polynomial<()>>,
    pub(crate) variables: usize,
    /// How far the basis can be trusted.
    pub status: Status,
}

impl<C> Basis<C> {
    /// These elements, which are a reduced basis in a graded order.
    pub fn graded(elements: Vec<Polynomial<C>>, variables: usize, status: Status) -> Self
    where
        C: Clone,
    {
        Self { graded_leads: heads(&elements), elements, variables, status }
    }

    /// The same ideal by other elements.
    pub fn with_elements<D>(self, elements: Vec<Polynomial<D>>) -> Basis<D> {
        Basis {
            elements,
            graded_leads: self.graded_leads,
            variables: self.variables,
            status: self.status,
        }
    }

    /// As many variables as the dimension, on which the ideal sets no condition.
    pub fn free_variables(&self, context: &Context) -> Result<Vec<usize>, eliminant_arith::Stop> {
        free_variables(&self.graded_leads, self.variables, context)
    }

    /// The elements, and a basis without elements that still gives size and status.
    pub fn split(self) -> (Vec<Polynomial<C>>, Basis<()>) {
        let Self { elements, graded_leads, variables, status } = self;
        (elements, Basis { elements: Vec::new(), graded_leads, variables, status })
    }

    /// The dimension and degree of the ideal.
    pub fn size(&self, context: &Context) -> Result<Size, eliminant_arith::Stop> {
        Size::of(&self.graded_leads, self.variables, context)
    }
}

/// The elements whose leading monomial lacks the first `count` variables.
pub fn lacking_first<C>(mut basis: Vec<Polynomial<C>>, count: usize) -> Vec<Polynomial<C>> {
    basis.retain(|element| f4::lacks_first(element.layout(), element.monomial(0), count));
    basis
}

/// Runs F4, or replays earlier runs in their sequence.
pub struct Runner<'a, F: LinearAlgebra> {
    pub field: &'a F,
    pub context: &'a Context,
    pub manner: Manner,
    /// Whether the status is that of a result, so that `proved` needs its check.
    pub is_final: bool,
    replay: Option<std::slice::Iter<'a, Trace>>,
    pub traces: Vec<Trace>,
    /// It goes along in the first run that is learned. Later runs know their ranks beforehand.
    pub witness: Option<Witness<'a, F>>,
    /// What the witness got from that run. A replay takes it for the result of its own first run.
    pub witnessed: Option<Polynomials<F>>,
    pub status: Status,
}

type Polynomials<F> = Vec<Polynomial<<F as eliminant_arith::Ring>::Element>>;

impl<'a, F: LinearAlgebra> Runner<'a, F> {
    pub fn new(field: &'a F, options: &Options, context: &'a Context) -> Self {
        let manner = Manner { budget: options.budget, ..Manner::default() };
        Self {
            field,
            context,
            manner,
            is_final: false,
            replay: None,
            traces: Vec::new(),
            witness: None,
            witnessed: None,
            status: Status::Proved,
        }
    }

    pub fn replaying(field: &'a F, traces: &'a [Trace], context: &'a Context) -> Self {
        Self { replay: Some(traces.iter()), ..Self::new(field, &Options::default(), context) }
    }

    fn f4(
        &mut self,
        inputs: &[Polynomial<F::Element>],
        task: Task,
        eliminated: usize,
    ) -> Result<Polynomials<F>, Halt> {
        if let Some(traces) = &mut self.replay {
            let trace = traces.next().ok_or(Halt::Diverged)?;
            return self
                .witnessed
                .take()
                .map_or_else(|| trace.replay(self.field, inputs, self.context), Ok);
        }
        let (witness, mut ordered) = (self.witness.take(), Vec::new());
        for (own, input) in witness.iter().flat_map(|witness| witness.1).zip(inputs) {
            ordered.push(own.in_layout(input.layout())?);
        }
        let (manner, witness) =
            (Manner { eliminated, ..self.manner }, witness.map(|own| (own.0, &ordered[..])));
        let outcome = f4::run(self.field, inputs, task, manner, witness, self.context)?;
        self.witnessed = self.witnessed.take().or(outcome.witnessed);
        self.status = self.status.and(outcome.status);
        self.traces.extend(outcome.trace);
        let is_whole = matches!(task, Task::Any)
            && eliminated == 0
            && inputs.iter().all(|input| !input.layout().has_component());
        if self.is_final && self.status == Status::Proved && is_whole {
            let terms: usize = outcome.basis.iter().map(Polynomial::len).sum();
            let pairs = self.manner.exact || terms <= check::QUICK_TERMS;
            confirm(
                check::covers(self.field, &outcome.basis, inputs, pairs, self.context)?,
                "the basis",
            )?;
        }
        Ok(outcome.basis)
    }

    /// The basis of `inputs`, none of which is empty. Vectors keep their layout.
    #[inline(never)]
    pub fn basis(
        &mut self,
        inputs: &[Polynomial<F::Element>],
        options: &Options,
    ) -> Result<Basis<F::Element>, Halt> {
        let Options { variables, ref order, method, eliminated, .. } = *options;
        let done = |elements: Polynomials<F>, graded: Option<&[Polynomial<F::Element>]>, status| {
            Ok(Basis {
                graded_leads: heads(graded.unwrap_or(&elements)),
                elements,
                variables,
                status,
            })
        };
        self.context.report(Event::Stage("F4"));
        if inputs.first().is_none_or(|input| input.layout().has_component()) {
            return done(self.f4(inputs, Task::Any, 0)?, None, self.status);
        }
        let ordered = Polynomial::all_in_order(inputs, variables, order)?;
        let direct = order.is_graded(variables)
            || method == Method::Direct
            || (method == Method::Auto && is_triangular(&ordered));
        if direct && method != Method::Fglm {
            return done(self.f4(&ordered, Task::Any, eliminated)?, None, self.status);
        }
        let graded =
            self.f4(&Polynomial::all_in_order(inputs, variables, &Order::GREVLEX)?, Task::Any, 0)?;
        let changed = self.change_order(&graded, options)?;
        if self.is_final && self.status == Status::Proved && eliminated == 0 {
            confirm(
                have_one_size([&graded, &changed], variables, self.context)?,
                "the change of order",
            )?;
        }
        done(changed, Some(&graded), self.status)
    }

    /// From the reduced grevlex basis to the wanted order.
    fn change_order(
        &mut self,
        graded: &[Polynomial<F::Element>],
        &Options { variables, ref order, method, eliminated, .. }: &Options,
    ) -> Result<Polynomials<F>, Halt> {
        let size = Size::of(graded, variables, self.context)?;
        if (method != Method::Fglm || size.dimension.is_none())
            && let Some(basis) = reordered(graded, variables, order)?
        {
            return Ok(lacking_first(basis, eliminated));
        }
        let solutions = usize::try_from(&size.degree).ok().filter(|&count| count <= FGLM_LIMIT);
        let terms: usize = graded.iter().map(Polynomial::len).sum();
        match (method, size.dimension, solutions) {
            (Method::Fglm, Some(dimension @ 1..), _) => {
                Err(Halt::Error(Error::PositiveDimension(dimension)))
            }
            (Method::Fglm, _, None) => Err(eliminant_arith::Stop::Size(format!(
                "{} solutions pass the limit of {FGLM_LIMIT} for the method fglm",
                size.degree
            ))
            .into()),
            // With far fewer terms than solutions, dense vectors would be mostly zeros.
            (Method::Auto | Method::Fglm, Some(0), Some(count))
                if method == Method::Fglm || count <= FGLM_ALWAYS.max(terms) =>
            {
                if self.manner.budget.is_some_and(|budget| (count as u64).pow(3) > budget) {
                    return Err(Halt::Error(Error::OverBudget));
                }
                self.context.report(Event::Stage("change of order by FGLM"));
                fglm::change_order(self.field, graded, count, order, eliminated, self.context)
            }
            _ => {
                // On curves the degrees get so high that it pays to part with the variables one by one.
                let steps = match order.sized_blocks(variables)[0] {
                    (BlockOrder::Lex, count) if size.dimension == Some(1) => {
                        count.min(variables.saturating_sub(2))
                    }
                    _ => 0,
                };
                let plain = Weights::of(graded, 0).expect("no variable has a weight");
                let (mut basis, mut weights) = (Cow::Borrowed(graded), plain.clone());
                for lex in 1..=steps {
                    let next = Order::blocks([(BlockOrder::Lex, lex)], BlockOrder::Grevlex);
                    basis = self.driven(&basis, &weights, &next, 0)?.into();
                    let Some(found) = Weights::of(&basis, lex) else {
                        return self.driven(graded, &plain, order, eliminated);
                    };
                    weights = found;
                }
                self.driven(&basis, &weights, order, eliminated)
            }
        }
    }

    /// Changes the order of a reduced basis. Homogenized under its weights, it is a basis of the
    /// homogenized ideal, and so gives its series. After Traverso,
    /// "Hilbert functions and the Buchberger algorithm".
    fn driven(
        &mut self,
        basis: &[Polynomial<F::Element>],
        weights: &Weights,
        order: &Order,
        eliminated: usize,
    ) -> Result<Polynomials<F>, Halt> {
        let variables = basis[0].layout().variables();
        if let Some(basis) = reordered(basis, variables, order)? {
            return Ok(lacking_first(basis, eliminated));
        }
        self.context.report(Event::Stage("change of order by Hilbert-driven F4"));
        let scaled = weights.applied(basis)?;
        let layout = Layout::new(variables + 1, &order.homogenized(variables));
        let homogeneous = scaled.iter().map(|element| element.homogenized(&layout));
        let homogeneous = homogeneous.collect::<Result<Vec<_>, _>>()?;
        let basis =
            self.f4(&homogeneous, Task::Driven(&Series::of(&scaled, self.context)?), eliminated)?;
        self.f4(&weights.removed(&basis, order)?, Task::Interreduce, 0)
    }
}

/// Bases of one ideal show the same dimension in every order, and the same number of solutions.
fn have_one_size<C>(
    bases: [&[Polynomial<C>]; 2],
    variables: usize,
    context: &Context,
) -> Result<bool, Halt> {
    let (first, second) =
        (Size::of(bases[0], variables, context)?, Size::of(bases[1], variables, context)?);
    Ok(first == second || first.dimension == second.dimension && first.dimension > Some(0))
}

/// The basis in another order, if that order picks the same leading terms.
fn reordered<C: Clone>(
    basis: &[Polynomial<C>],
    variables: usize,
    order: &Order,
) -> Result<Option<Vec<Polynomial<C>>>, Halt> {
    let layout = Layout::new(variables, order);
    let mut elements = Vec::new();
    for (element, lead) in basis.iter().zip(leads(basis)) {
        let moved = element.in_layout(&layout)?;
        if moved.layout().exponents(moved.monomial(0)) != lead {
            return Ok(None);
        }
        elements.push(moved);
    }
    let layout = Polynomial::unify(&layout, &mut elements);
    elements.arrange_by(|left, right| layout.compare(left.monomial(0), right.monomial(0)));
    Ok(Some(elements))
}

/// Whether the inputs lead with one power of each variable. They are then a basis already, with
/// finitely many solutions, and the detour through grevlex could be very long.
fn is_triangular<C>(inputs: &[Polynomial<C>]) -> bool {
    let mut seen = vec![false; inputs[0].layout().variables()];
    inputs.len() == seen.len()
        && leads(inputs).iter().all(|lead| {
            let mut variables = (0..lead.len()).filter(|&variable| lead[variable] > 0);
            let only = variables.next().filter(|_| variables.next().is_none());
            only.is_some_and(|variable| !std::mem::replace(&mut seen[variable], true))
        })
}
