//! Primes of 65 to 384 bits, in fixed width and without allocation. After Montgomery, "Modular
//! multiplication without trial division".
//!
//! A residue a is held as aR, in L limbs of 51 bits, with R = 2^(51(L + 1)). The spare limb in R lets
//! one reduction end a sum of any number of products.
#![allow(clippy::needless_range_loop)]

use std::sync::Arc;

use crate::big::traits::{Mod, ModInverse, One, SignificantBits, UnsignedAbs};
use crate::big::write_decimal;
use crate::convolution::fourier::{self, Spectrum, fixed_primes, transform_length};
use crate::convolution::schoolbook;
use crate::convolution::transformed::{self, Transformed};
use crate::simd::floats::{LIMB_BITS, LIMB_MASK};
use crate::simd::limbs::{Cell, Job};
use crate::simd::{Instructions, LANES};
use crate::traits::finite::scalar;
use crate::{
    Field, FiniteField, Integer, LinearAlgebra, Natural, Numbers, PrimeField, Random, Reducers,
    Ring, WordField,
};

const MOST_BITS: u64 = 384;
const LIMBS: usize = 8;
const COLUMNS: usize = 2 * LIMBS + 1;
/// A column of a sum holds eight times this many products.
const MOST_PRODUCTS: u32 = 1 << 20;

type Element = [u64; LIMBS];
type Columns = [u128; COLUMNS];

/// Evaluates the body with `$limbs` as a constant, so that its loops unroll.
macro_rules! by_width {
    ($field:expr, $limbs:ident => $body:expr) => {
        by_width!($field, $limbs => $body; 3, 5, 6, 8)
    };
    ($field:expr, $limbs:ident => $body:expr; $($width:literal),*) => {
        match $field.0.limbs {
            $($width => {
                const $limbs: usize = $width;
                $body
            })*
            _ => unreachable!("no field has this width"),
        }
    };
}

/// The field modulo a prime of 65 to 384 bits.
#[derive(Clone, Debug)]
pub struct MontgomeryField(Arc<Constants>);

#[derive(Debug)]
struct Constants {
    modulus: Natural,
    limbs: usize,
    prime: Element,
    /// −1/p modulo 2⁶⁴.
    factor: u64,
    /// R and R² modulo p.
    one: Element,
    square: Element,
    /// What each digit of a transform counts, modulo p.
    radices: Vec<Element>,
    instructions: Instructions,
}

/// A sum of products, column by column, and their number.
#[derive(Clone, Default)]
pub struct Sum(Columns, u32);

fn limbs_of(number: &Natural) -> Element {
    let word = |index: usize| number.as_limbs_asc().get(index).copied().map_or(0, u128::from);
    std::array::from_fn(|index| {
        let bit = index * LIMB_BITS as usize;
        ((word(bit / 64) | word(bit / 64 + 1) << 64) >> (bit % 64)) as u64 & LIMB_MASK
    })
}

fn number_of(limbs: &Element) -> Natural {
    let mut words = [0; LIMBS];
    for (index, &limb) in limbs.iter().enumerate() {
        let bit = index * LIMB_BITS as usize;
        let shifted = u128::from(limb) << (bit % 64);
        words[bit / 64] |= shifted as u64;
        words[bit / 64 + 1] |= (shifted >> 64) as u64;
    }
    Natural::from_limbs_asc(&words)
}

#[inline(always)]
fn add_product<const L: usize>(sum: &mut Columns, left: &Element, right: &Element) {
    for first in 0..L {
        for second in 0..L {
            sum[first + second] += u128::from(left[first]) * u128::from(right[second]);
        }
    }
}

/// The difference, and all ones if it is negative. The top limb may pass 51 bits.
#[inline(always)]
fn difference<const L: usize>(left: &Element, right: &Element) -> (Element, u64) {
    let (mut limbs, mut borrow) = (Element::default(), 0);
    for index in 0..L {
        let limb = left[index].wrapping_sub(right[index]).wrapping_add(borrow);
        (limbs[index], borrow) =
            (if index + 1 < L { limb & LIMB_MASK } else { limb }, (limb as i64 >> 63) as u64);
    }
    (limbs, borrow)
}

impl Constants {
    #[inline(always)]
    fn subtract<const L: usize>(&self, left: &Element, right: &Element) -> Element {
        let ((mut limbs, is_negative), mut carry) = (difference::<L>(left, right), 0);
        for index in 0..L {
            let limb = limbs[index].wrapping_add((self.prime[index] & is_negative) + carry);
            (limbs[index], carry) = (limb & LIMB_MASK, limb >> LIMB_BITS);
        }
        limbs
    }

    /// The sum over R, which is below a few dozen times p.
    #[inline(always)]
    fn reduce<const L: usize>(&self, mut sum: Columns) -> Element {
        for index in 0..=L {
            let multiple = (sum[index] as u64).wrapping_mul(self.factor) & LIMB_MASK;
            for limb in 0..L {
                sum[index + limb] += u128::from(multiple) * u128::from(self.prime[limb]);
            }
            sum[index + 1] += sum[index] >> LIMB_BITS;
        }
        let mut limbs = Element::default();
        for index in 0..L - 1 {
            limbs[index] = sum[L + 1 + index] as u64 & LIMB_MASK;
            sum[L + 2 + index] += sum[L + 1 + index] >> LIMB_BITS;
        }
        limbs[L - 1] = sum[2 * L] as u64;
        while let (less, 0) = difference::<L>(&limbs, &self.prime) {
            limbs = less;
        }
        limbs
    }

    /// Subtracts the sums of a cell from the values, and leaves it zero.
    #[inline(never)]
    fn subtract_cell<const L: usize>(&self, cell: &mut Cell<COLUMNS>, values: &mut [Element]) {
        let Some(columns) = cell.take::<L>() else { return };
        for (lane, value) in values.iter_mut().enumerate().take(LANES) {
            let mut sum = Columns::default();
            (0..=2 * L).for_each(|index| sum[index] = columns[index][lane].into());
            *value = self.subtract::<L>(value, &self.reduce::<L>(sum));
        }
    }
}

impl MontgomeryField {
    /// The field modulo `prime`, if it has a size for this form.
    pub fn new(prime: &Natural) -> Option<Self> {
        Self::with_instructions(prime, Instructions::best())
    }

    /// The same, on the given instructions.
    pub fn with_instructions(prime: &Natural, instructions: Instructions) -> Option<Self> {
        let bits = Some(prime.significant_bits()).filter(|bits| (65..=MOST_BITS).contains(bits))?;
        let limbs = [3, 5, 6, 8].into_iter().find(|limbs| limbs * u64::from(LIMB_BITS) >= bits)?;
        let (one, low) = (
            (Natural::ONE << ((limbs + 1) * u64::from(LIMB_BITS))) % prime,
            prime.as_limbs_asc()[0],
        );
        // Each step of Newton's method doubles the bits that are right.
        let step =
            |inverse: u64, _| inverse.wrapping_mul(2u64.wrapping_sub(low.wrapping_mul(inverse)));
        let radix = |radix: &mut Natural, field: &WordField| {
            let next = &*radix * Natural::from(field.prime()) % prime;
            Some(limbs_of(&std::mem::replace(radix, next)))
        };
        Some(Self(Arc::new(Constants {
            modulus: prime.clone(),
            limbs: limbs as usize,
            prime: limbs_of(prime),
            factor: (0..6).fold(1, step).wrapping_neg(),
            one: limbs_of(&one),
            square: limbs_of(&(&one * &one % prime)),
            radices: fixed_primes(2.0 * bits as f64 + 48.0)
                .iter()
                .scan(Natural::ONE, radix)
                .collect(),
            instructions,
        })))
    }

    fn run(&self, job: Job<COLUMNS>) {
        by_width!(self, L => job.run::<L>(self.0.instructions));
    }

    fn subtract_cell(&self, cell: &mut Cell<COLUMNS>, values: &mut [Element]) {
        by_width!(self, L => self.0.subtract_cell::<L>(cell, values));
    }

    #[inline(never)]
    fn reduce(&self, sum: &Columns) -> Element {
        by_width!(self, L => self.0.reduce::<L>(*sum))
    }

    fn natural(&self, value: &Element) -> Natural {
        number_of(&self.multiply(value, &[1, 0, 0, 0, 0, 0, 0, 0]))
    }

    /// For a number below p.
    fn element(&self, number: &Natural) -> Element {
        self.multiply(&limbs_of(number), &self.0.square)
    }
}

impl Ring for MontgomeryField {
    type Element = Element;
    type Sum = Sum;

    const FAST_CONVOLUTION: bool = true;

    fn accumulate(&self, sum: &mut Sum, left: &Element, right: &Element) {
        if sum.1 == MOST_PRODUCTS {
            let value = self.take(sum);
            self.accumulate(sum, &value, &self.0.one);
        }
        sum.1 += 1;
        by_width!(self, L => add_product::<L>(&mut sum.0, left, right));
    }

    fn take(&self, sum: &mut Sum) -> Element {
        if sum.1 == 0 { Element::default() } else { self.reduce(&std::mem::take(sum).0) }
    }

    fn integer(&self, value: &Integer) -> Element {
        match value.unsigned_abs_ref() {
            size if *value >= 0 && *size < self.0.modulus => self.element(size),
            _ => self.element(&value.mod_op(Integer::from(&self.0.modulus)).unsigned_abs()),
        }
    }

    fn lift(&self, value: &Element) -> Option<Integer> {
        Some(self.natural(value).into())
    }

    #[inline]
    fn one(&self) -> Element {
        self.0.one
    }

    #[inline]
    fn is_zero(&self, value: &Element) -> bool {
        value.iter().fold(0, |bits, limb| bits | limb) == 0
    }

    fn is_long(&self, _: &Element) -> bool {
        true
    }

    fn add(&self, left: &Element, right: &Element) -> Element {
        by_width!(self, L => self.0.subtract::<L>(left, &difference::<L>(&self.0.prime, right).0))
    }

    fn subtract(&self, left: &Element, right: &Element) -> Element {
        by_width!(self, L => self.0.subtract::<L>(left, right))
    }

    fn negate(&self, value: &Element) -> Element {
        self.subtract(&Element::default(), value)
    }

    fn multiply(&self, left: &Element, right: &Element) -> Element {
        let mut sum = Columns::default();
        by_width!(self, L => {
            add_product::<L>(&mut sum, left, right);
            self.0.reduce::<L>(sum)
        })
    }

    fn convolve(&self, left: &[Element], right: &[Element]) -> Vec<Element> {
        match left.len().min(right.len()) {
            ..=4 => schoolbook(self, left, right),
            _ => transformed::product(self, left, right),
        }
    }
}

impl Field for MontgomeryField {
    fn inverse(&self, value: &Element) -> Element {
        let inverse = self.natural(value).mod_inverse(&self.0.modulus);
        self.element(&inverse.expect("a non-zero residue modulo a prime"))
    }
}

impl Numbers for MontgomeryField {
    fn characteristic(&self) -> Natural {
        self.0.modulus.clone()
    }

    fn write_magnitude(&self, value: &Element, out: &mut Vec<u8>) {
        write_decimal(&self.natural(value), out);
    }

    fn bits(&self, _: &Element) -> u64 {
        self.0.modulus.significant_bits()
    }
}

/// A cell holds minus its sums, so that reducers are added to it.
impl LinearAlgebra for MontgomeryField {
    type Cell = Cell<COLUMNS>;

    const ROWS_PER_CELL: usize = LANES;
    const KERNEL_SPEEDUP: usize = 8;

    fn entropy(&self) -> f64 {
        (self.0.modulus.significant_bits() - 1) as f64
    }

    fn random(&self, random: &mut Random) -> Element {
        let bits = self.0.modulus.significant_bits() as u32;
        let width = |index: usize| bits.saturating_sub(index as u32 * LIMB_BITS).min(LIMB_BITS);
        let draws = std::iter::repeat_with(|| {
            std::array::from_fn(|index| random.u64(..) & ((1 << width(index)) - 1))
        });
        let is_below = |limbs: &Element| difference::<LIMBS>(limbs, &self.0.prime).1 != 0;
        draws.into_iter().find(is_below).expect("the draws do not end")
    }

    fn deposit(&self, cells: &mut [Self::Cell], row: usize, value: &Element) {
        let (cell, limbs) = (&mut cells[row / LANES], self.0.limbs);
        if cell.is_full() {
            let mut values = [Element::default(); LANES];
            self.subtract_cell(cell, &mut values);
            for (lane, value) in values.iter().enumerate() {
                self.deposit(std::slice::from_mut(cell), lane, value);
            }
        }
        cell.deposit(row % LANES, limbs + 1, &self.negate(value)[..limbs]);
    }

    fn drain(&self, cells: &mut [Self::Cell], values: &mut [Element]) {
        for (cell, values) in cells.iter_mut().zip(values.chunks_mut(LANES)) {
            values.fill(Element::default());
            self.subtract_cell(cell, values);
        }
    }

    fn scatter(&self, block: &mut [Self::Cell], width: usize, reducers: &Reducers<Element>) {
        self.run(Job::Scatter(block, width, reducers));
    }

    fn combine(
        &self,
        targets: &mut [&mut [Element]],
        sources: &[&[Element]],
        multipliers: &[Element],
    ) {
        let finish =
            &|cell: &mut Self::Cell, values: &mut [Element]| self.subtract_cell(cell, values);
        self.run(Job::Combine { targets, sources, multipliers, finish });
    }

    fn dots(&self, rows: &[&[Element]], vector: &[Element], out: &mut [Element]) {
        let mut out = out.iter_mut();
        let finish = &mut |cell: &mut Self::Cell| {
            let columns = by_width!(self, L => cell.take::<L>()).unwrap_or_default();
            let total = self.reduce(&columns.map(|lanes| lanes.iter().sum::<u64>().into()));
            *out.next().expect("there is a place for each row") = total;
        };
        self.run(Job::Dots { rows, vector, finish });
    }
}

impl Transformed for MontgomeryField {
    const PLAIN_PER_PRIME: usize = 2;

    fn transform_primes(&self, products: usize) -> &[WordField] {
        fixed_primes(2.0 * self.0.modulus.significant_bits() as f64 + (products as f64).log2())
    }

    fn forward(&self, primes: &[WordField], values: &[Element], length: usize) -> Spectrum {
        let limb = |index: usize| values.iter().map(|value| value[index]).collect();
        let limbs: Vec<Vec<u64>> = (0..self.0.limbs).map(limb).collect();
        fourier::forward_limbs(primes, &limbs, LIMB_BITS, length)
    }

    /// The product of aR and bR is abR², and one reduction leaves abR.
    fn of_digits(&self, _: &[WordField], digits: Vec<Vec<u64>>) -> Vec<Element> {
        let element = |place: usize| {
            let mut sum = Columns::default();
            by_width!(self, L => {
                for (digits, radix) in digits.iter().zip(&self.0.radices) {
                    let digit = u128::from(digits[place]);
                    (0..L).for_each(|index| sum[index] += digit * u128::from(radix[index]));
                }
                self.0.reduce::<L>(sum)
            })
        };
        (0..digits[0].len()).map(element).collect()
    }
}

impl FiniteField for MontgomeryField {
    type Spectrum = Spectrum;

    fn prime_power(&self) -> (Natural, u64) {
        (self.0.modulus.clone(), 1)
    }

    fn sample(&self, random: &mut Random) -> Element {
        self.random(random)
    }

    fn cyclic_length(&self, length: usize) -> usize {
        transform_length(length)
    }

    fn spectrum(&self, values: &[Element], length: usize) -> Spectrum {
        transformed::spectrum(self, values, length)
    }

    fn cyclic_sum(&self, pairs: &[(&Spectrum, &Spectrum)], length: usize) -> Vec<Element> {
        transformed::cyclic_sum(self, pairs, length)
    }

    fn add_combination(&self, target: &mut [Element], sources: &[&[Element]], factors: &[Element]) {
        let factors: Vec<_> =
            factors.iter().take(sources.len()).map(|factor| self.negate(factor)).collect();
        self.combine(&mut [target], &sources[..factors.len()], &factors);
    }

    fn dot(&self, left: &[Element], right: &[Element]) -> Element {
        let (length, mut out) = (left.len().min(right.len()), [Element::default()]);
        if length < 2 * LANES {
            return scalar::dot(self, left, right);
        }
        self.dots(&[&left[..length]], &right[..length], &mut out);
        out[0]
    }
}

impl PrimeField for MontgomeryField {
    type Narrow = Self;
}
