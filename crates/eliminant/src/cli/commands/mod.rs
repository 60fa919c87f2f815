//! Each command, from its arguments to its report.

mod approximate;
mod boolean;
mod eliminate;
mod euclid;
mod groebner;
mod lattice;
mod plot;
mod puzzle;
mod roots;
mod solve;

pub use approximate::approx_gcd;
pub use boolean::{boolean_groebner, boolean_reduce, boolean_solve};
pub use eliminate::{eliminate, implicitize};
pub use euclid::{discriminant, factor, gcd, resultant};
pub use groebner::{groebner, reduce};
pub use lattice::{lll, recognize};
pub use plot::plot;
pub use puzzle::{puzzle_census, puzzle_solve};
pub use roots::roots;
pub use solve::solve;

/// "1 root" or "2 roots".
fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 {
        ""
    } else if noun.ends_with("ch") {
        "es"
    } else {
        "s"
    };
    format!("{count} {noun}{ending}")
}

fn complex_text([real, imaginary]: [String; 2]) -> String {
    match imaginary.strip_prefix('-') {
        Some(magnitude) => format!("{real} - {magnitude}*I"),
        None => format!("{real} + {imaginary}*I"),
    }
}
