//! The final checks on roots. They see the polynomial and the answer, and nothing of the search.

use std::cmp::Ordering;

use eliminant_arith::big::traits::{Abs, DivExactAssign, SignificantBits};
use eliminant_arith::big::{content, height};
use eliminant_arith::{
    Arrange, Ball, Balls, Context, Disk, Integer, Integers, Powers, Rational, Scaled, Stop,
};
use rayon::prelude::*;

use super::interval::Interval;
use super::refine::sign_at;
use crate::univariate::{derivative, leading, trimmed};

/// Sturm's sequence takes under a millisecond while the squared degree times the height is within this.
const STURM_WORK: u64 = 1 << 13;

/// Whether no two of the closed disks meet.
pub fn are_disjoint<'a>(disks: impl IntoIterator<Item = &'a Disk>) -> bool {
    let mut spans: Vec<_> =
        disks.into_iter().map(|disk| (&disk.centre[0] - &disk.radius, disk)).collect();
    spans.arrange_by(|left, right| left.0.cmp(&right.0));
    spans.par_iter().enumerate().all(|(index, (_, disk))| {
        let end = &disk.centre[0] + &disk.radius;
        spans[index + 1..].iter().take_while(|(start, _)| *start <= end).all(|(_, other)| {
            let (reach, [across, up]) = (
                &disk.radius + &other.radius,
                [0, 1].map(|axis| (&disk.centre[axis] - &other.centre[axis]).abs()),
            );
            up > reach || &across * &across + &up * &up > &reach * &reach
        })
    })
}

/// Whether the disks are as many as the degree, do not meet and each hold a root. Each then holds
/// just one, which is real if the centre is, since its conjugate is there too.
pub fn are_all_roots(
    polynomial: &[Integer],
    disks: &[Disk],
    context: &Context,
) -> Result<bool, Stop> {
    let tells_reality =
        |disk: &Disk| disk.centre[1] == 0u32 || (&disk.centre[1]).abs() > disk.radius;
    if disks.len() + 1 != polynomial.len()
        || !disks.iter().all(tells_reality)
        || !are_disjoint(disks)
    {
        return Ok(false);
    }
    let both = [polynomial, &derivative(&Integers, polynomial)].map(Powers::exact);
    let verdicts = disks.par_iter().map(|disk| holds_a_root(polynomial, &both, disk, context));
    verdicts.try_reduce(|| true, |left, right| Ok(left && right))
}

/// Some root is within n·|f(z)/f′(z)| of any z.
fn holds_a_root(
    polynomial: &[Integer],
    both: &[Vec<Ball>; 2],
    disk: &Disk,
    context: &Context,
) -> Result<bool, Stop> {
    if disk.radius == 0u32 {
        return Ok(disk.centre[1] == 0u32 && sign_at(polynomial, &disk.centre[0]).is_eq());
    }
    let point = Disk { centre: disk.centre.clone(), radius: Rational::default() };
    let radius = Balls(64)
        .around(&Disk { centre: [disk.radius.clone(), 0.into()], radius: 0.into() })
        .size();
    let mut precision = 64
        + disk.centre.iter().map(|part| part.numerator_ref().significant_bits()).max().unwrap_or(0);
    // Past this, values that are not zero have long been told from it.
    let most = 16
        * (polynomial.len() as u64 * (precision + radius.exponent().unsigned_abs())
            + height(polynomial));
    while precision < most {
        context.check()?;
        let powers = Powers::new(&Balls(precision).around(&point), 2 * polynomial.len(), precision);
        let [value, slope] = both.each_ref().map(|own| powers.evaluate(own));
        let margin = |ball: &Ball| ball.radius() + ball.size() * Scaled::new(1.0, -40);
        let reach = (value.size() + margin(&value)) * Scaled::from(polynomial.len() as f64 - 1.0);
        if reach <= radius * (slope.size() - margin(&slope)) {
            return Ok(true);
        } else if value.accuracy() > 16.0 && slope.accuracy() > 16.0 {
            break;
        }
        precision *= 2;
    }
    Ok(false)
}

/// Whether the intervals ascend, each holds a root of the square-free polynomial, and its sign stays
/// the same between them. Where Sturm's count is cheap, whether they are as many, too.
pub fn are_all_real_roots(
    polynomial: &[Integer],
    intervals: &[Interval],
    context: &Context,
) -> Result<bool, Stop> {
    let slope = derivative(&Integers, polynomial);
    let sides = intervals.par_iter().map(|Interval { low, high }| {
        context.check()?;
        Ok(match low.cmp(high) {
            Ordering::Less => [low, high].map(|end| sign_at(polynomial, end)),
            Ordering::Equal if sign_at(polynomial, low).is_eq() => {
                let rising = sign_at(&slope, low);
                [rising.reverse(), rising]
            }
            _ => [Ordering::Equal; 2],
        })
    });
    let last = leading(polynomial).cmp(&Integer::default());
    let mut sign = if polynomial.len() % 2 == 1 { last } else { last.reverse() };
    for [before, after] in sides.collect::<Result<Vec<_>, Stop>>()? {
        if [before, after] != [sign, sign.reverse()] {
            return Ok(false);
        }
        sign = after;
    }
    let is_cheap = (polynomial.len() as u64).pow(2) * height(polynomial).max(16) <= STURM_WORK;
    Ok(sign == last
        && intervals.is_sorted_by(|left, right| left.high <= right.low)
        && (!is_cheap || sturm_count(polynomial.to_vec(), slope) == intervals.len() as i64))
}

/// The number of real roots, by Sturm's theorem.
fn sturm_count(mut dividend: Vec<Integer>, mut divisor: Vec<Integer>) -> i64 {
    let mut count = 0;
    while let Some(lead) = divisor.last() {
        let agrees = (*lead > 0) == (*leading(&dividend) > 0);
        count += (dividend.len() - divisor.len()) as i64 % 2 * if agrees { 1 } else { -1 };
        while let Some(shift) = dividend.len().checked_sub(divisor.len()) {
            let factor = leading(&dividend) * Integer::from(if *lead > 0 { 1 } else { -1 });
            dividend.iter_mut().for_each(|value| *value *= lead.abs());
            dividend[shift..]
                .iter_mut()
                .zip(&divisor)
                .for_each(|(value, other)| *value -= &factor * other);
            dividend = trimmed(dividend);
        }
        let common = -Integer::from(content(&dividend));
        dividend.iter_mut().for_each(|value| value.div_exact_assign(&common));
        std::mem::swap(&mut dividend, &mut divisor);
    }
    count
}
