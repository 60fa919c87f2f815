//! Gröbner bases modulo primes and over Q, normal forms, and dimension.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod cofactors;
mod divisors;
mod f4;
mod fglm;
mod halt;
mod hilbert;
mod linear;
mod matrix;
pub mod modular;
mod normal_form;
pub mod rational;
mod route;
mod shapes;

pub use halt::Error;
pub use hilbert::Size;
pub use route::{Basis, Method, Options};

fn knob(name: &str) -> usize {
    knob_or(name, 0)
}
fn knob_or(name: &str, default: usize) -> usize {
    static ALL: std::sync::OnceLock<Vec<(String, usize)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    all.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}
