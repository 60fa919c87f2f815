//! Polynomials that know their ring, and lists of them.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use eliminant_arith::{Integer, Integers, Natural, PrimeField, Rational, Rationals};
use eliminant_poly::{Layout, Polynomial as Sparse, Printer};

use crate::ring::by_domain;
use crate::{Context, Error, Number, Order, Reader, Ring, Stop, Warning};

/// A type of coefficient that [`Terms`] can hold.
pub(crate) trait Stored: Clone {
    fn store(terms: Sparse<Self>) -> Terms;
    fn stored(terms: &Terms) -> Option<&Sparse<Self>>;
}

macro_rules! terms {
    ($($variant:ident($coefficient:ty)),*) => {
        /// Over Q, results with whole coefficients stay integers, which take less room.
        #[derive(Debug)]
        pub(crate) enum Terms {
            $($variant(Sparse<$coefficient>)),*
        }

        impl Terms {
            fn bind(&self, context: &Context) -> Context {
                match self {
                    $(Self::$variant(terms) => context.bound_to(&terms.fingerprint())),*
                }
            }

            fn layout_and_words(&self) -> (&Arc<Layout>, &[u64]) {
                match self {
                    $(Self::$variant(terms) => (terms.layout(), terms.words())),*
                }
            }
        }

        $(impl Stored for $coefficient {
            fn store(terms: Sparse<Self>) -> Terms {
                Terms::$variant(terms)
            }

            fn stored(terms: &Terms) -> Option<&Sparse<Self>> {
                if let Terms::$variant(terms) = terms { Some(terms) } else { None }
            }
        })*
    };
}

terms!(Integer(Integer), Rational(Rational), Small(i32), Word(u64), Big(Natural));

/// A polynomial. It displays as `3*x^2*y-1/2`, with its terms in the order of the computation
/// that made it; residues are the least non-negative ones. With `{:#}`, fractions whose
/// decimals end are written so. Cloning is cheap.
#[derive(Clone)]
pub struct Polynomial {
    pub(crate) ring: Ring,
    pub(crate) terms: Arc<Terms>,
}

impl Polynomial {
    /// The ring.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of terms.
    pub fn term_count(&self) -> usize {
        let (layout, words) = self.terms.layout_and_words();
        words.len() / layout.words()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    /// The coefficient and the exponents of each term, from the leading one down.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Number, Vec<u32>)> {
        let (layout, words) = self.terms.layout_and_words();
        words.chunks_exact(layout.words()).enumerate().map(|(term, monomial)| {
            let coefficient = by_domain!(
                self.ring,
                match &*self.terms {
                    Terms::Integer(terms) => Rational::from(&terms.coefficients()[term]),
                    _ => self.sparse::<Rational>().coefficients()[term].clone(),
                },
                field => field.representative(&self.sparse().coefficients()[term]).into()
            );
            (Number(coefficient), layout.exponents(monomial))
        })
    }

    /// The terms, which the caller knows to be of this type.
    pub(crate) fn sparse<C: Stored>(&self) -> &Sparse<C> {
        C::stored(&self.terms).expect("the coefficients are those of the ring")
    }

    /// The terms of a polynomial over Q.
    pub(crate) fn rational(&self) -> Sparse<Rational> {
        match &*self.terms {
            Terms::Integer(terms) => terms.to_rational(),
            _ => self.sparse().clone(),
        }
    }

    /// A multiple over Z of a polynomial over Q.
    pub(crate) fn integral(&self) -> Sparse<Integer> {
        match &*self.terms {
            Terms::Integer(terms) => terms.clone(),
            _ => self.sparse::<Rational>().clear_denominators().0,
        }
    }

    /// The order of the terms.
    pub(crate) fn order(&self) -> &Order {
        self.terms.layout_and_words().0.order()
    }

    /// The same polynomial with its terms in `order`.
    pub(crate) fn in_order(&self, order: &Order) -> Result<Self, Stop> {
        if self.order() == order {
            return Ok(self.clone());
        }
        self.rearranged(&self.ring, order, |old, new| new.copy_from_slice(old))
    }

    /// The same polynomial in a ring that has all its variables.
    pub(crate) fn embedded(&self, ring: &Ring, order: &Order) -> Result<Self, Error> {
        let places = self
            .ring
            .variables()
            .iter()
            .map(|name| ring.index_of(name))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(self.rearranged(ring, order, |old, new| {
            places.iter().zip(old).for_each(|(&place, &old)| new[place] = old)
        })?)
    }

    fn rearranged(
        &self,
        ring: &Ring,
        order: &Order,
        change: impl Fn(&[u32], &mut [u32]),
    ) -> Result<Self, Stop> {
        let layout = Layout::new(ring.variables().len(), order);
        Ok(match &*self.terms {
            Terms::Integer(terms) => ring.wrap(terms.rearranged(&layout, change)?),
            Terms::Rational(terms) => ring.wrap(terms.rearranged(&layout, change)?),
            Terms::Small(terms) => ring.wrap(terms.rearranged(&layout, change)?),
            Terms::Word(terms) => ring.wrap(terms.rearranged(&layout, change)?),
            Terms::Big(terms) => ring.wrap(terms.rearranged(&layout, change)?),
        })
    }

    /// Appends the text of some of the terms.
    pub(crate) fn write(&self, printer: &mut Printer, range: Range<usize>, out: &mut Vec<u8>) {
        by_domain!(
            self.ring,
            match &*self.terms {
                Terms::Integer(terms) => printer.write(&Integers, terms, range, out),
                _ => printer.write(&Rationals, self.sparse(), range, out),
            },
            field => printer.write(field, self.sparse(), range, out)
        );
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if formatter.alternate() && !self.is_zero() {
            let term = |(value, exponents): (Number, Vec<u32>)| match (
                format!("{value:#}"),
                monomial_text(self.ring.variables(), &exponents),
            ) {
                (value, monomial) if monomial == "1" => value,
                (value, monomial) if value == "1" || value == "-1" => value.replace('1', &monomial),
                (value, monomial) => format!("{value}*{monomial}"),
            };
            return formatter
                .pad(&self.terms().map(term).collect::<Vec<_>>().join("+").replace("+-", "-"));
        }
        let mut text = Vec::new();
        self.write(&mut Printer::new(self.ring.variables()), 0..self.term_count(), &mut text);
        formatter.pad(std::str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Polynomial({self})")
    }
}

impl PartialEq for Polynomial {
    /// Equal polynomials of the same ring are equal, whatever the order of their terms.
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring
            && other.in_order(self.order()).is_ok_and(|other| self.terms().eq(other.terms()))
    }
}

impl Eq for Polynomial {}

/// A list of polynomials in one ring. Parsing a string uses [`Reader::new`].
#[derive(Clone, Debug)]
pub struct System {
    ring: Ring,
    polynomials: Vec<Polynomial>,
    pub(crate) warnings: Vec<Warning>,
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        (&self.ring, &self.polynomials) == (&other.ring, &other.polynomials)
    }
}

impl Eq for System {}

impl System {
    /// The system of these polynomials, which must all belong to `ring`.
    pub fn new(
        ring: &Ring,
        polynomials: impl IntoIterator<Item = Polynomial>,
    ) -> Result<Self, Error> {
        let polynomials: Vec<Polynomial> = polynomials.into_iter().collect();
        polynomials.iter().try_for_each(|polynomial| require_ring(ring, polynomial))?;
        Ok(Self { ring: ring.clone(), polynomials, warnings: Vec::new() })
    }

    /// Where its text was probably not read as it was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The ring.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The polynomials, as they were given.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new().read(text, &Context::new())
    }
}

/// The context for work on these polynomials, whose random choices depend on them all.
pub(crate) fn bound<'a>(
    context: &Context,
    input: impl IntoIterator<Item = &'a Polynomial>,
) -> Context {
    let mut input = input.into_iter().peekable();
    let start = context.bound_to(&input.peek().map(|first| first.ring.characteristic()));
    input.fold(start, |context, polynomial| polynomial.terms.bind(&context))
}

pub(crate) fn require_ring(ring: &Ring, polynomial: &Polynomial) -> Result<(), Error> {
    if polynomial.ring == *ring {
        return Ok(());
    }
    Err(Error::Invalid("the polynomials have different variables or fields".to_owned()))
}

/// Copies of the terms of polynomials, in `order`.
pub(crate) fn sparse_in<C: Stored>(
    polynomials: &[Polynomial],
    order: &Order,
) -> Result<Vec<Sparse<C>>, Stop> {
    polynomials.iter().map(|polynomial| Ok(polynomial.in_order(order)?.sparse().clone())).collect()
}

pub(crate) fn monomial_text(names: &[String], exponents: &[u32]) -> String {
    let mut term = eliminant_poly::Builder::new(&Layout::new(names.len(), &Order::GREVLEX));
    term.push(exponents, Integer::from(1)).expect("the monomial is one of a polynomial");
    Printer::new(names).text(&Integers, &term.finish(&Integers))
}
