//! Certified roots of square-free polynomials over Z.

mod bernstein;
mod complex;
mod rational;
mod real;
mod refine;

pub use complex::{Disk, complex_roots};
pub use rational::rational_roots;
pub use real::{Interval, isolate};
pub use refine::{refine, sign_at};
