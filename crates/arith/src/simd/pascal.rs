//! De Casteljau's algorithm at one half, on long integers.
//!
//! The numbers are cut into digits of 31 bits, and each digit has a row of its own. 31 rounds of
//! sums then fit in a word without carries, and dividing by 2³¹ only drops the lowest row.

use super::Instructions;
use super::floats::float_kernel;
use crate::big::height;
use crate::{Context, Integer, Natural, Stop};

const BITS: usize = 31;
const MASK: u64 = (1 << BITS) - 1;

float_kernel! {
    /// Runs a round for each pair of `ends`, which gets the first and the last entry before it.
    fn add_neighbours<'a>(_simd, row: &'a mut [u64], ends: &'a mut [[u64; 2]]) {
        for (round, ends) in ends.iter_mut().enumerate() {
            let length = row.len() - round;
            let row = &mut row[..length];
            *ends = [row[0], row[length - 1]];
            for index in 1..length {
                row[index - 1] += row[index];
            }
        }
    }
}

float_kernel! {
    /// Adds the carries to a row and leaves the new ones; its digits go to the row below.
    fn carry<'a>(_simd, below: &'a mut [u64], row: &'a [u64], carries: &'a mut [u64]) {
        for ((digit, value), carry) in below.iter_mut().zip(row).zip(carries) {
            (*digit, *carry) = ((value + *carry) & MASK, (value + *carry) >> BITS);
        }
    }
}

fn digit(limbs: &[u64], index: usize) -> u64 {
    let limb = |position: usize| u128::from(limbs.get(position).copied().unwrap_or(0));
    let position = index * BITS / 64;
    ((limb(position) | limb(position + 1) << 64) >> (index * BITS % 64)) as u64 & MASK
}

/// The number with these digits, which may lack their carries.
fn number(digits: impl Iterator<Item = u64>) -> Natural {
    let (mut limbs, mut pending, mut filled) =
        (Vec::with_capacity(digits.size_hint().0 / 2 + 2), 0u128, 0);
    for digit in digits {
        pending += u128::from(digit) << filled;
        filled += BITS;
        if filled >= 64 {
            limbs.push(pending as u64);
            (pending, filled) = (pending >> 64, filled - 64);
        }
    }
    limbs.extend([pending as u64, (pending >> 64) as u64]);
    Natural::from_owned_limbs_asc(limbs)
}

/// The two sides of the triangle of repeated means of neighbours: from the first value to the tip,
/// and from the tip to the last. Each entry is too low by less than the number of values.
pub fn halves(
    instructions: Instructions,
    values: &[Integer],
    context: &Context,
) -> Result<[Vec<Integer>; 2], Stop> {
    // Means keep an offset, which makes all numbers positive.
    let (bits, count) = (height(values) + 1, values.len());
    let offset = Integer::from(1) << (bits - 1);
    let mut rows = vec![vec![0; count]; (bits as usize).div_ceil(BITS)];
    for (column, value) in values.iter().enumerate() {
        let raised = value + &offset;
        rows.iter_mut().enumerate().for_each(|(index, row)| {
            row[column] = digit(raised.unsigned_abs_ref().as_limbs_asc(), index)
        });
    }
    let (mut sides, mut ends) = ([Vec::new(), Vec::new()], vec![[[0; 2]; BITS]; rows.len()]);
    for length in (1..=count).rev().step_by(BITS) {
        context.check()?;
        let rounds = length.min(BITS);
        for (row, ends) in rows.iter_mut().zip(&mut ends) {
            add_neighbours(instructions, row, &mut ends[..rounds]);
            row.truncate(length - rounds);
        }
        for (round, side) in (0..rounds).flat_map(|round| [(round, 0), (round, 1)]) {
            let sum = number(ends.iter().map(|ends| ends[round][side]));
            sides[side].push(Integer::from(sum >> round) - &offset);
        }
        let mut carries: Vec<u64> = rows[0].iter().map(|value| value >> BITS).collect();
        for index in 1..rows.len() {
            let [below, row] = rows.get_disjoint_mut([index - 1, index]).expect("they differ");
            carry(instructions, below, row, &mut carries);
        }
        *rows.last_mut().expect("there is a digit") = carries;
    }
    sides[1].reverse();
    Ok(sides)
}
