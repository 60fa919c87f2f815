//! Extension fields. A job over one either has its own algorithm, or works in the *flat* ring,
//! where the generator is the last variable.

use eliminant_algebraic::{flattened, gathered};
use eliminant_arith::big::traits::UnsignedAbs;
use eliminant_arith::{Adjoined, BigField, Integer, Rationals};
use eliminant_poly::Layout;

use crate::{BlockOrder, Error, Order, Polynomial, Ring, Stop, System};

/// Elements are dense in the generator, and a product takes the square of this.
const MOST_DEGREE: u32 = 1024;

#[derive(Debug)]
pub(crate) struct Extension {
    /// Primitive over Q, and monic modulo a prime.
    pub minimal: Polynomial,
    pub field: Field,
}

#[derive(Debug)]
pub(crate) enum Field {
    Number(Adjoined<Rationals>),
    Finite(Adjoined<BigField>),
}

/// Evaluates `$body` with `$field` bound to the field of an [`Extension`].
macro_rules! by_extension {
    ($extension:expr, |$field:ident| $body:expr) => {
        match &$extension.field {
            $crate::values::extension::Field::Number($field) => $body,
            $crate::values::extension::Field::Finite($field) => $body,
        }
    };
}
pub(crate) use by_extension;

impl Extension {
    /// Adjoins a root of the one polynomial of `given`, which must be irreducible. `factors` finds
    /// its factors, with their multiplicities.
    pub fn new(
        given: &System,
        factors: impl Fn(&Polynomial) -> Result<Vec<(Polynomial, u32)>, Error>,
    ) -> Result<Self, Error> {
        let ([polynomial], [name]) = (given.polynomials(), given.ring().variables()) else {
            return Err(Error::Invalid(
                "an extension is one polynomial in one name, such as a^2 - 2".to_owned(),
            ));
        };
        let degree = polynomial.terms().next().map_or(0, |(_, exponents)| exponents[0]);
        if degree > MOST_DEGREE {
            return Err(Stop::Size(format!(
                "an extension of degree {degree} passes the limit of {MOST_DEGREE}"
            ))
            .into());
        }
        let place =
            given.ring().modulus().map_or("over Q".to_owned(), |prime| format!("modulo {prime}"));
        let minimal = match &factors(polynomial)?[..] {
            [(only, 1)] => only.clone(),
            [] => {
                return Err(Error::Invalid(format!(
                    "the extension is constant {place}, and has no root to adjoin"
                )));
            }
            [(factor, _), ..] => {
                return Err(Error::Invalid(format!(
                    "the extension {polynomial} is reducible {place}: it has the factor {factor}"
                )));
            }
        };
        let (whole, prime) = (minimal.integral(), given.ring().characteristic());
        let field = match *prime == 0u32 {
            true => Field::Number(Adjoined::new(Rationals, &whole.to_rational().to_dense(0), name)),
            false => {
                let values = whole.map(|value| value.unsigned_abs()).to_dense(0);
                Field::Finite(Adjoined::new(BigField::new(prime.clone()), &values, name))
            }
        };
        Ok(Self { minimal, field })
    }

    pub fn generator(&self) -> &String {
        &self.minimal.ring().variables()[0]
    }

    pub fn degree(&self) -> usize {
        by_extension!(self, |field| field.degree())
    }
}

pub(crate) fn unsupported(minimal: impl std::fmt::Display) -> Error {
    Error::Invalid(format!(
        "this does not work over an extension; make the generator a variable, and {minimal} one more equation"
    ))
}

impl Ring {
    pub(crate) fn flat(&self) -> Self {
        let names = self.variables().iter().chain(self.adjoined().map(Extension::generator));
        Self::new(names.cloned().collect(), self.characteristic().clone())
    }

    /// The order of the flat ring that ranks monomials in the variables as `order` does.
    pub(crate) fn flat_order(&self, order: &Order) -> Order {
        Order::blocks(order.sized_blocks(self.variables().len()), BlockOrder::Lex)
    }

    /// The polynomial of this ring, in `order`, that one of its flat ring stands for.
    pub(crate) fn gathered(&self, flat: &Polynomial, order: &Order) -> Result<Polynomial, Stop> {
        let Some(extension) = self.adjoined() else { return flat.in_order(order) };
        let (flat, layout) =
            (flat.in_order(&self.flat_order(order))?, &Layout::new(self.variables().len(), order));
        Ok(match &extension.field {
            Field::Number(field) => self.wrap(gathered(field, &flat.rational(), layout)?),
            Field::Finite(field) => {
                self.wrap(gathered(field, &flat.integral().image(field.ground()), layout)?)
            }
        })
    }
}

impl Polynomial {
    pub(crate) fn flat(&self) -> Self {
        let Some(extension) = self.ring.adjoined() else { return self.clone() };
        let (ring, fits) = (self.ring.flat(), "the generator has a block of its own");
        match &extension.field {
            Field::Number(_) => ring.wrap(flattened(&Rationals, self.sparse()).expect(fits)),
            Field::Finite(field) => ring.image_of(
                flattened(field.ground(), self.sparse())
                    .expect(fits)
                    .into_map(|value| Integer::from(value)),
            ),
        }
    }
}

/// Flat polynomials with the same ideal: those given, and last the minimal polynomial.
pub(crate) fn flat_system(ring: &Ring, polynomials: &[Polynomial]) -> Result<System, Error> {
    let flat = ring.flat();
    let minimal = ring.extension().map(|minimal| minimal.embedded(&flat, &Order::GREVLEX));
    System::new(&flat, polynomials.iter().map(Polynomial::flat).chain(minimal.transpose()?))
}
