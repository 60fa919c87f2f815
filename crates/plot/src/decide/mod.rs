//! Which cells hold a zero. Doubles with proved errors decide nearly all, and exact algebra the rest.

mod bernstein;
mod check;
mod components;
mod descent;
mod flats;
mod form;
mod kernels;
mod mask;
mod regions;
mod samples;
mod terms;
mod window;

use std::collections::{BTreeMap, BTreeSet};

use eliminant_arith::big::height;
use eliminant_arith::{Context, Event, Stop};
use eliminant_groebner::Error;

use rayon::prelude::*;

pub(crate) use components::components;
pub use regions::{Judge, Region, parts_off};
pub use window::window;

use crate::{Axis, Cell, Whole};
use descent::{Descent, Effort};
use flats::{Flat, Zeros, through};

/// The cells of a plot that is full everywhere.
const MOST_FULL_CELLS: u64 = 1 << 26;
/// Solving a system with n solutions takes as long as a search of about this times n² parts.
const PARTS_PER_SOLUTION: i64 = 10;
/// The parts of one search times the coefficients of its forms: about half a second.
const MOST_WORK: i64 = 1 << 27;

/// Further searches of a heavy surface have this many parts in all, for each unit of the limit.
const PARTS_PER_LIMIT: u64 = 200;

/// Whether exact work on one plane takes seconds: the surface has a high degree and many long coefficients.
/// The limit then bounds the work on all flats of a direction together.
fn is_heavy(system: &[Whole]) -> bool {
    let [own] = system else { return false };
    let long = own.coefficients().chunks(1).filter(|value| height(*value) > 32);
    own.layout().variables() == 3 && own.degree() > 8 && long.count() > 64
}

/// The rule by which a cell is marked. Each marks all cells that the one before it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Character {
    /// Its corners differ in sign, or one is a zero. With several equations, only the latter counts.
    Sign,
    /// Its boundary has a zero.
    Boundary,
    /// It has a zero.
    #[default]
    Faithful,
    /// Enclosures of the values on it cannot rule out a zero.
    Interval,
}

impl std::fmt::Display for Character {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The result of a plot.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cells {
    /// The cells that the character marks.
    pub marked: Vec<Cell>,
    /// Those that a limit left open.
    pub undecided: Vec<Cell>,
}

impl Cells {
    fn joined(mut self, mut other: Self) -> Self {
        if self.marked.len() < other.marked.len() {
            std::mem::swap(&mut self, &mut other);
        }
        self.marked.append(&mut other.marked);
        self.undecided.append(&mut other.undecided);
        self
    }

    fn sort(&mut self) {
        for cells in [&mut self.marked, &mut self.undecided] {
            cells.par_sort_unstable_by_key(|&[i, j, k]| {
                u64::from(i) << 32 | u64::from(j) << 16 | u64::from(k)
            });
            cells.dedup();
        }
        self.undecided.retain(|cell| self.marked.binary_search(cell).is_err());
    }
}

/// The cells, in ascending order, for a system with a variable for each of two or three axes. Exact
/// work leaves out a system that may have more than `limit` complex solutions.
pub fn cells(
    system: &[Whole],
    axes: &[Axis],
    character: Character,
    limit: u64,
    context: &Context,
) -> Result<Cells, Error> {
    let system: Vec<_> =
        system.iter().filter(|polynomial| !polynomial.is_empty()).cloned().collect();
    if system.is_empty() {
        return Ok(everything(axes)?);
    }
    system.iter().try_for_each(form::admit)?;
    context.report(Event::Stage("subdividing"));
    let parts = if character == Character::Sign {
        vec![system.clone()]
    } else {
        components(&system, context)?
    };
    let (mut all, mut waiting) = (Cells::default(), Vec::new());
    for part in &parts {
        let descent = Descent::new(part, axes, character, context)?;
        let mut found = descent.run(if is_heavy(part) { Effort::BRIEF } else { Effort::FIRST })?;
        waiting.push((part, descent, std::mem::take(&mut found.undecided)));
        all = all.joined(found);
    }
    all.sort();
    for (system, descent, mut open) in waiting {
        open.retain(|cell| all.marked.binary_search(cell).is_err());
        if !open.is_empty() {
            let top = axes.len() - usize::from(character == Character::Boundary);
            all = all.joined(Settling { system, axes, descent, limit, context }.run(open, top)?);
            all.sort();
        }
    }
    if let [polynomial] = &system[..] {
        let is_listed = |cell: &Cell| {
            [&all.marked, &all.undecided].iter().any(|cells| cells.binary_search(cell).is_ok())
        };
        eliminant_arith::confirm(
            check::misses_no_crossing(polynomial, axes, is_listed, context)?,
            "the cells",
        )?;
    }
    Ok(all)
}

fn everything(axes: &[Axis]) -> Result<Cells, Stop> {
    let [rows, columns, layers] =
        std::array::from_fn(|axis| axes.get(axis).map_or(1, |axis| axis.cells as u16));
    if u64::from(rows) * u64::from(columns) * u64::from(layers) > MOST_FULL_CELLS {
        return Err(Stop::Size(format!(
            "every point is a zero, and the cells pass the limit of {MOST_FULL_CELLS} for that"
        )));
    }
    let marked =
        (0..rows).flat_map(|i| (0..columns).flat_map(move |j| (0..layers).map(move |k| [i, j, k])));
    Ok(Cells { marked: marked.collect(), undecided: Vec::new() })
}

/// The work on the cells that the first descent left open.
struct Settling<'a> {
    system: &'a [Whole],
    axes: &'a [Axis],
    descent: Descent<'a>,
    limit: u64,
    context: &'a Context,
}

impl Settling<'_> {
    /// A further search that costs no more than the exact work on flats of this dimension.
    fn effort(&self, size: usize, cells: usize) -> Effort {
        let degree = self.system.iter().map(Whole::degree).max().unwrap_or(0);
        let (solutions, flats) = (
            degree.pow(size as u32),
            if size < self.axes.len() { cells.min(self.axes[0].cells as usize) } else { 1 },
        );
        let share = PARTS_PER_SOLUTION * (solutions * solutions).min(1 << 32) as i64 * flats as i64
            / cells.max(1) as i64;
        let coefficients = |polynomial: &Whole| {
            polynomial.degrees().iter().map(|&degree| i64::from(degree) + 1).product::<i64>()
        };
        let most = MOST_WORK / self.system.iter().map(coefficients).sum::<i64>().max(200);
        let parts = if is_heavy(self.system) {
            (self.limit.saturating_mul(PARTS_PER_LIMIT) / cells.max(1) as u64).min(most as u64)
                as i64
        } else if solutions > self.limit {
            most
        } else {
            share.min(most)
        };
        Effort { depth: 14, parts }
    }

    /// Looks at flats up to dimension `top`, the cheap ones first, and each only if a cell needs it.
    fn run(&self, mut open: Vec<Cell>, top: usize) -> Result<Cells, Error> {
        let (dimension, silent) = (self.axes.len(), self.context.silent());
        let (mut marked, mut doubtful) = (Vec::new(), BTreeSet::new());
        let (is_heavy, degree) = (is_heavy(self.system), self.system[0].degree());
        for size in 1..=top {
            let effort = self.effort(size, open.len());
            if size > 1 && !(is_heavy && effort.parts <= Effort::FIRST.parts / 2) {
                let again = self.descent.retry(&open, effort)?;
                marked.extend(again.marked);
                open = again.undecided;
            }
            if open.is_empty() {
                break;
            }
            self.context.report(Event::Stage(
                ["exact work on lines", "exact work on planes", "exact work in space"][size - 1],
            ));
            self.context.report_advance(marked.len() as u64, (marked.len() + open.len()) as u64);
            for free in (1..1u32 << dimension).filter(|free| free.count_ones() as usize == size) {
                let flats: BTreeSet<Flat> =
                    open.iter().flat_map(|&cell| through(cell, free, dimension)).collect();
                // A line counts as one, and a plane as the square of its solutions in twenties.
                let cost = if size == 1 { 1 } else { degree.pow(2 * size as u32) / 20 };
                if is_heavy && cost.saturating_mul(flats.len() as u64) > self.limit {
                    if size > 1 {
                        return Ok(Cells { marked, undecided: open });
                    }
                    doubtful.extend(&open);
                    continue;
                }
                let zeros = flats.into_par_iter().map(|flat| {
                    Ok((flat, Zeros::on(flat, self.system, self.axes, self.limit, &silent)?))
                });
                let zeros = zeros.collect::<Result<BTreeMap<_, _>, Error>>()?;
                let sides = |cell: Cell| through(cell, free, dimension).map(|flat| &zeros[&flat]);
                marked.extend(
                    open.extract_if(.., |&mut cell| sides(cell).any(|zeros| zeros.meet(cell))),
                );
                doubtful.extend(
                    open.iter()
                        .copied()
                        .filter(|&cell| sides(cell).any(|zeros| !zeros.is_complete)),
                );
            }
        }
        open.retain(|cell| doubtful.contains(cell));
        Ok(Cells { marked, undecided: open })
    }
}
