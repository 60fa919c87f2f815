//! The binding of each job, under the name that the job has in the `eliminant` crate.

pub mod approx_gcd;
pub mod boolean;
pub mod eliminate;
pub mod factor;
pub mod gcd;
pub mod groebner;
pub mod ideal;
pub mod lattice;
pub mod parametric;
pub mod plot;
pub mod resultant;
pub mod roots;
pub mod solve;
