//! The census of a board's puzzles.

use std::fmt;
use std::str::FromStr;

use eliminant_boolean::census;

use super::{Board, Puzzle};
use crate::{Context, Error};

/// The puzzles of a board that have one solution, counted with no symmetry divided out. The work comes
/// in parts, and a census knows which it has. It displays as JSON and parses from that, which later
/// releases will read too.
///
/// ```
/// use eliminant::Context;
/// use eliminant::boolean::Census;
///
/// let context = Context::new();
/// let mut first = Census::new(&"4doku".parse()?, None, &context)?;
/// let mut second = first.clone();
/// first.run(1, 2, &context, |_| Ok::<_, eliminant::Error>(()))?;
/// second.run(2, 2, &context, |_| Ok::<_, eliminant::Error>(()))?;
/// first.merge(second.to_string().parse()?)?;
/// assert_eq!((first.is_complete(), first.total().irredundant), (true, 85_632));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Census(census::Census);

/// Numbers of puzzles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Those with one solution.
    pub unique: u128,
    /// Those of them that need all their clues.
    pub irredundant: u128,
    /// Those of them whose invariant is not (2, 1, 1).
    pub nontrivial: u128,
    /// Their greatest invariant.
    pub max_invariant: Option<[u64; 3]>,
}

impl Census {
    /// Nothing counted yet, of the puzzles with so many clues, or of all. The board has at most size 6.
    pub fn new(board: &Board, clues: Option<usize>, context: &Context) -> Result<Self, Error> {
        if let Some(clues) = clues.filter(|&clues| clues > board.size().pow(2)) {
            return Err(Error::Invalid(format!("the board has no room for {clues} clues")));
        }
        Ok(Self(context.run(|| census::Census::new(board.0.clone(), clues, context))?))
    }

    /// Counts what is left of one of so many shards, from 1. `keep` sees the census now and then; after
    /// an error, too, it holds whole parts.
    pub fn run<E: From<Error> + From<crate::Stop>>(
        &mut self,
        shard: usize,
        shards: usize,
        context: &Context,
        mut keep: impl FnMut(&Self) -> Result<(), E>,
    ) -> Result<(), E> {
        if !(1..=shards).contains(&shard) {
            return Err(Error::Invalid(format!(
                "the shards run from 1 to {shards}, and {shard} is none"
            ))
            .into());
        }
        self.0.run([shard - 1, shards], context, |census| keep(&Self(census.clone())))
    }

    /// Adds the parts of another census of the same puzzles. None may be in both.
    pub fn merge(&mut self, other: Self) -> Result<(), Error> {
        self.0
            .merge(other.0)
            .map_err(|cause| Error::Invalid(format!("the census does not fit: {cause}")))
    }

    /// The parts that are counted, and all parts.
    pub fn parts(&self) -> [usize; 2] {
        [self.0.done.len(), self.0.parts()]
    }

    /// Whether all parts are counted. Until then, the numbers of puzzles are only those found so far.
    pub fn is_complete(&self) -> bool {
        self.0.done.len() == self.0.parts()
    }

    /// The filled boards.
    pub fn boards(&self) -> u64 {
        (self.0.normal * self.0.renamings()) as u64
    }

    /// Their classes: under renaming digits; also under the symmetries of the square that keep the
    /// rules; and also under all exchanges of rows and columns that do.
    pub fn classes(&self) -> [usize; 3] {
        [self.0.normal, self.0.classes[0], self.0.classes[1]]
    }

    fn sum(&self, counts: &[u64], clues: Option<usize>) -> u128 {
        let counts =
            counts.iter().enumerate().filter(|(own, _)| clues.is_none_or(|clues| clues == *own));
        counts.map(|(_, &count)| u128::from(count) * self.0.renamings() as u128).sum()
    }

    fn distribution(&self, clues: Option<usize>) -> Vec<([u64; 3], u128)> {
        self.0
            .tally
            .invariants
            .iter()
            .map(|(&invariant, counts)| (invariant, self.sum(counts, clues)))
            .filter(|(_, count)| *count > 0)
            .collect()
    }

    fn counts(&self, clues: Option<usize>) -> Counts {
        let all = self.distribution(clues);
        let sum = |least: u64| {
            all.iter().filter(|([nodes, ..], _)| *nodes >= least).map(|(_, count)| count).sum()
        };
        Counts {
            unique: sum(0),
            irredundant: self.sum(&self.0.tally.irredundant, clues),
            nontrivial: sum(3),
            max_invariant: all.last().map(|(invariant, _)| *invariant),
        }
    }

    /// The counts for all numbers of clues together.
    pub fn total(&self) -> Counts {
        self.counts(None)
    }

    /// The counts for each number of clues that has a puzzle.
    pub fn by_clues(&self) -> Vec<(usize, Counts)> {
        (0..=self.0.board.size().pow(2))
            .map(|clues| (clues, self.counts(Some(clues))))
            .filter(|(_, counts)| counts.unique > 0)
            .collect()
    }

    /// The number of puzzles for each invariant, in ascending order.
    pub fn invariants(&self) -> Vec<([u64; 3], u128)> {
        self.distribution(None)
    }

    /// A puzzle with the greatest invariant, and among those the fewest clues.
    pub fn witness(&self) -> Option<Puzzle> {
        self.0.tally.witness.clone().map(|(_, clues)| Puzzle {
            board: Board(self.0.board.clone()),
            title: None,
            clues,
        })
    }
}

impl fmt::Display for Census {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.to_json())
    }
}

impl FromStr for Census {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        census::Census::from_json(text)
            .map(Self)
            .map_err(|cause| Error::Invalid(format!("the census cannot be read: {cause}")))
    }
}
