//! Hilbert series, dimension and degree of monomial ideals.
//!
//! All come from the pivot recursion of Bigatti, "Computation of Hilbert–Poincaré series": for
//! the numerator N of the series and a power p of a variable, N(I) = N(I + p) + t^deg p · N(I : p).

use std::collections::BTreeMap;

use eliminant_arith::big::traits::One;
use eliminant_arith::{Arrange, Context, Integer, Natural, Stop};
use eliminant_poly::Polynomial;

/// The exponents of a monomial.
type Exponents = Vec<u32>;

/// The size of a set of solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    /// The dimension; `None` if there is no solution.
    pub dimension: Option<usize>,
    /// The number of solutions with multiplicity or, if there are infinitely many, the number on
    /// a generic affine space of complementary dimension.
    pub degree: Natural,
}

impl Size {
    /// The size for a minimal basis. In positive dimension the degree needs a graded order.
    pub fn of<C>(
        basis: &[Polynomial<C>],
        variables: usize,
        context: &Context,
    ) -> Result<Self, Stop> {
        if basis.iter().any(Polynomial::is_constant) {
            return Ok(Self { dimension: None, degree: Natural::default() });
        }
        let LeadingTerm { codimension, degree } = measure(leads(basis), context)?;
        Ok(Self { dimension: Some(variables - codimension), degree })
    }
}

/// A largest set of variables that no leading monomial consists of; later variables come first.
/// A variable can join it if setting it to one leaves the codimension as it is.
pub fn free_variables<C>(
    basis: &[Polynomial<C>],
    variables: usize,
    context: &Context,
) -> Result<Vec<usize>, Stop> {
    let dimension = Size::of(basis, variables, context)?.dimension.unwrap_or(0);
    let (mut generators, mut free) = (leads(basis), Vec::new());
    for variable in (0..variables).rev() {
        if free.len() == dimension {
            break;
        }
        let mut rest = generators.clone();
        rest.iter_mut().for_each(|monomial| monomial[variable] = 0);
        let rest = minimal(rest);
        let is_unit = rest.first().is_some_and(|least| degree(least) == 0);
        if !is_unit
            && measure::<LeadingTerm>(rest.clone(), context)?.codimension == variables - dimension
        {
            generators = rest;
            free.push(variable);
        }
    }
    free.reverse();
    Ok(free)
}

/// The leading monomials.
pub fn heads<C: Clone>(basis: &[Polynomial<C>]) -> Vec<Polynomial<()>> {
    basis.iter().map(|element| element.slice(0..1).map(|_| ())).collect()
}

/// The exponents of the leading monomials.
pub fn leads<C>(basis: &[Polynomial<C>]) -> Vec<Exponents> {
    basis.iter().map(|element| element.layout().exponents(element.monomial(0))).collect()
}

/// The numerator of a Hilbert series, by degree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Series(BTreeMap<u64, Integer>);

impl Series {
    /// The series for a minimal basis other than 1.
    pub fn of<C>(basis: &[Polynomial<C>], context: &Context) -> Result<Self, Stop> {
        measure(leads(basis), context)
    }

    fn add_multiple(&mut self, other: &Self, shift: u64, factor: &Integer) {
        for (degree, value) in &other.0 {
            let sum = self.0.entry(degree + shift).or_default();
            *sum += value * factor;
            if *sum == 0u32 {
                self.0.remove(&(degree + shift));
            }
        }
    }
}

/// How many leading monomials a growing basis of a homogeneous ideal still lacks.
pub struct Deficit {
    leads: Vec<Exponents>,
    /// The series of the leads, less that of the ideal.
    excess: Series,
}

impl Deficit {
    pub fn new(target: &Series) -> Self {
        let mut excess = Series::empty();
        excess.add_multiple(target, 0, &Integer::from(-1));
        Self { leads: Vec::new(), excess }
    }

    /// The least degree that is incomplete, and how many leading monomials it lacks.
    pub fn first(&self) -> Option<(u64, usize)> {
        let (degree, missing) = self.excess.0.first_key_value()?;
        Some((*degree, usize::try_from(missing).unwrap_or(usize::MAX)))
    }

    /// Adds a leading monomial that no earlier one divides.
    pub fn add(&mut self, lead: Exponents, context: &Context) -> Result<(), Stop> {
        let over = |other: &Exponents| {
            other.iter().zip(&lead).map(|(a, b)| a.saturating_sub(*b)).collect()
        };
        let quotient: Series = measure(minimal(self.leads.iter().map(over).collect()), context)?;
        self.excess.add_multiple(&quotient, degree(&lead), &Integer::from(-1));
        self.leads.push(lead);
        Ok(())
    }
}

/// What the recursion computes from a numerator.
trait Measure: Sized {
    /// Of the zero ideal.
    fn empty() -> Self;
    /// Of an ideal with one generator of this degree.
    fn principal(degree: u64) -> Self;
    /// Of the sum of two ideals in different variables.
    fn product(self, other: Self) -> Self;
    /// `self` + t^`shift` · `other`.
    fn sum(self, shift: u64, other: Self) -> Self;
}

impl Measure for Series {
    fn empty() -> Self {
        Self([(0, Integer::ONE)].into())
    }

    fn principal(degree: u64) -> Self {
        Self([(0, Integer::ONE), (degree, Integer::from(-1))].into())
    }

    fn product(self, other: Self) -> Self {
        let mut product = Self::default();
        other.0.iter().for_each(|(&degree, value)| product.add_multiple(&self, degree, value));
        product
    }

    fn sum(mut self, shift: u64, other: Self) -> Self {
        self.add_multiple(&other, shift, &Integer::ONE);
        self
    }
}

/// The first term of the numerator in powers of 1 − t. It is positive, so nothing cancels.
struct LeadingTerm {
    codimension: usize,
    degree: Natural,
}

impl Measure for LeadingTerm {
    fn empty() -> Self {
        Self { codimension: 0, degree: Natural::ONE }
    }

    fn principal(degree: u64) -> Self {
        Self { codimension: 1, degree: degree.into() }
    }

    fn product(self, other: Self) -> Self {
        Self {
            codimension: self.codimension + other.codimension,
            degree: self.degree * other.degree,
        }
    }

    fn sum(self, _shift: u64, other: Self) -> Self {
        if self.codimension == other.codimension {
            return Self { degree: self.degree + other.degree, ..self };
        }
        std::cmp::min_by_key(self, other, |term| term.codimension)
    }
}

/// The measure of the ideal with these minimal generators, none of them 1.
fn measure<M: Measure>(generators: Vec<Exponents>, context: &Context) -> Result<M, Stop> {
    context.check()?;
    let mut result = M::empty();
    for part in independent_parts(generators) {
        if let [only] = &part[..] {
            result = result.product(M::principal(degree(only)));
            continue;
        }
        let (variable, exponent) = pivot(&part);
        let mut sum: Vec<Exponents> =
            part.iter().filter(|m| m[variable] < exponent).cloned().collect();
        let mut power = vec![0; part[0].len()];
        power[variable] = exponent;
        sum.push(power);
        let quotient = measure(divided(part, variable, exponent), context)?;
        result = result.product(measure::<M>(sum, context)?.sum(exponent.into(), quotient));
    }
    Ok(result)
}

fn degree(monomial: &[u32]) -> u64 {
    monomial.iter().map(|&exponent| u64::from(exponent)).sum()
}

fn variables(monomial: &[u32]) -> impl Iterator<Item = usize> {
    (0..monomial.len()).filter(|&variable| monomial[variable] > 0)
}

fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(low, high)| low <= high)
}

/// Splits the generators into parts that share no variable.
fn independent_parts(generators: Vec<Exponents>) -> Vec<Vec<Exponents>> {
    let mut part_of: Vec<usize> = (0..generators.first().map_or(0, Vec::len)).collect();
    let first = |monomial: &[u32]| variables(monomial).next().expect("no generator is 1");
    for monomial in &generators {
        let part = part_of[first(monomial)];
        for variable in variables(monomial) {
            let other = part_of[variable];
            if other != part {
                part_of.iter_mut().filter(|label| **label == other).for_each(|label| *label = part);
            }
        }
    }
    let mut parts = vec![Vec::new(); part_of.len()];
    generators.into_iter().for_each(|monomial| parts[part_of[first(&monomial)]].push(monomial));
    parts.retain(|part| !part.is_empty());
    parts
}

/// The most frequent variable, and its median exponent among the generators that are not its
/// powers. Of equally frequent variables the middle one is taken, which halves a chain.
fn pivot(generators: &[Exponents]) -> (usize, u32) {
    let mut counts = vec![0u32; generators[0].len()];
    for monomial in generators {
        counts
            .iter_mut()
            .zip(monomial)
            .for_each(|(count, &exponent)| *count += u32::from(exponent > 0));
    }
    let most = counts.iter().max().copied();
    let frequent: Vec<usize> =
        (0..counts.len()).filter(|&index| Some(counts[index]) == most).collect();
    let variable = frequent[frequent.len() / 2];
    let mixed = generators.iter().filter(|m| m[variable] > 0 && degree(m) > u64::from(m[variable]));
    let mut exponents: Vec<u32> = mixed.map(|monomial| monomial[variable]).collect();
    let middle = (exponents.len() - 1) / 2;
    (variable, *exponents.select_nth_unstable(middle).1)
}

/// The minimal generators of the quotient by a power of a variable. A generator can be replaced
/// only by one that had a higher exponent and has none now.
fn divided(generators: Vec<Exponents>, variable: usize, exponent: u32) -> Vec<Exponents> {
    let mut levels: BTreeMap<u32, Vec<Exponents>> = BTreeMap::new();
    for mut monomial in generators {
        let level = monomial[variable];
        monomial[variable] = level.saturating_sub(exponent);
        levels.entry(level).or_default().push(monomial);
    }
    let above = levels.split_off(&(exponent + 1));
    let mut kept: Vec<(u64, Exponents)> = Vec::new();
    for level in levels.into_values().rev() {
        let higher = kept.len();
        for monomial in level {
            let mask = signature(&monomial);
            let replaces = |(other, divisor): &(u64, Exponents)| {
                other & !mask == 0 && divides(divisor, &monomial)
            };
            if !kept[..higher].iter().any(replaces) {
                kept.push((mask, monomial));
            }
        }
    }
    kept.into_iter().map(|(_, monomial)| monomial).chain(above.into_values().flatten()).collect()
}

/// Bits that a multiple has as well.
fn signature(monomial: &[u32]) -> u64 {
    let bits = (64 / monomial.len()).clamp(1, 32);
    monomial.iter().enumerate().fold(0, |mask, (variable, &exponent)| {
        mask | ((1u64 << exponent.min(bits as u32)) - 1) << (variable * bits % 64)
    })
}

fn minimal(mut generators: Vec<Exponents>) -> Vec<Exponents> {
    generators.arrange_by_key(|monomial| degree(monomial));
    let mut kept: Vec<Exponents> = Vec::new();
    for monomial in generators {
        if !kept.iter().any(|divisor| divides(divisor, &monomial)) {
            kept.push(monomial);
        }
    }
    kept
}
