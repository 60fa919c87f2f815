//! Finds which rows matter, after random combinations have found their span.
//!
//! A reduced row is determined by its entries in the leading columns of the span. Those entries,
//! for all rows at once, come from solving the transposed system, at the cost of one pass for
//! each leading column and not one for each row.

use eliminant_arith::{LinearAlgebra, Share, Stop};

use super::{DenseEchelon, Eliminator};
use crate::matrix::{Batch, Schedule};

/// Leading columns taken in one pass, which needs this many values for each column.
const LEADS_PER_PASS: usize = 64;

/// The first rows whose remainders are independent in the free columns `leads`.
pub fn rows<F: LinearAlgebra>(
    eliminator: &Eliminator<F>,
    leads: Vec<u32>,
) -> Result<Vec<usize>, Stop> {
    let schedule = Schedule::of_reducers(eliminator.matrix, u32::MAX);
    let free: Vec<usize> = eliminator.matrix.free_columns().collect();
    let leads: Vec<usize> = leads.iter().map(|&lead| free[lead as usize]).collect();
    let passes =
        leads.chunks(LEADS_PER_PASS).share(1, |leads| entries(eliminator, &schedule, leads));
    let mut dense = DenseEchelon::new(eliminator.field, eliminator.context);
    for columns in passes.collect::<Result<Vec<_>, Stop>>()? {
        dense.insert(columns)?;
    }
    Ok(dense.into_rows().into_iter().map(|(row, _)| row).collect())
}

/// For each of `leads`, its entry in the remainder of every row.
fn entries<F: LinearAlgebra>(
    eliminator: &Eliminator<F>,
    schedule: &Schedule,
    leads: &[usize],
) -> Result<Vec<Vec<F::Element>>, Stop> {
    let Eliminator { field, matrix, context, .. } = *eliminator;
    let zero = vec![F::Element::default(); leads.len().next_multiple_of(F::ROWS_PER_CELL)];
    // What a one in each column adds to `leads` in the remainder; empty stands for nothing.
    let mut effects = vec![Vec::new(); matrix.columns()];
    for (index, &lead) in leads.iter().enumerate() {
        effects[lead] = zero.clone();
        effects[lead][index] = field.one();
    }
    for batch in schedule.batches().rev() {
        context.check()?;
        for (row, effect) in
            batch.rows.iter().zip(negated_tails(eliminator, &batch, &effects, &zero))
        {
            effects[row.lead as usize] = effect;
        }
    }
    let mut columns = vec![Vec::with_capacity(matrix.rows.len()); leads.len()];
    for row in &matrix.rows {
        context.check()?;
        let columns_of_row = matrix.group(row.group, row.start);
        let batch = Batch { columns: columns_of_row, start: row.start as usize, rows: &[*row] };
        let tail = negated_tails(eliminator, &batch, &effects, &zero).pop();
        let lead =
            row.lead().map(|lead| &effects[lead as usize]).filter(|effect| !effect.is_empty());
        let pairs = lead.unwrap_or(&zero).iter().zip(tail.as_ref().unwrap_or(&zero));
        for (column, (lead, tail)) in columns.iter_mut().zip(pairs) {
            column.push(field.subtract(lead, tail));
        }
    }
    Ok(columns)
}

/// Minus the effect of each member's tail; an empty list if none has any.
fn negated_tails<F: LinearAlgebra>(
    &Eliminator { field, tails, .. }: &Eliminator<F>,
    batch: &Batch,
    effects: &[Vec<F::Element>],
    zero: &[F::Element],
) -> Vec<Vec<F::Element>> {
    let all = batch.columns.iter().map(|&column| &effects[column as usize][..]).enumerate();
    let (positions, sources): (Vec<usize>, Vec<_>) =
        all.filter(|(_, effect)| !effect.is_empty()).unzip();
    if sources.is_empty() {
        return Vec::new();
    }
    let mut multipliers = Vec::with_capacity(batch.rows.len() * positions.len());
    for row in batch.rows {
        let coefficients = batch.coefficients(row, tails);
        multipliers.extend(positions.iter().map(|&position| coefficients[position].clone()));
    }
    let mut results = vec![zero.to_vec(); batch.rows.len()];
    let mut targets: Vec<_> = results.iter_mut().map(Vec::as_mut_slice).collect();
    field.combine(&mut targets, &sources, &multipliers);
    results
}
