//! The final checks on points. They use the equations, and not the representation.

use eliminant_arith::{Arrange, Ball, Balls, Context, Disk, Integers, Rational, Ring, Share, Stop};
use eliminant_poly::Of;

use crate::point::{Coordinate, Point};

/// The value of a polynomial, whose coefficients `image` brings into the ring of the point.
fn value<R: Ring, C>(
    ring: &R,
    polynomial: &eliminant_poly::Polynomial<C>,
    image: impl Fn(&C) -> R::Element,
    point: &[R::Element],
) -> R::Element {
    let (mut sum, mut exponents) = (R::Sum::default(), vec![0; point.len()]);
    for (monomial, coefficient) in polynomial.terms() {
        polynomial.layout().unpack(monomial, &mut exponents);
        let mut powers = point.iter().zip(&exponents).filter(|(_, exponent)| **exponent > 0).map(
            |(value, &exponent)| {
                if exponent == 1 { value.clone() } else { ring.power(value, exponent.into()) }
            },
        );
        let first = powers.next().unwrap_or_else(|| ring.one());
        ring.accumulate(
            &mut sum,
            &image(coefficient),
            &powers.fold(first, |product, power| ring.multiply(&product, &power)),
        );
    }
    ring.take(&mut sum)
}

/// The value of a polynomial over Z on balls.
pub fn value_on(balls: &Balls, polynomial: &Of<Integers>, point: &[Ball]) -> Ball {
    value(balls, polynomial, |own| balls.integer(own), point)
}

/// Whether the points differ, and each is a zero of all equations.
pub fn are_residues<R: Ring>(ring: &R, equations: &[Of<R>], points: &[Vec<R::Element>]) -> bool {
    points
        .iter()
        .enumerate()
        .share(1, |(index, point)| {
            !points[..index].contains(point)
                && equations
                    .iter()
                    .all(|equation| ring.is_zero(&value(ring, equation, Clone::clone, point)))
        })
        .all(|holds| holds)
}

/// Whether two boxes meet.
pub fn any_meet(points: &[Point]) -> bool {
    let meet = |left: &Point, right: &Point| {
        let mut sides = left.coordinates.iter().flatten().zip(right.coordinates.iter().flatten());
        sides.all(|(left, right)| left.low <= right.high && right.low <= left.high)
    };
    // Along a line in general position, few boxes overlap.
    let span = |point: &Point| {
        let sides = || point.coordinates.iter().flatten().zip(1u32..);
        let weighted =
            |end: &Rational, place: u32| end * Rational::from(place * place * 7 % 101 + 1);
        let low: Rational = sides().map(|(side, place)| weighted(&side.low, place % 101)).sum();
        (low, sides().map(|(side, place)| weighted(&side.high, place % 101)).sum::<Rational>())
    };
    let mut spans: Vec<_> = points.iter().share(64, |point| (span(point), point)).collect();
    spans.arrange_by(|left, right| left.0.cmp(&right.0));
    spans.iter().enumerate().any(|(index, ((_, end), point))| {
        let later = spans[index + 1..].iter().take_while(|((start, _), _)| start <= end);
        later.into_iter().any(|(_, other)| meet(point, other))
    })
}

/// Whether the boxes are apart, every equation can vanish on each, and their multiplicities fit the
/// `degree`: they add up to it if the list `is_whole`, and else leave room for conjugate pairs.
pub fn are_solutions(
    equations: &[Of<Integers>],
    points: &[Point],
    (degree, is_whole): (u64, bool),
    context: &Context,
) -> Result<bool, Stop> {
    let count: u64 = points.iter().map(|point| u64::from(point.multiplicity)).sum();
    let fits = degree
        .checked_sub(count)
        .is_some_and(|rest| if is_whole { rest == 0 } else { rest % 2 == 0 });
    let balls = Balls(128);
    let around = |sides: &Coordinate| {
        let radius = sides.iter().map(|side| &side.high - &side.low).sum();
        balls.around(&Disk {
            centre: sides.each_ref().map(|side| (&side.low + &side.high) >> 1u32),
            radius,
        })
    };
    let verdicts = points.iter().share(1, |point| {
        context.check()?;
        let point: Vec<Ball> = point.coordinates.iter().map(around).collect();
        Ok(equations.iter().all(|equation| value_on(&balls, equation, &point).may_be_zero()))
    });
    Ok(fits
        && !any_meet(points)
        && verdicts.collect::<Result<Vec<_>, Stop>>()?.into_iter().all(|holds| holds))
}
