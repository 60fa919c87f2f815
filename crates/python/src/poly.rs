//! The class `Poly`.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use eliminant::{Context, Error, Number, Order, Polynomial, bridge};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyZeroDivisionError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyString, PyTuple};

use crate::call::{Call, Options, Outcome};
use crate::failure::{LimitError, invalid, parsed};
use crate::input::{Item, Reading};
use crate::number;
use crate::sympy::Symbols;
use crate::value::Value;

/// A polynomial over the rationals, modulo a prime, or over an extension. It cannot be changed.
///
/// `source` is a string, a number, a SymPy expression or another `Poly`. The terms print in
/// `order`. Operands may have different variables, and `/` divides exactly or raises.
///
/// >>> f = Poly("x + y") ** 2 - 1
/// >>> print(f / Poly("x + y - 1"), f(x=1, y=2))
/// x+y+1 8
#[pyclass(frozen, subclass, module = "eliminant")]
pub struct Poly {
    pub polynomial: Polynomial,
    pub symbols: Symbols,
}

/// Stands for the generator among names, of which none is empty.
const GENERATOR: &str = "";

type Operation = fn(&Polynomial, &Polynomial, &Context) -> Result<Polynomial, Error>;

fn quotient(left: &Polynomial, right: &Polynomial, context: &Context) -> Result<Polynomial, Error> {
    left.divide(right, context)?
        .ok_or_else(|| Error::Invalid("the division leaves a remainder".to_owned()))
}

fn operate<'py>(operands: [&Bound<'py, PyAny>; 2], operation: Operation) -> Outcome<'py> {
    let mut call = Call::plain(operands[0].py());
    let [left, right] = operands.map(|operand| {
        if operand.is_instance_of::<PyString>() { Ok(None) } else { call.reading.item(operand) }
    });
    let (Some(left), Some(right)) = (left?, right?) else {
        return Ok(call.python.NotImplemented().into_bound(call.python));
    };
    call.run(|reading, context| {
        let [left, right] = reading.polynomials(&[left, right], context)?;
        Ok(operation(&left, &right, context)?.into())
    })
}

fn divide<'py>(operands: [&Bound<'py, PyAny>; 2]) -> Outcome<'py> {
    if operands[1].eq(0)? {
        return Err(PyZeroDivisionError::new_err("division by zero"));
    }
    operate(operands, quotient)
}

impl Poly {
    /// The terms, in a form that does not depend on unused variables or on any order.
    fn canonical(&self) -> BTreeMap<BTreeMap<&str, u32>, Number> {
        let names =
            self.polynomial.ring().variables().iter().map(String::as_str).chain([GENERATOR]);
        let powers = |exponents: Vec<u32>| {
            names.clone().zip(exponents).filter(|(_, exponent)| *exponent > 0).collect()
        };
        self.polynomial.terms().map(|(value, exponents)| (powers(exponents), value)).collect()
    }

    fn has_generator(&self) -> bool {
        self.polynomial.ring().extension().is_some()
            && self.canonical().keys().any(|powers| powers.contains_key(GENERATOR))
    }

    fn constant(&self) -> Option<Number> {
        let mut terms = self.polynomial.terms();
        match (terms.next(), terms.len()) {
            (None, _) => Some(0.into()),
            (Some((value, exponents)), 0) if exponents.iter().all(|&exponent| exponent == 0) => {
                Some(value)
            }
            _ => None,
        }
    }
}

#[pymethods]
impl Poly {
    #[new]
    #[pyo3(signature = (source, *, variables=None, modulus=None, extension=None, order=None))]
    fn new(
        source: &Bound<PyAny>,
        variables: Option<&Bound<PyAny>>,
        modulus: Option<&Bound<PyAny>>,
        extension: Option<&Bound<PyAny>>,
        order: Option<&str>,
    ) -> PyResult<Self> {
        if let (Ok(poly), None, None) =
            (source.cast::<Self>(), variables.or(modulus).or(extension), order)
        {
            return Ok(Self {
                polynomial: poly.get().polynomial.clone(),
                symbols: poly.get().symbols.clone(),
            });
        }
        let (mut call, order) =
            (Call::plain(source.py()), order.map_or(Ok(Order::GREVLEX), parsed)?);
        variables.map_or(Ok(()), |names| call.reading.set_variables(names))?;
        modulus.map_or(Ok(()), |prime| call.reading.set_modulus(prime))?;
        extension.map_or(Ok(()), |minimal| call.reading.set_extension(minimal))?;
        let item = [call.reading.one(source)?];
        let polynomial = call.finish(|reading, context| {
            bridge::in_order(&reading.polynomials(&item, context)?[0], &order)
        })?;
        Ok(Self { polynomial, symbols: call.reading.symbols })
    }

    /// The names of the variables, from the greatest down.
    #[getter]
    fn variables<'py>(&self, python: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(python, self.polynomial.ring().variables())
    }

    /// The prime, or None over the rationals.
    #[getter]
    fn modulus<'py>(&self, python: Python<'py>) -> Outcome<'py> {
        Value::from(self.polynomial.ring().modulus()).object(python, &self.symbols)
    }

    /// The minimal polynomial of the generator, or None if the field is no extension.
    #[getter]
    fn extension<'py>(&self, python: Python<'py>) -> Outcome<'py> {
        Value::from(self.polynomial.ring().extension().cloned()).object(python, &Symbols::default())
    }

    /// The SymPy number that the generator stands for, if there is one.
    #[getter]
    fn _generator<'py>(&self, python: Python<'py>) -> Option<Bound<'py, PyAny>> {
        self.polynomial
            .ring()
            .extension()
            .and(self.symbols.generator.as_ref())
            .map(|number| number.bind(python).clone())
    }

    /// The coefficient of each tuple of exponents, from the leading term down. Over an extension,
    /// the last exponent is that of the generator.
    fn terms<'py>(&self, python: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let terms = PyDict::new(python);
        for (value, exponents) in self.polynomial.terms() {
            terms.set_item(PyTuple::new(python, exponents)?, number::object(python, value)?)?;
        }
        Ok(terms)
    }

    /// The total degree, or the degree in one variable; -1 for zero.
    #[pyo3(signature = (variable=None))]
    fn degree(&self, variable: Option<&Bound<PyAny>>) -> PyResult<i64> {
        let wanted = variable.map(|variable| Reading::default().name(variable)).transpose()?;
        let degree = |exponents: Vec<u32>| {
            let powers = self.polynomial.ring().variables().iter().zip(exponents);
            powers
                .filter(|(name, _)| wanted.as_ref().is_none_or(|wanted| wanted == *name))
                .map(|(_, exponent)| i64::from(exponent))
                .sum()
        };
        Ok(self.polynomial.terms().map(|(_, exponents)| degree(exponents)).max().unwrap_or(-1))
    }

    /// The SymPy expression, in the symbols that the inputs had. Residues become integers.
    fn to_sympy<'py>(own: &Bound<'py, Self>) -> Outcome<'py> {
        own.py().import("eliminant._sympy")?.call_method1("expression", (own,))
    }

    fn _sympy_<'py>(own: &Bound<'py, Self>) -> Outcome<'py> {
        Self::to_sympy(own)
    }

    /// For each variable its SymPy symbol if it has one, and otherwise its name.
    #[getter]
    fn _symbols<'py>(&self, python: Python<'py>) -> Vec<Bound<'py, PyAny>> {
        let names = self.polynomial.ring().variables().iter();
        names
            .map(|name| {
                self.symbols
                    .get(python, name)
                    .unwrap_or_else(|| PyString::new(python, name).into_any())
            })
            .collect()
    }

    fn _repr_latex_<'py>(own: &Bound<'py, Self>) -> Outcome<'py> {
        own.py().import("eliminant._latex")?.call_method1("display", ([own],))
    }

    #[pyo3(signature = (*values, **named))]
    fn __call__<'py>(
        own: &Bound<'py, Self>,
        values: &Bound<'py, PyTuple>,
        named: Option<Options<'_, 'py>>,
    ) -> Outcome<'py> {
        own.py().import("eliminant._evaluate")?.call_method1("evaluate", (own, values, named))
    }

    fn __str__(&self) -> String {
        self.polynomial.to_string()
    }

    fn __repr__(&self) -> String {
        let modulus = self.polynomial.ring().modulus().map(|prime| format!(", modulus={prime}"));
        let extension =
            self.polynomial.ring().extension().map(|minimal| format!(", extension=\"{minimal}\""));
        format!(
            "Poly(\"{}\"{}{})",
            self.polynomial,
            modulus.unwrap_or_default(),
            extension.unwrap_or_default()
        )
    }

    /// A pickle is a call of the public constructor, so later releases read it.
    fn __getnewargs_ex__<'py>(
        object: &Bound<'py, Self>,
    ) -> PyResult<((Bound<'py, PyAny>,), Bound<'py, PyDict>)> {
        let (python, own, named) = (object.py(), object.get(), PyDict::new(object.py()));
        named.set_item("variables", own._symbols(python))?;
        named.set_item("modulus", own.modulus(python)?)?;
        named.set_item("order", bridge::order_of(&own.polynomial).to_string())?;
        if let Some(number) = own._generator(python) {
            named.set_item("extension", number)?;
            return Ok(((Self::to_sympy(object)?,), named));
        } else if let Some(minimal) = own.polynomial.ring().extension() {
            named.set_item("extension", minimal.to_string())?;
        }
        Ok(((own.__str__().into_bound_py_any(python)?,), named))
    }

    fn __bool__(&self) -> bool {
        !self.polynomial.is_zero()
    }

    fn __eq__<'py>(object: &Bound<'py, Self>, given: &Bound<'py, PyAny>) -> Outcome<'py> {
        let (python, own, other) = (object.py(), object.get(), given);
        if let Ok(other) = other.cast::<Self>().map(Bound::get) {
            if own.has_generator() && other.has_generator() {
                // Two generators may stand for one number, or one name for two.
                let is_alike = own.polynomial.ring().modulus() == other.polynomial.ring().modulus();
                let difference = operate([object, given], Polynomial::subtract);
                return (is_alike
                    && difference.is_ok_and(|rest| rest.is_truthy().is_ok_and(|is| !is)))
                .into_bound_py_any(python);
            }
            let (left, right) = (own.polynomial.ring(), other.polynomial.ring());
            let equal = match left == right {
                true => own.polynomial == other.polynomial,
                false => left.modulus() == right.modulus() && own.canonical() == other.canonical(),
            };
            equal.into_bound_py_any(python)
        } else if other.is_instance_of::<PyFloat>() || other.hasattr("denominator")? {
            own.constant()
                .map_or(Ok(false), |own| number::object(python, own)?.eq(other))?
                .into_bound_py_any(python)
        } else {
            Ok(python.NotImplemented().into_bound(python))
        }
    }

    fn __hash__(&self, python: Python) -> PyResult<isize> {
        if let Some(value) = self.constant() {
            return number::object(python, value)?.hash();
        }
        let mut hasher = DefaultHasher::new();
        match self.has_generator() {
            true => self.degree(None)?.hash(&mut hasher),
            false => self.canonical().hash(&mut hasher),
        }
        Ok(hasher.finish() as isize)
    }

    fn __add__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        operate([own, other], Polynomial::add)
    }

    fn __radd__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        operate([other, own], Polynomial::add)
    }

    fn __sub__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        operate([own, other], Polynomial::subtract)
    }

    fn __rsub__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        operate([other, own], Polynomial::subtract)
    }

    fn __mul__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        operate([own, other], Polynomial::multiply)
    }

    fn __rmul__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        operate([other, own], Polynomial::multiply)
    }

    fn __truediv__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        divide([own, other])
    }

    fn __rtruediv__<'py>(own: &Bound<'py, Self>, other: &Bound<'py, PyAny>) -> Outcome<'py> {
        divide([other, own])
    }

    fn __neg__<'py>(own: &Bound<'py, Self>) -> Outcome<'py> {
        operate([&0.into_bound_py_any(own.py())?, own], Polynomial::subtract)
    }

    fn __pos__(own: Py<Self>) -> Py<Self> {
        own
    }

    fn __pow__<'py>(
        own: &Bound<'py, Self>,
        exponent: &Bound<'py, PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> Outcome<'py> {
        if modulus.is_some() {
            return Err(PyTypeError::new_err(
                "the modulus is set when a Poly is made, and not by pow()",
            ));
        }
        let exponent = number::integer(exponent)?;
        let exponent = u32::try_from(&exponent).map_err(|_| match exponent < 0 {
            true => invalid("a negative exponent gives no polynomial"),
            false => LimitError::new_err(format!("the exponent passes the limit of {}", u32::MAX)),
        })?;
        let mut call = Call::plain(own.py());
        call.reading.symbols = own.get().symbols.clone();
        let base = &own.get().polynomial;
        call.run(|_, context| Ok(base.power(exponent, context)?.into()))
    }
}

/// The inputs as `Poly`s of one ring.
#[pyfunction]
pub fn polys<'py>(inputs: &Bound<'py, PyAny>, options: Options<'_, 'py>) -> Outcome<'py> {
    let mut call = Call::new(options)?;
    let items: Vec<Item> = call.reading.items(inputs)?;
    call.run(|reading, context| Ok(reading.system(&items, context)?.polynomials().into()))
}
