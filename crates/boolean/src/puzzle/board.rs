//! A square board, with the *units* of cells that must hold each digit once.

/// The digits of a board.
pub const MOST_SIZE: usize = 16;

/// Rows and columns are always units.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board {
    size: usize,
    /// The rows come first. Each unit ascends, and so do those after the rows.
    units: Vec<Vec<usize>>,
}

impl Board {
    /// A board of at most [`MOST_SIZE`], with further units that each have `size` distinct cells.
    pub fn new(size: usize, further: impl IntoIterator<Item = Vec<usize>>) -> Self {
        let lines = |start: usize, step: usize| {
            (0..size).map(move |line| {
                (0..size).map(|index| line * start + index * step).collect::<Vec<_>>()
            })
        };
        let (rows, mut others): (Vec<_>, Vec<_>) =
            (lines(size, 1).collect(), lines(1, size).chain(further).collect());
        others.iter_mut().for_each(|unit| unit.sort_unstable());
        others.sort_unstable();
        others.dedup();
        others.retain(|unit| !rows.contains(unit));
        Self { size, units: [rows, others].concat() }
    }

    /// The cells of a side.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The cells of each unit, counted row by row.
    pub fn units(&self) -> &[Vec<usize>] {
        &self.units
    }
}
