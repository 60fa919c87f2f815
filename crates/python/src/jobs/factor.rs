//! Factors.

use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::invalid;
use crate::jobs::gcd::numeric;
use crate::value::{Value, tuple};

#[pyfunction]
pub fn factor<'py>(
    input: &Bound<'py, PyAny>,
    squarefree: bool,
    method: &str,
    precision: Option<u32>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, numeric) = (Call::new(options)?, numeric(method, precision)?);
    if squarefree && numeric.is_some() {
        return Err(invalid("square-free factors have only the method auto"));
    }
    let item = [call.reading.one(input)?];
    call.run(|reading, context| {
        let [polynomial] = reading.polynomials(&item, context)?;
        let found = match numeric {
            Some(numeric) => numeric.factor(&polynomial, context)?,
            None if squarefree => eliminant::squarefree(&polynomial, context)?,
            None => eliminant::factor(&polynomial, context)?,
        };
        Ok(tuple![
            found.algebraic_unit.map_or(Value::from(found.unit), Value::from),
            Value::all(found.factors.into_iter().map(|(factor, power)| tuple![factor, power]))
        ])
    })
}

#[pyfunction]
pub fn factor_absolute<'py>(
    input: &Bound<'py, PyAny>,
    method: &str,
    precision: Option<u32>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, numeric) = (Call::new(options)?, numeric(method, precision)?);
    let item = [call.reading.one(input)?];
    call.run(|reading, context| {
        let [polynomial] = reading.polynomials(&item, context)?;
        let found = match numeric {
            Some(numeric) => numeric.factor_absolute(&polynomial, context)?,
            None => eliminant::factor_absolute(&polynomial, context)?,
        };
        let generator = found.generator().to_owned();
        let classes =
            found.factors.into_iter().map(|own| tuple![own.factor, own.multiplicity, own.minimal]);
        Ok(tuple![found.unit, Value::all(classes), generator])
    })
}
