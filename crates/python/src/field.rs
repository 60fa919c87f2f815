//! The extension of a call: the one that it names, or the one that SymPy's numbers generate.

use std::borrow::Cow;

use eliminant::{Context, Error, Polynomial, Reader};
use pyo3::prelude::*;

use crate::failure::invalid;
use crate::sympy::{MARK, marked};

/// The name of a generator that has no better one. It gets a number if it is taken.
const NAME: &str = "theta";

#[derive(Default)]
pub struct Field {
    /// Each spelling of the minimal polynomial that the call has.
    spellings: Vec<String>,
    /// The algebraic numbers of the inputs.
    pub numbers: Vec<Py<PyAny>>,
    /// Each of them as a polynomial in the generator.
    values: Vec<String>,
    /// The inputs in which [`NAME`] may be a variable.
    texts: Vec<String>,
}

impl Field {
    pub fn require(&mut self, minimal: String) {
        if !self.spellings.contains(&minimal) {
            self.spellings.push(minimal);
        }
    }

    pub fn avoid(&mut self, text: &str) {
        self.texts.extend(text.contains(NAME).then(|| text.to_owned()));
    }

    pub fn minimal(&self) -> Option<&String> {
        self.spellings.first()
    }

    /// Fails unless all spellings mean one extension.
    pub fn agree(&self, modulus: Option<&str>, context: &Context) -> Result<(), Error> {
        let reader = Reader::new().modulus(modulus.unwrap_or("0"));
        let ring = |minimal| {
            Ok::<_, Error>(reader.clone().extension(minimal).read("0", context)?.ring().clone())
        };
        for pair in self.spellings.windows(2) {
            if ring(&pair[0])? != ring(&pair[1])? {
                return Err(Error::Invalid(format!(
                    "the extensions {} and {} differ",
                    pair[0], pair[1]
                )));
            }
        }
        Ok(())
    }

    /// Has SymPy find one number that generates all the others, and gives it.
    pub fn choose(
        &mut self,
        python: Python,
        is_taken: &dyn Fn(&str) -> bool,
    ) -> PyResult<Option<Py<PyAny>>> {
        if self.numbers.is_empty() {
            return Ok(None);
        } else if let Some(minimal) = self.minimal() {
            let number = self.numbers[0].bind(python);
            return Err(invalid(format!(
                "nothing says which element `{number}` is in the extension {minimal}"
            )));
        }
        let numbers = std::mem::take(&mut self.numbers);
        let found = python.import("eliminant._sympy")?.call_method1("field", (numbers,))?;
        let (generator, own, minimal, values): (Py<PyAny>, Option<String>, String, Vec<String>) =
            found.extract()?;
        let plain =
            [NAME.to_owned()].into_iter().chain((1..).map(|index| format!("{NAME}{index}")));
        let plain = plain.filter(|name| !self.texts.iter().any(|text| text.contains(name)));
        let name =
            own.into_iter().chain(plain).find(|name| !is_taken(name)).expect("the names never end");
        self.values = values.iter().map(|value| value.replace('#', &name)).collect();
        self.require(minimal.replace('#', &name));
        Ok(Some(generator))
    }

    /// The text with each marked number written in the generator.
    pub fn resolved<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.values.is_empty() {
            return text.into();
        }
        let value =
            |index: &str| &self.values[index.parse::<usize>().expect("marks hold an index")][..];
        let parts = text.split(MARK).enumerate();
        parts
            .map(|(place, part)| if place % 2 == 0 { part } else { value(part) })
            .collect::<String>()
            .into()
    }

    /// The text of a polynomial whose generator is `number`, which may lie in a larger field now.
    pub fn spelled(&mut self, polynomial: &Polynomial, number: &Bound<PyAny>) -> String {
        let (mark, mut text) = (marked(&mut self.numbers, number), "0".to_owned());
        for (value, exponents) in polynomial.terms() {
            text += &format!("+({value})");
            let powers = polynomial.ring().variables().iter().chain([&mark]).zip(exponents);
            text.extend(
                powers
                    .filter(|power| power.1 > 0)
                    .map(|(base, exponent)| format!("*{base}^{exponent}")),
            );
        }
        text
    }
}
