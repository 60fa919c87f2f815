//! `eliminant._engine`, the native half of the Python package.
//!
//! Its functions take what the user passed, and give plain tuples and lists. The Python half holds
//! the signatures, the documentation and the types of the results.

mod algebra;
mod boolean;
mod call;
mod euclid;
mod failure;
mod input;
mod number;
mod plot;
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
    use super::{
        algebra::{eliminate, groebner, implicitize, normal_form, patches, reduce, solve},
        boolean::{
            boolean_groebner, boolean_reduce, boolean_solve, census, census_new, census_shard,
            puzzle_solve,
        },
        command,
        euclid::{approx_gcd, factor, factor_absolute, gcd, lll, recognize, resultant, roots},
        plot::{draw, frame, plot},
        poly::{Poly, polys},
        workers::Worker,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
