//! The matrices of F4, as structure alone: which polynomial each row is, and in which columns.
//!
//! ```text
//!              pivot columns   free columns
//!   reducers  [ A, triangular |      B      ]     one reducer for each pivot column
//!   rows      [ C             |      D      ]     wanted: D - C A⁻¹ B
//! ```
//!
//! The columns of both kinds are numbered together, by descending monomial, so the columns of a
//! row ascend. Coefficients stay in the tails of the elements, so one matrix serves every prime.

mod build;
mod schedule;

use std::sync::OnceLock;

pub use build::MatrixBuilder;
pub use schedule::{Batch, Schedule};

use crate::shapes::Element;

/// A multiple of an element.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub element: Element,
    /// The column of the leading term, or [`Row::NO_LEAD`] if the row is the tail alone.
    pub lead: u32,
    pub group: u32,
    /// The first position of the tail that belongs to the row.
    pub start: u32,
}

impl Row {
    pub const NO_LEAD: u32 = u32::MAX;

    pub fn lead(&self) -> Option<u32> {
        (self.lead != Self::NO_LEAD).then_some(self.lead)
    }
}

/// The columns of one multiple of a family's support, shared by the rows that use it.
#[derive(Clone, Debug, Default)]
pub struct Group {
    /// No row starts before this position, and the columns before it mean nothing.
    first: u32,
    columns: Vec<u32>,
}

#[derive(Clone, Debug)]
pub struct Matrix {
    groups: Vec<Group>,
    /// For each column, and for the end, the number of pivot columns before it.
    pivots_before: Vec<u32>,
    entries: OnceLock<usize>,
    /// The reducers, by leading column. Their leading coefficients are one.
    pub reducers: Vec<Row>,
    pub rows: Vec<Row>,
    /// The number of free columns.
    pub free: usize,
}

impl Matrix {
    /// The number of pivot columns.
    #[inline]
    pub fn pivots(&self) -> usize {
        self.reducers.len()
    }

    pub fn columns(&self) -> usize {
        self.pivots() + self.free
    }

    /// The reducer of a pivot column, or the index of a free column among the free ones.
    #[inline]
    pub fn reducer(&self, column: usize) -> Result<&Row, usize> {
        let before = self.pivots_before[column] as usize;
        match self.pivots_before[column + 1] as usize > before {
            true => Ok(&self.reducers[before]),
            false => Err(column - before),
        }
    }

    /// The free columns, in order.
    pub fn free_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.columns()).filter(|&column| self.reducer(column).is_err())
    }

    /// The columns of a group, from position `start` on.
    #[inline]
    pub fn group(&self, group: u32, start: u32) -> &[u32] {
        &self.groups[group as usize].columns[start as usize..]
    }

    /// The columns and coefficients of a row after its leading term.
    #[inline]
    pub fn tail<'a, C>(&'a self, row: &Row, tails: &'a [Vec<C>]) -> (&'a [u32], &'a [C]) {
        let columns = self.group(row.group, row.start);
        (columns, &tails[row.element as usize][row.start as usize..][..columns.len()])
    }

    /// The stored entries of all rows and reducers.
    pub fn entries(&self) -> usize {
        let rows = self.reducers.iter().chain(&self.rows);
        let length =
            |row: &Row| usize::from(row.lead().is_some()) + self.group(row.group, row.start).len();
        *self.entries.get_or_init(|| rows.map(length).sum())
    }

    /// A measure of the time that it takes to build and reduce the matrix, in roughly nanoseconds.
    /// Unlike a clock, it makes the same choices on every machine.
    pub fn work(&self) -> u64 {
        (10_000 + 100 * self.columns() + self.entries() * (2 + self.rows.len() / 64)) as u64
    }

    /// The matrix of the chosen rows and the reducers that they can reach.
    pub fn restricted(&self, chosen: &[usize]) -> Self {
        let mut firsts: Vec<u32> = vec![u32::MAX; self.groups.len()];
        let mut reached = vec![false; self.columns()];
        let mut visit = |row: &Row, reached: &mut [bool]| {
            let (first, columns) = (&mut firsts[row.group as usize], self.group(row.group, 0));
            let new = columns.iter().take(*first as usize).skip(row.start as usize);
            new.copied().chain(row.lead()).for_each(|column| reached[column as usize] = true);
            *first = row.start.min(*first);
        };
        chosen.iter().for_each(|&row| visit(&self.rows[row], &mut reached));
        let (mut kept, mut pivots_before) = (Vec::new(), vec![0]);
        let mut renumbered = vec![0; self.columns()];
        for (column, number) in renumbered.iter_mut().enumerate() {
            match self.reducer(column) {
                Ok(_) if !reached[column] => continue,
                Ok(reducer) => {
                    visit(reducer, &mut reached);
                    kept.push(reducer);
                }
                Err(_) => {}
            }
            *number = pivots_before.len() as u32 - 1;
            pivots_before.push(kept.len() as u32);
        }
        let (mut groups, mut group_numbers) = (Vec::new(), Vec::new());
        for (group, first) in self.groups.iter().zip(firsts) {
            group_numbers.push(groups.len() as u32);
            if first != u32::MAX {
                let mut columns = group.columns.clone();
                let used = &mut columns[first as usize..];
                used.iter_mut().for_each(|column| *column = renumbered[*column as usize]);
                groups.push(Group { first, columns });
            }
        }
        let moved = |row: &Row| Row {
            lead: row.lead().map_or(Row::NO_LEAD, |lead| renumbered[lead as usize]),
            group: group_numbers[row.group as usize],
            ..*row
        };
        let rows = chosen.iter().map(|&row| moved(&self.rows[row])).collect();
        Self {
            groups,
            pivots_before,
            entries: OnceLock::new(),
            reducers: kept.into_iter().map(moved).collect(),
            rows,
            free: self.free,
        }
    }

    /// The matrix without its free columns from `free` on. These must be the least monomials.
    pub fn truncated(&self, free: usize) -> Self {
        let mut matrix = Self { free, entries: OnceLock::new(), ..self.clone() };
        let end = matrix.columns() as u32;
        matrix.pivots_before.truncate(end as usize + 1);
        for Group { first, columns } in &mut matrix.groups {
            let kept = columns[*first as usize..].partition_point(|&column| column < end);
            columns.truncate(*first as usize + kept);
        }
        for row in matrix.reducers.iter_mut().chain(&mut matrix.rows) {
            row.start = row.start.min(matrix.groups[row.group as usize].columns.len() as u32);
        }
        matrix
    }
}
