//! The rounds of a run.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use eliminant_arith::{Arrange, Context, Event, LinearAlgebra, Ring, Round, Share, Status, both};
use eliminant_poly::{Layout, Polynomial};

use super::families::{self, Placement};
use super::grading::Grading;
use super::pairs::{PairList, Pairs};
use super::queue::Queue;
use super::tails::Tails;
use super::trace::{Step, Trace};
use crate::divisors::Divisors;
use crate::halt::{Error, Halt};
use crate::hilbert::{Deficit, Series};
use crate::linear::{FEW_ROWS, Rank, SparseRow};
use crate::matrix::{Matrix, MatrixBuilder};
use crate::normal_form::polynomial_of;
use crate::shapes::{Element, Shape, Shapes};

/// Where a grading allows it, a round is cut into matrices with about this many columns.
const COLUMNS_PER_PART: usize = 1 << 12;

/// Less work than this is not worth a try of signatures.
const STEADY_WORK: u64 = 600_000;
/// A matrix counts as sparse with fewer entries than one in this many.
const SPARSE_FROM: usize = 25;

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
    /// The basis under the witness's prime.
    pub witnessed: Option<Vec<Polynomial<C>>>,
}

/// A second field, and inputs with the same monomials. They go through every matrix of a run that
/// learns, and must give the same new monomials. That tests as much as a run of their own.
pub type Witness<'a, F> = (&'a F, &'a [Polynomial<<F as Ring>::Element>]);

/// What one matrix gave.
struct Part<C> {
    rows: Vec<SparseRow<C>>,
    witnessed: Vec<SparseRow<C>>,
    /// Of the free columns.
    monomials: Vec<u64>,
    /// For a trace, what gives the rows.
    traced: Option<Matrix>,
    status: Status,
    /// Reducers, rows, columns and entries.
    sizes: [usize; 4],
    work: u64,
}

pub struct Engine<'a, F: LinearAlgebra> {
    context: &'a Context,
    manner: Manner,
    inputs: &'a [Polynomial<F::Element>],
    grading: OnceLock<Option<Grading>>,
    pub work: u64,
    /// The work up to the last fall in degree.
    fallen: u64,
    shapes: Shapes,
    tails: Tails<'a, F>,
    witness: Option<Tails<'a, F>>,
    pairs: Pairs,
    queue: Queue,
    deficit: Option<Deficit>,
    /// It foretells the size and the yield of the next.
    last: Round,
    status: Status,
    trace: Option<Trace>,
}

impl<'a, F: LinearAlgebra> Engine<'a, F> {
    pub fn new(
        field: &'a F,
        layout: &Arc<Layout>,
        inputs: &'a [Polynomial<F::Element>],
        task: Task,
        manner: Manner,
        witness: Option<Witness<'a, F>>,
        context: &'a Context,
    ) -> Self {
        let first_term = usize::from(matches!(task, Task::Interreduce));
        let mut shapes = Shapes::new(layout);
        let mut elements: Vec<Element> =
            inputs.iter().map(|input| shapes.add_polynomial(input, first_term)).collect();
        let (mut pairs, mut deficit) = (Pairs::default(), None);
        match task {
            Task::Any => {}
            Task::Driven(series) => deficit = Some(Deficit::new(series)),
            Task::Interreduce => pairs.live = minimal(&shapes, std::mem::take(&mut elements)),
        }
        Self {
            context,
            manner,
            inputs,
            grading: OnceLock::new(),
            work: 0,
            fallen: 0,
            queue: Queue::new(&shapes, elements),
            shapes,
            tails: Tails::new(field, inputs, first_term, context),
            witness: witness.map(|(field, inputs)| Tails::new(field, inputs, first_term, context)),
            pairs,
            deficit,
            last: Round::default(),
            status: Status::Proved,
            trace: manner.learn.then(|| Trace { first_term, ..Trace::default() }),
        }
    }

    /// Runs one round; false if there is nothing left to do.
    pub fn round(&mut self) -> Result<bool, Halt> {
        let (started, first) = (Instant::now(), self.shapes.len());
        let divisors = Divisors::new(&self.shapes, self.pairs.live.clone());
        let Some((degree, pairs, inputs)) =
            self.queue.select(&mut self.pairs, &self.shapes, &divisors, self.deficit.as_ref())
        else {
            return Ok(false);
        };
        let mut round = Round::default();
        (round.degree, round.selected) = (degree, pairs.len() + inputs.len());
        round.waiting = self.pairs.len() + self.queue.inputs().count();
        let lists = if inputs.is_empty() { self.split(pairs) } else { vec![pairs] };
        let parts = lists.into_iter().zip(self.work..).share(1, |(pairs, purpose)| {
            self.reduce(self.preprocess(&pairs, &inputs, &divisors)?, degree, purpose)
        });
        let mut pivots = 0;
        for part in parts {
            let part = part?;
            let [reducers, rows, columns, entries] = part.sizes;
            (pivots, round.rows) = (pivots + reducers, round.rows + reducers + rows);
            (round.columns, round.entries) = (round.columns + columns, round.entries + entries);
            (round.new, round.zero) =
                (round.new + part.rows.len(), round.zero + rows - part.rows.len());
            self.adopt(part)?;
        }
        let (layout, new) = (&self.shapes.layout, first..self.shapes.len());
        let has_fallen =
            new.clone().last().is_some_and(|last| layout.degree(self.shapes.lead(last)) < degree);
        self.queue.note(round.selected - inputs.len(), pivots, has_fallen);
        if has_fallen {
            self.fallen = self.work;
        }
        if let Some(deficit) = &mut self.deficit {
            for element in new.clone() {
                deficit.add(layout.exponents(self.shapes.lead(element)), self.context)?;
            }
        }
        self.pairs.insert(&self.shapes, new, self.context)?;
        self.release();
        round.time = started.elapsed();
        self.last = round.clone();
        self.context.report(Event::Round(round));
        Ok(true)
    }

    /// Whether there is more to do, and the run has lately been sparse and without a fall in degree.
    /// Signatures cope badly with anything else.
    pub fn suits_signatures(&self) -> bool {
        let Round { rows, columns, entries, .. } = self.last;
        self.work - self.fallen > STEADY_WORK.max(self.fallen)
            && entries < rows * columns / SPARSE_FROM
            && !self.pairs.is_unit(&self.shapes)
            && self.pairs.len() + self.queue.inputs().count() > 0
    }

    fn afford(&self, work: u64) -> Result<(), Halt> {
        match self.manner.budget.is_some_and(|budget| self.work + work > budget) {
            true => Err(Halt::Error(Error::OverBudget)),
            false => Ok(()),
        }
    }

    /// The columns that so many pairs are expected to bring.
    fn columns_for(&self, pairs: &PairList) -> usize {
        self.last.columns / self.last.selected.max(1) * pairs.len()
    }

    /// Lists whose matrices share no column.
    fn split(&self, pairs: PairList) -> Vec<PairList> {
        let parts = pairs.len().min(self.columns_for(&pairs) / COLUMNS_PER_PART);
        let layout = &self.shapes.layout;
        if parts > 1
            && self.deficit.is_none()
            && !layout.has_component()
            && let Some(grading) = self.grading.get_or_init(|| Grading::of(self.inputs))
        {
            return pairs.split(layout.words(), parts, |lcm| grading.part(layout, lcm, parts));
        }
        vec![pairs]
    }

    fn preprocess(
        &self,
        pairs: &PairList,
        tails: &[Element],
        divisors: &Divisors,
    ) -> Result<(Matrix, Vec<u64>), Halt> {
        let columns = self.columns_for(pairs).min(self.last.columns);
        let mut builder = MatrixBuilder::expecting(&self.shapes, columns);
        tails.iter().for_each(|&element| builder.add_tail(element));
        pairs.add_to(&mut builder, &self.shapes.layout);
        // The oldest divisor gives the smallest matrices; the newest doubles the time of katsura-11.
        builder.finish(divisors, self.context)
    }

    fn rank(&self, rows: usize, degree: u64) -> Rank {
        match self.deficit.as_ref().and_then(Deficit::first) {
            Some((first, missing))
                if first == degree && self.pairs.least_degree() != Some(degree) =>
            {
                Rank::Exactly(missing)
            }
            _ if self.manner.exact => Rank::Unknown,
            // Few rows cost little more than their combinations, and keep a small run proved.
            _ if rows <= if self.status == Status::Proved { FEW_ROWS } else { FEW_ROWS / 4 } => {
                Rank::Unknown
            }
            _ => Rank::About(
                (rows * self.last.new).checked_div(self.last.new + self.last.zero).unwrap_or(rows),
            ),
        }
    }

    fn reduce(
        &self,
        (matrix, monomials): (Matrix, Vec<u64>),
        degree: u64,
        purpose: u64,
    ) -> Result<Part<F::Element>, Halt> {
        let (layout, work) = (&self.shapes.layout, matrix.work());
        self.afford(work)?;
        // Rows that vanish in component 0 are syzygies, so that component alone picks the rows.
        let heads = layout.has_component().then(|| {
            let all = monomials.chunks(layout.words());
            matrix.truncated(all.take_while(|monomial| layout.component(monomial) == 0).count())
        });
        let (deciding, rank) =
            (heads.as_ref().unwrap_or(&matrix), self.rank(matrix.rows.len(), degree));
        let own = || -> Result<_, Halt> {
            let echelon = self.tails.echelon(deciding, rank, purpose)?;
            let is_needed = !echelon.rows.is_empty() && (heads.is_some() || self.trace.is_some());
            let chosen =
                is_needed.then(|| self.tails.eliminator(deciding).independent_rows(&echelon));
            Ok((echelon, chosen.transpose()?.map(|rows| matrix.restricted(&rows))))
        };
        let rows_of = |tails: Option<&Tails<F>>, matrix, rank| {
            tails.map_or(Ok(Vec::new()), |tails| {
                Ok::<_, Halt>(tails.echelon(matrix, rank, !purpose)?.rows)
            })
        };
        let (own, witnessed) = both(own, || rows_of(self.witness.as_ref(), deciding, rank));
        let ((echelon, traced), mut witnessed) = (own?, witnessed?);
        let mut rows = echelon.rows;
        if let Some(traced) = traced.as_ref().filter(|_| heads.is_some()) {
            if self.witness.is_some() && witnessed.len() != rows.len() {
                return Err(Halt::Diverged);
            }
            rows = rows_of(Some(&self.tails), traced, Rank::Unknown)?;
            witnessed = rows_of(self.witness.as_ref(), traced, Rank::Unknown)?;
        }
        let sizes = [matrix.pivots(), matrix.rows.len(), matrix.columns(), matrix.entries()];
        Ok(Part { rows, witnessed, monomials, traced, status: echelon.status, sizes, work })
    }

    /// Makes the rows elements.
    fn adopt(&mut self, part: Part<F::Element>) -> Result<(), Halt> {
        let Part { rows, witnessed, monomials, traced, .. } = part;
        self.afford(part.work)?;
        (self.status, self.work) = (self.status.and(part.status), self.work + part.work);
        let size = self.shapes.layout.words();
        let monomial = |column: u32| &monomials[column as usize * size..][..size];
        let density = 1.0 - (-self.tails.field.entropy()).exp2();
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
        self.tails.adopt(rows, &new)?;
        self.witness.as_mut().map_or(Ok(()), |witness| witness.adopt(witnessed, &new))?;
        if let (Some(trace), matrix @ Some(_)) = (&mut self.trace, traced) {
            trace.steps.push(Step { matrix, new, released: Vec::new() });
        }
        Ok(())
    }

    /// Frees the elements that nothing refers to any more.
    fn release(&mut self) {
        let released = self.shapes.release(self.pairs.in_use().chain(self.queue.inputs()));
        self.witness.iter_mut().chain([&mut self.tails]).for_each(|tails| tails.release(&released));
        if let Some(step) = self.trace.as_mut().and_then(|trace| trace.steps.last_mut()) {
            step.released.extend(released);
        }
    }

    /// Reduces the tails of the live elements.
    pub fn finish(self) -> Result<Outcome<F::Element>, Halt> {
        let (field, layout) = (self.tails.field, self.shapes.layout.clone());
        // Random rows can miss an element, but cannot make one up.
        let status = if self.pairs.is_unit(&self.shapes) { Status::Proved } else { self.status };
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
        let rows = self.tails.into_remainders(&matrix)?;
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
        let witnessed =
            trace.as_ref().zip(self.witness).map(|(trace, own)| trace.basis_of(own)).transpose()?;
        Ok(Outcome { basis, status, trace, witnessed })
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
