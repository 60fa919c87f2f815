//! Bases and normal forms.

use eliminant::{Basis, Context, Error, Groebner, Size, bridge};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::parsed;
use crate::input::only;
use crate::value::{Value, tuple};
use crate::workers::Spread;

/// The method, whether to certify, the precision, and whether to give cofactors.
pub type Request = (String, bool, Option<u32>, bool);

fn basis_request(order: &str, (method, certify, precision, _): &Request) -> PyResult<Groebner> {
    let request = Groebner::new().order(parsed(order)?).method(parsed(method)?).certify(*certify);
    Ok(precision.iter().copied().fold(request, Groebner::precision))
}

pub fn dimension(size: &Size) -> eliminant::Number {
    size.dimension().map_or(-1, |dimension| dimension as i64).into()
}

pub fn basis(found: &Basis, (.., cofactors): &Request, context: &Context) -> Result<Value, Error> {
    let (ring, size) = (found.ring(), found.size(context)?);
    Ok(tuple![
        found.polynomials(),
        found.status(),
        ring.variables(),
        ring.modulus(),
        found.order().to_string(),
        dimension(&size),
        size.degree().clone(),
        cofactors.then(|| found.cofactors(context)).transpose()?,
        Value::all(found.steps().iter().map(ToString::to_string)),
        // It brings the extension along.
        ring.extension().map(|_| ring.polynomial("0", context)).transpose()?,
    ])
}

#[pyfunction]
pub fn groebner<'py>(
    inputs: &Bound<'py, PyAny>,
    order: &str,
    request: Request,
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, groebner) =
        (Call::new(options)?.spread(spread), basis_request(order, &request)?);
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        basis(&groebner.run(&reading.system(&items, context)?, context)?, &request, context)
    })
}

#[pyfunction]
pub fn reduce<'py>(
    target: &Bound<'py, PyAny>,
    inputs: &Bound<'py, PyAny>,
    order: &str,
    request: Request,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, groebner) = (Call::new(options)?, basis_request(order, &request)?);
    let (target, items) = ([call.reading.one(target)?], call.reading.items(inputs)?);
    call.run(|reading, context| {
        let [target, system] = reading.systems([&target, &items], context)?;
        let (target, found) = (only(target.polynomials())?, groebner.run(&system, context)?);
        let cofactors = request.3.then(|| found.cofactors_of(target, context)).transpose()?;
        Ok(tuple![found.reduce(target, context)?, found.status(), cofactors])
    })
}

#[pyfunction]
pub fn normal_form<'py>(
    target: &Bound<'py, PyAny>,
    elements: &Bound<'py, PyAny>,
    order: &str,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, order) = (Call::new(options)?, parsed(order)?);
    let (target, items) = ([call.reading.one(target)?], call.reading.items(elements)?);
    call.run(|reading, context| {
        let [target, basis] = reading.systems([&target, &items], context)?;
        Ok(bridge::normal_form(basis.polynomials(), &order, only(target.polynomials())?, context)?
            .into())
    })
}
