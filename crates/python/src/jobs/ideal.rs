//! Operations on ideals, and their components.

use eliminant::{Component, Ideal};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::jobs::groebner::{basis, dimension};
use crate::jobs::parametric::fraction;
use crate::jobs::solve::points;
use crate::value::{Value, tuple};

pub fn component(own: Component, digits: u32) -> Value {
    let formulas = own
        .formulas
        .map(|all| Value::all(all.into_iter().map(|(name, value)| tuple![name, fraction(value)])));
    tuple![
        own.basis,
        dimension(&own.size),
        own.size.degree().clone(),
        own.primary,
        own.is_embedded,
        formulas,
        points(own.points, digits)
    ]
}

/// The operation is `saturate`, `quotient`, `intersect` or `radical`.
#[pyfunction]
pub fn combine<'py>(
    operation: &str,
    inputs: [Bound<'py, PyAny>; 2],
    certify: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    let [first, second] = [call.reading.items(&inputs[0])?, call.reading.items(&inputs[1])?];
    call.run(|reading, context| {
        let [system, other] = reading.systems([&first, &second], context)?;
        let ideal = Ideal::new(&system).certify(certify);
        let found = match operation {
            "saturate" => ideal.saturate(&other, context),
            "quotient" => ideal.quotient(&other, context),
            "intersect" => ideal.intersect(&other, context),
            _ => ideal.radical(context),
        };
        basis(&found?, &Default::default(), context)
    })
}

#[pyfunction]
pub fn decompose<'py>(
    inputs: &Bound<'py, PyAny>,
    primary: bool,
    certify: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let ideal = Ideal::new(&reading.system(&items, context)?).certify(certify);
        let found =
            if primary { ideal.decompose_primary(context)? } else { ideal.decompose(context)? };
        Ok(tuple![
            Value::all(found.components.into_iter().map(|own| component(own, 1))),
            found.status
        ])
    })
}
