//! From a factor on a line to the factor in all variables, one total degree at a time. It works in
//! any ring in which the factor and its cofactor are coprime on the line: on balls, or modulo pᵏ.

use std::collections::BTreeMap;

use eliminant_arith::{Context, Field, Ring, Stop};
use eliminant_euclid::univariate::{Dense, leading, subtract};
use eliminant_poly::{Builder, Of, Polynomial};

use crate::Whole;
use crate::guarded::{Guard, Guarded};
use crate::precision::Setback;
use crate::section::Section;

/// The terms of one degree in the variables but x: their exponents, and a polynomial in x for each.
type Part<R> = BTreeMap<Vec<u32>, Dense<R>>;

fn trimmed<R: Ring>(ring: &R, mut values: Dense<R>) -> Dense<R> {
    while values.pop_if(|value| ring.is_zero(value)).is_some() {}
    values
}

/// `start` less the products of the pairs.
fn less_products<'a, R: Ring>(
    ring: &R,
    start: &[R::Element],
    pairs: impl IntoIterator<Item = [&'a [R::Element]; 2]>,
) -> Dense<R> {
    let (mut sums, one) = (vec![R::Sum::default(); start.len()], ring.one());
    sums.iter_mut().zip(start).for_each(|(sum, value)| ring.accumulate(sum, value, &one));
    for [left, right] in pairs {
        sums.resize(sums.len().max(left.len() + right.len()), R::Sum::default());
        for (shift, factor) in left.iter().enumerate().filter(|(_, factor)| !ring.is_zero(factor)) {
            let factor = ring.negate(factor);
            sums[shift..]
                .iter_mut()
                .zip(right)
                .for_each(|(sum, value)| ring.accumulate(sum, &factor, value));
        }
    }
    trimmed(ring, sums.iter_mut().map(|sum| ring.take(sum)).collect())
}

/// A monic polynomial as a divisor. Each coefficient is one sum, which is what keeps balls tight.
pub struct Monic<'a, R: Ring> {
    ring: &'a R,
    /// The opposites of the coefficients below the leading one.
    opposites: Dense<R>,
}

impl<'a, R: Ring> Monic<'a, R> {
    pub fn new(ring: &'a R, divisor: &[R::Element]) -> Self {
        Self {
            ring,
            opposites: divisor[..divisor.len() - 1]
                .iter()
                .map(|value| ring.negate(value))
                .collect(),
        }
    }

    /// The remainder and the quotient.
    pub fn divide(&self, mut values: Dense<R>) -> [Dense<R>; 2] {
        let (ring, degree, one) = (self.ring, self.opposites.len(), self.ring.one());
        let mut sum = R::Sum::default();
        for index in (0..values.len()).rev().filter(|_| degree > 0) {
            ring.accumulate(&mut sum, &values[index], &one);
            for (above, value) in
                values.iter().enumerate().take(index + degree + 1).skip(degree.max(index + 1))
            {
                ring.accumulate(&mut sum, value, &self.opposites[index + degree - above]);
            }
            values[index] = ring.take(&mut sum);
        }
        let quotient = values.split_off(degree.min(values.len()));
        [trimmed(ring, values), quotient]
    }

    pub fn reduce(&self, values: Dense<R>) -> Dense<R> {
        let [remainder, _] = self.divide(values);
        remainder
    }

    pub fn multiply(&self, left: &[R::Element], right: &[R::Element]) -> Dense<R> {
        let opposite = subtract(self.ring, Vec::new(), left);
        self.reduce(less_products(self.ring, &[], [[&opposite[..], right]]))
    }
}

/// The inverse of `value` modulo a monic polynomial, if they are coprime.
pub fn inverse<F: Field>(
    field: &F,
    value: &[F::Element],
    modulus: &[F::Element],
) -> Option<Dense<F>> {
    let (mut before, mut last) = (
        [modulus.to_vec(), Vec::new()],
        [Monic::new(field, modulus).reduce(value.to_vec()), vec![field.one()]],
    );
    while !last[0].is_empty() {
        let scale = field.inverse(leading(&last[0]));
        last.iter_mut().flatten().for_each(|value| *value = field.multiply(value, &scale));
        let [remainder, quotient] =
            Monic::new(field, &last[0]).divide(std::mem::take(&mut before[0]));
        let factor = less_products(field, &before[1], [[&quotient[..], &last[1]]]);
        before = std::mem::replace(&mut last, [remainder, factor]);
    }
    let [divisor, factor] = before;
    (divisor.len() == 1).then_some(factor)
}

/// The factor of `whole` that is the monic `start` on the line, up to the degree of that. `inverse`
/// is that of the cofactor modulo `start`.
pub fn lift<R: Ring>(
    ring: &R,
    whole: &Of<R>,
    start: &[R::Element],
    inverse: &[R::Element],
    context: &Context,
) -> Result<Of<R>, Stop> {
    let (layout, modulus) = (whole.layout(), Monic::new(ring, start));
    let mut targets = vec![Part::<R>::new(); start.len()];
    for (monomial, value) in whole.terms() {
        let mut exponents = layout.exponents(monomial);
        let power = std::mem::take(&mut exponents[0]) as usize;
        if let Some(part) = targets.get_mut(exponents.iter().sum::<u32>() as usize) {
            let row = part.entry(exponents).or_default();
            row.resize(row.len().max(power + 1), R::Element::default());
            row[power] = value.clone();
        }
    }
    let (origin, line) = targets[0].pop_first().expect("the factor divides the line");
    let [_, cofactor] = modulus.divide(line);
    let (mut factors, mut cofactors) =
        (vec![Part::<R>::from([(origin, start.to_vec())])], vec![Part::<R>::new()]);
    for (order, target) in targets.iter().enumerate().skip(1) {
        let mut products: BTreeMap<_, Vec<[&[R::Element]; 2]>> =
            target.keys().map(|key| (key.clone(), Vec::new())).collect();
        for (left, right) in factors[1..].iter().zip(cofactors[1..].iter().rev()) {
            for ((first, left), (second, right)) in
                left.iter().flat_map(|left| right.iter().map(move |right| (left, right)))
            {
                let key = first.iter().zip(second).map(|(first, second)| first + second).collect();
                products.entry(key).or_default().push([left, right]);
            }
        }
        let (mut factor, mut other) = (Part::<R>::new(), Part::<R>::new());
        for (key, pairs) in products {
            context.check()?;
            let error = less_products(ring, target.get(&key).map_or(&[], Vec::as_slice), pairs);
            let step = modulus.multiply(&modulus.reduce(error.clone()), inverse);
            if order + 1 < start.len() {
                let [_, rest] =
                    modulus.divide(less_products(ring, &error, [[&step[..], &cofactor]]));
                other.extend((!rest.is_empty()).then(|| (key.clone(), rest)));
            }
            factor.extend((!step.is_empty()).then_some((key, step)));
        }
        factors.push(factor);
        cofactors.push(other);
    }
    let mut terms = Builder::new(layout);
    for (mut exponents, row) in factors.into_iter().flatten() {
        for (power, value) in (0..).zip(row).filter(|(_, value)| !ring.is_zero(value)) {
            exponents[0] = power;
            terms.push(&exponents, value)?;
        }
    }
    Ok(terms.finish(ring))
}

/// The monic factor of `whole` that is `factor` on the plane of the section.
pub fn from_the_plane(
    field: &Guard,
    section: &Section,
    whole: &Whole,
    factor: Polynomial<Guarded>,
) -> Result<Polynomial<Guarded>, Setback> {
    let moved = if whole.layout().variables() == 2 {
        factor
    } else {
        field.context.report(eliminant_arith::Event::Stage("lifting from the plane"));
        let start = factor.substitute(1, &Guarded::default(), field).to_dense(0);
        let line = section
            .line(&eliminant_arith::Integers, whole)?
            .iter()
            .map(|value| field.integer(value))
            .collect();
        let [_, cofactor] = Monic::new(field, &start).divide(line);
        let inverse = inverse(field, &cofactor, &start).ok_or(Setback::Unlucky)?;
        let lifted =
            lift(field, &section.moved(whole)?.image(field), &start, &inverse, field.context)?;
        field.check()?;
        field.report(lifted.coefficients());
        lifted
    };
    let restored = section.restored(field, &moved)?.monic(field);
    field.check()?;
    if divides(field, &restored, whole)? { Ok(restored) } else { Err(Setback::Unlucky) }
}

/// Trial division on the shadows.
pub fn divides(field: &Guard, factor: &Polynomial<Guarded>, whole: &Whole) -> Result<bool, Stop> {
    let (shadows, factor) = (&field.shadows, crate::guarded::shadow(factor));
    let euclid = eliminant_euclid::Euclid::new(shadows, field.context);
    Ok(euclid.divide(&whole.image(shadows).without_zeros(shadows), &factor)?.is_some())
}
