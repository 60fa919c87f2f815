//! Symbolic preprocessing: adds a reducer for every monomial that has one.
//!
//! The work goes in waves. Threads find the divisors of the new monomials and look up the
//! products in a table that nobody writes to; only the missing products are added in turn.

use eliminant_arith::Context;
use eliminant_poly::MonomialTable;
use rayon::prelude::*;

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
    /// The multiplier of each group, with its family as one more word.
    origins: Vec<u64>,
    /// The origins that several rows can have, and their groups.
    shared: (MonomialTable, Vec<u32>),
    groups: Vec<Group>,
    /// From where on the columns of each group are known.
    filled: Vec<u32>,
    unfilled: Vec<u32>,
    reducer_of: Vec<Option<Row>>,
    rows: Vec<Row>,
    /// The origin of the row that is being added.
    origin: Vec<u64>,
}

impl<'a> MatrixBuilder<'a> {
    pub fn new(shapes: &'a Shapes) -> Self {
        Self::expecting(shapes, 0)
    }

    /// With room for so many columns.
    pub fn expecting(shapes: &'a Shapes, columns: usize) -> Self {
        let size = shapes.layout.words();
        Self {
            shapes,
            monomials: MonomialTable::with_capacity(size, columns),
            origins: Vec::new(),
            shared: (MonomialTable::new(size + 1), Vec::new()),
            groups: Vec::new(),
            filled: Vec::new(),
            unfilled: Vec::new(),
            reducer_of: Vec::new(),
            rows: Vec::new(),
            origin: vec![0; size + 1],
        }
    }

    /// Adds the tail of an element as a row.
    pub fn add_tail(&mut self, element: Element) {
        self.origin.fill(0);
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
        self.origin.iter_mut().zip(words).for_each(|(out, (high, low))| *out = high - low);
        self.multiple(element, column)
    }

    /// The row of the multiplier in `self.origin` times an element.
    fn multiple(&mut self, element: Element, lead: u32) -> Row {
        let shape = self.shapes.shape(element);
        let size = self.origin.len() - 1;
        self.origin[size] = shape.family.into();
        let mut index = self.groups.len() as u32;
        if self.shapes.is_shared(shape.family) {
            let (table, groups) = &mut self.shared;
            match groups.get(table.insert(&self.origin) as usize) {
                Some(&known) => index = known,
                None => groups.push(index),
            }
        }
        if index as usize == self.groups.len() {
            self.origins.extend_from_slice(&self.origin);
            let length = (self.shapes.support(shape.family).len() / size) as u32;
            self.groups.push(Group { first: length, columns: Vec::new() });
            self.filled.push(length);
        }
        let group = &mut self.groups[index as usize];
        if shape.start == self.filled[index as usize] && group.columns.is_empty() {
            // An empty tail asks for no columns, but its row still looks where they would start.
            group.columns.resize(self.filled[index as usize] as usize, 0);
        } else if shape.start < group.first {
            if group.first == self.filled[index as usize] {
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
        let size = self.shapes.layout.words();
        let mut unfilled = std::mem::take(&mut self.unfilled).into_iter().peekable();
        while unfilled.peek().is_some() {
            context.check()?;
            // While the table is young most products are missing, so the steps start small.
            let step = PRODUCTS_PER_STEP.min(4 * self.monomials.len());
            let (mut jobs, mut products) = (Vec::new(), 0);
            while let Some(index) = unfilled.next_if(|_| products <= step) {
                let group = std::mem::take(&mut self.groups[index as usize]);
                let filled = std::mem::replace(&mut self.filled[index as usize], group.first);
                let (factor, family) = self.origins[index as usize * (size + 1)..].split_at(size);
                let support = &self.shapes.support(family[0] as u32)[..filled as usize * size];
                products += (filled - group.first) as usize;
                jobs.push(Job { index, group, support, factor, missing: Vec::new() });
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

    /// Numbers the columns by descending monomial.
    fn sorted(mut self) -> (Matrix, Vec<u64>) {
        let order = self.shapes.layout.descending(self.monomials.words());
        let mut columns = vec![0; order.len()];
        let (mut reducers, mut free) = (Vec::with_capacity(order.len()), Vec::new());
        let mut pivots_before = Vec::with_capacity(order.len() + 1);
        pivots_before.push(0);
        for (&index, lead) in order.iter().zip(0..) {
            columns[index as usize] = lead;
            match self.reducer_of[index as usize] {
                Some(reducer) => reducers.push(Row { lead, ..reducer }),
                None => free.extend_from_slice(self.monomials.get(index)),
            }
            pivots_before.push(reducers.len() as u32);
        }
        self.groups.par_iter_mut().with_min_len(64).for_each(|group| {
            let used = &mut group.columns[group.first as usize..];
            used.iter_mut().for_each(|column| *column = columns[*column as usize]);
        });
        for row in &mut self.rows {
            row.lead = row.lead().map_or(Row::NO_LEAD, |lead| columns[lead as usize]);
        }
        let count = order.len() - reducers.len();
        let entries = Default::default();
        (
            Matrix {
                groups: self.groups,
                pivots_before,
                entries,
                reducers,
                rows: self.rows,
                free: count,
            },
            free,
        )
    }
}

/// The products that give one range of a group's columns.
struct Job<'a> {
    index: u32,
    group: Group,
    /// The support, up to where the columns are known.
    support: &'a [u64],
    factor: &'a [u64],
    /// The products that were not in the table.
    missing: Vec<u32>,
}

impl Job<'_> {
    /// The monomials to multiply, and the place for their columns.
    fn parts(&mut self) -> (&[u64], &[u64], &mut [u32]) {
        let (first, end) = (self.group.first as usize, self.support.len() / self.factor.len());
        let columns = &mut self.group.columns;
        columns.resize(end.max(columns.len()), 0);
        (self.factor, &self.support[first * self.factor.len()..], &mut columns[first..end])
    }

    fn insert_all(&mut self, table: &mut MonomialTable) {
        let (factor, monomials, columns) = self.parts();
        table.insert_products(factor, monomials, columns);
    }

    fn find_all(&mut self, table: &MonomialTable) {
        let (factor, monomials, columns) = self.parts();
        self.missing = table.find_products(factor, monomials, columns);
    }

    fn insert_missing(&mut self, table: &mut MonomialTable) {
        let missing = std::mem::take(&mut self.missing);
        if !missing.is_empty() {
            let (factor, monomials, columns) = self.parts();
            table.insert_some_products(factor, monomials, &missing, columns);
        }
    }
}
