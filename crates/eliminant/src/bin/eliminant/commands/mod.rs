//! Each command, from its arguments to its report.

mod euclid;
mod groebner;
mod lattice;
mod roots;

pub use euclid::{discriminant, factor, gcd, resultant};
pub use groebner::{groebner, reduce};
pub use lattice::{lll, recognize};
pub use roots::roots;

/// "1 root" or "2 roots".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
