//! Faugère's F4, "A new efficient algorithm for computing Gröbner bases": select the pairs of
//! least degree, preprocess them into a matrix, reduce it, and update the pairs.

mod families;
pub mod pairs;
mod queue;
mod trace;

use std::sync::Arc;
use std::time::Instant;

use eliminant_arith::{Arrange, Context, Event, LinearAlgebra, Random, Round, Share, Status, both};
use eliminant_poly::{Layout, Polynomial};

pub use trace::Trace;

use crate::divisors::Divisors;
use crate::halt::{Error, Halt};
use crate::hilbert::{Deficit, Series};
use crate::linear::{Eliminator, FEW_ROWS, Rank, SparseRow, Workspace};
use crate::matrix::{Matrix, MatrixBuilder};
use crate::normal_form::polynomial_of;
use crate::shapes::{Element, Shape, Shapes, widening};
use families::Placement;
use pairs::{PairList, Pairs};
use queue::Queue;
use trace::Step;

/// What is known about the inputs.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// Nothing.
    Any,
    /// They are homogeneous, and their ideal has this Hilbert series.
    Driven(&'a Series),
    /// They are a monic Gröbner basis, which is only to be reduced.
    Interreduce,
}

/// How to run.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// Reduce every row, and no random combinations.
    pub exact: bool,
    /// Record a trace.
    pub learn: bool,
    /// Give only the elements that lack this many first variables, which the order eliminates.
    pub eliminated: usize,
    /// Give up past this much [`Matrix::work`].
    pub budget: Option<u64>,
}

pub struct Outcome<C> {
    /// The reduced basis, in ascending order.
    pub basis: Vec<Polynomial<C>>,
    pub status: Status,
    pub trace: Option<Trace>,
}

/// The reduced basis of `inputs`, which are not empty, in the order of their layout.
///
/// In a layout with components, only component 0 is reduced, and the others follow along.
pub fn run<F: LinearAlgebra>(
    field: &F,
    inputs: &[Polynomial<F::Element>],
    task: Task,
    manner: Manner,
    context: &Context,
) -> Result<Outcome<F::Element>, Halt> {
    if inputs.is_empty() {
        let trace = manner.learn.then(Trace::default);
        return Ok(Outcome { basis: Vec::new(), status: Status::Proved, trace });
    }
    widening(inputs, |layout| {
        let mut engine = Engine::new(field, layout, inputs, task, manner, context);
        while engine.round()? {}
        engine.finish()
    })
}

/// The new rows and, for a trace, the part of the matrix that gives them.
type Reduced<C> = (Vec<SparseRow<C>>, Option<Matrix>);

struct Engine<'a, F: LinearAlgebra> {
    field: &'a F,
    context: &'a Context,
    manner: Manner,
    work: u64,
    shapes: Shapes,
    tails: Vec<Vec<F::Element>>,
    pairs: Pairs,
    queue: Queue,
    deficit: Option<Deficit>,
    /// The share of rows that were new in the last round.
    yield_so_far: f64,
    workspace: Workspace<F>,
    random: Random,
    status: Status,
    trace: Option<Trace>,
}

impl<'a, F: LinearAlgebra> Engine<'a, F> {
    fn new(
        field: &'a F,
        layout: &Arc<Layout>,
        inputs: &[Polynomial<F::Element>],
        task: Task,
        manner: Manner,
        context: &'a Context,
    ) -> Self {
        let first_term = usize::from(matches!(task, Task::Interreduce));
        let mut shapes = Shapes::new(layout);
        let mut elements: Vec<Element> =
            inputs.iter().map(|input| shapes.add_polynomial(input, first_term)).collect();
        let mut pairs = Pairs::default();
        if let Task::Interreduce = task {
            pairs.live = minimal(&shapes, std::mem::take(&mut elements));
        }
        Self {
            field,
            context,
            manner,
            work: 0,
            queue: Queue::new(&shapes, elements),
            shapes,
            tails: inputs.iter().map(|input| input.coefficients()[first_term..].to_vec()).collect(),
            pairs,
            deficit: if let Task::Driven(series) = task {
                Some(Deficit::new(series))
            } else {
                None
            },
            yield_so_far: 1.0,
            workspace: Workspace::default(),
            random: context.random(inputs.len() as u64),
            status: Status::Proved,
            trace: manner.learn.then(|| Trace { first_term, ..Trace::default() }),
        }
    }

    /// Runs one round; false if there is nothing left to do.
    fn round(&mut self) -> Result<bool, Halt> {
        let started = Instant::now();
        let divisors = Divisors::new(&self.shapes, self.pairs.live.clone());
        let Some((degree, pairs, inputs)) =
            self.queue.select(&mut self.pairs, &self.shapes, &divisors, self.deficit.as_ref())
        else {
            return Ok(false);
        };
        let (matrix, monomials) = self.preprocess(&pairs, &inputs, &divisors)?;
        let mut round = Round::default();
        (round.degree, round.selected) = (degree, pairs.len() + inputs.len());
        round.waiting = self.pairs.len() + self.queue.inputs().count();
        (round.rows, round.columns) = (matrix.pivots() + matrix.rows.len(), matrix.columns());
        round.entries = matrix.entries();
        self.work += matrix.work();
        if self.manner.budget.is_some_and(|budget| self.work > budget) {
            return Err(Halt::Error(Error::OverBudget));
        }
        let (rows, traced) = self.reduce(&matrix, &monomials, degree)?;
        let layout = &self.shapes.layout;
        let degree_of = |row: &SparseRow<_>| {
            layout.degree(&monomials[row.columns[0] as usize * layout.words()..][..layout.words()])
        };
        self.queue.note(
            pairs.len(),
            matrix.pivots(),
            rows.last().is_some_and(|row| degree_of(row) < degree),
        );
        (round.new, round.zero) = (rows.len(), matrix.rows.len() - rows.len());
        both(|| self.update(rows, &monomials, traced), || drop(matrix)).0?;
        round.time = started.elapsed();
        self.context.report(Event::Round(round));
        Ok(true)
    }

    fn preprocess(
        &self,
        pairs: &PairList,
        tails: &[Element],
        divisors: &Divisors,
    ) -> Result<(Matrix, Vec<u64>), Halt> {
        let mut builder = MatrixBuilder::new(&self.shapes);
        tails.iter().for_each(|&element| builder.add_tail(element));
        pairs.add_to(&mut builder, &self.shapes.layout);
        // The oldest divisor gives the smallest matrices; the newest doubles the time of katsura-11.
        builder.finish(divisors, self.context)
    }

    fn reduce(
        &mut self,
        matrix: &Matrix,
        monomials: &[u64],
        degree: u64,
    ) -> Result<Reduced<F::Element>, Halt> {
        let layout = &self.shapes.layout;
        let rank = match self.deficit.as_ref().and_then(Deficit::first) {
            Some((first, missing))
                if first == degree && self.pairs.least_degree() != Some(degree) =>
            {
                Rank::Exactly(missing)
            }
            _ if self.manner.exact => Rank::Unknown,
            // Few rows cost little more than their combinations, and keep a small run proved.
            _ if matrix.rows.len()
                <= if self.status == Status::Proved { FEW_ROWS } else { FEW_ROWS / 4 } =>
            {
                Rank::Unknown
            }
            _ => Rank::About((self.yield_so_far * matrix.rows.len() as f64) as usize),
        };
        // Rows that vanish in component 0 are syzygies, so that component alone picks the rows.
        let heads = layout.has_component().then(|| {
            let all = monomials.chunks(layout.words());
            matrix.truncated(all.take_while(|monomial| layout.component(monomial) == 0).count())
        });
        let (field, tails, context) = (self.field, &self.tails[..], self.context);
        let eliminator =
            Eliminator { field, matrix: heads.as_ref().unwrap_or(matrix), tails, context };
        let mut echelon = eliminator.echelon(rank, &mut self.workspace, &mut self.random)?;
        self.status = self.status.and(echelon.status);
        self.yield_so_far = echelon.rows.len() as f64 / matrix.rows.len() as f64;
        if echelon.rows.is_empty() || (heads.is_none() && self.trace.is_none()) {
            return Ok((echelon.rows, None));
        }
        let matrix = matrix.restricted(&eliminator.independent_rows(&echelon)?);
        if heads.is_some() {
            let eliminator = Eliminator { matrix: &matrix, ..eliminator };
            echelon = eliminator.echelon(Rank::Unknown, &mut self.workspace, &mut self.random)?;
        }
        Ok((echelon.rows, Some(matrix)))
    }

    /// Makes the rows basis elements.
    fn update(
        &mut self,
        rows: Vec<SparseRow<F::Element>>,
        monomials: &[u64],
        traced: Option<Matrix>,
    ) -> Result<(), Halt> {
        let (size, first) = (self.shapes.layout.words(), self.shapes.len());
        let monomial = |column: u32| &monomials[column as usize * size..][..size];
        let density = 1.0 - (-self.field.entropy()).exp2();
        let (mut families, mut new) = (Vec::new(), Vec::new());
        for (row, (family, placement)) in
            rows.iter().zip(families::assign(&rows, monomials.len() / size, density))
        {
            if family == families.len() {
                let support = placement.columns.iter().flat_map(|&column| monomial(column));
                families.push(self.shapes.add_family(support.copied().collect()));
            }
            let shape = Shape { family: families[family], start: placement.start as u32 };
            self.shapes.add(monomial(row.columns[0]), shape);
            new.push((row.columns[0], placement));
        }
        let placed = rows.into_iter().zip(&new);
        let placed =
            placed.share(16, |(row, (_, place))| place.tail(&row.columns[1..], &row.values[1..]));
        self.tails.extend(placed.collect::<Result<Vec<_>, Halt>>()?);
        if let Some(deficit) = &mut self.deficit {
            for element in first..self.shapes.len() {
                deficit
                    .add(self.shapes.layout.exponents(self.shapes.lead(element)), self.context)?;
            }
        }
        self.pairs.insert(&self.shapes, first..self.shapes.len(), self.context)?;
        let released = self.release();
        if let Some(trace) = &mut self.trace {
            match (traced, trace.steps.last_mut()) {
                (matrix @ Some(_), _) => trace.steps.push(Step { matrix, new, released }),
                (None, Some(step)) => step.released.extend(released),
                (None, None) => {}
            }
        }
        Ok(())
    }

    /// Frees the elements that nothing refers to any more, and lists them.
    fn release(&mut self) -> Vec<Element> {
        let mut needed = vec![false; self.tails.len()];
        let in_use = self.pairs.in_use().chain(self.queue.inputs());
        in_use.for_each(|element| needed[element as usize] = true);
        self.shapes.release(&needed);
        let unused = self.tails.iter_mut().zip(needed).zip(0..);
        let unused = unused.filter(|((tail, needed), _)| !needed && !tail.is_empty());
        unused.map(|((tail, _), element)| (std::mem::take(tail), element).1).collect()
    }

    /// Reduces the tails of the live elements.
    fn finish(mut self) -> Result<Outcome<F::Element>, Halt> {
        let (field, context, layout) = (self.field, self.context, self.shapes.layout.clone());
        let mut live = self.pairs.live.clone();
        live.retain(|&element| {
            lacks_first(&layout, self.shapes.lead(element), self.manner.eliminated)
        });
        live.arrange_by(|&left, &right| {
            layout.compare(self.shapes.lead(left), self.shapes.lead(right))
        });
        let (matrix, monomials) = self.preprocess(
            &PairList::default(),
            &live,
            &Divisors::new(&self.shapes, self.pairs.live.clone()),
        )?;
        let eliminator = Eliminator { field, matrix: &matrix, tails: &self.tails, context };
        let rows = eliminator.remainders(&mut self.workspace)?;
        drop((self.tails, self.workspace));
        let placement =
            |row: &SparseRow<_>| Placement { columns: row.columns[..].into(), start: 0 };
        let placements: Vec<Placement> =
            self.trace.iter().flat_map(|_| &rows).map(placement).collect();
        let basis = rows.into_iter().zip(live).share(16, |(row, element)| {
            polynomial_of(&layout, Some((self.shapes.lead(element), field.one())), row, &monomials)
        });
        let basis: Vec<Polynomial<F::Element>> = basis.collect();
        let trace = self.trace.map(|trace| {
            let basis = basis.iter().map(|element| element.map(|_| ())).zip(placements).collect();
            Trace { last: Some(matrix), basis, ..trace }.pruned(self.shapes.len())
        });
        Ok(Outcome { basis, status: self.status, trace })
    }
}

/// The elements whose leading monomial no other divides; of equal ones, the first.
pub fn minimal(shapes: &Shapes, mut elements: Vec<Element>) -> Vec<Element> {
    let (divisors, mut scratch) = (Divisors::new(shapes, elements.clone()), Vec::new());
    elements.retain(|&element| {
        let lead = shapes.lead(element);
        let replaces = |other: Element| other < element || shapes.lead(other) != lead;
        divisors.find(lead, &mut scratch, replaces).is_none()
    });
    elements
}

/// Whether the first `count` variables are absent from a monomial.
pub fn lacks_first(layout: &Layout, monomial: &[u64], count: usize) -> bool {
    (0..count).all(|variable| layout.exponent(monomial, variable) == 0)
}
