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
const PORTION: usize = 128;
const TARGETS_PER_TASK: usize = 16;
/// Less work is not worth waking a thread for.
const PARALLEL_STEPS: usize = 1 << 15;

/// Dense rows in reduced echelon form, each with its first column.
#[derive(Default)]
pub struct Echelon(pub Vec<(usize, Vec<u64>)>);

/// Clears the first columns of `sources` from the targets. A source is read once for all of them.
fn clear(targets: &mut [&mut Vec<u64>], sources: &[(usize, Vec<u64>)]) {
    Instructions::best().vectorize(
        #[inline(always)]
        || {
            for (column, source) in sources {
                for target in targets
                    .iter_mut()
                    .filter(|target| target[column / 64] >> (column % 64) & 1 == 1)
                {
                    for (target, source) in
                        target[column / 64..].iter_mut().zip(&source[column / 64..])
                    {
                        *target ^= source;
                    }
                }
            }
        },
    );
}

fn clear_all(
    mut targets: Vec<&mut Vec<u64>>,
    sources: &[(usize, Vec<u64>)],
    budget: &mut Budget,
) -> Result<(), Halt> {
    let steps =
        targets.len() * sources.len() * (1 + targets.first().map_or(0, |row| row.len() / 128));
    budget.spend(steps)?;
    if steps < PARALLEL_STEPS {
        clear(&mut targets, sources);
    } else {
        targets.par_chunks_mut(TARGETS_PER_TASK).for_each(|targets| clear(targets, sources));
    }
    Ok(())
}

impl Echelon {
    pub fn reduce(&self, row: &mut Vec<u64>, budget: &mut Budget) -> Result<(), Halt> {
        clear_all(vec![row], &self.0, budget)
    }

    /// Adds a reduced row, unless it is zero.
    pub fn insert(&mut self, row: Vec<u64>, budget: &mut Budget) -> Result<(), Halt> {
        let first = all_ones(&row).next();
        first.map_or(Ok(()), |column| self.append(Self(vec![(column, row)]), budget))
    }

    fn append(&mut self, mut other: Self, budget: &mut Budget) -> Result<(), Halt> {
        clear_all(self.0.iter_mut().map(|(_, row)| row).collect(), &other.0, budget)?;
        self.0.append(&mut other.0);
        Ok(())
    }

    /// The form of any rows. They come in portions that stay in the cache.
    pub fn of(mut rows: Vec<Vec<u64>>, budget: &mut Budget) -> Result<Self, Halt> {
        let mut whole = Self::default();
        rows.retain(|row| row.iter().any(|&word| word != 0));
        for portion in rows.chunks_mut(PORTION) {
            clear_all(portion.iter_mut().collect(), &whole.0, budget)?;
            let mut new = Self::default();
            for row in portion {
                new.reduce(row, budget)?;
                new.insert(std::mem::take(row), budget)?;
            }
            whole.append(new, budget)?;
        }
        Ok(whole)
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
