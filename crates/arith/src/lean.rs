//! Sorting and sharing among threads that compile to little code.
//!
//! Each use of a standard sort or of a parallel iterator is a copy of its algorithm, in generic code
//! one for each field, and those copies were a quarter of the build. These go through one copy, at
//! the price of an indirect call for each item. Hot loops over cheap items keep the usual ones.

use std::cmp::Ordering;
use std::sync::Mutex;

use rayon::prelude::*;

/// Stable sorts for short lists.
pub trait Arrange<T> {
    /// Like `sort_by`.
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Like `sort_by_cached_key`.
    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Like `sort`.
    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|left, right| compare(&self[left], &self[right]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        let swaps = swaps(self.len(), &|left, right| keys[left].cmp(&keys[right]));
        swaps.into_iter().enumerate().for_each(|(place, other)| self.swap(place, other));
    }
}

/// For each place in turn, the place to swap it with.
#[inline(never)]
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&left, &right| compare(left, right));
    for place in 0..count {
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

/// Work on the items of an iterator, on all threads.
pub trait Share: Iterator<Item: Send> + Sized {
    /// The results of `work`, in order. A thread takes at least `least` items.
    fn share<U: Send>(
        self,
        least: usize,
        work: impl Fn(Self::Item) -> U + Sync,
    ) -> std::vec::IntoIter<U> {
        let slots: Vec<_> = self.map(|item| Mutex::new((Some(item), None))).collect();
        each(slots.len(), least, &|index| {
            let mut slot = slots[index].lock().expect("only this task has it");
            slot.1 = slot.0.take().map(&work);
        });
        let results = slots.into_iter().filter_map(|slot| slot.into_inner().ok()?.1);
        results.collect::<Vec<U>>().into_iter()
    }
}

impl<I: Iterator<Item: Send>> Share for I {}

#[inline(never)]
fn each(count: usize, least: usize, work: &(dyn Fn(usize) + Sync)) {
    if count < least.saturating_mul(2) || rayon::current_num_threads() == 1 {
        return (0..count).for_each(work);
    }
    (0..count).into_par_iter().with_min_len(least).for_each(work);
}

/// Like `rayon::join`.
pub fn both<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    #[inline(never)]
    fn join(first: Task, second: Task) {
        rayon::join(first, second);
    }
    let (mut left, mut right) = (None, None);
    join(Box::new(|| left = Some(first())), Box::new(|| right = Some(second())));
    left.zip(right).expect("both have run")
}

pub(crate) type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

#[test]
fn arranging_is_a_stable_sort() {
    let mut random = crate::Random::with_seed(1);
    for length in 0..200 {
        let mut list: Vec<_> = (0..length).map(|index| (random.u8(..20), index)).collect();
        let mut expected = list.clone();
        expected.sort_by_key(|item| item.0);
        list.arrange_by_key(|item| item.0);
        assert_eq!(list, expected);
    }
}
