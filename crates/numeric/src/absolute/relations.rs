//! Exact algebraic coefficients from their values at one place, by LLL.
//!
//! A sum θ of coefficients generates the field. With f = lead·∏gᵢ and Q = lead·∏(t − θᵢ), each
//! coefficient times Q′(θ) is a polynomial in θ with whole coefficients. They are linear in each gᵢ,
//! and so no longer than those of f. In the plain powers of θ they would be many times longer.

use eliminant_arith::big::traits::{DivExact, DivisibleBy, One};
use eliminant_arith::big::{content, height};
use eliminant_arith::{BigField, Context, Event, Integer, Natural, Ring, Stop};
use eliminant_euclid::univariate::{derivative, evaluate, leading, powers};
use eliminant_lattice::{Rows, babai_all, reduce_roughly};

use eliminant_arith::{Ball, Balls};

/// The coefficients of a monic factor, as exact numbers.
pub struct Conjugates {
    /// The primitive polynomial of θ.
    pub minimal: Vec<Integer>,
    /// The leading coefficient of the norm.
    pub lead: Integer,
    /// Each coefficient times Q′(θ).
    pub numerators: Rows,
}

/// An embedding of a number field.
pub trait Place: Ring {
    /// A lattice whose short vectors start with the relations among `powers`, of which the first is
    /// one. Then a vector for each of `values`, which less a near lattice vector starts with the
    /// combination that gives it.
    fn lattice(&self, powers: &[Self::Element], values: &[Self::Element]) -> [Rows; 2];
}

fn unit(length: usize, index: usize) -> Vec<Integer> {
    (0..length).map(|column| Integer::from(column == index)).collect()
}

impl Place for BigField {
    fn lattice(&self, powers: &[Natural], values: &[Natural]) -> [Rows; 2] {
        let row =
            |first: Integer, index: usize| [&[first], &unit(powers.len(), index)[1..]].concat();
        let first = |index: usize| {
            if index == 0 { self.modulus().into() } else { -Integer::from(&powers[index]) }
        };
        [
            (0..powers.len()).map(|index| row(first(index), index)).collect(),
            values.iter().map(|value| row(value.into(), 0)).collect(),
        ]
    }
}

impl Place for Balls {
    fn lattice(&self, powers: &[Ball], values: &[Ball]) -> [Rows; 2] {
        let errors = powers.iter().chain(values).map(|ball| ball.radius().exponent());
        let shift = -errors.fold(-(self.0 as i64), i64::max);
        let row = |ball: &Ball, index: usize| {
            [&unit(powers.len(), index)[..], &ball.rounded(shift)].concat()
        };
        [
            powers.iter().zip(0..).map(|(power, index)| row(power, index)).collect(),
            values.iter().map(|value| row(&self.negate(value), powers.len())).collect(),
        ]
    }
}

/// The polynomial of a number whose degree divides `degree`, if the precision shows it.
fn minimal_polynomial<P: Place>(
    place: &P,
    value: &P::Element,
    degree: usize,
    context: &Context,
) -> Result<Option<Vec<Integer>>, Stop> {
    for length in
        (1..=degree).filter(|&divisor| degree.is_multiple_of(divisor)).map(|divisor| divisor + 1)
    {
        let [rows, _] = place.lattice(&powers(place, value, length), &[]);
        let rows = reduce_roughly(rows, context)?;
        // By chance, a vector is this much shorter than the next about once in 2⁴⁸ lattices.
        let relation = &rows[0][..length];
        if height(&rows[0]) + 3 + 48 / length as u64 <= height(&rows[1])
            && *leading(relation) != 0u32
        {
            let common = Integer::from_sign_and_abs(*leading(relation) > 0, content(relation));
            return Ok(Some(relation.iter().map(|value| value.div_exact(&common)).collect()));
        }
    }
    Ok(None)
}

/// The exact form of the coefficients of a monic factor with `count` conjugates, if the precision
/// shows it. The result is a proposal, and does not depend on the place.
pub fn recognize<P: Place>(
    place: &P,
    coefficients: &[P::Element],
    count: usize,
    lead: &Integer,
    context: &Context,
) -> Result<Option<Conjugates>, Stop> {
    context.report(Event::Stage("recognizing the field by LLL"));
    let (mut sum, mut minimal) = (P::Element::default(), vec![Integer::default(), Integer::ONE]);
    // Two conjugates agree on the sum for one multiple of a coefficient at most.
    let multiples = (1..=count * count)
        .flat_map(|multiple| coefficients[1..].iter().rev().map(move |value| (multiple, value)));
    for (multiple, value) in multiples {
        let next = place.add(&sum, &place.multiply(value, &place.integer(&multiple.into())));
        match minimal_polynomial(place, &next, count, context)? {
            None => return Ok(None),
            Some(found) if found.len() > minimal.len() => (sum, minimal) = (next, found),
            Some(_) => {}
        }
        if minimal.len() > count {
            break;
        }
    }
    if minimal.len() <= count || !lead.divisible_by(leading(&minimal)) {
        return Ok(None);
    }
    let scale = lead.div_exact(leading(&minimal));
    let slope = evaluate(
        place,
        &derivative(
            place,
            &minimal.iter().map(|value| place.integer(&(value * &scale))).collect::<Vec<_>>(),
        ),
        &sum,
    );
    let values: Vec<_> = coefficients.iter().map(|value| place.multiply(value, &slope)).collect();
    let [rows, targets] = place.lattice(&powers(place, &sum, count), &values);
    let rows = reduce_roughly(rows, context)?;
    let near = babai_all(&rows, &targets, context)?;
    let rests = targets.iter().zip(near).map(|(target, near)| {
        target.iter().zip(near).map(|(target, near)| target - near).collect::<Vec<_>>()
    });
    let mut numerators: Rows = rests.collect();
    // A rest that is as long as the vectors of the lattice says nothing.
    if height(numerators.iter().flatten()) + 3 > height(&rows[0]) {
        return Ok(None);
    }
    numerators.iter_mut().for_each(|numerator| numerator.truncate(count));
    Ok(Some(Conjugates { minimal, lead: lead.clone(), numerators }))
}
