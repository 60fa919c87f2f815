//! GCDs, factors, resultants, roots and lattices.

use eliminant::{ApproximateGcd, Approximation, Lattice, Method, Number, Numeric, Stop};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::{invalid, parsed};
use crate::input::only;
use crate::number;
use crate::value::{Value, tuple};

fn numeric(method: &str, precision: Option<u32>) -> PyResult<Option<Numeric>> {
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
            found.unit,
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

#[pyfunction]
pub fn lll<'py>(
    rows: Vec<Vec<Bound<'py, PyAny>>>,
    target: Option<Vec<Bound<'py, PyAny>>>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let vector =
        |row: &Vec<Bound<PyAny>>| row.iter().map(number::read).collect::<PyResult<Vec<_>>>();
    let (rows, target) = (
        rows.iter().map(vector).collect::<PyResult<Vec<_>>>()?,
        target.as_ref().map(vector).transpose()?,
    );
    Call::without_ring(options)?.run(|_, context| {
        let basis = Lattice::new(&rows)?.reduce(context)?;
        Ok(tuple![basis.rows(), target.map(|target| basis.closest(&target, context)).transpose()?])
    })
}

#[pyfunction]
pub fn recognize<'py>(digits: &str, degree: usize, options: Options<'_, 'py>) -> Outcome<'py> {
    Call::without_ring(options)?.run(|_, context| {
        let nothing =
            || Stop::GaveUp(format!("these digits justify no polynomial of degree up to {degree}"));
        Ok(eliminant::recognize(digits, degree, context)?.ok_or_else(nothing)?.into())
    })
}
