//! The numbers under Eliminant: big numbers, prime fields, SIMD kernels, the multi-modular
//! driver, and the context in which a computation runs.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod ball;
pub mod big;
mod context;
pub mod convolution;
mod crt;
mod field;
pub mod finite;
mod float;
mod linear;
pub mod multimodular;
mod prime;
mod ring;
mod short;
pub mod simd;
mod sum;
mod threads;

pub use ball::{Ball, BallSum, Balls, Disk};
pub use big::{Integer, Natural, Rational};
pub use context::{Canceller, Context, Event, Round, Status, Stop, confirm};
pub use crt::Crt;
pub use fastrand::Rng as Random;
pub use field::{BigField, PrimeField, PrimeLanes, SmallField, WordField};
pub use finite::FiniteField;
pub use float::{Dyadic, Scaled};
pub use linear::{LinearAlgebra, Reducers};
pub use prime::{Primes, is_prime};
pub use ring::{Field, Integers, Numbers, Rationals, Ring};
pub use short::ShortIntegers;
