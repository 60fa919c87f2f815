//! Greatest common divisors.

use eliminant::{Method, Numeric};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::{invalid, parsed};
use crate::value::tuple;

pub fn numeric(method: &str, precision: Option<u32>) -> PyResult<Option<Numeric>> {
    match (parsed(method)?, precision) {
        (Method::Numeric, _) => {
            Ok(Some(precision.into_iter().fold(Numeric::new(), Numeric::precision)))
        }
        (Method::Auto, None) => Ok(None),
        (Method::Auto, _) => Err(invalid("a precision needs the method numeric")),
        _ => Err(invalid(format!("the methods here are auto and numeric, and not {method}"))),
    }
}

#[pyfunction]
pub fn gcd<'py>(
    lists: Vec<Bound<'py, PyAny>>,
    method: &str,
    precision: Option<u32>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, numeric, mut items) =
        (Call::new(options)?, numeric(method, precision)?, Vec::new());
    for list in &lists {
        items.extend(call.reading.items(list)?);
    }
    call.run(|reading, context| {
        let system = reading.system(&items, context)?;
        let found = match numeric {
            Some(numeric) => numeric.gcd(&system, context)?,
            None => eliminant::gcd(&system, context)?,
        };
        Ok(tuple![found.divisor, found.cofactors])
    })
}
