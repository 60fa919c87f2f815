//! Polynomials that know their ring, and lists of them.

use std::any::Any;
use std::fmt;
use std::hash::Hash;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;
use std::sync::Arc;

use eliminant_arith::{Integer, Integers, PrimeField, Rational, Rationals, by_field};
use eliminant_poly::{Change, Layout, Polynomial as Sparse, Printer};

use crate::values::extension::by_extension;
use crate::{Context, Error, Number, Order, Reader, Ring, Stop, Warning};

/// A type of coefficient that a polynomial can have.
pub(crate) trait Stored: Any + Clone + Hash + Send + Sync {}

impl<C: Any + Clone + Hash + Send + Sync> Stored for C {}

/// Terms whose coefficients are elements of the ring's field. Over Q they may also be integers,
/// which take less room.
pub(crate) trait Terms: Any + Send + Sync {
    fn bind(&self, context: &Context) -> Context;
    fn layout_and_words(&self) -> (&Arc<Layout>, &[u64]);
    fn changed(&self, layout: &Arc<Layout>, change: Change) -> Result<Arc<dyn Terms>, Stop>;
}

impl<C: Stored> Terms for Sparse<C> {
    fn bind(&self, context: &Context) -> Context {
        context.bound_to(&self.fingerprint())
    }

    fn layout_and_words(&self) -> (&Arc<Layout>, &[u64]) {
        (self.layout(), self.words())
    }

    fn changed(&self, layout: &Arc<Layout>, change: Change) -> Result<Arc<dyn Terms>, Stop> {
        Ok(Arc::new(self.rearranged(layout, change)?))
    }
}

/// A polynomial. It displays as `3*x^2*y-1/2`, with its terms in the order of the computation
/// that made it; residues are the least non-negative ones. With `{:#}`, fractions whose
/// decimals end are written so. Cloning is cheap.
#[derive(Clone)]
pub struct Polynomial {
    pub(crate) ring: Ring,
    pub(crate) terms: Arc<dyn Terms>,
}

impl Polynomial {
    /// The ring.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of [`Self::terms`].
    pub fn term_count(&self) -> usize {
        self.flat().len()
    }

    /// The number of monomials in the variables.
    pub(crate) fn len(&self) -> usize {
        let (layout, words) = self.terms.layout_and_words();
        words.len() / layout.words()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// The coefficient and the exponents of each term, from the leading one down. Over an extension
    /// there is one more exponent at the end, that of the generator.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Number, Vec<u32>)> {
        let flat = self.flat();
        (0..flat.len()).map(move |index| flat.term(index))
    }

    fn term(&self, index: usize) -> (Number, Vec<u32>) {
        let coefficient = by_field!(
            self.ring.ground(),
            match self.stored::<Integer>() {
                Some(terms) => Rational::from(&terms.coefficients()[index]),
                None => self.sparse::<Rational>().coefficients()[index].clone(),
            },
            |field| field.representative(&self.sparse().coefficients()[index]).into()
        );
        let (layout, words) = self.terms.layout_and_words();
        (Number(coefficient), layout.exponents(&words[index * layout.words()..][..layout.words()]))
    }

    /// The terms, if they are of this type.
    pub(crate) fn stored<C: Any>(&self) -> Option<&Sparse<C>> {
        (&*self.terms as &dyn Any).downcast_ref()
    }

    /// The terms, which the caller knows to be of this type.
    pub(crate) fn sparse<C: Any>(&self) -> &Sparse<C> {
        self.stored().expect("the coefficients are those of the ring")
    }

    /// The terms of a polynomial over Q.
    pub(crate) fn rational(&self) -> Sparse<Rational> {
        self.stored().map_or_else(|| self.sparse().clone(), Sparse::<Integer>::to_rational)
    }

    /// A multiple over Z of a polynomial over Q, or the residues of one modulo a prime.
    pub(crate) fn integral(&self) -> Sparse<Integer> {
        by_field!(
            self.ring.ground(),
            self.stored()
                .cloned()
                .unwrap_or_else(|| self.sparse::<Rational>().clear_denominators().0),
            |field| self.sparse().map(|value| field.representative(value).into())
        )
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
        Ok(Self { ring: ring.clone(), terms: self.terms.changed(&layout, &change)? })
    }

    /// Appends the text of some of the terms.
    pub(crate) fn write(&self, printer: &mut Printer, range: Range<usize>, out: &mut Vec<u8>) {
        if let Some(extension) = self.ring.adjoined() {
            return by_extension!(extension, |field| printer.write(
                field,
                self.sparse(),
                range,
                out
            ));
        }
        by_field!(
            self.ring.ground(),
            match self.stored() {
                Some(terms) => printer.write(&Integers, terms, range, out),
                None => printer.write(&Rationals, self.sparse(), range, out),
            },
            |field| printer.write(field, self.sparse(), range, out)
        );
    }
}

// The terms never change, so a panic cannot leave them half made.
impl UnwindSafe for Polynomial {}
impl RefUnwindSafe for Polynomial {}

impl fmt::Display for Polynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if formatter.alternate() && !self.is_zero() && self.ring.extension().is_none() {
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
        self.write(&mut Printer::new(self.ring.variables()), 0..self.len(), &mut text);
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
    let ring = input.peek().map(|first| &first.ring);
    let start = context.bound_to(&ring.map(Ring::characteristic));
    input
        .chain(ring.and_then(Ring::extension))
        .fold(start, |context, polynomial| polynomial.terms.bind(&context))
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
