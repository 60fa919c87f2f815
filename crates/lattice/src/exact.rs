//! The rungs for big integers. They keep the exact Gram matrix, as the analysis of L² needs.

use eliminant_arith::{Dyadic, Integer, Scaled};

use crate::lll::Rung;
use crate::{Rows, dot, subtract_multiple};

/// A floating-point type; the precision is for those that can choose.
pub trait Real: Clone + Default {
    fn of(value: &Integer, precision: u64) -> Self;
    fn less_product(self, left: &Self, right: &Self, precision: u64) -> Self;
    fn over(&self, other: &Self, precision: u64) -> Self;
    fn nearest(&self) -> Integer;
    fn approximate(&self) -> Scaled;
}

impl Real for Scaled {
    fn of(value: &Integer, _: u64) -> Self {
        Self::from_integer(value, 0)
    }

    #[inline]
    fn less_product(self, left: &Self, right: &Self, _: u64) -> Self {
        self - *left * *right
    }

    fn over(&self, other: &Self, _: u64) -> Self {
        *self / *other
    }

    fn nearest(&self) -> Integer {
        self.round(0)
    }

    fn approximate(&self) -> Scaled {
        *self
    }
}

impl Real for Dyadic {
    fn of(value: &Integer, precision: u64) -> Self {
        Self { mantissa: value.clone(), exponent: 0 }.truncated(precision)
    }

    fn less_product(self, left: &Self, right: &Self, precision: u64) -> Self {
        self.subtract(&left.multiply(right)).truncated(precision)
    }

    fn over(&self, other: &Self, precision: u64) -> Self {
        self.divide(other, precision)
    }

    fn nearest(&self) -> Integer {
        self.round()
    }

    fn approximate(&self) -> Scaled {
        self.scaled()
    }
}

pub struct Exact<'a, F> {
    rows: &'a mut Rows,
    gram: Rows,
    precision: u64,
    float: std::marker::PhantomData<F>,
}

impl<'a, F> Exact<'a, F> {
    pub fn new(rows: &'a mut Rows, precision: u64) -> Self {
        let gram =
            rows.iter().map(|row| rows.iter().map(|other| dot(row, other)).collect()).collect();
        Self { rows, gram, precision, float: std::marker::PhantomData }
    }
}

impl<F: Real> Rung for Exact<'_, F> {
    type Float = F;

    fn len(&self) -> usize {
        self.rows.len()
    }

    fn gram(&mut self, row: usize, other: usize) -> F {
        F::of(&self.gram[row][other], self.precision)
    }

    fn subtract(&mut self, row: usize, multiples: &[(usize, F)]) -> bool {
        let (mut target, mut products) =
            (std::mem::take(&mut self.rows[row]), std::mem::take(&mut self.gram[row]));
        for (other, multiple) in multiples {
            let multiple = multiple.nearest();
            subtract_multiple(&mut target, &multiple, &self.rows[*other]);
            subtract_multiple(&mut products, &multiple, &self.gram[*other]);
        }
        products[row] = dot(&target, &target);
        for (line, product) in
            self.gram.iter_mut().zip(&products).filter(|(line, _)| !line.is_empty())
        {
            line[row].clone_from(product);
        }
        (self.rows[row], self.gram[row]) = (target, products);
        true
    }

    fn lift(&mut self, row: usize, place: usize) {
        self.rows[place..=row].rotate_right(1);
        self.gram[place..=row].rotate_right(1);
        self.gram.iter_mut().for_each(|line| line[place..=row].rotate_right(1));
    }

    fn remove(&mut self, row: usize) {
        self.rows.remove(row);
        self.gram.remove(row);
        self.gram.iter_mut().for_each(|line| drop(line.remove(row)));
    }

    fn less_dot(&self, value: F, left: &[F], right: &[F]) -> F {
        left.iter()
            .zip(right)
            .fold(value, |rest, (left, right)| rest.less_product(left, right, self.precision))
    }

    fn subtract_multiple(&self, target: &mut [F], factor: &F, source: &[F]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = std::mem::take(target).less_product(factor, source, self.precision);
        }
    }

    fn divide(&self, left: &F, right: &F) -> F {
        left.over(right, self.precision)
    }

    fn round(&self, value: &F) -> Option<F> {
        (value.approximate().abs() > 0.5.into()).then(|| F::of(&value.nearest(), self.precision))
    }

    fn approximate(value: &F) -> Scaled {
        value.approximate()
    }
}
