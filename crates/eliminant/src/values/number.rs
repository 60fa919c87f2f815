//! Exact numbers, without the library that stores them showing in our interface.

use std::fmt;

use eliminant_arith::Rational;

use crate::{Context, Error, Ring};

/// An integer or a fraction of any size. It displays as `-3` or `7/2`, and with `{:#}` as `3.5`
/// where the decimals end. It parses from any spelling of a constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) Rational);

impl Number {
    /// The number, if it is an integer of this range.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.0).ok()
    }

    /// The number, if it is an integer of this range.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(&self.0).ok()
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimal = formatter
            .alternate()
            .then(|| crate::values::decimal::exact_text(&self.0, true))
            .flatten();
        formatter.pad(&decimal.unwrap_or_else(|| self.0.to_string()))
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl std::str::FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let constant = Ring::new(Vec::new(), 0u32.into()).polynomial(text, &Context::new())?;
        Ok(constant.terms().next().map_or_else(|| 0.into(), |(value, _)| value))
    }
}
