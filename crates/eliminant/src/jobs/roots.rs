//! Certified roots of a polynomial over Q in one variable.

use eliminant_arith::big::simplest_between;
use eliminant_arith::big::traits::{Abs, DivisibleBy};
use eliminant_arith::{Arrange, Integer, Integers, Rational, confirm};
use eliminant_euclid::roots::check::{are_all_real_roots, are_disjoint};
use eliminant_euclid::roots::{self, Disk, Interval, sign_at};
use eliminant_euclid::{Euclid, univariate};
use rayon::prelude::*;

use crate::values::decimal::{Place, bits_for};
use crate::values::polynomial::bound;
use crate::{Context, Error, Number, Order, Polynomial};

/// A closed interval that holds exactly one distinct root. If its ends are equal, that is the root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RealRoot {
    /// The lower end.
    pub low: Number,
    /// The upper end.
    pub high: Number,
    /// The multiplicity of the root.
    pub multiplicity: u32,
}

/// A closed disk that holds exactly one distinct root, which is real exactly if the centre is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ComplexRoot {
    /// The real part of the centre.
    pub real: Number,
    /// The imaginary part of the centre.
    pub imaginary: Number,
    /// The radius; zero if the centre is the root.
    pub radius: Number,
    /// The multiplicity of the root.
    pub multiplicity: u32,
}

/// The dense square-free parts with their multiplicities, and the bits for these digits.
type Parts = (Vec<(Vec<Integer>, u32)>, u64);

fn parts(polynomial: &Polynomial, digits: u32, context: &Context) -> Result<Parts, Error> {
    let invalid = |cause: &str| Err(Error::Invalid(cause.to_owned()));
    polynomial.ring().coefficients()?;
    if polynomial.ring().modulus().is_some() {
        return invalid(
            "real and complex roots need a polynomial over Q; modulo a prime, factor it",
        );
    } else if polynomial.is_zero() {
        return invalid("every number is a root of the zero polynomial");
    }
    let bits = bits_for(digits)?;
    let terms = polynomial.in_order(&Order::GREVLEX)?.integral();
    let degrees = terms.degrees();
    let mut variables = (0..degrees.len()).filter(|&variable| degrees[variable] > 0);
    let (variable, None) = (variables.next().unwrap_or(0), variables.next()) else {
        return invalid("roots need a polynomial in one variable");
    };
    let parts = Euclid::new(&Integers, context).squarefree(&terms)?.factors;
    let parts =
        parts.into_iter().map(|(part, multiplicity)| (part.to_dense(variable), multiplicity));
    Ok((parts.collect(), bits))
}

/// The real roots in ascending order. Each interval is narrower than a tenth of a unit in the last
/// of `digits` significant digits, and no two meet.
pub fn real_roots(
    polynomial: &Polynomial,
    digits: u32,
    context: &Context,
) -> Result<Vec<RealRoot>, Error> {
    let context = &bound(context, [polynomial]);
    context.run(|| {
        let (parts, bits) = parts(polynomial, digits, context)?;
        let whole = univariate::product(
            &Integers,
            &parts.iter().map(|part| &part.0[..]).collect::<Vec<_>>(),
        );
        let refined = |interval: &Interval, bits: u64| {
            let has_root = |part: &&(Vec<Integer>, u32)| {
                sign_at(&part.0, &interval.low) as i8 * sign_at(&part.0, &interval.high) as i8 <= 0
            };
            let (part, multiplicity) = parts[1..].iter().find(has_root).unwrap_or(&parts[0]);
            let Interval { mut low, mut high } = roots::refine(part, interval, bits, context)?;
            if let Some(root) = rational_root(part, &low, &high) {
                (low, high) = (root.clone(), root);
            }
            Ok::<_, Error>(RealRoot {
                low: Number(low),
                high: Number(high),
                multiplicity: *multiplicity,
            })
        };
        let mut found: Vec<RealRoot> = roots::isolate(&whole, context)?
            .par_iter()
            .map(|interval| refined(interval, bits))
            .collect::<Result<_, _>>()?;
        // Neighbours in a cluster may still share an end.
        for index in 1..found.len() {
            let mut bits = bits;
            while found[index - 1].high == found[index].low {
                bits *= 2;
                found[index] = refined(
                    &Interval {
                        low: found[index].low.0.clone(),
                        high: found[index].high.0.clone(),
                    },
                    bits,
                )?;
            }
        }
        let ends =
            |root: &RealRoot| Interval { low: root.low.0.clone(), high: root.high.0.clone() };
        let intervals: Vec<Interval> = found.iter().map(ends).collect();
        confirm(are_all_real_roots(&whole, &intervals, context)?, "the real roots")?;
        Ok(found)
    })
}

/// All roots, by real and then imaginary part to `digits` digits. Each radius is below a tenth of a
/// unit in the last of that many digits of the centre's magnitude, and no two disks meet.
pub fn complex_roots(
    polynomial: &Polynomial,
    digits: u32,
    context: &Context,
) -> Result<Vec<ComplexRoot>, Error> {
    let context = &bound(context, [polynomial]);
    context.run(|| {
        let (parts, mut bits) = parts(polynomial, digits, context)?;
        loop {
            let mut disks: Vec<(Disk, u32)> = Vec::new();
            for (part, multiplicity) in &parts {
                for mut disk in roots::complex_roots(part, bits, context)? {
                    let ([real, imaginary], radius) = (&disk.centre, &disk.radius);
                    let exact = (*imaginary == 0u32)
                        .then(|| rational_root(part, &(real - radius), &(real + radius)));
                    if let Some(root) = exact.flatten() {
                        (disk.centre[0], disk.radius) = (root, Rational::default());
                    }
                    disks.push((disk, *multiplicity));
                }
            }
            // The disks of one part are apart already, but those of two may still meet.
            if !are_disjoint(disks.iter().map(|(disk, _)| disk)) {
                bits *= 2;
                continue;
            }
            let count: u64 = disks.iter().map(|&(_, multiplicity)| u64::from(multiplicity)).sum();
            confirm(count == polynomial.integral().degree(), "the complex roots")?;
            let root = |(Disk { centre: [real, imaginary], radius }, multiplicity)| ComplexRoot {
                real: Number(real),
                imaginary: Number(imaginary),
                radius: Number(radius),
                multiplicity,
            };
            let mut found: Vec<ComplexRoot> = disks.into_iter().map(root).collect();
            found.arrange_by_key(|root| {
                (root.place(digits).round(&root.real.0), root.imaginary.clone())
            });
            return Ok(found);
        }
    })
}

/// The root of `part` in an interval, if it is the simplest fraction there.
fn rational_root(part: &[Integer], low: &Rational, high: &Rational) -> Option<Rational> {
    let simplest = simplest_between(low, high);
    let may_be =
        univariate::leading(part).unsigned_abs_ref().divisible_by(simplest.denominator_ref());
    (may_be && sign_at(part, &simplest).is_eq()).then_some(simplest)
}

impl RealRoot {
    /// The root to `digits` significant digits, as in `-1.250` or `3.00e-9`. It is off by less than
    /// a unit in the last if the interval was asked for with as many.
    pub fn decimal(&self, digits: u32) -> String {
        let middle: Rational = (&self.low.0 + &self.high.0) >> 1u32;
        Place::of(&middle, digits).text(&middle)
    }
}

impl ComplexRoot {
    fn place(&self, digits: u32) -> Place {
        Place::of(&(&self.real.0).abs().max((&self.imaginary.0).abs()), digits)
    }

    /// The real and imaginary parts, both to the place of digit `digits` of the larger. An imaginary
    /// part that rounds to zero keeps its sign.
    pub fn decimals(&self, digits: u32) -> [String; 2] {
        let place = self.place(digits);
        [place.rounded_text(&self.real.0), place.text(&self.imaginary.0)]
    }
}
