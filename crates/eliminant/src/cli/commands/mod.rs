//! Each command, from its arguments to its report.

mod approx_gcd;
mod boolean;
mod eliminate;
mod factor;
mod gcd;
mod groebner;
mod ideal;
mod lattice;
mod msolve;
mod parametric;
mod plot;
mod puzzle;
mod real;
mod resultant;
mod roots;
mod solve;
mod table;

pub use approx_gcd::approx_gcd;
pub use boolean::{boolean_groebner, boolean_reduce, boolean_solve};
pub use eliminate::{eliminate, implicitize};
pub use factor::factor;
pub use gcd::gcd;
pub use groebner::{groebner, reduce};
pub use ideal::{combine, decompose, radical};
pub use lattice::{lll, recognize};
pub use msolve::msolve;
pub use plot::plot;
pub use puzzle::{puzzle_census, puzzle_solve};
pub use real::optimize;
pub use resultant::{discriminant, resultant};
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
