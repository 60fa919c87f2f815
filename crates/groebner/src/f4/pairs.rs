//! Critical pairs, with the criteria of Gebauer and Möller, "On an installation of Buchberger's
//! algorithm". The new elements of a round are handled in parallel, with the result that adding
//! them one by one would give.

use std::collections::BTreeMap;
use std::ops::Range;

use eliminant_arith::{Context, Share};
use eliminant_poly::Layout;
use rayon::prelude::*;

use crate::divisors::Divisors;
use crate::halt::Halt;
use crate::matrix::MatrixBuilder;
use crate::shapes::{Element, Shapes};

const PAIRS_PER_TASK: usize = 256;
/// Comparisons of leading monomials that make a task worth a thread.
const COMPARISONS_PER_TASK: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Pair {
    older: Element,
    newer: Element,
    /// The first element that the chain criterion has not tried.
    untested: Element,
}

/// Pairs with their least common multiples.
#[derive(Default)]
pub struct PairList {
    pairs: Vec<Pair>,
    lcms: Vec<u64>,
}

impl PairList {
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Moves out the pairs for which `take` holds.
    fn extract(&mut self, size: usize, take: impl Fn(usize) -> bool) -> Self {
        let (mut taken, mut kept) = (Self::default(), 0);
        for index in 0..self.len() {
            let (pair, words) = (self.pairs[index], index * size..(index + 1) * size);
            if take(index) {
                taken.pairs.push(pair);
                taken.lcms.extend_from_slice(&self.lcms[words]);
            } else {
                self.pairs[kept] = pair;
                self.lcms.copy_within(words, kept * size);
                kept += 1;
            }
        }
        self.pairs.truncate(kept);
        self.lcms.truncate(kept * size);
        taken
    }

    /// The pairs by the part, one of `parts`, that their multiples belong to.
    pub fn split(self, size: usize, parts: usize, part: impl Fn(&[u64]) -> usize) -> Vec<Self> {
        let mut lists: Vec<Self> = (0..parts).map(|_| Self::default()).collect();
        for (pair, lcm) in self.pairs.into_iter().zip(self.lcms.chunks(size)) {
            let list = &mut lists[part(lcm)];
            list.pairs.push(pair);
            list.lcms.extend_from_slice(lcm);
        }
        lists.retain(|list| list.len() > 0);
        lists
    }

    /// Adds both sides of each pair to a matrix, from the least multiple up.
    pub fn add_to(&self, builder: &mut MatrixBuilder, layout: &Layout) {
        let lcm = |index: u32| &self.lcms[index as usize * layout.words()..][..layout.words()];
        let order = layout.descending(&self.lcms);
        let mut elements = Vec::new();
        for same in order.chunk_by(|&left, &right| lcm(left) == lcm(right)).rev() {
            let pairs = same.iter().map(|&index| self.pairs[index as usize]);
            elements.clear();
            elements.extend(pairs.flat_map(|pair| [pair.older, pair.newer]));
            elements.sort_unstable();
            elements.dedup();

            builder.add_multiples(lcm(same[0]), &elements);
        }
    }
}

/// The basis so far, and the pairs that are still to be reduced.
#[derive(Default)]
pub struct Pairs {
    /// The elements whose leading monomial no other divides, the oldest first.
    pub live: Vec<Element>,
    /// By degree.
    waiting: BTreeMap<u64, PairList>,
}

impl Pairs {
    /// Whether 1 is in the basis.
    pub fn is_unit(&self, shapes: &Shapes) -> bool {
        self.live.first().is_some_and(|&first| shapes.lead(first).iter().all(|&word| word == 0))
    }

    pub fn least_degree(&self) -> Option<u64> {
        self.waiting.keys().next().copied()
    }

    pub fn len(&self) -> usize {
        self.waiting.values().map(PairList::len).sum()
    }

    /// About `most` pairs of a degree, those with the least multiples. `divisors` has the live
    /// elements. The chain criterion waits until now, so that a pair is seldom tested twice.
    pub fn take(
        &mut self,
        degree: u64,
        most: usize,
        shapes: &Shapes,
        divisors: &Divisors,
    ) -> PairList {
        let (layout, size) = (&shapes.layout, shapes.layout.words());
        let mut list = self.waiting.remove(&degree).unwrap_or_default();
        let pairs =
            list.pairs.par_iter_mut().zip(list.lcms.par_chunks(size)).with_min_len(PAIRS_PER_TASK);
        let chained = pairs.map_init(Vec::new, |scratch, (pair, lcm)| {
            let untested = std::mem::replace(&mut pair.untested, shapes.len());
            let splits = |middle: Element| {
                let is_less = |end| lcm_is_less(layout, shapes.lead(end), shapes.lead(middle), lcm);
                middle >= untested && is_less(pair.older) && is_less(pair.newer)
            };
            let start = self.live.partition_point(|&element| element < untested);
            start < self.live.len() && divisors.find_from(start, lcm, scratch, splits).is_some()
        });
        let chained: Vec<bool> = chained.collect();
        list.extract(size, |index| chained[index]);
        if list.len() <= most.saturating_add(most / 4) {
            return list;
        }
        let lcm = |index: usize| &list.lcms[index * size..][..size];
        let mut order: Vec<usize> = (0..list.len()).collect();
        let edge = *order
            .select_nth_unstable_by(most, |&left, &right| layout.compare(lcm(left), lcm(right)))
            .1;
        let is_due: Vec<bool> =
            (0..list.len()).map(|index| layout.compare(lcm(index), lcm(edge)).is_le()).collect();
        let taken = list.extract(size, |index| is_due[index]);
        self.waiting.extend((list.len() > 0).then_some((degree, list)));
        taken
    }

    /// The elements that are live or in a pair.
    pub fn in_use(&self) -> impl Iterator<Item = Element> {
        let pairs = self.waiting.values().flat_map(|list| &list.pairs);
        self.live.iter().copied().chain(pairs.flat_map(|pair| [pair.older, pair.newer]))
    }

    /// Adds elements. No leading monomial of an older element may divide theirs.
    pub fn insert(
        &mut self,
        shapes: &Shapes,
        new: Range<Element>,
        context: &Context,
    ) -> Result<(), Halt> {
        if new.is_empty() {
            return Ok(());
        }
        let (layout, size) = (&shapes.layout, shapes.layout.words());
        let divisors = Divisors::new(shapes, new.clone().collect());
        let mut partners =
            Partners { elements: std::mem::take(&mut self.live), ..Partners::default() };
        partners.elements.extend(new.clone());
        let mut scratch = Vec::new();
        for &element in &partners.elements {
            let lead = shapes.lead(element);
            let successor = divisors.find(lead, &mut scratch, |other| other > element);
            partners.successors.push(successor.unwrap_or(Element::MAX));
            partners.leads.extend_from_slice(lead);
            partners.supports.push(layout.support(lead));
        }
        let lists = new.share(COMPARISONS_PER_TASK / partners.elements.len() + 1, |element| {
            context.check()?;
            match size {
                1 => partners.pairs_with::<1>(shapes, element),
                2 => partners.pairs_with::<2>(shapes, element),
                _ => partners.pairs_with::<0>(shapes, element),
            }
        });
        for list in lists {
            let PairList { pairs, lcms } = list?;
            for (pair, lcm) in pairs.into_iter().zip(lcms.chunks(size)) {
                let own = self.waiting.entry(layout.degree(lcm)).or_default();
                own.pairs.push(pair);
                own.lcms.extend_from_slice(lcm);
            }
        }
        let live = partners.elements.iter().zip(&partners.successors);
        self.live =
            live.filter(|(_, next)| **next == Element::MAX).map(|(element, _)| *element).collect();
        Ok(())
    }
}

/// Whether the least common multiple of two divisors of `multiple` is a proper divisor.
fn lcm_is_less(layout: &Layout, left: &[u64], right: &[u64], multiple: &[u64]) -> bool {
    (0..multiple.len()).any(|index| {
        let missing = layout.without_degrees(index, multiple[index] - right[index]);
        layout.excess(index, left[index], right[index]) != missing
    })
}

/// The elements that a new one may pair with, in ascending order.
#[derive(Default)]
struct Partners {
    elements: Vec<Element>,
    leads: Vec<u64>,
    supports: Vec<u128>,
    /// The first newer element whose leading monomial divides each one's.
    successors: Vec<Element>,
}

impl Partners {
    /// One pair for each minimal quotient lcm / lead. A coprime partner is left out at once: its
    /// quotient is its own leading monomial, which divides no other. `N` is the number of words, or
    /// 0 for any.
    #[inline(never)]
    fn pairs_with<const N: usize>(
        &self,
        shapes: &Shapes,
        newer: Element,
    ) -> Result<PairList, Halt> {
        let layout: &Layout = &shapes.layout;
        let size = if N == 0 { layout.words() } else { N };
        let lead = &shapes.lead(newer)[..size];
        let count = self.elements.partition_point(|&element| element < newer);
        let (own, is_exact) = (self.supports[count], layout.has_exact_supports());
        // Most minimal quotients are single variables, and one mask rejects all their multiples.
        // Those that `lead` lacks show in a partner's support, before any quotient is formed.
        let (mut variables, mut quotient) = (0, vec![0; size]);
        let quotient = &mut quotient[..size];
        let (mut minimal, mut quotients) = (Vec::<(u128, u32, Element)>::new(), Vec::new());
        for (index, &support) in self.supports[..count].iter().enumerate() {
            if support & variables & !own != 0
                || support & own == 0 && own != 0
                || self.successors[index] < newer
            {
                continue;
            }
            let other = &self.leads[index * size..][..size];
            (0..size)
                .for_each(|word| quotient[word] = layout.excess(word, other[word], lead[word]));
            let mask = layout.support(quotient);
            let known = |offset: u32| &quotients[offset as usize..][..size];
            let covers = |&(least, offset, _): &(u128, u32, _)| {
                least & !mask == 0 && layout.divides(known(offset), quotient)
            };
            if mask & variables != 0 {
                continue;
            } else if let Some(place) = minimal.iter().position(covers) {
                // What has served once is likely to serve again.
                minimal.swap(place, place / 2);
                continue;
            }
            minimal.retain(|&(most, offset, _)| {
                mask & !most != 0 || !layout.divides(quotient, known(offset))
            });
            minimal.push((mask, quotients.len() as u32, self.elements[index]));
            quotients.extend_from_slice(quotient);
            if is_exact
                && mask.is_power_of_two()
                && quotient.iter().all(|word| word & !layout.units() == 0)
            {
                variables |= mask;
            }
        }
        let mut list = PairList::default();
        for (_, offset, older) in minimal {
            let mut words =
                quotients[offset as usize..][..size].iter().zip(shapes.lead(older)).enumerate();
            if words
                .all(|(word, (&quotient, &other))| quotient == layout.without_degrees(word, other))
            {
                continue;
            }
            let start = list.lcms.len();
            list.lcms.resize(start + size, 0);
            if !layout.lcm(shapes.lead(older), lead, &mut list.lcms[start..]) {
                return Err(Halt::Overflow);
            }
            list.pairs.push(Pair { older, newer, untested: newer + 1 });
        }
        Ok(list)
    }
}
