//! What every job takes and gives: rings, polynomials and numbers, and their text.

pub mod algebra;
mod arithmetic;
pub mod decimal;
pub mod exact;
pub mod extension;
pub mod formula;
pub mod model;
pub mod number;
pub mod parametrization;
pub mod polynomial;
pub mod reader;
pub mod ring;
pub mod write;
