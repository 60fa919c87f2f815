//! Values of many polynomials in one ball.
//!
//! A few powers serve them all: each block of coefficients is one sum of products with those, and Horner's
//! rule joins the blocks. After Paterson and Stockmeyer, "On the number of nonscalar multiplications
//! necessary to evaluate polynomials".

use super::{Ball, BallSum, Balls};
use crate::{Integer, Ring};

/// The first powers of a ball.
pub struct Powers {
    balls: Balls,
    values: Vec<Ball>,
}

impl Powers {
    /// For polynomials with about `terms` coefficients in all.
    pub fn new(ball: &Ball, terms: usize, precision: u64) -> Self {
        let balls = Balls(precision);
        let powers =
            std::iter::successors(Some(balls.one()), |power| Some(balls.multiply(power, ball)));
        Self { balls, values: powers.take(terms.isqrt() + 2).collect() }
    }

    /// A polynomial over Z as [`Self::evaluate`] takes it.
    pub fn exact(polynomial: &[Integer]) -> Vec<Ball> {
        polynomial.iter().map(|value| Balls(0).integer(value)).collect()
    }

    /// A ball that holds all values of a polynomial.
    pub fn evaluate(&self, polynomial: &[Ball]) -> Ball {
        let (Self { balls, values }, mut sum) = (self, BallSum::default());
        let (stride, powers) = values.split_last().expect("there are at least two");
        polynomial.chunks(powers.len()).rfold(Ball::default(), |value, block| {
            balls.accumulate(&mut sum, &value, stride);
            block
                .iter()
                .zip(powers)
                .for_each(|(own, power)| balls.accumulate(&mut sum, own, power));
            balls.take(&mut sum)
        })
    }
}
