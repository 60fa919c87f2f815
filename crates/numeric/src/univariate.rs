//! A factor in one variable, from approximate roots.
//!
//! For a whole t, the values f(t)/(t − r) at the roots r of a factor add up to an integer. LLL finds
//! such sums, as in van Hoeij, "Factoring polynomials and the knapsack problem", but on complex
//! roots in place of p-adic ones.

use eliminant_arith::big::height;
use eliminant_arith::{Ball, Balls, Event, Field, Integer, Integers, Ring};
use eliminant_euclid::Euclid;
use eliminant_euclid::roots::complex_roots;
use eliminant_euclid::univariate::{evaluate, leading};
use eliminant_poly::Polynomial;

use crate::Whole;
use crate::precision::{Setback, Trial};

/// An irreducible factor of a square-free polynomial in its first variable.
pub fn factor(whole: &Whole, trial: &Trial) -> Result<Whole, Setback> {
    let (dense, balls, context) = (whole.to_dense(0), Balls(trial.bits), trial.context);
    context.report(Event::Stage("sums over approximate roots"));
    let roots: Vec<Ball> =
        complex_roots(&dense, trial.bits, context)?.iter().map(|disk| balls.around(disk)).collect();
    // Each attempt has another point, since a few make sums whole that belong to no factor.
    let point = (trial.bits % 61..)
        .map(Integer::from)
        .find(|point| evaluate(&Integers, &dense, point) != 0u32);
    let point = point.expect("the roots are finitely many");
    let (value, point) =
        (balls.integer(&evaluate(&Integers, &dense, &point)), balls.integer(&point));
    let share = |root: &Ball| balls.multiply(&value, &balls.inverse(&balls.subtract(&point, root)));
    let shares: Vec<Ball> = roots.iter().map(share).collect();
    let places = shares
        .iter()
        .map(|share| -share.radius().exponent() - 2)
        .min()
        .unwrap_or(0)
        .min(trial.bits as i64);
    if places <= 0 {
        return Err(Setback::Exhausted);
    }
    let count = roots.len();
    let row = |index: usize| {
        let units = (0..count).map(|column| Integer::from(column == index));
        units
            .chain(
                shares
                    .get(index)
                    .map_or([Integer::from(1) << places, 0.into()], |share| share.rounded(places)),
            )
            .collect()
    };
    let rows = eliminant_lattice::reduce_roughly((0..=count).map(row).collect(), context)?;
    let relations: Vec<_> =
        rows.iter().take_while(|row| height(*row) <= u64::from(count.ilog2()) + 2).collect();
    let chosen = (0..count).filter(|&index| relations.iter().all(|row| row[index] == row[0]));
    let product = chosen.fold(vec![balls.integer(leading(&dense))], |product, index| {
        let line = [balls.negate(&roots[index]), balls.one()];
        let term = |power: usize| {
            let mut sum = Default::default();
            (0..2.min(power + 1))
                .filter(|side| power - side < product.len())
                .for_each(|side| balls.accumulate(&mut sum, &line[side], &product[power - side]));
            balls.take(&mut sum)
        };
        (0..=product.len()).map(term).collect()
    });
    let too_few = || Setback::TooFewDigits(trial.bits);
    let values = product.iter().map(Ball::integer).collect::<Option<_>>().ok_or_else(too_few)?;
    let factor = Polynomial::from_dense(&Integers, whole.layout(), 0, values)?.primitive();
    // The exact engine only confirms it.
    let mut euclid = Euclid::new(&Integers, context);
    let holds =
        euclid.divide(whole, &factor)?.is_some() && euclid.factor(&factor)?.factors.len() == 1;
    if holds { Ok(factor) } else { Err(too_few()) }
}
