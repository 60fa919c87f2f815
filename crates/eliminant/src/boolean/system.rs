//! Boolean polynomials, and their bases.

use std::collections::BTreeMap;
use std::fmt;

use eliminant_arith::{Ring as _, SmallField};
use eliminant_boolean::binary;
use eliminant_boolean::sets::{MOST_ELEMENTS, Set, Sets, layout, variables_of};
use eliminant_poly::read::Source;
use eliminant_poly::{Polynomial as Sparse, Printer};

use crate::{BlockOrder, Context, Error, Method, Order, ReadError, Ring, Stop, Warning};

const UNIVERSE: &str = "# universe:";

/// A polynomial with x² = x, whose coefficients are subsets of the numbers from 1 to the universe. It
/// displays as `{1,3}*x*y+x+{2}`, where no set means all.
#[derive(Clone, Debug, PartialEq)]
pub struct BooleanPolynomial {
    ring: Ring,
    sets: Sets,
    pub(super) terms: Sparse<Set>,
}

impl BooleanPolynomial {
    /// The elements of the coefficient and the indices of the variables, for each term from the leading one down.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Vec<u32>, Vec<u32>)> {
        self.terms.terms().map(|(monomial, &set)| {
            (self.sets.elements(set).collect(), variables_of(self.terms.layout(), monomial))
        })
    }
}

impl fmt::Display for BooleanPolynomial {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&Printer::new(self.ring.variables()).text(&self.sets, &self.terms))
    }
}

/// A list of Boolean polynomials in the same variables and universe. See [`crate::Reader::read_boolean`].
#[derive(Clone, Debug)]
pub struct BooleanSystem {
    ring: Ring,
    pub(super) sets: Sets,
    polynomials: Vec<BooleanPolynomial>,
    warnings: Vec<Warning>,
}

impl PartialEq for BooleanSystem {
    fn eq(&self, other: &Self) -> bool {
        (&self.ring, self.sets, &self.polynomials) == (&other.ring, other.sets, &other.polynomials)
    }
}

/// The universe that a header gives.
fn declared(text: &str) -> Result<Option<u32>, ReadError> {
    let mut universe = None;
    for (offset, _) in text.match_indices(UNIVERSE) {
        let value = text[offset + UNIVERSE.len()..]
            .split(['\n', '\r', '#'])
            .next()
            .and_then(|digits| digits.trim().parse().ok());
        universe = Some(
            value.filter(|&value| universe.is_none_or(|earlier| earlier == value)).ok_or_else(
                || ReadError::at(text, offset, "expected one size of the universe".to_owned()),
            )?,
        );
    }
    Ok(universe)
}

impl BooleanSystem {
    pub(super) fn new(ring: &Ring, sets: Sets, list: Vec<Sparse<Set>>) -> Self {
        Self {
            ring: ring.clone(),
            sets,
            polynomials: list
                .into_iter()
                .map(|terms| BooleanPolynomial { ring: ring.clone(), sets, terms })
                .collect(),
            warnings: Vec::new(),
        }
    }

    pub(crate) fn with_warnings(self, warnings: Vec<Warning>) -> Self {
        Self { warnings, ..self }
    }

    /// Where its text was probably not read as it was meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The universe that is given, or else declared, or else 1.
    pub(crate) fn universe_of(texts: &[&str], given: Option<u32>) -> Result<u32, Error> {
        let all = crate::values::reader::each(texts, |text| declared(text))?;
        match given.or(all.into_iter().flatten().next()).unwrap_or(1) {
            0 => Err(Error::Invalid("the universe needs at least one element".to_owned())),
            size if size > MOST_ELEMENTS => {
                Err(Stop::Size(format!("a universe of {size} passes the limit of {MOST_ELEMENTS}"))
                    .into())
            }
            size => Ok(size),
        }
    }

    /// Each set is read as one more variable modulo 2, and a product of sets is their intersection.
    pub(crate) fn read(
        ring: &Ring,
        universe: u32,
        source: &Source,
        context: &Context,
    ) -> Result<Result<Self, Stop>, ReadError> {
        let (sets, count, found): (_, _, BTreeMap<_, _>) =
            (Sets(universe), ring.variables().len(), source.sets()?);
        let names: Vec<_> = ring.variables().iter().chain(found.keys()).cloned().collect();
        let values: Vec<Set> = found
            .values()
            .map(|elements| elements.iter().fold(0, |set, element| set | 1 << (element - 1)))
            .collect();
        let (list, target) = (
            source.polynomials(
                &SmallField::new(2),
                &names,
                &layout(names.len(), BlockOrder::Lex),
                context,
            )?,
            layout(count, BlockOrder::Lex),
        );
        let converted = list.iter().map(|polynomial| {
            sets.polynomial(
                &target,
                polynomial.monomials().map(|monomial| {
                    let mut variables = variables_of(polynomial.layout(), monomial);
                    let factors = variables.split_off(
                        variables.partition_point(|&variable| (variable as usize) < count),
                    );
                    (
                        factors
                            .into_iter()
                            .fold(sets.one(), |set, factor| set & values[factor as usize - count]),
                        variables,
                    )
                }),
            )
        });
        Ok(converted.collect::<Result<_, _>>().map(|list| Self::new(ring, sets, list)))
    }

    /// The variables, in a ring modulo 2, which is that of each component.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of elements.
    pub fn universe(&self) -> u32 {
        self.sets.0
    }

    /// The polynomials.
    pub fn polynomials(&self) -> &[BooleanPolynomial] {
        &self.polynomials
    }

    /// This system and then another of the same variables and universe.
    pub fn joined(mut self, other: Self) -> Result<Self, Error> {
        self.require_ring(&other.ring, other.sets)?;
        self.polynomials.extend(other.polynomials);
        self.warnings.extend(other.warnings);
        Ok(self)
    }

    fn require_ring(&self, ring: &Ring, sets: Sets) -> Result<(), Error> {
        if (ring, sets) == (&self.ring, self.sets) {
            Ok(())
        } else {
            Err(Error::Invalid("the polynomials have different variables or universes".to_owned()))
        }
    }

    pub(super) fn terms(&self) -> Vec<Sparse<Set>> {
        self.polynomials.iter().map(|polynomial| polynomial.terms.clone()).collect()
    }

    /// A quotient for each polynomial of this system, and the remainder. By a basis in that order, the
    /// remainder is zero exactly if `dividend` is in the ideal.
    pub fn divide(
        &self,
        dividend: &BooleanPolynomial,
        order: &Order,
        context: &Context,
    ) -> Result<(Self, BooleanPolynomial), Error> {
        self.require_ring(&dividend.ring, dividend.sets)?;
        let layout = layout(self.ring.variables().len(), plain(order)?);
        let divisors = self
            .polynomials
            .iter()
            .map(|divisor| divisor.terms.in_layout(&layout))
            .collect::<Result<Vec<_>, _>>()?;
        let mut results = Self::new(
            &self.ring,
            self.sets,
            self.sets.divide(&dividend.terms.in_layout(&layout)?, &divisors, context)?,
        );
        let remainder = results.polynomials.pop().expect("the remainder is last");
        Ok((results, remainder))
    }
}

impl fmt::Display for BooleanSystem {
    /// The polynomials with commas and line ends between them, after the universe unless it is 1.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.universe() > 1 {
            writeln!(formatter, "{UNIVERSE} {}", self.universe())?;
        }
        let texts: Vec<_> = self.polynomials.iter().map(ToString::to_string).collect();
        formatter.write_str(&if texts.is_empty() { "0".to_owned() } else { texts.join(",\n") })
    }
}

pub(super) fn plain(order: &Order) -> Result<BlockOrder, Error> {
    let found = [BlockOrder::Lex, BlockOrder::Grlex, BlockOrder::Grevlex]
        .into_iter()
        .find(|&plain| *order == Order::blocks([], plain));
    found.ok_or_else(|| {
        Error::Invalid(format!(
            "a Boolean basis takes the order lex, grlex or grevlex, and not {order}"
        ))
    })
}

/// A request for a Boolean Gröbner basis.
#[derive(Clone, Debug)]
pub struct BooleanGroebner {
    order: Order,
    method: Method,
    stratified: bool,
}

impl Default for BooleanGroebner {
    fn default() -> Self {
        Self { order: Order::LEX, method: Method::Auto, stratified: true }
    }
}

impl BooleanGroebner {
    /// Asks for the stratified basis in lex, by the fastest method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the order, which has no blocks.
    #[must_use]
    pub fn order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Sets [`Method::Auto`], [`Method::F4`] or [`Method::Zeros`]. The basis does not depend on it.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// If false, asks for the reduced basis in which each element has one component.
    #[must_use]
    pub fn stratified(self, stratified: bool) -> Self {
        Self { stratified, ..self }
    }

    /// The basis, by ascending leading monomial, and without the equations x² = x.
    pub fn run(&self, system: &BooleanSystem, context: &Context) -> Result<BooleanSystem, Error> {
        let method = match self.method {
            Method::Auto => binary::Method::Auto,
            Method::F4 => binary::Method::F4,
            Method::Zeros => binary::Method::Zeros,
            other => {
                return Err(Error::Invalid(format!("the method {other} finds no Boolean basis")));
            }
        };
        let (ring, order) = (&system.ring, plain(&self.order)?);
        let basis = context.run(|| {
            system.sets.basis(
                &system.terms(),
                (ring.variables().len(), order),
                method,
                self.stratified,
                context,
            )
        })?;
        Ok(BooleanSystem::new(ring, system.sets, basis))
    }
}
