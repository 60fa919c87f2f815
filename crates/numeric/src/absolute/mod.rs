//! Factors over the algebraic closure of Q.
//!
//! The absolute factors of a polynomial f that is irreducible over Q are conjugates, so one of them
//! and its field say everything. Either method finds that factor at one *place* of the field, a
//! complex one or a p-adic one, and LLL makes it exact. Two facts are the proof: its norm is f, and
//! modulo a prime f has an absolutely irreducible factor of the same degree.

mod generator;
mod modular;
mod relations;

use eliminant_arith::big::height;
use eliminant_arith::big::traits::{Gcd, Pow};
use eliminant_arith::{Context, Event, Integer, Integers, Rational, Ring, Stop};
use eliminant_euclid::Euclid;
use eliminant_euclid::roots::Disk;
use eliminant_euclid::univariate::{derivative, leading};
use eliminant_poly::{BlockOrder, Builder, Layout, Order, Polynomial};

use crate::Whole;
use crate::basis::{Adjoined, is_real};
use crate::factor::{split_line, through};
use crate::precision::{Numeric, Setback};
use crate::section::Occurring;
use generator::{Presented, present};
use modular::Witness;
use relations::{Conjugates, recognize};

/// Each attempt doubles the precision, and the first nearly always has enough.
const ATTEMPTS: u32 = 8;
/// Above this degree, the root of a polynomial in one variable is its own generator.
const MOST_REDUCED_DEGREE: usize = 24;

/// A class of conjugate factors.
pub struct Class {
    /// One of them, with a generator for a last variable. It is primitive.
    pub factor: Whole,
    /// The polynomial of the generator, in the same variables.
    pub minimal: Whole,
    /// The input is this times the product of the factor at all roots of that polynomial.
    pub scale: Rational,
}

/// The class of a polynomial in grevlex that is irreducible over Q; `None` if it is absolutely
/// irreducible. With `numeric`, the factor comes from bases on complex balls.
pub fn split(
    polynomial: &Whole,
    numeric: Option<&Numeric>,
    context: &Context,
) -> Result<Option<Class>, Stop> {
    let occurring = Occurring::new(std::slice::from_ref(polynomial));
    let whole = &occurring.enter(polynomial)?;
    if has_coprime_vertices(whole) {
        return Ok(None);
    }
    let checked = |shape: &Polynomial<()>, presented: Presented| {
        context.report(Event::Stage("checking the norm"));
        class_of(
            polynomial,
            &occurring.leave(&shape.with_coefficients(presented.coefficients))?,
            presented.minimal,
            context,
        )
    };
    if whole.layout().variables() == 2 && (whole.degree_in(1) == 0 || whole.is_homogeneous()) {
        let (shape, presented) = linear_factor(whole, context)?;
        return checked(&shape, presented)?.ok_or_else(gave_up).map(Some);
    }
    let finish = |shape: Polynomial<()>, conjugates: Option<Conjugates>| match conjugates
        .map(|found| present(&found, context))
        .transpose()?
        .flatten()
    {
        Some(presented) => checked(&shape, presented),
        None => Ok(None),
    };
    let (mut random, lead) = (context.random(0), &whole.coefficients()[0]);
    let Some(numeric) = numeric else {
        for attempt in 0..ATTEMPTS {
            let witness = Witness::find(whole, &mut random, context)?;
            let Some(count) = witness.conjugates(whole) else { continue };
            if count == 1 {
                return Ok(None);
            }
            // A relation has as many coefficients as there are conjugates, each as long as those of f.
            let bits = ((count as u64 + 1) * (height(whole.coefficients()) + 12) + 64) << attempt;
            let Some((ring, factor)) = witness.lifted(whole, bits, &mut random, context)? else {
                continue;
            };
            if let Some(class) = finish(
                factor.map(|_| ()),
                recognize(&ring, factor.coefficients(), count, lead, context)?,
            )? {
                return Ok(Some(class));
            }
        }
        return Err(gave_up());
    };
    numeric.persist(std::slice::from_ref(whole), |trial| {
        let count = Witness::find(whole, &mut random, context)?
            .conjugates(whole)
            .ok_or(Setback::Unlucky)?;
        if count == 1 {
            return Ok(None);
        }
        crate::section::Section::admit(whole)?;
        let (section, factors) = split_line(whole, trial.misses, context)?;
        let choose = |disks: &[Disk]| disks.iter().position(is_real).unwrap_or(0);
        let (field, root) = Adjoined { minimal: &factors[0], choose: &choose }.enter(trial)?;
        let factor = through(&field, &section, whole, vec![field.negate(&root), field.one()])?;
        if factor.degree() * count as u64 != whole.degree() {
            return Err(Setback::Unlucky);
        }
        let balls = factor.map(|value| value.ball.clone());
        let class = finish(
            factor.map(|_| ()),
            recognize(&field.balls, balls.coefficients(), count, lead, context)?,
        )?;
        class.map(Some).ok_or(Setback::TooFewDigits(field.accuracy(factor.coefficients())))
    })
}

fn gave_up() -> Stop {
    Stop::GaveUp("gave up: no absolute factor passed its check; try another seed".to_owned())
}

/// Conjugates have one Newton polytope, so their number divides the coordinates of each vertex of
/// that of their product.
fn has_coprime_vertices(polynomial: &Whole) -> bool {
    let ends = [0, polynomial.len() - 1]
        .map(|term| polynomial.layout().exponents(polynomial.monomial(term)));
    polynomial.degrees().into_iter().chain(ends.concat()).fold(0, u32::gcd) == 1
}

/// x − θ, or x − θy, for a polynomial in x or a form in x and y.
fn linear_factor(whole: &Whole, context: &Context) -> Result<(Polynomial<()>, Presented), Stop> {
    let mut shape = Builder::new(whole.layout());
    shape.push(&[1, 0], Integers.one())?;
    shape.push(&[0, whole.degree_in(1).min(1)], Integers.one())?;
    let minimal = whole.clone().primitive().substitute(1, &Integers.one(), &Integers).to_dense(0);
    let (degree, slope) = (minimal.len() - 1, derivative(&Integers, &minimal));
    // −t·q′ is congruent to s·q − t·q′, whose degree is below s.
    let opposite =
        (0..degree).map(|power| &minimal[power] * Integer::from(degree - power)).collect();
    let conjugates = Conjugates {
        lead: leading(&minimal).clone(),
        minimal: minimal.clone(),
        numerators: vec![slope, opposite],
    };
    let plain =
        Presented { minimal, coefficients: vec![vec![1.into()], vec![0.into(), (-1).into()]] };
    let reduced = if degree <= MOST_REDUCED_DEGREE { present(&conjugates, context)? } else { None };
    Ok((
        shape.finish(&Integers).map(|_| ()),
        reduced.filter(|reduced| reduced.bits() < plain.bits()).unwrap_or(plain),
    ))
}

/// The class of a factor whose coefficients are polynomials in a generator, if its norm is `polynomial`.
fn class_of(
    polynomial: &Whole,
    factor: &Polynomial<Vec<Integer>>,
    minimal: Vec<Integer>,
    context: &Context,
) -> Result<Option<Class>, Stop> {
    let generator = polynomial.layout().variables();
    let layout = Layout::new(
        generator + 1,
        &Order::blocks([(BlockOrder::Grevlex, generator)], BlockOrder::Grevlex),
    );
    let mut terms = Builder::new(&layout);
    for (monomial, coefficient) in factor.terms() {
        let mut exponents = [factor.layout().exponents(monomial), vec![0]].concat();
        for (power, value) in (0..).zip(coefficient).filter(|(_, value)| **value != 0u32) {
            exponents[generator] = power;
            terms.push(&exponents, value.clone())?;
        }
    }
    let (factor, lead) = (terms.finish(&Integers).primitive(), leading(&minimal).clone());
    let minimal = Polynomial::from_dense(&Integers, &layout, generator, minimal)?;
    let graded = Polynomial::all_in_order(
        &[minimal.clone(), factor.clone()],
        generator + 1,
        &Order::GREVLEX,
    )?;
    let norm = Euclid::new(&Integers, context)
        .resultant(&graded[0], &graded[1], generator)?
        .in_layout(polynomial.layout())?;
    if norm.is_empty() || norm.clone().primitive() != *polynomial {
        return Ok(None);
    }
    let scale =
        Rational::from_integers(lead.pow(factor.degree_in(generator).into()), norm.content());
    Ok(Some(Class { factor, minimal, scale }))
}

#[test]
fn a_factor_with_another_norm_is_refused() {
    let (layout, context) = (Layout::new(1, &Order::GREVLEX), Context::new().bound_to(&()));
    let whole = |values: &[i32]| values.iter().copied().map(Integer::from).collect::<Vec<_>>();
    let polynomial = Polynomial::from_dense(&Integers, &layout, 0, whole(&[-2, 0, 1])).unwrap();
    let line = Polynomial::from_dense(&Integers, &layout, 0, whole(&[1, 1])).unwrap();
    let factor = line.with_coefficients(vec![whole(&[1]), whole(&[0, 1])]);
    let holds =
        |minimal| class_of(&polynomial, &factor, whole(minimal), &context).unwrap().is_some();
    assert!(holds(&[-2, 0, 1]) && !holds(&[-3, 0, 1]));
}
