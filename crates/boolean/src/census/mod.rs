//! Counts all puzzles of a board that have one solution, with their invariants.
//!
//! Renaming digits changes nothing, so only *normal* boards are walked, whose first row ascends. The
//! work is cut into *parts*: a normal board, and the first two clues that say something.

mod ideal;
mod stored;
mod symmetry;
mod walk;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use eliminant_arith::{Context, Event, Stop, confirm};
use rayon::prelude::*;

use crate::puzzle::{Board, Clues, Request, placements, solve};
use ideal::Tables;
use walk::Solution;

/// The cells then fit a word, and so must a digit's placements.
const MOST_SIZE: usize = 6;
const MOST_BOARDS: usize = 50_000;
/// The parts between two checkpoints.
const WAVE: usize = 96;

/// Nodes, leaves and depth.
pub type Invariant = [u64; 3];

/// What some parts have, over normal boards. Lists go by the number of clues.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// The puzzles with one solution, by their invariant.
    pub invariants: BTreeMap<Invariant, Vec<u64>>,
    /// Those of them that need all their clues.
    pub irredundant: Vec<u64>,
    /// A puzzle with the greatest invariant: of those with the fewest clues, the least.
    pub witness: Option<(Invariant, Clues)>,
}

fn add(sums: &mut Vec<u64>, counts: &[u64]) {
    sums.resize(sums.len().max(counts.len()), 0);
    sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
}

impl Tally {
    /// Whether the solver of single puzzles, which shares no tables with the count, agrees on it.
    fn has_true_witness(&self, board: &Board, context: &Context) -> Result<bool, Stop> {
        let Some((invariant, clues)) = &self.witness else { return Ok(true) };
        let request = Request { by_bases: false, limit: 1, records: false };
        Ok(solve(board, clues, request, &context.silent())?.invariant == Some(*invariant))
    }

    fn joined(mut self, other: Self) -> Self {
        other.invariants.iter().for_each(|(invariant, counts)| {
            add(self.invariants.entry(*invariant).or_default(), counts)
        });
        add(&mut self.irredundant, &other.irredundant);
        let rank = |(invariant, clues): &(Invariant, Clues)| {
            (Reverse(*invariant), clues.iter().flatten().count(), clues.clone())
        };
        Self {
            witness: self.witness.take().into_iter().chain(other.witness).min_by_key(rank),
            ..self
        }
    }
}

/// A census, whole or in part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Census {
    /// The board.
    pub board: Board,
    /// If present, only puzzles with this many clues count.
    pub clues: Option<usize>,
    /// The normal boards.
    pub normal: usize,
    /// The classes of boards under renaming and the symmetries of the square, and under renaming and
    /// all exchanges of rows and columns that keep the rules.
    pub classes: [usize; 2],
    /// The parts that have been counted.
    pub done: BTreeSet<usize>,
    /// What they have.
    pub tally: Tally,
}

fn factorial(number: usize) -> usize {
    (1..=number).product()
}

/// The normal boards, in ascending order.
fn normal_boards(board: &Board, context: &Context) -> Result<(Tables, Vec<Vec<u8>>), Stop> {
    let (size, mut clues) = (board.size(), vec![None; board.size().pow(2)]);
    let too_large = || {
        Stop::Size(format!(
            "the board passes the limit for a census: size {MOST_SIZE}, 64 placements of a digit, and {MOST_BOARDS} solutions"
        ))
    };
    let placements =
        if size <= MOST_SIZE { placements(board, &clues, 0, 64, context)? } else { None }
            .ok_or_else(too_large)?;
    (0..size).for_each(|cell| clues[cell] = Some(cell as u8));
    let tree = solve(
        board,
        &clues,
        Request { by_bases: false, limit: MOST_BOARDS / factorial(size), records: false },
        context,
    )?;
    tree.invariant.ok_or_else(too_large)?;
    Ok((
        Tables::new(size, &placements.iter().map(|cells| cells[0]).collect::<Vec<_>>()),
        tree.solutions,
    ))
}

impl Census {
    /// A census with nothing counted yet.
    pub fn new(board: Board, clues: Option<usize>, context: &Context) -> Result<Self, Stop> {
        let (_, boards) = normal_boards(&board, context)?;
        Ok(Self {
            classes: symmetry::classes(&board, &boards),
            normal: boards.len(),
            board,
            clues,
            done: BTreeSet::new(),
            tally: Tally::default(),
        })
    }

    /// The boards that each normal one stands for.
    pub fn renamings(&self) -> usize {
        factorial(self.board.size())
    }

    /// No clue or one, and then each pair of cells.
    fn starts(&self) -> Vec<Option<[usize; 2]>> {
        let cells = self.board.size().pow(2);
        [None]
            .into_iter()
            .chain(
                (0..cells)
                    .flat_map(|first| (first + 1..cells).map(move |second| Some([first, second]))),
            )
            .collect()
    }

    /// The number of parts.
    pub fn parts(&self) -> usize {
        self.starts().len() * self.normal
    }

    /// Counts what is left of shard `index`, from 0, of `count`. `keep` sees the census now and then.
    pub fn run<E: From<Stop>>(
        &mut self,
        [index, count]: [usize; 2],
        context: &Context,
        mut keep: impl FnMut(&Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let ((tables, boards), starts) =
            (context.run(|| normal_boards(&self.board, context))?, self.starts());
        let shard = (index..self.parts()).step_by(count);
        let (total, waiting) =
            (shard.len(), shard.filter(|part| !self.done.contains(part)).collect::<Vec<_>>());
        context.report(Event::Stage("counting puzzles"));
        let solutions: Vec<_> = context.run(|| {
            Ok::<_, Stop>(
                boards
                    .par_iter()
                    .map(|digits| Solution::new(digits, &boards, self.board.size()))
                    .collect(),
            )
        })?;
        for (wave, parts) in waiting.chunks(WAVE).enumerate() {
            let tallies = parts.par_iter().with_max_len(1).map(|part| {
                walk::tally(
                    &tables,
                    &solutions[part % self.normal],
                    starts[part / self.normal],
                    self.clues,
                    context,
                )
            });
            let tally = context.run(|| {
                tallies.try_reduce(Tally::default, |left, right| Ok::<_, Stop>(left.joined(right)))
            })?;
            confirm(tally.has_true_witness(&self.board, context)?, "the census")?;
            self.tally = std::mem::take(&mut self.tally).joined(tally);
            self.done.extend(parts);
            context.report_advance(
                (total - waiting.len() + wave * WAVE + parts.len()) as u64,
                total as u64,
            );
            keep(self)?;
        }
        Ok(())
    }

    /// Adds other parts of the same census, or says why not.
    pub fn merge(&mut self, other: Self) -> Result<(), &'static str> {
        if (&self.board, self.clues, self.normal) != (&other.board, other.clues, other.normal) {
            return Err("it is of another board or number of clues");
        } else if !self.done.is_disjoint(&other.done) {
            return Err("some of its parts are counted already");
        }
        self.done.extend(other.done);
        self.tally = std::mem::take(&mut self.tally).joined(other.tally);
        Ok(())
    }
}

#[test]
fn a_false_witness_is_refused() {
    let holds = |invariant, clues| {
        let tally = Tally { witness: Some((invariant, clues)), ..Tally::default() };
        tally.has_true_witness(&Board::new(2, []), &Context::new()).unwrap()
    };
    let unique = vec![Some(0), None, None, None];
    assert!(holds([2, 1, 1], unique.clone()));
    assert!(!holds([5, 3, 2], unique) && !holds([2, 1, 1], vec![None; 4]));
}
