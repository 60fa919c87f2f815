//! Subdivision in doubles. It follows the zeros down to the cells, where a change of sign proves one
//! full. A cell without is searched further, and stays open only if that proves nothing.

use std::cmp::Ordering;

use eliminant_arith::{Context, Stop};
use rayon::prelude::*;

use super::form::{Equation, Form, Region};
use super::mask::{Mask, PARTS, indices};
use super::{Cells, Character};
use crate::{Axis, Cell, Whole};

/// How far the search of one cell may go.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The subdivisions below the cell. With 14, the indices still fit a word.
    pub depth: i32,
    /// The regions that are surveyed.
    pub regions: u32,
}

/// It leaves open about one cell in 10⁵ of a smooth surface.
const FIRST_EFFORT: Effort = Effort { depth: 4, regions: 200 };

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
    pub fn run(&self) -> Result<Cells, Stop> {
        let most = self.axes.iter().map(|axis| axis.cells).fold(2, u32::max);
        let region = Region { origin: [0; 3], level: (most - 1).ilog(PARTS as u32) as i32 + 1 };
        self.visit(region, &self.forms(region)?)
    }

    /// Searches open cells again.
    pub fn retry(&self, open: &[Cell], effort: Effort) -> Result<Cells, Stop> {
        let verdicts = open.par_iter().map(|cell| {
            let region = Region { origin: cell.map(i64::from), level: 0 };
            self.search(
                &mut Search { effort, seen: [false; 2] },
                region,
                &self.forms(region)?,
                [[true; 2]; 3],
            )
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

    fn on_part(
        &self,
        forms: &[Form],
        region: Region,
        indices: [usize; 3],
    ) -> Result<Option<Vec<Form>>, Stop> {
        self.equations
            .iter()
            .zip(forms)
            .map(|(equation, form)| equation.on_part(form, region, indices))
            .collect()
    }

    /// The parts that may hold a zero, and for each equation its positive and negative points.
    fn survey(&self, forms: &[Form]) -> (Mask, Vec<[Mask; 2]>) {
        let dimension = self.axes.len();
        let mut parts = (0..dimension)
            .fold(Mask::ALL, |parts, axis| parts & Mask::below(dimension, axis, PARTS));
        let surveys =
            self.equations.iter().zip(forms).map(|(equation, form)| equation.survey(form));
        let signs = surveys.map(|survey| (parts = parts & !survey.empty, survey.signs).1).collect();
        (parts, signs)
    }

    fn visit(&self, region: Region, forms: &[Form]) -> Result<Cells, Stop> {
        self.context.check()?;
        let ((mut parts, signs), dimension) = (self.survey(forms), self.axes.len());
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
            return self.block(region, forms, parts, signs);
        }
        let found = parts
            .bits()
            .map(|bit| indices(bit, dimension))
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(|part| {
                self.on_part(forms, region, part)?.map_or_else(
                    || Ok(Cells::default()),
                    |forms| self.visit(region.part(part), &forms),
                )
            });
        found.try_reduce(Cells::default, |left, right| Ok(left.joined(right)))
    }

    /// A region whose parts are cells.
    fn block(
        &self,
        region: Region,
        forms: &[Form],
        cells: Mask,
        mut signs: Vec<[Mask; 2]>,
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
        let cell =
            |bit: usize| region.part(indices(bit, dimension)).origin.map(|index| index as u16);
        let mut found =
            Cells { marked: (cells & !plain).bits().map(cell).collect(), undecided: Vec::new() };
        for bit in (cells & plain).bits().filter(|_| self.character != Character::Sign) {
            let part = indices(bit, dimension);
            let verdict = match self.on_part(forms, region, part)? {
                None => Verdict::Empty,
                Some(_) if self.character == Character::Interval => Verdict::Full,
                Some(forms) => self.search(
                    &mut Search { effort: FIRST_EFFORT, seen: [false; 2] },
                    region.part(part),
                    &forms,
                    [[true; 2]; 3],
                )?,
            };
            record(&mut found, cell(bit), verdict);
        }
        Ok(found)
    }

    /// A cell is connected and so is its boundary, so any two signs in it prove a zero.
    fn search(
        &self,
        search: &mut Search,
        region: Region,
        forms: &[Form],
        sides: Sides,
    ) -> Result<Verdict, Stop> {
        self.context.check()?;
        let ((mut parts, signs), dimension, mut points) =
            (self.survey(forms), self.axes.len(), Mask::ALL);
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
        if let [signs] = signs[..] {
            search
                .seen
                .iter_mut()
                .zip(signs)
                .for_each(|(seen, sign)| *seen |= !(sign & points).is_empty());
            if search.seen == [true; 2] {
                return Ok(Verdict::Full);
            }
        }
        for part in parts.bits().map(|bit| indices(bit, dimension)) {
            let Some(forms) = self.on_part(forms, region, part)? else { continue };
            if search.effort.regions == 0 || region.level <= -search.effort.depth {
                return Ok(Verdict::Open);
            }
            search.effort.regions -= 1;
            let sides = std::array::from_fn(|axis| {
                [sides[axis][0] && part[axis] == 0, sides[axis][1] && part[axis] == PARTS - 1]
            });
            match self.search(search, region.part(part), &forms, sides)? {
                Verdict::Empty => {}
                verdict => return Ok(verdict),
            }
        }
        Ok(Verdict::Empty)
    }
}

fn record(cells: &mut Cells, cell: Cell, verdict: Verdict) {
    match verdict {
        Verdict::Full => cells.marked.push(cell),
        Verdict::Open => cells.undecided.push(cell),
        Verdict::Empty => {}
    }
}
