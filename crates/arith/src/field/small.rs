//! The narrow form of primes below 2³¹, for linear algebra.
//!
//! Elements are the residues nearest to zero, so a product stays below 2⁶⁰ and six of them fit
//! in a 64-bit sum between reductions.

use crate::big::residue;
use crate::big::traits::ModInverse;
use crate::simd::{Instructions, LANES, Moduli, Wide};
use crate::traits::finite::scalar::dot;
use crate::traits::linear::combine_from;
use crate::{
    Carrier, Field, Integer, LinearAlgebra, Natural, Numbers, PrimeLanes, Random, Reducers, Ring,
    WordField,
};

/// The field modulo a prime below 2³¹.
#[derive(Clone, Debug)]
pub struct SmallField {
    moduli: Moduli,
}

impl SmallField {
    /// The field modulo `prime`, on the best instructions of this processor.
    pub fn new(prime: u32) -> Self {
        Self::with_instructions(prime, Instructions::best())
    }

    /// The field modulo `prime`, on the given instructions.
    pub fn with_instructions(prime: u32, instructions: Instructions) -> Self {
        Self { moduli: Moduli::new([prime; LANES], instructions) }
    }

    /// The prime.
    #[inline]
    pub fn prime(&self) -> u32 {
        self.moduli.prime(0)
    }

    /// The least non-negative residue.
    #[inline]
    pub fn unsigned(&self, value: i32) -> u32 {
        self.moduli.unsigned(0, value)
    }
}

impl Ring for SmallField {
    type Element = i32;
    type Sum = i64;

    #[inline]
    fn accumulate(&self, sum: &mut i64, left: &i32, right: &i32) {
        *sum = self.moduli.fold(0, *sum) + i64::from(*left) * i64::from(*right);
    }

    #[inline]
    fn take(&self, sum: &mut i64) -> i32 {
        self.moduli.reduce(0, self.moduli.fold(0, std::mem::take(sum)))
    }

    fn integer(&self, value: &Integer) -> i32 {
        self.moduli.balance(0, residue(value, self.prime().into()) as i32)
    }

    fn lift(&self, value: &i32) -> Option<Integer> {
        Some(self.unsigned(*value).into())
    }

    #[inline]
    fn one(&self) -> i32 {
        1
    }

    #[inline]
    fn add(&self, left: &i32, right: &i32) -> i32 {
        self.moduli.balance(0, left + right)
    }

    #[inline]
    fn negate(&self, value: &i32) -> i32 {
        self.moduli.balance(0, -value)
    }

    #[inline]
    fn multiply(&self, left: &i32, right: &i32) -> i32 {
        self.moduli.reduce(0, i64::from(*left) * i64::from(*right))
    }

    #[inline]
    fn add_product(&self, sum: &mut i32, left: &i32, right: &i32) {
        *sum = self.moduli.reduce(0, i64::from(*sum) + i64::from(*left) * i64::from(*right));
    }
}

impl Field for SmallField {
    fn inverse(&self, value: &i32) -> i32 {
        let inverse = self.unsigned(*value).mod_inverse(self.prime());
        self.moduli.balance(0, inverse.expect("a non-zero residue modulo a prime") as i32)
    }
}

impl Numbers for SmallField {
    fn characteristic(&self) -> Natural {
        self.prime().into()
    }

    #[inline]
    fn write_magnitude(&self, value: &i32, out: &mut Vec<u8>) {
        out.extend_from_slice(itoa::Buffer::new().format(self.unsigned(*value)).as_bytes());
    }

    fn bits(&self, _value: &i32) -> u64 {
        32
    }
}

impl Carrier for SmallField {
    type Field = WordField;
    type Batch = PrimeLanes;

    fn batch(&self) -> PrimeLanes {
        PrimeLanes::new([self.prime(); LANES])
    }

    fn field(&self, _: usize) -> WordField {
        WordField::new(self.prime().into())
    }

    #[inline]
    fn pack(&self, value: impl Fn(usize) -> u64) -> i32 {
        self.add(&(value(0) as i32), &0)
    }

    #[inline]
    fn unpack(&self, value: &i32, _: usize) -> u64 {
        self.unsigned(*value).into()
    }
}

impl LinearAlgebra for SmallField {
    type Cell = Wide;

    const ROWS_PER_CELL: usize = LANES;
    const KERNEL_SPEEDUP: usize = 56;

    fn entropy(&self) -> f64 {
        f64::from(self.prime()).log2()
    }

    #[inline]
    fn random(&self, random: &mut Random) -> i32 {
        self.moduli.balance(0, random.u32(..self.prime()) as i32)
    }

    #[inline]
    fn deposit(&self, cells: &mut [Wide], row: usize, value: &i32) {
        cells[row / LANES].deposit(row % LANES, *value);
    }

    #[inline]
    fn drain(&self, cells: &mut [Wide], values: &mut [i32]) {
        self.moduli.drain(cells, values.as_chunks_mut().0);
    }

    #[inline]
    fn scatter(&self, block: &mut [Wide], width: usize, reducers: &Reducers<i32>) {
        self.moduli.scatter(block, width, reducers);
    }

    fn dots(&self, rows: &[&[i32]], vector: &[i32], out: &mut [i32]) {
        let (mut packs, whole) = (vec![[0; LANES]; rows.len()], vector.len() / LANES * LANES);
        self.moduli.dots(rows, vector, &mut packs);
        for ((row, pack), out) in rows.iter().zip(packs).zip(out) {
            let rest = i64::from(dot(self, &row[whole..], &vector[whole..]));
            *out = self.take(&mut (pack.into_iter().map(i64::from).sum::<i64>() + rest));
        }
    }

    fn combine(&self, targets: &mut [&mut [i32]], sources: &[&[i32]], multipliers: &[i32]) {
        let whole = targets.first().map_or(0, |target| target.len() / LANES * LANES);
        self.moduli.combine(targets, sources, multipliers);
        combine_from(self, whole, targets, sources, multipliers);
    }
}
