//! Roots.

use eliminant::Number;
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::value::{Value, tuple};

/// For each root its decimals, its real and imaginary ranges, and its multiplicity.
#[pyfunction]
pub fn roots<'py>(
    input: &Bound<'py, PyAny>,
    digits: u32,
    complex: bool,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    use eliminant::bridge::{number, value};
    let mut call = Call::new(options)?;
    let item = [call.reading.one(input)?];
    call.run(|reading, context| {
        let ([polynomial], zero) =
            (reading.polynomials(&item, context)?, || [Number::from(0), 0.into()]);
        if !complex {
            let found = eliminant::real_roots(&polynomial, digits, context)?.into_iter();
            return Ok(Value::all(found.map(|root| {
                tuple![
                    [root.decimal(digits), String::new()],
                    [root.low, root.high],
                    zero(),
                    root.multiplicity
                ]
            })));
        }
        let found = eliminant::complex_roots(&polynomial, digits, context)?.into_iter();
        Ok(Value::all(found.map(|root| {
            let (decimals, radius) = (root.decimals(digits), value(root.radius));
            let around = |centre: Number| {
                [value(centre.clone()) - &radius, value(centre) + &radius].map(number)
            };
            let imaginary =
                if root.imaginary == 0.into() { zero() } else { around(root.imaginary) };
            tuple![decimals, around(root.real), imaginary, root.multiplicity]
        })))
    })
}
