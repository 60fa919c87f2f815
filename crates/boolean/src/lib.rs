//! Boolean Gröbner bases, Inoue's algorithm and puzzles, after Nakano, Arai and Watanabe, "On the
//! Inoue invariants of the puzzles of Sudoku type".
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

pub mod binary;
pub mod census;
pub mod check;
pub mod inoue;
pub mod puzzle;
pub mod sets;

/// The places of the ones in a word, from the lowest.
fn ones(word: u64) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// The same for many words, the lowest first.
fn all_ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| 64 * index + bit))
}
