//! Lattices, and recognizing numbers.

use eliminant::{Lattice, Stop};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::number;
use crate::value::tuple;

#[pyfunction]
pub fn lll<'py>(
    rows: Vec<Vec<Bound<'py, PyAny>>>,
    target: Option<Vec<Bound<'py, PyAny>>>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let vector =
        |row: &Vec<Bound<PyAny>>| row.iter().map(number::read).collect::<PyResult<Vec<_>>>();
    let (rows, target) = (
        rows.iter().map(vector).collect::<PyResult<Vec<_>>>()?,
        target.as_ref().map(vector).transpose()?,
    );
    Call::without_ring(options)?.run(|_, context| {
        let basis = Lattice::new(&rows)?.reduce(context)?;
        Ok(tuple![basis.rows(), target.map(|target| basis.closest(&target, context)).transpose()?])
    })
}

#[pyfunction]
pub fn recognize<'py>(digits: &str, degree: usize, options: Options<'_, 'py>) -> Outcome<'py> {
    Call::without_ring(options)?.run(|_, context| {
        let nothing =
            || Stop::GaveUp(format!("these digits justify no polynomial of degree up to {degree}"));
        Ok(eliminant::recognize(digits, degree, context)?.ok_or_else(nothing)?.into())
    })
}
