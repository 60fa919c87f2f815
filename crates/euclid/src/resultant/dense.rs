//! A resultant from its values on a grid, after Collins, "The calculation of multivariate
//! polynomial resultants".
//!
//! Nearly all points have the same sequence of degrees, so Euclid's algorithm runs on many of them
//! in step, one in each lane and without divisions. The few others are redone one by one.

use eliminant_arith::{Context, FiniteField, Random, Share, Stop};
use eliminant_poly::Polynomial;

use crate::interpolation::{Grid, Plan, Shape};
use crate::univariate::{self, Dense, inverses, leading};

/// Points in step; their coefficients stay in the cache.
const POINTS_PER_TASK: usize = 128;

/// Bounds on the degree of the resultant in each variable, and on its total degree.
pub fn degree_bounds<C: Clone + Default>(
    pair: [&Polynomial<C>; 2],
    main: usize,
) -> (Vec<u32>, u64) {
    let [left, right] = pair.map(|side| u64::from(side.degree_in(main)));
    // Giving the main variable the weight w raises every term of the determinant by w·m·n.
    let bound = |degree: &dyn Fn(&Polynomial<C>, &[u64]) -> u64| {
        let weighted = |weight: u64| {
            let [first, second] = pair.map(|side| {
                let terms = side.monomials().zip(side.exponents_of(main));
                terms
                    .map(|(monomial, power)| degree(side, monomial) + weight * u64::from(power))
                    .max()
                    .unwrap_or(0)
            });
            right * first + left * second - weight * left * right
        };
        weighted(0).min(weighted(1))
    };
    let partial = (0..pair[0].layout().variables()).map(|variable| match variable == main {
        true => 0,
        false => bound(&|side, monomial| side.layout().exponent(monomial, variable).into())
            .min(u32::MAX.into()) as u32,
    });
    (
        partial.collect(),
        bound(&|side, monomial| {
            side.layout().degree(monomial) - u64::from(side.layout().exponent(monomial, main))
        }),
    )
}

/// What all primes share.
pub struct Interpolation {
    pub shape: Shape,
    plans: [Plan; 2],
}

impl Interpolation {
    pub fn new<C: Clone + Default>(
        pair: [&Polynomial<C>; 2],
        main: usize,
        context: &Context,
    ) -> Result<Self, Stop> {
        let (degrees, total) = degree_bounds(pair, main);
        let variables = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        let shape = Shape::new(pair[0].layout(), variables, (&degrees, total), context)?;
        Ok(Self { plans: pair.map(|side| shape.plan(side, main)), shape })
    }

    /// The coefficient of each monomial of the shape; `None` if the points were not distinct.
    pub fn image<F: FiniteField>(
        &self,
        field: &F,
        [left, right]: [Dense<F>; 2],
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Dense<F>>, Stop> {
        let Some(grid) = Grid::new(field, &self.shape, random) else { return Ok(None) };
        let rows = [
            grid.evaluate(&self.plans[0], left, context)?,
            grid.evaluate(&self.plans[1], right, context)?,
        ];
        let mut values = vec![F::Element::default(); self.shape.points()];
        values
            .chunks_mut(POINTS_PER_TASK)
            .enumerate()
            .share(1, |(task, values)| {
                let (first, count) = (task * POINTS_PER_TASK, values.len());
                let part = |rows: &Vec<Dense<F>>| {
                    rows.iter().map(|row| row[first..][..count].to_vec()).collect()
                };
                let found = if count < 8 {
                    vec![None; count]
                } else {
                    in_step(field, rows.each_ref().map(part), context)?
                };
                for ((value, found), point) in values.iter_mut().zip(found).zip(first..) {
                    let at_point =
                        |side: usize| rows[side].iter().map(|row| row[point].clone()).collect();
                    *value = found.map_or_else(
                        || univariate::resultant(field, at_point(0), at_point(1), context),
                        Ok,
                    )?;
                }
                Ok(())
            })
            .collect::<Result<(), Stop>>()?;
        grid.interpolate(&mut values, context)?;
        Ok(Some(values))
    }
}

/// The resultants of the lanes in which no leading coefficient vanished.
fn in_step<F: FiniteField>(
    field: &F,
    mut pair: [Vec<Dense<F>>; 2],
    context: &Context,
) -> Result<Vec<Option<F::Element>>, Stop> {
    let ones = vec![field.one(); pair[0][0].len()];
    let (mut above, mut below, mut negative) = (ones.clone(), ones.clone(), false);
    let multiply_by_power = |target: &mut Dense<F>, base: &Dense<F>, mut exponent: usize| {
        let mut square = base.clone();
        while exponent > 0 {
            if exponent % 2 == 1 {
                field.cross(target, &square, None);
            }
            exponent /= 2;
            let copy = square.clone();
            field.cross(&mut square, &copy, None);
        }
    };
    while pair[1].len() > 1 {
        context.check()?;
        let [dividend, divisor] = &mut pair;
        let (lead, before, degree) = (leading(divisor), dividend.len() - 1, divisor.len() - 1);
        let mut scalings = 0;
        while dividend.len() > degree {
            let top = dividend.pop().expect("it is longer than the divisor");
            let shift = dividend.len() - degree;
            for (index, row) in dividend.iter_mut().enumerate() {
                field.cross(
                    row,
                    lead,
                    index.checked_sub(shift).map(|index| [&top[..], &divisor[index]]),
                );
            }
            scalings += 1;
        }
        while dividend.len() > 1
            && dividend.pop_if(|row| row.iter().all(|value| field.is_zero(value))).is_some()
        {
        }
        // Res(a, b) = ±lc(b)^(m − k) · Res(b, r), and the remainder was scaled by powers of lc(b).
        // One more lc(b) on both sides marks the lanes in which it vanishes.
        multiply_by_power(&mut above, lead, before + 2 - dividend.len());
        multiply_by_power(&mut below, lead, scalings * degree + 1);
        negative ^= before * degree % 2 == 1;
        pair.swap(0, 1);
    }
    multiply_by_power(&mut above, &pair[1][0], pair[0].len() - 1);
    let sound: Vec<bool> = below.iter().map(|value| !field.is_zero(value)).collect();
    below.iter_mut().filter(|value| field.is_zero(value)).for_each(|value| *value = field.one());
    field.cross(&mut above, &inverses(field, &below).expect("zeros were replaced"), None);
    let signed = |value| if negative { field.negate(&value) } else { value };
    Ok(above.into_iter().zip(sound).map(|(value, sound)| sound.then(|| signed(value))).collect())
}
