//! Numbers to and from Python. Long ones go as bytes, since Python limits their decimal digits.

use eliminant::Number;
use eliminant::bridge::{self, Integer, Natural};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyString, PyType};

use crate::failure::{exception, invalid};

fn fraction(python: Python<'_>) -> PyResult<&Bound<'_, PyType>> {
    static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    FRACTION.import(python, "fractions", "Fraction")
}

/// Takes anything with `__index__`.
pub fn integer(object: &Bound<PyAny>) -> PyResult<Integer> {
    if let Ok(small) = object.extract::<i64>() {
        return Ok(small.into());
    }
    let whole = object.py().import("operator")?.call_method1("index", (object,))?;
    let size = whole.abs()?;
    let bits: usize = size.call_method0("bit_length")?.extract()?;
    let bytes = size.call_method1("to_bytes", (bits.div_ceil(64) * 8, "little"))?;
    let limbs = bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter();
    let size = Natural::from_owned_limbs_asc(limbs.copied().map(u64::from_le_bytes).collect());
    Ok(Integer::from_sign_and_abs(whole.gt(0)?, size))
}

/// `5.0e-1` for `5e-1`, which could also hold a variable `e`.
pub fn with_point(mut text: String) -> String {
    if let Some(exponent) = text.find(['e', 'E']).filter(|_| !text.contains('.')) {
        text.insert_str(exponent, ".0");
    }
    text
}

/// The text of an integer, a `Fraction`, a `Decimal` or a float, which stands for the shortest decimal
/// that rounds to it. `None` for any other object.
pub fn text(object: &Bound<PyAny>) -> PyResult<Option<String>> {
    static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let python = object.py();
    let infinite = || invalid(format!("{object} is not a finite number"));
    Ok(Some(if object.is_instance_of::<PyInt>() {
        integer(object)?.to_string()
    } else if let Ok(float) = object.cast::<PyFloat>() {
        let value = Some(float.value()).filter(|value| value.is_finite()).ok_or_else(infinite)?;
        with_point(format!("{value:e}"))
    } else if object.is_instance(DECIMAL.import(python, "decimal", "Decimal")?)? {
        object
            .call_method0("is_finite")?
            .is_truthy()?
            .then(|| with_point(object.to_string()))
            .ok_or_else(infinite)?
    } else if let Some(below) = object.getattr_opt(intern!(python, "denominator"))? {
        // In Sage the two are methods.
        let part =
            |part: Bound<PyAny>| integer(&if part.is_callable() { part.call0()? } else { part });
        format!("{}/{}", part(object.getattr(intern!(python, "numerator"))?)?, part(below)?)
    } else if object.hasattr(intern!(python, "__index__"))?
        && !object.hasattr(intern!(python, "__len__"))?
    {
        integer(object)?.to_string()
    } else {
        return Ok(None);
    }))
}

/// Takes what [`text`] does, and a string.
pub fn read(object: &Bound<PyAny>) -> PyResult<Number> {
    if object.is_instance_of::<PyInt>() {
        return Ok(bridge::number(integer(object)?.into()));
    }
    let text =
        if object.is_instance_of::<PyString>() { Some(object.extract()?) } else { text(object)? };
    let wrong = || PyTypeError::new_err(format!("expected a number, and got {object:?}"));
    text.ok_or_else(wrong)?.parse().map_err(exception)
}

fn int<'py>(python: Python<'py>, size: &Natural, is_negative: bool) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(small) = i64::try_from(size) {
        return Ok(PyInt::new(python, if is_negative { -small } else { small }).into_any());
    }
    let bytes: Vec<u8> = size.limbs().flat_map(u64::to_le_bytes).collect();
    let arguments = (PyBytes::new(python, &bytes), intern!(python, "little"));
    let size = python.get_type::<PyInt>().call_method1(intern!(python, "from_bytes"), arguments)?;
    if is_negative { size.neg() } else { Ok(size) }
}

/// An `int` or a `Fraction`.
pub fn object(python: Python<'_>, number: Number) -> PyResult<Bound<'_, PyAny>> {
    let value = bridge::value(number);
    let above = int(python, value.numerator_ref(), value < 0u32)?;
    if *value.denominator_ref() == 1u32 {
        return Ok(above);
    }
    let (class, below) = (fraction(python)?, int(python, value.denominator_ref(), false)?);
    // The constructor would take a GCD again, in quadratic time. A slot that is gone raises.
    let reduced = || {
        let blank =
            python.get_type::<PyAny>().call_method1(intern!(python, "__new__"), (class,))?;
        blank.setattr(intern!(python, "_numerator"), &above)?;
        blank.setattr(intern!(python, "_denominator"), &below).map(|()| blank)
    };
    reduced().or_else(|_| class.call1((&above, &below)))
}
