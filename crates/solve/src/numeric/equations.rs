//! A square system as a program for its values and its Jacobian.
//!
//! Unknowns and equations are scaled by powers of two that bring the coefficients near one, after
//! Meintjes and Morgan, "A methodology for solving chemical equilibrium systems".

use std::collections::HashMap;

use eliminant_arith::{Ball, Balls, Integer, Integers, Ring, Scaled};
use eliminant_poly::Of;

use super::arithmetic::Arithmetic;

/// Sweeps of Gauss and Seidel. The scales need not be the best ones.
const SWEEPS: usize = 200;

/// Each variable that occurs, with its exponent.
pub type Powers = Vec<(usize, u32)>;

pub struct Equations {
    /// The number of unknowns, and of equations.
    pub size: usize,
    /// An unknown of the input is ours times two to this power.
    pub shifts: Vec<i64>,
    /// The monomials of each equation.
    pub supports: Vec<Vec<Powers>>,
    /// The monomials are 1, the unknowns, and then these products of earlier ones.
    products: Vec<[u32; 2]>,
    /// The sums are the equations, and then their derivatives row by row. Each ends at this term.
    ends: Vec<usize>,
    places: Vec<u32>,
    pub coefficients: Vec<Ball>,
}

impl Equations {
    pub fn new(inputs: &[Of<Integers>]) -> Self {
        let size = inputs.len();
        let support = |input: &Of<Integers>| -> Vec<Powers> {
            let powers = |monomial| {
                let exponents = input.layout().exponents(monomial).into_iter().enumerate();
                exponents.filter(|power| power.1 > 0).collect()
            };
            input.monomials().map(powers).collect()
        };
        let supports: Vec<_> = inputs.iter().map(support).collect();
        let shifts = balance(inputs, &supports);
        let mut sums = vec![Vec::new(); size * (size + 1)];
        let mut monomials = Monomials::new(size);
        for (row, (input, support)) in inputs.iter().zip(&supports).enumerate() {
            let shift = |powers: &Powers| -> i64 {
                powers.iter().map(|&(variable, power)| shifts[variable] * i64::from(power)).sum()
            };
            let terms = || input.coefficients().iter().zip(support).rev();
            let top = terms()
                .map(|(value, powers)| Scaled::from_integer(value, shift(powers)).exponent());
            let top = top.max().unwrap_or(0);
            for (value, powers) in terms() {
                let scaled = |factor: u32| {
                    Balls(0).integer(&(value * Integer::from(factor))).shifted(shift(powers) - top)
                };
                for (index, &(variable, power)) in powers.iter().enumerate() {
                    let place = monomials.place(&lowered(powers, index));
                    sums[size * (row + 1) + variable].push((place, scaled(power)));
                }
                sums[row].push((monomials.place(powers), scaled(1)));
            }
        }
        let ends = sums.iter().scan(0, |end, sum| {
            *end += sum.len();
            Some(*end)
        });
        let (ends, (places, coefficients)) = (ends.collect(), sums.into_iter().flatten().unzip());
        Self { size, shifts, supports, products: monomials.products, ends, places, coefficients }
    }

    /// The real products in one step of Newton's method.
    pub fn work(&self) -> u64 {
        let size = self.size as u64;
        (2 * self.places.len() + 4 * self.products.len()) as u64 + size.pow(2) * (4 * size / 3 + 16)
    }

    pub fn coefficients<const W: usize, A: Arithmetic<W>>(
        &self,
        numbers: A,
    ) -> Vec<A::Coefficient> {
        self.coefficients.iter().map(|value| numbers.coefficient(value)).collect()
    }

    /// Fills `monomials` with their values at a point.
    #[inline(always)]
    pub fn monomials<const W: usize, A: Arithmetic<W>>(
        &self,
        numbers: A,
        point: &[A::Number],
        monomials: &mut Vec<A::Number>,
    ) {
        if monomials.is_empty() {
            monomials.resize(1 + self.size + self.products.len(), numbers.number([1.0, 0.0]));
        }
        monomials[1..=self.size].clone_from_slice(point);
        for (place, &[left, right]) in (self.size + 1..).zip(&self.products) {
            monomials[place] =
                numbers.multiply(&monomials[left as usize], &monomials[right as usize]);
        }
    }

    /// The value of an equation, or of its derivative by an unknown.
    #[inline(always)]
    pub fn value<const W: usize, A: Arithmetic<W>>(
        &self,
        (numbers, coefficients): (A, &[A::Coefficient]),
        monomials: &[A::Number],
        row: usize,
        by: Option<usize>,
    ) -> A::Number {
        let sum = by.map_or(row, |column| self.size * (row + 1) + column);
        let terms = if sum == 0 { 0 } else { self.ends[sum - 1] }..self.ends[sum];
        numbers.combination(&coefficients[terms.clone()], &self.places[terms], monomials)
    }
}

fn lowered(powers: &Powers, index: usize) -> Powers {
    let mut lower = powers.clone();
    lower[index].1 -= 1;
    lower.retain(|power| power.1 > 0);
    lower
}

struct Monomials {
    places: HashMap<Powers, u32>,
    products: Vec<[u32; 2]>,
}

impl Monomials {
    fn new(size: usize) -> Self {
        let first = [Vec::new()].into_iter().chain((0..size).map(|variable| vec![(variable, 1)]));
        Self { places: first.zip(0..).collect(), products: Vec::new() }
    }

    fn place(&mut self, powers: &Powers) -> u32 {
        if let Some(&place) = self.places.get(powers) {
            return place;
        }
        let known =
            (0..powers.len()).find(|&index| self.places.contains_key(&lowered(powers, index)));
        let half = |extra: u32| -> Powers {
            let halves = powers.iter().map(|&(variable, power)| (variable, (power + extra) / 2));
            halves.filter(|power| power.1 > 0).collect()
        };
        let factors = match known.or(half(0).is_empty().then_some(0)) {
            Some(index) => [lowered(powers, index), vec![(powers[index].0, 1)]],
            None => [half(0), half(1)],
        };
        let factors = factors.map(|factor| self.place(&factor));
        self.products.push(factors);
        let place = self.places.len() as u32;
        self.places.insert(powers.clone(), place);
        place
    }
}

/// The shifts of the unknowns under which the logarithms of the coefficients vary least within each
/// equation.
fn balance(inputs: &[Of<Integers>], supports: &[Vec<Powers>]) -> Vec<i64> {
    let size = inputs.len();
    // The normal equations, with the right side last.
    let mut normal = vec![vec![0.0; size + 1]; size];
    let mut add = |entries: &[(usize, f64)], weight: f64| {
        for &(row, left) in entries.iter().filter(|entry| entry.0 < size) {
            entries
                .iter()
                .for_each(|&(column, right)| normal[row][column] += weight * left * right);
        }
    };
    for (input, support) in inputs.iter().zip(supports) {
        let mut sums: Vec<_> = (0..=size).map(|column| (column, 0.0)).collect();
        for (value, powers) in input.coefficients().iter().zip(support) {
            let entries = powers.iter().map(|&(variable, power)| (variable, f64::from(power)));
            let entries: Vec<_> =
                entries.chain([(size, -Scaled::from_integer(value, 0).log2())]).collect();
            entries.iter().for_each(|&(column, entry)| sums[column].1 += entry);
            add(&entries, 1.0);
        }
        sums.retain(|sum| sum.1 != 0.0);
        add(&sums, -1.0 / input.len() as f64);
    }
    let mut shifts = vec![0.0; size];
    for (variable, row) in
        std::iter::repeat_n(&normal, SWEEPS).flat_map(|rows| rows.iter().enumerate())
    {
        let reached: f64 = row.iter().zip(&shifts).map(|(entry, shift)| entry * shift).sum();
        shifts[variable] += (row[size] - reached) / (row[variable] + 0.01);
    }
    shifts.into_iter().map(|shift| shift.round() as i64).collect()
}
