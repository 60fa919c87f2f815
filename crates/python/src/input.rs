//! From what users pass to systems in one ring.

use std::borrow::Cow;
use std::sync::{Mutex, PoisonError};

use eliminant::bridge::{natural_order, variable_list};
use eliminant::{Context, Error, Model, Number, Polynomial, Reader, Ring, System, Warning};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict, PyList, PyString};

use crate::failure::invalid;
use crate::field::Field;
use crate::number;
use crate::poly::Poly;
use crate::sympy::{Symbols, Writer, is, is_algebraic, marked};

pub enum Item {
    /// Any number of polynomials.
    Text(String),
    /// What a SymPy object was written as.
    Expression(String),
    Constant(String),
    Polynomial(Polynomial),
}

impl Item {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) | Self::Expression(text) | Self::Constant(text) => text.clone(),
            Self::Polynomial(polynomial) => polynomial.to_string(),
        }
    }
}

/// What the options and the inputs of a call say about its ring.
#[derive(Default)]
pub struct Reading {
    /// Whether SymPy's relations, roots and functions are read.
    pub is_model: bool,
    variables: Option<Vec<String>>,
    /// The digits of the characteristic.
    modulus: Option<String>,
    field: Field,
    /// The variables of each input that has a list of them.
    declared: Vec<Vec<String>>,
    pub symbols: Symbols,
    /// What the reader doubted, to be told once the interpreter is at hand.
    pub warnings: Mutex<Vec<String>>,
}

fn expected(what: &str, object: &Bound<PyAny>) -> PyErr {
    let class = object.get_type().name().map_or(String::new(), |name| name.to_string());
    PyTypeError::new_err(format!("expected {what}, and got an object of type {class}"))
}

impl Reading {
    pub fn set_variables(&mut self, names: &Bound<PyAny>) -> PyResult<()> {
        self.variables = Some(self.names(names)?);
        Ok(())
    }

    pub fn set_modulus(&mut self, prime: &Bound<PyAny>) -> PyResult<()> {
        self.require_modulus(number::integer(prime)?.to_string())
    }

    /// Takes a minimal polynomial, or one or more of SymPy's algebraic numbers.
    pub fn set_extension(&mut self, extension: &Bound<PyAny>) -> PyResult<()> {
        let list =
            extension.extract::<Vec<Bound<PyAny>>>().unwrap_or_else(|_| vec![extension.clone()]);
        for own in list {
            if is_algebraic(&own)? {
                marked(&mut self.field.numbers, &own);
            } else {
                self.field.require(Self::default().one(&own)?.text());
            }
        }
        Ok(())
    }

    /// Settles the field, once all inputs are read.
    pub fn choose_field(&mut self, python: Python) -> PyResult<()> {
        let names: Vec<_> = self.variables.iter().chain(&self.declared).flatten().collect();
        let is_taken = |name: &str| {
            self.symbols.get(python, name).is_some() || names.iter().any(|own| *own == name)
        };
        if let Some(generator) = self.field.choose(python, &is_taken)? {
            self.symbols.generator = Some(generator.into());
        }
        Ok(())
    }

    fn require_modulus(&mut self, digits: String) -> PyResult<()> {
        match self.modulus.get_or_insert_with(|| digits.clone()) {
            known if *known == digits => Ok(()),
            known => Err(invalid(format!("the characteristics {known} and {digits} differ"))),
        }
    }

    fn declare(&mut self, names: &[String]) {
        if !self.declared.iter().any(|known| known == names) {
            self.declared.push(names.to_vec());
        }
    }

    /// Reads a string of names, a variable, or an iterable of these.
    pub fn names(&mut self, object: &Bound<PyAny>) -> PyResult<Vec<String>> {
        let items = self.items(object)?;
        let names = items.iter().map(|item| {
            let text = item.text();
            variable_list(&text)
                .map_err(|error| invalid(format!("in the variables `{text}`, at {error}")))
        });
        Ok(names.collect::<PyResult<Vec<_>>>()?.concat())
    }

    pub fn name(&mut self, object: &Bound<PyAny>) -> PyResult<String> {
        let names = <[_; 1]>::try_from(self.names(object)?);
        names
            .map(|[name]| name)
            .map_err(|names| invalid(format!("expected one variable, found {}", names.len())))
    }

    /// `None` for anything but a string, a number or one polynomial.
    pub fn item(&mut self, object: &Bound<PyAny>) -> PyResult<Option<Item>> {
        let python = object.py();
        if let Ok(text) = object.cast::<PyString>() {
            self.field.avoid(text.to_str()?);
            return Ok(Some(Item::Text(text.to_str()?.to_owned())));
        } else if let Ok(poly) = object.cast::<Poly>() {
            let Poly { polynomial, symbols } = poly.get();
            self.symbols.join(python, symbols)?;
            self.declare(polynomial.ring().variables());
            polynomial
                .ring()
                .modulus()
                .map_or(Ok(()), |prime| self.require_modulus(prime.to_string()))?;
            match (polynomial.ring().extension(), &symbols.generator) {
                (Some(_), Some(number)) => {
                    return Ok(Some(Item::Expression(
                        self.field.spelled(polynomial, number.bind(python)),
                    )));
                }
                (Some(minimal), None) => self.field.require(minimal.to_string()),
                (None, _) => {}
            }
            return Ok(Some(Item::Polynomial(polynomial.clone())));
        } else if object.is_instance_of::<PyList>() {
            return Ok(None);
        } else if self.is_model && object.is_instance_of::<pyo3::types::PyBool>() {
            return Err(invalid(format!(
                "`{object}` is no equation; for `==` and `!=`, write SymPy's Eq and Ne"
            )));
        }
        let is_dense = is(object, intern!(python, "is_Poly"))?;
        if is_dense || object.is_instance_of::<PyDict>() && object.hasattr("ring")? {
            return self.sympy_polynomial(object).map(Some);
        } else if !object.hasattr(intern!(python, "is_Add"))? {
            return Ok(number::text(object)?.map(Item::Constant));
        } else if object.hasattr(intern!(python, "__len__"))? {
            return Ok(None);
        }
        let mut writer = Writer::new(&mut self.symbols, &mut self.field.numbers);
        writer.is_model = self.is_model;
        writer.write(object, 0)?;
        Ok(Some(Item::Expression(writer.text)))
    }

    fn sympy_polynomial(&mut self, object: &Bound<PyAny>) -> PyResult<Item> {
        let parts = object.py().import("eliminant._sympy")?.call_method1("parts", (object,))?;
        let (symbols, modulus, terms): (Vec<Bound<PyAny>>, Bound<PyAny>, Bound<PyAny>) =
            parts.extract()?;
        let names =
            symbols.iter().map(|symbol| self.symbols.name(symbol)).collect::<PyResult<Vec<_>>>()?;
        self.declare(&names);
        if modulus.is_truthy()? {
            self.set_modulus(&modulus)?;
        }
        let mut writer = Writer::new(&mut self.symbols, &mut self.field.numbers);
        writer.terms(&names, &terms)?;
        Ok(Item::Expression(writer.text))
    }

    /// Reads what [`Self::item`] does, or an iterable of that.
    pub fn items(&mut self, object: &Bound<PyAny>) -> PyResult<Vec<Item>> {
        if let Some(item) = self.item(object)? {
            return Ok(vec![item]);
        }
        // The elements of SymPy's bases know their modulus only as `polys`.
        let list =
            object.getattr_opt(intern!(object.py(), "polys"))?.unwrap_or_else(|| object.clone());
        let is_other = list.is_instance_of::<PyBytes>()
            || list.is_instance_of::<PyByteArray>()
            || list.is_instance_of::<PyDict>();
        let all = list
            .try_iter()
            .ok()
            .filter(|_| !is_other)
            .ok_or_else(|| expected("polynomials", object))?;
        all.map(|element| self.one(&element?)).collect()
    }

    pub fn one(&mut self, object: &Bound<PyAny>) -> PyResult<Item> {
        self.item(object)?
            .ok_or_else(|| expected("a string, a number, a Poly or a SymPy expression", object))
    }

    /// Keeps the warnings about those of `items` that the user wrote as text.
    pub fn note<'a>(
        &self,
        items: impl Iterator<Item = &'a Item> + Clone,
        warnings: impl Iterator<Item = &'a Warning>,
    ) {
        let is_own =
            |warning: &&Warning| matches!(items.clone().nth(warning.text()), Some(Item::Text(_)));
        let message = |warning: &Warning| {
            format!(
                "input {}, {warning}\n  {}",
                warning.text() + 1,
                warning.excerpt().replace('\n', "\n  ")
            )
        };
        self.warnings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extend(warnings.filter(is_own).map(message));
    }

    pub fn reader(&self) -> Reader {
        let reader = self.variables.iter().fold(Reader::new(), Reader::variables);
        self.field
            .minimal()
            .into_iter()
            .fold(self.modulus.iter().fold(reader, Reader::modulus), Reader::extension)
    }

    /// Texts that bring in the declared variables. A list in natural order leaves room for others.
    pub fn declarations(&self) -> impl Iterator<Item = String> {
        let is_natural = |names: &Vec<String>| {
            names.is_sorted_by(|left, right| natural_order(left, right).is_lt())
        };
        let all_natural = self.declared.iter().all(is_natural);
        self.declared.iter().filter(|names| self.variables.is_none() && !names.is_empty()).map(
            move |names| match all_natural {
                true => names.join("+"),
                false => format!("# vars: {}\n0", names.join(",")),
            },
        )
    }

    /// The ring of the first `Poly`, if nothing asks for another.
    fn known_ring<'a>(&self, mut items: impl Iterator<Item = &'a Item> + Clone) -> Option<Ring> {
        let ring = items.clone().find_map(|item| {
            if let Item::Polynomial(first) = item { Some(first.ring()) } else { None }
        })?;
        let agrees = self
            .variables
            .as_ref()
            .map_or(self.declared.len() == 1, |names| names == ring.variables())
            && self.modulus == ring.modulus().as_ref().map(Number::to_string)
            && self.field.minimal() == ring.extension().map(Polynomial::to_string).as_ref();
        (agrees && !items.any(|item| matches!(item, Item::Text(_) | Item::Expression(_))))
            .then(|| ring.clone())
    }

    /// A system for each list, all in one ring.
    pub fn systems<const COUNT: usize>(
        &self,
        lists: [&[Item]; COUNT],
        context: &Context,
    ) -> Result<[System; COUNT], Error> {
        self.field.agree(self.modulus.as_deref(), context)?;
        let items = lists.iter().copied().flatten();
        let (ring, read) = match self.known_ring(items.clone()) {
            Some(ring) => (ring, Vec::new()),
            None => {
                // A last text gives the ring even if there is no item.
                let declarations: Vec<_> = self.declarations().collect();
                let own = items.map(|item| match item {
                    Item::Text(text) => Cow::from(text),
                    Item::Expression(text) => self.field.resolved(text),
                    _ => "0".into(),
                });
                let own: Vec<_> = own.collect();
                let mut texts: Vec<&str> = own.iter().map(|text| &**text).collect();
                texts.extend(declarations.iter().map(String::as_str));
                texts.extend(texts.is_empty().then_some("0"));
                let read = self.reader().read_together(&texts, context)?;
                self.note(lists.iter().copied().flatten(), read.iter().flat_map(System::warnings));
                (read[0].ring().clone(), read)
            }
        };
        let (mut systems, mut read) = (Vec::new(), read.iter());
        for list in lists {
            let mut polynomials = Vec::new();
            for item in list {
                match (item, read.next()) {
                    (Item::Text(_) | Item::Expression(_), Some(system)) => {
                        polynomials.extend_from_slice(system.polynomials())
                    }
                    (Item::Polynomial(own), _) if *own.ring() == ring => {
                        polynomials.push(own.clone())
                    }
                    _ => polynomials.push(ring.polynomial(&item.text(), context)?),
                }
            }
            systems.push(System::new(&ring, polynomials)?);
        }
        Ok(systems.try_into().expect("there is one for each list"))
    }

    pub fn system(&self, items: &[Item], context: &Context) -> Result<System, Error> {
        self.systems([items], context).map(|[system]| system)
    }

    /// The model of all items, with an objective if one is given.
    pub fn model(
        &self,
        items: &[Item],
        objective: Option<&Item>,
        context: &Context,
    ) -> Result<Model, Error> {
        match objective.is_none().then(|| self.system(items, context)) {
            None | Some(Err(Error::Read { .. })) => {}
            Some(plain) => return plain.map(Model::from),
        }
        let text = |item: &Item| match item {
            Item::Expression(text) => self.field.resolved(text).into_owned(),
            other => other.text(),
        };
        let declared = self
            .declarations()
            .map(|own| if own.starts_with('#') { own } else { format!("0*({own})") });
        let texts = Vec::from_iter(items.iter().map(text).chain(declared));
        let model = self.reader().read_model(
            &Vec::from_iter(texts.iter().map(String::as_str)),
            objective.map(text).as_deref(),
            context,
        )?;
        self.note(items.iter(), model.warnings().iter());
        Ok(model)
    }

    /// One polynomial for each item, all in one ring.
    pub fn polynomials<const COUNT: usize>(
        &self,
        items: &[Item; COUNT],
        context: &Context,
    ) -> Result<[Polynomial; COUNT], Error> {
        let systems = self.systems(items.each_ref().map(std::slice::from_ref), context)?;
        systems.iter().try_for_each(|system| only(system.polynomials()).map(drop))?;
        Ok(systems.map(|system| system.polynomials()[0].clone()))
    }
}

pub fn only<T>(polynomials: &[T]) -> Result<&T, Error> {
    match polynomials {
        [polynomial] => Ok(polynomial),
        _ => Err(Error::Invalid(format!("expected one polynomial, found {}", polynomials.len()))),
    }
}
