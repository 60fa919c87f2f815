//! Critical pairs, with the criteria of Gebauer and Möller, "On an installation of Buchberger's
//! algorithm". The new elements of a round are handled in parallel, with the result that adding
//! them one by one would give.

use std::ops::Range;

use eliminant_arith::Context;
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
    degree: u64,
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
    fn extract(&mut self, size: usize, take: impl Fn(usize, &Pair) -> bool) -> Self {
        let (mut taken, mut kept) = (Self::default(), 0);
        for index in 0..self.len() {
            let (pair, words) = (self.pairs[index], index * size..(index + 1) * size);
            if take(index, &pair) {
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
    pub waiting: PairList,
}

impl Pairs {
    pub fn least_degree(&self) -> Option<u64> {
        self.waiting.pairs.iter().map(|pair| pair.degree).min()
    }

    pub fn take(&mut self, degree: u64, layout: &Layout) -> PairList {
        self.waiting.extract(layout.words(), |_, pair| pair.degree == degree)
    }

    /// The elements that are live or in a pair.
    pub fn in_use(&self) -> impl Iterator<Item = Element> {
        let paired = self.waiting.pairs.iter().flat_map(|pair| [pair.older, pair.newer]);
        self.live.iter().copied().chain(paired)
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
            partners.supports.push(support(layout, lead));
        }
        let share = COMPARISONS_PER_TASK / partners.elements.len() + 1;
        let lists = new.into_par_iter().with_min_len(share).map(|element| {
            context.check()?;
            match size {
                1 => partners.pairs_with::<1>(shapes, element),
                2 => partners.pairs_with::<2>(shapes, element),
                _ => partners.pairs_with::<0>(shapes, element),
            }
        });
        for list in lists.collect::<Result<Vec<PairList>, Halt>>()? {
            self.waiting.pairs.extend(list.pairs);
            self.waiting.lcms.extend(list.lcms);
        }
        let pairs = self.waiting.pairs.par_iter().zip(self.waiting.lcms.par_chunks(size));
        let chained =
            pairs.with_min_len(PAIRS_PER_TASK).map_init(Vec::new, |scratch, (pair, lcm)| {
                let splits = |middle: Element| {
                    let is_less =
                        |end| lcm_is_less(layout, shapes.lead(end), shapes.lead(middle), lcm);
                    middle > pair.newer && is_less(pair.older) && is_less(pair.newer)
                };
                divisors.find(lcm, scratch, splits).is_some()
            });
        let chained: Vec<bool> = chained.collect();
        self.waiting.extract(size, |index, _| chained[index]);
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

/// A bit for each of the first 128 variables that occurs.
fn support(layout: &Layout, monomial: &[u64]) -> u128 {
    let bit = |variable| u128::from(layout.exponent(monomial, variable) > 0) << variable;
    (0..layout.variables().min(128)).map(bit).sum()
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
    /// One pair for each minimal quotient lcm / lead, unless a coprime pair has that quotient.
    /// `N` is the number of words, or 0 for any.
    fn pairs_with<const N: usize>(
        &self,
        shapes: &Shapes,
        newer: Element,
    ) -> Result<PairList, Halt> {
        let layout: &Layout = &shapes.layout;
        let size = if N == 0 { layout.words() } else { N };
        let lead = &shapes.lead(newer)[..size];
        let count = self.elements.partition_point(|&element| element < newer);
        // Most minimal quotients are single variables, and one mask rejects all their multiples.
        let (mut variables, mut quotients, mut found) = (vec![0; size], Vec::new(), Vec::new());
        let mut quotient = vec![0; size];
        let (quotient, variables) = (&mut quotient[..size], &mut variables[..size]);
        // Those that `lead` lacks show in a partner's support, before any quotient is formed.
        let (absent, mut telling) = (!self.supports[count], 0);
        for (index, support) in self.supports[..count].iter().enumerate() {
            if support & telling != 0 {
                continue;
            }
            let other = &self.leads[index * size..][..size];
            let (mut beyond_variable, mut masked, mut words) = (0, 0, 0);
            for word in 0..size {
                let excess = layout.excess(word, other[word], lead[word]);
                beyond_variable |= excess & (excess.wrapping_sub(1) | !layout.units());
                masked |= excess & variables[word];
                words += u32::from(excess != 0);
                quotient[word] = excess;
            }
            let is_variable = beyond_variable == 0 && words == 1;
            if masked != 0 || self.successors[index] < newer {
                continue;
            }
            if is_variable {
                telling |= support & absent;
                (0..size).for_each(|word| {
                    variables[word] |= quotient[word] * ((1 << layout.bits()) - 1)
                });
            }
            let coprime =
                (0..size).all(|word| quotient[word] == layout.without_degrees(word, other[word]));
            found.push((quotients.len(), is_variable, coprime, self.elements[index]));
            quotients.extend_from_slice(quotient);
        }
        let quotient = |offset: usize| &quotients[offset..][..size];
        found.retain(|&(offset, is_variable, ..)| {
            is_variable
                || quotient(offset).iter().zip(&*variables).all(|(word, mask)| word & mask == 0)
        });
        // A divisor has no greater word than its multiple, so it sorts before it.

        found.sort_unstable_by_key(|&(offset, _, coprime, older)| {
            (quotient(offset), !coprime, older)
        });
        let (mut list, mut minimal) = (PairList::default(), Vec::new());
        for (offset, _, coprime, older) in found {
            if minimal.iter().any(|&least| layout.divides(quotient(least), quotient(offset))) {
                continue;
            }
            minimal.push(offset);
            if !coprime {
                let start = list.lcms.len();
                list.lcms.resize(start + size, 0);
                if !layout.lcm(shapes.lead(older), lead, &mut list.lcms[start..]) {
                    return Err(Halt::Overflow);
                }
                list.pairs.push(Pair { older, newer, degree: layout.degree(&list.lcms[start..]) });
            }
        }
        Ok(list)
    }
}
