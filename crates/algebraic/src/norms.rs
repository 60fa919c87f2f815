//! Factors over a number field, after Trager, "Algebraic factoring and rational function
//! integration".
//!
//! The *norm* of a polynomial is the product of its conjugates, and is rational. A factor of the
//! norm that is not repeated shares exactly one irreducible factor with the polynomial. What the
//! repeated ones share is moved along a variable by a multiple of the generator, and tried again.

use eliminant_arith::{Adjoined, Context, Integers, Rational, Rationals, Ring, Stop};
use eliminant_euclid::Euclid;
use eliminant_poly::{Layout, Order, Polynomial};

use crate::flat::{Over, Powers, flattened, gathered, is_in_ground, multiply};
use crate::modular::gcd;

type Own = Over<Rationals>;

pub fn factor(
    field: &Adjoined<Rationals>,
    polynomial: &Own,
    context: &Context,
) -> Result<Powers<Rationals>, Stop> {
    let mut factors = Vec::new();
    for (part, multiplicity) in squarefree(field, polynomial, context)? {
        let mut waiting = vec![(part, 0)];
        while let Some((piece, shift)) = waiting.pop() {
            for (found, is_irreducible) in split(field, piece, shift, context)? {
                match is_irreducible {
                    true => factors.push((found.monic(field), multiplicity)),
                    false => waiting.push((found, shift + 1)),
                }
            }
        }
    }
    Ok(factors)
}

/// One monic part for each multiplicity, by Musser's algorithm.
pub fn squarefree(
    field: &Adjoined<Rationals>,
    polynomial: &Own,
    context: &Context,
) -> Result<Powers<Rationals>, Stop> {
    let slopes =
        (0..polynomial.layout().variables()).map(|variable| polynomial.derivative(variable, field));
    let all: Vec<_> =
        [polynomial.clone()].into_iter().chain(slopes.filter(|slope| !slope.is_empty())).collect();
    let (mut repeated, mut cofactors) = gcd(field, &all, context)?;
    let (mut distinct, mut parts) = (cofactors.swap_remove(0), Vec::new());
    for multiplicity in 1.. {
        if distinct.is_constant() {
            break;
        }
        let (higher, cofactors) = gcd(field, &[distinct, repeated], context)?;
        let [own, rest] = cofactors.try_into().expect("there is one for each input");
        parts.extend((!own.is_constant()).then(|| (own.monic(field), multiplicity)));
        (distinct, repeated) = (higher, rest);
    }
    Ok(parts)
}

/// Factors of a square-free piece, each with whether it is known to be irreducible. After the first
/// round, all factors of a piece have the same variables, so any one of them can be shifted.
fn split(
    field: &Adjoined<Rationals>,
    piece: Own,
    shift: i64,
    context: &Context,
) -> Result<Vec<(Own, bool)>, Stop> {
    if piece.degree() == 1 {
        return Ok(vec![(piece, true)]);
    }
    let degrees = piece.degrees();
    let occurring = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let variable = occurring.min_by_key(|&variable| degrees[variable]).expect("it is not constant");
    let mut rest = shifted(field, piece, variable, shift, context)?;
    let (mut found, factors) = (Vec::new(), factors_of_norm(field, &rest, context)?);
    for (index, (factor, multiplicity)) in factors.iter().enumerate() {
        let mut shared = rest.clone();
        if index + 1 < factors.len() {
            let (divisor, mut cofactors) = gcd(field, &[rest, factor.clone()], context)?;
            (shared, rest) = (divisor, cofactors.swap_remove(0));
        }
        found.push((shifted(field, shared, variable, -shift, context)?, *multiplicity == 1));
    }
    Ok(found)
}

fn factors_of_norm(
    field: &Adjoined<Rationals>,
    piece: &Own,
    context: &Context,
) -> Result<Powers<Rationals>, Stop> {
    let last = piece.layout().variables();
    let layout = Layout::new(last + 1, &Order::GREVLEX);
    let mut euclid = Euclid::new(&Integers, context);
    let flat = flattened(&Rationals, piece)?.in_layout(&layout)?.clear_denominators().0;
    let (norm, power) = if is_in_ground(piece) {
        (flat, field.degree() as u32)
    } else {
        let minimal = Polynomial::from_dense(&Rationals, &layout, last, field.minimal().to_vec())?;
        (euclid.resultant(&minimal.clear_denominators().0, &flat, last)?, 1)
    };
    let factors = euclid.factor(&norm)?.factors.into_iter();
    factors
        .map(|(factor, own)| {
            Ok((gathered(field, &factor.to_rational(), piece.layout())?, own * power))
        })
        .collect()
}

/// The polynomial with `shift` times the generator added to a variable.
fn shifted(
    field: &Adjoined<Rationals>,
    polynomial: Own,
    variable: usize,
    shift: i64,
    context: &Context,
) -> Result<Own, Stop> {
    if shift == 0 {
        return Ok(polynomial);
    }
    let (layout, step) =
        (polynomial.layout(), field.multiply(&field.generator(), &vec![Rational::from(shift)]));
    let line = Polynomial::from_dense(field, layout, variable, vec![step, field.one()])?;
    let parts = polynomial.coefficients_in(variable, |_| true);
    (0..=polynomial.degree_in(variable)).rev().try_fold(
        Polynomial::zero(layout),
        |sum, exponent| {
            let product = multiply(field, &sum, &line, context)?;
            Ok(parts.get(&exponent).into_iter().fold(product, |sum, part| sum.add(part, field)))
        },
    )
}
