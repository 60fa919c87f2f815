//! `eliminant._engine`, the native half of the Python package.
//!
//! Its functions take what the user passed, and give plain tuples and lists. The Python half holds
//! the signatures, the documentation and the types of the results.

mod call;
mod failure;
mod field;
mod input;
mod jobs;
mod number;
mod poly;
mod sympy;
mod value;
mod workers;

use pyo3::prelude::*;

/// Runs the `eliminant` command, and ends the process.
#[pyfunction]
fn command(python: Python, arguments: Vec<std::ffi::OsString>) {
    python.detach(|| eliminant::cli::main(arguments))
}

#[pymodule]
mod _engine {
    #[pymodule_export]
    use super::jobs::{
        approx_gcd::approx_gcd,
        boolean::{
            boolean_groebner, boolean_reduce, boolean_solve, census, census_new, census_shard,
            puzzle_solve,
        },
        eliminate::{eliminate, implicitize, patches},
        factor::{factor, factor_absolute},
        gcd::gcd,
        groebner::{groebner, normal_form, reduce},
        ideal::{combine, decompose},
        lattice::{lll, recognize},
        parametric::{cases, classify, formulas, generic_basis, generic_reduce},
        plot::{draw, frame, plot},
        resultant::resultant,
        roots::roots,
        solve::{optimize, solve},
    };
    #[pymodule_export]
    use super::{
        command,
        poly::{Poly, polys},
        workers::Worker,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
