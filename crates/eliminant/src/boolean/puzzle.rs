//! Boards and puzzles.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use eliminant_boolean::puzzle::{self, Clues, MOST_SIZE, symbol};
use eliminant_boolean::sets::Sets;

use super::BooleanSystem;
use crate::{Context, Error, Ring, Stop};

/// The rules of a puzzle: which cells must hold each digit once. It parses from `sudoku`, `4doku`,
/// `diagonal5` or `diagonal6`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board(pub(super) puzzle::Board);

impl Board {
    /// A board of 2 to 16 digits, with rules for its rows and columns alone.
    pub fn new(size: usize) -> Result<Self, Error> {
        match size {
            0 | 1 => Err(Error::Invalid("a board has at least two digits".to_owned())),
            _ if size > MOST_SIZE => {
                Err(Stop::Size(format!("a board of size {size} passes the limit of {MOST_SIZE}"))
                    .into())
            }
            _ => Ok(Self(puzzle::Board::new(size, []))),
        }
    }

    /// The number of digits.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    fn with(self, units: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self(puzzle::Board::new(self.size(), self.0.units().iter().cloned().chain(units)))
    }

    /// Adds the two diagonals.
    #[must_use]
    pub fn with_diagonals(self) -> Self {
        let size = self.size();
        self.with(
            [(0, size + 1), (size - 1, size - 1)]
                .map(|(first, step)| (0..size).map(|index| first + index * step).collect()),
        )
    }

    /// Adds blocks of so many rows and columns.
    pub fn with_blocks(self, rows: usize, columns: usize) -> Result<Self, Error> {
        let size = self.size();
        if rows.checked_mul(columns) != Some(size) {
            return Err(Error::Invalid(format!(
                "blocks of {rows} by {columns} do not have {size} cells"
            )));
        }
        let cell = |block: usize, index: usize| {
            (block / rows * rows + index / columns) * size
                + block % rows * columns
                + index % columns
        };
        Ok(self.with((0..size).map(|block| (0..size).map(|index| cell(block, index)).collect())))
    }

    /// Adds regions, by a letter or digit for each cell, row by row; `.` is a cell of none. Spaces,
    /// commas and `/` are passed over.
    pub fn with_regions(self, labels: &str) -> Result<Self, Error> {
        let (size, mut regions) = (self.size(), BTreeMap::<char, Vec<usize>>::new());
        let labels: Vec<char> = labels
            .chars()
            .filter(|&label| !label.is_whitespace() && !",/".contains(label))
            .collect();
        if labels.len() != size * size {
            return Err(Error::Invalid(format!(
                "the regions label {} cells, and not {}",
                labels.len(),
                size * size
            )));
        }
        labels
            .into_iter()
            .enumerate()
            .filter(|&(_, label)| label != '.')
            .for_each(|(cell, label)| regions.entry(label).or_default().push(cell));
        match regions.iter().find(|(_, cells)| cells.len() != size) {
            Some((label, cells)) => Err(Error::Invalid(format!(
                "the region `{}` has {} cells, and not {size}",
                label.escape_debug(),
                cells.len()
            ))),
            None => Ok(self.with(regions.into_values())),
        }
    }

    /// Reads puzzles: one on each line, or grids with separators and titles. A blank is `.`, `0` or `_`,
    /// and the digits past 9 are A to G.
    pub fn read(&self, text: &str) -> Result<Vec<Puzzle>, Error> {
        let puzzles =
            puzzle::read(text, self.size()).map_err(|error| Error::Read { text: 0, error })?;
        Ok(puzzles
            .into_iter()
            .map(|(title, clues)| Puzzle { board: self.clone(), title, clues })
            .collect())
    }

    /// The name of each cell, such as `a12` for the second of the first row.
    pub(super) fn names(&self) -> Vec<String> {
        let (size, between) = (self.size(), if self.size() > 9 { "_" } else { "" });
        (0..size * size)
            .map(|cell| format!("a{}{between}{}", cell / size + 1, cell % size + 1))
            .collect()
    }

    /// Digits from 1 as one line, as [`Self::read`] takes it; 0 is a blank.
    pub fn line(digits: &[u8]) -> String {
        digits
            .iter()
            .map(|&digit| {
                digit
                    .checked_sub(1)
                    .filter(|&digit| usize::from(digit) < MOST_SIZE)
                    .map_or('.', symbol)
            })
            .collect()
    }
}

impl FromStr for Board {
    type Err = Error;

    fn from_str(kind: &str) -> Result<Self, Error> {
        match kind {
            "sudoku" => Self::new(9)?.with_blocks(3, 3),
            "4doku" => Self::new(4)?.with_blocks(2, 2),
            "diagonal5" => Ok(Self::new(5)?.with_diagonals()),
            "diagonal6" => Self::new(6)?.with_diagonals().with_blocks(2, 3),
            _ => Err(Error::Invalid(format!(
                "`{}` is no kind of board; there are sudoku, 4doku, diagonal5 and diagonal6",
                kind.escape_debug()
            ))),
        }
    }
}

/// A board with clues. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Puzzle {
    pub(super) board: Board,
    pub(super) title: Option<String>,
    pub(super) clues: Clues,
}

impl Puzzle {
    /// The words of the title that stood above or beside it.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The number of clues.
    pub fn clues(&self) -> usize {
        self.clues.iter().flatten().count()
    }

    /// The ideal, whose variables run from the last cell to the first. Its tree is that of the puzzle.
    pub fn ideal(&self) -> Result<BooleanSystem, Error> {
        let ring = Ring::new(self.board.names().into_iter().rev().collect(), 2u32.into());
        Ok(BooleanSystem::new(
            &ring,
            Sets(self.board.size() as u32),
            puzzle::ideal(&self.board.0, &self.clues)?,
        ))
    }

    /// Whether it has one solution, and more without any one of its clues.
    pub fn is_irredundant(&self, context: &Context) -> Result<bool, Error> {
        let found = super::Inoue::new().limit(1).solve_puzzle(self, context)?;
        Ok(found.invariant.is_some()
            && found.solutions.len() == 1
            && puzzle::is_irredundant(&self.board.0, &self.clues, context)?)
    }
}

impl fmt::Display for Puzzle {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.clues.iter().map(|digit| digit.map_or('.', symbol)).collect::<String>())
    }
}
