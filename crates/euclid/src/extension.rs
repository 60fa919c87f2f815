//! Extensions of a small prime field, for algorithms that need more points than it has.
//!
//! The field is a tower. Its ground is the prime field or, for a prime below 1,024, an extension
//! whose elements are stored as logarithms (Zech's tables). On that lie polynomials of degree
//! below at most four.

use std::sync::Arc;

use eliminant_arith::big::residue;
use eliminant_arith::finite::{plain_cyclic_sum, plain_spectrum};
use eliminant_arith::{
    Context, Field, FiniteField, Integer, Natural, Random, Ring, Stop, WordField,
};

use crate::univariate::{self, distinct_degrees};

/// The highest degree over the ground.
pub const MOST_DEGREE: usize = 4;
/// Tables up to this size stay in the cache; primes up to 1,024 get larger ones.
const TABLE_SIZE: u64 = 1 << 16;

type Element = [u32; MOST_DEGREE];

#[derive(Debug)]
enum Ground {
    Prime(WordField),
    /// An element is 0, or one more than its logarithm.
    Logarithms {
        degree: u64,
        /// One plus each element.
        successors: Vec<u32>,
        /// The elements 0, 1, …, p − 1.
        integers: Vec<u32>,
    },
}

impl Ground {
    fn new(prime: u64, random: &mut Random) -> Self {
        if prime >= 1024 {
            return Self::Prime(WordField::new(prime));
        }
        let degree = TABLE_SIZE.ilog(prime).max(2);
        let (size, top) = (prime.pow(degree) as usize, prime.pow(degree - 1) as usize);
        // Polynomials are numbers in base p. Any modulus will do whose x runs through all of them.
        loop {
            let modulus: Vec<u64> = (0..degree).map(|_| random.u64(..prime)).collect();
            let (mut elements, mut powers, mut digits) =
                (vec![0; size], vec![0], vec![0; degree as usize]);
            digits[0] = 1;
            let mut number = 1;
            while number != 0 && elements[number] == 0 {
                elements[number] = powers.len() as u32;
                powers.push(number);
                digits.rotate_right(1);
                digits[0] = 0;
                let carry = (number / top) as u64;
                digits
                    .iter_mut()
                    .zip(&modulus)
                    .for_each(|(digit, step)| *digit = (*digit + carry * step) % prime);
                number = digits.iter().rfold(0, |number, digit| number * prime + digit) as usize;
            }
            if powers.len() == size && number == 1 {
                let prime = prime as usize;
                let successors = powers
                    .iter()
                    .map(|number| elements[number / prime * prime + (number + 1) % prime])
                    .collect();
                return Self::Logarithms {
                    degree: degree.into(),
                    successors,
                    integers: elements[..prime].to_vec(),
                };
            }
        }
    }

    fn size(&self) -> u64 {
        match self {
            Self::Prime(field) => field.prime(),
            Self::Logarithms { successors, .. } => successors.len() as u64,
        }
    }

    fn integer(&self, residue: u64) -> u32 {
        match self {
            Self::Prime(_) => residue as u32,
            Self::Logarithms { integers, .. } => integers[residue as usize],
        }
    }

    #[inline]
    fn multiply(&self, left: u32, right: u32) -> u32 {
        match self {
            Self::Prime(field) => field.multiply(&left.into(), &right.into()) as u32,
            Self::Logarithms { .. } if left == 0 || right == 0 => 0,
            Self::Logarithms { successors, .. } => {
                let (sum, units) = (left + right - 1, successors.len() as u32 - 1);
                if sum > units { sum - units } else { sum }
            }
        }
    }

    #[inline]
    fn add(&self, left: u32, right: u32) -> u32 {
        match self {
            Self::Prime(field) => field.add(&left.into(), &right.into()) as u32,
            Self::Logarithms { .. } if left == 0 || right == 0 => left + right,
            Self::Logarithms { successors, .. } => {
                self.multiply(left.min(right), successors[left.abs_diff(right) as usize + 1])
            }
        }
    }

    fn inverse(&self, value: u32) -> u32 {
        match self {
            Self::Prime(field) => field.inverse(&value.into()) as u32,
            Self::Logarithms { .. } if value == 1 => 1,
            Self::Logarithms { successors, .. } => successors.len() as u32 + 1 - value,
        }
    }
}

/// A finite field of characteristic below 2³².
#[derive(Clone, Debug)]
pub struct Extension {
    prime: u64,
    ground: Arc<Ground>,
    minus_one: u32,
    degree: usize,
    /// What the variable to the power `degree` equals.
    overflow: Element,
}

impl Extension {
    /// The ground field over a prime.
    pub fn ground(prime: u64, random: &mut Random) -> Self {
        let ground = Arc::new(Ground::new(prime, random));
        Self {
            prime,
            minus_one: ground.integer(prime - 1),
            ground,
            degree: 1,
            overflow: Element::default(),
        }
    }

    /// The extension of this ground field that has the given degree.
    pub fn extended(
        &self,
        degree: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Self, Stop> {
        if degree == 1 {
            return Ok(self.clone());
        }
        loop {
            let mut polynomial: Vec<Element> = (0..degree).map(|_| self.sample(random)).collect();
            polynomial.push(self.one());
            let is_squarefree = univariate::gcd(
                self,
                &polynomial,
                &univariate::derivative(self, &polynomial),
                context,
            )?
            .len()
                == 1;
            if is_squarefree && distinct_degrees(self, &polynomial, context)?[0].degree == degree {
                let overflow = std::array::from_fn(|index| {
                    if index < degree { self.negate(&polynomial[index])[0] } else { 0 }
                });
                return Ok(Self { degree, overflow, ..self.clone() });
            }
        }
    }

    /// The residue of an element that lies in the prime field.
    pub fn restriction(&self) -> impl Fn(&Element) -> Option<u64> {
        let table: Option<rustc_hash::FxHashMap<u32, u64>> = match &*self.ground {
            Ground::Prime(_) => None,
            Ground::Logarithms { integers, .. } => {
                Some(integers.iter().copied().zip(0..).collect())
            }
        };
        move |value| match &table {
            _ if value[1..].iter().any(|&digit| digit != 0) => None,
            Some(table) => table.get(&value[0]).copied(),
            None => Some(value[0].into()),
        }
    }
}

fn constant(value: u32) -> Element {
    [value, 0, 0, 0]
}

impl Ring for Extension {
    type Element = Element;
    type Sum = Element;

    fn accumulate(&self, sum: &mut Element, left: &Element, right: &Element) {
        self.add_product(sum, left, right);
    }

    fn take(&self, sum: &mut Element) -> Element {
        std::mem::take(sum)
    }

    fn integer(&self, value: &Integer) -> Element {
        constant(self.ground.integer(residue(value, self.prime)))
    }

    fn one(&self) -> Element {
        constant(1)
    }

    #[inline]
    fn add(&self, left: &Element, right: &Element) -> Element {
        let mut sum = *left;
        (0..self.degree).for_each(|index| sum[index] = self.ground.add(left[index], right[index]));
        sum
    }

    fn negate(&self, value: &Element) -> Element {
        value.map(|digit| self.ground.multiply(digit, self.minus_one))
    }

    #[inline]
    fn multiply(&self, left: &Element, right: &Element) -> Element {
        let (ground, degree) = (&*self.ground, self.degree);
        if degree == 1 {
            return constant(ground.multiply(left[0], right[0]));
        }
        left[..degree].iter().rfold(Element::default(), |sum, &digit| {
            let mut next = Element::default();
            for index in 0..degree {
                let shifted = ground.add(
                    if index > 0 { sum[index - 1] } else { 0 },
                    ground.multiply(sum[degree - 1], self.overflow[index]),
                );
                next[index] = ground.add(shifted, ground.multiply(digit, right[index]));
            }
            next
        })
    }
}

impl Field for Extension {
    /// The product of the other conjugates, over the norm.
    fn inverse(&self, value: &Element) -> Element {
        let conjugates =
            std::iter::successors(Some(*value), |last| Some(self.power(last, self.ground.size())));
        let others = match self.degree {
            1 => self.one(),
            degree => conjugates
                .take(degree)
                .skip(1)
                .fold(self.one(), |all, next| self.multiply(&all, &next)),
        };
        self.multiply(&others, &constant(self.ground.inverse(self.multiply(value, &others)[0])))
    }
}

impl FiniteField for Extension {
    type Spectrum = Vec<Element>;

    fn prime_power(&self) -> (Natural, u64) {
        let below = if let Ground::Logarithms { degree, .. } = *self.ground { degree } else { 1 };
        (self.prime.into(), below * self.degree as u64)
    }

    fn sample(&self, random: &mut Random) -> Element {
        std::array::from_fn(|index| {
            if index < self.degree { random.u64(..self.ground.size()) as u32 } else { 0 }
        })
    }

    fn spectrum(&self, values: &[Element], length: usize) -> Vec<Element> {
        plain_spectrum(self, values, length)
    }

    fn cyclic_sum(&self, pairs: &[(&Vec<Element>, &Vec<Element>)], length: usize) -> Vec<Element> {
        plain_cyclic_sum(self, pairs, length)
    }
}
