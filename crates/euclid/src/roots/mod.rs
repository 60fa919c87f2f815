//! Certified roots of square-free polynomials over Z.

mod bernstein;
pub mod check;
mod complex;
mod interval;
mod rational;
mod real;
mod refine;

pub use complex::{complex_roots, refine_complex};
pub use eliminant_arith::Disk;
pub use interval::Interval;
pub use rational::rational_roots;
pub use real::isolate;
pub use refine::{refine, sign_at};
