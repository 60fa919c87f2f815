//! Factors of a monic square-free polynomial over a finite field of q elements.
//!
//! The factors of degree d divide x^(qᵈ) − x. Baby steps and giant steps in d sort them by degree
//! (Shoup, "A new polynomial factorization algorithm and its implementation"), and random traces
//! tell those of one degree apart (Cantor and Zassenhaus, "A new algorithm for factoring
//! polynomials over finite fields").

use eliminant_arith::big::traits::SignificantBits;
use eliminant_arith::{Context, FiniteField, Random, Stop};

use super::{Dense, Modulus, add_multiple, divide, gcd, quotient, subtract, trimmed};

/// The product of the factors of one degree.
pub struct EqualDegree<C> {
    /// The degree of each factor.
    pub degree: usize,
    /// Their product.
    pub product: Vec<C>,
    /// x^q modulo the product.
    frobenius: Vec<C>,
}

/// The monic irreducible factors.
pub fn factor_squarefree<F: FiniteField>(
    field: &F,
    polynomial: &[F::Element],
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Dense<F>>, Stop> {
    let parts = distinct_degrees(field, polynomial, context)?;
    let factors = parts.into_iter().map(|part| equal_degree(field, part, random, context));
    Ok(factors.collect::<Result<Vec<_>, Stop>>()?.concat())
}

fn variable<F: FiniteField>(field: &F) -> Dense<F> {
    vec![F::Element::default(), field.one()]
}

/// x^(qⁱ) for i from 0 to `count`.
fn baby_steps<F: FiniteField>(
    field: &F,
    modulus: &Modulus<F>,
    count: usize,
    context: &Context,
) -> Result<Vec<Dense<F>>, Stop> {
    let (order, mut steps) = (field.order(), vec![modulus.reduce(variable(field))]);
    steps.push(modulus.power(&steps[0], &order, context)?);
    let powering_is_cheaper =
        order.significant_bits() as usize <= (modulus.degree() / count).isqrt() + 2;
    let substitution = (count > 1 && !powering_is_cheaper)
        .then(|| modulus.substitution(&steps[1], count, context))
        .transpose()?;
    for index in 1..count {
        steps.push(match &substitution {
            Some(substitution) => substitution.apply(&steps[index], context)?,
            None => modulus.power(&steps[index], &order, context)?,
        });
    }
    Ok(steps)
}

/// The factors, multiplied together by degree.
pub fn distinct_degrees<F: FiniteField>(
    field: &F,
    polynomial: &[F::Element],
    context: &Context,
) -> Result<Vec<EqualDegree<F::Element>>, Stop> {
    let mut rest = polynomial.to_vec();
    let count = (rest.len() / 2).isqrt().max(1);
    let mut babies = baby_steps(field, &Modulus::new(field, &rest), count, context)?;
    let frobenius = babies[1].clone();
    let mut stride = babies.pop().expect("there are steps");
    let (mut giant, mut reached, mut parts) = (stride.clone(), 0, Vec::new());
    while 2 * (reached + 1) < rest.len() {
        // The modulus is renewed whenever enough factors have left it.
        let modulus = Modulus::new(field, &rest);
        for step in babies.iter_mut().chain([&mut stride, &mut giant]) {
            *step = modulus.reduce(std::mem::take(step));
        }
        let mut substitution = None;
        while 2 * (reached + 1) < rest.len() && 4 * rest.len() > 3 * modulus.degree() {
            if reached > 0 {
                if substitution.is_none() {
                    substitution = Some(modulus.substitution(
                        &stride,
                        (rest.len() / 2 - reached) / count + 1,
                        context,
                    )?);
                }
                giant = substitution.as_ref().expect("it was just made").apply(&giant, context)?;
            }
            let differences: Vec<_> =
                babies.iter().rev().map(|baby| subtract(field, giant.clone(), baby)).collect();
            let all = differences.iter().try_fold(vec![field.one()], |all, next| {
                context.check().map(|()| modulus.multiply(&all, next))
            })?;
            let mut found = gcd(field, &rest, &all, context)?;
            rest = quotient(field, &rest, &found);
            for (difference, degree) in differences.iter().zip(reached + 1..) {
                if found.len() <= 2 * degree {
                    break;
                }
                let part = gcd(field, difference, &found, context)?;
                found = quotient(field, &found, &part);
                parts.push((degree, part));
            }
            parts.push((found.len() - 1, found));
            reached += count;
        }
    }
    parts.push((rest.len() - 1, rest));
    let parts = parts.into_iter().filter(|(_, product)| product.len() > 1);
    Ok(parts
        .map(|(degree, product)| EqualDegree {
            degree,
            frobenius: divide(field, &frobenius, &product).1,
            product,
        })
        .collect())
}

/// The roots of a polynomial that is believed to have as many distinct ones as its degree.
pub fn split_roots<F: FiniteField>(
    field: &F,
    polynomial: &[F::Element],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Dense<F>>, Stop> {
    if polynomial.len() == 1 {
        return Ok(Some(Vec::new()));
    }
    let modulus = Modulus::new(field, polynomial);
    let frobenius = modulus.power(&variable(field), &field.order(), context)?;
    if frobenius != modulus.reduce(variable(field)) {
        return Ok(None);
    }
    let factors = equal_degree(
        field,
        EqualDegree { degree: 1, product: polynomial.to_vec(), frobenius },
        random,
        context,
    )?;
    Ok(Some(factors.iter().map(|factor| field.negate(&factor[0])).collect()))
}

/// The distinct roots that a polynomial other than zero has in the field.
pub fn roots<F: FiniteField>(
    field: &F,
    polynomial: &[F::Element],
    random: &mut Random,
    context: &Context,
) -> Result<Dense<F>, Stop> {
    if polynomial.len() == 1 {
        return Ok(Vec::new());
    }
    let frobenius =
        Modulus::new(field, polynomial).power(&variable(field), &field.order(), context)?;
    let linear = gcd(field, polynomial, &subtract(field, frobenius, &variable(field)), context)?;
    Ok(split_roots(field, &linear, random, context)?.expect("a divisor of x^q − x splits"))
}

/// The factors of one degree.
pub fn equal_degree<F: FiniteField>(
    field: &F,
    part: EqualDegree<F::Element>,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Dense<F>>, Stop> {
    let (degree, mut waiting, mut factors) = (part.degree, vec![part], Vec::new());
    while let Some(EqualDegree { product, frobenius, .. }) = waiting.pop() {
        if product.len() == degree + 1 {
            factors.push(product);
            continue;
        }
        let modulus = Modulus::new(field, &product);
        let length = if degree == 1 { 2 } else { modulus.degree() };
        let element = trimmed((0..length).map(|_| field.sample(random)).collect());
        let trace = trace(field, &modulus, element, &frobenius, degree, context)?;
        let mut pieces = vec![product.clone()];
        for _ in 0..if degree == 1 || field.order() < 4u32 { 1 } else { 3 } {
            let shifted = subtract(field, trace.clone(), &[field.sample(random)]);
            let test = half_test(field, &modulus, shifted, context)?;
            for piece in std::mem::take(&mut pieces) {
                let half = gcd(field, &piece, &test, context)?;
                pieces.extend(
                    [quotient(field, &piece, &half), half]
                        .into_iter()
                        .filter(|piece| piece.len() > 1),
                );
            }
        }
        waiting.extend(pieces.into_iter().map(|product| EqualDegree {
            degree,
            frobenius: divide(field, &frobenius, &product).1,
            product,
        }));
    }
    Ok(factors)
}

/// The sum of the first `count` conjugates, which is a constant modulo each factor of that degree.
fn trace<F: FiniteField>(
    field: &F,
    modulus: &Modulus<F>,
    element: Dense<F>,
    frobenius: &[F::Element],
    count: usize,
    context: &Context,
) -> Result<Dense<F>, Stop> {
    // `block` sums 2ᵏ conjugates, and `shift` is x^(q^(2ᵏ)).
    let (mut block, mut shift, mut sum, mut left) =
        (element, frobenius.to_vec(), Vec::new(), count);
    while left > 1 || !sum.is_empty() && left == 1 {
        let substitution = modulus.substitution(&shift, 2, context)?;
        if left % 2 == 1 {
            sum = add_multiple(field, substitution.apply(&sum, context)?, field.one(), &block);
        }
        left /= 2;
        if left > 0 {
            block = add_multiple(field, substitution.apply(&block, context)?, field.one(), &block);
            shift = substitution.apply(&shift, context)?;
        }
    }
    Ok(if left == 1 { block } else { sum })
}

/// A function of a constant that is zero for about half of them.
fn half_test<F: FiniteField>(
    field: &F,
    modulus: &Modulus<F>,
    constant: Dense<F>,
    context: &Context,
) -> Result<Dense<F>, Stop> {
    let (prime, degree) = field.prime_power();
    if prime != 2u32 {
        return Ok(subtract(
            field,
            modulus.power(&constant, &(field.order() >> 1u32), context)?,
            &[field.one()],
        ));
    }
    Ok((1..degree).fold(constant.clone(), |sum, _| {
        add_multiple(field, modulus.multiply(&sum, &sum), field.one(), &constant)
    }))
}
