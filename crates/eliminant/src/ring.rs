//! Polynomial rings, and the dispatch from a field chosen at run time to generic code.

use std::sync::Arc;

use eliminant_arith::{BigField, Integer, Natural, Rational, SmallField, WordField};
use eliminant_poly::read::{Source, write_header};
use eliminant_poly::{Layout, Order};

use crate::polynomial::Stored;
use crate::{Context, Error, Number, Polynomial, ReadError};

/// The coefficients of a ring.
#[derive(Debug)]
pub(crate) enum Domain {
    Rational,
    Small(SmallField),
    Word(WordField),
    Big(BigField),
}

/// Evaluates the first body over Q, or the second with `$field` bound to the prime field.
macro_rules! by_domain {
    ($ring:expr, $rational:expr, $field:ident => $modular:expr) => {
        match $ring.domain() {
            $crate::ring::Domain::Rational => $rational,
            $crate::ring::Domain::Small($field) => $modular,
            $crate::ring::Domain::Word($field) => $modular,
            $crate::ring::Domain::Big($field) => $modular,
        }
    };
}
pub(crate) use by_domain;

#[derive(Debug)]
struct Parts {
    variables: Vec<String>,
    characteristic: Natural,
    domain: Domain,
    layout: Arc<Layout>,
}

/// Variables, the first being the greatest, over Q or a prime field. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Ring(Arc<Parts>);

impl PartialEq for Ring {
    fn eq(&self, other: &Self) -> bool {
        self.0.variables == other.0.variables && self.0.characteristic == other.0.characteristic
    }
}

impl Eq for Ring {}

impl Ring {
    /// The characteristic is 0 or a prime.
    pub(crate) fn new(variables: Vec<String>, characteristic: Natural) -> Self {
        let domain = match u64::try_from(&characteristic) {
            Ok(0) => Domain::Rational,
            Ok(prime) if prime < 1 << 31 => Domain::Small(SmallField::new(prime as u32)),
            Ok(prime) if prime < 1 << 63 => Domain::Word(WordField::new(prime)),
            _ => Domain::Big(BigField::new(characteristic.clone())),
        };
        let layout = Layout::new(variables.len(), &Order::GREVLEX);
        Self(Arc::new(Parts { variables, characteristic, domain, layout }))
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.0.variables
    }

    /// The prime, or `None` over Q.
    pub fn modulus(&self) -> Option<Number> {
        (self.0.characteristic != 0u32).then(|| Number((&self.0.characteristic).into()))
    }

    /// Comment lines that make a [`crate::Reader`] read what follows them in this ring.
    pub fn header(&self) -> String {
        write_header(self.variables(), &self.0.characteristic)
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
        Ok(by_domain!(
            self,
            {
                let list = source.polynomials(&eliminant_arith::Rationals, names, layout, context)?;
                let wrap = |terms: eliminant_poly::Polynomial<Rational>| match terms.into_integral() {
                    Ok(whole) => self.wrap(whole),
                    Err(terms) => self.wrap(terms),
                };
                list.into_iter().map(wrap).collect()
            },
            field => self.wrap_all(source.polynomials(field, names, layout, context)?)
        ))
    }

    pub(crate) fn index_of(&self, variable: &str) -> Result<usize, Error> {
        let names = self.variables();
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
        Self::new(names.collect(), self.0.characteristic.clone())
    }

    /// The letter, with a number if need be, as a name that this ring lacks.
    fn new_name(&self, letter: char) -> String {
        let mut names =
            [letter.to_string()].into_iter().chain((0..).map(|index| format!("{letter}{index}")));
        names
            .find(|name| !self.variables().contains(name))
            .expect("the variables are finitely many")
    }

    /// The ring in one variable that this one lacks.
    pub(crate) fn with_new_variable(&self) -> Self {
        Self::new(vec![self.new_name('t')], self.0.characteristic.clone())
    }

    /// This ring with one more variable, for an algebraic number.
    pub(crate) fn with_generator(&self) -> Self {
        Self::new([self.variables(), &[self.new_name('a')]].concat(), self.0.characteristic.clone())
    }

    pub(crate) fn image_of(&self, terms: eliminant_poly::Polynomial<Integer>) -> Polynomial {
        by_domain!(self, self.wrap(terms), field => self.wrap(terms.image(field).without_zeros(field)))
    }

    pub(crate) fn characteristic(&self) -> &Natural {
        &self.0.characteristic
    }

    pub(crate) fn layout(&self) -> &Arc<Layout> {
        &self.0.layout
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.0.domain
    }

    pub(crate) fn wrap<C: Stored>(&self, terms: eliminant_poly::Polynomial<C>) -> Polynomial {
        Polynomial { ring: self.clone(), terms: Arc::new(C::store(terms)) }
    }

    pub(crate) fn wrap_all<C: Stored>(
        &self,
        list: Vec<eliminant_poly::Polynomial<C>>,
    ) -> Vec<Polynomial> {
        list.into_iter().map(|terms| self.wrap(terms)).collect()
    }
}
