//! The reduced row echelon form of dense rows that arrive in portions.
//!
//! A portion is halved recursively, so that nearly all the work is matrix products.

use eliminant_arith::{Arrange, Context, LinearAlgebra, Share, Stop};

use super::SparseRow;

/// Rows that one task updates; they share each pass over the sources.
const TARGETS_PER_TASK: usize = 16;
/// Fewer products than this are not worth waking a thread for.
const PARALLEL_PRODUCTS: usize = 1 << 19;

/// A row, with the column of its leading one once it has one.
type Row<C> = (Option<usize>, Vec<C>);

pub struct DenseEchelon<'a, F: LinearAlgebra> {
    field: &'a F,
    context: &'a Context,
    rows: Vec<Row<F::Element>>,
}

impl<'a, F: LinearAlgebra> DenseEchelon<'a, F> {
    pub fn new(field: &'a F, context: &'a Context) -> Self {
        Self { field, context, rows: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Adds rows, and tells for each whether it is independent of all before it.
    pub fn insert(&mut self, rows: Vec<Vec<F::Element>>) -> Result<Vec<bool>, Stop> {
        let mut all = std::mem::take(&mut self.rows);
        let known = all.len();
        all.extend(rows.into_iter().map(|row| (None, row)));
        self.extend(&mut all, known)?;
        let independent = all[known..].iter().map(|row| row.0.is_some()).collect();
        all.retain(|row| row.0.is_some());
        self.rows = all;
        Ok(independent)
    }

    /// The rows with their leading columns, which ascend.
    pub fn into_rows(mut self) -> Vec<(usize, Vec<F::Element>)> {
        self.rows.arrange_by_key(|row| row.0);
        self.rows.into_iter().filter_map(|(lead, row)| Some((lead?, row))).collect()
    }

    pub fn into_sparse(self) -> Vec<SparseRow<F::Element>> {
        let field = self.field;
        let rows = self.into_rows().into_iter();
        rows.share(TARGETS_PER_TASK, |(_, row)| SparseRow::from_dense(field, row)).collect()
    }

    /// Brings all rows into echelon form, given that the first `known` are in it.
    fn extend(&self, rows: &mut [Row<F::Element>], known: usize) -> Result<(), Stop> {
        let (old, new) = rows.split_at_mut(known);
        self.clear_leads(new.iter_mut().collect(), old)?;
        match new {
            [] => {}
            [(lead, row)] => {
                *lead = row.iter().position(|value| !self.field.is_zero(value));
                if let Some(lead) = *lead {
                    let inverse = self.field.inverse(&row[lead]);
                    self.field.scale(&mut row[lead..], &inverse);
                }
            }
            _ => {
                let half = new.len() / 2;
                self.extend(&mut new[..half], 0)?;
                self.extend(new, half)?;
            }
        }
        self.clear_leads(old.iter_mut().filter(|row| row.0.is_some()).collect(), new)
    }

    /// Makes the targets zero in the leading columns of `sources`, which are in echelon form.
    fn clear_leads(
        &self,
        mut targets: Vec<&mut Row<F::Element>>,
        sources: &[Row<F::Element>],
    ) -> Result<(), Stop> {
        let field = self.field;
        let mut sources: Vec<_> =
            sources.iter().filter_map(|(lead, row)| Some(((*lead)?, row))).collect();
        sources.arrange_by_key(|source| source.0);
        let Some(&(first, row)) = sources.first() else { return Ok(()) };
        // Where the leading columns are adjacent the sources are an identity matrix.
        let start =
            first + sources.iter().zip(first..).take_while(|(s, column)| s.0 == *column).count();
        let products = targets.len() * sources.len() * (row.len() - start);
        let task = |targets: &mut [&mut Row<F::Element>]| {
            self.context.check()?;
            let used = sources
                .iter()
                .filter(|(lead, _)| targets.iter().any(|target| !field.is_zero(&target.1[*lead])));
            let (leads, rows): (Vec<usize>, Vec<_>) =
                used.map(|(lead, row)| (lead, &row[start..])).unzip();
            let multipliers: Vec<F::Element> = targets
                .iter()
                .flat_map(|target| leads.iter().map(|&lead| target.1[lead].clone()))
                .collect();
            targets
                .iter_mut()
                .for_each(|target| target.1[first..start].fill(F::Element::default()));
            let mut targets: Vec<_> =
                targets.iter_mut().map(|target| &mut target.1[start..]).collect();
            field.combine(&mut targets, &rows, &multipliers);
            Ok(())
        };
        if products < PARALLEL_PRODUCTS {
            return targets.chunks_mut(TARGETS_PER_TASK).try_for_each(task);
        }
        let share = targets.len().div_ceil(rayon::current_num_threads()).min(TARGETS_PER_TASK);
        targets.chunks_mut(share).share(1, task).collect()
    }
}
