//! Elimination and implicit forms.

use eliminant::{Eliminate, Parametrization};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::parsed;
use crate::input::Item;
use crate::jobs::groebner::{Request, basis};
use crate::value::Value;
use crate::workers::Spread;

fn elimination_request((method, certify, precision, _): &Request) -> PyResult<Eliminate> {
    let request = Eliminate::new().method(parsed(method)?).certify(*certify);
    Ok(precision.iter().copied().fold(request, Eliminate::precision))
}

#[pyfunction]
pub fn eliminate<'py>(
    inputs: &Bound<'py, PyAny>,
    names: &Bound<'py, PyAny>,
    request: Request,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, eliminate) =
        (Call::new(options)?.spread(spread), elimination_request(&request)?);
    let (items, names) = (call.reading.items(inputs)?, call.reading.names(names)?);
    call.run(|reading, context| {
        basis(
            &eliminate.run(&reading.system(&items, context)?, &names, context)?,
            &request,
            context,
        )
    })
}

/// Takes equations, or else coordinates and their values.
#[pyfunction]
pub fn implicitize<'py>(
    inputs: &Bound<'py, PyAny>,
    values: Option<Vec<Bound<'py, PyAny>>>,
    request: Request,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, eliminate) =
        (Call::new(options)?.spread(spread), elimination_request(&request)?);
    let items = call.reading.items(inputs)?;
    let mut texts: Vec<_> = items.iter().map(Item::text).collect();
    for (text, value) in texts.iter_mut().zip(values.iter().flatten()) {
        *text += &format!(" = {}", call.reading.one(value)?.text());
    }
    let is_text = values.is_none();
    call.run(|reading, context| {
        let texts: Vec<_> = texts.iter().map(String::as_str).collect();
        let given = reading.reader().read_parametrization(&texts, context)?;
        reading.note(items.iter().filter(|_| is_text), given.warnings().iter());
        basis(&eliminate.implicitize(&given, context)?, &request, context)
    })
}

#[pyfunction]
pub fn patches<'py>(text: &str, request: Request, options: Options<'_, 'py>) -> Outcome<'py> {
    use rayon::prelude::*;
    let eliminate = elimination_request(&request)?;
    Call::without_ring(options)?.run(|_, context| {
        let surfaces = Parametrization::patches(text, context)?.into_par_iter();
        let all = surfaces
            .map(|surface| basis(&eliminate.implicitize(&surface, context)?, &request, context));
        all.collect::<Result<_, _>>().map(Value::Tuple)
    })
}
