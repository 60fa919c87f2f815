//! Evaluation and interpolation in several variables, over a finite field.

mod grid;
mod shape;
mod sparse;
mod walk;

pub use grid::Grid;
pub use shape::{Plan, Shape};
pub use sparse::{BlackBox, Values, interpolate, interpolate_known};
pub use walk::{Walk, monomial_values};

use eliminant_arith::{FiniteField, Random};

/// A random element that is not zero.
pub fn random_unit<F: FiniteField>(field: &F, random: &mut Random) -> F::Element {
    let mut draws = std::iter::repeat_with(|| field.sample(random));
    draws.find(|value| !field.is_zero(value)).expect("the draws do not end")
}

/// A point with one for the `kept` variables, and random units for the others.
pub fn random_point<F: FiniteField>(
    field: &F,
    variables: usize,
    kept: &[usize],
    random: &mut Random,
) -> Vec<F::Element> {
    (0..variables)
        .map(
            |variable| {
                if kept.contains(&variable) { field.one() } else { random_unit(field, random) }
            },
        )
        .collect()
}
