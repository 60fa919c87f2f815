//! Polynomial rings.

use std::sync::Arc;

use eliminant_arith::{Coefficients, Integer, Natural, Rational, Rationals, by_field};
use eliminant_poly::read::{Source, write_header};
use eliminant_poly::{Layout, Order};

use crate::values::extension::{Extension, by_extension};
use crate::values::polynomial::Stored;
use crate::{Context, Error, Number, Polynomial, ReadError};

#[derive(Debug)]
struct Parts {
    variables: Vec<String>,
    characteristic: Natural,
    ground: Coefficients,
    extension: Option<Arc<Extension>>,
    layout: Arc<Layout>,
}

/// Variables, the first being the greatest, over Q, a prime field or an extension of one. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Parts>);

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        self.0.variables == other.0.variables
            && self.0.characteristic == other.0.characteristic
            && self.extension() == other.extension()
    }
}

impl Eq for Ring {}

impl Ring {
    /// The characteristic is 0 or a prime.
    pub(crate) fn new(variables: Vec<String>, characteristic: Natural) -> Self {
        Self::extended(variables, characteristic, None)
    }

    pub(crate) fn extended(
        variables: Vec<String>,
        characteristic: Natural,
        extension: Option<Arc<Extension>>,
    ) -> Self {
        let (ground, layout) =
            (Coefficients::new(&characteristic), Layout::new(variables.len(), &Order::GREVLEX));
        Self(Arc::new(Parts { variables, characteristic, ground, extension, layout }))
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The characteristic, or `None` if it is zero.
    pub fn modulus(&self) -> Option<Number> {
        (self.0.characteristic != 0u32).then(|| Number((&self.0.characteristic).into()))
    }

    /// The minimal polynomial of the generator, if the field is an extension. The one variable of its
    /// own ring is the generator.
    pub fn extension(&self) -> Option<&Polynomial> {
        self.adjoined().map(|extension| &extension.minimal)
    }

    /// Comment lines that make a [`crate::Reader`] read what follows them in this ring.
    pub fn header(&self) -> String {
        write_header(
            self.variables(),
            &self.0.characteristic,
            self.extension().map(ToString::to_string),
        )
    }

    /// Reads one polynomial of this ring.
    pub fn polynomial(&self, text: &str, context: &Context) -> Result<Polynomial, Error> {
        let read = self.read(&Source::plain(text), context);
        match <[_; 1]>::try_from(read.map_err(|error| Error::Read { text: 0, error })?) {
            Ok([polynomial]) => Ok(polynomial),
            Err(list) => {
                Err(Error::Invalid(format!("expected one polynomial, found {}", list.len())))
            }
        }
    }

    pub(crate) fn read(
        &self,
        source: &Source,
        context: &Context,
    ) -> Result<Vec<Polynomial>, ReadError> {
        let (names, layout) = (self.variables(), &self.0.layout);
        if let Some(extension) = self.adjoined() {
            return by_extension!(extension, |field| source
                .polynomials(field, names, layout, context)
                .map(|list| self.wrap_all(list)));
        }
        let wrap = |terms: eliminant_poly::Polynomial<Rational>| match terms.into_integral() {
            Ok(whole) => self.wrap(whole),
            Err(terms) => self.wrap(terms),
        };
        Ok(by_field!(
            self.ground(),
            source.polynomials(&Rationals, names, layout, context)?.into_iter().map(wrap).collect(),
            |field| self.wrap_all(source.polynomials(field, names, layout, context)?)
        ))
    }

    pub(crate) fn index_of(&self, variable: &str) -> Result<usize, Error> {
        let names = self.variables();
        if self.adjoined().is_some_and(|extension| extension.generator() == variable) {
            return Err(Error::Invalid(format!(
                "`{variable}` is the generator of the extension, and no variable"
            )));
        }
        let missing = || {
            Error::Invalid(format!(
                "`{variable}` is not among the variables, which are: {}",
                names.join(", ")
            ))
        };
        names.iter().position(|name| name == variable).ok_or_else(missing)
    }

    /// The ring in some of the variables.
    pub(crate) fn with_variables(&self, variables: impl IntoIterator<Item = usize>) -> Self {
        let names = variables.into_iter().map(|variable| self.variables()[variable].clone());
        Self::extended(names.collect(), self.0.characteristic.clone(), self.0.extension.clone())
    }

    /// The ring over the same field in other variables.
    pub(crate) fn renamed(&self, names: Vec<String>) -> Self {
        Self::new(names, self.0.characteristic.clone())
    }

    /// The letter, with a number if need be, as a name that this ring lacks.
    fn new_name(&self, letter: char) -> String {
        self.new_names(letter, 1).remove(0)
    }

    /// So many names that this ring lacks. Several are numbered from one.
    pub(crate) fn new_names(&self, letter: char, count: usize) -> Vec<String> {
        let numbered = (usize::from(count > 1)..).map(|index| format!("{letter}{index}"));
        let names = (count == 1).then(|| letter.to_string()).into_iter().chain(numbered);
        names.filter(|name| !self.variables().contains(name)).take(count).collect()
    }

    /// This ring with one more variable, for an algebraic number.
    pub(crate) fn with_generator(&self) -> Self {
        Self::new([self.variables(), &[self.new_name('a')]].concat(), self.0.characteristic.clone())
    }

    /// A polynomial over Z in this ring, which is no extension.
    pub(crate) fn image_of(&self, terms: eliminant_poly::Polynomial<Integer>) -> Polynomial {
        by_field!(self.ground(), self.wrap(terms), |field| self
            .wrap(terms.image(field).without_zeros(field)))
    }

    pub(crate) fn characteristic(&self) -> &Natural {
        &self.0.characteristic
    }

    pub(crate) fn layout(&self) -> &Arc<Layout> {
        &self.0.layout
    }

    /// The field, or the one below it if it is an extension.
    pub(crate) fn ground(&self) -> &Coefficients {
        &self.0.ground
    }

    pub(crate) fn adjoined(&self) -> Option<&Extension> {
        self.0.extension.as_deref()
    }

    /// The field, for a job that does not work over extensions.
    pub(crate) fn coefficients(&self) -> Result<&Coefficients, Error> {
        self.extension().map_or(Ok(self.ground()), |minimal| {
            Err(crate::values::extension::unsupported(minimal))
        })
    }

    pub(crate) fn wrap<C: Stored>(&self, terms: eliminant_poly::Polynomial<C>) -> Polynomial {
        Polynomial { ring: self.clone(), terms: Arc::new(terms) }
    }

    pub(crate) fn wrap_all<C: Stored>(
        &self,
        list: Vec<eliminant_poly::Polynomial<C>>,
    ) -> Vec<Polynomial> {
        list.into_iter().map(|terms| self.wrap(terms)).collect()
    }
}
