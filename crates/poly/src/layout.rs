//! Packed monomials.
//!
//! A monomial is a few 64-bit words, cut into fields of 8, 16 or 32 bits. The fields hold the
//! exponents, and the degree of each graded block, in the sequence in which the order looks at
//! them. So a product is a sum of words, and a comparison is one of words, after flipping the
//! fields that count in reverse.
//!
//! The top bit of each field is a guard, clear in every valid monomial. A sum sets it when a
//! field overflows, and the caller then moves to a wider layout.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use eliminant_arith::Stop;

use crate::{BlockOrder, Order};

/// The greatest degree of a monomial.
pub const MAX_DEGREE: u32 = (1 << 31) - 1;

/// The error for a monomial that no layout holds.
pub fn degree_limit() -> Stop {
    Stop::Size(format!("a monomial passes the limit of {MAX_DEGREE} on exponents and degrees"))
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Place {
    word: usize,
    shift: u32,
}

/// Where the exponents of a monomial lie in its words.
#[derive(Debug, PartialEq, Eq)]
pub struct Layout {
    bits: u32,
    order: Order,
    /// See [`Layout::with_component`].
    has_component: bool,
    guards: u64,
    exponents: Vec<Place>,
    degrees: Vec<(Place, Range<usize>)>,
    reversed: Vec<u64>,
    exponent_fields: Vec<u64>,
}

impl Layout {
    /// The narrowest layout for this many variables.
    pub fn new(variables: usize, order: &Order) -> Arc<Self> {
        Self::build(variables, order, 8, false)
    }

    /// A layout for vectors of polynomials. One more variable, the last, holds the index of a
    /// term's component. It is compared first, and component 0 is the greatest.
    pub fn with_component(variables: usize, order: &Order) -> Arc<Self> {
        Self::build(variables, order, 8, true)
    }

    fn build(variables: usize, order: &Order, bits: u32, has_component: bool) -> Arc<Self> {
        let field_mask = (1u64 << bits) - 1;
        let (mut reversed, mut exponent_fields) = (vec![0], vec![0]);
        let mut next = Place { word: 0, shift: 64 };
        let mut allot = |is_exponent: bool, is_reversed: bool| {
            if next.shift == 0 {
                next = Place { word: next.word + 1, shift: 64 };
                reversed.push(0);
                exponent_fields.push(0);
            }
            next.shift -= bits;
            reversed[next.word] |= (u64::from(is_reversed) * field_mask) << next.shift;
            exponent_fields[next.word] |= (u64::from(is_exponent) * field_mask) << next.shift;
            next
        };
        let mut exponents = vec![Place::default(); variables];
        if has_component {
            exponents.push(allot(true, true));
        }
        let (mut degrees, mut start) = (Vec::new(), 0);
        if order.weighted() > 0 {
            degrees.push((allot(false, false), 0..order.weighted()));
        }
        for (block, size) in order.sized_blocks(variables) {
            let range = start..start + size;
            if block != BlockOrder::Lex {
                degrees.push((allot(false, false), range.clone()));
            }
            if block == BlockOrder::Grevlex {
                range.rev().for_each(|variable| exponents[variable] = allot(true, true));
            } else {
                range.for_each(|variable| exponents[variable] = allot(true, false));
            }
            start += size;
        }
        let (guards, order) = ((u64::MAX / field_mask) << (bits - 1), order.clone());
        Arc::new(Self {
            bits,
            order,
            has_component,
            guards,
            exponents,
            degrees,
            reversed,
            exponent_fields,
        })
    }

    /// The same layout with fields twice as wide.
    pub fn widened(&self) -> Result<Arc<Self>, Stop> {
        if self.bits == 32 {
            return Err(degree_limit());
        }
        let variables = self.variables() - usize::from(self.has_component);
        Ok(Self::build(variables, &self.order, 2 * self.bits, self.has_component))
    }

    /// This layout, or the narrowest widening that holds every monomial of this degree.
    pub fn holding(self: &Arc<Self>, degree: u64) -> Result<Arc<Self>, Stop> {
        match degree >> (self.bits - 1) {
            0 => Ok(self.clone()),
            _ => self.widened()?.holding(degree),
        }
    }

    /// The wider of two layouts that differ in nothing else.
    pub fn wider<'a>(left: &'a Arc<Self>, right: &'a Arc<Self>) -> &'a Arc<Self> {
        debug_assert!(left.order == right.order && left.variables() == right.variables());
        if left.bits >= right.bits { left } else { right }
    }

    /// The width of a field.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// The words of a monomial; at least one.
    #[inline]
    pub fn words(&self) -> usize {
        self.reversed.len()
    }

    /// The number of variables.
    #[inline]
    pub fn variables(&self) -> usize {
        self.exponents.len()
    }

    /// The order.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// Whether this is a layout for vectors.
    pub fn has_component(&self) -> bool {
        self.has_component
    }

    /// The component of a term; 0 for plain polynomials.
    #[inline]
    pub fn component(&self, monomial: &[u64]) -> u32 {
        if self.has_component { self.exponent(monomial, self.variables() - 1) } else { 0 }
    }

    /// Packs `exponents` into `out`. False if they do not fit.
    #[must_use]
    pub fn pack(&self, exponents: &[u32], out: &mut [u64]) -> bool {
        debug_assert_eq!(exponents.len(), self.variables());
        out.fill(0);
        let mut all = 0;
        let mut put = |place: &Place, value: u64| {
            out[place.word] |= value << place.shift;
            all |= value;
        };
        self.exponents.iter().zip(exponents).for_each(|(place, &value)| put(place, value.into()));
        for (place, range) in &self.degrees {
            put(place, exponents[range.clone()].iter().map(|&value| u64::from(value)).sum());
        }
        all >> (self.bits - 1) == 0
    }

    /// Multiplies `monomial` by a power of a variable. False, and garbage, if that does not fit.
    #[must_use]
    #[inline]
    pub fn raise(&self, monomial: &mut [u64], variable: usize, exponent: u32) -> bool {
        let degree = self.degrees.iter().filter(|(_, range)| range.contains(&variable));
        let mut guards = 0;
        for place in [&self.exponents[variable]].into_iter().chain(degree.map(|found| &found.0)) {
            let word = &mut monomial[place.word];
            *word = word.wrapping_add(u64::from(exponent) << place.shift);
            guards |= *word & self.guards;
        }
        guards == 0 && exponent >> (self.bits - 1) == 0
    }

    /// Takes a variable out of `monomial`, and returns its exponent.
    #[inline]
    pub fn remove(&self, monomial: &mut [u64], variable: usize) -> u32 {
        let exponent = self.exponent(monomial, variable);
        let degree = self.degrees.iter().filter(|(_, range)| range.contains(&variable));
        for place in [&self.exponents[variable]].into_iter().chain(degree.map(|found| &found.0)) {
            monomial[place.word] -= u64::from(exponent) << place.shift;
        }
        exponent
    }

    /// For each word, the bits to flip so that words compare as the order does.
    pub fn reversed(&self) -> &[u64] {
        &self.reversed
    }

    /// Writes the exponents of `monomial` into `out`.
    #[inline]
    pub fn unpack(&self, monomial: &[u64], out: &mut [u32]) {
        for (value, &place) in out.iter_mut().zip(&self.exponents) {
            *value = self.field(monomial, place);
        }
    }

    /// The exponents of `monomial`.
    pub fn exponents(&self, monomial: &[u64]) -> Vec<u32> {
        self.exponents.iter().map(|&place| self.field(monomial, place)).collect()
    }

    /// The exponent of one variable.
    #[inline]
    pub fn exponent(&self, monomial: &[u64], variable: usize) -> u32 {
        self.field(monomial, self.exponents[variable])
    }

    #[inline]
    fn field(&self, monomial: &[u64], place: Place) -> u32 {
        (monomial[place.word] >> place.shift & ((1 << self.bits) - 1)) as u32
    }

    /// The total degree, which leaves out the component.
    #[inline]
    pub fn degree(&self, monomial: &[u64]) -> u64 {
        let places = &self.exponents[..self.variables() - usize::from(self.has_component)];
        match &self.degrees[..] {
            [.., (place, range)] if range.len() == places.len() => {
                self.field(monomial, *place).into()
            }
            _ => places.iter().map(|&place| u64::from(self.field(monomial, place))).sum(),
        }
    }

    /// Compares two monomials by the order.
    #[inline]
    pub fn compare(&self, left: &[u64], right: &[u64]) -> Ordering {
        for ((left, right), reversed) in left.iter().zip(right).zip(&self.reversed) {
            if left != right {
                return (left ^ reversed).cmp(&(right ^ reversed));
            }
        }
        Ordering::Equal
    }

    /// The indices of the monomials in `words`, from the greatest monomial to the least.
    pub fn descending(&self, words: &[u64]) -> Vec<u32> {
        let count = words.len() / self.words();
        let mut keys: Vec<(u64, u32)> = (0..count as u32).map(|index| (0, index)).collect();
        self.sort_from(0, words, &mut keys);
        keys.into_iter().map(|entry| entry.1).collect()
    }

    /// Sorts monomials that agree before `word`: by that word, and then each run of ties by the next.
    fn sort_from(&self, mut word: usize, words: &[u64], mut keys: &mut [(u64, u32)]) {
        use rayon::slice::ParallelSliceMut;
        while word < self.words() && keys.len() > 1 {
            keys.iter_mut().for_each(|key| {
                key.0 = !(words[key.1 as usize * self.words() + word] ^ self.reversed[word])
            });
            if keys.len() > 1 << 13
                && rayon::current_thread_index().is_some()
                && rayon::current_num_threads() > 1
            {
                keys.par_sort_unstable_by_key(|key| key.0);
            } else {
                keys.sort_unstable_by_key(|key| key.0);
            }
            word += 1;
            // The longest run stays in this loop, which keeps the recursion shallow.
            let mut longest: &mut [(u64, u32)] = &mut [];
            for mut run in
                keys.chunk_by_mut(|left, right| left.0 == right.0).filter(|run| run.len() > 1)
            {
                if run.len() > longest.len() {
                    std::mem::swap(&mut run, &mut longest);
                }
                self.sort_from(word, words, run);
            }
            keys = longest;
        }
    }

    /// A bit for each variable that occurs. Variables share bits unless [`Self::has_exact_supports`].
    #[inline]
    pub fn support(&self, monomial: &[u64]) -> u128 {
        let mut halves = [0; 2];
        for (index, &word) in monomial.iter().enumerate() {
            let present =
                (self.without_degrees(index, word) + (self.guards - self.units())) & self.guards;
            halves[index & 1] |= present >> ((index as u32 >> 1) & (self.bits - 1));
        }
        u128::from(halves[0]) | u128::from(halves[1]) << 64
    }

    /// Whether each variable has its own bit in a [`Self::support`].
    pub fn has_exact_supports(&self) -> bool {
        self.words() <= 2 * self.bits as usize
    }

    /// Whether a sum of monomials overflowed.
    #[inline]
    pub fn overflowed(&self, monomial: &[u64]) -> bool {
        monomial.iter().fold(0, |bits, word| bits | word) & self.guards != 0
    }

    /// Whether `divisor` divides `multiple`.
    #[inline]
    pub fn divides(&self, divisor: &[u64], multiple: &[u64]) -> bool {
        divisor.iter().zip(multiple).all(|(low, high)| high.wrapping_sub(*low) & self.guards == 0)
    }

    /// Word `index` of lcm(`left`, `right`) / `right`, with the degree fields left zero.
    #[inline]
    pub fn excess(&self, index: usize, left: u64, right: u64) -> u64 {
        let difference = (left | self.guards) - right;
        let no_borrow = difference & self.guards;
        difference & (no_borrow - (no_borrow >> (self.bits - 1))) & self.exponent_fields[index]
    }

    /// Word `index` of a monomial, with the degree fields left zero.
    #[inline]
    pub fn without_degrees(&self, index: usize, word: u64) -> u64 {
        word & self.exponent_fields[index]
    }

    /// The lowest bit of every field.
    #[inline]
    pub fn units(&self) -> u64 {
        self.guards >> (self.bits - 1)
    }

    /// Writes the least common multiple into `out`. False if it does not fit.
    #[must_use]
    pub fn lcm(&self, left: &[u64], right: &[u64], out: &mut [u64]) -> bool {
        for (index, word) in out.iter_mut().enumerate() {
            let base = self.without_degrees(index, right[index]);
            *word = base + self.excess(index, left[index], right[index]);
        }
        self.fill_degrees(out)
    }

    /// Replaces `monomial` by its greatest common divisor with `other`.
    pub fn keep_common(&self, monomial: &mut [u64], other: &[u64]) {
        if !self.divides(monomial, other) {
            for (index, word) in monomial.iter_mut().enumerate() {
                *word =
                    self.without_degrees(index, *word) - self.excess(index, *word, other[index]);
            }
            self.fill_degrees(monomial);
        }
    }

    #[inline]
    fn sum_of_fields(&self, mut word: u64) -> u64 {
        if self.bits == 8 {
            word = (word + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
        }
        if self.bits <= 16 {
            word = (word + (word >> 16)) & 0x0000_ffff_0000_ffff;
        }
        (word >> 32) + (word & 0xffff_ffff)
    }

    /// Sets the degree fields, which are zero. False if they overflow.
    fn fill_degrees(&self, out: &mut [u64]) -> bool {
        self.degrees.iter().all(|(place, range)| {
            let degree = match range.len() == self.variables() && self.degrees.len() == 1 {
                true => out.iter().map(|&word| self.sum_of_fields(word)).sum(),
                false => {
                    range.clone().map(|index| u64::from(self.exponent(out, index))).sum::<u64>()
                }
            };
            out[place.word] |= degree << place.shift;
            degree >> (self.bits - 1) == 0
        })
    }
}
