//! Balls with a *shadow*: the same number modulo a prime.
//!
//! A sum counts as zero when all its digits cancel and its shadow is zero. Where the two disagree,
//! the run has failed, and the field says how. From then on it computes shadows alone, which brings
//! the run to its end quickly.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use eliminant_arith::{Context, Field, Integer, LinearAlgebra, Random, Reducers, Ring, WordField};
use eliminant_poly::Polynomial;
use rayon::prelude::*;

use crate::precision::{Setback, digits_in};
use eliminant_arith::{Ball, BallSum, Balls, Scaled};

/// Terms with fewer right bits than this are exhausted, and their cancelling is no surprise.
const FEW_BITS: i64 = 12;
/// The products that are worth a task.
const PRODUCTS_PER_TASK: usize = 512;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Guarded {
    pub ball: Ball,
    pub shadow: u64,
}

pub fn shadow(polynomial: &Polynomial<Guarded>) -> Polynomial<u64> {
    polynomial.map(|value| value.shadow)
}

pub struct Guard<'a> {
    pub balls: Balls,
    /// The prime is below 2³¹.
    pub shadows: WordField,
    pub context: &'a Context,
    /// Whether each round of F4 is a stage of its own for the observer.
    pub shows_rounds: bool,
    /// Whether each result forgets its error, so that the shadows alone tell what is zero. Through a long
    /// elimination the bounds grow several times as fast as the errors do.
    pub is_bold: bool,
    setback: OnceLock<Setback>,
    /// The bits that the last stage left.
    left: AtomicU64,
}

impl<'a> Guard<'a> {
    pub fn new(bits: u64, prime: u32, context: &'a Context) -> Self {
        let (balls, shadows) = (Balls(bits), WordField::new(prime.into()));
        Self {
            balls,
            shadows,
            context,
            shows_rounds: false,
            is_bold: false,
            setback: OnceLock::new(),
            left: bits.into(),
        }
    }

    pub fn check(&self) -> Result<(), Setback> {
        self.setback.get().cloned().map_or(Ok(()), Err)
    }

    /// The bits of the least accurate value.
    pub fn accuracy<'v>(&self, values: impl IntoIterator<Item = &'v Guarded>) -> u64 {
        values.into_iter().map(|value| value.ball.accuracy() as u64).fold(self.balls.0, u64::min)
    }

    /// Tells the observer what a stage with these results has lost.
    pub fn report<'v>(&self, values: impl IntoIterator<Item = &'v Guarded>) {
        let left = self.accuracy(values);
        let before = digits_in(self.left.swap(left, Relaxed));
        self.context.report_precision(before.saturating_sub(digits_in(left)), digits_in(left));
    }

    /// `has_cancelled` tells whether the terms still had digits to lose.
    fn judged(&self, ball: Ball, shadow: u64, has_cancelled: bool) -> Guarded {
        let setback = match (ball.may_be_zero(), shadow == 0) {
            (false, false) if self.is_bold => {
                return Guarded { ball: ball.with_radius(Scaled::ZERO), shadow };
            }
            (false, false) => return Guarded { ball, shadow },
            (true, true) => return Guarded::default(),
            (false, true) => Setback::Unlucky,
            (true, false) if has_cancelled => Setback::Skeleton,
            (true, false) => Setback::Exhausted,
        };
        self.setback.get_or_init(|| setback);
        Guarded { ball: Ball::default(), shadow }
    }
}

impl Ring for Guard<'_> {
    type Element = Guarded;
    type Sum = (BallSum, u128);

    #[inline]
    fn accumulate(&self, (balls, shadows): &mut Self::Sum, left: &Guarded, right: &Guarded) {
        *shadows += u128::from(left.shadow * right.shadow);
        if self.setback.get().is_none() {
            self.balls.accumulate(balls, &left.ball, &right.ball);
        }
    }

    fn take(&self, (balls, shadows): &mut Self::Sum) -> Guarded {
        let (reach, ball) = (balls.reach, self.balls.take(balls));
        let has_cancelled = reach.exponent() > ball.radius().exponent() + FEW_BITS;
        let shadow = self.shadows.reduce(std::mem::take(shadows));
        if self.is_bold && shadow == 0 {
            // What is left of a sum that should vanish shows the true error.
            if ball.size().exponent() > reach.exponent() - FEW_BITS && !self.balls.is_zero(&ball) {
                self.setback.get_or_init(|| Setback::Exhausted);
            }
            return Guarded::default();
        }
        self.judged(ball, shadow, has_cancelled)
    }

    fn integer(&self, value: &Integer) -> Guarded {
        self.judged(self.balls.integer(value), self.shadows.integer(value), false)
    }

    #[inline]
    fn is_zero(&self, value: &Guarded) -> bool {
        value.shadow == 0
    }

    fn add(&self, left: &Guarded, right: &Guarded) -> Guarded {
        let (mut sum, one) = (Self::Sum::default(), self.one());
        [left, right].into_iter().for_each(|term| self.accumulate(&mut sum, term, &one));
        self.take(&mut sum)
    }

    fn negate(&self, value: &Guarded) -> Guarded {
        Guarded { ball: self.balls.negate(&value.ball), shadow: self.shadows.negate(&value.shadow) }
    }

    fn multiply(&self, left: &Guarded, right: &Guarded) -> Guarded {
        let mut sum = Self::Sum::default();
        self.accumulate(&mut sum, left, right);
        self.take(&mut sum)
    }
}

impl Field for Guard<'_> {
    fn inverse(&self, value: &Guarded) -> Guarded {
        self.judged(self.balls.inverse(&value.ball), self.shadows.inverse(&value.shadow), false)
    }
}

impl LinearAlgebra for Guard<'_> {
    type Cell = Self::Sum;

    /// Beside a product, an empty cell costs nothing, and blocks use all threads.
    const KERNEL_SPEEDUP: usize = 64;

    fn entropy(&self) -> f64 {
        self.shadows.entropy()
    }

    fn random(&self, random: &mut Random) -> Guarded {
        self.integer(&self.shadows.random(random).into())
    }

    fn deposit(&self, cells: &mut [Self::Sum], row: usize, value: &Guarded) {
        self.accumulate(&mut cells[row], value, &self.one());
    }

    fn drain(&self, cells: &mut [Self::Sum], values: &mut [Guarded]) {
        cells.iter_mut().zip(values).for_each(|(cell, value)| *value = self.take(cell));
    }

    fn scatter(&self, block: &mut [Self::Sum], width: usize, reducers: &Reducers<Guarded>) {
        let opposites: Vec<_> =
            reducers.multipliers.iter().map(|value| self.negate(value)).collect();
        for (column, index) in reducers.columns.iter().zip(reducers.offset..) {
            let cells = &mut block[(column - reducers.first_column) as usize * width..][..width];
            for (row, opposites) in reducers.rows.iter().zip(opposites.chunks(width)) {
                cells
                    .iter_mut()
                    .zip(opposites)
                    .for_each(|(cell, opposite)| self.accumulate(cell, opposite, &row[index]));
            }
        }
    }

    fn combine(
        &self,
        targets: &mut [&mut [Guarded]],
        sources: &[&[Guarded]],
        multipliers: &[Guarded],
    ) {
        let one = self.one();
        for (target, multipliers) in
            targets.iter_mut().zip(multipliers.chunks(sources.len().max(1)))
        {
            let opposites: Vec<_> = multipliers.iter().map(|value| self.negate(value)).collect();
            let entries = target
                .par_iter_mut()
                .enumerate()
                .with_min_len(1 + PRODUCTS_PER_TASK / sources.len());
            entries.for_each_init(Self::Sum::default, |sum, (index, value)| {
                self.accumulate(sum, value, &one);
                sources
                    .iter()
                    .zip(&opposites)
                    .for_each(|(source, opposite)| self.accumulate(sum, opposite, &source[index]));
                *value = self.take(sum);
            });
        }
    }

    fn scale(&self, row: &mut [Guarded], factor: &Guarded) {
        row.par_iter_mut()
            .with_min_len(PRODUCTS_PER_TASK)
            .for_each(|value| *value = self.multiply(value, factor));
    }

    fn accepts(&self, rows: &[Vec<Guarded>]) -> bool {
        let is_sound = self.check().is_ok();
        if is_sound && self.shows_rounds {
            self.report(rows.iter().flatten());
        }
        is_sound
    }
}
