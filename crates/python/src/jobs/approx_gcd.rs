//! GCDs of polynomials with errors.

use eliminant::{ApproximateGcd, Approximation};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::{invalid, parsed};
use crate::input::only;
use crate::number;
use crate::value::{Value, tuple};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Errors<'py> {
    tolerance: Option<Bound<'py, PyAny>>,
    base: Option<Bound<'py, PyAny>>,
    digits: Vec<u32>,
    degree: Option<u64>,
    content: Option<Bound<'py, PyAny>>,
    method: String,
    real: bool,
}

#[pyfunction]
pub fn approx_gcd<'py>(
    lists: Vec<Bound<'py, PyAny>>,
    errors: Errors<'py>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, mut items) = (Call::new(options)?, Vec::new());
    for list in &lists {
        items.extend(call.reading.items(list)?);
    }
    let mut request = ApproximateGcd::new().method(parsed(&errors.method)?).real(errors.real);
    request = errors.degree.into_iter().fold(request, ApproximateGcd::degree);
    if let Some(tolerance) = &errors.tolerance {
        request = request.tolerance(number::read(tolerance)?);
    }
    match &errors.base {
        Some(base) => request = request.digits(number::read(base)?, errors.digits),
        None if errors.digits.is_empty() => {}
        None => return Err(invalid("digits need a base")),
    }
    let content = errors.content.map(|names| call.reading.names(&names)).transpose()?;
    call.run(|reading, context| {
        let system = reading.system(&items, context)?;
        let found = match &content {
            Some(names) => request.content(only(system.polynomials())?, names, context)?,
            None => request.run(&system, context)?,
        };
        let entry = |own: Approximation| {
            tuple![own.divisor, own.cofactors, own.perturbations, own.tolerance.max, own.digits]
        };
        Ok(tuple![entry(found.best), Value::all(found.candidates.into_iter().map(entry))])
    })
}
