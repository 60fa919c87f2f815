//! Images of a GCD and its cofactors in the main variable.
//!
//! An image fixes the GCD only up to a constant. So it is given the leading coefficient γ, the GCD
//! of the inputs' leading coefficients, which is a multiple of the true one. Each input over the
//! monic image is its cofactor times the GCD's leading coefficient. All three are polynomials.

use std::ops::Range;

use eliminant_arith::{Context, FiniteField, Share, Stop};

use crate::domain::Of;
use crate::interpolation::{BlackBox, Grid, Plan, Values, Walk};
use crate::univariate::{self, Dense, leading, quotient, scaled};

/// The degrees in the main variable.
#[derive(Clone, Copy)]
pub struct Degrees {
    pub inputs: [usize; 2],
    pub divisor: usize,
}

impl Degrees {
    /// Where the divisor and the two cofactors lie in a list of all their coefficients.
    pub fn targets(self) -> [Range<usize>; 3] {
        let (first, second) = (self.divisor + 1, self.inputs[0] + 2);
        [0..first, first..second, second..second + self.inputs[1] + 1 - self.divisor]
    }

    /// The coefficients of the `wanted` targets; `None` if the point is bad or unlucky.
    pub fn image<F: FiniteField>(
        self,
        field: &F,
        [left, right, gamma]: [&[F::Element]; 3],
        wanted: Range<usize>,
        context: &Context,
    ) -> Result<Option<Dense<F>>, Stop> {
        if field.is_zero(leading(left)) || field.is_zero(leading(right)) {
            return Ok(None);
        }
        let divisor = univariate::gcd(field, left, right, context)?;
        let target = |index| match index {
            0 => scaled(field, &divisor, gamma[0].clone()),
            _ => quotient(field, [left, right][index - 1], &divisor),
        };
        Ok((divisor.len() == self.divisor + 1).then(|| wanted.flat_map(target).collect()))
    }

    /// The coefficients of one target on a grid, one power of the main variable after another.
    pub fn on_grid<F: FiniteField>(
        self,
        field: &F,
        grid: &Grid<F>,
        inputs: [(&Plan, Dense<F>); 3],
        target: usize,
        context: &Context,
    ) -> Result<Option<Dense<F>>, Stop> {
        let [left, right, gamma] =
            inputs.map(|(plan, coefficients)| grid.evaluate(plan, coefficients, context));
        let values = [left?, right?, gamma?];
        let images = (0..values[2][0].len()).share(8, |point| {
            context.check()?;
            let inputs = values
                .each_ref()
                .map(|rows| rows.iter().map(|row| row[point].clone()).collect::<Vec<_>>());
            self.image(field, inputs.each_ref().map(Vec::as_slice), target..target + 1, context)
        });
        let Some(images) = images.collect::<Result<Option<Vec<_>>, Stop>>()? else {
            return Ok(None);
        };
        let rows = (0..images[0].len()).share(1, |power| {
            let mut row: Dense<F> = images.iter().map(|image| image[power].clone()).collect();
            grid.interpolate(&mut row, context).map(|()| row)
        });
        Ok(Some(rows.collect::<Result<Vec<_>, Stop>>()?.concat()))
    }
}

/// The images along geometric progressions.
pub struct Images<'a, F: FiniteField> {
    pub field: &'a F,
    /// The two inputs and γ.
    pub inputs: [Of<F>; 3],
    pub main: usize,
    pub degrees: Degrees,
    pub context: &'a Context,
}

impl<F: FiniteField> BlackBox<F> for Images<'_, F> {
    fn walk(&self, start: &[F::Element], ratio: &[F::Element]) -> impl FnMut(usize) -> Values<F> {
        let &Self { field, main, degrees, context, .. } = self;
        let mut walks = self.inputs.each_ref().map(|input| {
            let places = input.exponents_of(main).map(|exponent| exponent as usize);
            Walk::new(field, input, [start, ratio], places, input.degree_in(main) as usize + 1)
        });
        move |count| {
            let [left, right, gamma] = walks.each_mut().map(|walk| walk.advance(count, context));
            let points = left?.into_iter().zip(right?).zip(gamma?);
            points
                .share(1, |((left, right), gamma)| {
                    degrees.image(field, [&left, &right, &gamma], 0..3, context)
                })
                .collect()
        }
    }
}
