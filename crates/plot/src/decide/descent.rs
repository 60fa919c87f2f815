//! Subdivision in doubles. It follows the zeros down to the cells, where a change of sign proves one
//! full. A cell without is searched further, and stays open only if that proves nothing.

use std::cmp::Ordering;

use eliminant_arith::{Context, Stop};
use rayon::prelude::*;

use super::form::{Equation, Form, Region, Survey};
use super::mask::{Mask, PARTS, POINTS, indices};
use super::{Cells, Character};
use crate::{Axis, Cell, Whole};

/// How far the search of one cell may go.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The subdivisions below the cell. With 14, the indices still fit a word.
    pub depth: i32,
    /// The parts that are tried; one whose forms are made anew counts as [`RENEWAL`].
    pub parts: i64,
}

impl Effort {
    pub const FIRST: Self = Self { depth: 4, parts: 2_000 };
    pub const BRIEF: Self = Self { depth: 3, parts: 200 };
}

const RENEWAL: i64 = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Full,
    Empty,
    Open,
}

/// One polynomial, or the common zeros of several, on a grid.
pub struct Descent<'a> {
    equations: Vec<Equation<'a>>,
    axes: &'a [Axis],
    character: Character,
    context: &'a Context,
}

/// The search of one cell.
struct Search {
    effort: Effort,
    /// Whether a positive value has been seen, and a negative one.
    seen: [bool; 2],
}

/// For each axis, whether a region reaches the low side of its cell, and the high side.
type Sides = [[bool; 2]; 3];

impl<'a> Descent<'a> {
    pub fn new(
        system: &'a [Whole],
        axes: &'a [Axis],
        character: Character,
        context: &'a Context,
    ) -> Result<Self, Stop> {
        let equations = system.iter().map(|polynomial| Equation::new(polynomial, axes, context));
        Ok(Self { equations: equations.collect::<Result<_, _>>()?, axes, character, context })
    }

    /// The cells that are full, and those that are open, in no order.
    pub fn run(&self, effort: Effort) -> Result<Cells, Stop> {
        let most = self.axes.iter().map(|axis| axis.cells).fold(2, u32::max);
        let region = Region { origin: [0; 3], level: (most - 1).ilog(PARTS as u32) as i32 + 1 };
        self.visit(region, &mut self.forms(region)?, effort)
    }

    /// Searches open cells again.
    pub fn retry(&self, open: &[Cell], effort: Effort) -> Result<Cells, Stop> {
        let verdicts = open.par_iter().map(|cell| {
            let region = Region { origin: cell.map(i64::from), level: 0 };
            self.search_cell(region, &mut self.forms(region)?, effort)
        });
        let mut cells = Cells::default();
        verdicts
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .zip(open)
            .for_each(|(verdict, &cell)| record(&mut cells, cell, verdict));
        Ok(cells)
    }

    fn forms(&self, region: Region) -> Result<Vec<Form>, Stop> {
        self.equations.iter().map(|equation| equation.form(region)).collect()
    }

    fn shorten(&self, forms: &mut [Form], region: Region) {
        self.equations.iter().zip(forms).for_each(|(own, form)| own.shorten(form, region));
    }

    /// The parts that may hold a zero, and what each equation shows.
    fn survey(&self, forms: &[Form], region: Region) -> (Mask, Vec<Survey>) {
        let parts = Mask::parts(self.axes.len());
        let surveys: Vec<_> = self
            .equations
            .iter()
            .zip(forms)
            .map(|(equation, form)| equation.survey(form, region))
            .collect();
        (
            surveys.iter().fold(parts, |parts, survey| parts & !survey.parts[0] & !survey.parts[1]),
            surveys,
        )
    }

    /// The forms on those of `parts` that may hold a zero, given forms that are cut down before `axis`.
    /// Parts in one slab or row share that work.
    fn narrowed<'s>(
        &'s self,
        forms: impl AsRef<[Form]> + 's,
        axis: usize,
        parts: Mask,
    ) -> Box<dyn Iterator<Item = ([usize; 3], Vec<Form>)> + 's> {
        let dimension = self.axes.len();
        let slabs = (0..PARTS).filter_map(move |index| {
            let parts =
                Some(parts & Mask::at(dimension, axis, index)).filter(|parts| !parts.is_empty())?;
            let cut = self
                .equations
                .iter()
                .zip(forms.as_ref())
                .map(|(equation, form)| equation.narrowed(form, axis, index));
            Some((parts, cut.collect::<Option<Vec<_>>>()?))
        });
        if axis + 1 < dimension {
            return Box::new(
                slabs.flat_map(move |(parts, forms)| self.narrowed(forms, axis + 1, parts)),
            );
        }
        Box::new(slabs.map(move |(part, forms)| {
            (indices(part.bits().next().expect("there is one"), dimension), forms)
        }))
    }

    /// Makes the forms anew that have too few bits, and counts them. `None` if there is no zero.
    fn renewed(&self, forms: &mut [Form], region: Region) -> Result<Option<i64>, Stop> {
        let mut count = 0;
        for (equation, form) in
            self.equations.iter().zip(&mut *forms).filter(|(_, form)| !form.suits(region))
        {
            (*form, count) = (equation.form(region)?, count + 1);
        }
        Ok(forms.iter().all(Form::may_vanish).then_some(count))
    }

    fn visit(&self, region: Region, forms: &mut [Form], effort: Effort) -> Result<Cells, Stop> {
        self.context.check()?;
        self.shorten(forms, region);
        let forms = &*forms;
        let ((mut parts, surveys), dimension) = (self.survey(forms, region), self.axes.len());
        for (index, axis) in self.axes.iter().enumerate() {
            let inside =
                i64::from(axis.cells.div_ceil((PARTS as u32).pow(region.level as u32 - 1)));
            parts = parts
                & Mask::below(
                    dimension,
                    index,
                    (inside - region.origin[index] * PARTS as i64) as usize,
                );
        }
        if region.level == 1 {
            return self.block(
                region,
                forms,
                parts,
                surveys.iter().map(|survey| survey.points).collect(),
                effort,
            );
        }
        let slabs = (0..PARTS).into_par_iter().map(|slab| parts & Mask::at(dimension, 0, slab));
        let found = slabs.flat_map(|parts| self.narrowed(forms, 0, parts).collect::<Vec<_>>()).map(
            |(part, mut forms)| match self.renewed(&mut forms, region.part(part))? {
                Some(_) => self.visit(region.part(part), &mut forms, effort),
                None => Ok(Cells::default()),
            },
        );
        found.try_reduce(Cells::default, |left, right| Ok(left.joined(right)))
    }

    /// A region whose parts are cells.
    fn block(
        &self,
        region: Region,
        forms: &[Form],
        cells: Mask,
        mut signs: Vec<[Mask; 2]>,
        effort: Effort,
    ) -> Result<Cells, Stop> {
        let dimension = self.axes.len();
        let mut zeros =
            signs.iter().fold(cells.corners(dimension), |doubtful, &[positive, negative]| {
                doubtful & !positive & !negative
            });
        for (equation, signs) in self.equations.iter().zip(&mut signs) {
            for bit in zeros.bits() {
                match equation.sign_at(region.part(indices(bit, dimension)).origin) {
                    Ordering::Greater => signs[0].insert(bit),
                    Ordering::Less => signs[1].insert(bit),
                    Ordering::Equal => {}
                }
            }
            zeros = zeros & !signs[0] & !signs[1];
        }
        let plain = match signs[..] {
            [[positive, negative]] => positive.spanned(dimension) | negative.spanned(dimension),
            _ => (!zeros).spanned(dimension),
        };
        let cell = |part: [usize; 3]| region.part(part).origin.map(|index| index as u16);
        let mut found = Cells {
            marked: (cells & !plain).bits().map(|bit| cell(indices(bit, dimension))).collect(),
            undecided: Vec::new(),
        };
        if self.character == Character::Sign {
            return Ok(found);
        }
        for (part, mut forms) in self.narrowed(forms, 0, cells & plain) {
            let verdict = match self.renewed(&mut forms, region.part(part))? {
                None => Verdict::Empty,
                Some(_) if self.character == Character::Interval => Verdict::Full,
                Some(_) => self.search_cell(region.part(part), &mut forms, effort)?,
            };
            record(&mut found, cell(part), verdict);
        }
        Ok(found)
    }

    fn search_cell(
        &self,
        cell: Region,
        forms: &mut [Form],
        effort: Effort,
    ) -> Result<Verdict, Stop> {
        if !forms.iter().all(Form::may_vanish) {
            return Ok(Verdict::Empty);
        }
        self.search(&mut Search { effort, seen: [false; 2] }, cell, forms, [[true; 2]; 3])
    }

    /// A cell is connected and so is its boundary, so any two signs in it prove a zero.
    fn search(
        &self,
        search: &mut Search,
        region: Region,
        forms: &mut [Form],
        sides: Sides,
    ) -> Result<Verdict, Stop> {
        self.context.check()?;
        self.shorten(forms, region);
        let forms = &*forms;
        let ((mut parts, surveys), dimension, mut points) =
            (self.survey(forms, region), self.axes.len(), Mask::ALL);
        if self.character == Character::Boundary {
            let outer = |last: usize| {
                let slabs = (0..dimension)
                    .flat_map(|axis| [0, 1].map(|side| (axis, side)))
                    .filter(|&(axis, side)| sides[axis][side]);
                slabs.fold(Mask::default(), |all, (axis, side)| {
                    all | Mask::at(dimension, axis, side * last)
                })
            };
            (parts, points) = (parts & outer(PARTS - 1), outer(PARTS));
        }
        let is_full = match &surveys[..] {
            [only] => {
                search
                    .seen
                    .iter_mut()
                    .zip(only.points)
                    .for_each(|(seen, sign)| *seen |= !(sign & points).is_empty());
                search.seen == [true; 2]
            }
            [first, second] if dimension == 2 => {
                self.character != Character::Boundary && winds([first, second], dimension, 0, 0)
            }
            [first, second] => {
                let mut faces = (0..dimension).flat_map(|axis| [(axis, 0), (axis, 1)]).filter(
                    |&(axis, side)| sides[axis][side] || self.character != Character::Boundary,
                );
                faces
                    .any(|(axis, side)| winds([first, second], dimension, axis, side * (PARTS - 1)))
            }
            _ => false,
        };
        if is_full {
            return Ok(Verdict::Full);
        }
        search.effort.parts -= parts.bits().count() as i64;
        for (part, mut forms) in self.narrowed(forms, 0, parts) {
            if search.effort.parts <= 0 || region.level <= -search.effort.depth {
                return Ok(Verdict::Open);
            }
            let renewals = self.renewed(&mut forms, region.part(part))?;
            search.effort.parts -= RENEWAL * renewals.unwrap_or(1);
            if renewals.is_none() {
                continue;
            }
            let sides = std::array::from_fn(|axis| {
                [sides[axis][0] && part[axis] == 0, sides[axis][1] && part[axis] == PARTS - 1]
            });
            match self.search(search, region.part(part), &mut forms, sides)? {
                Verdict::Empty => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Empty)
    }
}

/// Whether two polynomials wind around zero along the rim of one layer of parts across `axis`. They
/// then have a common zero in each plane of that layer.
fn winds([first, second]: [&Survey; 2], dimension: usize, axis: usize, layer: usize) -> bool {
    let (last, halves) =
        (PARTS - 1, [first.parts[0], second.parts[0], first.parts[1], second.parts[1]]);
    // Neighbours touch, so their half planes are never opposite.
    let half = |step: usize| {
        let along = step % last;
        let [u, v] =
            [[along, 0], [last, along], [last - along, last], [0, last - along]][step / last % 4];
        let digits = if dimension == 2 {
            [0, u, v]
        } else {
            std::array::from_fn(|other| [layer, u, v][(other + 3 - axis) % 3])
        };
        halves.iter().position(|half| {
            half.contains(digits.iter().fold(0, |bit, digit| bit * POINTS + digit))
        })
    };
    let turns =
        (0..4 * last).map(|step| Some(((half(step + 1)? + 5 - half(step)?) % 4) as i32 - 1));
    turns.sum::<Option<i32>>().is_some_and(|turns| turns != 0)
}

fn record(cells: &mut Cells, cell: Cell, verdict: Verdict) {
    match verdict {
        Verdict::Full => cells.marked.push(cell),
        Verdict::Open => cells.undecided.push(cell),
        Verdict::Empty => {}
    }
}
