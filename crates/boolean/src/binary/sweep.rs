//! All zeros in few variables, by evaluating at 65,536 points at once. Möbius's transform turns the
//! table of a polynomial's coefficients into that of its values, with a bit for each.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use eliminant_arith::simd::Instructions;
use rayon::prelude::*;

use super::diagram::{Diagram, EMPTY, Family, ONE};
use super::{Budget, Halt, Terms};
use crate::all_ones;

/// The variables of a table, which then fits the first-level cache.
const TABLE_VARIABLES: usize = 16;
/// This many take ten minutes.
const MOST_VARIABLES: usize = 40;
/// What a zero costs, in the steps of a budget.
const STEPS: i64 = 32;

/// Whether the other ways have had a fair share of the time that this takes.
pub fn is_due(variables: usize, steps: i64) -> bool {
    (12..=MOST_VARIABLES).contains(&variables) && steps >= 1 << (variables - 7).min(26)
}

#[inline(always)]
fn transform(table: &mut [u64]) {
    for word in table.iter_mut() {
        for (shift, mask) in [(1, 3), (2, 5), (4, 17), (8, 257), (16, 65537), (32, (1 << 32) + 1)] {
            *word ^= (*word & (u64::MAX / mask)) << shift;
        }
    }
    for block in table.as_chunks_mut::<8>().0 {
        for stride in [1, 2, 4] {
            (0..8)
                .filter(|index| index & stride != 0)
                .for_each(|index| block[index] ^= block[index - stride]);
        }
    }
    for stride in (3..table.len().ilog2()).map(|power| 1 << power) {
        for block in table.chunks_exact_mut(2 * stride) {
            let (low, high) = block.split_at_mut(stride);
            high.iter_mut().zip(low).for_each(|(high, low)| *high ^= *low);
        }
    }
}

/// For at least nine variables. A point is a number, whose highest bit is the first variable.
pub fn zeros(
    system: &[Terms],
    variables: usize,
    diagram: &mut Diagram,
    budget: &mut Budget,
) -> Result<Family, Halt> {
    let number = |term: &Vec<u32>| {
        term.iter().map(|&variable| 1u64 << (variables - 1 - variable as usize)).sum()
    };
    let system: Vec<Vec<u64>> =
        system.iter().map(|polynomial| polynomial.iter().map(number).collect()).collect();
    let (low, left, context) =
        (variables.min(TABLE_VARIABLES), AtomicI64::new(budget.left), budget.context);
    let part = |(table, alive): &mut (Vec<u64>, Vec<u64>), high: u64| {
        context.check().map_err(Halt::Stop)?;
        alive.fill(u64::MAX);
        for polynomial in &system {
            table.fill(0);
            for &term in polynomial {
                let place = (term % (1 << low)) as usize;
                table[place / 64] ^= u64::from((term >> low) & !high == 0) << (place % 64);
            }
            let any = Instructions::best().vectorize(
                #[inline(always)]
                || {
                    transform(table);
                    alive
                        .iter_mut()
                        .zip(&*table)
                        .fold(0, |any, (alive, values)| any | (*alive &= !values, *alive).1)
                },
            );
            if any == 0 {
                return Ok(Vec::new());
            }
        }
        let points: Vec<_> = all_ones(alive).map(|place| high << low | place as u64).collect();
        if left.fetch_sub(STEPS * points.len() as i64, Relaxed) < 0 {
            Err(Halt::OverBudget)
        } else {
            Ok(points)
        }
    };
    let parts = (0..1u64 << (variables - low))
        .into_par_iter()
        .map_init(|| (vec![0; 1 << (low - 6)], vec![0; 1 << (low - 6)]), part);
    let points = parts.try_reduce(Vec::new, |mut left, right| Ok((left.extend(right), left).1))?;
    Ok(family(diagram, &points, variables, 0))
}

/// The points ascend, and agree before `variable`.
fn family(diagram: &mut Diagram, points: &[u64], variables: usize, variable: usize) -> Family {
    if points.is_empty() || variable == variables {
        return if points.is_empty() { EMPTY } else { ONE };
    }
    let (without, with) = points
        .split_at(points.partition_point(|point| point >> (variables - 1 - variable) & 1 == 0));
    let [without, with] =
        [without, with].map(|half| family(diagram, half, variables, variable + 1));
    diagram.node(variable as u32, without, with)
}
