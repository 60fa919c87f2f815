//! Elimination over GF(2), with a bit for each entry. 512 rows go through the sparse reducers at once,
//! stored column by column, and what is left of them is dense.

use eliminant_arith::simd::Instructions;
use eliminant_poly::BlockOrder;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::monomial::Monomial;
use super::{Budget, Halt};
use crate::all_ones;

const BLOCK_WORDS: usize = 8;

/// Dense rows in reduced echelon form, each with its first column.
#[derive(Default)]
pub struct Echelon(pub Vec<(usize, Vec<u64>)>);

#[inline(always)]
fn add_if_set(target: &mut [u64], source: &[u64], column: usize) {
    if target[column / 64] >> (column % 64) & 1 == 1 {
        target[column / 64..]
            .iter_mut()
            .zip(&source[column / 64..])
            .for_each(|(target, source)| *target ^= source);
    }
}

impl Echelon {
    fn cost(&self, row: &[u64]) -> usize {
        self.0.len() * (1 + row.len() / 64)
    }

    pub fn reduce(&self, row: &mut [u64], budget: &mut Budget) -> Result<(), Halt> {
        Instructions::best().vectorize(
            #[inline(always)]
            || {
                for (column, source) in &self.0 {
                    add_if_set(row, source, *column);
                }
            },
        );
        budget.spend(self.cost(row))
    }

    /// Adds a reduced row, unless it is zero.
    pub fn insert(&mut self, row: Vec<u64>, budget: &mut Budget) -> Result<(), Halt> {
        let Some(column) = all_ones(&row).next() else { return Ok(()) };
        budget.spend(self.cost(&row))?;
        Instructions::best().vectorize(
            #[inline(always)]
            || {
                for (_, target) in &mut self.0 {
                    add_if_set(target, &row, column);
                }
            },
        );
        self.0.push((column, row));
        Ok(())
    }
}

/// Rows after reduction.
pub struct Remainders<const WORDS: usize> {
    /// The monomials of their columns, from the greatest down.
    columns: Vec<Monomial<WORDS>>,
    pub rows: Vec<Vec<u64>>,
}

impl<const WORDS: usize> Remainders<WORDS> {
    /// Reduces multiples of polynomials by `reducers`, whose leading monomials come first.
    pub fn new(
        multiples: &[(Monomial<WORDS>, &[Monomial<WORDS>])],
        reducers: &[&[Monomial<WORDS>]],
        order: BlockOrder,
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        let (mut table, mut monomials) = (FxHashMap::default(), Vec::new());
        // A monomial may come twice, and then cancels by itself.
        let mut entries = |factor: Monomial<WORDS>,
                           terms: &[Monomial<WORDS>],
                           monomials: &mut Vec<_>,
                           budget: &mut Budget| {
            budget.spend(8 + terms.len() * (1 + WORDS / 2))?;
            let index = |term: &Monomial<WORDS>| {
                *table.entry(term.times(factor)).or_insert_with_key(|&product| {
                    (monomials.push(product), monomials.len() as u32 - 1).1
                })
            };
            Ok(terms.iter().map(index).collect::<Vec<u32>>())
        };
        let rows = multiples
            .iter()
            .map(|&(factor, terms)| entries(factor, terms, &mut monomials, budget))
            .collect::<Result<Vec<_>, Halt>>()?;
        let (leads, mut pivots, mut free, mut next) =
            (Vec::from_iter(reducers.iter().map(|terms| terms[0])), Vec::new(), Vec::new(), 0);
        while let Some(&monomial) = monomials.get(next) {
            budget.spend(16 + leads.len() / 8)?;
            match leads.iter().position(|lead| lead.divides(monomial)) {
                Some(index) => pivots.push((
                    next,
                    entries(
                        monomial.without(leads[index]),
                        &reducers[index][1..],
                        &mut monomials,
                        budget,
                    )?,
                )),
                None => free.push(next),
            }
            next += 1;
        }
        pivots.par_sort_unstable_by(|left, right| {
            monomials[right.0].compare(monomials[left.0], order)
        });
        free.sort_unstable_by(|&left, &right| monomials[right].compare(monomials[left], order));
        let size = pivots.iter().map(|(_, row)| row.len()).sum::<usize>() + monomials.len();
        budget.spend(rows.len().div_ceil(64 * BLOCK_WORDS) * size + rows.len() * free.len() / 8)?;
        let context = budget.context;
        context.reserve(rows.len() * free.len() / 8).map_err(Halt::Stop)?;
        let blocks = rows
            .par_chunks(64 * BLOCK_WORDS)
            .map(|rows| context.check().map(|()| reduced_block(rows, &pivots, &free)));
        let rows = blocks
            .collect::<Result<Vec<_>, _>>()
            .map_err(Halt::Stop)?
            .into_iter()
            .flatten()
            .collect();
        Ok(Self { columns: free.into_iter().map(|column| monomials[column]).collect(), rows })
    }

    pub fn polynomial(&self, row: &[u64]) -> Vec<Monomial<WORDS>> {
        all_ones(row).map(|column| self.columns[column]).collect()
    }
}

/// The pivots descend.
fn reduced_block(rows: &[Vec<u32>], pivots: &[(usize, Vec<u32>)], free: &[usize]) -> Vec<Vec<u64>> {
    let mut block = vec![[0u64; BLOCK_WORDS]; pivots.len() + free.len()];
    for (lane, row) in rows.iter().enumerate() {
        row.iter().for_each(|&column| block[column as usize][lane / 64] ^= 1 << (lane % 64));
    }
    Instructions::best().vectorize(
        #[inline(always)]
        || {
            for (lead, tail) in pivots {
                let lanes = block[*lead];
                for &column in tail.iter().take_while(|_| lanes != [0; BLOCK_WORDS]) {
                    let cell = &mut block[column as usize];
                    *cell = std::array::from_fn(|word| cell[word] ^ lanes[word]);
                }
            }
        },
    );
    let mut dense = vec![vec![0u64; free.len().div_ceil(64)]; rows.len()];
    for (place, &column) in free.iter().enumerate() {
        all_ones(&block[column]).for_each(|lane| dense[lane][place / 64] |= 1 << (place % 64));
    }
    dense
}
