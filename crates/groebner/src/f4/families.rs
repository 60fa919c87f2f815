//! Sorts the new rows of a round into families; see [`crate::shapes`].

use std::sync::Arc;

use crate::halt::Halt;
use crate::linear::SparseRow;

/// Families that can still gain members; one bit each in a word for every column.
const OPEN_FAMILIES: usize = 16;
/// The share of a support that a member must fill. At 0.5, noon-8 takes twice as long.
const LEAST_FILL: f64 = 0.7;
/// Shorter rows gain nothing from sharing.
const SHORTEST_MEMBER: usize = 4;

/// Where the entries of a row go in a tail.
#[derive(Clone, Debug)]
pub struct Placement {
    /// The free columns of the support.
    pub columns: Arc<[u32]>,
    pub start: usize,
}

impl Placement {
    /// The tail with these entries. They fit the placement that was made for them, but under
    /// another prime they may not.
    pub fn tail<C: Clone + Default>(&self, columns: &[u32], values: &[C]) -> Result<Vec<C>, Halt> {
        let mut tail = vec![C::default(); self.columns.len()];
        if *columns == self.columns[self.start..] {
            tail[self.start..].clone_from_slice(values);
            return Ok(tail);
        }
        let mut places = self.columns.iter().zip(&mut tail).skip(self.start);
        for (column, value) in columns.iter().zip(values) {
            places.find(|place| place.0 == column).ok_or(Halt::Diverged)?.1.clone_from(value);
        }
        Ok(tail)
    }
}

#[derive(Default)]
struct Family {
    columns: Vec<u32>,
    members: usize,
    entries: usize,
    last_member: usize,
}

/// The family of each row, and its placement. `density` is the share of non-zero elements in the
/// field, which is what a tail can hope for.
pub fn assign<C>(rows: &[SparseRow<C>], free: usize, density: f64) -> Vec<(usize, Placement)> {
    let least_fill = LEAST_FILL * density;
    let mut families: Vec<Family> = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    let mut holders = vec![0u16; free];
    let mut family_of = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let tail = &row.columns[1..];
        let shared = overlaps(tail, &holders);
        let fill = |slot: usize| {
            let family = &families[open[slot]];
            let support = (family.columns.len() + tail.len() - shared[slot]) as f64;
            let all = (family.entries + tail.len()) as f64 / (family.members + 1) as f64;
            all.min(tail.len() as f64) / support
        };
        let best = (0..open.len()).max_by(|&left, &right| fill(left).total_cmp(&fill(right)));
        let slot = match best.filter(|&slot| fill(slot) >= least_fill) {
            Some(slot) => slot,
            None if tail.len() < SHORTEST_MEMBER => {
                family_of.push(families.len());
                families.push(Family { columns: tail.to_vec(), ..Family::default() });
                continue;
            }
            None => open_family(&mut families, &mut open, &mut holders),
        };
        let family = &mut families[open[slot]];
        if family.members == 0 || shared[slot] < tail.len() {
            let new = tail.iter().filter(|&&column| holders[column as usize] >> slot & 1 == 0);
            family.columns.extend(new);
            tail.iter().for_each(|&column| holders[column as usize] |= 1 << slot);
        }
        family.members += 1;
        family.entries += tail.len();
        family.last_member = index;
        family_of.push(open[slot]);
    }
    families.iter_mut().for_each(|family| family.columns.sort_unstable());
    let supports: Vec<Arc<[u32]>> =
        families.into_iter().map(|family| family.columns.into()).collect();
    let placed = rows.iter().zip(family_of).map(|(row, family)| {
        let columns = supports[family].clone();
        let first = row.columns.get(1).unwrap_or(&u32::MAX);
        (family, Placement { start: columns.partition_point(|column| column < first), columns })
    });
    placed.collect()
}

/// How many of the columns each open family has.
fn overlaps(columns: &[u32], holders: &[u16]) -> [usize; OPEN_FAMILIES] {
    let mut shared = [0; OPEN_FAMILIES];
    for run in columns.chunk_by(|&left, &right| holders[left as usize] == holders[right as usize]) {
        let mut slots = holders[run[0] as usize];
        while slots != 0 {
            shared[slots.trailing_zeros() as usize] += run.len();
            slots &= slots - 1;
        }
    }
    shared
}

/// Starts a family in a free slot, or in that of the family that has been idle longest.
fn open_family(families: &mut Vec<Family>, open: &mut Vec<usize>, holders: &mut [u16]) -> usize {
    families.push(Family::default());
    if open.len() < OPEN_FAMILIES {
        open.push(families.len() - 1);
        return open.len() - 1;
    }
    let slot = (0..open.len()).min_by_key(|&slot| families[open[slot]].last_member).unwrap_or(0);
    let closed = std::mem::replace(&mut open[slot], families.len() - 1);
    families[closed].columns.iter().for_each(|&column| holders[column as usize] &= !(1 << slot));
    slot
}
