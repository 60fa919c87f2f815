//! Solving and optimizing.

use eliminant::{Coordinate, Optimize, Representation, Solution, Solve};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::parsed;
use crate::jobs::groebner::dimension;
use crate::jobs::ideal::component;
use crate::jobs::parametric::part;
use crate::value::{Value, tuple};
use crate::workers::Spread;

pub fn coordinate(own: Coordinate, digits: u32) -> Value {
    let is_exact = own.exact().is_some();
    tuple![
        if is_exact { Default::default() } else { own.decimals(digits) },
        own.real,
        own.imaginary
    ]
}

pub fn points(points: Vec<Solution>, digits: u32) -> Value {
    Value::all(points.into_iter().map(|point| {
        let coordinates = point.coordinates.into_iter().map(|own| coordinate(own, digits));
        tuple![Value::all(coordinates), point.is_real, point.multiplicity]
    }))
}

pub fn representation(own: Representation) -> Value {
    tuple![own.form, own.minimal, own.denominator, own.numerators]
}

#[pyfunction]
pub fn solve<'py>(
    inputs: &Bound<'py, PyAny>,
    request: (u32, String, [bool; 7]),
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (digits, method, [complex, certify, describe, points_only, formulas, any, degrees]) =
        request;
    let (mut call, method) = (Call::new(options)?.spread(spread), parsed(&method)?);
    call.reading.is_model = true;
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let model = reading.model(&items, None, context)?;
        let request = Solve::new().digits(digits).complex(complex).certify(certify).method(method);
        let request = request.describe(describe).describe_small(true).any(any).degrees(degrees);
        let found =
            request.points_only(points_only).formulas(formulas).run_model(&model, context)?;
        let texts = items.iter().map(|item| item.text());
        Ok(tuple![
            model.ring().variables(),
            found.status,
            found.existence,
            dimension(&found.size),
            found.size.degree().clone(),
            found.free_variables,
            found.representation.map(representation),
            Value::all(found.parts.into_iter().map(part)),
            points(found.points, digits),
            found.residues,
            found.multiplicities,
            found
                .components
                .map(|all| Value::all(all.into_iter().map(|own| component(own, digits)))),
            found.samples.map(|own| tuple![points(own.points, digits), own.are_all]),
            // What it takes to find the exact form later, if there is one.
            (!model.is_real()).then(|| model
                .as_system()
                .map_or_else(|| Value::all(texts), |own| own.polynomials().into())),
            // It brings the symbols along.
            model.ring().polynomial("0", context)?,
        ])
    })
}

#[pyfunction]
pub fn optimize<'py>(
    objective: &Bound<'py, PyAny>,
    constraints: &Bound<'py, PyAny>,
    request: (u32, [bool; 3]),
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, (digits, [is_least, degrees, certify])) = (Call::new(options)?, request);
    call.reading.is_model = true;
    let (objective, items) = (call.reading.one(objective)?, call.reading.items(constraints)?);
    call.run(|reading, context| {
        let model = reading.model(&items, Some(&objective), context)?;
        let request = Optimize::new().digits(digits).degrees(degrees).certify(certify);
        let found = if is_least {
            request.minimize(&model, context)?
        } else {
            request.maximize(&model, context)?
        };
        Ok(tuple![
            found.is_feasible,
            found.value.map(|own| coordinate(own, digits)),
            points(Vec::from_iter(found.at), digits),
            found.status,
            model.ring().polynomial("0", context)?,
        ])
    })
}
