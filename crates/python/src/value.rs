//! Results, which are made without the interpreter and then handed to it.

use eliminant::{Number, Polynomial, Status};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::poly::Poly;
use crate::sympy::Symbols;

pub enum Value {
    None,
    Flag(bool),
    Count(u128),
    Number(Number),
    Text(String),
    Bytes(Vec<u8>),
    Polynomial(Polynomial),
    Tuple(Vec<Value>),
}

/// A [`Value::Tuple`] of things of different types.
macro_rules! tuple {
    ($($item:expr),* $(,)?) => { $crate::value::Value::Tuple(vec![$($item.into()),*]) };
}
pub(crate) use tuple;

impl Value {
    pub fn all(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self::Tuple(items.into_iter().map(Into::into).collect())
    }

    pub fn object<'py>(
        self,
        python: Python<'py>,
        symbols: &Symbols,
    ) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::None => Ok(python.None().into_bound(python)),
            Self::Flag(flag) => flag.into_bound_py_any(python),
            Self::Count(count) => count.into_bound_py_any(python),
            Self::Number(number) => crate::number::object(python, number),
            Self::Text(text) => text.into_bound_py_any(python),
            Self::Bytes(bytes) => Ok(PyBytes::new(python, &bytes).into_any()),
            Self::Polynomial(polynomial) => {
                Poly { polynomial, symbols: symbols.clone() }.into_bound_py_any(python)
            }
            Self::Tuple(items) => {
                let items = items.into_iter().map(|item| item.object(python, symbols));
                Ok(PyTuple::new(python, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
            }
        }
    }
}

macro_rules! conversions {
    ($($name:ident: $source:ty => $value:expr),* $(,)?) => {
        $(impl From<$source> for Value {
            fn from($name: $source) -> Self {
                $value
            }
        })*
    };
}

conversions!(
    flag: bool => Self::Flag(flag),
    count: u8 => Self::Count(count.into()),
    count: u32 => Self::Count(count.into()),
    count: u64 => Self::Count(count.into()),
    count: u128 => Self::Count(count),
    count: usize => Self::Count(count as u128),
    number: Number => Self::Number(number),
    text: String => Self::Text(text),
    status: Status => Self::Text(status.to_string()),
    polynomial: Polynomial => Self::Polynomial(polynomial),
);

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(item: Option<T>) -> Self {
        item.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::all(items)
    }
}

impl<T: Into<Value>, const LENGTH: usize> From<[T; LENGTH]> for Value {
    fn from(items: [T; LENGTH]) -> Self {
        Self::all(items)
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        Self::all(items.iter().cloned())
    }
}
