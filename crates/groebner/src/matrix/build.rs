//! Symbolic preprocessing: adds a reducer for every monomial that has one.
//!
//! The work goes in waves. Threads find the divisors of the new monomials and look up the
//! products in a table that nobody writes to; only the missing products are added in turn.

use eliminant_arith::Context;
use eliminant_poly::MonomialTable;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{Group, Matrix, Row};
use crate::divisors::Divisors;
use crate::halt::Halt;
use crate::shapes::{Element, Shapes};

/// Products looked up between two writes to the table. More would repeat more misses.
const PRODUCTS_PER_STEP: usize = 1 << 16;
/// Less work than this is not worth waking a thread for.
const PARALLEL_PRODUCTS: usize = 1 << 12;
const DIVISORS_PER_TASK: usize = 256;

pub struct MatrixBuilder<'a> {
    shapes: &'a Shapes,
    /// Until the end, a column is an index into this table.
    monomials: MonomialTable,
    multipliers: MonomialTable,
    group_of: FxHashMap<(u32, u32), u32>,
    groups: Vec<Group>,
    /// For each group: its family, its multiplier, and from where on its columns are known.
    origins: Vec<Origin>,
    unfilled: Vec<u32>,
    reducer_of: Vec<Option<Row>>,
    rows: Vec<Row>,
    quotient: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Origin {
    family: u32,
    multiplier: u32,
    filled: u32,
}

impl<'a> MatrixBuilder<'a> {
    pub fn new(shapes: &'a Shapes) -> Self {
        let size = shapes.layout.words();
        Self {
            shapes,
            monomials: MonomialTable::new(size),
            multipliers: MonomialTable::new(size),
            group_of: FxHashMap::default(),
            groups: Vec::new(),
            origins: Vec::new(),
            unfilled: Vec::new(),
            reducer_of: Vec::new(),
            rows: Vec::new(),
            quotient: vec![0; size],
        }
    }

    /// Adds the tail of an element as a row.
    pub fn add_tail(&mut self, element: Element) {
        self.quotient.fill(0);
        let row = self.multiple(element, Row::NO_LEAD);
        self.rows.push(row);
    }

    /// Adds the multiples of `elements` that lead with `lead`: the first as the reducer of that
    /// column, and the others as rows.
    pub fn add_multiples(&mut self, lead: &[u64], elements: &[Element]) {
        let column = self.monomials.insert(lead);
        self.add_reducer(column, elements[0]);
        for &element in &elements[1..] {
            let row = self.leading_with(column, element);
            self.rows.push(row);
        }
    }

    fn add_reducer(&mut self, column: u32, element: Element) {
        self.reducer_of.resize(self.monomials.len(), None);
        self.reducer_of[column as usize] = Some(self.leading_with(column, element));
    }

    fn leading_with(&mut self, column: u32, element: Element) -> Row {
        let words = self.monomials.get(column).iter().zip(self.shapes.lead(element));
        self.quotient.iter_mut().zip(words).for_each(|(out, (high, low))| *out = high - low);
        self.multiple(element, column)
    }

    /// The row of `self.quotient` times an element.
    fn multiple(&mut self, element: Element, lead: u32) -> Row {
        let shape = self.shapes.shape(element);
        let multiplier = self.multipliers.insert(&self.quotient);
        let index = *self.group_of.entry((shape.family, multiplier)).or_insert_with(|| {
            let length = self.shapes.support(shape.family).len() / self.quotient.len();
            self.groups.push(Group { first: length as u32, columns: vec![0; length] });
            self.origins.push(Origin { family: shape.family, multiplier, filled: length as u32 });
            self.groups.len() as u32 - 1
        });
        let group = &mut self.groups[index as usize];
        if shape.start < group.first {
            if group.first == self.origins[index as usize].filled {
                self.unfilled.push(index);
            }
            group.first = shape.start;
        }
        Row { element, lead, group: index, start: shape.start }
    }

    /// The matrix, and the monomials of its free columns.
    pub fn finish(
        mut self,
        divisors: &Divisors,
        context: &Context,
    ) -> Result<(Matrix, Vec<u64>), Halt> {
        let layout = &self.shapes.layout;
        let mut visited = 0;
        loop {
            self.fill_groups(context)?;
            let wave = visited..self.monomials.len() as u32;
            if wave.is_empty() {
                return Ok(self.sorted());
            }
            if layout.overflowed(&self.monomials.words()[visited as usize * layout.words()..]) {
                return Err(Halt::Overflow);
            }
            self.reducer_of.resize(self.monomials.len(), None);
            let divisor = |scratch: &mut Vec<u32>, column: u32| {
                let monomial = self.monomials.get(column);
                let open = self.reducer_of[column as usize].is_none();
                let open = open && layout.component(monomial) == 0;
                open.then(|| divisors.find(monomial, scratch, |_| true)).flatten()
            };
            let columns = wave.clone().into_par_iter().with_min_len(DIVISORS_PER_TASK);
            let found: Vec<Option<Element>> = columns.map_init(Vec::new, divisor).collect();
            visited = wave.end;
            for (column, element) in wave.zip(found) {
                if let Some(element) = element {
                    self.add_reducer(column, element);
                }
                if column % (1 << 12) == 0 {
                    context.check()?;
                }
            }
        }
    }

    /// Finds the columns that rows added since the last call need.
    fn fill_groups(&mut self, context: &Context) -> Result<(), Halt> {
        let size = self.quotient.len();
        let mut unfilled = std::mem::take(&mut self.unfilled).into_iter().peekable();
        while unfilled.peek().is_some() {
            context.check()?;
            // While the table is young most products are missing, so the steps start small.
            let step = PRODUCTS_PER_STEP.min(4 * self.monomials.len());
            let (mut jobs, mut products) = (Vec::new(), 0);
            while let Some(index) = unfilled.next_if(|_| products <= step) {
                let group = std::mem::take(&mut self.groups[index as usize]);
                let origin = &mut self.origins[index as usize];
                let range = group.first as usize..origin.filled as usize;
                origin.filled = group.first;
                products += range.len();
                let support =
                    &self.shapes.support(origin.family)[range.start * size..range.end * size];
                let factor = self.multipliers.get(origin.multiplier);
                jobs.push(Job { index, group, range, support, factor, complete: false });
            }
            if products < PARALLEL_PRODUCTS || rayon::current_num_threads() == 1 {
                jobs.iter_mut().for_each(|job| job.insert_all(&mut self.monomials));
            } else {
                jobs.par_iter_mut().for_each(|job| job.find_all(&self.monomials));
                jobs.iter_mut().for_each(|job| job.insert_missing(&mut self.monomials));
            }
            jobs.into_iter().for_each(|job| self.groups[job.index as usize] = job.group);
        }
        Ok(())
    }

    /// Numbers the columns: first the pivots and then the others, each in descending order.
    fn sorted(mut self) -> (Matrix, Vec<u64>) {
        let order = self.shapes.layout.descending(self.monomials.words());
        let pivots = self.reducer_of.iter().flatten().count() as u32;
        let mut columns = vec![0; order.len()];
        let (mut reducers, mut free) = (Vec::with_capacity(pivots as usize), Vec::new());
        let mut next_free = pivots;
        for &index in &order {
            if let Some(reducer) = self.reducer_of[index as usize] {
                columns[index as usize] = reducers.len() as u32;
                reducers.push(Row { lead: reducers.len() as u32, ..reducer });
            } else {
                columns[index as usize] = next_free;
                next_free += 1;
                free.extend_from_slice(self.monomials.get(index));
            }
        }
        self.groups.par_iter_mut().with_min_len(64).for_each(|group| {
            let used = &mut group.columns[group.first as usize..];
            used.iter_mut().for_each(|column| *column = columns[*column as usize]);
        });
        for row in &mut self.rows {
            row.lead = row.lead().map_or(Row::NO_LEAD, |lead| columns[lead as usize]);
        }
        let count = (next_free - pivots) as usize;
        (Matrix { groups: self.groups, reducers, rows: self.rows, free: count }, free)
    }
}

/// The products that give one range of a group's columns.
struct Job<'a> {
    index: u32,
    group: Group,
    range: std::ops::Range<usize>,
    support: &'a [u64],
    factor: &'a [u64],
    complete: bool,
}

impl Job<'_> {
    fn insert_all(&mut self, table: &mut MonomialTable) {
        table.insert_products(
            self.factor,
            self.support,
            &mut self.group.columns[self.range.clone()],
        );
    }

    fn find_all(&mut self, table: &MonomialTable) {
        let columns = &mut self.group.columns[self.range.clone()];
        self.complete = table.find_products(self.factor, self.support, columns);
    }

    fn insert_missing(&mut self, table: &mut MonomialTable) {
        if self.complete {
            return;
        }
        let columns = self.group.columns[self.range.clone()].iter_mut();
        for (column, monomial) in columns.zip(self.support.chunks_exact(self.factor.len())) {
            if *column == MonomialTable::ABSENT {
                table.insert_products(self.factor, monomial, std::slice::from_mut(column));
            }
        }
    }
}
