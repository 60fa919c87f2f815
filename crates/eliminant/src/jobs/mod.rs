//! The Rust interface of each job. Its command in `cli/commands` and its binding in the Python
//! crate have the same name.

pub mod approx_gcd;
mod describe;
pub mod eliminate;
pub mod factor;
pub mod formulas;
pub mod gcd;
pub mod groebner;
pub mod ideal;
pub mod lattice;
pub mod method;
pub mod numeric;
pub mod optimize;
pub mod parametric;
pub mod plot;
pub mod resultant;
pub mod roots;
pub mod solve;
