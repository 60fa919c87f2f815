//! Solving.

use eliminant::{Coordinate, Solve};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::parsed;
use crate::jobs::groebner::dimension;
use crate::value::{Value, tuple};
use crate::workers::Spread;

#[pyfunction]
pub fn solve<'py>(
    inputs: &Bound<'py, PyAny>,
    (digits, method, [complex, certify, describe, points_only]): (u32, String, [bool; 4]),
    spread: Spread,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, method) = (Call::new(options)?.spread(spread), parsed(&method)?);
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let system = reading.system(&items, context)?;
        let found = Solve::new()
            .digits(digits)
            .complex(complex)
            .certify(certify)
            .describe(describe)
            .points_only(points_only)
            .method(method)
            .run(&system, context)?;
        let coordinate = |own: Coordinate| {
            let is_exact = own.exact().is_some();
            tuple![
                if is_exact { Default::default() } else { own.decimals(digits) },
                own.real,
                own.imaginary
            ]
        };
        let points = found.points.into_iter().map(|point| {
            tuple![
                Value::all(point.coordinates.into_iter().map(coordinate)),
                point.is_real,
                point.multiplicity
            ]
        });
        Ok(tuple![
            system.ring().variables(),
            found.status,
            found.existence,
            dimension(&found.size),
            found.size.degree().clone(),
            found.free_variables,
            found.representation.map(|own| tuple![
                own.form,
                own.minimal,
                own.denominator,
                own.numerators
            ]),
            Value::all(points),
            found.residues,
            found.multiplicities,
            system.polynomials(),
            // It brings the symbols along.
            system.ring().polynomial("0", context)?,
        ])
    })
}
