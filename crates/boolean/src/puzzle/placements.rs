//! A puzzle's ideal by its zeros. Those of a digit's component are the *placements* that are left for
//! it: sets of cells with one in each unit. The component has x + 1 if the cell is in all of them, and
//! x if it is in none.

use std::array::from_fn;
use std::sync::Arc;

use eliminant_arith::{Context, Stop};

use super::{Board, Clues, MOST_SIZE};
use crate::all_ones;
use crate::inoue::{Assignment, Ideal};

/// The placements of one digit; they take 32 bytes each.
const MOST_PLACEMENTS: usize = 1 << 21;
const WORDS: usize = MOST_SIZE * MOST_SIZE / 64;

/// A bit for each cell.
pub type Cells = [u64; WORDS];

fn cells(list: impl IntoIterator<Item = usize>) -> Cells {
    let mut cells = [0; WORDS];
    list.into_iter().for_each(|cell| cells[cell / 64] |= 1 << (cell % 64));
    cells
}

fn meet(left: &Cells, right: &Cells) -> bool {
    left.iter().zip(right).any(|(left, right)| left & right != 0)
}

/// The placements of a digit that agree with the clues; `None` if they are more than `most`.
pub fn placements(
    board: &Board,
    clues: &Clues,
    digit: u8,
    most: usize,
    context: &Context,
) -> Result<Option<Vec<Cells>>, Stop> {
    let (units, mut rivals): (Vec<_>, _) = (
        board.units().iter().map(|unit| cells(unit.iter().copied())).collect(),
        vec![[0; WORDS]; clues.len()],
    );
    for (list, unit) in board.units().iter().zip(&units) {
        list.iter()
            .for_each(|&cell| rivals[cell] = from_fn(|word| rivals[cell][word] | unit[word]));
    }
    let own = cells((0..clues.len()).filter(|&cell| clues[cell] == Some(digit)));
    let is_free = |&cell: &usize| {
        clues[cell].is_none_or(|clue| clue == digit)
            && all_ones(&own).all(|other| other == cell || !meet(&rivals[other], &cells([cell])))
    };
    let (mut found, mut waiting) =
        (Vec::new(), vec![([0; WORDS], cells((0..clues.len()).filter(is_free)), 0)]);
    while let Some((chosen, free, row)) = waiting.pop() {
        if row == board.size() {
            // One cell in each row leaves none of a partition empty, but a diagonal may be.
            found.extend(units.iter().all(|unit| meet(unit, &chosen)).then_some(chosen));
            continue;
        } else if found.len() > most {
            return Ok(None);
        } else if board.size() - row > 6 {
            context.check()?;
        }
        for cell in all_ones(&from_fn::<_, WORDS, _>(|word| free[word] & units[row][word])) {
            let bit = cells([cell]);
            waiting.push((
                from_fn(|word| chosen[word] | bit[word]),
                from_fn(|word| free[word] & !rivals[cell][word]),
                row + 1,
            ));
        }
    }
    Ok((found.len() <= most).then_some(found))
}

#[derive(Clone)]
struct Digit {
    placements: Arc<Vec<Cells>>,
    in_all: Cells,
    in_any: Cells,
}

impl Digit {
    fn new(placements: Vec<Cells>) -> Self {
        let (in_all, in_any) =
            placements.iter().fold(([u64::MAX; WORDS], [0; WORDS]), |(all, any), cells| {
                (from_fn(|word| all[word] & cells[word]), from_fn(|word| any[word] | cells[word]))
            });
        Self { placements: Arc::new(placements), in_all, in_any }
    }
}

#[derive(Clone)]
pub struct Placements(Vec<Digit>);

impl Placements {
    pub fn new(board: &Board, clues: &Clues, context: &Context) -> Result<Self, Stop> {
        let too_many = || {
            Stop::Size(format!(
                "the clues leave a digit more than the limit of {MOST_PLACEMENTS} placements"
            ))
        };
        let digit = |digit: u8| {
            Ok(Digit::new(
                placements(board, clues, digit, MOST_PLACEMENTS, context)?.ok_or_else(too_many)?,
            ))
        };
        (0..board.size() as u8).map(digit).collect::<Result<_, _>>().map(Self)
    }
}

impl Ideal for Placements {
    fn universe(&self) -> usize {
        self.0.len()
    }

    fn add(&mut self, assignments: &[Assignment]) -> Result<bool, Stop> {
        for (index, digit) in self.0.iter_mut().enumerate() {
            let [others, own] = [false, true].map(|is_own| {
                cells(
                    assignments
                        .iter()
                        .filter(|(_, digit)| (*digit == index) == is_own)
                        .map(|(cell, _)| *cell),
                )
            });
            let agrees = |cells: &Cells| !meet(&own, &cells.map(|word| !word));
            if meet(&others, &digit.in_any) || !agrees(&digit.in_all) {
                *digit = Digit::new(
                    digit
                        .placements
                        .iter()
                        .copied()
                        .filter(|cells| agrees(cells) && !meet(cells, &others))
                        .collect(),
                );
            }
        }
        Ok(self.0.iter().all(|digit| !digit.placements.is_empty()))
    }

    fn forced(&self, element: usize, cell: usize) -> Option<bool> {
        let [in_all, in_any] = [&self.0[element].in_all, &self.0[element].in_any]
            .map(|cells| cells[cell / 64] >> (cell % 64) & 1 == 1);
        (in_all == in_any).then_some(in_all)
    }
}
