//! Goes through the puzzles of one solution, cell by cell.
//!
//! A cell that the clues before it determine changes no ideal, so it is *free*: one path stands for the
//! puzzles with and without it. Once all cells are determined, the rest are free and the puzzle is
//! trivial. So the walk is only as long as the puzzles that are not.
//!
//! A puzzle is unique if it meets each *unavoidable set*: the cells in which another board differs.

use std::collections::BTreeMap;

use eliminant_arith::{Context, Stop};
use rustc_hash::FxHashMap;

use super::ideal::{Ideal, Tables};
use super::symmetry::permutations;
use super::{Invariant, Tally, add};
use crate::ones;

const TRIVIAL: Invariant = [2, 1, 1];

/// A board, with its least unavoidable sets.
pub struct Solution<'a> {
    digits: &'a [u8],
    /// A bit for each set.
    sets: Vec<u64>,
    /// For each cell, the sets that lack it.
    avoiding: Vec<Vec<u64>>,
}

impl<'a> Solution<'a> {
    pub fn new(digits: &'a [u8], normal: &[Vec<u8>], size: usize) -> Self {
        let difference = |other: &[u8], names: &[usize]| {
            digits
                .iter()
                .zip(other)
                .enumerate()
                .map(|(cell, (&own, &other))| {
                    u64::from(usize::from(own) != names[usize::from(other)]) << cell
                })
                .sum::<u64>()
        };
        let mut all: Vec<u64> = permutations(size)
            .iter()
            .flat_map(|names| normal.iter().map(move |other| difference(other, names)))
            .collect();
        all.sort_unstable_by_key(|set| set.count_ones());
        let mut least = Vec::<u64>::new();
        for set in all.into_iter().filter(|&set| set != 0) {
            least.extend(least.iter().all(|smaller| smaller & !set != 0).then_some(set));
        }
        let lacking = |cells: u64| {
            least
                .chunks(64)
                .map(|sets| {
                    sets.iter()
                        .enumerate()
                        .map(|(bit, set)| u64::from(set & cells == 0) << bit)
                        .sum()
                })
                .collect()
        };
        Self {
            digits,
            sets: lacking(0),
            avoiding: (0..digits.len()).map(|cell| lacking(1 << cell)).collect(),
        }
    }

    fn is_unique(&self, clues: u64) -> bool {
        (0..self.sets.len()).all(|word| {
            ones(clues).fold(self.sets[word], |missed, cell| missed & self.avoiding[cell][word])
                == 0
        })
    }
}

/// The clues that were chosen, and the free cells so far.
#[derive(Clone, Copy)]
struct Path {
    ideal: Ideal,
    chosen: u64,
    free: u64,
    is_unique: bool,
}

struct Walk<'a> {
    tables: &'a Tables,
    solution: &'a Solution<'a>,
    start: Option<[usize; 2]>,
    wanted: Option<usize>,
    context: &'a Context,
    /// The paths with one solution, by invariant, chosen cells and free cells.
    paths: FxHashMap<(Invariant, u32, u32), u64>,
    trivial: Vec<[u64; 64]>,
    /// An ideal is that of its determined cells, so they key its invariant.
    invariants: FxHashMap<u64, Invariant>,
    tally: Tally,
}

/// The puzzles whose first two chosen cells are `start`, or else those with fewer. `wanted` is their
/// number of clues.
pub fn tally(
    tables: &Tables,
    solution: &Solution,
    start: Option<[usize; 2]>,
    wanted: Option<usize>,
    context: &Context,
) -> Result<Tally, Stop> {
    let (cells, ideal) = (solution.digits.len(), tables.empty().expect("there is a solution"));
    let tally = Tally { irredundant: vec![0; cells + 1], ..Tally::default() };
    let mut walk = Walk {
        tables,
        solution,
        start,
        wanted,
        context,
        paths: FxHashMap::default(),
        trivial: vec![[0; 64]; cells + 1],
        invariants: FxHashMap::default(),
        tally,
    };
    walk.visit(Path { ideal, chosen: 0, free: 0, is_unique: false }, 0)?;
    let trivial = walk.trivial.iter().zip(0..).flat_map(|(counts, chosen)| {
        counts.iter().zip(0..).map(move |(&count, free)| ((TRIVIAL, chosen, free), count))
    });
    let mut invariants = BTreeMap::new();
    for ((invariant, chosen, free), count) in
        walk.paths.into_iter().chain(trivial).filter(|(_, count)| *count > 0)
    {
        let (mut counts, mut binomial) = (vec![0; cells + 1], 1);
        for more in 0..=u64::from(free) {
            let clues = chosen as usize + more as usize;
            counts[clues] =
                if wanted.is_none_or(|wanted| wanted == clues) { count * binomial } else { 0 };
            binomial = binomial * (u64::from(free) - more) / (more + 1);
        }
        add(invariants.entry(invariant).or_default(), &counts);
    }
    Ok(Tally { invariants, ..walk.tally })
}

impl Walk<'_> {
    fn visit(&mut self, mut path: Path, next: usize) -> Result<(), Stop> {
        let (depth, later) = (path.chosen.count_ones() as usize, self.tables.cells >> next << next);
        if depth <= 4 {
            self.context.check()?;
        }
        let is_own = (depth >= 2) == self.start.is_some();
        if !path.is_unique
            && (path.ideal.known == self.tables.cells || self.solution.is_unique(path.chosen))
        {
            path.is_unique = true;
            if is_own
                && self.wanted.is_none_or(|wanted| wanted == depth)
                && ones(path.chosen).all(|cell| !self.solution.is_unique(path.chosen ^ 1 << cell))
            {
                self.tally.irredundant[depth] += 1;
            }
        }
        if is_own && path.is_unique {
            self.count(path.ideal, path.chosen, path.free | path.ideal.known & later);
        }
        let allowed = match self.start {
            _ if self.wanted == Some(depth) => 0,
            Some(start) if depth < 2 => 1 << start[depth],
            None if depth > 0 => 0,
            _ => later,
        };
        for cell in ones(allowed & !path.ideal.known) {
            let ideal = self
                .tables
                .with(path.ideal, cell, self.solution.digits[cell].into())
                .expect("the clue is one of a solution");
            let free = path.free | path.ideal.known & later & ((1 << cell) - 1);
            self.visit(Path { ideal, chosen: path.chosen | 1 << cell, free, ..path }, cell + 1)?;
        }
        Ok(())
    }

    fn count(&mut self, ideal: Ideal, chosen: u64, free: u64) {
        let (least, spare) = (chosen.count_ones(), free.count_ones());
        let lacking = self.wanted.map_or(0, |wanted| wanted - least as usize);
        if lacking > spare as usize {
            return;
        }
        let mut invariant = TRIVIAL;
        if ideal.known == self.tables.cells {
            self.trivial[least as usize][spare as usize] += 1;
        } else {
            invariant =
                *self.invariants.entry(ideal.known).or_insert_with(|| self.tables.invariant(ideal));
            *self.paths.entry((invariant, least, spare)).or_default() += 1;
        }
        let is_better = |(best, clues): &(Invariant, crate::puzzle::Clues)| {
            invariant > *best
                || invariant == *best && least as usize + lacking <= clues.iter().flatten().count()
        };
        if self.tally.witness.as_ref().is_none_or(is_better) {
            let cells = ones(free).take(lacking).fold(chosen, |cells, cell| cells | 1 << cell);
            let clues = self
                .solution
                .digits
                .iter()
                .enumerate()
                .map(|(cell, &digit)| (cells >> cell & 1 == 1).then_some(digit));
            self.tally = std::mem::take(&mut self.tally)
                .joined(Tally { witness: Some((invariant, clues.collect())), ..Tally::default() });
        }
    }
}
