//! Resultants and discriminants.

use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::input::only;
use crate::value::Value;

/// With no second polynomial, the discriminant. The variable may be left out if there is only one.
#[pyfunction]
pub fn resultant<'py>(
    inputs: Vec<Bound<'py, PyAny>>,
    variable: Option<&Bound<'py, PyAny>>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    let items = inputs.iter().map(|input| call.reading.one(input)).collect::<PyResult<Vec<_>>>()?;
    let name = variable.map(|variable| call.reading.name(variable)).transpose()?;
    call.run(|reading, context| {
        let [left, right] = reading.systems([&items[..1], &items[1..]], context)?;
        let name = match (&name, left.ring().variables()) {
            (Some(name), _) | (None, [name]) => name,
            (None, names) => {
                return Err(eliminant::Error::Invalid(format!(
                    "name the variable, among: {}",
                    names.join(", ")
                )));
            }
        };
        Ok(Value::from(match (only(left.polynomials())?, items.len()) {
            (left, 1) => eliminant::discriminant(left, name, context)?,
            (left, _) => eliminant::resultant(left, only(right.polynomials())?, name, context)?,
        }))
    })
}
