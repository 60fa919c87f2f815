//! A set of packed monomials that numbers them as they arrive.

use eliminant_arith::simd::prefetch_line;

/// A table with fewer words stays in the second-level cache.
const CACHED_WORDS: usize = 1 << 15;
const PORTION: usize = 32;
/// Marks a free slot.
const NONE: u32 = u32::MAX;

/// Open addressing, at most a quarter full, so that nearly every lookup takes one probe.
#[derive(Clone, Debug)]
pub struct MonomialTable {
    size: usize,
    words: Vec<u64>,
    slots: Vec<u32>,
    count: usize,
}

/// Calls a method with the number of words as a constant where it is small; 0 stands for any.
macro_rules! specialized {
    ($table:ident.$method:ident($($argument:expr),*)) => {
        match $table.size {
            1 => $table.$method::<1>($($argument),*),
            2 => $table.$method::<2>($($argument),*),
            3 => $table.$method::<3>($($argument),*),
            _ => $table.$method::<0>($($argument),*),
        }
    };
}

impl MonomialTable {
    /// An empty table for monomials of `size` words.
    pub fn new(size: usize) -> Self {
        Self::with_capacity(size, 0)
    }

    /// An empty table that holds `count` monomials before it grows.
    pub fn with_capacity(size: usize, count: usize) -> Self {
        let slots = vec![NONE; (4 * count).next_power_of_two().max(64)];
        Self { size, words: Vec::with_capacity(count * size), slots, count: 0 }
    }

    /// The number of monomials.
    #[inline]
    pub fn len(&self) -> usize {
        self.count
    }

    /// Whether there is no monomial.
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The monomial with this index.
    #[inline]
    pub fn get(&self, index: u32) -> &[u64] {
        &self.words[index as usize * self.size..][..self.size]
    }

    /// All monomials, by index.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// The index of `monomial`, if it is there.
    #[inline]
    pub fn find(&self, monomial: &[u64]) -> Option<u32> {
        let word = |index: usize| monomial[index];
        specialized!(self.probe(word)).ok()
    }

    /// The index of `monomial`, which is added if it is new.
    #[inline]
    pub fn insert(&mut self, monomial: &[u64]) -> u32 {
        let word = |index: usize| monomial[index];
        specialized!(self.probe(word)).unwrap_or_else(|slot| self.add(slot, word))
    }

    /// Writes the index of `factor` times each of `monomials` into `out`, adding the new ones.
    pub fn insert_products(&mut self, factor: &[u64], monomials: &[u64], out: &mut [u32]) {
        specialized!(self.insert_each(factor, monomials, out));
    }

    /// Like [`Self::insert_products`], but returns the positions of new products and adds none.
    pub fn find_products(&self, factor: &[u64], monomials: &[u64], out: &mut [u32]) -> Vec<u32> {
        specialized!(self.find_each(factor, monomials, out))
    }

    /// [`Self::insert_products`] for the monomials at `positions`.
    pub fn insert_some_products(
        &mut self,
        factor: &[u64],
        monomials: &[u64],
        positions: &[u32],
        out: &mut [u32],
    ) {
        specialized!(self.insert_some(factor, monomials, positions, out));
    }

    fn insert_some<const N: usize>(
        &mut self,
        factor: &[u64],
        monomials: &[u64],
        positions: &[u32],
        out: &mut [u32],
    ) {
        let size = self.size::<N>();
        for position in positions.iter().map(|&position| position as usize) {
            let word = |index: usize| monomials[position * size + index] + factor[index];
            out[position] = self.probe::<N>(word).unwrap_or_else(|slot| self.add(slot, word));
        }
    }

    fn insert_each<const N: usize>(&mut self, factor: &[u64], monomials: &[u64], out: &mut [u32]) {
        let size = self.size::<N>();
        let factor = &factor[..size];
        if self.words.len() < CACHED_WORDS {
            for (monomial, out) in monomials.chunks_exact(size).zip(out) {
                let word = |index: usize| monomial[index] + factor[index];
                *out = self.probe::<N>(word).unwrap_or_else(|slot| self.add(slot, word));
            }
            return;
        }
        // The slots of a portion are asked for together, and then the words that they point to.
        for (monomials, out) in monomials.chunks(PORTION * size).zip(out.chunks_mut(PORTION)) {
            if 4 * (self.count + PORTION) > self.slots.len() {
                self.grow();
            }
            let mut homes = [0; PORTION];
            for (monomial, home) in monomials.chunks_exact(size).zip(&mut homes) {
                *home = self.home(size, |index| monomial[index] + factor[index]);
                prefetch_line(self.slots.as_ptr().wrapping_add(*home));
            }
            for &home in &homes[..out.len()] {
                prefetch_line(self.words.as_ptr().wrapping_add(
                    self.slots[home].wrapping_add(1).saturating_sub(1) as usize * size,
                ));
            }
            for ((monomial, out), home) in monomials.chunks_exact(size).zip(out).zip(homes) {
                let word = |index: usize| monomial[index] + factor[index];
                *out = self.probe_from::<N>(home, word).unwrap_or_else(|slot| self.add(slot, word));
            }
        }
    }

    fn find_each<const N: usize>(
        &self,
        factor: &[u64],
        monomials: &[u64],
        out: &mut [u32],
    ) -> Vec<u32> {
        let size = self.size::<N>();
        let (factor, mut missing) = (&factor[..size], Vec::new());
        for ((monomial, out), position) in monomials.chunks_exact(size).zip(out).zip(0..) {
            match self.probe::<N>(|index| monomial[index] + factor[index]) {
                Ok(index) => *out = index,
                Err(_) => missing.push(position),
            }
        }
        missing
    }

    #[inline(always)]
    fn size<const N: usize>(&self) -> usize {
        if N == 0 { self.size } else { N }
    }

    #[inline(always)]
    fn home(&self, size: usize, word: impl Fn(usize) -> u64) -> usize {
        let mixed = |state: u64| {
            let product = u128::from(state) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        };
        // The words are mixed side by side, since a chain of products would wait for each.
        let salt = |index: usize| 0x243f_6a88_85a3_08d3u64.wrapping_mul(2 * index as u64 + 1);
        let hash = (0..size).fold(0u64, |sum, index| {
            sum.rotate_left(5).wrapping_add(mixed(word(index) ^ salt(index)))
        });
        (hash ^ hash >> 32) as usize & (self.slots.len() - 1)
    }

    /// The index of the monomial with these words, or the free slot where it belongs.
    #[inline(always)]
    fn probe<const N: usize>(&self, word: impl Fn(usize) -> u64) -> Result<u32, usize> {
        self.probe_from::<N>(self.home(self.size::<N>(), &word), word)
    }

    #[inline(always)]
    fn probe_from<const N: usize>(
        &self,
        mut slot: usize,
        word: impl Fn(usize) -> u64,
    ) -> Result<u32, usize> {
        let size = self.size::<N>();
        loop {
            let index = self.slots[slot];
            if index == NONE {
                return Err(slot);
            }
            let stored = &self.words[index as usize * size..][..size];
            if (0..size).fold(0, |bits, position| bits | stored[position] ^ word(position)) == 0 {
                return Ok(index);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    fn add(&mut self, slot: usize, word: impl Fn(usize) -> u64) -> u32 {
        let index = u32::try_from(self.count).expect("memory ends before 2^32 monomials");
        self.slots[slot] = index;
        self.words.extend((0..self.size).map(word));
        self.count += 1;
        if 4 * self.count > self.slots.len() {
            self.grow();
        }
        index
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![NONE; 2 * self.slots.len()];
        for (monomial, index) in self.words.chunks_exact(self.size).zip(0..) {
            let mut slot = self.home(self.size, |position| monomial[position]);
            while self.slots[slot] != NONE {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = index;
        }
    }
}
