//! The complex numbers in which paths are followed: eight at once in doubles or in pairs of doubles,
//! or one at any precision. Pairs follow Dekker, "A floating-point technique for extending the
//! available precision".

use std::array::from_fn;
use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Neg};

use eliminant_arith::simd::{Instructions, LANES};
use eliminant_arith::{Ball, BallSum, Balls, Field, Ring, Scaled};

/// The real and imaginary parts of a rough number.
pub type Rough = [f64; 2];

/// A magnitude, with the range of its numbers.
pub trait Size:
    Copy + PartialOrd + From<f64> + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn exp(exponent: f64) -> Self;
    fn ln(self) -> f64;
    fn to_f64(self) -> f64;

    /// The greater one. A result that is no number spreads.
    #[inline(always)]
    fn or_above(self, other: Self) -> Self {
        if other <= self { self } else { other + self * 0.0.into() }
    }
}

impl Size for f64 {
    fn exp(exponent: f64) -> Self {
        exponent.exp()
    }

    fn ln(self) -> f64 {
        self.ln()
    }

    fn to_f64(self) -> f64 {
        self
    }
}

impl Size for Scaled {
    fn exp(exponent: f64) -> Self {
        Self::exp2(exponent * std::f64::consts::LOG2_E)
    }

    fn ln(self) -> f64 {
        self.log2().max(-1e18) * std::f64::consts::LN_2
    }

    fn to_f64(self) -> f64 {
        self.to_f64()
    }
}

/// Operations on `W` complex numbers at once.
pub trait Arithmetic<const W: usize>: Copy + Send + Sync {
    type Number: Clone + Default + Send + Sync;
    /// A real number for all lanes.
    type Coefficient: Send + Sync;
    type Size: Size;

    fn bits(self) -> u64;
    /// Runs `work` with the best instructions, as far as it is inlined.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    fn coefficient(self, value: &Ball) -> Self::Coefficient;
    /// The same number in all lanes.
    fn number(self, value: Rough) -> Self::Number;
    /// The centre in all lanes, to at least the bits of a double.
    fn near(self, value: &Ball) -> Self::Number;
    /// `None` after an overflow.
    fn ball(self, value: &Self::Number, lane: usize) -> Option<Ball>;
    fn rough(self, value: &Self::Number, lane: usize) -> Rough;
    /// Within a factor of 1.5 of the magnitudes.
    fn sizes(self, value: &Self::Number) -> [Self::Size; W];
    fn swap(self, left: &mut Self::Number, right: &mut Self::Number, lane: usize);
    fn negate(self, value: &Self::Number) -> Self::Number;
    fn inverse(self, value: &Self::Number) -> Self::Number;
    fn add(self, left: &Self::Number, right: &Self::Number) -> Self::Number;
    fn multiply(self, left: &Self::Number, right: &Self::Number) -> Self::Number;
    fn scale(self, value: &Self::Number, factors: [Self::Size; W]) -> Self::Number;
    /// `sum += left * right`.
    fn add_product(self, sum: &mut Self::Number, left: &Self::Number, right: &Self::Number);
    /// The sum of each coefficient times the value at its place.
    fn combination(
        self,
        coefficients: &[Self::Coefficient],
        places: &[u32],
        values: &[Self::Number],
    ) -> Self::Number;
}

/// A real number in each lane.
pub trait Reals:
    Copy + Default + Send + Sync + Add<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    const BITS: u64;

    /// The sum of a double and one that is below its last place.
    fn of(high: Doubles, low: Doubles) -> Self;
    fn parts(self) -> [Doubles; 2];
    fn fused(self, factor: Self, term: Self) -> Self;
    fn reciprocal(self) -> Self;
    fn swap(&mut self, other: &mut Self, lane: usize);
}

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Doubles([f64; LANES]);

/// A double in each lane. A loop is vectorized more surely than `from_fn`.
macro_rules! each_lane {
    (|$lane:ident| $value:expr) => {{
        let mut lanes = [0.0; LANES];
        let mut $lane = 0;
        while $lane < LANES {
            lanes[$lane] = $value;
            $lane += 1;
        }
        Doubles(lanes)
    }};
}

impl Add for Doubles {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        each_lane!(|lane| self.0[lane] + other.0[lane])
    }
}

impl Mul for Doubles {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        each_lane!(|lane| self.0[lane] * other.0[lane])
    }
}

impl Neg for Doubles {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        each_lane!(|lane| -self.0[lane])
    }
}

impl Reals for Doubles {
    const BITS: u64 = 53;

    #[inline(always)]
    fn of(high: Self, _: Self) -> Self {
        high
    }

    #[inline(always)]
    fn parts(self) -> [Self; 2] {
        [self, Self::default()]
    }

    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        each_lane!(|lane| self.0[lane].mul_add(factor.0[lane], term.0[lane]))
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        each_lane!(|lane| 1.0 / self.0[lane])
    }

    #[inline(always)]
    fn swap(&mut self, other: &mut Self, lane: usize) {
        std::mem::swap(&mut self.0[lane], &mut other.0[lane]);
    }
}

#[derive(Clone, Copy, Default)]
pub struct Pairs(Doubles, Doubles);

impl Add for Pairs {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = self.0 + other.0;
        let share = sum + -self.0;
        let error = (self.0 + -(sum + -share)) + (other.0 + -share);
        Self::of(sum, error + (self.1 + other.1))
    }
}

impl Mul for Pairs {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        Self(product, self.0.fused(other.1, self.1.fused(other.0, self.0.fused(other.0, -product))))
    }
}

impl Neg for Pairs {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Reals for Pairs {
    const BITS: u64 = 102;

    #[inline(always)]
    fn of(high: Doubles, low: Doubles) -> Self {
        let sum = high + low;
        Self(sum, low + -(sum + -high))
    }

    #[inline(always)]
    fn parts(self) -> [Doubles; 2] {
        [self.0, self.1]
    }

    #[inline(always)]
    fn fused(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        let [first, one] = [self.0.reciprocal(), Doubles([1.0; LANES])];
        Self::of(first, first * (-self.1).fused(first, (-self.0).fused(first, one)))
    }

    #[inline(always)]
    fn swap(&mut self, other: &mut Self, lane: usize) {
        self.0.swap(&mut other.0, lane);
        self.1.swap(&mut other.1, lane);
    }
}

/// Eight numbers whose parts are `R`.
#[derive(Clone, Copy, Default)]
pub struct Lanes<R>(PhantomData<R>);

#[inline(always)]
fn spread<R: Reals>([high, low]: [f64; 2]) -> R {
    R::of(Doubles([high; LANES]), Doubles([low; LANES]))
}

/// Runs an operation that is in no innermost loop. For pairs it is long, and a copy at each use would
/// cost more in the build than a call does in the run.
#[inline(always)]
fn shared<R: Reals, T>(work: impl FnOnce() -> T) -> T {
    #[inline(never)]
    fn call<T>(work: impl FnOnce() -> T) -> T {
        Instructions::best().vectorize(work)
    }
    if R::BITS > Doubles::BITS { call(work) } else { work() }
}

impl<R: Reals> Arithmetic<LANES> for Lanes<R> {
    type Number = [R; 2];
    type Coefficient = [f64; 2];
    type Size = f64;

    fn bits(self) -> u64 {
        R::BITS
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        Instructions::best().vectorize(work)
    }

    fn coefficient(self, value: &Ball) -> [f64; 2] {
        let [high, _] = value.parts();
        let low = || Balls(128).subtract(value, &Ball::point([high, Scaled::ZERO])).parts()[0];
        [high.to_f64(), if R::BITS > Doubles::BITS { low().to_f64() } else { 0.0 }]
    }

    #[inline(always)]
    fn number(self, [real, imaginary]: Rough) -> [R; 2] {
        [spread([real, 0.0]), spread([imaginary, 0.0])]
    }

    fn near(self, value: &Ball) -> [R; 2] {
        self.number(value.parts().map(Scaled::to_f64))
    }

    fn ball(self, value: &[R; 2], lane: usize) -> Option<Ball> {
        let layers: [Rough; 2] = from_fn(|layer| value.map(|part| part.parts()[layer].0[lane]));
        let ball = |layer: usize| Ball::point(layers[layer].map(Scaled::from));
        layers.as_flattened().iter().all(|part| part.is_finite()).then(|| match layers[1] {
            [0.0, 0.0] => ball(0),
            _ => Long::rough(128).add(&ball(0), &ball(1)),
        })
    }

    fn rough(self, value: &[R; 2], lane: usize) -> Rough {
        value.map(|part| part.parts()[0].0[lane])
    }

    #[inline(always)]
    fn sizes(self, [real, imaginary]: &[R; 2]) -> [f64; LANES] {
        let ([real, _], [imaginary, _]) = (real.parts(), imaginary.parts());
        each_lane!(|lane| real.0[lane].abs() + imaginary.0[lane].abs()).0
    }

    #[inline(always)]
    fn swap(self, [a, b]: &mut [R; 2], [c, d]: &mut [R; 2], lane: usize) {
        a.swap(c, lane);
        b.swap(d, lane);
    }

    #[inline(always)]
    fn negate(self, &[a, b]: &[R; 2]) -> [R; 2] {
        [-a, -b]
    }

    #[inline(always)]
    fn inverse(self, &[a, b]: &[R; 2]) -> [R; 2] {
        shared::<R, _>(
            #[inline(always)]
            || {
                let factor = a.fused(a, b * b).reciprocal();
                [a * factor, -b * factor]
            },
        )
    }

    #[inline(always)]
    fn add(self, &[a, b]: &[R; 2], &[c, d]: &[R; 2]) -> [R; 2] {
        [a + c, b + d]
    }

    #[inline(always)]
    fn multiply(self, [a, b]: &[R; 2], [c, d]: &[R; 2]) -> [R; 2] {
        shared::<R, _>(
            #[inline(always)]
            || [a.fused(*c, -(*b * *d)), a.fused(*d, *b * *c)],
        )
    }

    #[inline(always)]
    fn scale(self, [a, b]: &[R; 2], factors: [f64; LANES]) -> [R; 2] {
        shared::<R, _>(
            #[inline(always)]
            || {
                let factors = R::of(Doubles(factors), Doubles::default());
                [*a * factors, *b * factors]
            },
        )
    }

    #[inline(always)]
    fn add_product(self, sum: &mut [R; 2], &[a, b]: &[R; 2], &[c, d]: &[R; 2]) {
        *sum = [a.fused(c, (-b).fused(d, sum[0])), a.fused(d, b.fused(c, sum[1]))];
    }

    #[inline(always)]
    fn combination(self, coefficients: &[[f64; 2]], places: &[u32], values: &[[R; 2]]) -> [R; 2] {
        let mut sum = [R::default(); 2];
        for (&coefficient, &place) in coefficients.iter().zip(places) {
            let (factor, [a, b]) = (spread::<R>(coefficient), values[place as usize]);
            sum = [factor.fused(a, sum[0]), factor.fused(b, sum[1])];
        }
        sum
    }
}

/// One number, as a ball or as its centre alone.
#[derive(Clone, Copy)]
pub struct Long {
    balls: Balls,
    is_bounded: bool,
}

impl Long {
    pub fn rough(bits: u64) -> Self {
        Self { balls: Balls(bits), is_bounded: false }
    }

    pub fn bounded(bits: u64) -> Self {
        Self { balls: Balls(bits), is_bounded: true }
    }

    fn kept(self, ball: Ball) -> Ball {
        if self.is_bounded { ball } else { ball.with_radius(Scaled::ZERO) }
    }

    /// The sum of the products.
    pub fn dot<'a>(self, pairs: impl IntoIterator<Item = (&'a Ball, &'a Ball)>) -> Ball {
        let mut sum = BallSum::default();
        pairs.into_iter().for_each(|(left, right)| self.balls.accumulate(&mut sum, left, right));
        self.kept(self.balls.take(&mut sum))
    }
}

impl Arithmetic<1> for Long {
    type Number = Ball;
    type Coefficient = Ball;
    type Size = Scaled;

    fn bits(self) -> u64 {
        self.balls.0
    }

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn coefficient(self, value: &Ball) -> Ball {
        value.clone()
    }

    fn number(self, value: Rough) -> Ball {
        Ball::point(value.map(Scaled::from))
    }

    fn near(self, value: &Ball) -> Ball {
        value.clone().with_radius(Scaled::ZERO)
    }

    fn ball(self, value: &Ball, _: usize) -> Option<Ball> {
        Some(value.clone())
    }

    fn rough(self, value: &Ball, _: usize) -> Rough {
        value.parts().map(Scaled::to_f64)
    }

    fn sizes(self, value: &Ball) -> [Scaled; 1] {
        [value.size()]
    }

    fn swap(self, left: &mut Ball, right: &mut Ball, _: usize) {
        std::mem::swap(left, right);
    }

    fn negate(self, value: &Ball) -> Ball {
        self.balls.negate(value)
    }

    fn inverse(self, value: &Ball) -> Ball {
        self.kept(self.balls.inverse(value))
    }

    fn add(self, left: &Ball, right: &Ball) -> Ball {
        self.kept(self.balls.add(left, right))
    }

    fn multiply(self, left: &Ball, right: &Ball) -> Ball {
        self.dot([(left, right)])
    }

    fn scale(self, value: &Ball, [factor]: [Scaled; 1]) -> Ball {
        self.multiply(value, &Ball::point([factor, Scaled::ZERO]))
    }

    fn add_product(self, sum: &mut Ball, left: &Ball, right: &Ball) {
        *sum = self.dot([(&*sum, &self.balls.one()), (left, right)]);
    }

    fn combination(self, coefficients: &[Ball], places: &[u32], values: &[Ball]) -> Ball {
        self.dot(coefficients.iter().zip(places.iter().map(|&place| &values[place as usize])))
    }
}

/// Solves in each lane. A row of `matrix` has `weights.len()` coefficients and then its right sides,
/// which become the unknowns. The weights are the scales of those, and guide the choice of pivots.
#[inline(always)]
pub fn solve<const W: usize, A: Arithmetic<W>>(
    numbers: A,
    matrix: &mut [A::Number],
    weights: &[[A::Size; W]],
    scales: &mut [[A::Size; W]],
) {
    let (size, zero) = (weights.len(), A::Size::from(0.0));
    let width = matrix.len() / size;
    for (row, scale) in matrix.chunks_exact(width).zip(scales.iter_mut()) {
        let mut sum = [zero; W];
        for (value, weight) in row.iter().zip(weights) {
            let sizes = numbers.sizes(value);
            for lane in 0..W {
                sum[lane] = sum[lane] + sizes[lane] * weight[lane];
            }
        }
        for lane in 0..W {
            scale[lane] = A::Size::from(1.0) / sum[lane];
        }
    }
    for column in 0..size {
        let (mut best, mut places) = ([zero; W], [0; W]);
        for row in column..size {
            // A swap goes lane by lane, so a pivot that is nearly as good stays.
            let favour = A::Size::from(if row == column { 4.0 } else { 1.0 });
            let sizes = numbers.sizes(&matrix[row * width + column]);
            for lane in 0..W {
                let merit = sizes[lane] * scales[row][lane] * favour;
                places[lane] = if merit > best[lane] { row - column } else { places[lane] };
                best[lane] = if merit > best[lane] { merit } else { best[lane] };
            }
        }
        let (pivots, below) = matrix[column * width..].split_at_mut(width);
        for (lane, &place) in places.iter().enumerate().filter(|(_, place)| **place > 0) {
            let other = &mut below[(place - 1) * width + column..];
            for (left, right) in pivots[column..].iter_mut().zip(other) {
                numbers.swap(left, right, lane);
            }
            scales[column + place][lane] = scales[column][lane];
        }
        let (inverse, pivots) = (numbers.inverse(&pivots[column]), &mut pivots[column + 1..]);
        for value in pivots.iter_mut() {
            *value = numbers.multiply(value, &inverse);
        }
        for row in below.chunks_exact_mut(width) {
            if numbers.sizes(&row[column]) != [zero; W] {
                let factor = numbers.negate(&row[column]);
                for (value, pivot) in row[column + 1..].iter_mut().zip(&*pivots) {
                    numbers.add_product(value, &factor, pivot);
                }
            }
        }
    }
    for column in (1..size).rev() {
        let (above, known) = matrix.split_at_mut(column * width);
        for row in above.chunks_exact_mut(width) {
            let factor = numbers.negate(&row[column]);
            for (value, known) in row[size..].iter_mut().zip(&known[size..]) {
                numbers.add_product(value, &factor, known);
            }
        }
    }
}
