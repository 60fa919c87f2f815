//! Reduces one row, and builds a reducer only when an entry calls for it. Reducers last from row
//! to row, so each is hashed once.

use std::collections::BinaryHeap;

use eliminant_arith::Context;
use eliminant_poly::{Layout, MonomialTable};

use super::elements::Elements;
use super::program::{Arithmetic, Line, Multiple, Program};
use crate::halt::{Error, Halt};
use crate::normal_form::gathered;
use crate::shapes::Element;

#[derive(Clone, Copy, Default)]
struct Column {
    /// The divisor of least ratio, at this [`Elements::version`].
    divisor: Option<Element>,
    version: Element,
    /// Where the columns of its multiple start. None starts at 0, where a row is.
    start: usize,
}

/// Reducible columns, which leave by descending monomial.
#[derive(Default)]
struct Waiting {
    /// By the first two words, which are all that most monomials have.
    heap: BinaryHeap<(u128, u32)>,
    /// Those that start with `first`, by their other words.
    tied: BinaryHeap<(Vec<u64>, u32)>,
    first: u128,
}

impl Waiting {
    fn key(layout: &Layout, monomial: &[u64]) -> impl Iterator<Item = u64> {
        monomial.iter().zip(layout.reversed()).map(|(word, reversed)| word ^ reversed)
    }

    #[inline]
    fn push(&mut self, layout: &Layout, monomial: &[u64], column: u32) {
        let mut words = Self::key(layout, monomial);
        let mut next = || words.next().map_or(0, u128::from);
        self.heap.push((next() << 64 | next(), column));
    }

    #[inline]
    fn pop(&mut self, layout: &Layout, monomials: &MonomialTable) -> Option<u32> {
        if layout.words() <= 2 {
            return Some(self.heap.pop()?.1);
        } else if self.tied.is_empty() {
            self.first = self.heap.peek()?.0;
        }
        while let Some(&(_, column)) = self.heap.peek().filter(|top| top.0 == self.first) {
            self.heap.pop();
            self.tied.push((Self::key(layout, monomials.get(column)).skip(2).collect(), column));
        }
        Some(self.tied.pop()?.1)
    }
}

pub struct Reduction<'a> {
    row: &'a mut dyn Arithmetic,
    context: &'a Context,
    monomials: MonomialTable,
    columns: Vec<Column>,
    /// Whether each column is in `waiting` or in `rest`.
    is_touched: Vec<bool>,
    waiting: Waiting,
    rest: Vec<u32>,
    built: usize,
    learns: bool,
    pub budget: u64,
    pub program: Program,
    /// Products of monomials so far, and of coefficients.
    pub hashed: u64,
    pub multiplied: u64,
}

impl<'a> Reduction<'a> {
    pub fn new(
        row: &'a mut dyn Arithmetic,
        size: usize,
        learns: bool,
        context: &'a Context,
    ) -> Self {
        Self {
            row,
            context,
            monomials: MonomialTable::new(size),
            columns: Vec::new(),
            is_touched: Vec::new(),
            waiting: Waiting::default(),
            rest: Vec::new(),
            built: 0,
            learns,
            budget: u64::MAX,
            program: Program::default(),
            hashed: 0,
            multiplied: 0,
        }
    }

    /// The rows and reducers that were built since the last call, and the columns.
    pub fn size(&mut self) -> (usize, usize) {
        (std::mem::take(&mut self.built), self.columns.len())
    }

    /// Forgets the monomials, which keeps the table in the cache if they will not come again.
    pub fn forget(&mut self, size: usize) {
        self.monomials = MonomialTable::new(size);
        self.columns.clear();
        if !self.learns {
            self.program.columns.clear();
        }
    }

    /// The monomials of what is left of a multiple, the leading one first. Only reducers below
    /// `signature` apply; without one, all reduce the tail, and the monomials come in order.
    pub fn reduce(
        &mut self,
        elements: &mut Elements,
        (element, factor): (Element, &[u64]),
        signature: Option<&[u64]>,
    ) -> Result<Vec<u64>, Halt> {
        let mut multiple = self.multiple(elements, element, factor);
        self.row.add(element, multiple.columns(&self.program.columns));
        let (mut line, mut skipped) = (Line::default(), usize::from(signature.is_none()));
        self.rest.extend(&multiple.columns(&self.program.columns)[..skipped]);
        let mut factor = factor.to_vec();
        'row: loop {
            if line.multiples.len() % 256 == 0 {
                self.context.check()?;
                if 8 * self.hashed + 4 * self.multiplied > self.budget {
                    return Err(Halt::Error(Error::OverBudget));
                }
            }
            line.multiples.push(multiple);
            self.multiplied += u64::from(multiple.length);
            self.touch(elements, multiple, std::mem::replace(&mut skipped, 1), signature);
            let column = loop {
                let Some(column) = self.waiting.pop(&elements.shapes.layout, &self.monomials)
                else {
                    break 'row;
                };
                self.is_touched[column as usize] = false;
                if self.row.take(column) {
                    break column;
                }
                line.zeros.push((column, line.multiples.len() as u32));
            };
            let Column { divisor, start, .. } = self.columns[column as usize];
            let element = divisor.expect("only reducible columns wait");
            let length = (elements.shapes.support(element).len() / factor.len()) as u32;
            multiple = Multiple { element, length, start };
            if start == 0 {
                let words = self.monomials.get(column).iter().zip(elements.shapes.lead(element));
                factor.iter_mut().zip(words).for_each(|(out, (high, low))| *out = high - low);
                multiple = self.multiple(elements, element, &factor);
                self.columns[column as usize].start = multiple.start;
            }
            self.row.cancel(element, multiple.columns(&self.program.columns));
        }
        Ok(self.finish(elements, line, signature.is_none()))
    }

    fn multiple(&mut self, elements: &Elements, element: Element, factor: &[u64]) -> Multiple {
        let (support, all) = (elements.shapes.support(element), &mut self.program.columns);
        let (start, length) = (all.len(), support.len() / factor.len());
        all.resize(start + length, 0);
        self.monomials.insert_products(factor, support, &mut all[start..]);
        (self.built, self.hashed) = (self.built + 1, self.hashed + length as u64);
        self.columns.resize(self.monomials.len(), Column::default());
        if self.columns.len() > self.program.width {
            self.program.width = self.columns.len() + self.columns.len() / 8;
            self.is_touched.resize(self.program.width, false);
            self.row.widen(self.program.width);
        }
        Multiple { element, length: length as u32, start }
    }

    /// Sorts the columns that are new to the row into reducible ones and others.
    fn touch(
        &mut self,
        elements: &mut Elements,
        multiple: Multiple,
        skipped: usize,
        signature: Option<&[u64]>,
    ) {
        let version = elements.version();
        for &index in &multiple.columns(&self.program.columns)[skipped..] {
            if std::mem::replace(&mut self.is_touched[index as usize], true) {
                continue;
            }
            let (column, monomial) = (&mut self.columns[index as usize], self.monomials.get(index));
            if column.version != version {
                let divisor = elements.divisor(monomial, (column.version, column.divisor));
                let start = if divisor == column.divisor { column.start } else { 0 };
                *column = Column { divisor, version, start };
            }
            let applies =
                |divisor| signature.is_none_or(|own| elements.is_below(divisor, monomial, own));
            if column.divisor.is_some_and(applies) {
                self.waiting.push(&elements.shapes.layout, monomial, index);
            } else {
                self.rest.push(index);
            }
        }
    }

    fn finish(&mut self, elements: &Elements, mut line: Line, is_last: bool) -> Vec<u64> {
        let (layout, monomials) = (&elements.shapes.layout, &self.monomials);
        for column in self.rest.drain(..) {
            self.is_touched[column as usize] = false;
            match self.row.is_zero(column) {
                true => line.zeros.push((column, line.multiples.len() as u32)),
                false => line.result.push(column),
            }
        }
        let words =
            |columns: &[u32]| gathered(monomials.words(), layout.words(), columns, Vec::new());
        let result = &mut line.result;
        if is_last {
            let order = layout.descending(&words(result));
            *result = order.into_iter().map(|index| result[index as usize]).collect();
        } else if let Some(lead) = (0..result.len()).max_by(|&left, &right| {
            layout.compare(monomials.get(result[left]), monomials.get(result[right]))
        }) {
            result.swap(0, lead);
            let column = &mut self.columns[result[0] as usize];
            (column.divisor, column.start) = (Some(elements.shapes.len()), 0);
        }
        if !result.is_empty() {
            self.row.push(result);
        }
        let words = words(result);
        self.program.lines.extend(self.learns.then_some(line));
        words
    }
}
