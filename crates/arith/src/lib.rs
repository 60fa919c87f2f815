//! The numbers under Eliminant: big numbers, fields, balls, SIMD kernels, the multi-modular
//! driver, and the context in which a computation runs.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod ball;
pub mod big;
mod context;
pub mod convolution;
mod crt;
mod field;
mod float;
mod lean;
pub mod multimodular;
mod prime;
mod short;
pub mod simd;
mod sum;
mod threads;
mod traits;

pub use ball::{Ball, BallSum, Balls, Disk, Powers};
pub use big::{Integer, Natural, Rational};
pub use context::{Canceller, Context, Event, Round, Status, Stop, confirm};
pub use crt::Crt;
pub use fastrand::Rng as Random;
pub use field::{
    Adjoined, BigField, BinaryField, Coefficients, Integers, MontgomeryField, PrimeLanes,
    Rationals, SmallField, WordField,
};
pub use float::{Dyadic, Scaled};
pub use lean::{Arrange, Share, both};
pub use prime::{Primes, is_prime};
pub use short::ShortIntegers;
pub use traits::{
    Again, Carrier, Domain, Field, FiniteField, ImageOf, LinearAlgebra, Numbers, PrimeField,
    Reducers, Ring, Scalar,
};
