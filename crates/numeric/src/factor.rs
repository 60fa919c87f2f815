//! A factor as the least element of a basis: Theorems 4 and 5 of the paper.
//!
//! The polynomial and the squares of a basis generate an ideal that follows the same branches of the
//! curve twice as far. Once that is far enough, its least member is the factor through them. Trial
//! division tells when, so a special point costs further steps and no recombination.

use eliminant_arith::{Arrange, Domain};
use eliminant_arith::{Context, Event, Integer, Integers, Ring, Stop, WordField};
use eliminant_euclid::Euclidean;
use eliminant_euclid::univariate::{is_squarefree, leading};
use eliminant_euclid::{Euclid, Factorization};
use eliminant_poly::{Layout, Order, Polynomial};

use crate::Whole;
use crate::basis::in_the_plane;
use crate::guarded::{Guard, Guarded};
use crate::hensel::{divides, from_the_plane};
use crate::precision::{Numeric, Setback, Trial};
use crate::rationals::recover;
use crate::section::{Occurring, Section, linear};

/// The lines that are compared, of which the one with the fewest factors is the least special.
const LINES_TRIED: usize = 3;

/// Whether the image modulo the prime keeps its degree and has no repeated root.
pub fn is_separable(field: &WordField, line: &[Integer], context: &Context) -> Result<bool, Stop> {
    let image: Vec<u64> = line.iter().map(|value| field.integer(value)).collect();
    Ok(*leading(&image) != 0 && is_squarefree(field, &image, context)?)
}

/// A section on whose line a square-free polynomial stays so, and its factors there, the least first.
pub fn split_line<'a>(
    polynomial: &'a Whole,
    misses: u32,
    context: &'a Context,
) -> Result<(Section<'a>, Vec<Vec<Integer>>), Stop> {
    let (mut tried, mut random) = (Vec::new(), context.random(misses.into()));
    for candidate in Section::candidates(polynomial, misses, context) {
        let (section, line) = candidate?;
        if is_separable(&Integers.image_field(&mut random), &line, context)? {
            tried.push((section, Integers.factor_dense(line, &mut random, context)?));
        }
        if tried.len() == LINES_TRIED || tried.last().is_some_and(|(_, factors)| factors.len() == 1)
        {
            break;
        }
    }
    let (section, mut factors) =
        tried.into_iter().min_by_key(|(_, factors)| factors.len()).expect("a line was tried");
    factors.arrange_by_key(Vec::len);
    Ok((section, factors))
}

/// The monic factor of `whole` through the points where `start`, in x, vanishes on the line.
pub fn through(
    field: &Guard,
    section: &Section,
    whole: &Whole,
    start: Vec<Guarded>,
) -> Result<Polynomial<Guarded>, Setback> {
    let (layout, context, plane) =
        (Layout::new(2, &Order::GREVLEX), field.context, section.plane(whole)?);
    let mut length = start.len() as u64 - 1;
    let mut basis = vec![
        Polynomial::from_dense(field, &layout, 0, start)?,
        linear(field, &layout, [(Some(1), field.one())]),
    ];
    // By Bézout's theorem, a curve that meets the factor more often than this contains it.
    while length <= plane.degree().pow(2) {
        context.report(Event::Stage("the basis of the input and the squares of the last basis"));
        let squares = basis.iter().map(|element| element.multiply(element, field, context));
        let ideal = squares.chain([Ok(plane.image(field))]).collect::<Result<Vec<_>, _>>()?;
        (basis, length) = (in_the_plane(field, &ideal)?, 2 * length);
        if basis[0].is_constant() {
            break;
        } else if divides(field, &basis[0], &plane)? {
            return from_the_plane(field, section, whole, basis.swap_remove(0));
        }
    }
    Err(Setback::Unlucky)
}

impl Numeric<'_> {
    /// The irreducible factors of a polynomial in grevlex, as [`Euclid::factor`] has them.
    pub fn factor(&self, polynomial: &Whole) -> Result<Factorization<Integer>, Stop> {
        let (euclid, mut factors) = (Euclid::new(&Integers, self.context), Vec::new());
        let mut rest = polynomial.clone().primitive();
        if !rest.is_constant() {
            let slopes =
                (0..rest.layout().variables()).map(|variable| rest.derivative(variable, &Integers));
            let all: Vec<_> =
                slopes.filter(|slope| !slope.is_empty()).chain([rest.clone()]).collect();
            let mut distinct =
                euclid.divide(&rest, &self.primitive_gcd(&all)?)?.expect("a GCD divides");
            while !distinct.is_constant() {
                let (factor, mut multiplicity) = (self.irreducible_factor(&distinct)?, 0);
                distinct = euclid.divide(&distinct, &factor)?.expect("the factor was checked");
                while let Some(quotient) = euclid.divide(&rest, &factor)? {
                    (rest, multiplicity) = (quotient, multiplicity + 1);
                }
                factors.push((factor, multiplicity));
            }
        }
        Ok(Factorization { unit: Integers.content(polynomial.coefficients()), factors })
    }

    /// One factor of a primitive and square-free polynomial.
    fn irreducible_factor(&self, polynomial: &Whole) -> Result<Whole, Stop> {
        let occurring = Occurring::new(std::slice::from_ref(polynomial));
        let input = [occurring.enter(polynomial)?];
        Ok(occurring.leave(&self.persist(&input, |trial| attempt(&input[0], trial))?)?.primitive())
    }
}

fn attempt(whole: &Whole, trial: &mut Trial) -> Result<Whole, Setback> {
    if whole.degree_in(1) == 0 {
        return crate::univariate::factor(whole, trial);
    }
    let (field, context) = (&trial.guard(), trial.context);
    let (section, factors) = split_line(whole, trial.misses, context)?;
    if factors.len() == 1 {
        return Ok(whole.clone());
    }
    let factor = recover(
        field,
        &through(
            field,
            &section,
            whole,
            factors[0].iter().map(|value| field.integer(value)).collect(),
        )?,
    )?;
    let mut euclid = Euclid::new(&Integers, context);
    euclid.divide(whole, &factor)?.ok_or(Setback::Unlucky)?;
    // It is irreducible if it is so on the line. On a special line the exact engine must confirm it.
    let is_plain = factor.degree() + 1 == factors[0].len() as u64;
    if is_plain || euclid.factor(&factor)?.factors.len() == 1 {
        Ok(factor)
    } else {
        Err(Setback::Unlucky)
    }
}
